"""Compiles the kernels. HGA_CHECKED=1 turns their bounds checks on."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

CHECKED = os.environ.get("HGA_CHECKED") == "1"

kernels = [
    Extension(
        ".".join(declarations.with_suffix("").parts),
        [declarations.with_suffix(".py").as_posix()],
        extra_compile_args=[] if os.name == "nt" else ["-O3", "-g0"],
    )
    for declarations in sorted(Path("solver/kernels").rglob("*.pxd"))
]

setup(
    packages=[*find_packages(include=["solver*", "hga_desktop*"]), "solver.resources"],
    ext_modules=cythonize(
        kernels,
        build_dir="build/checked" if CHECKED else "build/fast",
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
            "infer_types": True,
        },
    ),
    # Both builds write the same files, so file dates can't tell which one is there.
    options={"build_ext": {"force": True, "parallel": os.cpu_count()}},
)

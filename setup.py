"""Compiles the kernels. HGA_CHECKED=1 turns their bounds checks on."""

import multiprocessing
import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

CHECKED = os.environ.get("HGA_CHECKED") == "1"
# Cython's code for arrays is far longer than any kernel, so all kernels share one copy of it.
SHARED = "solver.kernels._shared"


def extension(name: str, suffix: str) -> Extension:
    options = [] if os.name == "nt" else ["-O3", "-g0"]
    return Extension(name, [name.replace(".", "/") + suffix], extra_compile_args=options)


kernels = [
    extension(".".join(declarations.with_suffix("").parts), ".py")
    for declarations in sorted(Path("solver/kernels").rglob("*.pxd"))
]

setup(
    packages=[*find_packages(include=["solver*", "hga_desktop*"]), "solver.resources"],
    ext_modules=cythonize(
        [extension(SHARED, ".c"), *kernels],
        build_dir="build/checked" if CHECKED else "build/fast",
        # Where processes are spawned rather than forked, each would run this script again.
        nthreads=os.cpu_count() if multiprocessing.get_start_method() == "fork" else 0,
        shared_utility_qualified_name=SHARED,
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
            "infer_types": True,
            # No kernel is pickled or inspected, and the code for that takes long to compile.
            "auto_pickle": False,
            "binding": False,
        },
    ),
    # Both builds write the same files, so file dates can't tell which one is there.
    options={"build_ext": {"force": True, "parallel": os.cpu_count()}},
)

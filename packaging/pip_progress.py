"""Runs `pip install`, and says what it is doing. It imports only the standard library."""

from __future__ import annotations

import os
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

LINES_AFTER_A_FAILURE = 60
# The words with which pip, Cython and setuptools announce each stage.
_STAGES = {
    r"Installing build dependencies: started": "Fetching the build tools",
    r"\s*\[ *\d+/\d+\] Cythonizing": "Translating the solver to C",
    r"(Collecting|Requirement already) .*\(from hga": "Fetching the dependencies",
    r"\s*building 'solver\.kernels\.[a-z]": "Compiling the solver",
    r"Installing collected packages.*hga": "Installing the dependencies",
}
_COUNTED = ("Translating the solver to C", "Compiling the solver")
_SETTINGS = {
    "PYTHONUNBUFFERED": "1",
    "PYTHONIOENCODING": "utf-8",
    # Python compiles the few modules that it imports, unless it is told not to keep the result.
    # Unlike pip's flag, this setting also reaches the pip that installs the build tools.
    "PIP_COMPILE": "1" if os.environ.get("PYTHONDONTWRITEBYTECODE") else "0",
}


def stages_in(lines: Iterable[str], kernels: int) -> Iterator[tuple[str, str]]:
    """Turn pip's verbose output into the stage that it has reached, and a count within that."""
    seen: Counter[str] = Counter()
    for line in lines:
        for pattern, stage in _STAGES.items():
            if re.search(pattern, line):
                seen[stage] += 1
                yield stage, f" {seen[stage]} of {kernels}" if stage in _COUNTED else ""


def pip_install(python: str, project: str, folder: Path, kernels: int) -> bool:
    """Install a checkout in place, and tell whether that worked."""
    options = ["--verbose", "--disable-pip-version-check", "--editable"]
    said: list[str] = []

    def kept(lines: Iterable[str]) -> Iterator[str]:
        for line in lines:
            said.append(line)
            yield line

    with subprocess.Popen(
        [python, "-m", "pip", "install", *options, project],
        cwd=folder,
        env=os.environ | _SETTINGS,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    ) as pip:
        _show(stages_in(kept(pip.stdout or ()), kernels))
    if pip.returncode:
        sys.stderr.writelines(said[-LINES_AFTER_A_FAILURE:])
    return pip.returncode == 0


def _show(stages: Iterable[tuple[str, str]]) -> None:
    """Give each stage a line. Only a terminal can rewrite that line with the count."""
    shown = ""
    for stage, count in stages:
        if stage != shown:
            sys.stderr.write("\n" * bool(shown) + f"  {stage}…")
        if count and sys.stderr.isatty():
            sys.stderr.write(f"\r  {stage}…{count}")
        sys.stderr.flush()
        shown = stage
    print(file=sys.stderr, flush=True)

"""Sets up a checkout and runs it. Needs only Python 3.11 or later and a C compiler.

    python3 packaging/bootstrap.py [FILE…]     open the window
    python3 packaging/bootstrap.py hga …       run the command line
    python3 packaging/bootstrap.py test [-k …] lint, check types and imports, and run the tests
    python3 packaging/bootstrap.py benchmark … run a benchmark beside OR-Tools
    python3 packaging/bootstrap.py bundle      build the stand-alone application in dist/
    python3 packaging/bootstrap.py libraries   only see to Qt's system libraries

With HGA_CHECKED=1 in the environment, the kernels are built with bounds checks.
"""

from __future__ import annotations  # so that an old Python gets as far as being told so

import hashlib
import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = str(ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))


def tell(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def set_up(command: list[str], failure: str) -> None:
    """Set-up talks on standard error, so that `hga … --json` can be piped from the first run."""
    if subprocess.run(command, cwd=ROOT, stdout=sys.stderr, check=False).returncode:
        sys.exit(failure)


def see_to_qt_libraries() -> None:
    sys.path.insert(0, str(ROOT))
    sys.dont_write_bytecode = True  # under sudo, it would leave root's files in the checkout
    from hga_desktop import system_libraries

    missing = system_libraries.missing(system_libraries.PACKAGES if sys.platform == "linux" else ())
    if not missing:
        return
    command = system_libraries.install_command(missing)
    if not command:
        tell(system_libraries.advice(missing))
        return
    if sys.platform != "linux" or os.geteuid() != 0:
        sys.exit(system_libraries.advice(missing))
    tell("Installing the system libraries that Qt needs…")
    os.environ["DEBIAN_FRONTEND"] = "noninteractive"
    if command[0] == "apt-get":
        subprocess.run(["apt-get", "update", "-qq"], stdout=sys.stderr, check=False)
    set_up(command, f"This failed: {' '.join(command)}")


def kernel_declarations() -> list[Path]:
    return sorted((ROOT / "solver/kernels").rglob("*.pxd"))


def fingerprint() -> str:
    """Changes whenever the project must be installed again."""
    digest = hashlib.sha256(f"{ROOT} {os.environ.get('HGA_CHECKED')}".encode())
    sources = [ROOT / "pyproject.toml", ROOT / "setup.py"]
    for declarations in kernel_declarations():
        sources += [declarations, declarations.with_suffix(".py")]
    for module in [*kernel_declarations(), ROOT / "solver/kernels/_shared"]:
        built = module.parent.glob(f"{module.stem}.*")
        digest.update(str(any(file.suffix in (".so", ".pyd") for file in built)).encode())
    for source in sources:
        digest.update(source.read_bytes())
    return digest.hexdigest()


def install(extra: str | None) -> None:
    stamp = ENVIRONMENT / "installed.txt"
    built, *extras = (
        stamp.read_text("utf-8").split() if stamp.exists() and Path(PYTHON).exists() else [""]
    )
    if built == fingerprint() and extra in (None, *extras):
        return
    if not built:
        tell("Making the environment in .venv…")
        set_up(
            [sys.executable, "-m", "venv", str(ENVIRONMENT)],
            "The environment can't be made. On Debian or Ubuntu: sudo apt-get install python3-venv",
        )
    from pip_progress import pip_install  # only now, as `libraries` runs as root

    extras = sorted({*extras, extra or ""} - {""})
    tell("Setting up. The first time, this takes about a minute.")
    project = f".[{','.join(extras)}]" if extras else "."
    if not pip_install(PYTHON, project, ROOT, len(kernel_declarations())):
        sys.exit(
            "The install failed; see above. It needs the network, a C compiler and Python's "
            "headers (on Debian or Ubuntu: sudo apt-get install build-essential python3-dev)."
        )
    stamp.write_text(" ".join([fingerprint(), *extras]), "utf-8")


def become(*arguments: str) -> None:
    """Hand over to the environment's Python, so that signals such as Ctrl-C reach it directly."""
    if os.name == "nt":
        # Ctrl-C reaches the child too, and `run` would kill it before it has written its result.
        # Unlike SIG_IGN, a handler isn't inherited.
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.run([PYTHON, *arguments], check=False).returncode)
    os.execv(PYTHON, [PYTHON, *arguments])


def test(pytest_arguments: list[str]) -> None:
    os.chdir(ROOT)
    checks = [
        ["-m", "ruff", "check"],
        ["-m", "ruff", "format", "--check"],
        ["-m", "mypy"],
        ["-c", "from importlinter.cli import lint_imports_command as lint; lint()"],
    ]
    # The whole suite runs on two cores, which keeps it within a quarter of an hour.
    tests = ["-m", "pytest", *(pytest_arguments or ["-n", "2"])]
    commands = [*([] if pytest_arguments else checks), tests]
    # Unlike the flag -X, this reaches pytest's workers too.
    strict = os.environ | {"PYTHONWARNDEFAULTENCODING": "1"}
    results = [
        subprocess.run([PYTHON, *command], env=strict if command is tests else None, check=False)
        for command in commands
    ]
    sys.exit(max(abs(result.returncode) for result in results))


def main() -> None:
    if sys.version_info < (3, 11):  # noqa: UP036 (this script runs before any install)
        sys.exit("HGA Desktop needs Python 3.11 or later.")
    command, *rest = sys.argv[1:] or [""]
    if command in ("-h", "--help"):
        print(__doc__)
        return
    if command != "hga":
        see_to_qt_libraries()
    if command == "libraries":
        return
    install({"test": "dev", "bundle": "dev", "benchmark": "benchmark"}.get(command))
    if command == "test":
        test(rest)
    elif command == "hga":
        become("-P", "-m", "solver.cli", *rest)
    elif command == "benchmark":
        os.environ["PYTHONPATH"] = str(ROOT)
        become("-P", "-m", "tests.benchmarks", *rest)
    elif command == "bundle":
        become(str(ROOT / "packaging/bundle.py"), *rest)
    else:
        become("-P", "-m", "hga_desktop", *sys.argv[1:])


if __name__ == "__main__":
    main()

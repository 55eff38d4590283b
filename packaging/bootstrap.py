"""Sets up a checkout and runs it. Needs only Python 3.11 or later and a C compiler.

    python3 packaging/bootstrap.py [FILE…]     open the window
    python3 packaging/bootstrap.py hga …       run the command line
    python3 packaging/bootstrap.py test [-k …] lint, check types and imports, and run the tests
    python3 packaging/bootstrap.py benchmark … run a benchmark beside OR-Tools
    python3 packaging/bootstrap.py bundle      build the stand-alone application in dist/
    python3 packaging/bootstrap.py libraries   only see to Qt's system libraries

With HGA_CHECKED=1 in the environment, the kernels are built with bounds checks.
"""

import ctypes
import hashlib
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = str(ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))

# What Qt loads on Linux, and the package that has it for apt-get, dnf and pacman.
MANAGERS = {"apt-get": ["install", "-y"], "dnf": ["install", "-y"], "pacman": ["-S", "--noconfirm"]}
QT_LIBRARIES = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd-glx", "libglvnd"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2", "glib2"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs", "dbus"),
    "libfontconfig.so.1": ("fontconfig", "fontconfig", "fontconfig"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon", "libxkbcommon"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb", "libx11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    "libxcb-render-util.so.0": (
        "libxcb-render-util0",
        "xcb-util-renderutil",
        "xcb-util-renderutil",
    ),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb", "libxcb"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb", "libxcb"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb", "libxcb"),
}


def tell(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def set_up(command: list[str], failure: str) -> None:
    """Set-up talks on standard error, so that `hga … --json` can be piped from the first run."""
    if subprocess.run(command, cwd=ROOT, stdout=sys.stderr, check=False).returncode:
        sys.exit(failure)


def can_load(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def see_to_qt_libraries() -> None:
    missing = [name for name in QT_LIBRARIES if sys.platform == "linux" and not can_load(name)]
    if not missing:
        return
    manager = next((name for name in MANAGERS if shutil.which(name)), None)
    if manager is None:
        tell(f"Qt needs these system libraries, which were not found: {' '.join(missing)}")
        return
    packages = sorted({QT_LIBRARIES[name][list(MANAGERS).index(manager)] for name in missing})
    command = [manager, *MANAGERS[manager], *packages]
    if os.geteuid() != 0:
        sys.exit(f"Qt needs some system libraries. Install them with:\n  sudo {' '.join(command)}")
    tell("Installing the system libraries that Qt needs…")
    os.environ["DEBIAN_FRONTEND"] = "noninteractive"
    if manager == "apt-get":
        subprocess.run([manager, "update", "-qq"], stdout=sys.stderr, check=False)
    set_up(command, f"This failed: {' '.join(command)}")


def fingerprint() -> str:
    """Changes whenever the project must be installed again."""
    digest = hashlib.sha256(f"{ROOT} {os.environ.get('HGA_CHECKED')}".encode())
    sources = [ROOT / "pyproject.toml", ROOT / "setup.py"]
    for declarations in sorted((ROOT / "solver/kernels").rglob("*.pxd")):
        sources += [declarations, declarations.with_suffix(".py")]
        built = declarations.parent.glob(f"{declarations.stem}.*")
        digest.update(str(any(file.suffix in (".so", ".pyd") for file in built)).encode())
    for source in sources:
        digest.update(source.read_bytes())
    return digest.hexdigest()


def install(extra: str | None) -> None:
    stamp = ENVIRONMENT / "installed.txt"
    built, *extras = stamp.read_text().split() if stamp.exists() and Path(PYTHON).exists() else [""]
    if built == fingerprint() and extra in (None, *extras):
        return
    if not built:
        tell("Making the environment in .venv…")
        set_up(
            [sys.executable, "-m", "venv", str(ENVIRONMENT)],
            "The environment can't be made. On Debian or Ubuntu: sudo apt-get install python3-venv",
        )
    extras = sorted({*extras, extra or ""} - {""})
    tell("Installing the dependencies and compiling the solver; this takes a minute or two…")
    project = f".[{','.join(extras)}]" if extras else "."
    set_up(
        [PYTHON, "-m", "pip", "install", "-q", "--disable-pip-version-check", "-e", project],
        "The install failed; see above. It needs the network, a C compiler and Python's headers "
        "(on Debian or Ubuntu: sudo apt-get install build-essential python3-dev).",
    )
    stamp.write_text(" ".join([fingerprint(), *extras]))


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
    commands = [*([] if pytest_arguments else checks), ["-m", "pytest", *pytest_arguments]]
    results = [subprocess.run([PYTHON, *command], check=False) for command in commands]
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

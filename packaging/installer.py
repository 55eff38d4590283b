"""Packs a Windows bundle into an installer, with NSIS. It imports only the standard library.

`bundle.py` calls this on Windows. For a bundle that was built under Wine, run it on Linux:

    python3 packaging/installer.py CHECKOUT
"""

import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

NO_NSIS = (
    "There is no installer, as NSIS was not found. Install it (winget install NSIS.NSIS, or "
    "apt-get install nsis), and run packaging/installer.py."
)


def find_makensis() -> str | None:
    """NSIS does not put itself on Windows' path."""
    folders = filter(None, map(os.environ.get, ("PROGRAMFILES(X86)", "PROGRAMFILES")))
    usual = os.pathsep.join(str(Path(folder, "NSIS")) for folder in folders)
    return shutil.which("makensis") or shutil.which("makensis", path=usual)


def build_installer(root: Path, makensis: str) -> Path:
    version = runpy.run_path(str(root / "solver/version.py"))["VERSION"]
    output = root / f"dist/hga-desktop-{version}-windows-setup.exe"
    values = {
        "VERSION": version,
        "BUNDLE": root / "dist/hga-desktop",
        "ICON": root / "build/icon.ico",
        "OUTPUT": output,
    }
    defines = [f"-D{name}={value}" for name, value in values.items()]
    script = root / "packaging/windows/installer.nsi"
    subprocess.run([makensis, "-V2", "-WX", *defines, script], check=True)
    return output


def main() -> None:
    root = (Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent.parent).resolve()
    if not (root / "dist/hga-desktop/hga-desktop.exe").is_file():
        sys.exit(f"{root} has no bundle for Windows in dist/. Build that first.")
    print(build_installer(root, find_makensis() or sys.exit(NO_NSIS)))


if __name__ == "__main__":
    main()

"""Readies a folder of built files for a release, and prints the release's notes.

python3 packaging/release.py v1.3.0 FOLDER
"""

import hashlib
import re
import runpy
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CHECKSUMS = "SHA256SUMS.txt"


def notes_of(version: str) -> str:
    changelog = (ROOT / "CHANGELOG.md").read_text("utf-8")
    found = re.search(rf"^## {re.escape(version)}\n(.*?)(?=^## |\Z)", changelog, re.M | re.S)
    return found[1].strip() if found else sys.exit(f"CHANGELOG.md says nothing of {version}.")


def write_checksums(folder: Path) -> None:
    """Write them in the form that `sha256sum --check` reads."""
    files = sorted(path for path in folder.iterdir() if path.name != CHECKSUMS)
    lines = [f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.name}\n" for path in files]
    (folder / CHECKSUMS).write_bytes("".join(lines).encode())


def main() -> None:
    tag, folder = sys.argv[1:] if len(sys.argv) == 3 else sys.exit(__doc__)
    version = runpy.run_path(str(ROOT / "solver/version.py"))["VERSION"]
    if tag != f"v{version}":
        sys.exit(f"The tag is {tag}, but solver/version.py says {version}.")
    sys.stdout.buffer.write(f"{notes_of(version)}\n".encode())
    write_checksums(Path(folder))


if __name__ == "__main__":
    main()

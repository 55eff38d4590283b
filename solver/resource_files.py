"""Where the data files are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# Installed, the folder is inside the package; in a checkout it is beside it.
RESOURCES = _PACKAGE / "resources"
if not RESOURCES.is_dir():
    RESOURCES = _PACKAGE.parent / "resources"

"""Draws icons from the one font of QtAwesome that the window uses."""

from functools import cache
from pathlib import Path

import qtawesome
from PySide6.QtGui import QColor, QIcon
from qtawesome.iconic_font import FontError, IconicFont

_PREFIX = "mdi6"


def font_icon(name: str, colour: str, disabled: QColor) -> QIcon:
    return (_font() or qtawesome).icon(f"{_PREFIX}.{name}", color=colour, color_disabled=disabled)


@cache
def _font() -> IconicFont | None:
    """Load the font from where it lies. QtAwesome would install all its fonts into Windows."""
    folder = Path(qtawesome.__file__).parent / "fonts"
    try:
        [font] = folder.glob("materialdesignicons6-webfont*.ttf")
        [names] = folder.glob("materialdesignicons6-webfont-charmap*.json")
        return IconicFont((_PREFIX, font.name, names.name, str(folder)))
    except (FontError, ValueError):
        return None  # a policy blocks fonts that aren't installed, or the files have other names

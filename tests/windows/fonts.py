"""Finds Windows' fonts for Qt, which doesn't look for them when it runs off screen."""

import os
import winreg
from pathlib import Path

from hga_desktop.widgets.theme import PLAIN_FONTS


def font_folder():
    """Wine's fonts are not in Windows' folder, but the registry knows where they are."""
    key = r"Software\Microsoft\Windows NT\CurrentVersion\Fonts"
    with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, key) as fonts:
        listed = [winreg.EnumValue(fonts, at) for at in range(winreg.QueryInfoKey(fonts)[1])]
    files = {name.removesuffix(" (TrueType)"): file for name, file, _ in listed}
    file = next(files[name] for name in PLAIN_FONTS if name in files)
    return str(Path(os.environ["WINDIR"], "Fonts", file).parent)

"""What Qt needs from a Linux system. The bootstrap script uses this before any install."""

from __future__ import annotations

import ctypes
import shutil
from collections.abc import Iterable, Mapping

MANAGERS = {"apt-get": ["install", "-y"], "dnf": ["install", "-y"], "pacman": ["-S", "--noconfirm"]}

# Each library, and the package that has it for each of the managers.
FOR_ANY_PLATFORM = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd-glx", "libglvnd"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2", "glib2"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs", "dbus"),
    "libfontconfig.so.1": ("fontconfig", "fontconfig", "fontconfig"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon", "libxkbcommon"),
}
FOR_XCB = {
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
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util", "xcb-util"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb", "libxcb"),
    "libxcb-render.so.0": ("libxcb-render0", "libxcb", "libxcb"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb", "libxcb"),
    "libxcb-shm.so.0": ("libxcb-shm0", "libxcb", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb", "libxcb"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb", "libxcb"),
}
PACKAGES = {**FOR_ANY_PLATFORM, **FOR_XCB}


def depends_on_xcb(environment: Mapping[str, str]) -> bool:
    """Whether Qt will try its X11 platform, and has no other to fall back on."""
    if chosen := environment.get("QT_QPA_PLATFORM"):
        return {name.partition(":")[0] for name in chosen.lower().split(";") if name} == {"xcb"}
    return not (
        environment.get("WAYLAND_DISPLAY") or environment.get("XDG_SESSION_TYPE") == "wayland"
    )


def load_error(library: str) -> str:
    """Empty if it loads."""
    try:
        ctypes.CDLL(library)
    except OSError as error:
        return str(error)
    return ""


def missing(libraries: Iterable[str]) -> list[str]:
    errors = {name: error for name in libraries if (error := load_error(name))}
    # One that fails only for want of another is not missing itself.
    return [
        name
        for name, error in errors.items()
        if name in error or not any(other in error for other in errors)
    ]


def install_command(libraries: Iterable[str]) -> list[str]:
    """Empty on a system with none of the managers."""
    for column, (manager, options) in enumerate(MANAGERS.items()):
        if shutil.which(manager):
            return [manager, *options, *sorted({PACKAGES[name][column] for name in libraries})]
    return []


def advice(libraries: list[str]) -> str:
    text = f"Qt needs these system libraries, which were not found: {' '.join(libraries)}"
    command = install_command(libraries)
    return f"{text}\nInstall them with:\n  sudo {' '.join(command)}" if command else text

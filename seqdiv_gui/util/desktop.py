"""Checks that this computer can show a Qt window, before Qt can abort over it.

`run.py` imports this before anything is installed, so it needs only the standard library.
"""

import ctypes
import os
import sys

from seqdiv_gui.errors import DesktopError

# What Qt's wheels link to and do not bring, with the package that has it on Debian and Ubuntu.
_ALWAYS = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libfreetype.so.6": "libfreetype6",
    "libgthread-2.0.so.0": "libglib2.0-0",
    "libX11.so.6": "libx11-6",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libzstd.so.1": "libzstd1",
}
_BY_PLATFORM = {
    "xcb": {
        "libX11-xcb.so.1": "libx11-xcb1",
        "libxcb-cursor.so.0": "libxcb-cursor0",
        "libxcb-icccm.so.4": "libxcb-icccm4",
        "libxcb-image.so.0": "libxcb-image0",
        "libxcb-keysyms.so.1": "libxcb-keysyms1",
        "libxcb-randr.so.0": "libxcb-randr0",
        "libxcb-render.so.0": "libxcb-render0",
        "libxcb-render-util.so.0": "libxcb-render-util0",
        "libxcb-shape.so.0": "libxcb-shape0",
        "libxcb-shm.so.0": "libxcb-shm0",
        "libxcb-sync.so.1": "libxcb-sync1",
        "libxcb-util.so.1": "libxcb-util1",
        "libxcb-xfixes.so.0": "libxcb-xfixes0",
        "libxcb-xkb.so.1": "libxcb-xkb1",
        "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    },
    "wayland": {
        "libwayland-client.so.0": "libwayland-client0",
        "libwayland-cursor.so.0": "libwayland-cursor0",
    },
}
WITHOUT_WINDOW = "'seqdiv compose' works without one."


def platform() -> str | None:
    """Return the Qt platform plugin that will be used, or None if there is no display."""
    if chosen := os.environ.get("QT_QPA_PLATFORM"):
        return chosen.split(";")[0].split(":")[0]
    if sys.platform != "linux":
        return "native"
    if os.environ.get("WAYLAND_DISPLAY"):
        return "wayland"
    return "xcb" if os.environ.get("DISPLAY") else None


def missing_libraries(plugin: str) -> dict[str, str]:
    """Return each library that Qt needs and cannot load, with its Debian package."""
    needed = _ALWAYS | _BY_PLATFORM.get(plugin, {}) if sys.platform == "linux" else {}
    return {library: package for library, package in needed.items() if not _loads(library)}


def advice(missing: dict[str, str]) -> str:
    return (
        f"The window needs system libraries that are missing: {', '.join(missing)}."
        f" On Debian or Ubuntu, run 'sudo apt-get install {' '.join(missing.values())}'."
        " Elsewhere, install the packages that provide those files."
    )


def check() -> None:
    """Raise `DesktopError`, with the remedy, if the window cannot open."""
    plugin = platform()
    if plugin is None:
        raise DesktopError(f"There is no display on which to open the window. {WITHOUT_WINDOW}")
    if missing := missing_libraries(plugin):
        raise DesktopError(advice(missing))


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True

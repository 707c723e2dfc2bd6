"""The PyInstaller recipe, for an environment in which SeqDiv's wheel is installed.

It gives a folder, which starts sooner than one file and leaves Qt's libraries replaceable, as
their licence asks. Only Linux is tested.
"""

import re
import sys
from pathlib import Path

from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis
from PyInstaller.building.osx import BUNDLE
from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

from seqdiv_gui import __version__

HERE = Path(SPECPATH)  # noqa: F821 - PyInstaller defines it
ICON = str(HERE / "icon.png")  # it becomes an .ico or an .icns where one is needed
PROJECT_TYPE = {
    "CFBundleTypeName": "SeqDiv project",
    "CFBundleTypeExtensions": ["seqdiv"],
    "CFBundleTypeRole": "Editor",
}
# PyInstaller takes every Qt plugin. The GTK theme brings this computer's GTK, which need not suit
# the next one's modules. Qt Quick looks unused too, but the preview's FFmpeg plugin links to it.
UNWANTED = re.compile(r"virtualkeyboard|libqgtk|libg[td]k|translations", re.I)

analysis = Analysis(
    [str(HERE / "launcher.py")],
    # Commands load by their names, and a worker loads whatever it is sent.
    hiddenimports=[*collect_submodules("seqdiv_gui"), *collect_submodules("chardet")],
    datas=[
        *collect_data_files("seqdiv_gui"),
        *collect_data_files("chardet"),
        *copy_metadata("seqdiv", recursive=True),  # it holds the dependencies' licences
    ],
    hooksconfig={"matplotlib": {"backends": ["Agg", "SVG"]}},
    # The cache of the compiled search is named after its source, and numba needs that too.
    module_collection_mode={"seqdiv_gui.engine": "py"},
    excludes=["tkinter", "setuptools", "pyqtgraph.examples", "pyqtgraph.opengl", "PySide6.QtTest"],
)
modules = PYZ(analysis.pure)


def program(name, *, console):
    icon = None if sys.platform == "linux" else ICON
    return EXE(
        modules, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon
    )


# Outside Linux, one executable cannot both print to a terminal and open a window without one.
programs = [program("seqdiv", console=True)]
if sys.platform != "linux":
    programs.append(program("seqdiv-window", console=False))
files = [file for file in [*analysis.binaries, *analysis.datas] if not UNWANTED.search(file[0])]
folder = COLLECT(*programs, files, name="SeqDiv")

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="SeqDiv.app",
        icon=ICON,
        version=__version__,
        info_plist={
            "CFBundleExecutable": "seqdiv-window",
            "CFBundleDocumentTypes": [PROJECT_TYPE],
            "LSBackgroundOnly": False,
            "NSPrincipalClass": "NSApplication",
        },
    )

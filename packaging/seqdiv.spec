"""The PyInstaller recipe, for an environment in which SeqDiv's wheel is installed.

It gives a folder, which starts sooner than one file and leaves Qt's libraries replaceable, as
their licence asks.
"""

import sys
from pathlib import Path

from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis
from PyInstaller.building.osx import BUNDLE
from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

from seqdiv_gui import __version__

HERE, SCRATCH = Path(SPECPATH), Path(workpath, "slimmed")  # noqa: F821 - PyInstaller defines them
sys.path.append(str(HERE))
import slimming  # noqa: E402

ICON = str(HERE / "icon.png")  # it becomes an .ico or an .icns where one is needed
PROJECT_TYPE = {
    "CFBundleTypeName": "SeqDiv project",
    "CFBundleTypeExtensions": ["seqdiv"],
    "CFBundleTypeRole": "Editor",
}

analysis = Analysis(
    [str(HERE / "launcher.py")],
    # Commands load by their names, and a worker loads whatever it is sent.
    hiddenimports=[
        *collect_submodules("seqdiv_gui"),
        *collect_submodules("chardet"),
        *slimming.SCIPY_MODULES,
    ],
    datas=[
        *collect_data_files("seqdiv_gui"),
        *collect_data_files("chardet"),
        *copy_metadata("seqdiv", recursive=True),  # it holds the dependencies' licences
    ],
    # As source files: numba needs the kernel's, and the others are to be replaced.
    module_collection_mode=dict.fromkeys(["seqdiv_gui.engine", *slimming.SHORT_INITS], "py"),
    excludes=slimming.unused_modules(),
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
files = slimming.slimmed([*analysis.binaries, *analysis.datas], SCRATCH)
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

"""Builds the source archive, the wheel from that, and the bundle from the wheel, into dist/.

It works in a new environment, since PyInstaller takes in whatever else it finds. The wheel and
the bundle are each tried away from the checkout before they count as built. With
--wheel-only it stops before the bundle, which takes some minutes.
"""

import argparse
import os
import platform
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

from check import check

HERE = Path(__file__).resolve().parent
DIST = HERE.parent / "dist"
BUNDLE = "SeqDiv.app" if sys.platform == "darwin" else "SeqDiv"
PROGRAM = "Contents/MacOS/seqdiv" if sys.platform == "darwin" else "seqdiv"


class Workshop:
    """A new environment in an empty folder. What is built ends up in `out`."""

    def __init__(self, folder: Path) -> None:
        self._folder, self.out = folder, folder / "out"
        self._programs = folder / "venv" / ("Scripts" if os.name == "nt" else "bin")
        venv.create(self._programs.parent, with_pip=True, symlinks=os.name != "nt")

    def build_wheel(self) -> Path:
        self._python("Installing the build tool", "pip", "install", "build")
        self._python("Building the archive and the wheel", "build", "-o", self.out, HERE.parent)
        (wheel,) = self.out.glob("*.whl")
        self._python(
            "Installing the wheel", "pip", "install", "--prefer-binary", "--no-compile", wheel
        )
        check(self._programs / "seqdiv")
        return wheel

    def build_bundle(self, wheel: Path) -> None:
        self._python("Installing PyInstaller", "pip", "install", f"{wheel}[bundle]")
        self._python("Building the bundle", "PyInstaller", HERE / "seqdiv.spec")
        shutil.rmtree(self._programs.parent)  # so the bundle cannot lean on it
        bundle = (self._folder / "dist" / BUNDLE).rename(self.out / BUNDLE)
        if sys.platform == "linux":
            shutil.copytree(HERE / "linux", bundle / "desktop")
            shutil.copy(HERE / "icon.png", bundle)
        check(bundle / PROGRAM)

        # A tar file keeps the links between the libraries, which Windows does not have.
        name = f"SeqDiv-{wheel.name.split('-')[1]}-{sys.platform}-{platform.machine().lower()}"
        kind = "zip" if os.name == "nt" else "gztar"
        shutil.make_archive(str(self.out / name), kind, self.out, BUNDLE)

    def _python(self, doing: str, *arguments: str | Path) -> None:
        print(f"{doing}...", flush=True)
        done = subprocess.run(
            [self._programs / "python", "-m", *arguments],
            cwd=self._folder,
            env=os.environ | {"PYTHONPATH": ""},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        if done.returncode:
            sys.exit(f"{done.stdout.decode(errors='replace')}\n{doing} failed, as it says above.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--wheel-only", action="store_true")
    wheel_only = parser.parse_args().wheel_only
    with tempfile.TemporaryDirectory() as folder:
        workshop = Workshop(Path(folder))
        wheel = workshop.build_wheel()
        if not wheel_only:
            workshop.build_bundle(wheel)
            shutil.rmtree(DIST / BUNDLE, ignore_errors=True)
        DIST.mkdir(exist_ok=True)
        for path in sorted(workshop.out.iterdir()):
            print("Built", shutil.move(path, DIST / path.name))


if __name__ == "__main__":
    main()

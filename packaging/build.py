"""Builds the source archive, the wheel from that, and the bundle from the wheel, into dist/.

It works in a new environment, since PyInstaller takes in whatever else it finds. The wheel and
the bundle are each tried away from the checkout before they count as built.
"""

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


def build(work: Path) -> None:
    """Leaves the archive, the wheel and the bundle in `work`/out."""
    programs, out = work / "venv" / ("Scripts" if os.name == "nt" else "bin"), work / "out"

    def python(doing: str, *arguments: str | Path) -> None:
        print(f"{doing}...", flush=True)
        done = subprocess.run(
            [programs / "python", "-m", *arguments],
            cwd=work,
            env=os.environ | {"PYTHONPATH": ""},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        if done.returncode:
            sys.exit(f"{done.stdout.decode(errors='replace')}\n{doing} failed, as it says above.")

    venv.create(programs.parent, with_pip=True, symlinks=os.name != "nt")
    python("Installing the build tool", "pip", "install", "build")
    python("Building the source archive and the wheel", "build", "--outdir", out, HERE.parent)
    (wheel,) = out.glob("*.whl")
    python("Installing the wheel", "pip", "install", "--no-compile", f"{wheel}[bundle]")
    check(programs / "seqdiv")

    python("Building the bundle", "PyInstaller", HERE / "seqdiv.spec")
    shutil.rmtree(programs.parent)  # so the bundle cannot lean on it
    bundle = (work / "dist" / BUNDLE).rename(out / BUNDLE)
    if sys.platform == "linux":
        shutil.copytree(HERE / "linux", bundle / "desktop")
        shutil.copy(HERE / "icon.png", bundle)
    check(bundle / PROGRAM)

    # A tar file keeps the links between the libraries, which Windows does not have.
    name = f"SeqDiv-{wheel.name.split('-')[1]}-{sys.platform}-{platform.machine().lower()}"
    shutil.make_archive(str(out / name), "zip" if os.name == "nt" else "gztar", out, BUNDLE)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        build(Path(folder))
        DIST.mkdir(exist_ok=True)
        shutil.rmtree(DIST / BUNDLE, ignore_errors=True)
        for path in sorted(Path(folder, "out").iterdir()):
            print("Built", shutil.move(path, DIST / path.name))


if __name__ == "__main__":
    main()

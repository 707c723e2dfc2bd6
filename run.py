#!/usr/bin/env python3
"""Sets SeqDiv up in .venv, the first time, and runs it.

python3 run.py            the window on the sample songs; without a display, their channels
python3 run.py test       the tests, on several cores; or pytest with further arguments
python3 run.py lint       ruff, mypy and import-linter
python3 run.py bundle     a wheel and a program that needs no Python, in dist/
python3 run.py ARGUMENTS  the same as: seqdiv ARGUMENTS

On Windows, write py -3 for python3.
"""

import sys

if sys.version_info < (3, 11):  # noqa: UP036 - this script is how people learn it
    sys.exit("SeqDiv needs Python 3.11 or newer; this is " + sys.version.split()[0] + ".")

import hashlib
import importlib.util
import os
import shutil
import subprocess
import venv
from pathlib import Path

from seqdiv_gui.util import desktop

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PROGRAMS = VENV / ("Scripts" if os.name == "nt" else "bin")
LINTERS = [["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"]]
IN_PARALLEL = ["--numprocesses=logical", "--maxprocesses=4", "--dist=worksteal"]


def main(arguments: "list[str]") -> int:
    command = arguments[0] if arguments else None
    if command == "lint":
        install("test", "lint")
        return int(any([call(*linter, folder=ROOT) for linter in LINTERS]))  # noqa: C419 - run all
    if command == "bundle":
        provide_venv_module()
        if not provide_libraries("xcb"):  # PyInstaller copies them from this computer
            return 2
        return subprocess.call([sys.executable, ROOT / "packaging" / "build.py", *arguments[1:]])

    if command == "test":
        install("test")
        if not provide_libraries("offscreen"):
            return 2
        return call("python", "-m", "pytest", *(arguments[1:] or IN_PARALLEL), folder=ROOT)

    install()
    plugin = None if command in ("compose", "inspect") else desktop.platform()
    if plugin and not provide_libraries(plugin):
        return 2
    if arguments:
        return call("seqdiv", *arguments)
    # Status 2 means that the display turned out not to answer.
    if plugin and (status := call("seqdiv", "sample:songs")) != 2:
        return status
    say("There is no display, so here are the sample channels as text.")
    return call("seqdiv", "compose", "sample:songs")


def install(*extras: str) -> None:
    """Install this checkout in .venv, unless that was done since pyproject.toml last changed."""
    wanted = hashlib.sha256(bytes(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamps = [VENV / f"installed-{part}" for part in ("seqdiv", *extras)]
    is_current = all(stamp.exists() and stamp.read_text() == wanted for stamp in stamps)
    if is_current and shutil.which("pip", path=PROGRAMS):
        return
    if not shutil.which("pip", path=PROGRAMS) or not shutil.which("python", path=PROGRAMS):
        provide_venv_module()
        venv.create(VENV, with_pip=True, clear=True, symlinks=os.name != "nt")
    say(f"Installing SeqDiv and what it needs in {VENV}. This takes a minute or two, once.")
    # Where a library's newest version has no wheel for this system, take an older one.
    pip = ["-m", "pip", "install", "--quiet", "--prefer-binary"]
    target = f".[{','.join(extras)}]" if extras else "."
    if call("python", *pip, "--editable", target, folder=ROOT):
        sys.exit("The installation failed; pip says why above. Mend that and run this again.")
    call("python", "-m", "compileall", "-q", "seqdiv_gui", folder=ROOT)  # as pip does for the rest
    say("Compiling the search.")
    call("python", "-c", "import seqdiv_gui.engine.search.compiler as c; c.load_kernel()")
    for stamp in stamps:
        stamp.write_text(wanted)


def provide_venv_module() -> None:
    """Debian and Ubuntu ship this part of Python apart."""
    package = "python{}.{}-venv".format(*sys.version_info)
    if not importlib.util.find_spec("ensurepip") and not apt_install([package]):
        sys.exit(f"This Python cannot make a virtual environment. Install {package}.")


def provide_libraries(plugin: str) -> bool:
    if missing := desktop.missing_libraries(plugin):
        apt_install(list(missing.values()))
    if missing := desktop.missing_libraries(plugin):
        say(desktop.advice(missing))
    return not missing


def apt_install(packages: "list[str]") -> bool:
    """Install system packages where there is apt, after asking if there is someone to ask."""
    if not shutil.which("apt-get"):
        return False
    say(f"SeqDiv needs these system packages: {' '.join(packages)}")
    attended = sys.stdin.isatty()
    if attended and input("Install them now? [Y/n] ").strip().lower() not in ("", "y", "yes"):
        return False
    apt = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    if os.geteuid() != 0:
        if not shutil.which("sudo"):
            return False
        apt = ["sudo", *([] if attended else ["--non-interactive"]), *apt]
    subprocess.call([*apt, "update"], stdout=sys.stderr)
    command = [*apt, "install", "--yes", "--no-install-recommends", *packages]
    return subprocess.call(command, stdout=sys.stderr) == 0


def call(program: str, *arguments: str, folder: "Path | None" = None) -> int:
    return subprocess.call([str(PROGRAMS / program), *arguments], cwd=folder)


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except (KeyboardInterrupt, EOFError):
        sys.exit(130)

import os
from unittest.mock import Mock

import pytest

from seqdiv_gui.engine.search import compiler
from seqdiv_gui.progress import Stopped
from seqdiv_gui.util import app_dirs
from support import python


def imports_numba(*arguments):
    program = (
        "import sys; from seqdiv_gui.cli.main import run;"
        " assert run(sys.argv[1:], None) == 0; sys.exit(10 + ('numba' in sys.modules))"
    )
    done = python("-c", program, *arguments)
    return {10: False, 11: True}[done.returncode]


def test_only_the_search_loads_numba():
    fast = "compose", "sample:songs", "--method", "fast", "--intra", "min:artist"
    assert not imports_numba("inspect", "sample:songs")
    assert not imports_numba(*fast, "--at-most", "2:artist", "--shuffle", "1")
    assert imports_numba(*fast, "--minutes", "60")


def test_a_read_only_install_caches_in_the_users_folder(monkeypatch):
    usual = compiler.tempfile.TemporaryFile

    def refuse_the_package(dir):
        if compiler._HERE in dir.parents:
            raise PermissionError
        return usual(dir=dir)

    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setattr(compiler.tempfile, "TemporaryFile", refuse_the_package)
    assert compiler._cache_folder().parent == app_dirs.cache_dir()


def test_the_wait_for_the_compiler_reports_progress_and_can_be_stopped(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", os.fspath(tmp_path))
    monkeypatch.setattr(compiler, "_kernel", None)
    progress = Mock(side_effect=[None, None, Stopped])
    with pytest.raises(Stopped):
        compiler.load_kernel(progress)
    assert "Preparing the search" in progress.call_args.args[0]
    assert compiler._kernel is None
    assert not compiler._loading.locked()

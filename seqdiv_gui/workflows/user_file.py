"""`UserFile`: a small JSON file of the user's, such as the tempos that they typed."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, TypeVar

from seqdiv_gui.errors import ProjectError, reason
from seqdiv_gui.project.archive import Damaged, JsonObject
from seqdiv_gui.util import app_dirs
from seqdiv_gui.util.atomic_write import naming, write_all

T = TypeVar("T")


class UserFile(NamedTuple):
    name: str
    version: int
    holds: str
    """Its content in words, for a message."""
    consequence: str = ""
    """A sentence on what is lost while it cannot be read."""

    @property
    def path(self) -> Path:
        return app_dirs.data_dir() / self.name

    def read(self, parse: Callable[[JsonObject], T], if_absent: T) -> T:
        """Return the parsed content, or raise `ProjectError` if the file cannot be used."""
        try:
            fields = JsonObject.parse(self.path.read_bytes(), "it")
            if fields.one("version", int) > self.version:
                raise Damaged("a newer SeqDiv wrote it")
            return parse(fields)
        except (FileNotFoundError, NotADirectoryError):
            return if_absent
        except (Damaged, OSError) as error:
            raise ProjectError(
                f"Could not use {self.holds} in {self.path}: {reason(error)}."
                f" Mend or remove that file. {self.consequence}".rstrip()
            ) from error

    def write(self, **content: object) -> None:
        with naming(self.path):
            self.path.parent.mkdir(parents=True, exist_ok=True)
        write_all({self.path: json.dumps({"version": self.version, **content}, indent=1).encode()})

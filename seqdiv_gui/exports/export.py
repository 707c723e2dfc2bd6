"""The one way in which a composition reaches files: `prepare` renders them, and `write` stores."""

import os
from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path

from seqdiv_gui.errors import ExportError
from seqdiv_gui.exports.catalogue import choose
from seqdiv_gui.exports.format import Format, Need
from seqdiv_gui.exports.formats import plain, spreadsheet
from seqdiv_gui.exports.names import Family
from seqdiv_gui.exports.options import Options
from seqdiv_gui.exports.page import Block, Page
from seqdiv_gui.exports.tables import leftover_rows
from seqdiv_gui.exports.targets import check_replaceable, taken
from seqdiv_gui.model.composition import Composition
from seqdiv_gui.model.words import Noun, one_line
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.writing import naming, write_all

_MORE = Noun("more file", "more files")


@dataclass(frozen=True, eq=False)
class Export:
    format: Format
    files: dict[Path, bytes]
    warnings: tuple[str, ...]
    new_folder: Path | None = None

    @property
    def summary(self) -> str:
        first, *others = self.files
        return one_line(f"{first} and {_MORE.count(len(others))}" if others else str(first))

    def existing(self) -> list[Path]:
        return [path for path in self.files if os.path.exists(path)]

    def write(self, progress: Progress = silent, *, force: bool = False) -> None:
        if not force and (existing := self.existing()):
            raise taken(existing[0])
        with ExitStack() as undo:
            if self.new_folder:
                with naming(self.new_folder):
                    self.new_folder.mkdir()
                undo.callback(self.new_folder.rmdir)
            write_all(self.files, progress)
            undo.pop_all()


def prepare(
    composition: Composition, path: Path, options: Options, progress: Progress = silent
) -> Export:
    library = composition.library
    format = choose(library, path, options)
    if not composition.filled:
        item, session = library.domain.item, library.domain.session
        raise ExportError(f"There is nothing to export. Put a {item} in a {session} first.")
    blocks = [
        Block(number, composition.title(index), composition.sessions[index].rows)
        for number, index in enumerate(composition.filled, 1)
    ]
    whole = Page(composition, blocks, path, options, progress)
    whole = _with_what_is_needed(whole, format.need) if format.need else whole

    family = Family(path, format.suffix, split=options.split)
    pages = _split(whole, family) if options.split else [whole]
    files = {page.path: format.render(page) for page in pages}
    if options.leftovers and (composition.unused or composition.skipped):
        table = plain.table if format.is_exact else spreadsheet.table
        files[family.member("left out", suffix=".csv")] = table(whole, leftover_rows(whole))

    new_folder = path if family.folder == path and not os.path.exists(path) else None
    if not os.path.isdir(folder := path.parent if new_folder else family.folder):
        raise ExportError(f"There is no folder {folder}. Make it, or choose another.")
    check_replaceable(library, files)
    for old in family.numbered_on_disk() if options.split else []:
        if old not in files:
            text = "The folder also keeps {count} with a similar name, such as {example}."
            whole.remarks.add(text, Noun("older file", "older files"), old.name)
    return Export(format, files, tuple(whole.remarks), new_folder)


def _with_what_is_needed(page: Page, need: Need) -> Page:
    library, column = page.library, need.column(page.library)
    assert column is not None
    needed = {}
    for _, _, row in page.places():
        if value := need.read(str(column.value(row) or "")):
            needed[row] = value
        else:
            text = f"This leaves out {{count}} with no usable {need.what}, such as '{{example}}'."
            page.remarks.add(text, library.domain.item, library.caption.shown(row))
    if not needed:
        raise ExportError(
            f"No {library.domain.item} in these {library.domain.session.many} has a usable"
            f" {need.what}. Export them as csv."
        )
    blocks = [b._replace(rows=[row for row in b.rows if row in needed]) for b in page.blocks]
    return replace(page, blocks=[block for block in blocks if block.rows], needed=needed)


def _split(whole: Page, family: Family) -> list[Page]:
    digits = max(len(str(whole.blocks[-1].number)), 2)
    return [
        replace(whole, blocks=[block], path=family.member(f"{block.number:0{digits}}", block.title))
        for block in whole.blocks
    ]

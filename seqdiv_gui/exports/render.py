"""Renders the files of an export in memory: one, or one for each session or worker."""

import os
from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path

from seqdiv_gui.errors import ExportError
from seqdiv_gui.exports.catalogue import choose
from seqdiv_gui.exports.destinations import (
    FileNames,
    among,
)
from seqdiv_gui.exports.format import Block, Format, Page, Requirement
from seqdiv_gui.exports.formats.tables import leftover_rows, plain_table, spreadsheet_table, visible
from seqdiv_gui.exports.hiding import warn_of_secrets
from seqdiv_gui.exports.options import ExportOptions
from seqdiv_gui.exports.song_copies import only_files, with_copies
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.util.text import Noun


@dataclass(frozen=True, eq=False)
class Export:
    """The content of each file of an export, before any is written."""

    format: Format
    files: dict[Path, bytes]
    warnings: tuple[str, ...]
    copies: dict[Path, Path]
    """For each song to be copied, its new path and its source, in playing order."""
    secrets: tuple[str, ...]
    """The columns that workers will see, and that may give away answers or checks."""


def render(
    composition: Composition, path: Path, options: ExportOptions, progress: Progress = silent
) -> Export:
    """Render the composition in the format that `path` and `options` choose. Nothing is written."""
    library, sessions = composition.library, composition.sessions
    format = choose(library, path, options)
    if not composition.filled:
        item, session = library.domain.item, library.domain.session
        raise ExportError(f"There is nothing to export. Put a {item} in a {session} first.")
    blocks = [
        Block(
            number,
            _title(composition, index, options),
            sessions[index].rows,
            sessions[index].worker,
        )
        for number, index in enumerate(composition.filled, 1)
    ]
    whole = Page(composition, blocks, path, options, progress)
    family, copies = FileNames(path, format.suffix, split=options.split), dict[Path, Path]()
    if requirement := format.requirement:
        requirement = only_files(requirement) if options.copy_songs else requirement
        whole = _with_what_is_needed(whole, requirement)
    if options.copy_songs:
        whole, copies = with_copies(whole, family)
    pages = _split(whole, family) if options.split else [whole]
    if format.shown_to_workers:
        warn_of_secrets(whole, format.shown_to_workers(whole))
    elif format.is_table and options.split and composition.has_workers:  # each gets their file
        warn_of_secrets(whole, visible(whole))
    files = {page.path: format.render(page) for page in pages}
    leftovers = family.member("left out", suffix=".csv")
    # An old list would name items that are now placed, so it gives way even to an empty one.
    has_old_list = os.path.isfile(leftovers) and not among([leftovers], library.sources)
    if options.leftovers and (composition.unused or composition.skipped or has_old_list):
        files[leftovers] = _leftovers(whole, format)
    elif has_old_list and not format.is_picture:
        text = "{example} is from an earlier export, and may list items that are now placed."
        whole.warnings.add(text, example=leftovers.name)
    for old in family.numbered_on_disk() if options.split else []:
        if old not in files:
            text = "The folder also keeps {count} with a similar name, such as {example}."
            whole.warnings.add(text, Noun("older file", "older files"), old.name)
    return Export(format, files, tuple(whole.warnings), copies, tuple(whole.secrets))


def _title(composition: Composition, index: int, options: ExportOptions) -> str:
    if not options.hide:
        return composition.title(index)
    # A title that comes from the contents could give a hidden column away.
    numbered = f"{composition.library.domain.session.one.title()} {index + 1}"
    return composition.sessions[index].name or numbered


def _leftovers(page: Page, format: Format) -> bytes:
    if format.leftovers:
        return format.leftovers(page)
    return (plain_table if format.is_exact else spreadsheet_table)(page, leftover_rows(page))


def _with_what_is_needed(page: Page, requirement: Requirement) -> Page:
    """Return the page without the items that lack what its format requires, and warn."""
    library, column = page.library, requirement.column(page.library)
    assert column is not None
    needed = {}
    for _, _, row in page.places():
        if value := requirement.read(str(column.value(row) or "")):
            needed[row] = value
        else:
            what = requirement.what
            text = f"This leaves out {{count}} with no usable {what}, such as '{{example}}'."
            page.warnings.add(text, library.domain.item, library.caption.shown(row))
    if not needed:
        raise ExportError(
            f"No {library.domain.item} in these {library.domain.session.many} has a usable"
            f" {requirement.what}. Export them as csv."
        )
    blocks = [b._replace(rows=[row for row in b.rows if row in needed]) for b in page.blocks]
    return replace(page, blocks=[block for block in blocks if block.rows], needed=needed)


def _split(whole: Page, family: FileNames) -> list[Page]:
    if whole.composition.has_workers:
        by_worker = enumerate(groupby(whole.blocks, lambda block: block.worker or ""), 1)
        parts = [(number, worker, list(blocks)) for number, (worker, blocks) in by_worker]
    else:
        parts = [(block.number, block.title, [block]) for block in whole.blocks]
    digits = max(len(str(parts[-1][0])), 2)
    return [
        replace(whole, blocks=blocks, path=family.member(f"{number:0{digits}}", title))
        for number, title, blocks in parts
    ]

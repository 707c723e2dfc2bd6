"""Turns the sources that a user names into one library."""

from collections.abc import Sequence

from seqdiv_gui.errors import SourceError
from seqdiv_gui.model.library.columns import Column, Kind
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.model.library.library import Library, find_column
from seqdiv_gui.model.library.overrides import with_stand_in
from seqdiv_gui.model.library.read_options import ReadOptions
from seqdiv_gui.model.library.styles import with_style
from seqdiv_gui.model.library.topics import topic_columns
from seqdiv_gui.model.library.versions import with_original_decade
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.sources.catalogue import Source, read_source
from seqdiv_gui.sources.columns import derived
from seqdiv_gui.sources.columns.kinds import common_kind
from seqdiv_gui.sources.columns.merge import Merge
from seqdiv_gui.sources.columns.source_part import SourcePart
from seqdiv_gui.sources.reader import Table
from seqdiv_gui.util.app_dirs import SAMPLES
from seqdiv_gui.util.text import one_line


def load(
    sources: Sequence[Source], read_options: ReadOptions | None = None, progress: Progress = silent
) -> Library:
    """Read the sources, merge their rows and columns, and return them as one library."""
    read_options = read_options or ReadOptions()
    tables = _deduplicate([read_source(source, read_options, progress) for source in sources])
    parts = [SourcePart(table, read_options, progress) for table in tables]
    _check_same_domain(parts)
    for name in read_options.roles:
        find_column([raw for part in parts for raw in part.guessed], name)

    merge = Merge(parts)
    chosen = {
        find_column(merge.merged_columns, n): Kind(k.lower()) for n, k in read_options.kinds.items()
    }
    columns: list[Column] = []
    for done, merged in enumerate(merge.merged_columns):
        progress("Reading the columns", done, len(merge.merged_columns))
        kind = chosen.get(merged) or common_kind(list(merged.raw_columns.values()))
        columns.append(merge.column(merged, kind))
    domain = parts[0].domain
    if domain is MUSIC:
        columns = with_stand_in(with_style(with_original_decade(columns)))
    columns += derived.text_lengths(columns)
    columns += topic_columns(columns, domain)

    warnings = [warning for part in parts for warning in part.warnings] + merge.warnings
    return Library(
        name=", ".join(map(_display_name, tables)),
        domain=domain,
        columns=tuple(columns),
        sources=tuple(table.source for table in tables),
        warnings=tuple(map(one_line, warnings)),
        read_options=read_options,
        read_as={
            name: value for table in reversed(tables) for name, value in table.read_as.items()
        },
        sheets=tuple(dict.fromkeys(sheet for table in tables for sheet in table.sheets)),
        records=merge.records(),
        non_songs=merge.non_songs(),
    )


def _deduplicate(tables: list[Table]) -> list[Table]:
    """Drop the tables that repeat an earlier file. A DataFrame has no file and is always kept."""
    keys = [table.source.resolve() if table.source.exists() else table for table in tables]
    return [table for index, table in enumerate(tables) if keys[index] not in keys[:index]]


def _check_same_domain(parts: list[SourcePart]) -> None:
    """Refuse a mix of music and tasks."""
    for part in parts:
        if part.domain is not parts[0].domain:
            raise SourceError(
                f"{parts[0].table.source} holds {parts[0].domain.item.many}, and"
                f" {part.table.source} holds {part.domain.item.many}. Open them one at a time,"
                " or say what both hold (--domain)."
            )


def _display_name(table: Table) -> str:
    is_sample = table.source in SAMPLES.values()
    return f"Sample {table.source.stem} (made up)" if is_sample else table.source.name

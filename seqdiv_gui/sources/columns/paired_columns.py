"""Joins what takes several columns: key and mode, folder and file, and a song's artists."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from seqdiv_gui.model.library.columns import Role
from seqdiv_gui.model.parsing.keys import NOTES, camelot
from seqdiv_gui.sources.columns.raw_column import Distinct, Draft
from seqdiv_gui.sources.columns.roles import bare, names_audio_files
from seqdiv_gui.sources.table import texts

NO_PITCH = "-1"
_MODES = {"1": "", "major": "", "maj": "", "0": "m", "minor": "m", "min": "m"}
_NOTE_OF_CLASS = {str(pitch): note for pitch, note in enumerate(NOTES)}
_FOLDER_HEADERS = {"path", "filepath", "folder", "folderpath", "directory", "dir", "location"}


def joined(draft: Draft, drafts: Sequence[Draft]) -> Draft:
    others = [other for other in drafts if other is not draft and len(other.sample)]
    if draft.role is Role.KEY:
        mode = next((other for other in others if bare(other.name) in ("mode", "scale")), None)
        if mode and np.mean([bool(_key(text, "1")) for text in draft.sample] or [False]) >= 0.5:
            return replace(draft, completed=_pairs(draft, mode, _key))
    elif draft.role is Role.ARTIST:
        if count := next(filter(_counts_artists, others), None):
            return replace(draft, completed=_pairs(draft, count, _artists))
        # YouTube Music gives each artist a column: Artist Name 1, Artist Name 2.
        further = re.compile(re.escape(bare(draft.name).removesuffix("1")) + "[2-9]")
        for other in others:
            if further.fullmatch(bare(other.name)):
                so_far = replace(draft, distinct=draft.completed or draft.distinct)
                draft = replace(draft, completed=_pairs(so_far, other, _both))
    elif draft.role is Role.PATH and len(draft.sample):
        names = [d for d in (draft, *others) if names_audio_files(d) and not _has_folders(d)]
        folders = [d for d in (draft, *others) if _has_folders(d) and not names_audio_files(d)]
        folders = [folder for folder in folders if bare(folder.name) in _FOLDER_HEADERS]
        if names and folders and draft in (names[0], folders[0]):
            return replace(draft, completed=_pairs(folders[0], names[0], _path))
    return draft


def _pairs(first: Draft, second: Draft, join: Callable[[str, str], str]) -> Distinct:
    (left, left_which), (right, right_which) = first.distinct, second.distinct
    pairs, which = np.unique(left_which * len(right) + right_which, return_inverse=True)
    return Distinct(texts(map(join, left[pairs // len(right)], right[pairs % len(right)])), which)


def _key(note: str, mode: str) -> str:
    """Spotify gives a pitch class from 0 for C, and a mode of 1 for major."""
    note = _NOTE_OF_CLASS.get(note.removesuffix(".0"), note)
    ending = _MODES.get(mode.lower().removesuffix(".0"))
    if not camelot(f"{note}m"):  # it has its mode already, or is no key
        return camelot(note)
    return "" if ending is None else camelot(note + ending)


def _counts_artists(draft: Draft) -> bool:
    return bare(draft.name) == "artistcount" or draft.sample[0].startswith("spotify:artist:")


def _artists(names: str, count: str) -> str:
    """Only their count, or a list of their URIs, tells two artists from Tyler, The Creator."""
    parts = re.split(r"(?<!\\), ", names)
    return (
        "; ".join(parts)
        if str(len(parts)) == count or len(parts) == count.count("spotify:")
        else names
    )


def _both(first: str, second: str) -> str:
    return "; ".join(filter(None, [first, second]))


def _has_folders(draft: Draft) -> bool:
    return any("/" in text or "\\" in text for text in draft.sample[:50])


def _path(folder: str, name: str) -> str:
    slash = "" if folder.endswith(("/", "\\")) or not folder else "\\" if "\\" in folder else "/"
    return name and folder + slash + name

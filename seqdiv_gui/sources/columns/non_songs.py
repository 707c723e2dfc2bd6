"""Finds the rows of a music table whose cells say that they are no songs."""

import re
from collections.abc import Iterator, Sequence
from operator import itemgetter

import numpy as np

from seqdiv_gui.model.library.columns import Role
from seqdiv_gui.sources.columns.draft import Draft
from seqdiv_gui.sources.columns.headers import bare
from seqdiv_gui.sources.music.song import AUDIOBOOK, PICTURE, PODCAST, RINGTONE, VIDEO, VOICE_MEMO
from seqdiv_gui.util.arrays import Mask

Signs = dict[str, str]
"""For each thing that an item may be, the pattern of a cell that says so."""

_IN_GENRES: Signs = {
    PODCAST: "^podcasts?$",
    AUDIOBOOK: "^(?:audio[ -]?books?|hörbuch|hörbücher|livres? audio|audiolibros?|аудиокнига)$",
    VOICE_MEMO: "^(?:voice ?memos?|sprachmemos?)$",
}
_IN_TYPES: Signs = {
    PODCAST: "^podcast|^episode$",
    AUDIOBOOK: "audio ?book|^audible",
    VOICE_MEMO: "voice ?memo",
    VIDEO: "(?:video|movie) file$|^(?:movie|tv show|film)$",
    RINGTONE: "ringtone$",
}
_IN_LINKS: Signs = {PODCAST: "spotify(?::|.com/)episode"}
_IN_PATHS: Signs = {
    AUDIOBOOK: r"\.(?:m4b|aax?)$",
    VIDEO: r"\.(?:m4v|mkv|mov|avi|wmv|mpe?g)$",
    RINGTONE: r"\.m4r$",
    PICTURE: r"\.(?:jpe?g|png|gif|bmp)$",
}
_ending = itemgetter(slice(-len(".mpeg"), None))
_TYPE_HEADERS = {"kind", "type", "mediakind", "mediatype", "tracktype", "itemtype"}
# Spotify's history fills these only for what is no song.
_ONLY_OF = {
    **dict.fromkeys(["episodename", "episodeshowname", "spotifyepisodeuri"], PODCAST),
    **dict.fromkeys(["audiobooktitle", "audiobookuri"], AUDIOBOOK),
}


def find_non_songs(drafts: Sequence[Draft]) -> dict[int, str]:
    """By row, what each is."""
    found: dict[int, str] = {}
    for draft in drafts:
        for what, says_so in _verdicts(draft):
            found |= dict.fromkeys(np.flatnonzero(says_so[draft.distinct.which]).tolist(), what)
    return found


def _verdicts(draft: Draft) -> Iterator[tuple[str, Mask]]:
    """Each thing that the column mentions, and which of its different texts do."""
    name, cells = bare(draft.name), draft.distinct.texts
    if name in _ONLY_OF:
        yield _ONLY_OF[name], np.asarray(cells != "")
    if not (signs := _signs(draft, name)):
        return
    # One search of all cells, which is far quicker than a million searches.
    texts = set(map(_ending, cells.tolist())) if signs is _IN_PATHS else cells.tolist()
    if re.search("|".join(signs.values()), "\n".join(texts), re.I | re.MULTILINE):
        for what, sign in signs.items():
            yield what, np.fromiter(map(re.compile(sign, re.I).search, cells), bool, len(cells))


def _signs(draft: Draft, name: str) -> Signs:
    if draft.role is Role.GENRE:
        return _IN_GENRES
    if name in _TYPE_HEADERS:
        return _IN_TYPES
    if any(cell.startswith(("spotify:", "https://open.spotify")) for cell in draft.sample[:20]):
        return _IN_LINKS
    return _IN_PATHS if draft.role is Role.PATH else {}

"""The derived column `style`: the family of each song's genre."""

import tomllib
from collections import Counter
from collections.abc import Sequence
from functools import cache

import numpy as np

from seqdiv_gui.model.library.columns import Column, Kind, LabelColumn, Role, by_role
from seqdiv_gui.model.parsing.genres import genre_key, genre_words
from seqdiv_gui.util.app_dirs import STYLES

_LONGEST_PHRASE = 4  # words
_SHORTEST_SUFFIX = 4
_SHORT_SUFFIXES = ("pop", "bop", "rap")  # other short keywords end too many words, as "ost" does
_LONGEST_WORD = 40


@cache
def _styles_by_keyword() -> dict[str, str]:
    families = tomllib.loads(STYLES.read_text("utf-8"))
    return {genre_key(word): style for style, text in families.items() for word in text.split(",")}


def style_of(genre: str) -> str:
    """Return a genre's family, or an empty text if none is known."""
    styles, words = _styles_by_keyword(), genre_words(genre).split()
    # The last word names the family, and earlier words only qualify it: "pop rock" is rock.
    for end in range(len(words), 0, -1):
        phrases = ["".join(words[start:end]) for start in range(max(end - _LONGEST_PHRASE, 0), end)]
        word = words[end - 1][-_LONGEST_WORD:]
        suffixes = [word[start:] for start in range(1, len(word) - _SHORTEST_SUFFIX + 1)]
        suffixes += [suffix for suffix in _SHORT_SUFFIXES if word.endswith(suffix)]
        if keyword := next(filter(styles.__contains__, phrases + suffixes), None):
            return styles[keyword]
    return ""


def with_style(columns: Sequence[Column]) -> list[Column]:
    """Return the columns with a style, if they have none and some genre is of a known family."""
    genres = by_role(columns, Role.GENRE)
    if by_role(columns, Role.STYLE) or not isinstance(genres, LabelColumn):
        return list(columns)
    styles = list(map(style_of, genres.labels))
    _, firsts, which = np.unique(genres.identities, return_index=True, return_inverse=True)
    voted = [_commonest([styles[code] for code in genres.codes_of(row)]) for row in firsts.tolist()]
    if not (labels := tuple(sorted(set(voted) - {""}))):
        return list(columns)
    codes = np.array([labels.index(style) if style else -1 for style in voted])[which]
    name, taken = str(Role.STYLE), {column.name.casefold() for column in columns}
    while name in taken:
        name = f"broad {name}"
    style = LabelColumn(
        name=name,
        header=None,
        kind=Kind.CATEGORY,
        role=Role.STYLE,
        cells=np.array([*labels, ""], object)[codes],
        labels=labels,
        codes=codes[codes >= 0],
        sizes=(codes >= 0).astype(np.intp),
    )
    return [*columns, style]


def _commonest(styles: list[str]) -> str:
    """Return the style that most of a song's genres have. The first listed wins a tie."""
    known = list(filter(None, styles))
    return Counter(known).most_common(1)[0][0] if known else ""

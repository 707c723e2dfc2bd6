"""Splits a text in any script into its words."""

import re
import unicodedata

_ADDRESS = re.compile(r"(?:https?://|www\.|(?<![^\W_])@)[!-~]+|&(?:amp|lt|gt|quot);")
_APOSTROPHE = re.compile(r"(?<=\w)['’](?=\w)")
# Chinese and Japanese have no spaces, and most of their words are one or two characters long.
_IDEOGRAPHS = re.compile("[\u3040-\u30ff\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff]+")

# Words of three letters or more that say nothing of a subject.
_STOP_WORDS_BY_LANGUAGE = {
    "English": "about after again all also and any are aren't back because been before being but"
    " can can't cannot could couldn't did didn't does doesn't don't even ever every for from get"
    " gets getting got had has hasn't have haven't having her here him his how i'd i'll i'm i've"
    " into isn't it's its just let like make many may more most much must never not now off one"
    " only other our out over own really same she should since some still such than that that's"
    " the their them then there there's these they they're this those through too until very was"
    " wasn't way we're we've were what what's when where which while who why will with won't would"
    " yet you you're you've your",
    "French": "aux avec c'est ces cette dans des est les mais mes mon nous par pas plus pour que"
    " qui sont sur très une vous",
    "German": "aber auch auf aus bei das dass dem den der die ein eine einen für hat ich ist mein"
    " meine mich mir mit nicht noch sehr sich sie sind und von war wie wir",
    "Spanish and Portuguese": "com como con del dos esta este está las los mais más meu muito muy"
    " não para pero por que sus uma una",
    "Russian": "был была было все для его если еще ещё или как меня мне мой моя очень при так уже"  # noqa: RUF001
    " что это",
}
_STOP_WORDS = frozenset(" ".join(_STOP_WORDS_BY_LANGUAGE.values()).split())
_HIRAGANA = re.compile("[\u3040-\u309f]")


class _Spacing(dict[int, str]):
    """A table for `str.translate` that blanks all but letters, marks, digits and emoji.

    A regular expression's `\\w` would break words of Indian scripts at their vowel signs.
    """

    def __missing__(self, code: int) -> str:
        sign = chr(code)
        category = unicodedata.category(sign)
        is_kept = category[0] in "LMN" or sign == "\u02bc"
        self[code] = sign if is_kept else f" {sign} " if category == "So" else " "
        return self[code]


_SPACING = _Spacing({0xFE0F: " "})  # this mark only colours an emoji


def words(text: str) -> list[str]:
    """Return the words and emoji in lower case, without web addresses and @handles.

    Chinese and Japanese give each character and each pair of neighbours.
    """
    text = _ADDRESS.sub(" ", unicodedata.normalize("NFKC", text).lower())
    text = _APOSTROPHE.sub("\u02bc", text).translate(_SPACING).replace("\u02bc", "'")
    return _IDEOGRAPHS.sub(_singles_and_pairs, text).split()


def is_content_word(word: str) -> bool:
    """Return whether the word could name a subject: it is no stop word and no number."""
    if _IDEOGRAPHS.match(word):  # Japanese writes its grammar in hiragana
        return len(word) > 1 and not _HIRAGANA.search(word)
    is_hangul = "\uac00" <= word[0] <= "\ud7a3"  # whose letters are whole syllables
    return len(word) > 2 - is_hangul and not word.isdigit() and word not in _STOP_WORDS


def _singles_and_pairs(match: re.Match[str]) -> str:
    run = match[0]
    return f" {' '.join([*map(str.__add__, run, run[1:]), *run])} "

import tomllib
from collections import Counter

import pytest

from seqdiv_gui.model.library.styles import style_of
from seqdiv_gui.model.parsing.genres import genre_key
from seqdiv_gui.util.app_dirs import STYLES
from support import values


@pytest.mark.parametrize(
    ("genre", "style"),
    [
        ("Motown", "soul"),
        ("melodic rap", "hip hop"),
        ("Hip-Hop/Rap", "hip hop"),
        ("pop rock", "rock"),
        ("dance pop", "pop"),
        ("post-punk", "indie"),
        ("pop punk", "punk"),
        ("Drum'n'Bass", "drum and bass"),
        ("RnB", "R&B"),
        ("nederpop", "pop"),
        ("Schlagerrock", "rock"),
        ("Música Clásica", "classical"),
        ("Русский рок", "rock"),
        ("rock music of the north", "rock"),
        ("ghost", ""),
        ("", ""),
    ],
)
def test_the_family_of_a_genre(genre, style):
    assert style_of(genre) == style


def test_no_keyword_leads_to_two_styles():
    texts = tomllib.loads(STYLES.read_text("utf-8")).values()
    keys = Counter(key for text in texts for key in set(map(genre_key, text.split(","))))
    assert [key for key, count in keys.items() if count > 1] == []


def test_a_song_has_the_style_of_most_of_its_genres(table):
    library = table("title,artist,genre\nA,x,jazz;drill;trap\nB,x,funk;rock\nC,x,whalesong\nD,x,\n")
    assert values(library, "style") == ["hip hop", "soul", None, None]


def test_a_column_called_style_keeps_its_name(table):
    library = table("title,artist,genre,Style\nA,x,Glam rock,Loud\nB,x,Bebop,Soft\n")
    assert values(library, "style") == ["Loud", "Soft"]
    assert values(library, "broad style") == ["rock", "jazz"]

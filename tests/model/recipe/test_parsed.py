import pytest

from seqdiv_gui import Recipe, compose
from seqdiv_gui.engine.methods import METHODS, Method
from seqdiv_gui.errors import RecipeError


@pytest.mark.parametrize(
    ("mistake", "part"),
    [
        ({"order": "up:tempi"}, "options"),
        ({"pick": "top:tempi"}, "options"),
        ({"where": "tempi>3"}, "options"),
        ({"at_most": "2:tempi"}, "options"),
        ({"intra": "min:tempi"}, "intra"),
        ({"inter": "min:year,tempi=2"}, "inter"),
    ],
)
def test_a_mistyped_column_is_refused_before_any_search(songs, monkeypatch, mistake, part):
    monkeypatch.setitem(METHODS, "best", Method("Best", lambda *_: pytest.fail("It searched")))
    with pytest.raises(RecipeError, match=r"no column 'tempi'\. Did you mean 'tempo'") as refusal:
        compose(songs, Recipe(**mistake))
    assert refusal.value.part == part

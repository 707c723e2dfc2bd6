import numpy as np
import pytest

import support
from seqdiv_gui import Recipe, compose
from seqdiv_gui.errors import RecipeError
from support import library_of, rows_of


def test_dates_are_scored_in_days(table):
    library = table("day\n2024-02-28\n2024-03-01\n2024-03-11T12:00\n")
    composition = compose(library, Recipe(intra="min:day", inter="min:day", lengths=[2, 1]))
    assert (composition.intra, composition.inter) == (2, 11.5**2)
    assert composition.explanation["inter"].unit == "days"


@pytest.mark.parametrize(
    ("keys", "gap"), [("C,Am", 0.5), ("C,G", 1), ("12B,1B", 1), ("C,F#", 3.8637)]
)
def test_keys_lie_on_the_camelot_wheel(table, keys, gap):
    library = table("key\n" + keys.replace(",", "\n"), key="key")
    assert compose(library, Recipe(inter="max:key", l=1)).inter ** 0.5 == pytest.approx(
        gap, rel=1e-4
    )


def test_a_blend_weighs_columns_of_equal_variance():
    random = np.random.default_rng(0)
    x, y = random.normal(5, 100, 40), random.choice(["a", "b;c", "c"], 40).tolist()
    parts = [support.vectors(values) for values in (x, y)]
    blend = np.hstack(
        [p * (w / p.var(axis=0).sum()) ** 0.5 for p, w in zip(parts, (2, 1), strict=True)]
    )
    composition = compose(library_of(x=x, y=y), Recipe(intra="min:x=2, y", inter="max:x=2,y", k=4))
    assert composition.intra == pytest.approx(support.intra(blend, rows_of(composition)))
    assert composition.inter == pytest.approx(support.inter(blend, rows_of(composition)))


def test_a_header_with_a_comma_is_no_blend_and_a_weight_must_be_positive():
    library = library_of(**{"a,b=1": [0, 2], "a": [0, 9]})
    assert compose(library, Recipe(intra="max:a,b=1")).intra == 2
    with pytest.raises(RecipeError, match="must be a number above 0"):
        compose(library, Recipe(intra="max:a=-1"))


@pytest.mark.parametrize("method", ["best", "fast", "paper"])
def test_renaming_labels_and_shifting_numbers_change_no_score(method):
    random = np.random.default_rng(0)
    codes, values = random.integers(7, size=90), random.integers(10_000, size=90) / 100
    recipe = Recipe(intra="min:x", inter="max:y", k=9, method=method)
    plain = compose(library_of(x=["abcdefg"[c] for c in codes], y=values), recipe)
    other = compose(library_of(x=["zQxmRpa"[c] for c in codes], y=values + 1.7e9), recipe)
    assert (other.intra, other.inter) == (plain.intra, plain.inter)


def test_a_blend_of_headers_with_commas():
    library = library_of(**{"pay, net": [1, 2, 3, 5], "y": [4, 1, 2, 3]})
    assert compose(library, Recipe(intra="min:pay, net=2,y")).intra_objective.name == "pay, net + y"

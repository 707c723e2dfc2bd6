"""One declaration gives an option its flag, its help and its type check."""

import argparse
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import pytest

from seqdiv_gui.cli.arguments import add_flag, given_options
from seqdiv_gui.util.options import check_types, option, options_of


@dataclass(frozen=True, kw_only=True)
class Baking:
    n: int | None = option(None, "how many", "N")
    oven_heat: float = option(180.0, "in degrees")
    glaze: bool = option(True, "whether to glaze")
    seeds: Sequence[str] = option((), "a kind of seed", "NAME")
    swaps: Mapping[str, str] = option({}, "use one for another", "OLD=NEW", flag="--swap")
    secret: str = "no option"


@pytest.fixture
def parser():
    parser = argparse.ArgumentParser()
    for declared in options_of(Baking):
        add_flag(parser.add_argument, declared)
    return parser


def test_flags_follow_from_the_declarations(parser):
    words = "-n 3 --oven-heat 200 --no-glaze --seeds poppy --seeds flax --swap egg=oil"
    assert given_options(parser.parse_args(words.split()), Baking) == {
        "n": 3,
        "oven_heat": 200.0,
        "glaze": False,
        "seeds": ["poppy", "flax"],
        "swaps": {"egg": "oil"},
    }
    assert given_options(parser.parse_args([]), Baking) == {}


def test_the_help_gives_the_default(parser):
    text = " ".join(parser.format_help().split())
    assert "in degrees; default: 180.0" in text
    assert "secret" not in text


@pytest.mark.parametrize("wrong", [{"n": 1.5}, {"oven_heat": None}, {"swaps": {"egg": 1}}])
def test_a_value_of_the_wrong_type_is_named(wrong):
    with pytest.raises(TypeError, match=f"{next(iter(wrong))} must be"):
        check_types(Baking(**wrong))

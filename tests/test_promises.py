"""What programs may rely on. Later versions may add to these lists, and never take from them."""

import argparse
import inspect

import pytest

import seqdiv_gui
from seqdiv_gui.cli import compose as compose_command
from seqdiv_gui.cli import inspect as inspect_command
from seqdiv_gui.engine.methods import METHODS
from seqdiv_gui.exports.catalogue import FORMATS
from seqdiv_gui.model.library.columns import Kind, Role
from seqdiv_gui.model.recipe.presets import PRESETS

READING = """--json --analyze --taste --refresh --relink --kind --role --encoding --separator
    --header-row --decimal --date-order --sheet --domain"""
COMPOSING = """--preset --intra --inter -k -l --lengths --method --slack --pick --missing --seed
    --shuffle --where --at-most --order --spacing --no-spacing -o --output --format --split --paths
    --replace-root --leftovers --force --minutes --total --balance --together
    --at-most-overall --like --first --exclude --prefer --allow --copy-songs --checks --copies
    --unbalanced
    --workers --hide"""
KEYWORDS = {
    "load": """kinds roles encoding separator header_row decimal date_order sheet domain taste
        analyze""",
    "trade_off": "count",
    "export": "force split paths replace_root leftovers copy_songs hide",
    "Recipe": """preset intra inter k l lengths method slack pick missing seed shuffle where at_most
        order spacing pins locks minutes total balance together at_most_overall like first
        exclude prefer allow checks copies workers unbalanced""",
}
POSITIONS = {
    "load": "source",
    "compose": "source recipe",
    "trade_off": "source recipe",
    "export": "composition path format",
}


def flags(command):
    parser = argparse.ArgumentParser()
    command.add_arguments(parser)
    return {flag for action in parser._actions for flag in action.option_strings}


@pytest.mark.parametrize(
    ("promised", "offered"),
    [
        ("Composition Library Recipe SeqDivError __version__", seqdiv_gui.__all__),
        (" ".join(POSITIONS), seqdiv_gui.__all__),
        (f"{READING} --items", flags(inspect_command)),
        (f"{READING} {COMPOSING}", flags(compose_command)),
        ("best fast paper optimal random similar kmeans mmr", METHODS),
        ("m3u8 m3u8-vlc m3u uris csv csv-semicolon plain wide prolific label-studio", FORMATS),
        ("jsonl png svg toloka", FORMATS),
        ("long-drive theme-party sunday-morning learn-music artist-sets", PRESETS),
        ("party build-up wind-down focus fair-batches", PRESETS),
        ("one-skill-at-a-time mixed-skills-even-pay steady-work most-variety", PRESETS),
        ("number duration date category tags key text vector", Kind),
        ("title artist album genre year decade tempo key duration popularity rating", Role),
        ("plays loudness energy path reward skill created sound style", Role),
    ],
)
def test_names(promised, offered):
    assert set(promised.split()) <= set(offered)


@pytest.mark.parametrize("name", sorted({*KEYWORDS, *POSITIONS}))
def test_arguments(name):
    parameters = list(inspect.signature(getattr(seqdiv_gui, name)).parameters)
    positions = POSITIONS.get(name, "").split()
    assert parameters[: len(positions)] == positions
    assert set(KEYWORDS.get(name, "").split()) <= set(parameters)


def test_the_attributes_of_a_composition():
    composition = seqdiv_gui.compose(
        "sample:songs", seqdiv_gui.Recipe(method="fast", intra="min:genre", inter="max:tempo")
    )
    places = *composition.sessions, *composition.skipped
    assert (
        sum(len(place.rows) for place in places) + len(composition.unused)
        == len(composition.library)
        == 600
    )
    assert (composition.skipped[0].reason, composition.recipe.intra, composition.warnings) == (
        "no tempo",
        "min:genre",
        (),
    )
    assert composition.intra == 0 < min(composition.inter, composition.seconds)
    assert set(vars(composition.explanation["inter"])) >= {
        "value",
        "shuffle",
        "bound",
        "unit",
        "text",
    }

import pytest

from seqdiv_gui.engine.problem import Goal
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.composing.compose import compose
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.progress import Stopped
from seqdiv_gui.sources.load import load
from support import TABLE_1, rows_of

MIN_SKILL, MAX_REWARD = "min:skill", "max:reward"


@pytest.mark.parametrize("within", Goal)
@pytest.mark.parametrize("between", Goal)
def test_fast_has_the_papers_groups_in_a_better_order(within, between):
    library, aims = (
        load(["sample:songs"]),
        {"intra": f"{within}:tempo", "inter": f"{between}:loudness", "allow": "all"},
    )
    paper, fast = (compose(library, Recipe(**aims, k=40, l=8, method=m)) for m in ("paper", "fast"))
    assert set(map(frozenset, rows_of(paper))) == set(map(frozenset, rows_of(fast)))
    assert between.sign * fast.inter < between.sign * paper.inter


def test_a_missing_value_skips_the_item(table):
    library = table("skill,reward\n1,5\n,6\n3,n/a\n0,0\n")
    composition = compose(library, Recipe(intra=MIN_SKILL, inter=MAX_REWARD, k=1))
    assert [(s.reason, s.rows) for s in composition.skipped] == [
        ("no skill", (1,)),
        ("no reward", (2,)),
    ]
    assert sorted(composition.sessions[0].rows) == [0, 3]


@pytest.mark.parametrize(
    ("recipe", "part", "message"),
    [
        ({"k": 5, "l": 3}, "shape", "5 batches of 3 need 15 tasks; there are 12"),
        ({"k": 13}, "shape", "13 batches need 13 tasks; there are 12"),
        ({"lengths": (9, 9)}, "shape", "2 batches of these lengths need 18 tasks; there are 12"),
        ({"lengths": (2, 0)}, "shape", "length is 0"),
        ({"k": 0}, "shape", "k is 0"),
        ({"k": 2, "lengths": (2, 2)}, "shape", "either some lengths, or k and l"),
        ({"inter": "min:rewrad"}, "inter", "Did you mean 'reward'"),
        ({"intra": "min:zzz"}, "intra", "The columns are skill, reward"),
    ],
)
def test_an_impossible_recipe_says_why(table, recipe, part, message):
    with pytest.raises(RecipeError, match=message) as caught:
        compose(table(TABLE_1), Recipe(**recipe))
    assert caught.value.part == part


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("skill,reward\n1,\n2,\n", "No task has a value for 'reward'"),
        (
            "skill,reward\n1,\n,2\n",
            "Every task would be skipped: 1 .no skill., 1 .no reward.",
        ),
        ("skill,reward\n1,1e200\n2,1\n", "Scale them down"),
        ("skill,reward\n1,a lot\n2,little\n", "'reward' is text"),
    ],
)
def test_a_column_that_cannot_serve_says_why(table, content, message):
    with pytest.raises(RecipeError, match=message):
        compose(table(content), Recipe(intra=MIN_SKILL, inter=MAX_REWARD))


def test_progress_can_stop_the_work():
    def stop_while_ordering(doing, done=0, total=0):
        if doing == "Ordering":
            raise Stopped

    with pytest.raises(Stopped):
        compose(
            load(["sample:tasks"]), Recipe(inter=MAX_REWARD, method="paper"), stop_while_ordering
        )

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import support
from seqdiv_gui.engine.methods import METHODS
from seqdiv_gui.engine.problem import Goal
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.columns import Kind
from seqdiv_gui.model.compose import compose
from seqdiv_gui.model.library import Library
from seqdiv_gui.model.recipe import Aim, Recipe
from seqdiv_gui.model.suggest import suggest_recipe
from seqdiv_gui.model.words import TASKS
from seqdiv_gui.progress import Stopped
from seqdiv_gui.sources.kinds import Draft
from seqdiv_gui.sources.load import load
from seqdiv_gui.sources.table import texts
from support import TABLE_1, every_row, rows_of

MIN_SKILL, MAX_REWARD = Aim(Goal.MIN, "skill"), Aim(Goal.MAX, "reward")


def library_of(**values):
    columns = (
        Draft(name, name, None, texts(list(map(str, own)))).read(
            Kind.CATEGORY if isinstance(own[0], str) else Kind.NUMBER
        )
        for name, own in values.items()
    )
    return Library("test", TASKS, tuple(columns))


@st.composite
def cases(draw):
    lengths = draw(st.lists(st.integers(1, 4), min_size=1, max_size=18))
    count = sum(lengths) + draw(st.sampled_from([0, 0, 1, 9]))
    cells = st.sampled_from([st.integers(-9, 9), st.floats(-1e3, 1e3), st.sampled_from("abcde")])
    x, y = (draw(st.lists(draw(cells), min_size=count, max_size=count)) for _ in "xy")
    aims = (draw(st.sampled_from([None, Aim(Goal.MIN, c), Aim(Goal.MAX, c)])) for c in "xy")
    shapes = [
        {"lengths": tuple(lengths)},
        {"k": len(lengths)},
        {"l": lengths[0]},
        {"k": len(lengths), "l": min(lengths)},
    ]
    return (
        x,
        y,
        Recipe(*aims, **draw(st.sampled_from(shapes)), method=draw(st.sampled_from(list(METHODS)))),
    )


@settings(max_examples=300)
@given(cases())
def test_every_answer_is_valid_and_reports_its_true_scores(case):
    x, y, recipe = case
    composition = compose(library_of(x=x, y=y), recipe)
    sessions = rows_of(composition)
    lengths = [len(session) for session in sessions]

    assert every_row(composition) == list(range(len(x)))
    if recipe.lengths or (recipe.k and recipe.l):
        assert lengths == list(recipe.lengths or [recipe.l] * recipe.k)
    else:
        assert not composition.unused
        assert np.ptp(lengths) <= 1
        assert len(lengths) == (recipe.k or -(-len(x) // recipe.l))
    for aim, score, truth in [
        (recipe.intra, composition.intra_score, support.intra(x, sessions)),
        (recipe.inter, composition.inter_score, support.inter(y, sessions)),
    ]:
        assert score == (pytest.approx(truth, abs=1e-6) if aim else None)


@pytest.mark.parametrize("within", Goal)
@pytest.mark.parametrize("between", Goal)
def test_fast_has_the_papers_groups_in_a_better_order(within, between):
    library, aims = load(["sample:songs"]), (Aim(within, "tempo"), Aim(between, "loudness"))
    paper, fast = (compose(library, Recipe(*aims, 40, 8, method=m)) for m in ("paper", "fast"))
    assert sorted(rows_of(paper)) == sorted(rows_of(fast))
    assert between.sign * fast.inter_score < between.sign * paper.inter_score


def test_a_missing_value_skips_the_item(table):
    library = table("skill,reward\n1,5\n,6\n3,n/a\n0,0\n")
    composition = compose(library, Recipe(MIN_SKILL, MAX_REWARD, k=1))
    assert [(s.reason, s.rows) for s in composition.skipped] == [
        ("no skill", (1,)),
        ("no reward", (2,)),
    ]
    assert rows_of(composition) == [[3, 0]]


def test_a_large_constant_changes_no_score():
    values = [3, 1, 4, 1, 5, 9, 2, 6]
    recipe = Recipe(Aim(Goal.MAX, "x"), Aim(Goal.MAX, "x"), k=3)
    small, large = (compose(library_of(x=[v + c for v in values]), recipe) for c in (0, 10**15))
    assert (large.intra_score, large.inter_score) == (small.intra_score, small.inter_score)


@pytest.mark.parametrize(
    ("recipe", "part", "message"),
    [
        (Recipe(k=5, l=3), "shape", "5 batches of 3 need 15 tasks; there are 12"),
        (Recipe(k=13), "shape", "13 batches need 13 tasks; there are 12"),
        (Recipe(lengths=(9, 9)), "shape", "2 batches of these lengths need 18 tasks; there are 12"),
        (Recipe(lengths=(2, 0)), "shape", "length is 0"),
        (Recipe(k=0), "shape", "number of batches is 0"),
        (Recipe(k=2, lengths=(2, 2)), "shape", "leave out k and l"),
        (Recipe(inter=Aim(Goal.MIN, "rewrad")), "inter", "Did you mean 'reward'"),
        (Recipe(intra=Aim(Goal.MIN, "zzz")), "intra", "The columns are skill, reward"),
    ],
)
def test_an_impossible_recipe_says_why(table, recipe, part, message):
    with pytest.raises(RecipeError, match=message) as caught:
        compose(table(TABLE_1), recipe)
    assert caught.value.part == part


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("skill,reward\n1,\n2,\n", "No task has a value for 'reward'"),
        ("skill,reward\n1,\n,2\n", "None of the 2 tasks has both"),
        ("skill,reward\n1,1e200\n2,1\n", "Scale them down"),
        ("skill;reward\n1;0,5\n2;0,7\n", "because of commas"),
        ("skill,reward\n1,a lot\n2,little\n", "'reward' is text"),
    ],
)
def test_a_column_that_cannot_serve_says_why(table, content, message):
    with pytest.raises(RecipeError, match=message):
        compose(table(content), Recipe(MIN_SKILL, MAX_REWARD))


def test_progress_can_stop_the_work():
    def stop_while_ordering(doing, done=0, total=0):
        if doing == "Ordering":
            raise Stopped

    with pytest.raises(Stopped):
        compose(
            load(["sample:tasks"]), Recipe(None, MAX_REWARD, method="paper"), stop_while_ordering
        )


@pytest.mark.parametrize(
    ("source", "aims", "lengths"),
    [
        ("sample:songs", ("min:genre", "max:tempo"), [10] * 5),
        ("sample:tasks", ("min:skill", "max:reward"), [10] * 30),
    ],
)
def test_the_samples_open_with_a_sensible_recipe(source, aims, lengths):
    library = load([source])
    recipe = suggest_recipe(library)
    assert (str(recipe.intra), str(recipe.inter)) == aims
    assert [len(rows) for rows in rows_of(compose(library, recipe))] == lengths


def test_the_suggestion_passes_over_ids_constants_and_gaps(table):
    rows = "".join(f"{i},0.01,{i if i > 4 else ''},{i % 3},{i * i}\n" for i in range(12))
    recipe = suggest_recipe(table("TaskId,reward,skill,level,size\n" + rows))
    assert (recipe.intra.column, recipe.inter.column) == ("level", "size")


@given(st.lists(st.lists(st.sampled_from(["", "1", "2"]), min_size=3, max_size=3), min_size=1))
def test_the_suggestion_can_always_be_met(rows):
    columns = (Draft(str(i), "", None, texts(rows)[:, i]).read(Kind.NUMBER) for i in range(3))
    library = Library("test", TASKS, tuple(columns))
    assert compose(library, suggest_recipe(library)).filled

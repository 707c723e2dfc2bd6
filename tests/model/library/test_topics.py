import pickle
from itertools import product

import numpy as np
import pandas as pd
import pytest

from seqdiv_gui import Recipe, SeqDivError, compose, export, load
from seqdiv_gui.model.composing import compose as composing
from seqdiv_gui.model.library import topic_model
from seqdiv_gui.model.parsing.words import words
from seqdiv_gui.progress import Stopped, silent
from support import rows_of, values

# Two subjects, the endings that both share, and a telling word of each.
SCRIPTS = {
    "Latin": ("my luggage was lost", "the coffee tasted bitter", "today|again|here|sadly"),
    "Cyrillic": ("мой багаж потеряли", "кофе был горький", "сегодня|опять|здесь|увы"),
    "Chinese": ("我的行李丢了", "咖啡味道很苦", "今天|再次|这里|可惜"),
    "Devanagari": ("मेरा सामान खो गया", "कॉफ़ी कड़वी थी", "आज|फिर|यहाँ|दुबारा"),
    "Thai": ("กระเป๋าเดินทางหาย", "กาแฟรสชาติขมมาก", "วันนี้|อีกแล้ว|ที่นี่|เสียใจ"),
}


def texts_in(script):
    *subjects, endings = SCRIPTS[script]
    space = " " * (" " in subjects[0])
    return [f"{subject}{space}{end}" for end, subject in product(endings.split("|"), subjects)]


def library_of(texts, **others):
    return load(pd.DataFrame({"text": texts, **others}))


@pytest.mark.parametrize("script", SCRIPTS)
def test_texts_on_one_subject_share_a_batch(script):
    composition = compose(library_of(texts_in(script)), Recipe(intra="min:topic", k=2))
    assert sorted(map(sorted, rows_of(composition))) == [[0, 2, 4, 6], [1, 3, 5, 7]]


@pytest.mark.parametrize(
    ("script", "titles"),
    [
        ("Latin", {"luggage, lost", "coffee, tasted, bitter"}),
        ("Cyrillic", {"багаж, потеряли", "кофе, горький"}),
        ("Chinese", {"我的, 行李, 丢了", "咖啡, 味道, 很苦"}),
    ],
)
def test_only_a_similar_batch_is_named_by_its_telling_words(script, titles):
    library = library_of(texts_in(script))
    similar, varied = (compose(library, Recipe(intra=f"{g}:topic", k=2)) for g in ("min", "max"))
    assert {similar.title(0), similar.title(1)} == titles
    assert varied.title(0) == "Batch 1"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("@Ann It’s LATE!! http://a.example/x #fail &amp; me@home", "it's late fail me home"),
        ("cafe\u0301 👍\ufe0f👍", "café 👍 👍"),
        ("सामान, खो", "सामान खो"),
        ("行李丢", "行李 李丢 行 李 丢"),
        ("a\udc80b", "a b"),
    ],
)
def test_words(text, expected):
    assert words(text) == expected.split()


def test_the_vectors_are_those_of_a_plain_tf_idf_and_svd():
    texts = [*texts_in("Latin"), "lost lost lost bags", "bitter tea"]

    def grams(text):
        padded = [f" {word} " for word in text.split()]
        return [w[i : i + n] for w in padded for n in (3, 4, 5) for i in range(len(w) - n + 1)]

    counts = pd.DataFrame([pd.Series(grams(text)).value_counts() for text in texts])
    counts = counts.loc[:, counts.count() > 1]
    weights = ((1 + np.log(counts)) * (1 + np.log(11 / (1 + counts.count())))).fillna(0).to_numpy()
    weights = weights / np.linalg.norm(weights, axis=1, keepdims=True)
    found = topic_model.embed(texts, silent)
    assert found @ found.T == pytest.approx(weights @ weights.T, abs=1e-3)


def test_it_is_made_only_when_asked_for_and_once_and_can_be_stopped(monkeypatch):
    calls, embed = [], topic_model.embed
    monkeypatch.setattr(topic_model, "embed", lambda *given: calls.append(1) or embed(*given))
    library = library_of([*texts_in("Latin"), ""])
    compose(library)
    assert not calls

    def stop(doing, *_):
        if doing == "Finding the topics":
            raise Stopped

    with pytest.raises(Stopped):
        composing.compose(library, Recipe(intra="min:topic"), stop)
    compose(library, Recipe(intra="min:topic", missing="fill"))
    compose(library, Recipe(inter="max:topic,text length"))
    assert len(calls) == 2


def test_empty_texts_are_missing_and_unrelated_ones_are_not_alike():
    library = library_of([*texts_in("Latin"), " ", "http://a.example", "xyz", "qqq"], n=range(12))
    *_, empty, address, first, second = values(library, "topic")
    assert empty is None
    assert np.linalg.norm([address, first, second], axis=1) == pytest.approx(1, abs=1e-3)
    assert np.dot(first, second) < 0.7
    assert compose(library, Recipe(intra="min:topic")).skipped[0].rows == (8,)


def test_identical_texts_and_no_texts_get_a_message():
    same = compose(library_of(["the same"] * 30), Recipe(intra="min:topic"))
    assert (same.intra, same.title(0)) == (0, "Batch 1")
    assert same.warnings == ("Every task has the same topic, so it makes no difference.",)
    with pytest.raises(SeqDivError, match="No task has a value for 'topic'"):
        compose(library_of([""] * 3, n=range(3)), Recipe(intra="min:topic"))


def test_which_columns_get_a_topic():
    def topics(**columns):
        library = load(pd.DataFrame(columns))
        return {c.name: c.text_name for c in library.columns if c.kind == "vector"}

    texts, codes = texts_in("Latin"), [f"a{n}" for n in range(8)]
    longer = [f"{text} {text}" for text in texts]
    assert topics(code=codes, question=texts, answer=longer) == {
        "topic": "answer",
        "question topic": "question",
    }
    assert topics(text=texts, topic=list("abababab")) == {"text topic": "text"}
    assert topics(rules=[longer[0] * 3] * 8, text=texts[:2] * 4) == {"topic": "text"}
    assert topics(title=texts, artist=codes, lyrics=longer) == {"topic": "lyrics"}
    assert topics(url=[f"https://a.example/{code}" for code in codes]) == {}


@pytest.mark.parametrize(
    ("recipe", "message"),
    [
        (Recipe(intra="min:text"), "such as 'topic' or its length"),
        (Recipe(inter="rise:topic"), "A curve follows one column of numbers"),
        (Recipe(balance="topic"), "'topic' has no labels to count"),
        (Recipe(where="topic=bags"), "'topic' is a vector"),
    ],
)
def test_what_a_topic_cannot_do_is_said(recipe, message):
    with pytest.raises(SeqDivError, match=message):
        compose(library_of(texts_in("Latin")), recipe)


def test_a_project_and_a_pickle_give_the_same_batches_and_names(write, tmp_path):
    source = write("\n".join(["text", *texts_in("Latin")]))
    old = compose(source, Recipe(intra="min:topic", k=2))
    export(old, project := tmp_path / "x.seqdiv")
    for new in (compose(project), pickle.loads(pickle.dumps(old))):
        assert (rows_of(new), new.intra, new.title(0)) == (rows_of(old), old.intra, old.title(0))


def test_a_list_of_sentences_without_a_header_has_a_topic(write):
    lines = "".join(f"My bag number {n} was lost again.\n" for n in range(20))
    assert load(write(lines, "list.txt"), header_row=0).has_column("topic")

"""What `topic` costs. Usage: topics.py [COUNT]

The texts are made up: 18 words each on average, from a vocabulary of 200,000 with Zipf's law. The
baseline only splits the same texts at their spaces and counts the words.
"""

import resource
import sys
from collections import Counter
from time import perf_counter

import numpy as np
import pandas as pd

import seqdiv_gui
from seqdiv_gui.model.library.vectors import VectorColumn

VOCABULARY, SUBJECTS = 200_000, 30


def made_up_texts(count: int) -> list[str]:
    random = np.random.default_rng(0)
    letters = random.choice(list("eeeettaaooiinnsshrdlcumwfgypbvk"), (VOCABULARY, 10)).tolist()
    lengths = random.integers(3, 11, VOCABULARY).tolist()
    words = np.array(
        ["".join(word[:length]) for word, length in zip(letters, lengths, strict=True)]
    )
    texts = []
    for subject in random.integers(SUBJECTS, size=count).tolist():
        ranks = random.zipf(1.2, random.integers(8, 29))
        ranks[::3] += 1000 * subject  # a third of the words are the subject's own
        texts.append(" ".join(words[ranks % VOCABULARY]))
    return texts


def report(what: str, started: float) -> None:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"{what}: {perf_counter() - started:.1f} s; peak memory so far {peak:.0f} MB")


def main(count: str = "100000") -> None:
    texts = made_up_texts(int(count))
    print(f"{len(texts):,} texts of {np.mean(list(map(len, texts))):.0f} characters")
    started = perf_counter()
    Counter(word for text in texts for word in text.split())
    report("Baseline", started)

    started = perf_counter()
    library = seqdiv_gui.load(pd.DataFrame({"text": texts}))
    report("Opening", started)
    started, topic = perf_counter(), library.column("topic")
    assert isinstance(topic, VectorColumn)
    topic.vectors()
    report("Finding the topics", started)
    started = perf_counter()
    composition = seqdiv_gui.compose(library, seqdiv_gui.Recipe(intra="min:topic", l=10))
    report("Composing", started)
    started = perf_counter()
    names = set(map(composition.title, range(len(composition.sessions))))
    report(f"Finding {len(names):,} names", started)
    print(composition.sentence)


if __name__ == "__main__":
    main(*sys.argv[1:])

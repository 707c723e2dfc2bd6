"""How long the rules take, in stable argsorts of a million floats: rules.py TWEETS.csv

The table is Figure Eight's "Twitter US Airline Sentiment", of 14,640 tweets.
"""

import sys
from dataclasses import replace

from speed import baseline

from seqdiv_gui import Recipe, compose, load
from seqdiv_gui.engine.search.compiler import load_kernel

BALANCED = Recipe(l=20, balance=["airline", "airline_sentiment", "text length"])
CASES = {
    "Batches of 20, two labels and a number balanced": BALANCED,
    "The same, varied sentiment and smooth length": replace(
        BALANCED, intra="max:airline_sentiment", inter="min:text length"
    ),
    "The same, similar confidence and contrasting retweets": replace(
        BALANCED, intra="min:airline_sentiment:confidence", inter="max:retweet_count"
    ),
    "As few batches of up to 2,000 characters as will do": Recipe(
        intra="off", total="text length=..2000"
    ),
    "100 batches with even totals": Recipe(intra="off", k=100, total="text length=even"),
    "Each author together, in batches of up to 40": Recipe(intra="off", l=40, together="name"),
}


def main(tweets: str) -> None:
    library = load(tweets)
    load_kernel()
    print("| Work | Sorts | Batches | Rules met | One sort |")
    print("|---" * 5 + "|")
    for name, recipe in CASES.items():
        composition = min((compose(library, recipe) for _ in range(3)), key=lambda c: c.seconds)
        sort, rules = baseline(), composition.rules
        print(
            f"| {name} | {composition.seconds / sort:.3g} | {len(composition.sessions)} |"
            f" {sum(rule.met for rule in rules)} of {len(rules)} | {sort:.3f} s |",
            flush=True,
        )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])

"""How long commands for batches take, beside a sort of a million floats: batches.py TWEETS.csv

The table is Figure Eight's "Twitter US Airline Sentiment", of 14,640 tweets. The larger table is
drawn from it. Each command reads the file, composes, and writes a table.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import Any

import pandas as pd
from speed import baseline

from seqdiv_gui.engine.search.compiler import load_kernel

TASKS, CHECKS = 100_000, 200
SHARED_OUT = ["-l", "20", "--copies", "3", "--checks", "2:gold=yes"]


def larger_table(tweets: str, path: Path) -> Path:
    """Write tasks with three columns of labels and a text of their own, and then the checks."""
    frame = pd.read_csv(tweets, encoding="latin-1").sample(
        TASKS + CHECKS, replace=True, random_state=0
    )
    frame = frame[["airline_sentiment", "negativereason", "airline", "text"]]
    frame["text"] += [f" #{number}" for number in range(len(frame))]
    frame.assign(gold=["no"] * TASKS + ["yes"] * CHECKS).to_csv(path, index=False)
    return path


def run(arguments: list[str], output: Path) -> tuple[float, float, dict[str, Any]]:
    """Return the seconds, the peak memory in MB and the JSON of one command."""
    command = [sys.executable, "-m", "seqdiv_gui", "compose", *arguments]
    started = perf_counter()
    with subprocess.Popen(
        [*command, "--json", "-o", str(output), "--force"], stdout=subprocess.PIPE
    ) as process:
        assert process.stdout
        report = json.load(process.stdout)
        usage = os.wait4(process.pid, 0)[2]
    return perf_counter() - started, usage.ru_maxrss / 1024, report


def main(tweets: str, folder: Path) -> None:
    load_kernel()
    larger = str(larger_table(tweets, folder / "tasks.csv"))
    cases = {
        "14,640 tweets by default": [tweets],
        "100,000 tasks in 3 copies, 2 checks in each batch of 20": [larger, *SHARED_OUT],
        "The same for 100 workers": [larger, *SHARED_OUT, "--workers", "100"],
        "100,200 tasks by default": [larger],
    }
    print("| Work | Time | Peak memory | Rules met | Most shared | One sort |")
    print("|---" * 6 + "|")
    for name, arguments in cases.items():
        runs = (run(arguments, folder / "batches.csv") for _ in range(3))
        times, memories, (report, *_) = zip(*runs, strict=True)
        met = [rule["met"] for rule in report["rules"]]
        print(
            f"| {name} | {median(times):.1f} s | {max(memories):,.0f} MB | {sum(met)} of {len(met)}"
            f" | {report['fairness']['most_shared']} | {baseline():.3f} s |",
            flush=True,
        )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], Path(scratch))

"""Kill searches and replace their files at random, beside a reader, and check that each ends as a clean one.

python -m benchmarks.soak [--kills 1000] [--vertices 11] [--seed 1]
"""

import argparse
from collections import Counter

from tests.service.soak import soak


def _tally(counts: Counter[str]) -> str:
    return ", ".join(f"{name} {count}" for name, count in counts.most_common())


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=1000)
    parser.add_argument("--vertices", type=int, default=11)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args(arguments)
    trial = soak(options.kills, options.vertices, options.seed)
    print(f"{trial.searches} searches to {options.vertices} vertices.")
    print(f"{trial.kills.total()} kills: {_tally(trial.kills)}.")
    print(f"{trial.replacements.total()} replacements: {_tally(trial.replacements)}.")
    print("The reader got {} true snapshots, no false one, and {} refusals.".format(*trial.reads))
    print("Each search equals a clean run, passes integrity_check and left no process behind.")


if __name__ == "__main__":
    main()

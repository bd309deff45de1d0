"""Send random SIGKILLs to searches, and check that each still ends as a clean run does.

python -m benchmarks.soak [--kills 200] [--vertices 13] [--seed 1]
"""

import argparse
import tempfile
from pathlib import Path

from tests.processes import run
from tests.service.soak import Soak


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=200)
    parser.add_argument("--vertices", type=int, default=13)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args(arguments)
    soak = Soak(options.vertices, options.kills, options.seed)
    with tempfile.TemporaryDirectory() as folder:
        clean = Path(folder, "clean.sqlite")
        run("init-db", "--db", clean, "--max-vertices", options.vertices)
        run("work", "--db", clean)
        soak.run(Path(folder), clean)
    victims = ", ".join(f"{victim} {count}" for victim, count in soak.hits.most_common())
    print(f"{soak.hits.total()} kills ({victims}) in {soak.searches} searches to {soak.vertices} vertices.")
    print("Each search equals a clean run, passes integrity_check and left no process behind.")


if __name__ == "__main__":
    main()

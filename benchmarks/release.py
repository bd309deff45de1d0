"""`make run` in a fresh clone of this commit beside one of a release, then `run_search` by two methods.

python -m benchmarks.release [--release 0b55473] [--vertices 16]

The two clones run at the same time, so that they meet the same load. Installing is not timed; compiling is.
"""

import argparse
import os
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tests.processes import rows

ROOT = Path(__file__).parent.parent
SHOWN = [
    "SELECT vertices, frontier, extensions, extensions_in_class, vertex_minors, pivot_minors FROM layers",
    "SELECT name, key, graph6, graphs, automorphisms FROM excluded_vertex_minors",
    "SELECT name, key, graph6, graphs, automorphisms, contains FROM excluded_pivot_minors",
    "SELECT vertices, key FROM frontier_classes",
]


def cpu_seconds(clone: Path, *command: str) -> float:
    """Run a command in a clone, with the clone's own cache of kernels."""
    environment = os.environ | {"RWD2_CACHE_DIR": str(clone / ".cache")}
    process = subprocess.Popen(command, cwd=clone, env=environment, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{' '.join(command)} failed in {clone}.")
    return usage.ru_utime + usage.ru_stime


def search(clone: Path, file: str, method: str, vertices: int) -> float:
    call = f"import rwd2; rwd2.run_search({file!r}, max_vertices={vertices}, method={method!r})"
    return cpu_seconds(clone, ".venv/bin/python", "-c", call)


def installed(commit: str, clone: Path) -> Path:
    subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, clone], check=True)
    subprocess.run(["git", "checkout", "--quiet", commit], cwd=clone, check=True)
    cpu_seconds(clone, "make", "install")
    return clone


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--release", default="0b55473")
    parser.add_argument("--vertices", type=int, default=16)
    options = parser.parse_args()
    head = subprocess.check_output(["git", "rev-parse", "HEAD"], cwd=ROOT, text=True).strip()
    with tempfile.TemporaryDirectory() as name, ThreadPoolExecutor() as pool:
        old, new = pool.map(installed, [options.release, head], [Path(name, "old"), Path(name, "new")])
        then, now = pool.map(
            lambda clone: cpu_seconds(clone, "make", "run", f"N={options.vertices}"), [old, new]
        )
        print(f"make run: {now:.1f} CPU-s, against {then:.1f} for {options.release}: {now / then:.3f} times.")
        search(new, "warm-up.sqlite", "tripod", 13)
        sieve = search(new, "python.sqlite", "sieve", options.vertices)
        tripod = search(new, "tripod.sqlite", "tripod", options.vertices)
        print(f"run_search, warm: {sieve:.1f} CPU-s; by tripods {tripod:.1f}, or 1/{sieve / tripod:.1f}.")
        for query in SHOWN:
            released = rows(old / "rwd2.sqlite", query)
            if any(rows(new / file, query) != released for file in ("rwd2.sqlite", "python.sqlite")):
                raise SystemExit(f"The catalogs differ in: {query}")
            print(f"All three catalogs give the same {len(released):,} rows of {query.split()[-1]}.")
    if now > then:
        raise SystemExit("The search takes longer than the release's.")


if __name__ == "__main__":
    main()

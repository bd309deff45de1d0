"""A Dask cluster on loopback against `--jobs` with as many workers.

python -m benchmarks.cluster [--vertices 16] [--workers 2]

The cluster is up before the clock starts, and its workers have done a small search, as on a real one.
The scheduler and the coordinator share the cores with the workers, which counts against the cluster.
"""

import argparse
import tempfile
from pathlib import Path

from benchmarks.search import measure, warm_the_cache
from tests.processes import Running, eventually, loopback_cluster


def _cpu_seconds(commands: list[Running]) -> float:
    return sum(sum(process.cpu_times()[:2]) for command in commands for process in command.members())


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--vertices", type=int, default=16)
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args(arguments)
    limit = ["--max-vertices", options.vertices]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        warm_the_cache(folder)
        local = measure(folder / "local.sqlite", limit, ["--jobs", options.workers])
        with loopback_cluster() as cluster:
            workers = [cluster.add_worker(f"worker-{i}") for i in range(options.workers)]
            eventually(lambda: all("Registered to" in worker.output for worker in workers))
            measure(folder / "small.sqlite", ["--max-vertices", 9], ["--scheduler", cluster.address])
            before = _cpu_seconds([cluster.scheduler, *workers])
            remote = measure(folder / "cluster.sqlite", limit, ["--scheduler", cluster.address])
            remote.cpu_seconds += _cpu_seconds([cluster.scheduler, *workers]) - before
    for what, cost in (f"--jobs {options.workers}", local), ("--scheduler", remote):
        print(f"{what} to {options.vertices} vertices: {cost}.")
    wall, cpu = remote.wall_seconds / local.wall_seconds - 1, remote.cpu_seconds / local.cpu_seconds - 1
    print(f"Cluster overhead: {wall:.1%} in wall time, {cpu:.1%} in CPU time.")
    print(f"Peak memory of the coordinator: {remote.peak_memory / 1e6:.0f} MB.")


if __name__ == "__main__":
    main()

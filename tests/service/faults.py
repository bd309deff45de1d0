"""The `rwd2` command with a fault planted in one function: python -m tests.service.faults FAULT ARGUMENTS...

For `work` it is planted in the supervisor, whose workers inherit it.
FAULT is JSON, as `faulty` writes it.
"""

import ctypes
import importlib
import itertools
import json
import os
import runpy
import signal
import sys
import time
from pathlib import Path

ROOT = Path(__file__).parents[2]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT)}
COMPUTE = "rwd2.search.tasks.compute"


def faulty(function, action, marker, *, when="", after=False, always=False):
    """Return a command in which `function` meets the action, if its arguments show `when`.

    The first process to get there writes its pid to `marker`. No other meets it, unless `always` is set.
    """
    fault = {"function": function, "action": action, "marker": str(marker), "when": when}
    return [
        sys.executable,
        "-m",
        "tests.service.faults",
        json.dumps(fault | {"after": after, "always": always}),
    ]


def in_stage(task, vertices):
    return f"task={task!r}, vertices={vertices},"


def _raise():
    raise ZeroDivisionError("planted\nfault")


def _jump_clock():
    real, days = time.time, itertools.cycle([86_400, -86_400, 0])
    time.time = lambda: real() + next(days)


def _outgrow_memory():
    from distributed import get_worker

    get_worker().memory_manager.memory_limit = 1
    time.sleep(3600)


ACTIONS = {
    "die": lambda: os.kill(os.getpid(), signal.SIGKILL),
    "crash": lambda: os._exit(7),
    "kill all": lambda: os.killpg(0, signal.SIGKILL),
    "freeze": lambda: os.kill(os.getpid(), signal.SIGSTOP),
    "hang": lambda: time.sleep(3600),
    "hold the GIL": lambda: ctypes.PyDLL(None).sleep(2),
    "outgrow memory": _outgrow_memory,
    "raise": _raise,
    "jump the clock": _jump_clock,
}


def plant(function, action, marker, when, after, always):
    module, _, name = function.rpartition(".")
    module = importlib.import_module(module)
    original = getattr(module, name)

    def strike(arguments):
        if when in repr(arguments):
            try:
                with open(marker, "x") as file:
                    file.write(str(os.getpid()))
            except FileExistsError:
                if not always:
                    return
            ACTIONS[action]()

    def wrapper(*arguments):
        if not after:
            strike(arguments)
        value = original(*arguments)
        if after:
            strike(arguments)
        return value

    setattr(module, name, wrapper)


def dask_setup(_worker):
    """Dask calls this in a worker started with `--preload tests.service.faults`."""
    plant(**json.loads(os.environ["FAULT"]))


if __name__ == "__main__":
    fault = sys.argv.pop(1)
    if sys.argv[1] == "work":
        from rwd2.service import launch

        launch.SUPERVISOR[-1:] = [__spec__.name, fault]
    else:
        plant(**json.loads(fault))
    runpy.run_module("rwd2.service" if sys.argv[1].isdigit() else "rwd2.cli", run_name="__main__")

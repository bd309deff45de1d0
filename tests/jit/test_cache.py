"""Each test edits a copy of the package and runs it in a new process."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import rwd2

CALLEE = "from rwd2.jit import kernel\n\n@kernel\ndef value():\n    return {}\n"
CALLER = """from rwd2.graph import (
    callee,
)
from rwd2.jit import kernel

@kernel
def call():
    return callee.value()
"""
SCRIPT = "import logging; logging.basicConfig(level='INFO'); from rwd2.caller import call; print(call())"


@pytest.fixture
def run(tmp_path):
    package = tmp_path / "rwd2"
    shutil.copytree(Path(rwd2.__file__).parent, package, ignore=shutil.ignore_patterns("__pycache__"))
    (package / "caller.py").write_text(CALLER)

    def run(value, **environment):
        (package / "graph/callee.py").write_text(CALLEE.format(value))
        environment = os.environ | {"RWD2_CACHE_DIR": str(tmp_path / "cache")} | environment
        command = [sys.executable, "-B", "-c", SCRIPT]
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=True
        )
        return int(done.stdout), "Compiling" in done.stderr

    return run


def test_an_edit_to_a_callee_in_another_file_compiles_the_caller_again(run):
    assert [run(1), run(1), run(2)] == [(1, True), (1, False), (2, True)]


def test_a_damaged_or_unwritable_cache_only_costs_time(run, tmp_path):
    run(1)
    for file in tmp_path.glob("cache/*/*.nb?"):
        file.write_bytes(file.read_bytes()[:40])
    assert run(1) == (1, True)
    blocked = str(tmp_path / "rwd2/caller.py/cache")
    assert run(1, RWD2_CACHE_DIR=blocked, XDG_CACHE_HOME=blocked) == (1, True)

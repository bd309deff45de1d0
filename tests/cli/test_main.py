import os
import subprocess
import sys

import pytest

from rwd2.version import VERSION
from tests.commands import COMMAND, rwd2


def test_version():
    assert rwd2("--version").stdout == f"rwd2 {VERSION}\n"


@pytest.mark.parametrize("command", ["--help", "work --help", "classes", "status --db {}"])
def test_quick_commands_do_not_load_numba(command, catalog_to_12):
    arguments = [word.format(catalog_to_12) for word in command.split()]
    done = subprocess.run([sys.executable, "-X", "importtime", *COMMAND[1:], *arguments], capture_output=True)
    assert done.returncode == 0
    assert b"typer" in done.stderr
    assert b"numba" not in done.stderr


def test_a_closed_pipe_ends_quietly_and_is_no_answer():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, "classes"], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_under_stdout_is_one_line():
    with open("/dev/full", "w") as full:
        done = subprocess.run([*COMMAND, "classes"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr) == (3, "rwd2: Cannot go on: No space left on device.\n")

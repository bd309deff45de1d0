"""Running the `rwd2` command as a user does."""

import subprocess
import sys

COMMAND = [sys.executable, "-m", "rwd2.cli"]


def rwd2(*arguments, stdin="", status=0, **options):
    """Run rwd2, and check its exit status and that it shows no traceback."""
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)], input=stdin, capture_output=True, text=True, check=False, **options
    )
    assert "Traceback" not in done.stderr, done.stderr
    assert done.returncode == status, done.stdout + done.stderr
    return done

"""The command reference, made from `--help`. To rewrite it: python -m tests.reference > docs/commands.md"""

from rwd2.cli.main import app
from typer.main import get_command
from typer.testing import CliRunner

INTRODUCTION = """\
# Commands

Results go to standard output, and progress and messages to standard error. A command that uses a database
takes `--db PATH`, or the variable `RWD2_DB`. A `FILE` that is `-` or left out is standard input. After a
closed pipe, a command ends quietly with status 141, as other filters do.

This page is the text of `--help`. `python -m tests.reference > docs/commands.md` writes it."""


def reference():
    sections = [INTRODUCTION]
    for command in [[], *([name] for name in get_command(app).commands)]:
        text = CliRunner().invoke(app, [*command, "--help"], prog_name="rwd2").stdout
        sections.append(f"## {' '.join(['rwd2', *command])}\n\n```text\n{text}```")
    return "\n\n".join(sections) + "\n"


if __name__ == "__main__":
    print(reference(), end="")

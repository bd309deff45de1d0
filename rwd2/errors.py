"""The errors that rwd2 raises on purpose, and its notices.

A message that speaks of a setting or an action holds it as data, so that each front end can use its own word
for it: `max_vertices` here is `--max-vertices` on the command line.

>>> error = InputError(Setting("jobs"), " is 0.", remedy=("Try ", Setting("jobs", 2), "."))
>>> print(error)
jobs is 0. Try jobs=2.
>>> error.worded(lambda term: f"--{term.name}")
'--jobs is 0. Try --jobs.'
"""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class Setting:
    """An argument, by its name in Python, and perhaps a value for it."""

    name: str
    value: object = None

    def __str__(self) -> str:
        return self.name if self.value is None else f"{self.name}={self.value!r}"


@dataclass(frozen=True)
class Action:
    """Something that the user can do, by the name of its command, with any settings that it needs."""

    name: str
    settings: tuple[Setting, ...] = ()

    def __str__(self) -> str:
        function = _IN_PYTHON.get(self.name, self.name)
        return f"`{function}({', '.join(map(str, self.settings))})`" if self.settings else f"`{function}`"


_IN_PYTHON = {"init-db": "run_search", "work": "run_search", "export": "open_catalog", "sql": "Catalog.sql"}

Term: TypeAlias = Setting | Action
Part: TypeAlias = str | Term
Wording: TypeAlias = Callable[[Term], str]


class Message(tuple[Part, ...]):
    """Text with settings and actions in it. As a string it names them as Python does."""

    def worded(self, word: Wording) -> str:
        return "".join(part if isinstance(part, str) else word(part) for part in self)

    def __str__(self) -> str:
        return "".join(map(str, self))


def notice(*parts: Part, level: int = logging.INFO) -> None:
    """Tell the user something that is no error, through the logger "rwd2"."""
    logging.getLogger("rwd2").log(level, Message(parts))


class Rwd2Error(Exception):
    """The base of rwd2's errors. The command line prints the message and exits with `exit_status`."""

    exit_status = 3

    def __init__(self, *cause: Part, remedy: str | tuple[Part, ...] = ()) -> None:
        self.reword(*cause, remedy=remedy)

    def reword(self, *cause: Part, remedy: str | tuple[Part, ...] = ()) -> None:
        """Set what went wrong, and what to do about it."""
        self.cause = Message(cause)
        self.remedy = Message([remedy] if isinstance(remedy, str) else remedy)
        self.args = (self.worded(str),)

    def worded(self, word: Wording) -> str:
        """Return the cause and the remedy, with `word`'s name for each setting and action."""
        return " ".join(filter(None, [self.cause.worded(word), self.remedy.worded(word)]))


class InputError(Rwd2Error, ValueError):
    """A graph, file, database or option that rwd2 cannot accept."""

    exit_status = 2


class LimitError(InputError):
    """Input that is well formed but past a stated limit."""


class UnfinishedError(Rwd2Error):
    """Work that could not be finished: a full disk, a failed chunk, a time limit."""


def missing_extra(extra: str, *cause: Part) -> InputError:
    """Return the refusal of work that needs a library which only one of the package's extras brings."""
    return InputError(*cause, remedy=f"In your clone of rwd2, run: pip install '.[{extra}]'")


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put `place` in front of the message of any rwd2 error raised inside."""
    try:
        yield
    except Rwd2Error as error:
        error.reword(f"{place}: ", *error.cause, remedy=error.remedy)
        raise

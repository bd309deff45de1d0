"""The errors that rwd2 raises on purpose. Each message names the cause and the next step."""


class Rwd2Error(Exception):
    """The base of rwd2's errors. The command line prints the message and exits with `exit_status`."""

    exit_status = 3


class InputError(Rwd2Error, ValueError):
    """A graph, file, database or option that rwd2 cannot accept."""

    exit_status = 2


class LimitError(InputError):
    """Input that is well formed but past a stated limit."""


class UnfinishedError(Rwd2Error):
    """Work that could not be finished: a full disk, a failed chunk, a time limit."""

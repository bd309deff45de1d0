"""Time limits. A long loop calls `Deadline.check` many times a second, which also lets Ctrl-C through."""

from math import inf
from numbers import Real
from time import monotonic

from rwd2.errors import InputError, UnfinishedError

DEFAULT_TIME_LIMIT = 60.0


class Deadline:
    """The moment that is `seconds` from now, or never if that is None."""

    def __init__(self, seconds: float | None) -> None:
        if seconds is not None and not (isinstance(seconds, Real) and seconds > 0):
            raise InputError(f"A time limit is a positive number of seconds, or inf, not {seconds!r}.")
        self.seconds = inf if seconds is None else float(seconds)
        self._end = monotonic() + self.seconds

    def share(self, fraction: float) -> "Deadline":
        """Return the moment when `fraction` of the time left will have passed."""
        return Deadline(max(fraction * (self._end - monotonic()), 1e-9))

    def check(self) -> None:
        """Raise UnfinishedError if the moment has passed."""
        if monotonic() > self._end:
            raise UnfinishedError(f"No answer within {self.seconds:g} s. A longer time limit may give one.")

"""Turning whatever another library raises over a bad file into rwd2's own error."""

from collections.abc import Iterator
from contextlib import contextmanager

from rwd2.errors import InputError, Rwd2Error, missing_extra


@contextmanager
def understood(format: str) -> Iterator[None]:
    """Report any failure inside as a fault of the file, or as a library that is not installed."""
    try:
        yield
    except (Rwd2Error, MemoryError):
        raise
    except ImportError as error:
        library = str(error.name).partition(".")[0]
        raise missing_extra("formats", f"reading {format} needs {library}.") from None
    except Exception as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else " ".join(str(error).split())
        raise InputError(f"this is not valid {format}: {cause[:200].rstrip('.')}.") from None

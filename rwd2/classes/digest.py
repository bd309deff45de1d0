"""Telling whether two classes are the same."""

import hashlib
import inspect
from functools import partial
from pathlib import Path
from typing import Any

from rwd2.classes.model import GraphClass


def _source(test: Any) -> str:
    """Return the text of the file that defines a membership test, with any arguments bound to it."""
    if isinstance(test, partial):
        return f"{_source(test.func)}{test.args!r}{test.keywords!r}"
    test = getattr(test, "py_func", test)  # under a numba function
    test = test if inspect.isroutine(test) else type(test)
    try:
        return test.__qualname__ + Path(inspect.getfile(test)).read_text(encoding="utf-8", errors="replace")
    except (OSError, TypeError):  # compiled code has only a name to go by
        return test.__qualname__


def class_digest(cls: GraphClass) -> str:
    """Return a digest that tells whether two classes are the same: for a user's, down to its test's file."""
    if cls.builtin:
        return cls.name
    return hashlib.sha256(repr((cls.name, cls.chain, cls.bound, _source(cls.contains))).encode()).hexdigest()[
        :16
    ]

"""Finding a class from what the user typed. This loads no numba: a test is imported on first use."""

import hashlib
import importlib
import inspect
import os
import re
import sys
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

from rwd2.errors import InputError
from rwd2.search.classes.model import GraphClass

RANK_WIDTH_TWO = "rank-width-2"
MAX_WIDTH = 9

BUILTIN_CLASSES = {
    "rank-width-K": f"Rank-width at most K, for K from 1 to {MAX_WIDTH}. The default is {RANK_WIDTH_TWO}.",
    "linear-rank-width-K": f"Linear rank-width at most K, for K from 1 to {MAX_WIDTH}.",
    "circle": "Circle graphs: the intersection graphs of chords of a circle.",
    "all": "Every graph. Its frontier is the catalog of connected graph states.",
}

_BUILTIN_NAME = re.compile(r"((?:linear-)?rank-width)-([1-9])|circle|all")


def is_builtin(name: str) -> bool:
    """Return whether this is the name of a built-in class. No class of a user's may have one."""
    return _BUILTIN_NAME.fullmatch(name) is not None


def keeps_last_frontier(cls: GraphClass) -> bool:
    """Return whether the class has no obstructions, so that the frontier is what its search is for."""
    return cls.name == "all"


def _call(module: str, function: str, *arguments: Any, **options: Any) -> Any:
    return getattr(importlib.import_module(module), function)(*arguments, **options)


def _lazy(module: str, function: str, **options: Any) -> Callable[..., Any]:
    return partial(_call, f"rwd2.{module}", function, **options)


@cache
def _builtin_class(name: str) -> GraphClass:
    if name == "all":
        return GraphClass(name, lambda rows: True, _contains_extensions=lambda rows, sets: sets >= 0)
    if name == "circle":  # Geelen and Oum's list ends at ten vertices
        return GraphClass(name, _lazy("search.classes.circle", "is_circle_graph"), "prime", bound=10)
    if name == RANK_WIDTH_TWO:  # the bound is Oum's, improved for this width
        return GraphClass(name, _lazy("width.block_merging", "has_rank_width_at_most_two"), "prime", bound=16)
    linear, width = name.startswith("linear"), int(name[-1])
    test = partial(_lazy, "search.classes.widths", width=width, linear=linear)
    # Oum bounded the order of the excluded pivot-minors for rank-width at most k.
    bound = None if linear else (6 ** (width + 1) - 1) // 5
    return GraphClass(
        name,
        test("has_width_at_most"),
        "connected" if linear else "prime",
        bound,
        _contains_extensions=test("extensions_of_width_at_most"),
    )


def _import_class(text: str) -> GraphClass:
    module, _, attribute = text.partition(":")
    if not all(part.isidentifier() for part in [*module.split("."), attribute]):
        raise InputError(f"--class {text} is not MODULE:NAME. For the file forests.py, MODULE is forests.")
    if os.getcwd() not in sys.path:
        sys.path.append(os.getcwd())
    try:
        found = getattr(importlib.import_module(module), attribute)
    except Exception as error:  # the user's code can raise anything
        raise InputError(f"Cannot load --class {text}: {type(error).__name__}: {error}") from error
    if not isinstance(found, GraphClass):
        raise InputError(f"{text} is a {type(found).__name__}. Make it rwd2.GraphClass(name, test).")
    if is_builtin(found.name):
        raise InputError(f"{text} calls itself {found.name}, as a built-in class does. Give it another name.")
    return found


def load_class(text: str) -> GraphClass:
    """Return the built-in class of this name, or import the user's MODULE:NAME.

    Importing runs code, so `text` must come from the user and never from a database.
    """
    if is_builtin(text):
        return _builtin_class(text)
    if ":" in text:
        return _import_class(text)
    raise InputError(
        f"There is no class {text!r}. Choose from {', '.join(BUILTIN_CLASSES)} (K from 1 to {MAX_WIDTH}), "
        "or give your own as MODULE:NAME."
    )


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
    if is_builtin(cls.name):
        return cls.name
    return hashlib.sha256(repr((cls.name, cls.chain, cls.bound, _source(cls.contains))).encode()).hexdigest()[
        :16
    ]

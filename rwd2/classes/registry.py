"""Finding a class from what the user typed. This is the one place that knows a class by its name."""

import importlib
import os
import sys
from typing import TypeAlias

from rwd2.classes.circle import Circle
from rwd2.classes.everything import Everything
from rwd2.classes.model import Builtin, GraphClass
from rwd2.classes.widths import LinearRankWidth, RankWidth
from rwd2.errors import InputError, Setting

ClassLike: TypeAlias = str | GraphClass

FAMILIES: list[type[Builtin]] = [RankWidth, LinearRankWidth, Circle, Everything]
MAX_K = 9

BUILTINS = {
    family(k).name: family(k)
    for family in FAMILIES
    for k in (range(1, MAX_K + 1) if "K" in family.pattern else [0])
}


def stored_builtin(name: str, digest: str) -> Builtin | None:
    """Return the built-in class that a file searches, if it does: the digest of one is its name."""
    return BUILTINS.get(name) if digest == name else None


def _import_class(text: str) -> GraphClass:
    module, _, attribute = text.partition(":")
    if not all(part.isidentifier() for part in [*module.split("."), attribute]):
        raise InputError(
            Setting("graph_class", text), " is not MODULE:NAME. For the file forests.py, MODULE is forests."
        )
    if os.getcwd() not in sys.path:
        sys.path.append(os.getcwd())
    try:
        found = getattr(importlib.import_module(module), attribute)
    except Exception as error:  # the user's code can raise anything
        raise InputError(
            "Cannot load ", Setting("graph_class", text), f": {type(error).__name__}: {error}"
        ) from error
    if not isinstance(found, GraphClass):
        raise InputError(f"{text} is a {type(found).__name__}. Make it rwd2.GraphClass(name, test).")
    return found


def load_class(given: ClassLike) -> GraphClass:
    """Return the class itself, the built-in class of this name, or the user's MODULE:NAME.

    Importing runs code, so a MODULE:NAME must come from the user and never from a database.
    """
    if isinstance(given, GraphClass):
        if given.name in BUILTINS and not given.builtin:
            raise InputError(f"A built-in class is called {given.name}.", remedy="Give yours another name.")
        return given
    if not isinstance(given, str):
        raise InputError(f"A class is a name or an rwd2.GraphClass(name, test), not {given!r}.")
    if given in BUILTINS:
        return BUILTINS[given].graph_class()
    if ":" in given:
        return load_class(_import_class(given))
    choices = ", ".join(family.pattern for family in FAMILIES)
    raise InputError(
        f"There is no class {given!r}.",
        remedy=f"Choose from {choices} (K from 1 to {MAX_K}), or give your own as MODULE:NAME.",
    )

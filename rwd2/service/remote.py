"""What runs on a Dask worker. It never sees the database: keys come in, and rows go out."""

import pickle
import threading
import time
from dataclasses import dataclass
from functools import cache

import cloudpickle

from rwd2.classes.digest import class_digest, has_digest
from rwd2.classes.model import GraphClass
from rwd2.classes.registry import ClassLike, load_class
from rwd2.errors import InputError
from rwd2.graph.arrays import Keys
from rwd2.keys.scheme import KEY_FINGERPRINT
from rwd2.search.model import Method
from rwd2.search.plan import METHODS
from rwd2.search.stages import Stage
from rwd2.service import job
from rwd2.store.chunks import Claim
from rwd2.store.results import Result
from rwd2.version import VERSION

_ONE_AT_A_TIME = threading.Lock()  # nauty is not thread-safe, and a user's test need not be


class RefusedError(Exception):
    """A worker differs from the coordinator, so it must not compute."""


@dataclass(frozen=True)
class Terms:
    """What a worker must share with the coordinator."""

    version: str
    key_fingerprint: str
    method: str
    given: bytes
    """The class as the user gave it, pickled."""
    class_digest: str


def terms_here(method: Method, graph_class: GraphClass, given: ClassLike) -> Terms:
    return Terms(VERSION, KEY_FINGERPRINT, method.name, cloudpickle.dumps(given), class_digest(graph_class))


def _require(what: str, here: str, there: str) -> None:
    if here != there:
        raise RefusedError(f"it has {what} {here}, not {there}")


@cache
def _agreed_class(terms: Terms) -> GraphClass:
    """Return the class, once this process has met the terms. A worker can restart, so every task asks."""
    _require("rwd2 version", VERSION, terms.version)
    from rwd2.keys.canonical import key_fingerprint

    _require("key fingerprint", key_fingerprint(), terms.key_fingerprint)
    try:
        graph_class = load_class(pickle.loads(terms.given))
    except InputError as error:
        raise RefusedError(str(error).rstrip(".")) from None
    if not has_digest(graph_class, terms.class_digest):
        _require("class digest", class_digest(graph_class), terms.class_digest)
    return graph_class


def admit(terms: Terms, stages: list[Stage]) -> None:
    """Check this worker, and get its kernels ready."""
    with _ONE_AT_A_TIME:
        job.warm_up(METHODS[terms.method], stages, _agreed_class(terms))


def compute(terms: Terms, claim: Claim, keys: Keys) -> tuple[Result | job.Failure, float]:
    """Do one chunk, and return the outcome with its CPU time."""
    with _ONE_AT_A_TIME:
        graph_class = _agreed_class(terms)
        start = time.thread_time()
        outcome = job.compute(METHODS[terms.method], claim, keys.copy(), graph_class)
        return outcome, time.thread_time() - start

import hashlib
import itertools
import os
import subprocess
import sys

import cloudpickle
import pytest

from rwd2.api.creation import create_search
from rwd2.classes.digest import class_digest, has_digest
from rwd2.errors import InputError
from tests.processes import rows

MODULE = '''\
import functools
import networkx, numpy
from rwd2 import GraphClass

LIMIT = 1
TABLE = numpy.array([2])
WORDS = {"a", "b", "c3"}
PATH = networkx.path_graph(4)

def unrelated():
    return "old"

@functools.cache
def helper(n):
    """Old words."""
    return n < 5 or helper(n - 1)  # an old comment

class Shape:
    def __init__(self):
        self.size = 6
    def fits(self, n):
        return n != self.size + 7

def make(closed):
    shape = Shape()
    def test(bound, rows, default=8, *, keyword=9):
        n = len(rows) + len(PATH.edges) + len(WORDS) + int(numpy.sum(TABLE))
        return helper(n) and shape.fits(n) and any(n > k for k in (LIMIT, closed, bound, default, keyword))
    return test

inner = functools.partial(make(10), 11)
other, mine = [GraphClass("mine", test) for test in (lambda rows: 12, lambda rows: inner(rows) or 13 < 0)]
'''
_numbers = itertools.count()


@pytest.fixture
def load(tmp_path):
    def run(text, with_source=True):
        file = tmp_path / f"cell{next(_numbers)}.py"
        if with_source:
            file.write_text(text)
        exec(compile(text, file, "exec"), names := {"__name__": "__main__"})
        return names["mine"]

    return run


@pytest.mark.parametrize("with_source", [True, False])
def test_whatever_the_test_reads_counts(load, with_source):
    edits = [("= 1\n", "= 0\n"), ("[2]", "[0]"), ("c3", "c"), ("(4)", "(3)"), ("< 5", "<= 5"), ("= 6", "= 0")]
    edits += [
        ("+ 7", "- 7"),
        ("=8", "=0"),
        ("=9", "=0"),
        ("(10)", "(0)"),
        ("11)", "0)"),
        ("13 < 0", "13 > 0"),
    ]
    edits += [("other, mine", "mine, other"), ('"mine", test', '"mine", test, "prime"')]
    digest = class_digest(load(MODULE, with_source))
    assert not [edit for edit in edits if has_digest(load(MODULE.replace(*edit), with_source), digest)]


@pytest.mark.parametrize("with_source", [True, False])
def test_nothing_else_counts(load, with_source):
    digest = class_digest(used := load(MODULE, with_source))
    used.contains([0])
    assert class_digest(used) == digest
    edits = [("old", "new"), ('"""Old words."""', ""), ("LIMIT = 1", "\n\nLIMIT = (\n1)"), (": 12", ": 0")]
    assert {class_digest(load(MODULE.replace(*edit), with_source)) for edit in edits} == {digest}


def test_a_class_is_known_again_without_its_source_and_in_another_process(load, tmp_path):
    digest = class_digest(cls := load(MODULE.replace("@functools.cache", "")))
    assert len(set(digest.split("-"))) == 2
    next(tmp_path.glob("cell*.py")).unlink()
    script = "import pickle, sys; from rwd2.classes.digest import has_digest as has; "
    script += f"sys.exit(not has(pickle.load(sys.stdin.buffer), {digest!r}))"
    seeded = os.environ | {"PYTHONHASHSEED": "7"}
    subprocess.run([sys.executable, "-c", script], input=cloudpickle.dumps(cls), env=seeded, check=True)


def test_the_half_from_the_source_is_the_same_in_every_python(load):
    assert class_digest(load(MODULE.replace("len(PATH.edges) + ", "").replace("TABLE)", "1)"))).startswith(
        "e25c6832d686fac9-"
    )


def test_a_file_edited_after_its_import_does_not_speak_for_the_old_code(load, tmp_path):
    old = load(MODULE)
    next(tmp_path.glob("cell*.py")).write_text(edited := MODULE.replace("n < 5", "n > 5") + "\n")
    assert not has_digest(load(edited), class_digest(old))


def test_a_file_with_the_digest_of_a_whole_module_is_still_extended(load, tmp_path):
    create_search(path := tmp_path / "old.sqlite", load(MODULE), max_vertices=3)
    whole = repr(("mine", "connected", None, "<lambda>" + MODULE))
    rows(path, f"UPDATE search SET class_digest = '{hashlib.sha256(whole.encode()).hexdigest()[:16]}'")
    assert create_search(path, load(MODULE), max_vertices=4).before.max_vertices == 3
    with pytest.raises(InputError, match="class has changed"):
        create_search(path, load(MODULE.replace("< 5", "< 6")), max_vertices=5)

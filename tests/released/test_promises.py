"""Programs written against a release keep working, and the files that it wrote open whole."""

import json
import shutil
import sqlite3
import tarfile
from contextlib import closing
from pathlib import Path

import pytest

import rwd2
from tests.cli.running import run
from tests.released.surface import command_surface, python_surface

RELEASES = [file.parent for file in Path(__file__).parent.glob("*/surface.json")]
NAMING = {"vertex_minor", "contains"}
SEARCHES = {
    "sieve": [],
    "paper": ["--method", "paper"],
    "linear": ["--class", "linear-rank-width-1"],
    "own": ["--class", "small_parts:small"],
}


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


@pytest.fixture
def searches(release, tmp_path, monkeypatch):
    """Work in a folder with the release's searches."""
    with tarfile.open(release / "searches.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    shutil.copy(release / "small_parts.py", tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)


def test_every_name_takes_the_arguments_that_it_did(release):
    now = python_surface()
    for name, parameters in json.loads((release / "surface.json").read_text())["python"].items():
        assert name in now
        if parameters is not None:
            positional = [each for each in parameters if each[1] != "KEYWORD_ONLY"]
            assert now[name][: len(positional)] == positional, name
            assert all(each in now[name] for each in parameters), name
            assert all(each[2] is not None for each in now[name] if each not in parameters), name


def test_every_command_takes_the_flags_that_it_did(release):
    now, then = command_surface(), json.loads((release / "surface.json").read_text())["commands"]
    commands = {flag.split(" ")[0] for flag in then}
    for flag, was in then.items():
        assert now[flag]["takes_value"] == was["takes_value"], flag
        assert now[flag]["required"] <= was["required"], flag
        assert was["variable"] in (None, now[flag]["variable"]), flag
        assert not now[flag]["choices"] or set(was["choices"]) <= set(now[flag]["choices"]), flag
    assert not [f for f in now.keys() - then.keys() if now[f]["required"] and f.split(" ")[0] in commands]


def test_keys_are_the_same(release):
    for graph, *keys in map(str.split, (release / "keys.tsv").read_text().splitlines()):
        assert [rwd2.local_key(graph), rwd2.pivot_key(graph)] == keys


def test_certificates_prove_what_they_did(release):
    assert run("check", release / "certificates.jsonl") == (release / "verdicts.txt").read_text().splitlines()


def views(path):
    """Return each view's rows as the file itself gives them, to any SQLite client."""
    with closing(sqlite3.connect(f"file:{path}?immutable=1", uri=True)) as connection:
        connection.row_factory = sqlite3.Row
        names = [name for (name,) in connection.execute("SELECT name FROM sqlite_schema WHERE type = 'view'")]
        return {name: list(map(dict, connection.execute(f"SELECT * FROM {name}"))) for name in names}




def select(path, view):
    return [json.loads(line) for line in run("sql", f"SELECT * FROM {view}", "--format", "jsonl", "--db", path)]


def assert_shows(path, released):
    """A view may gain columns, an obstruction its name, and a search the proof that its lists are complete."""
    key_of = {row["name"]: row["key"] for row in select(path, "excluded_vertex_minors")}

    def facts(row, columns):
        """These two columns give an obstruction by its name, or by its key if it has none."""
        by_key = {c: {key_of.get(each, each) for each in (row[c] or "").split()} for c in columns & NAMING}
        return {column: row[column] for column in columns} | by_key

    for view, rows in released.items():
        for new, old in zip(select(path, view), rows, strict=True):
            columns = {column for column, _ in old.items() - {("name", None), ("lists_complete", 0)}}
            assert facts(new, columns) == facts(old, columns), view


@pytest.mark.usefixtures("searches")
@pytest.mark.parametrize("name", SEARCHES)
def test_a_finished_search_is_read_as_it_is_even_if_read_only(name):
    path = Path(f"{name}.sqlite")
    released, content = views(path), path.read_bytes()
    for mode in 0o644, 0o444:
        path.chmod(mode)
        assert_shows(path, released)
        assert json.loads("".join(run("status", "--json", "--db", path)))["finished"]
        assert len(run("export", "pivot-minors", "--db", path)) == len(released["excluded_pivot_minors"])
    run("verify", "--db", path, "--jobs", 1, *SEARCHES[name] * (name == "own"))
    assert path.read_bytes() == content


@pytest.mark.usefixtures("searches")
@pytest.mark.parametrize("name", ["paper", "own"])
def test_a_finished_search_is_extended(name):
    path = f"{name}.sqlite"
    released = views(path)
    limit = released["settings"][0]["max_vertices"]
    own_class = SEARCHES[name] * (name == "own")
    run("init-db", "--db", path, *SEARCHES[name], "--max-vertices", limit, "--keep-last-frontier")
    run("work", "--db", path, "--jobs", 1, *own_class)
    assert_shows(path, {view: released[view] for view in ("excluded_vertex_minors", "excluded_pivot_minors")})
    run("verify", "--db", path, "--jobs", 1, *own_class)


@pytest.mark.usefixtures("searches")
def test_a_killed_search_goes_on_from_its_log():
    assert json.loads("".join(run("status", "--json", "--db", "killed.sqlite")))["complete_to"] == 7
    run("work", "--db", "killed.sqlite", "--jobs", 1)
    assert [layer["pivot_minors"] for layer in views("killed.sqlite")["layers"]] == [0, 0, 0, 2, 447]
    run("verify", "--db", "killed.sqlite", "--jobs", 1)

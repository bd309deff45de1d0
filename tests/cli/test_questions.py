import json
import random
import shutil
import sqlite3
from contextlib import closing

import networkx as nx
import pytest
from rwd2.cli.main import app
from typer.testing import CliRunner

from rwd2.formats.graph6 import to_graph6
from rwd2.graph.plain import Graph
from rwd2.published.lists import excluded_pivot_minors, excluded_vertex_minors
from rwd2.width.solver import decompose
from tests.commands import rwd2
from tests.oracles import from_networkx, random_graph

PETERSEN = "IheA@GUAo"
GRID = to_graph6(from_networkx(nx.grid_2d_graph(5, 5)))


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("RWD2_DB", raising=False)
    for name, text in {"complete": "C~", "star": "Cs", "cycle": "Dhc", "isolated": "Ehc?"}.items():
        (tmp_path / name).write_text(text)


def run(*arguments, stdin="", status=0):
    """Run a command in this process, which is quicker than `rwd2`, and return its lines."""
    result = CliRunner().invoke(app, list(map(str, arguments)), input=stdin, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result.stdout.splitlines()


def refusal(*arguments, stdin=""):
    """Run a command that must refuse its input, and return the message."""
    result = CliRunner().invoke(app, list(arguments), input=stdin, catch_exceptions=False)
    assert result.exit_code == 2
    return result.stderr


def test_width_prints_a_line_a_graph():
    lines = f">>graph6<<Dhc\r\n?\n@\nEhc?\n:CoJ\n{PETERSEN}\n{GRID}\n{to_graph6(Graph.cycle(100))}\n"
    assert run("width", stdin=lines) == ["2", "0", "0", "2", "1", "3", "4", "2"]
    assert run("width", "--at-most", 4, stdin=lines) == ["yes"] * 8
    assert (
        run("width", "--at-most", 1, stdin=lines, status=1) == ["no", "yes", "yes", "no", "yes"] + ["no"] * 3
    )
    certificates = run("width", "--json", stdin=lines)
    assert [verdict.split(":")[0] for verdict in run("check", stdin="\n".join(certificates))] == (
        ["ok"] * 6 + ["partly proved", "ok"]
    )
    run("check", "--strict", stdin="\n".join(certificates), status=1)


def test_a_batch_keeps_its_order_around_the_solver():
    rng = random.Random(0)
    graphs = [random_graph(rng, 13, rng.choice([0.1, 0.5])) for _ in range(40)]
    lines, widths = "\n".join(map(to_graph6, graphs)), [decompose(graph).width for graph in graphs]
    assert run("width", stdin=lines) == list(map(str, widths))
    assert run("width", "--at-most", 3, stdin=lines, status=1) == ["yes" if w <= 3 else "no" for w in widths]


def test_bounds_are_shown_as_bounds():
    hard = to_graph6(random_graph(random.Random(1), 60))
    done = rwd2("width", "--time-limit", 0.05, stdin=f"{hard}\nDhc\n", status=3)
    bounds, after = done.stdout.split()
    lower, upper = map(int, bounds.split(".."))
    assert 2 <= lower < upper <= 20
    assert after == "2"
    assert "limit" in done.stderr


def test_a_bad_line_is_named_after_the_answers_before_it():
    done = rwd2("width", stdin="Dhc\nDh!\n", status=2)
    assert done.stdout == "2\n"
    assert "line 2" in done.stderr


def test_equivalent():
    assert run("equivalent", "complete", "star") == ["yes", "complement 0"]
    assert run("equivalent", "complete", "star", "--pivot", status=1) == ["no"]
    assert run("equivalent", "isolated", "isolated", "--labelled") == ["yes"]
    assert run("equivalent", "isolated", "cycle", status=1) == ["no"]
    (certificate,) = run("equivalent", "complete", "-", "--json", stdin="Cs")
    assert run("check", stdin=certificate)[0].startswith("ok")
    assert "Only one" in refusal("equivalent", "-", "-")


def test_steps_use_the_labels_of_the_file():
    star = "source,target\nNew York,Oslo\nNew York,Lima\nNew York,Pune\n"
    assert run("equivalent", "-", "complete", stdin=star)[:2] == ["yes", 'complement "New York"']
    assert run("equivalent", "-", "complete", stdin=star)[-1].startswith('relabel "New York" -> ')


def test_minor(tmp_path):
    assert run("minor", "cycle", "-", stdin=PETERSEN)[0] == "yes"
    assert run("minor", "cycle", "-", "--pivot", stdin="EhEG", status=1) == ["no"]
    assert run("check", stdin=run("minor", "cycle", "-", "--json", stdin=GRID)[0])[0].startswith("ok")
    rng = random.Random(2)
    (tmp_path / "small").write_text(to_graph6(random_graph(rng, 18)))
    done = rwd2("minor", "small", "-", "--time-limit", 0.05, stdin=to_graph6(random_graph(rng, 30)), status=3)
    assert done.stdout == "unknown\n"


def test_check_goes_on_after_a_failure_and_reads_indented_json():
    good = json.loads(run("width", "--json", stdin=PETERSEN)[0])
    text = json.dumps(good | {"width": 2, "lower": 2, "upper": 2}) + "\n" + json.dumps(good, indent=2)
    first, second = run("check", stdin=text, status=1)
    assert first == "FAILED: standard input, line 1: the decomposition has width 3, not 2"
    assert second.startswith("ok")


@pytest.mark.parametrize("indent", [None, 2])
def test_check_reads_a_list_of_certificates(indent):
    good = json.loads(run("width", "--json", stdin=PETERSEN)[0])
    first, second = run("check", stdin=json.dumps([good, good | {"upper": 2}], indent=indent), status=1)
    assert first.startswith("ok")
    assert second.startswith("FAILED: standard input, line 1, item 2:")


@pytest.mark.parametrize(
    "text", ["", "[]", "Dhc", "3", "[3]", '{"width":', "[" * 100_000, '{"lower":1,"lower":2}'], ids=range(8)
)
def test_check_refuses_what_is_no_certificate(text):
    assert "certificate" in refusal("check", stdin=text)


def test_lookup_without_a_catalog():
    name, graph6 = excluded_vertex_minors()[0]
    found, cycle, empty = map(json.loads, run("lookup", "--json", stdin=f"{graph6}\nDhc\n?\n"))
    assert (found["excluded_vertex_minor"], found["rank_width"], found["pivot_classes"]) == (name, 3, 2)
    assert (cycle["excluded_vertex_minor"], cycle["prime"], cycle["catalog"]) == (None, True, None)
    assert (empty["key"], empty["prime"]) == ("?", False)
    assert f"excluded vertex minor  {name}" in run("lookup", stdin=graph6)
    assert "line 1" in refusal("lookup", stdin=GRID)
    assert "missing" in refusal("lookup", "--db", "missing.sqlite", stdin="Dhc")


def test_lookup_in_a_catalog(catalog_to_12):
    name, graph6 = excluded_pivot_minors()[-1]
    lines = [graph6, "Dhc", "Ehc?", to_graph6(Graph.cycle(13))]
    entries = [
        json.loads(line)["catalog"]
        for line in run("lookup", "--json", "--db", catalog_to_12, stdin="\n".join(lines))
    ]
    assert [list(entry["rows"]) for entry in entries] == [
        ["excluded_pivot_minors"],
        ["frontier_classes"],
        [],
        [],
    ]
    assert entries[0]["rows"]["excluded_pivot_minors"]["name"] == name
    assert [entry["note"] for entry in entries[2:]] == [None, "the search covers 5 to 12 vertices"]


def test_lookup_refuses_keys_made_by_other_rules(catalog_to_12):
    with closing(sqlite3.connect(shutil.copy(catalog_to_12, "rwd2.sqlite"))) as connection, connection:
        connection.execute("UPDATE search SET key_fingerprint = 'other'")
    assert "other rules" in refusal("lookup", stdin="Dhc")

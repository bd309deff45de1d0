"""Files that are easy to misread. cases/INDEX.tsv gives the right graphs, and whether they must be read."""

import csv
from pathlib import Path

import pytest

import rwd2
from tests.formats.reading import read, readings

CASES = Path(__file__).with_name("cases")
INDEX = list(csv.reader((CASES / "INDEX.tsv").read_text().splitlines()[1:], delimiter="\t"))
CAUSES = {
    "asp-edge-facts.lp": "no edge at all",
    "hash-names.csv": "is a comment, but may be an edge",
    "metis-c8.graph": "several formats",
    "multiline-adjlist.txt": "is an isolated vertex, though other lines give it edges",
    "named-graph6-colon.txt": "a table with a column of graph6",
    "neighbour-lists-c8.txt": "several formats",
    "networkx-adjlist-colons.txt": "not a vertex and its neighbours",
    "one-column.csv": "one word, so no edge",
    "qasm-cz-lines.txt": "not a whole circuit",
    "scipy-sparse-print.txt": "sparse matrix as SciPy prints it",
    "trivial-graph-format.tgf": "Trivial Graph Format",
}


def figures(graphs):
    return " ".join(f"{len(g)}/{len(g.edges())}/{rwd2.rank_width(g)}" for g in graphs)


def test_every_file_is_in_the_index():
    assert {file.name for file in CASES.iterdir()} == {"INDEX.tsv", *(name for name, _, _ in INDEX)}


@pytest.mark.parametrize(("name", "right", "allowed"), INDEX, ids=[row[0] for row in INDEX])
def test_a_case_gives_its_right_result(name, right, allowed, caplog):
    data = (CASES / name).read_bytes()
    if name in CAUSES:
        assert "refuse" in allowed
        with pytest.raises(rwd2.InputError, match=CAUSES[name]):
            read(data)
        _, advised = readings(data)
        assert not advised or figures(advised[0]) == right
    elif name == "pandas-0-1-header.csv":
        read(data)
        assert "pandas writes it as a header" in caplog.text
        assert figures(read(data, "edges-header")) == right
    else:
        assert figures(read(data)) == right

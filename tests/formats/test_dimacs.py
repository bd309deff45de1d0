import pytest

from rwd2.errors import InputError, LimitError
from tests.formats.reading import only, path, read, shape


@pytest.mark.parametrize(
    "text",
    [
        "p tw 4 2\n1 2\n2 3\n",
        'c a 5" comment\nc\np edge 4 2\ne 1 2\nc between\ne 3 2\n',
        "c long\n" * 200 + "P\tCOL\t4\t2\nE 1 2 1\nE 2 3 1\n",
        "p edge 4 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n",
        "p edge 4 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n",
        "p,tw,4,2\n1,2,,\n2,3,,\n",
    ],
)
def test_ways_to_write_a_path_and_an_isolated_vertex(text):
    assert only(text) == only(text, "dimacs") == path(1, 2, 3, isolated=[4])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x low 2.00\np edge 4 2\nn 0 44.00\nn 3 22.00\n\ne 0 1\ne 1 2\n", path(0, 1, 2, isolated=[3])),
        ("p edge 4 2\ne 10 20\ne 20 35\nn 40 1\n", path(10, 20, 35, isolated=[40])),
        ("p edge 3 2\ne HR CO\ne CO BP\n", path("HR", "CO", "BP")),
    ],
)
def test_treewidthlib_names_its_vertices_freely(text, expected):
    assert only(text) == expected


def test_several_graphs():
    assert [shape(graph) for graph in read("p tw 0 0\np tw 2 1\n1 2\n")] == [path(), path(1, 2)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p tw 4 3\n1 2\n2 3\n", "line 1: this line promises 3 edges, but the file has 2"),
        ("p tw 4 3\n0 1\n2 3\n3 4\n", "line 1: this line promises 4 vertices, but the file names 5"),
        ("p tw 4 1\n1 5\n", "line 1: this line promises 4 vertices, but the file names 2, such as 5"),
        ("p tw 4 1\n1 1\n", "line 2: there is a loop"),
        ("p tw 4 2\n1 2\n1 2\n", "line 3: there is a double edge"),
        ("p edge 2 1\ne 1 2 7\n", "weight 7"),
        ("p sp 2 1\na 1 2 1\n", "directed"),
        ("p cnf 2 1\n1 2 0\n", 'not the "p" line of a graph'),
        ("p tw 4\n1 2\n", 'not the "p" line of a graph'),
        ("p tw -4 1\n1 2\n", 'not the "p" line of a graph'),
        ("p tw 2 1\n1 x\n", "line 2: this is not an edge"),
        ("e 1 2\ne 2 3\n", "line 1: .*must come first"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_huge_order_is_refused_at_once():
    with pytest.raises(LimitError, match=r"line 1: .*1,000,000,000 vertices.*4,096"):
        read("p tw 1000000000 0\n")

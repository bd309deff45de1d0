import pytest

from rwd2.errors import InputError
from tests.formats.reading import only, path, read


@pytest.mark.parametrize(
    "text",
    [
        "4 2\n2\n1 3\n2\n\n",
        "% a path\n4 2 0\n2\n% its middle\n1 3\n2\n\n\n",
        "4 2 1\n2 1\n1 1 3 1\n2 1\n\n",
        "4 2 010 2\n7 7 2\n7 7 1 3\n7 7 2\n7 7\n",
    ],
)
def test_ways_to_write_a_path_and_an_isolated_vertex(text):
    assert only(text) == only(text, "metis") == path(1, 2, 3, isolated=[4])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("3 3\n2\n1 3\n2\n", "promises 3 vertices and 3 edges, but there are 3 and 2"),
        ("3 1\n2\n4\n\n", "line 3: .*from 1 to 3"),
        ("3 2\n2 3\n1\n\n", "1 lists 3 and 3 does not list 1"),
        ("three two\n", "not the numbers of vertices and edges"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, "metis")

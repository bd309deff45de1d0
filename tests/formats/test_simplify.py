import random

import pytest

from rwd2.errors import InputError, Setting
from tests.formats.reading import path, read, shape

ALL = "1 loop, 1 repeated edge, 1 weight"
GRAPHML = """<graphml><key id="w" for="edge" attr.name="weight" attr.type="double"/>
<graph edgedefault="undirected">
<node id="1"/><node id="2"/><node id="3"/><edge source="1" target="1"/><edge source="1" target="2"/>
<edge source="2" target="1"/><edge source="2" target="3"><data key="w">7</data></edge></graph></graphml>"""
GML = """graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 1 ]
edge [ source 1 target 2 ] edge [ source 2 target 1 ] edge [ source 2 target 3 weight 7 ] ]"""


@pytest.mark.parametrize(
    ("text", "dropped"),
    [
        ("1 2 1\n2 2 1\n1 2 1\n2 3 7\n", "1 loop, 1 repeated edge, 1 weight"),
        ("source,target,weight\n1,1,1\n1,2,1\n1,2,1\n2,3,7\n", ALL),
        ("1 2 5\n1 2 2\n2 3 7\n", "1 repeated edge, 2 weights"),
        ("1 2 0.5\n2 1 0.5\n2 3 4\n3 2 4\n", "2 weights"),
        ("p edge 3 4\ne 1 1\ne 1 2\ne 1 2\ne 2 3 7\n", ALL),
        ("1: 1 2 2\n2: 1 3\n3: 2\n", "1 loop, 1 repeated edge"),
        (",1,2,3\n1,1,1,0\n2,1,0,7\n3,0,7,0\n", "1 loop, 1 weight"),
        ("3 2 1\n2 5\n1 5 3 1\n2 1\n", "1 weight"),
        ("{1: {1: 1, 2: 1}, 2: {1: 1, 3: 7}, 3: {2: 7}}", "1 loop, 1 weight"),
        ('{"nodes": [1, 2, 3], "edges": [[1, 1], [1, 2], [2, 1], [2, 3, 7]]}', ALL),
        ("graph { 1 -- 1 -- 2 -- 1; 2 -- 3 [weight=7] }", ALL),
        ("*Vertices 3\n*Edges\n1 1\n1 2\n2 1\n2 3 7\n", ALL),
        (GRAPHML, ALL),
        (GML, ALL),
    ],
)
def test_flaws_are_refused_or_dropped_and_counted(text, dropped, caplog):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert Setting("simplify", True) in refusal.value.remedy
    assert list(map(shape, read(text, simplify=True))) == [path(1, 2, 3)]
    assert f"dropped {dropped}." in caplog.text


@pytest.mark.parametrize(
    "text",
    [
        ":BCD",
        "graph6,n\n:BCD,3\n",
        "%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n1 1 2\n2 1 0.5\n3 2 1\n",
        "0 2.5 0\n2.5 0 1\n0 1 0\n",
    ],
)
def test_formats_that_number_from_zero(text):
    assert list(map(shape, read(text, simplify=True))) == [path(0, 1, 2)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 2 1\n2 3 0\n", "weight 0 may mean an edge or none"),
        ("0 2 0 0\n3 0 1 0\n0 1 0 1\n0 0 1 0\n", "weights of the matrix are not symmetric"),
        ("digraph { a -> b }", "directed"),
    ],
)
def test_what_simplifying_does_not_settle(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, simplify=True)


def test_random_multigraphs_with_weights():
    rng = random.Random(5)
    refused = 0
    for _ in range(400):
        start, order, heavy = rng.randrange(2), rng.randrange(3, 8), rng.random() < 0.7
        pairs = sorted(
            sorted(rng.choices(range(start, start + order), k=2)) for _ in range(rng.randrange(4, 14))
        )
        text = "".join(f"{v} {w}" + f" {rng.randrange(1, 9)}" * heavy + "\n" for v, w in pairs)
        try:
            (graph,) = read(text, simplify=True)
        except InputError:
            refused += 1
        else:
            assert shape(graph)[1] == {frozenset(pair) for pair in pairs if pair[0] != pair[1]}, text
    assert refused < 20

import random
from itertools import combinations

import pytest

from rwd2.deadline import Deadline
from rwd2.width.blocks import Blocks
from rwd2.width.low_sets import Partition, low_sets
from tests.oracles import random_graph


def random_blocks(rng, graph):
    """Some blocks, and for each the set of all its vertices."""
    blocks, whole = Blocks(graph.rows), {v: 1 << v for v in range(len(graph))}
    for _ in range(rng.randrange(4)):
        v, w = rng.sample(sorted(whole), 2)
        blocks.join(v, w)
        whole[v] |= whole.pop(w)
    return blocks, [(blocks.block(v), whole[v]) for v in whole if blocks.block(v)]


@pytest.mark.parametrize("seed", range(60))
def test_lists_each_low_set_once(seed):
    rng = random.Random(seed)
    graph = random_graph(rng, 11, rng.choice([0.2, 0.5]))
    blocks, parts = random_blocks(rng, graph)
    fixed = parts.pop()[0] if seed % 2 else 0
    k, size = rng.randrange(5), rng.randrange(1, 9)
    expected = [
        sum(kept for kept, _ in chosen)
        for count in range(1, size + 1)
        for chosen in combinations(parts, count)
        if graph.cut_rank(sum(whole for _, whole in chosen)) <= k
        and (count > k or any(kept.bit_count() > 1 for kept, _ in chosen))
    ]
    assert low_sets(Partition.of(blocks, fixed), k, size, 10**6, Deadline(None)).tolist() == sorted(expected)


def test_resumes_after_a_full_buffer_and_stops_at_the_cap():
    partition = Partition.of(Blocks([0] * 16))
    assert low_sets(partition, 0, 16, 2**16, Deadline(None)).tolist() == list(range(1, 2**16))
    assert low_sets(partition, 0, 16, 2**16 - 2, Deadline(None)) is None

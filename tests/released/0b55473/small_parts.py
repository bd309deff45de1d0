from rwd2 import Graph, GraphClass


def has_small_components(rows):
    return all(part.bit_count() <= 4 for part in Graph.from_rows(rows).components())


small = GraphClass("small-parts", has_small_components)

"""Other programs' ways to write a graph, each a function from a networkx graph to bytes or text."""

import json
import pprint
import subprocess
import tempfile
from functools import partial
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import rustworkx
import scipy.io
import scipy.sparse


def _saved(write, *arguments, **options):
    """Return the file that `write` makes, when given its path in place of the argument `...`."""
    with tempfile.TemporaryDirectory() as folder:
        write(*[f"{folder}/g" if a is ... else a for a in arguments], **options)
        return next(Path(folder).iterdir()).read_bytes()


def _matrix(g, dtype=int):
    return nx.to_numpy_array(g, dtype=dtype)


def _edges(g):
    return np.array(list(g.edges))


def _frame(g):
    return nx.to_pandas_adjacency(g, dtype=int)


def _named(g):
    return nx.relabel_nodes(g, {v: f"q{v}" for v in g})


def _on_a_grid(g):
    return nx.relabel_nodes(g, {v: divmod(v, 3) for v in g})


def _metis(g):
    lists = [" ".join(str(w + 1) for w in g[v]) for v in g]
    return "".join(f"{line}\n" for line in [f"{len(g)} {g.size()}", *lists])


def _sparse(g, kind):
    return nx.to_scipy_sparse_array(g, format=kind, dtype=int)


def _unabridged(show, g):
    with np.printoptions(threshold=10**6):
        return show(g)


READ = {
    "graph6": nx.to_graph6_bytes,
    "sparse6": nx.to_sparse6_bytes,
    "graphml": lambda g: _saved(nx.write_graphml, g, ...),
    "graphml of names": lambda g: "\n".join(nx.generate_graphml(_named(g))),
    "gexf": lambda g: _saved(nx.write_gexf, g, ...),
    "gml": lambda g: _saved(nx.write_gml, g, ...),
    "pajek": lambda g: _saved(nx.write_pajek, _named(g), ...),
    "dot": lambda g: _saved(nx.nx_pydot.write_dot, g, ...),
    "adjlist": lambda g: _saved(nx.write_adjlist, g, ...),
    "adjlist of tuples": lambda g: _saved(nx.write_adjlist, _on_a_grid(g), ...),
    "dict of lists": lambda g: repr(nx.to_dict_of_lists(g)),
    "dict of dicts": lambda g: pprint.pformat(nx.to_dict_of_dicts(_named(g))),
    "repr of adj": lambda g: repr(g.adj),
    "savetxt": lambda g: _saved(np.savetxt, ..., _matrix(g)),
    "savetxt as CSV": lambda g: _saved(np.savetxt, ..., _matrix(g), fmt="%d", delimiter=","),
    "npy": lambda g: _saved(np.save, ..., _matrix(g, bool)),
    "frame as CSV": lambda g: _frame(g).to_csv(),
    "frame of names as CSV": lambda g: _frame(_named(g)).to_csv(sep=";", index=False),
    "frame as text": lambda g: _frame(_named(g)).to_string(),
    "mmwrite": lambda g: _saved(scipy.io.mmwrite, ..., _sparse(g, "coo")),
    "mmwrite of a pattern": lambda g: _saved(scipy.io.mmwrite, ..., _sparse(g, "coo"), field="pattern"),
    "mmwrite of an array": lambda g: _saved(scipy.io.mmwrite, ..., _matrix(g)),
    "rustworkx's DOT": lambda g: rustworkx.networkx_converter(g).to_dot(),
    **{
        f"igraph's {kind}": lambda g, kind=kind: _saved(igraph.Graph(len(g), g.edges).write, ..., format=kind)
        for kind in ("gml", "graphml", "pajek", "dot", "adjacency")
    },
    **{
        f"{show.__name__} of {dtype.__name__}": lambda g, show=show, dtype=dtype: _unabridged(
            show, _matrix(g, dtype)
        )
        for show in (str, repr)
        for dtype in (int, float, bool, np.uint8)
    },
    **{
        f"json of {name}, indent {indent}": lambda g, data=data, indent=indent: json.dumps(
            data(g), indent=indent
        )
        for indent in (None, 0, 2, "\t")
        for name, data in {
            "a matrix": lambda g: _matrix(g).tolist(),
            "lists": nx.to_dict_of_lists,
            "node-link data": partial(nx.node_link_data, edges="links"),
            "adjacency data": nx.adjacency_data,
            "nodes and edges": lambda g: {"nodes": list(g), "edges": list(g.edges)},
        }.items()
    },
}
"""These must be read."""

READ_OR_REFUSED = {
    "metis": _metis,
    "multiline adjlist": lambda g: _saved(nx.write_multiline_adjlist, g, ...),
    "multiline adjlist of names": lambda g: "\n".join(nx.generate_multiline_adjlist(_named(g))),
    "bare adjlist": lambda g: "\n".join(nx.generate_adjlist(g)),
    "adjlist with commas": lambda g: _saved(nx.write_adjlist, g, ..., delimiter=","),
    "adjlist with colons": lambda g: _saved(nx.write_adjlist, g, ..., delimiter=":"),
    "network text": lambda g: "\n".join(nx.generate_network_text(g)),
    "latex": nx.to_latex,
    "str of a graph": str,
    "cytoscape": lambda g: json.dumps(nx.cytoscape_data(g)),
    "lists by position": lambda g: json.dumps([list(g[v]) for v in g]),
    "npz": lambda g: _saved(scipy.sparse.save_npz, ..., _sparse(g, "csr")),
    "savemat": lambda g: _saved(scipy.io.savemat, ..., {"A": _matrix(g)}),
    "abridged matrix": lambda g: np.array2string(_matrix(g), threshold=10),
    "printed frame": lambda g: _frame(g).to_string(max_rows=6, max_cols=6, show_dimensions="truncate"),
    "frame without a header": lambda g: _frame(g).to_csv(header=False),
    "frame without an index": lambda g: _frame(g).to_csv(index=False),
    "frame as HTML": lambda g: _frame(g).to_html(),
    **{
        f"frame as JSON {orient}": lambda g, orient=orient: _frame(g).to_json(orient=orient)
        for orient in ("columns", "records", "split", "values", "table")
    },
    **{
        f"{show.__name__} of {kind}": lambda g, show=show, kind=kind: show(_sparse(g, kind))
        for show in (str, repr)
        for kind in ("csr", "dok", "lil")
    },
    "igraph's leda": lambda g: _saved(igraph.Graph(len(g), g.edges).write_leda, ..., None, None),
    "str of an igraph": lambda g: str(igraph.Graph(len(g), g.edges)),
}

EDGES_ONLY = {
    "edgelist": lambda g: _saved(nx.write_edgelist, g, ...),
    "bare edgelist": lambda g: _saved(nx.write_edgelist, g, ..., data=False),
    "edgelist of names": lambda g: _saved(nx.write_edgelist, _named(g), ..., delimiter=","),
    "edgelist of tuples": lambda g: _saved(nx.write_edgelist, _on_a_grid(g), ...),
    "str of edges": lambda g: str(g.edges),
    "repr of edges": lambda g: repr(_named(g).edges(data=True)),
    "set of edges": lambda g: pprint.pformat(set(g.edges), width=30),
    "edges of tuples": lambda g: pprint.pformat(list(_on_a_grid(g).edges)),
    "an edge a line": lambda g: "\n".join(map(str, g.edges)),
    "numpy's scalars": lambda g: repr(list(map(tuple, _edges(g)))),
    "str of an edge array": lambda g: str(_edges(g)),
    "str of an array of names": lambda g: str(_edges(_named(g))),
    "repr of an edge array": lambda g: repr(_edges(g)),
    "transposed edge array": lambda g: str(_edges(g).T) if g.size() > 3 else "",
    "savetxt of edges": lambda g: _saved(np.savetxt, ..., _edges(g)),
    "npy of edges": lambda g: _saved(np.save, ..., _edges(g)),
    "edge frame": lambda g: nx.to_pandas_edgelist(g).to_csv(),
    "printed edge frame": lambda g: nx.to_pandas_edgelist(g).to_string(),
    "printed plain frame": lambda g: pd.DataFrame(_edges(g)).to_string(),
    "edge frame without a header": lambda g: nx.to_pandas_edgelist(g).to_csv(header=False) * (g.size() > 2),
    "igraph's lgl": lambda g: (
        _saved(igraph.Graph(len(g), g.edges).write_lgl, ..., None, None, False) * (g.size() > 1)
    ),
    **{
        f"edge frame as JSON {orient}": lambda g, orient=orient: nx.to_pandas_edgelist(g).to_json(
            orient=orient
        )
        for orient in ("columns", "records", "split", "values")
    },
    **{
        f"json of edges, indent {indent}": lambda g, indent=indent: json.dumps(list(g.edges), indent=indent)
        for indent in (None, 0, 2)
    },
}
"""These leave isolated vertices out, and may be refused."""

SHOWG_READ = [
    "",
    "-q",
    "-t",
    "-tq",
    "-o1",
    "-l12",
    "-l12 -q",
    "-F",
    "-d",
    "-dq",
    "-a",
    "-aq",
    "-A",
    "-Aq",
    "-e",
    "-e -l9",
]
SHOWG_OTHERS = ["-eq", "-eq -l9", "-c", "-cq", "-ta", "-taq", "-tA", "-tAq"]
LISTG_OTHERS = ["-b", "-M", "-W", "-WL", "-H", "-G", "-s"]


def nauty(program, flags, graphs):
    strings = b"".join(nx.to_graph6_bytes(g, header=False) for g in graphs)
    return subprocess.check_output([f"nauty-{program}", *flags.split()], input=strings)

"""Excluded vertex-minors and pivot-minors, rank-width and local equivalence.

A graph may be a graph6 string, a networkx graph, a 0/1 matrix or a dict of neighbours, and answers use its
own vertex labels. `__init__.pyi` lists the public names. Each is loaded on first use, so importing rwd2 is
quick.

>>> import rwd2
>>> rwd2.rank_width("IheA@GUAo")  # the Petersen graph
3
"""

import lazy_loader

from rwd2.version import VERSION

__getattr__, _, __all__ = lazy_loader.attach_stub(__name__, __file__)
__all__ += ["__version__"]
__version__ = VERSION
__dir__ = __all__.copy

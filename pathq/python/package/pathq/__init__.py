"""Distances, LCAs, medians and counts on the paths of a large weighted tree.

Make a `Tree` with `read`, `from_parents`, `from_edges` or `from_grid`, and ask it in your own ids:

>>> import pathq
>>> tree = pathq.from_edges(["sea", "fork", "oak"], ["fork", "elm", "fork"], [9, 4, 2])
>>> tree.distance("elm", "oak")
6
>>> tree.max(["elm", "oak"], "fork")
array([4, 2])
"""

from . import _native
from ._asking import NoAnswer
from ._make import InputWarning, from_edges, from_grid, from_parents, read
from ._reports import Report, Reports
from ._tree import Tree

__version__ = _native.VERSION

__all__ = [
    "InputWarning",
    "NoAnswer",
    "Report",
    "Reports",
    "Tree",
    "from_edges",
    "from_grid",
    "from_parents",
    "read",
]

"""The four ways to make a tree."""

import os
import warnings
from numbers import Integral
from typing import IO, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Flat, as_array, flat
from ._tree import Tree

Id: TypeAlias = int | np.integer[Any] | str | tuple[int, int]
# A table's column: its name in the header, or its number from 1.
Column: TypeAlias = str | int


class InputWarning(UserWarning):
    """A file could be read, but something in it was odd or had to be guessed."""

    __module__ = "pathq"


def read(
    source: str | os.PathLike[str] | IO[bytes] | IO[str],
    *,
    format: str | None = None,
    weights: Literal["nodes", "edges"] | None = None,
    root: Id | None = None,
    missing_weight: float | None = None,
    nodata: float | None = None,
    tree: int | None = None,
    encoding: str | None = None,
    node: Column | None = None,
    parent: Column | None = None,
    from_: Column | None = None,
    to: Column | None = None,
    weight: Column | None = None,
    header: bool | None = None,
    mst: bool = False,
    delimiter: str | None = None,
    decimal_comma: bool = False,
    verify: bool = True,
    open: Literal["map", "memory"] = "map",
    structure: str | None = None,
    twig_size: int | None = None,
) -> Tree:
    """Reads a tree file in any format that the command knows, or opens a stored index.

    `source` is a path or an open file. The keywords are the command's options, and the default is
    to guess from the file.

    format
        Such as "newick", "nexus", "parents", "edges", "swc", "dimacs", "asc", "hgt" or "tiff".
    weights
        Where the weights of a parent list or a .puu file sit.
    root
        Roots that node's tree there.
    missing_weight
        The weight where a phylogeny or a table gives none.
    nodata
        A value that makes a grid's cell void, beside the one that the file names.
    tree
        Which tree of a Newick or NEXUS file to read, from 1.
    encoding
        Such as "windows-1251".
    node, parent, from_, to, weight
        A table's columns, each by its name or its number from 1.
    header, delimiter, decimal_comma
        Whether a table has a header, what separates its fields, and whether 1,5 is a number.
    mst
        Takes the minimum spanning forest of an edge list that has cycles.
    verify, open
        Whether to check a stored index's checksum, and whether to map it or read it into memory.
    structure, twig_size
        Builds another structure than the default, or the default with other twigs.

    Raises `ValueError` for a bad file, with the place and the cause, and warns with `InputWarning`.
    """
    options = dict(locals(), root=_spelt(root))
    del options["source"]
    if isinstance(source, str | os.PathLike):
        index, messages = _native.read(source, None, options)
    elif hasattr(source, "read"):
        content = source.read()
        if isinstance(content, str):
            content, options["encoding"] = content.encode(), "utf-8"
        index, messages = _native.read(str(getattr(source, "name", "the stream")), content, options)
    else:
        raise TypeError(f"source must be a path or an open file, not {type(source).__name__}")
    for message in messages:
        warnings.warn(message, InputWarning, stacklevel=2)
    return Tree(index)


def from_parents(
    parents: ArrayLike,
    weights: ArrayLike,
    ids: ArrayLike | None = None,
    on: Literal["nodes", "edges"] = "nodes",
    root: Id | None = None,
) -> Tree:
    """Builds from each node's parent and weight, with the nodes in any order.

    Without `ids`, a node is its row number. With them, `parents` holds ids too; or row numbers, if
    no id is a number. A root has -1, `None`, NaN or itself for a parent.

    With `on="edges"` a node has the weight of the edge to its parent, and a root's is ignored.
    `root` roots that node's tree there.

    Raises `ValueError` for a cycle, a repeated id, an unknown parent or a weight not finite.
    """
    if on not in ("nodes", "edges"):
        raise ValueError(f'on must be "nodes" or "edges", not {on!r}')
    named = {} if ids is None else {"ids": ids}
    columns = _columns(parents=parents, weights=weights, **named)
    own_ids = columns[2] if named else None
    return Tree(_native.from_parents(columns[0], columns[1], own_ids, on == "edges", _spelt(root)))


def from_edges(
    sources: ArrayLike,
    targets: ArrayLike,
    weights: ArrayLike,
    mst: bool = False,
    root: Id | None = None,
) -> Tree:
    """Builds from edges in any order and direction, whose ends are integers or strings.

    With `mst` the edges may have cycles, and their minimum spanning forest is kept. A tree is
    rooted at `root`, or else at the first of its nodes to appear.

    Raises `ValueError` for a cycle, a missing id or a weight that is not finite.
    """
    first, second, third = _columns(sources=sources, targets=targets, weights=weights)
    return Tree(_native.from_edges(first, second, third, mst, _spelt(root)))


def from_grid(heights: ArrayLike, nodata: float | None = None, root: Id | None = None) -> Tree:
    """Builds from a two-dimensional array of heights. A node is `(row, column)`.

    The tree is the minimum spanning forest in which the step to a neighbour costs the difference in
    height, and its weights are the heights. A cell that is NaN, masked or `nodata` is no node.

    Raises `ValueError` if a height is infinite, or every cell is void.
    """
    mask = None
    if isinstance(heights, np.ma.MaskedArray):
        heights, mask = heights.data, np.ma.getmaskarray(heights).flatten()
    array = as_array(heights)
    if array.ndim != 2 or array.size == 0:
        raise ValueError(f"heights must have rows and columns, but their shape is {array.shape}")
    if isinstance(nodata, float | int) and array.dtype.kind == "f":
        # In an array of float32, -9999.9 is another number than in Python.
        with np.errstate(over="ignore"):
            rounded = array.dtype.type(nodata)
        nodata = float(rounded) if np.isfinite(rounded) else nodata
    cells = flat(array, "heights")
    return Tree(_native.from_grid(cells, array.shape[1], mask, nodata, _spelt(root)))


def _columns(**named: ArrayLike) -> list[Flat]:
    """The arguments as flat columns, if they are one-dimensional and equally long."""
    arrays = {what: as_array(values) for what, values in named.items()}
    for what, array in arrays.items():
        if array.ndim != 1:
            raise ValueError(f"{what} must have one dimension, but their shape is {array.shape}")
    if len({len(array) for array in arrays.values()}) > 1:
        lengths = ", ".join(f"{len(array)} {what}" for what, array in arrays.items())
        raise ValueError(f"the lengths differ: {lengths}")
    return [flat(array, what) for what, array in arrays.items()]


def _spelt(node: object) -> str | None:
    """An id as the command spells it."""
    if node is None or isinstance(node, str):
        return node
    parts = as_array(node)
    if parts.shape not in [(), (2,)] or not all(isinstance(part, Integral) for part in parts.flat):
        raise TypeError("root must be an integer, a string or (row, column)")
    return ":".join(map(str, parts.flat))

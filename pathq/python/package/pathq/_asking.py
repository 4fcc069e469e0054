"""The one way of every query: look the nodes up, broadcast, ask the native half, and fill gaps."""

import enum
import math
import operator
import os
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arrays import Array, Flat, as_array, filled, flat, from_words, spread
from ._reports import Reports

Ranks: TypeAlias = NDArray[np.uint32]

_SCALARS = (int, str, tuple, np.integer, np.void)
_GIVE_NODES = {"lca", "argmin", "argmax", "node_at", "parent", "root", "id"}
_GIVE_COUNTS = {"count", "length", "depth"}
_ABOUT_ONE_NODE = {"parent", "root", "depth", "weight", "id"}

# The code of `Gap::Disconnected` in src/query.rs.
_DISCONNECTED = 1
# The rank that stands for "@root" in src/nodes.rs.
_ROOT = 2**32 - 1
# What the field of a handle's dtype is called, before the tree's own mark.
_HANDLE = "node of tree "


class NoAnswer(ValueError):
    """A query has no answer: its nodes are in different trees, or its path is too short.

    The message names the first such pair. Pass `fill=` to get a value in its place.
    """

    __module__ = "pathq"


class Default(enum.Enum):
    """The default of `fill`, for which `None` is a value like any other."""

    RAISE = enum.auto()

    def __repr__(self) -> str:
        return "<raise NoAnswer>"


RAISE = Default.RAISE


class Batch(NamedTuple):
    """Queries as the native half takes them."""

    shape: tuple[int, ...]
    ends: list[Ranks]
    arguments: list[tuple[str, Flat]]
    threads: int | None


class Asker:
    """A native index, and the dtype that marks its handles.

    A handle is a rank in preorder, in a structured dtype whose one field is named after the tree.
    So NumPy indexes, joins and pickles handles, but never takes them for numbers.
    """

    def __init__(self, index: _native.Index) -> None:
        self.index = index
        self.handle = np.dtype([(_HANDLE + os.urandom(6).hex(), np.uint32)])

    def __getstate__(self) -> tuple[bytes, np.dtype[np.void]]:
        return self.index.to_bytes(), self.handle

    def __setstate__(self, state: tuple[bytes, np.dtype[np.void]]) -> None:
        self.index, self.handle = _native.from_bytes(state[0]), state[1]

    def ask(
        self, name: str, u: Any, v: Any, fill: object, threads: int | None, **arguments: Any
    ) -> Any:
        """The answers of the query `name`. One about a single node has that node at both ends."""
        gives_nodes = name in _GIVE_NODES
        if threads is not None:
            threads = checked(threads)
        # A single query needs no array. If it has no answer, the general way finds out why.
        if isinstance(u, _SCALARS) and isinstance(v, _SCALARS):
            is_end = name not in _ABOUT_ONE_NODE
            first, second = self.rank(u, is_end), self.rank(v, is_end)
            if first is not None and second is not None:
                values = tuple(arguments.values())
                answer = self.index.ask_one(name, (first, second), values, gives_nodes)
                if answer is not None:
                    return answer

        batch = self._batch(name, u, v, arguments, threads)
        words, wide, gaps = self._words(name, batch, fill)
        if batch.shape == () and gaps[0]:
            return fill
        if gives_nodes:
            answers = self.ids(words.astype(np.uint32), threads)
        else:
            answers = from_words(words, wide, self.index.has_floats and name not in _GIVE_COUNTS)
        if batch.shape == ():
            return _scalar(answers)
        if fill is not RAISE:
            answers = filled(answers, gaps != 0, fill)
        return answers.reshape(batch.shape + answers.shape[1:])

    def report(self, u: Any, v: Any, fill: object, threads: int | None, **bounds: Any) -> Any:
        """Counts the hits first, so that their arrays are allocated once, or found too large."""
        batch = self._batch("report", u, v, bounds, checked(threads))
        counts, _, gaps = self._words("count", batch, fill)
        offsets = np.concatenate([[0], np.cumsum(counts)])
        ranks, words = np.zeros(offsets[-1], np.uint32), np.zeros(offsets[-1], np.int64)
        wide = self.index.report(batch.ends, batch.arguments, offsets, ranks, words, batch.threads)
        weights = from_words(words, wide, self.index.has_floats)
        nodes = self.ids(ranks, batch.threads)
        reports = Reports(nodes, weights, offsets, batch.shape, gaps != 0, fill)
        return reports[0] if batch.shape == () else reports

    def rank(self, node: object, is_end: bool) -> int | None:
        """The rank of `node`, if it is a single id or handle of this tree."""
        if type(node) is np.void:
            return node.item()[0] if node.dtype == self.handle else None
        return self.index.find_one(node, is_end)

    def ranks(self, nodes: Any, threads: int | None, are_ends: bool = False) -> Ranks:
        """The ranks of ids or handles. The ends of paths may also be "@root"."""
        array = as_array(nodes)
        if array.dtype == self.handle:
            return array.view(np.uint32)
        if array.dtype.names and array.dtype.names[0].startswith(_HANDLE):
            raise ValueError("these handles belong to another tree")
        columns = None
        if self.index.id_kind == "cells" and not _is_text(array) and array.shape != (0,):
            if array.shape[-1:] != (2,):
                raise ValueError(
                    "a grid's node is (row, column), so the last axis must have length 2, "
                    f"but the shape is {array.shape}"
                )
            array, columns = array[..., 0], flat(array[..., 1], "nodes")
        ranks = np.empty(array.shape, np.uint32)
        self.index.find(flat(array, "nodes"), columns, are_ends, ranks.reshape(-1), threads)
        return ranks

    def id(self, rank: int) -> object:
        """The id of one rank."""
        return self.index.ask_one("id", (rank, rank), (), True)

    def ids(self, ranks: Ranks, threads: int | None) -> Array:
        """The ids of a flat array of ranks. Those of a grid have a second axis."""
        if self.index.id_kind == "strings":
            return self.index.string_ids(ranks)
        are_cells = self.index.id_kind == "cells"
        words = np.empty((len(ranks), 2) if are_cells else len(ranks), np.int64)
        return from_words(words, self.index.numeric_ids(ranks, words.reshape(-1), threads), False)

    def are_leaves(self, ranks: Ranks) -> NDArray[np.bool_]:
        """Which of all `ranks` are nobody's parent."""
        parents, _, gaps = self._words("parent", Batch(ranks.shape, [ranks, ranks], [], None), None)
        return np.bincount(parents[gaps == 0], minlength=len(ranks)) == 0  # type: ignore[no-any-return]

    def _batch(
        self, name: str, u: Any, v: Any, arguments: dict[str, Any], threads: int | None
    ) -> Batch:
        first = self.ranks(u, threads, name not in _ABOUT_ONE_NODE)
        second = first if v is u else self.ranks(v, threads, True)
        arrays = {what: as_array(values) for what, values in arguments.items()}
        shapes = {what: array.shape for what, array in {"u": first, "v": second, **arrays}.items()}
        try:
            shape = np.broadcast_shapes(*shapes.values())
        except ValueError:
            listed = ", ".join(f"{what} {shape}" for what, shape in shapes.items())
            raise ValueError(f"the shapes do not broadcast: {listed}") from None
        ends = [np.require(spread(end, shape), None, ["C", "A"]).ravel() for end in (first, second)]
        columns = [(what, flat(spread(array, shape), what)) for what, array in arrays.items()]
        return Batch(shape, ends, columns, threads)

    def _words(
        self, name: str, batch: Batch, fill: object
    ) -> tuple[NDArray[np.int64], list[tuple[int, int]], NDArray[np.uint8]]:
        """The native answers, and for each query 0 or the code of why it has none."""
        size = math.prod(batch.shape)
        words, gaps = np.zeros(size, np.int64), np.zeros(size, np.uint8)
        wide = self.index.ask(name, batch.ends, batch.arguments, words, gaps, batch.threads)
        if fill is RAISE and gaps.any():
            raise NoAnswer(self._explain(name, batch, gaps))
        return words, wide, gaps

    def _explain(self, name: str, batch: Batch, gaps: NDArray[np.uint8]) -> str:
        """Which query is the first with no answer, and why."""
        at = int(np.argmax(gaps != 0))
        first, second = (int(end[min(at, len(end) - 1)]) for end in batch.ends)
        u, v = ("@root" if rank == _ROOT else self.id(rank) for rank in (first, second))
        if gaps[at] == _DISCONNECTED:
            why = f"{u!r} and {v!r} are in different trees"
        elif name in _ABOUT_ONE_NODE:
            why = f"{u!r} is a root, with no parent and no edge above it"
        else:
            length = self.index.ask_one("length", (first, second), (), False)
            unit = ("edge" if self.index.on_edges else "node") + "s" * (length != 1)
            why = f"the path from {u!r} to {v!r} has {length} {unit}, too few for this {name}"
        if batch.shape != ():
            place = ", ".join(map(str, np.unravel_index(at, batch.shape)))
            why += f" (at position {place}; {np.count_nonzero(gaps)} of {len(gaps)} have no answer)"
        return why + "; pass fill= to get a value instead"


def checked(threads: int | None) -> int | None:
    """`threads`, if it is `None` or a count."""
    if threads is None:
        return None
    if operator.index(threads) < 1:
        raise ValueError(f"threads must be at least 1, not {threads}")
    return min(threads, 2**16)


def _is_text(array: Array) -> bool:
    return array.dtype.kind in "UST" or (array.size > 0 and isinstance(array.flat[0], str))


def _scalar(answers: Array) -> Any:
    """The first of `answers` as Python's own int, float, str or tuple."""
    answer = answers[:1].tolist()[0]
    return tuple(answer) if isinstance(answer, list) else answer

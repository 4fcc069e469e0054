"""The tree and its queries."""

import os
from functools import cached_property
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._asking import RAISE, Asker, checked

# An id, a handle, or an array, list or column of either.
Nodes: TypeAlias = ArrayLike


class Tree:
    """A weighted tree or forest, indexed for queries about the path between two nodes.

    `read`, `from_parents`, `from_edges` and `from_grid` make one. It never changes afterwards.

    A node is your own id: an integer, a string, or a grid's `(row, column)`. One end of a path may
    be `"@root"`, the root of the other end's tree. The weights of a path are those of its nodes,
    both ends included, or those of its edges, as `on` says.

    Scalars give a Python scalar. Arrays, lists and pandas columns broadcast, and give a NumPy
    array. Every query also takes:

    fill
        The value for a query with no answer, which else raises `NoAnswer`: its nodes are in
        different trees, or its path has too few weights.
    threads
        The most cores to use. The default is all.

    An unknown node raises `KeyError`.
    """

    __module__ = "pathq"

    def __init__(self, index: _native.Index) -> None:
        if not isinstance(index, _native.Index):
            raise TypeError("make a Tree with read, from_parents, from_edges or from_grid")
        self._asker = Asker(index)

    def sum(self, u: Nodes, v: Nodes, *, fill: object = RAISE, threads: int | None = None) -> Any:
        """The sum of the path's weights, which is 0 for a path with no edge.

        Integers add up exactly, even beyond 64 bits. Floats are rounded once, as by `math.fsum`.
        """
        return self._asker.ask("sum", u, v, fill, threads)

    distance = sum

    def median(
        self, u: Nodes, v: Nodes, *, fill: object = RAISE, threads: int | None = None
    ) -> Any:
        """The weight at sorted position `length // 2`: of two in the middle, the greater."""
        return self._asker.ask("median", u, v, fill, threads)

    def select(
        self, u: Nodes, v: Nodes, k: ArrayLike, *, fill: object = RAISE, threads: int | None = None
    ) -> Any:
        """The `k`-th smallest weight on the path, from 0."""
        return self._asker.ask("select", u, v, fill, threads, k=k)

    def quantile(
        self, u: Nodes, v: Nodes, q: ArrayLike, *, fill: object = RAISE, threads: int | None = None
    ) -> Any:
        """The weight at sorted position `min(floor(q * length), length - 1)`, for `0 <= q <= 1`."""
        return self._asker.ask("quantile", u, v, fill, threads, q=q)

    def min(self, u: Nodes, v: Nodes, *, fill: object = RAISE, threads: int | None = None) -> Any:
        """The least weight on the path."""
        return self._asker.ask("min", u, v, fill, threads)

    def max(self, u: Nodes, v: Nodes, *, fill: object = RAISE, threads: int | None = None) -> Any:
        """The greatest weight on the path."""
        return self._asker.ask("max", u, v, fill, threads)

    def argmin(
        self, u: Nodes, v: Nodes, *, fill: object = RAISE, threads: int | None = None
    ) -> Any:
        """The first node from `u` with the least weight. An edge is named by its lower end."""
        return self._asker.ask("argmin", u, v, fill, threads)

    def argmax(
        self, u: Nodes, v: Nodes, *, fill: object = RAISE, threads: int | None = None
    ) -> Any:
        """The first node from `u` with the greatest weight. An edge is named by its lower end."""
        return self._asker.ask("argmax", u, v, fill, threads)

    def count(
        self,
        u: Nodes,
        v: Nodes,
        low: ArrayLike = -np.inf,
        high: ArrayLike = np.inf,
        *,
        fill: object = RAISE,
        threads: int | None = None,
    ) -> Any:
        """How many weights on the path lie from `low` to `high`, both included."""
        return self._asker.ask("count", u, v, fill, threads, low=low, high=high)

    def report(
        self,
        u: Nodes,
        v: Nodes,
        low: ArrayLike = -np.inf,
        high: ArrayLike = np.inf,
        *,
        fill: object = RAISE,
        threads: int | None = None,
    ) -> Any:
        """The nodes or edges whose weights lie from `low` to `high`, in order from `u` to `v`.

        Scalars give a `Report`, and arrays give `Reports`. With no bounds it lists the whole path.
        """
        return self._asker.report(u, v, fill, threads, low=low, high=high)

    def length(
        self, u: Nodes, v: Nodes, *, fill: object = RAISE, threads: int | None = None
    ) -> Any:
        """The number of weights on the path."""
        return self._asker.ask("length", u, v, fill, threads)

    def lca(self, u: Nodes, v: Nodes, *, fill: object = RAISE, threads: int | None = None) -> Any:
        """The lowest common ancestor."""
        return self._asker.ask("lca", u, v, fill, threads)

    def node_at(
        self, u: Nodes, v: Nodes, k: ArrayLike, *, fill: object = RAISE, threads: int | None = None
    ) -> Any:
        """The node that lies `k` edges from `u` on the way to `v`."""
        return self._asker.ask("node_at", u, v, fill, threads, k=k)

    def parent(self, node: Nodes, *, fill: object = RAISE, threads: int | None = None) -> Any:
        """The parent. A root has no answer."""
        return self._asker.ask("parent", node, node, fill, threads)

    def weight(self, node: Nodes, *, fill: object = RAISE, threads: int | None = None) -> Any:
        """The weight of the node, or of the edge to its parent, which a root does not have."""
        return self._asker.ask("weight", node, node, fill, threads)

    def depth(self, node: Nodes, *, threads: int | None = None) -> Any:
        """The number of edges between the node and its root."""
        return self._asker.ask("depth", node, node, RAISE, threads)

    def root(self, node: Nodes, *, threads: int | None = None) -> Any:
        """The root of the node's tree."""
        return self._asker.ask("root", node, node, RAISE, threads)

    def distance_matrix(
        self, nodes: Nodes, *, fill: object = RAISE, threads: int | None = None
    ) -> NDArray[Any]:
        """The square array whose item `[i, j]` is `distance(nodes[i], nodes[j])`."""
        found = np.asarray(self.find(nodes, threads=threads))
        if found.ndim != 1:
            raise ValueError(f"nodes must have one dimension, but their shape is {found.shape}")
        return np.asarray(self.sum(found[:, np.newaxis], found, fill=fill, threads=threads))

    def find(self, nodes: Nodes, *, threads: int | None = None) -> Any:
        """Looks ids up once, and gives a NumPy array of handles that every query takes for them.

        Handles are good for this tree and its pickled copies. `ids` turns them back.
        """
        return self._asker.ranks(nodes, checked(threads)).view(self._asker.handle)[()]

    def ids(self, handles: Nodes, *, threads: int | None = None) -> Any:
        """The ids of the nodes: the inverse of `find`."""
        return self._asker.ask("id", handles, handles, RAISE, threads)

    @cached_property
    def nodes(self) -> NDArray[Any]:
        """The ids of all nodes in preorder, where each comes after its parent. Read-only."""
        return self._listed(np.arange(len(self), dtype=np.uint32))

    @cached_property
    def leaves(self) -> NDArray[Any]:
        """The ids of the nodes with no child, a phylogeny's tips, in preorder. Read-only."""
        ranks = np.arange(len(self), dtype=np.uint32)
        return self._listed(ranks[self._asker.are_leaves(ranks)])

    def _listed(self, ranks: NDArray[np.uint32]) -> NDArray[Any]:
        ids = self._asker.ids(ranks, None)
        ids.flags.writeable = False
        return ids

    @property
    def on(self) -> Literal["nodes", "edges"]:
        """Where the weights sit."""
        return "edges" if self._asker.index.on_edges else "nodes"

    @property
    def nbytes(self) -> int:
        """The size of the index with its ids, without a table of sums that queries have made."""
        return self._asker.index.nbytes

    def save(self, path: str | os.PathLike[str], *, sums: bool = False) -> None:
        """Stores the index as `pathq build` does, for `read` or the command to open at once.

        `sums` also stores the table that makes sums fast, which is else made when it is needed.
        """
        self._asker.index.save(path, sums)

    def __len__(self) -> int:
        return len(self._asker.index)

    def __contains__(self, node: object) -> bool:
        return self._asker.rank(node, False) is not None

    def __getstate__(self) -> dict[str, Asker]:
        return {"_asker": self._asker}

    def __repr__(self) -> str:
        index = self._asker.index
        nodes = f"{len(self):,} node" + "s" * (len(self) != 1)
        forest = f" in {index.trees:,} trees" if index.trees > 1 else ""
        weights = "float" if index.has_floats else "integer"
        first = ", ".join(repr(self._asker.id(rank)) for rank in range(min(len(self), 3)))
        ids = f"[{first}{', ...' * (len(self) > 3)}]"
        return f"<pathq.Tree: {nodes}{forest}, {weights} weights on the {self.on}, ids {ids}>"

"""What `Tree.report` returns."""

import operator
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple, SupportsIndex

import numpy as np
from numpy.typing import NDArray


class Report(NamedTuple):
    """The nodes of one path whose weights lie in a range, in order along it, and those weights.

    An edge is named by its lower end: the node whose parent is the other end.
    """

    nodes: NDArray[Any]
    weights: NDArray[Any]


@dataclass(frozen=True, eq=False)
class Reports:
    """Many reports end to end, as the rows of a CSR matrix are.

    The hits of query `i`, counted in C order, are `nodes[offsets[i]:offsets[i + 1]]` and the same
    slice of `weights`. `reports[i]` gives them as a `Report`, or gives the query's `fill` if its
    pair has no path. With a `shape` of more dimensions, `reports[i, j]` works too.
    """

    nodes: NDArray[Any]
    weights: NDArray[Any]
    offsets: NDArray[np.int64]
    shape: tuple[int, ...]
    _has_no_path: NDArray[np.bool_] = field(repr=False)
    _fill: object = field(repr=False)

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __getitem__(self, query: SupportsIndex | tuple[int, ...]) -> Any:
        if isinstance(query, tuple):
            indices = [range(side)[i] for i, side in zip(query, self.shape, strict=True)]
            query = np.ravel_multi_index(indices, self.shape)
        position = range(len(self))[operator.index(query)]
        if self._has_no_path[position]:
            return self._fill
        hits = slice(self.offsets[position], self.offsets[position + 1])
        return Report(self.nodes[hits], self.weights[hits])

    def __iter__(self) -> Iterator[Any]:
        return (self[position] for position in range(len(self)))

# The native half, from src/. A node is its rank in preorder here. A word is an integer or the bits
# of a float; an integer that fits no word is returned with its position instead.

from os import PathLike
from typing import Any, Literal, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

__all__ = ["VERSION", "Index", "from_bytes", "from_edges", "from_grid", "from_parents", "read"]

_Flat: TypeAlias = NDArray[Any] | list[Any]
_Ranks: TypeAlias = NDArray[np.uint32]
_Words: TypeAlias = NDArray[np.int64]
_Wide: TypeAlias = list[tuple[int, int]]

VERSION: str

@final
class Index:
    @property
    def id_kind(self) -> Literal["integers", "strings", "cells"]: ...
    @property
    def trees(self) -> int: ...
    @property
    def on_edges(self) -> bool: ...
    @property
    def has_floats(self) -> bool: ...
    @property
    def nbytes(self) -> int: ...
    def __len__(self) -> int: ...
    def find_one(self, id: object, is_end: bool) -> int | None: ...
    def find(
        self, ids: _Flat, columns: _Flat | None, are_ends: bool, ranks: _Ranks, threads: int | None
    ) -> None: ...
    def ask_one(
        self, name: str, ends: tuple[int, int], arguments: tuple[object, ...], gives_node: bool
    ) -> int | float | str | tuple[int, int] | None: ...
    def ask(
        self,
        name: str,
        ends: list[_Ranks],
        arguments: list[tuple[str, _Flat]],
        words: _Words,
        gaps: NDArray[np.uint8],
        threads: int | None,
    ) -> _Wide: ...
    def report(
        self,
        ends: list[_Ranks],
        arguments: list[tuple[str, _Flat]],
        offsets: _Words,
        ranks: _Ranks,
        words: _Words,
        threads: int | None,
    ) -> _Wide: ...
    def numeric_ids(self, ranks: _Ranks, words: _Words, threads: int | None) -> _Wide: ...
    def string_ids(self, ranks: _Ranks) -> NDArray[np.object_]: ...
    def save(self, path: str | PathLike[str], sums: bool) -> None: ...
    def to_bytes(self) -> bytes: ...

def from_bytes(bytes: bytes) -> Index: ...
def from_edges(
    sources: _Flat, targets: _Flat, weights: _Flat, mst: bool, root: str | None
) -> Index: ...
def from_grid(
    heights: _Flat, columns: int, mask: NDArray[np.bool_] | None, nodata: object, root: str | None
) -> Index: ...
def from_parents(
    parents: _Flat, weights: _Flat, ids: _Flat | None, on_edges: bool, root: str | None
) -> Index: ...
def read(
    path: str | PathLike[str], content: bytes | None, keywords: dict[str, object]
) -> tuple[Index, list[str]]: ...

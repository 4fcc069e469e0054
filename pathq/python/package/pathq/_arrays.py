"""From whatever the user has to the few flat arrays that the native half reads, and back."""

from numbers import Integral, Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Flat: TypeAlias = Array | list[Any]

_WIDEST = {"i": np.int64, "u": np.uint64, "f": np.float64}
_EXACT_IN_FLOAT = 2**53


def as_array(values: Any) -> Array:
    """`values` as an array, with nothing rounded or respelt, and `None` for what is missing."""
    if isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        return np.where(np.ma.getmaskarray(values), np.array(None), values.data.astype(object))
    if isinstance(values, np.ndarray | np.generic):
        return np.asarray(values)
    if isinstance(values, range):
        return np.arange(values.start, values.stop, values.step)
    if isinstance(values, list | tuple):
        first: object = values
        for _ in range(64):  # NumPy's most dimensions; a list may contain itself.
            if isinstance(first, list | tuple) and first:
                first = first[0]
        if isinstance(first, np.ndarray | np.void) and first.dtype.names:
            return np.asarray(values)
        # NumPy's own guess would round [2**63, -1] to floats, and pad all strings to the longest.
        return np.array(values, dtype=object)
    if isinstance(values, str):
        return np.array(values, dtype=object)
    if getattr(values, "hasnans", False) and not isinstance(values.dtype, np.dtype):
        # A nullable column of pandas, whose integers would else be rounded to floats.
        return np.asarray(values.astype(object).to_numpy(na_value=None))
    return np.asarray(values)


def flat(array: Array, what: str) -> Flat:
    """The items of `array` in C order, as one of the variants of `Flat` in src/column.rs."""
    kind = array.dtype.kind
    if array.size == 0:
        return np.empty(0, np.int64)
    if kind in "OT":
        return array.ravel().tolist()
    if kind == "S":
        return flat(np.char.decode(array, "utf-8"), what)
    if kind == "U":
        width = max(array.dtype.itemsize // 4, 1)
        return _plain(array, f"U{width}").view(np.uint32).reshape(-1, width)
    if kind not in _WIDEST:
        raise TypeError(f"{what}: the dtype {array.dtype} is not supported")
    if array.dtype.itemsize > 8:
        with np.errstate(over="ignore"):
            if not np.array_equal(array.astype(np.float64), array, equal_nan=True):
                raise ValueError(f"{what}: some {array.dtype} values are no float64; round them")
    return _plain(array, _WIDEST[kind])


def _plain(array: Array, dtype: Any) -> Array:
    """A flat, aligned array in this machine's byte order: `array` itself if it is one already."""
    return np.require(array, dtype, ["C", "A"]).reshape(-1)


def spread(array: Array, shape: tuple[int, ...]) -> Array:
    """`array` broadcast to `shape`, but a single item as it is: the native half repeats that."""
    return array if array.size == 1 else np.broadcast_to(array, shape)


def from_words(words: NDArray[np.int64], wide: list[tuple[int, int]], are_floats: bool) -> Array:
    """The numbers in `words` and `wide`, in the first of int64, uint64 and object to hold all."""
    if are_floats:
        return words.view(np.float64)
    if not wide:
        return words
    positions, integers = zip(*wide, strict=True)
    is_unsigned = min(words.min(), *integers) >= 0 and max(integers) < 2**64
    widened = words.astype(np.uint64 if is_unsigned else object)
    widened[list(positions)] = np.array(integers, widened.dtype)
    return widened


def filled(answers: Array, gaps: NDArray[np.bool_], fill: Any) -> Array:
    """`answers` with `fill` in the `gaps`, in a dtype that holds both exactly."""
    # The fill for a grid's nodes may be a row and a column.
    items = list(fill) if answers.ndim == 2 and isinstance(fill, list | tuple) else [fill]
    are_integers = all(isinstance(item, Integral) for item in items)
    if answers.dtype.kind == "O" or not all(isinstance(item, Real) for item in items):
        dtype: Any = object
    elif answers.dtype.kind == "f":
        dtype = answers.dtype
    elif are_integers:
        limits = np.iinfo(answers.dtype)
        dtype = answers.dtype if all(limits.min <= item <= limits.max for item in items) else object
    else:
        magnitude = max(int(answers.max(initial=0)), -int(answers.min(initial=0)))
        dtype = np.float64 if magnitude <= _EXACT_IN_FLOAT else object
    answers = answers.astype(dtype, copy=False)
    answers[gaps] = np.fromiter(items, dtype)
    return answers

"""What may go in, what comes out, and what bad input raises."""

import itertools
import warnings

import numpy as np
import pandas as pd
import pytest

import pathq

LINE = pathq.from_parents([-1, 0, 1, 2], [1, 20, 300, 4000])
FOREST = pathq.from_edges(["a", "b", "x"], ["b", "ç", "y"], [1.5, 2.0, 4.0])
GRID = pathq.from_grid([[1, 2], [3, 4]])


def layouts(array):
    unaligned = np.frombuffer(b"\0" + array.tobytes(), array.dtype, offset=1)
    swapped = array.astype(array.dtype.newbyteorder())
    return [array, np.repeat(array, 2)[::2], array[::-1].copy()[::-1], unaligned, swapped]


@pytest.mark.parametrize("dtype", np.typecodes["AllInteger"] + np.typecodes["Float"])
def test_numbers_of_any_dtype_and_layout(dtype):
    for array in layouts(np.array([0, 0, 1, 3], dtype)):
        assert LINE.sum(array, 3).tolist() == [4321, 4321, 4320, 4000]
        assert LINE.select(0, 3, array).tolist() == [1, 1, 20, 4000]
        assert pathq.from_parents(array, array).sum(1, 2) == 1
        assert LINE.max(array[2], array[3]) == 4000


def test_strings_of_any_kind():
    names = ["ç", "a"]
    kinds = [*layouts(np.array(names)), np.char.encode(names, "utf-8"), np.array(names, "T")]
    kinds += [pd.Series(names, dtype=dtype) for dtype in (object, "string", "category")]
    for array in [*kinds, tuple(names), pd.Index(names)]:
        assert FOREST.distance(array, "b").tolist() == [2.0, 1.5]


@pytest.mark.parametrize(
    ("ids", "parents"),
    [
        ([7, 5, 9], pd.Series([5, None, 5])),
        ([7, 2**60 + 1, 9], pd.Series([2**60 + 1, None, 2**60 + 1], dtype="Int64")),
        ([7, 5, 9], np.ma.masked_equal([5, 0, 5], 0)),
        ([7, -1, 9], [-1, -1, -1]),
        (list("abc"), pd.Series(["b", None, "b"], dtype="string")),
        (list("abc"), ["b", -1, "b"]),
        (list("abc"), [1, -1, 1]),
    ],
)
def test_the_ways_to_mark_a_root(ids, parents):
    tree = pathq.from_parents(parents, [1, np.nan, 2], ids, on="edges")
    assert (tree.lca(ids[0], ids[2]), tree.distance(ids[0], ids[2])) == (ids[1], 3)


def test_shapes_and_dtypes_of_answers():
    assert LINE.count([[0], [2]], 3, [0, 100, 5000]).tolist() == [[4, 2, 0], [2, 2, 0]]
    assert LINE.report([[0], [2]], [2, 3], 20)[1, -1].nodes.tolist() == [2, 3]
    assert type(LINE.sum(np.array(0), 1)) is int and type(FOREST.max("a", "ç")) is float
    assert LINE.sum([0], 1).dtype == FOREST.length(["a"], "b").dtype == np.int64
    assert LINE.median([], []).shape == (0,) and GRID.lca([], []).shape == (0, 2)
    assert len(FOREST.report([], "a")) == len(pathq.from_edges([], [], []).nodes) == 0
    for fill, dtype in [(-1, np.int64), (np.inf, float), (None, object), (2**70, object)]:
        answers = LINE.select(0, 1, [0, 9], fill=fill)
        assert (answers.tolist(), answers.dtype) == ([1, fill], dtype)
    huge = pathq.from_parents([-1, 0], [2**53 + 1, 2**63])
    assert huge.select(0, 1, [0, 2], fill=0.5).tolist() == [2**53 + 1, 0.5]
    assert huge.max([0], 1).dtype == np.uint64


def test_handles_are_indexed_as_arrays_are():
    handles = FOREST.find([["a", "b"], ["ç", "x"]])
    assert FOREST.ids(handles.T[0, ::-1]).tolist() == ["ç", "a"]
    assert FOREST.ids(np.concatenate(handles)[[3, 0]]).tolist() == ["x", "a"]
    assert FOREST.lca([handles[0, 1], handles[1, 0]], handles[1, 0]).tolist() == ["b", "ç"]


def test_repr():
    assert repr(FOREST) == (
        "<pathq.Tree: 5 nodes in 2 trees, float weights on the edges, ids ['a', 'b', 'ç', ...]>"
    )


BAD = """
FOREST.sum("a", ["b", "x"])             | NoAnswer   | 'a' and 'x' are in different trees .at position 1
FOREST.report("a", "y")                 | NoAnswer   | different trees
FOREST.median("a", "@root")             | NoAnswer   | has 0 edges
FOREST.parent("x")                      | NoAnswer   | 'x' is a root
FOREST.sum("A", "b", fill=0)            | KeyError   | did you mean "a"
FOREST.sum("@root", "@root")            | KeyError   | other end
LINE.sum([0, -1], 1)                    | KeyError   | position 1: no node is called "-1"
LINE.sum(1.5, 1)                        | KeyError   | 1.5
LINE.sum([0, None], 1)                  | KeyError   | NaN
GRID.sum((0, 2), (0, 0))                | KeyError   | 0:2
GRID.sum([0, 1, 1], (0, 0))             | ValueError | last axis
LINE.sum([0, 1], [0, 1, 2])             | ValueError | do not broadcast
LINE.sum(GRID.find((0, 0)), 1)          | ValueError | another tree
LINE.sum([True, False], 1)              | TypeError  | bool
LINE.sum(np.ones(2, bool), 1)           | TypeError  | bool
LINE.sum([[0], [1, 2]], 1)              | TypeError  | unequal length
LINE.sum(0, 1, threads=0)               | ValueError | at least 1
LINE.select(0, 1, -1)                   | ValueError | k must be
LINE.quantile(0, 1, [0.5, np.nan])      | ValueError | from 0 to 1
LINE.count(0, 1, np.nan, 5)             | ValueError | low must be a number
LINE.count(0, 1, 0, "5")                | TypeError  | high: expected numbers
LINE.distance_matrix([[0]])             | ValueError | one dimension
from_parents([1, 0], [1, 2])            | ValueError | its own ancestor
from_parents([-1, -2], [1, 2])          | ValueError | parent of node 1 is -2
from_parents([-1, 0], [1])              | ValueError | 2 parents, 1 weights
from_parents([-1, 0], [1, np.nan])      | ValueError | node 1 is NaN
from_parents([-1, 0], [2**63 + 1, -1])  | ValueError | no 64-bit type
from_parents([-1, 4], [1, 2], [4, 4])   | ValueError | both have the id
from_parents([-1, 6], [1, 2], [4, 5])   | ValueError | is no node
from_parents([-1], [1], on="edge")      | ValueError | on must be
from_edges([0, 1], [1, 0], [1, 2])      | ValueError | cycle.*mst=True
from_edges([0], [None], [1])            | ValueError | targets: the id at position 0 is missing
from_edges([0], [1], [1j])              | TypeError  | complex
from_edges([0], [1], [1], root=2)       | ValueError | no node is called "2"
from_grid([1, 2])                       | ValueError | rows and columns
from_grid([[1, np.inf]])                | ValueError | 0:1 is inf
"""


@pytest.mark.parametrize("row", BAD.strip().splitlines(), ids=lambda row: row[:40].strip())
def test_bad_input_names_its_cause(row):
    call, error, message = map(str.strip, row.split("|"))
    names = vars(pathq) | globals()
    with pytest.raises(eval(error, names), match=message):
        eval(call, names)


def test_no_input_panics():
    """A panic is a BaseException, so it is not caught here."""
    odd = [0, -1, 2**64, 10**50, 0.5, np.nan, np.inf, None, True, 1j, "", "a", "@root", "@99"]
    odd += ["\ud800", b"\xff", (0, 0), (), {}, object(), [[]], np.zeros((0, 2)), [[np.nan]]]
    odd += [[item, item] for item in odd] + [[0, "a"], [-1, 0], [2**127 - 1, -(2**127)]]
    odd += [np.zeros(2, dtype) for dtype in ("U1", "S1", "M8[s]", "V4", "i1,i1", "g", "O")]
    odd += [np.array([0x110000], "u4").view("U1"), np.broadcast_to(0, 2**55)]
    trees = [LINE, FOREST, GRID, pathq.from_parents([], [])]
    odd += [np.array([9, 2**32 - 1], "u4").view(tree.find([]).dtype) for tree in trees]
    calls = [pathq.from_parents, pathq.from_grid, lambda a, b: pathq.from_parents(a, [1, 2], b)]
    calls += [lambda a, b: pathq.from_edges(a, [0, 1], b), lambda a, b: pathq.from_edges(a, b, a)]
    calls += [lambda a, b: pathq.from_edges([0], [1], [2], a, b)]
    calls += [query for tree in trees for query in (tree.lca, tree.sum, tree.report)]
    calls += [lambda a, b, query=query: query(a, 1, b) for query in (LINE.select, LINE.quantile)]
    calls += [lambda a, b: LINE.report(0, 3, a, b), lambda a, b: GRID.parent(a, fill=b)]
    calls += [lambda a, b: LINE.select(0, a, 1, fill=b), lambda a, b: (a in GRID, LINE.ids(b))]
    outcomes = set()
    for call, a, b in itertools.product(calls, odd, odd):
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                call(a, b)
            outcomes.add("answered")
        except (TypeError, ValueError, KeyError, MemoryError):
            outcomes.add("refused")
    assert outcomes == {"answered", "refused"}

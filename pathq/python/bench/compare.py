"""Times pathq beside SuchTree, higra, navis-fastcore and its own Rust batch, on one thread.

Every answer is compared. Each time is the best of a few rounds that take the rivals in turn, and
leaves out reading, building and preprocessing. docs/python.md gives the commands.
"""

import argparse
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import higra
import navis_fastcore
import numpy as np
from SuchTree import SuchTree

import pathq

PAIRS = 1_000_000
ROUNDS = 3
RANDOM = np.random.default_rng(1)


def timed(call: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    answers = call()
    return time.perf_counter() - start, answers


def race(*calls: Callable[[], Any]) -> tuple[list[float], list[Any]]:
    """The best time of each call, and its answers."""
    rounds = [[timed(call) for call in calls] for _ in range(ROUNDS)]
    best = [min(results[which][0] for results in rounds) for which in range(len(calls))]
    return best, [answers for _, answers in rounds[-1]]


def show(task: str, ours: float, rival: str, theirs: float) -> None:
    """Prints a row, from seconds for each query."""
    times = f"{ours * 1e9:,.0f} ns | {rival} | {theirs * 1e9:,.0f} ns"
    print(f"| {task} | {times} | {theirs / ours:,.2f} |", flush=True)


def suchtree(file: Path) -> None:
    """`distances_bulk` takes SuchTree's own node numbers, which are its counterpart of handles."""
    ours, theirs = pathq.read(file), SuchTree(str(file))
    names, numbers = np.array(list(theirs.leaves), object), np.array(list(theirs.leaves.values()))
    picks = RANDOM.integers(len(names), size=(2, PAIRS))
    (us, vs), pairs = ours.find(names)[picks], np.ascontiguousarray(numbers[picks].T)
    named_us, named_vs = names[picks].tolist()
    named_pairs = list(zip(named_us, named_vs, strict=True))
    seconds, answers = race(
        lambda: ours.distance(us, vs, threads=1),
        lambda: theirs.distances_bulk(pairs),
        lambda: ours.distance(named_us, named_vs, threads=1),
        lambda: theirs.distances_by_name(named_pairs),
    )
    for other in answers[1:]:
        # SuchTree adds in float32.
        np.testing.assert_allclose(other, answers[0], rtol=1e-4, atol=1e-5)
    each = [time / PAIRS for time in seconds]
    show("distances, by handle", each[0], "SuchTree `distances_bulk`", each[1])
    show("distances, by name", each[2], "SuchTree `distances_by_name`", each[3])


def lcas(file: Path) -> None:
    """higra numbers children before their parents, so it gets the reverse of preorder."""
    ours = pathq.read(file)
    last = len(ours) - 1
    parents = ours.parent(ours.nodes, fill=0)
    # It also wants all leaves first.
    is_inner = np.bincount(parents[1:], minlength=last + 1) > 0
    order = last - np.argsort(is_inner[::-1], kind="stable")
    number = np.empty_like(order)
    number[order] = np.arange(last + 1)
    theirs = higra.Tree(number[parents[order]])
    us, vs = RANDOM.integers(last + 1, size=(2, PAIRS))
    their_us, their_vs = number[us], number[vs]
    for algorithm in ["sparse_table_block", "sparse_table"]:
        theirs.lowest_common_ancestor_preprocess(algorithm, force_recompute=True)
        seconds, answers = race(
            lambda: ours.lca(us, vs, threads=1),
            lambda: theirs.lowest_common_ancestor(their_us, their_vs),
        )
        np.testing.assert_array_equal(order[answers[1]], answers[0])
        show("LCAs", seconds[0] / PAIRS, f"higra `{algorithm}`", seconds[1] / PAIRS)


def fastcore(file: Path) -> None:
    """A million pairs would take navis-fastcore minutes, so it gets the first few thousand.

    Each of its calls first reads the whole tree. The time of a call with one pair is taken off.
    """
    ours, few = pathq.read(file, weights="edges"), 10_000
    nodes = np.array(ours.nodes)
    parents, weights = ours.parent(nodes, fill=-1), ours.weight(nodes, fill=0).astype(np.float32)
    pairs = RANDOM.integers(len(ours), size=(PAIRS, 2))

    def theirs(count: int) -> Any:
        return navis_fastcore.geodesic_pairs(nodes, parents, pairs[:count], weights=weights)

    first, _ = timed(lambda: ours.distance(*pairs.T, threads=1))
    seconds, answers = race(
        lambda: ours.distance(*pairs.T, threads=1), lambda: theirs(few + 1), lambda: theirs(1)
    )
    # It adds tens of thousands of weights in float32.
    np.testing.assert_allclose(answers[1], answers[0][: few + 1], rtol=1e-3)
    rival = "navis-fastcore `geodesic_pairs`"
    each = (seconds[1] - seconds[2]) / few
    show("distances", seconds[0] / PAIRS, rival, each)
    show("distances, first call", first / PAIRS, rival, each)


def rust(file: Path, program: Path) -> None:
    ours = pathq.read(file)
    pairs = RANDOM.integers(len(ours), size=(PAIRS, 2))
    us, vs = pairs.T.copy()
    rounds = []
    with tempfile.TemporaryDirectory() as folder:
        pairs_file, medians_file = Path(folder, "pairs"), Path(folder, "medians")
        pairs.astype("<i8").tofile(pairs_file)
        run, pipe = [program, file, pairs_file, medians_file], subprocess.PIPE
        with subprocess.Popen(run, stdin=pipe, stdout=pipe, text=True) as child:
            assert child.stdin and child.stdout and child.stdout.readline() == "ready\n"
            for _ in range(2 * ROUNDS):
                seconds, medians = timed(lambda: ours.median(us, vs, threads=1))
                print(file=child.stdin, flush=True)
                rounds.append([seconds, *map(float, child.stdout.readline().split())])
        np.testing.assert_array_equal(np.fromfile(medians_file, "<i8"), medians)
    best = np.min(rounds, axis=0) / PAIRS
    show("medians", best[0], "Rust `NamedIndex::median_batch`", best[1])
    show("medians", best[0], "Rust `Index::pick_batch`", best[2])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("newick", type=Path, help="a phylogeny")
    parser.add_argument("puu", type=Path, help="a .puu file of one tree")
    parser.add_argument("program", type=Path, help="the example rust-batch, built for release")
    parser.add_argument("--only", choices=["suchtree", "higra", "fastcore", "rust"])
    given = parser.parse_args()
    higra.set_num_threads(1)
    navis_fastcore.set_num_threads(1)
    races: dict[str, Callable[[], None]] = {
        "suchtree": lambda: suchtree(given.newick),
        "higra": lambda: lcas(given.puu),
        "fastcore": lambda: fastcore(given.puu),
        "rust": lambda: rust(given.puu, given.program),
    }
    print("| queries | pathq | rival | its time | ratio |\n|---|--:|---|--:|--:|")
    for name in [given.only] if given.only else races:
        races[name]()


if __name__ == "__main__":
    main()

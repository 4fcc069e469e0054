"""Life in a Python process: pickles, forks, other threads and Ctrl-C."""

import copy
import io
import multiprocessing
import os
import pickle
import signal
import threading
import time

import numpy as np
import pytest

import pathq

# Enough for the library to share a build among threads.
NODES = 100_000


def line():
    return pathq.from_parents(np.arange(NODES) - 1, np.arange(NODES))


def medians_are_right(tree, handles):
    """Builds and asks on all cores."""
    answers = [tree.median(handles, 0), line().median(np.arange(NODES), 0)]
    return all(np.array_equal(medians, (np.arange(NODES) + 1) // 2) for medians in answers)


@pytest.mark.parametrize("structure", [None, "nv"])
def test_a_copy_keeps_ids_weights_and_handles(structure):
    tree = pathq.read(io.StringIO("(a:1.5,b:2)c;"), structure=structure)
    handles = pickle.loads(pickle.dumps(tree.find(["a", "b"])))
    for copied in [pickle.loads(pickle.dumps(tree)), copy.deepcopy(tree)]:
        assert (copied.lca(*handles), copied.distance("a", "b")) == ("c", 3.5)


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_a_child_works_after_its_parent_has_used_threads(method):
    tree = line()
    handles = tree.find(np.arange(NODES))
    assert medians_are_right(tree, handles)
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert pool.apply_async(medians_are_right, (tree, handles)).get(timeout=300)
        with pytest.raises(pathq.NoAnswer):
            pool.apply_async(tree.select, (0, 1, 2)).get(timeout=300)


def threads_left_by_all_work():
    before, tree, nodes = set(os.listdir("/proc/self/task")), line(), np.arange(NODES)
    for query in (tree.sum, tree.median, tree.lca, tree.argmax, tree.count):
        query(nodes, nodes[::-1])
    tree.report(nodes[:20], NODES - 1)
    pickle.loads(pickle.dumps(tree))
    # The system may list a thread for a moment after its end.
    time.sleep(0.5)
    return set(os.listdir("/proc/self/task")) - before


@pytest.mark.skipif(not os.path.exists("/proc/self/task"), reason="needs Linux's list of threads")
def test_no_thread_outlives_a_call():
    """Rayon's global pool would, and a forked child would then wait for it."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.apply(threads_left_by_all_work) == set()


@pytest.fixture
def ctrl_c():
    """A process that a shell starts in the background ignores SIGINT, so this switches it on."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.usefixtures("ctrl_c")
@pytest.mark.parametrize("threads", [1, None])
def test_ctrl_c_stops_a_batch(threads):
    """The signal comes from a Python thread, so it also shows that the GIL is free."""
    walking = pathq.read(io.StringIO("(" * NODES + ")" * NODES + " 1" * NODES), structure="nv")
    # This would take many minutes. Only a batch that runs on reaches the bad q at its end.
    qs = np.append(np.zeros(10**6), 2)
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt) as interrupt:
        walking.quantile(0, NODES - 1, qs, threads=threads)
    assert interrupt.value.__context__ is None
    assert walking.length(0, 9) == 10


@pytest.mark.usefixtures("ctrl_c")
@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs a named pipe")
def test_ctrl_c_ends_the_wait_for_a_build(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    has_returned, waits = threading.Event(), []

    def write_nothing():
        with open(tmp_path / "pipe", "w"):
            signal.raise_signal(signal.SIGINT)
            waits.append(has_returned.wait(60))

    writer = threading.Thread(target=write_nothing)
    writer.start()
    with pytest.raises(KeyboardInterrupt):
        pathq.read(tmp_path / "pipe")
    has_returned.set()
    writer.join()
    assert waits == [True]

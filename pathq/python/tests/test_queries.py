"""Every query against a walk of the path that NetworkX finds."""

import math
import random

import networkx as nx
import numpy as np
import pytest

import pathq

NODES = 60
WEIGHTS = {
    "small": lambda rng: rng.randrange(-5, 6),
    "unsigned": lambda rng: 2**64 - 1 - rng.randrange(9),
    "signed": lambda rng: rng.choice([-(2**63), 2**63 - 1, 7]),
    "float": lambda rng: rng.choice([0.1, -2.7, 1e9]) * rng.random(),
    "whole floats": lambda rng: rng.choice([-3.0, 0.0, 2.0, 2.0**52]),
}
IDS = {
    "rows": None,
    "integers": lambda row: 7 * row - 100,
    "huge": lambda row: 2**64 - 1 - row,
    "strings": lambda row: f"nœud {row}",
}


def walk(parent, weight, on, u, v, k, low, high):
    """The answers for one pair, with None where there is none."""
    if not nx.has_path(parent.to_undirected(as_view=True), u, v):
        return {}
    path = nx.shortest_path(parent.to_undirected(as_view=True), u, v)
    [lca] = [node for node in path if not set(parent[node]) & set(path)]
    nodes = [node for node in path if on == "nodes" or node != lca]
    weights = [weight[node] for node in nodes]
    hits = [(node, weight[node]) for node in nodes if low <= weight[node] <= high]
    ordered = dict(enumerate(sorted(weights)))
    return {
        "sum": math.fsum(weights) if isinstance(low, float) else sum(weights),
        "median": ordered.get(len(nodes) // 2),
        "select": ordered.get(k),
        "quantile": ordered.get(len(nodes) // 4),
        "min": ordered.get(0),
        "max": ordered.get(len(nodes) - 1),
        "argmin": min(nodes, key=weight.get, default=None),
        "argmax": max(nodes, key=weight.get, default=None),
        "length": len(nodes),
        "lca": lca,
        "node_at": dict(enumerate(path)).get(k),
        "count": len(hits),
        "report": hits,
    }


def plain(answer):
    if isinstance(answer, pathq.Report):
        return list(zip(answer.nodes.tolist(), answer.weights.tolist(), strict=True))
    return answer


@pytest.mark.parametrize("on", ["nodes", "edges"])
@pytest.mark.parametrize("ids", IDS)
@pytest.mark.parametrize("weights", WEIGHTS)
def test_every_query_agrees_with_a_walk(weights, ids, on):
    rng = random.Random(weights + ids + on)
    names = [(IDS[ids] or int)(row) for row in range(NODES)]
    order = rng.sample(names, NODES)
    above = {
        order[i]: rng.choice(order[max(i - 5, 0) : i]) for i in range(NODES) if i not in (0, 50)
    }
    weight = {name: WEIGHTS[weights](rng) for name in names}
    parents = [above.get(name, -1) for name in names]
    tree = pathq.from_parents(parents, list(weight.values()), IDS[ids] and names, on)
    graph = nx.DiGraph(above.items())
    graph.add_nodes_from(names)

    us, vs = rng.choices(names, k=150), rng.choices(names, k=150)
    ks = rng.choices(range(8), k=150)
    lows, highs = (rng.choices(list(weight.values()), k=150) for _ in range(2))
    walks = [walk(graph, weight, on, *query) for query in zip(us, vs, ks, lows, highs, strict=True)]
    assert {} in walks
    extra = {"select": [ks], "node_at": [ks], "quantile": [[0.25] * 150]}
    extra |= {"count": [lows, highs], "report": [lows, highs]}
    for name in max(walks, key=len):
        ask, arguments = getattr(tree, name), extra.get(name, [])
        expected = [answers.get(name) for answers in walks]
        for ends in [(us, vs), (tree.find(us), tree.find(vs))]:
            assert [plain(a) for a in ask(*ends, *arguments, fill=None)] == expected, name
            queries = zip(*ends, *arguments, strict=True)
            assert [plain(ask(*query, fill=None)) for query in queries] == expected, name

    assert tree.parent(names, fill=-1).tolist() == parents
    assert tree.depth(names).tolist() == [len(nx.descendants(graph, name)) for name in names]
    roots = tree.root(names).tolist()
    assert all(nx.has_path(graph, *pair) for pair in zip(names, roots, strict=True))
    assert not set(roots) & set(above)
    assert tree.lca(names, "@root").tolist() == roots
    own = [weight[name] if on == "nodes" or name in above else None for name in names]
    assert tree.weight(names, fill=None).tolist() == own
    assert sorted(tree.nodes.tolist()) == sorted(names)
    assert set(tree.leaves.tolist()) == set(names) - set(above.values())


def test_a_spanning_forest_agrees_with_networkx():
    graph = nx.gnm_random_graph(40, 200, seed=1)
    weights = np.random.default_rng(1).permutation(200)
    nx.set_edge_attributes(graph, dict(zip(graph.edges, weights, strict=True)), "weight")
    tree = pathq.from_edges(*np.array(graph.edges).T, weights, mst=True, root=7)
    expected = nx.floyd_warshall_numpy(nx.minimum_spanning_tree(graph), range(40))
    assert np.array_equal(tree.distance_matrix(range(40)), expected)
    assert tree.nodes[0] == 7


def test_a_grid_names_its_nodes_by_row_and_column():
    for heights, nodata in [
        ([[5, -1, 7], [5, 9, 8]], -1),
        (np.array([[5, np.nan, 7], [5, 9, 8]], order="F"), None),
        (np.array([[5, -9999.9, 7], [5, 9, 8]], np.float32), -9999.9),
        (np.ma.masked_equal([[5, 6, 7], [5, 9, 8]], 6), None),
    ]:
        tree = pathq.from_grid(heights, nodata, root=(1, 2))
        assert tree.argmax((0, 0), (0, 2)) == tree.argmax("0:0", "@root") == (1, 1)
        assert tree.sum([[(0, 0)], [(1, 1)]], [(0, 2), (1, 0)]).tolist() == [[34, 10], [24, 14]]
        assert tree.report((0, 0), (0, 2), 8).nodes.tolist() == [[1, 1], [1, 2]]
        assert tree.parent([(1, 2), (0, 2)], fill=(-1, -2)).tolist() == [[-1, -2], [1, 2]]
        assert (0, 1) not in tree and (0, 0) in tree


@pytest.mark.parametrize("threads", [None, 1, 2, 10**30])
def test_a_large_batch_keeps_its_order(threads):
    line = pathq.from_parents(np.arange(1000) - 1, np.arange(1000))
    us, vs = np.random.default_rng(2).integers(1000, size=(2, 50_000))
    assert np.array_equal(line.median(us, vs, threads=threads), (us + vs + 1) // 2)
    reports = line.report(us, vs, 500, 500, threads=threads)
    crosses = (np.minimum(us, vs) <= 500) & (np.maximum(us, vs) >= 500)
    assert np.array_equal(np.diff(reports.offsets), crosses)
    assert set(reports.nodes) == set(reports.weights) == {500}
    us[[20_000, 20_600, 40_000]] = [1000, 1001, 1002]
    with pytest.raises(KeyError, match='position 20000: no node is called "1000"'):
        line.median(us, vs, threads=threads)

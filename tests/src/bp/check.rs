//! Every query of a `BpTree` against the pointer model.

use std::hint::black_box;
use std::panic::{AssertUnwindSafe, catch_unwind};

use bp_tree::{BpTree, Node, Parentheses, Visit};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};
use rank_select::{Storage, Stored, Verify};

use super::PointerTree;
use crate::on_every_backend;
use crate::sampling::{some, times};

/// The most items of an iterator that are compared for one node.
fn iterated() -> usize {
    times(20, 300)
}

/// Builds, stores and opens the tree on every back end, and checks every query around `samples`
/// random nodes and positions, or around all if there are no more than that.
pub fn check_tree(shape: &Parentheses, samples: usize, seed: u64) {
    let model = PointerTree::new(shape);
    let first = BpTree::new(shape);
    // They read the whole tree, so most samples leave them out.
    if some(1, 0..4).contains(&0) {
        Check::new(&first, &model, seed).traversals(shape);
    }
    let bytes = first.to_bytes();
    on_every_backend(|| {
        let built = BpTree::new(shape).to_bytes();
        assert!(built[..] == bytes[..], "the back ends build different bytes");
        let tree = BpTree::from_bytes(built, Verify::Checksum).expect("a stored tree opens");
        Check::new(&tree, &model, seed).queries(samples);
    });
}

/// Opens `bytes` without their checksum, and asks the tree everything. Any answer and any panic
/// will do, but the queries must end. Returns whether the tree opened.
pub fn check_damaged(bytes: &[u8], seed: u64) -> bool {
    let Ok(tree) = BpTree::from_bytes(Storage::from(bytes), Verify::HeaderOnly) else {
        return false;
    };
    let (nodes, mut rng) = (tree.node_count(), SmallRng::seed_from_u64(seed));
    let bounded = |items: usize| items <= 2 * nodes;
    type Query<'a> = &'a dyn Fn(Node, Node, usize) -> bool;
    let queries: [Query<'_>; 8] = [
        &|a, _, _| bounded(tree.ancestors(a).take(2 * nodes + 1).count()),
        &|a, _, _| bounded(tree.children(a).take(2 * nodes + 1).count()),
        &|a, b, k| ends((tree.lca(a, b), tree.node_on_path(a, b, k))),
        &|a, _, k| ends((tree.degree(a), tree.child(a, k), tree.child_rank(a))),
        &|a, _, _| ends((tree.level_next(a), tree.level_previous(a), tree.height(a))),
        &|_, _, k| ends((tree.preorder_select(k), tree.leaf_select(k), tree.postorder_select(k))),
        &|a, _, _| ends((tree.leaf_range(a), tree.postorder_rank(a), tree.last_child(a))),
        &|a, b, _| ends(tree.range_min(a.min(b).position()..=a.max(b).position())),
    ];
    for query in queries.iter().cycle().take(if nodes == 0 { 0 } else { 32 }) {
        let [a, b, k] = [(); 3].map(|()| rng.random_range(0..2 * nodes));
        let run = AssertUnwindSafe(|| query(tree.node_at(a), tree.node_at(b), k / 2));
        assert!(catch_unwind(run).unwrap_or(true), "an iterator does not end");
    }
    true
}

fn ends<T>(answer: T) -> bool {
    black_box(answer);
    true
}

struct Check<'a> {
    tree: &'a BpTree,
    model: &'a PointerTree,
    rng: SmallRng,
}

impl<'a> Check<'a> {
    fn new(tree: &'a BpTree, model: &'a PointerTree, seed: u64) -> Self {
        Self { tree, model, rng: SmallRng::seed_from_u64(seed) }
    }

    fn traversals(&self, shape: &Parentheses) {
        let Self { tree, model, .. } = *self;
        assert!(tree.to_parentheses() == *shape);
        assert_eq!(tree.preorder().len(), model.nodes.len());
        assert!(tree.preorder().map(|visit| self.visited(visit)).eq(0..model.nodes.len()));
        assert!(tree.postorder().map(|visit| self.visited(visit)).eq(model.postorder.clone()));
        assert!(tree.roots().map(|root| self.id(root)).eq(model.roots.iter().copied()));
        assert!(Parentheses::from_events(shape.events()).as_ref() == Ok(shape));
        assert!(shape.depths().eq(model.nodes.iter().map(|node| node.depth)));
        assert!(shape.parents().eq(model.nodes.iter().map(|node| node.parent)));
    }

    fn queries(&mut self, samples: usize) {
        let Self { tree, model, .. } = *self;
        let nodes = model.nodes.len();
        assert_eq!((tree.node_count(), tree.leaf_count()), (nodes, model.leaves.len()));
        self.same("root", 0, tree.root(), model.roots.first());
        for k in self.sample(nodes, samples).into_iter().chain([nodes, usize::MAX]) {
            let preorder = Some(&k).filter(|&&k| k < nodes);
            self.same("preorder_select", k, tree.preorder_select(k), preorder);
            self.same("postorder_select", k, tree.postorder_select(k), model.postorder.get(k));
        }
        let (leaves, levels) = (model.leaves.len(), model.levels.len());
        for k in self.sample(leaves, samples).into_iter().chain([leaves, usize::MAX]) {
            self.same("leaf_select", k, tree.leaf_select(k), model.leaves.get(k));
        }
        for depth in self.sample(levels, samples).into_iter().chain([levels, usize::MAX]) {
            let level = model.levels.get(depth).map_or(&[][..], Vec::as_slice);
            self.same("level_first", depth, tree.level_first(depth), level.first());
            self.same("level_last", depth, tree.level_last(depth), level.last());
        }
        for position in self.sample(2 * nodes + 1, 2 * samples + 1) {
            self.position(position);
        }
        for position in self.sample(2 * nodes, 2 * samples) {
            let id = model.owners[position];
            self.same("node_at", position, Some(tree.node_at(position)), Some(&id));
            self.family(id);
            self.ranks_and_levels(id);
            let other = self.near(id, nodes);
            self.pair(id, other);
            // Large subtrees and wide nodes are rare, but are where the index is needed.
            let above = model.ancestors(id).nth(self.rng.random_range(0..4)).unwrap_or(0);
            self.family(above);
        }
    }

    fn position(&mut self, from: usize) {
        let (tree, excess) = (self.tree, &self.model.excess);
        assert_eq!(tree.excess(from), excess[from], "excess({from})");
        let other = self.near(from, excess.len());
        let nearby = self.near(excess[from], self.model.levels.len() + 3);
        for target in [excess[other], nearby] {
            let forward = excess[from..].iter().position(|&e| e == target).map(|i| from + i);
            let backward = excess[..=from].iter().rposition(|&e| e == target);
            let found = (tree.forward_search(from, target), tree.backward_search(from, target));
            assert_eq!(found, (forward, backward), "searches from {from} for {target}");
        }
        let huge = (tree.forward_search(from, usize::MAX), tree.backward_search(from, usize::MAX));
        assert_eq!(huge, (None, None));
        for range in [from..=other, other..=from] {
            let least = range.clone().min_by_key(|&p| excess[p]);
            let greatest = range.clone().rev().max_by_key(|&p| excess[p]);
            let found = (tree.range_min(range.clone()), tree.range_max(range.clone()));
            assert_eq!(found, (least, greatest), "extremes of {range:?}");
        }
    }

    fn family(&mut self, id: usize) {
        let (tree, model, node) = (self.tree, self.model, self.node(id));
        let (record, children) = (&model.nodes[id], &model.nodes[id].children);
        assert_eq!(tree.close(node), record.close, "close({id})");
        assert_eq!(tree.subtree_size(node), record.size, "subtree_size({id})");
        assert_eq!(tree.degree(node), children.len(), "degree({id})");
        assert_eq!(tree.is_leaf(node), children.is_empty(), "is_leaf({id})");
        self.same("parent", id, tree.parent(node), record.parent.as_ref());
        self.same("first_child", id, tree.first_child(node), children.first());
        self.same("last_child", id, tree.last_child(node), children.last());
        let inner = self.rng.random_range(0..=children.len());
        for i in [0, inner, children.len().wrapping_sub(1), children.len(), usize::MAX] {
            self.same(&format!("child {i} of "), id, tree.child(node, i), children.get(i));
        }
        let listed = tree.children(node).take(iterated()).map(|child| self.id(child));
        assert!(listed.eq(children.iter().copied().take(iterated())), "children({id})");

        let siblings = record.parent.map_or(&model.roots, |parent| &model.nodes[parent].children);
        let (before, rank, after) = neighbours(siblings, id);
        assert_eq!(tree.child_rank(node), rank, "child_rank({id})");
        self.same("previous_sibling", id, tree.previous_sibling(node), before);
        self.same("next_sibling", id, tree.next_sibling(node), after);
    }

    fn ranks_and_levels(&mut self, id: usize) {
        let (tree, model, node) = (self.tree, self.model, self.node(id));
        let record = &model.nodes[id];
        assert_eq!((tree.preorder_rank(node), tree.depth(node)), (id, record.depth));
        assert_eq!(model.postorder[tree.postorder_rank(node)], id, "postorder_rank({id})");
        let leaves_before = |id| model.leaves.partition_point(|&leaf| leaf < id);
        assert_eq!(tree.leaf_rank(node), leaves_before(id), "leaf_rank({id})");
        assert_eq!(tree.leaf_range(node), leaves_before(id)..leaves_before(id + record.size));
        assert_eq!(tree.height(node), model.nodes[record.deepest].depth - record.depth);
        self.same("deepest_node", id, Some(tree.deepest_node(node)), Some(&record.deepest));
        let (before, _, after) = neighbours(&model.levels[record.depth], id);
        self.same("level_previous", id, tree.level_previous(node), before);
        self.same("level_next", id, tree.level_next(node), after);

        assert_eq!(tree.ancestors(node).len(), record.depth + 1);
        let climb = tree.ancestors(node).take(iterated()).map(|visit| self.visited(visit));
        assert!(climb.eq(model.ancestors(id).take(iterated())), "ancestors({id})");
        let steps = self.near(0, record.depth + 1);
        let ancestor = tree.level_ancestor(node, record.depth - steps);
        self.same("level_ancestor", id, ancestor, model.ancestors(id).nth(steps).as_ref());
        assert_eq!(tree.level_ancestor(node, record.depth + 1), None);
    }

    fn pair(&mut self, from: usize, to: usize) {
        let (tree, model, a, b) = (self.tree, self.model, self.node(from), self.node(to));
        let path = model.path(from, to).unwrap_or_default();
        let lca = path.iter().min_by_key(|&&id| model.nodes[id].depth);
        self.same(&format!("lca with {to} of "), from, tree.lca(a, b), lca);
        assert_eq!(tree.lca_depth(a, b), lca.map(|&id| model.nodes[id].depth));
        assert_eq!(tree.distance(a, b), path.len().checked_sub(1), "distance({from}, {to})");
        assert_eq!(tree.is_ancestor(a, b), lca == Some(&from), "is_ancestor({from}, {to})");
        let inner = self.rng.random_range(0..=path.len());
        for k in [0, inner, path.len().wrapping_sub(1), path.len(), usize::MAX] {
            let found = tree.node_on_path(a, b, k);
            self.same(&format!("step {k} towards {to} from "), from, found, path.get(k));
        }
    }

    /// All of `0..len`, or its ends and `count` others, half of them at a block's boundary.
    fn sample(&mut self, len: usize, count: usize) -> Vec<usize> {
        if len <= count {
            return (0..len).collect();
        }
        let random = (0..count).map(|_| {
            let index = self.rng.random_range(0..len);
            if self.rng.random() {
                return index;
            }
            let boundary = index & usize::MAX << self.rng.random_range(6..20);
            (boundary + self.rng.random_range(0..3)).saturating_sub(1).min(len - 1)
        });
        random.chain([0, len - 1]).collect()
    }

    /// An index below `len` whose distance from `index` is of any order of magnitude.
    fn near(&mut self, index: usize, len: usize) -> usize {
        let reach = len >> self.rng.random_range(0..=len.ilog2());
        self.rng.random_range(index.saturating_sub(reach)..len.min(index + reach + 1))
    }

    fn node(&self, id: usize) -> Node {
        self.tree.node_at(self.model.nodes[id].open)
    }

    fn id(&self, node: Node) -> usize {
        let id = self.model.owners[node.position()];
        assert_eq!(self.model.nodes[id].open, node.position(), "a handle is not at a '('");
        id
    }

    fn visited(&self, visit: Visit) -> usize {
        let id = self.id(visit.node());
        assert_eq!((visit.preorder_rank(), visit.depth()), (id, self.model.nodes[id].depth));
        id
    }

    #[track_caller]
    fn same(&self, query: &str, argument: usize, found: Option<Node>, expected: Option<&usize>) {
        assert_eq!(found.map(|node| self.id(node)), expected.copied(), "{query}({argument})");
    }
}

/// What comes before `id` in a sorted list, its index, and what comes after.
fn neighbours(list: &[usize], id: usize) -> (Option<&usize>, usize, Option<&usize>) {
    let index = list.binary_search(&id).expect("the node is in the list");
    (list[..index].last(), index, list.get(index + 1))
}

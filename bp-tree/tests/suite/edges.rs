//! Inputs at the boundaries of the index, and those that have broken other libraries.

use std::panic::catch_unwind;

use bp_tree::{BpTree, Parentheses};
use pathq_tests::bp::{Motif, PointerTree, check_tree};
use pathq_tests::on_every_backend;
use rank_select::{Bits, Layout};

/// Runs of one word: the parentheses of a large regular tree, made quickly.
pub(crate) fn from_runs(runs: &[(u64, usize)]) -> BpTree {
    let mut words = Vec::new();
    for &(word, count) in runs {
        words.resize(words.len() + count, word);
    }
    let len = 64 * words.len();
    BpTree::new(&Parentheses::from_bits(Bits::from_words(words, len).unwrap()).unwrap())
}

pub(crate) const OPENS: u64 = u64::MAX;
pub(crate) const CLOSES: u64 = 0;
pub(crate) const LEAVES: u64 = u64::MAX / 3;

#[test]
fn no_nodes_and_one_node() {
    check_tree(&Parentheses::default(), 1, 0);
    check_tree(&"()".parse().unwrap(), 1, 0);
}

#[test]
fn one_below_at_and_above_a_word_a_line_a_sample_and_a_superblock() {
    for boundary in [32, 256, 4096, 8192] {
        for nodes in boundary - 1..=boundary + 1 {
            for motif in Motif::ALL {
                check_tree(&motif.shape(nodes), 33, nodes as u64);
            }
        }
    }
}

#[test]
fn one_below_at_and_above_a_group_of_superblocks() {
    for nodes in 16 * 8192 - 1..=16 * 8192 + 1 {
        for motif in [Motif::Path, Motif::Star, Motif::Random(1)] {
            check_tree(&motif.shape(nodes), 8, nodes as u64);
        }
    }
}

#[test]
fn excess_at_the_length_when_that_is_a_block_multiple() {
    for words in [1, 8, 256, 16 * 256, 256 * 256] {
        let (tree, len) = (from_runs(&[(LEAVES, words)]), 64 * words);
        assert_eq!(tree.excess(len), 0);
        assert_eq!(tree.forward_search(len - 1, 0), Some(len));
        assert_eq!(tree.forward_search(len, 1), None);
        assert_eq!(tree.backward_search(len, 1), Some(len - 1));
        assert_eq!(tree.child_rank(tree.node_at(len - 1)), len / 2 - 1);
    }
}

#[test]
fn set_bits_in_the_padding_are_no_nodes() {
    let bits = Bits::from_words(vec![u64::MAX << 4 | 0b0011, u64::MAX], 4).unwrap();
    check_tree(&Parentheses::from_bits(bits).unwrap(), 2, 0);
}

#[test]
fn a_leaf_that_straddles_lines_and_superblocks() {
    for depth in [64, 512, 16_384] {
        let tree = BpTree::new(&Motif::Path.shape(depth));
        assert_eq!(tree.leaf_select(0).map(|leaf| leaf.position()), Some(depth - 1));
    }
}

#[test]
fn seventeen_million_opening_parentheses_in_a_row() {
    let depth = 17_000_000;
    let tree = from_runs(&[(OPENS, depth / 64), (CLOSES, depth / 64)]);
    let (root, leaf) = (tree.root().unwrap(), tree.node_at(depth));
    on_every_backend(|| {
        assert_eq!((tree.height(root), tree.leaf_select(0)), (depth - 1, Some(leaf)));
        for rank in (0..depth).step_by(99_991) {
            let node = tree.preorder_select(rank).unwrap();
            assert_eq!((node.position(), tree.close(node)), (rank, 2 * depth - 1 - rank));
            assert_eq!(tree.postorder_select(depth - 1 - rank), Some(node));
            assert_eq!(tree.level_ancestor(leaf, rank), Some(node));
            assert_eq!((tree.lca(leaf, node), tree.degree(node)), (Some(node), 1));
        }
    });
    assert!(tree.ancestors(leaf).map(|visit| visit.preorder_rank()).eq((0..depth).rev()));
}

#[test]
fn a_star_of_ten_million_leaves_finds_children_by_index() {
    let leaves = 10_000_000;
    let tree = from_runs(&[(OPENS, 1), (LEAVES, leaves / 32), (CLOSES, 1)]);
    let hub = tree.node_at(63);
    on_every_backend(|| {
        assert_eq!((tree.degree(hub), tree.child(hub, leaves)), (leaves, None));
        for i in (0..leaves).rev().step_by(997) {
            let child = tree.child(hub, i).unwrap();
            assert_eq!((child.position(), tree.child_rank(child)), (64 + 2 * i, i));
            assert_eq!((tree.parent(child), tree.leaf_select(i)), (Some(hub), Some(child)));
        }
    });
}

#[test]
fn lca_of_far_apart_nodes() {
    // Over 256 superblocks, so the searches climb three levels above them.
    let shape = format!("({})", Motif::Random(3).shape(2_200_000)).parse().unwrap();
    let (tree, model) = (BpTree::new(&shape), PointerTree::new(&shape));
    let far = (0..200).map(|i| (i * 10_007, 2_199_999 - i * 5003));
    let pairs: Vec<_> = far.map(|(a, b)| (a, b, model.path(a, b).unwrap())).collect();
    on_every_backend(|| {
        for (a, b, path) in &pairs {
            let [a, b] = [*a, *b].map(|rank| tree.preorder_select(rank).unwrap());
            let lca = tree.lca(a, b).map(|node| tree.preorder_rank(node));
            assert_eq!(lca, path.iter().min().copied());
        }
    });
}

#[test]
fn ancestors_all_the_way_up() {
    for motif in Motif::ALL {
        let shape = motif.shape(40_000);
        let (tree, model) = (BpTree::new(&shape), PointerTree::new(&shape));
        for rank in (0..40_000).step_by(1999) {
            let climb = tree.ancestors(tree.preorder_select(rank).unwrap());
            assert!(climb.map(|visit| visit.preorder_rank()).eq(model.ancestors(rank)));
        }
    }
}

#[test]
fn a_position_out_of_range_panics_with_a_message() {
    let tree: BpTree = "(())".parse().unwrap();
    let foreign = "()()()".parse::<BpTree>().unwrap().node_at(4);
    let root = tree.root().unwrap();
    let queries: [&(dyn Fn() + std::panic::RefUnwindSafe); 10] = [
        &|| _ = tree.excess(5),
        &|| _ = tree.node_at(4),
        &|| _ = tree.forward_search(5, 0),
        &|| _ = tree.range_min(0..=5),
        &|| _ = tree.parent(foreign),
        &|| _ = tree.depth(foreign),
        &|| _ = tree.degree(foreign),
        &|| _ = tree.leaf_rank(foreign),
        &|| _ = tree.lca(root, foreign),
        &|| _ = tree.lca(foreign, foreign),
    ];
    for query in queries {
        let message = catch_unwind(query).unwrap_err().downcast::<String>().unwrap();
        assert!(message.ends_with("is out of range for 4 parentheses"), "{message}");
    }
}

#[test]
fn no_shape_takes_more_than_the_stated_space() {
    let nodes = 1_000_000;
    for motif in Motif::ALL {
        let bits = BpTree::new(&motif.shape(nodes)).space().bits();
        assert!((2 * nodes..nodes * 236 / 100).contains(&bits), "{motif:?} takes {bits} bits");
    }
}

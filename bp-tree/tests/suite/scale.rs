//! Opt-in: `cargo test --release -p bp-tree -- --ignored`.

use pathq_tests::on_every_backend;

use crate::edges::{CLOSES, LEAVES, OPENS, from_runs};

/// A path that ends in a star, where depth, degree and leaf count each exceed 32 bits.
#[test]
#[ignore = "takes 5 GiB"]
fn more_than_2_to_the_32_parentheses() {
    let (depth, leaves) = ((1 << 32) + 640, (1 << 32) + 320);
    let tree = from_runs(&[(OPENS, depth / 64), (LEAVES, leaves / 32), (CLOSES, depth / 64)]);
    let (root, hub, len) = (tree.root().unwrap(), tree.node_at(depth - 1), 2 * (depth + leaves));
    assert_eq!((tree.node_count(), tree.leaf_count()), (depth + leaves, leaves));
    on_every_backend(|| {
        assert_eq!((tree.height(root), tree.degree(hub)), (depth, leaves));
        let first = tree.first_child(hub).unwrap();
        for i in (1..leaves).rev().step_by(1_000_003) {
            let leaf = tree.child(hub, i).unwrap();
            assert_eq!((leaf.position(), tree.depth(leaf)), (depth + 2 * i, depth));
            assert_eq!(
                [tree.child_rank(leaf), tree.leaf_rank(leaf), tree.postorder_rank(leaf)],
                [i; 3]
            );
            let selected =
                [tree.preorder_select(depth + i), tree.leaf_select(i), tree.postorder_select(i)];
            assert_eq!(selected, [Some(leaf); 3]);
            assert_eq!([tree.parent(leaf), tree.lca(first, leaf)], [Some(hub); 2]);

            let above = tree.level_ancestor(leaf, i).unwrap();
            assert_eq!((above.position(), tree.close(above)), (i, len - 1 - i));
            assert_eq!(tree.distance(leaf, above), Some(depth - i));
            assert_eq!([tree.level_first(i), tree.level_last(i)], [Some(above); 2]);
        }
    });
}

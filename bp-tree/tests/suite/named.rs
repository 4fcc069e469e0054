//! The way in with the user's own ids.

use bp_tree::{BuildError, NamedTree, Parentheses};
use pathq_tests::bp::Motif;
use rand::rngs::SmallRng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

/// Every node has its parent, and both maps agree.
fn check<K: std::hash::Hash + Eq + std::fmt::Debug>(tree: &NamedTree<K>, rows: &[(K, Option<K>)]) {
    assert_eq!((tree.node_count(), tree.ids().len()), (rows.len(), rows.len()));
    for (id, parent) in rows {
        let node = tree.node(id).unwrap();
        assert_eq!((tree.id(node), &tree.ids()[tree.preorder_rank(node)]), (id, id));
        assert_eq!(tree.parent(node).map(|parent| tree.id(parent)), parent.as_ref());
    }
}

#[test]
fn every_motif_keeps_its_ids_in_every_way_in() {
    let rng = &mut SmallRng::seed_from_u64(1);
    for motif in Motif::ALL {
        // One root above all, so that the edges name every node.
        let shape = motif.shape(700);
        let below = shape.parents().map(|parent| Some(parent.map_or(0, |parent| parent + 1)));
        let mut places = Vec::from_iter(0..=shape.node_count());
        places.shuffle(rng);
        let mut parents = vec![None; places.len()];
        for (&place, parent) in places[1..].iter().zip(below) {
            parents[place] = parent.map(|parent| places[parent]);
        }
        let numbered = Vec::from_iter(parents.iter().copied().enumerate());
        check(&NamedTree::from_parents(parents).unwrap(), &numbered);

        let name = |place: usize| format!("node {place}");
        let rows =
            Vec::from_iter(numbered.iter().map(|&(id, parent)| (name(id), parent.map(name))));
        check(&NamedTree::from_nodes(rows.clone()).unwrap(), &rows);

        let edges = rows.iter().cloned().filter_map(|(id, parent)| {
            Some(if rng.random() { (id, parent?) } else { (parent?, id) })
        });
        let tree = NamedTree::from_edges(edges, Some(name(places[0]))).unwrap();
        check(&tree, &rows);
        assert_eq!(tree.node("node"), None);
    }
}

#[test]
fn a_tree_with_no_given_root_hangs_from_its_first_node() {
    let forest = NamedTree::from_edges([(7, 5), (2, 9), (3, 5)], None).unwrap();
    check(&forest, &[(7, None), (5, Some(7)), (3, Some(5)), (2, None), (9, Some(2))]);
    check(&NamedTree::from_edges([], Some(4)).unwrap(), &[(4, None)]);
    check::<u8>(&NamedTree::from_edges([], None).unwrap(), &[]);
}

#[test]
fn each_refusal_names_its_place() {
    let edges = |edges: &[(u8, u8)], root| NamedTree::from_edges(edges.to_vec(), root).unwrap_err();
    assert_eq!(edges(&[(1, 2), (2, 3), (3, 1)], None), BuildError::EdgeClosesCycle { edge: 2 });
    assert_eq!(edges(&[(1, 1)], None).to_string(), "edge 0 closes a cycle");
    assert_eq!(edges(&[(1, 2)], Some(3)), BuildError::UnknownRoot);
    let error = Parentheses::from_edges(2, [(0, 1), (2, 1)]).unwrap_err();
    assert_eq!(error.to_string(), "edge 1 ends at node 2, but there are only 2 nodes");

    let nodes = |nodes: &[(u8, _)]| NamedTree::from_nodes(nodes.to_vec()).unwrap_err().to_string();
    assert_eq!(nodes(&[(5, None), (6, None), (5, None)]), "node 2 has the same id as node 0");
    assert_eq!(nodes(&[(5, None), (6, Some(7))]), "the parent of node 1 is no node");
    assert_eq!(nodes(&[(5, Some(6)), (6, Some(5))]), "node 0 is its own ancestor");
}

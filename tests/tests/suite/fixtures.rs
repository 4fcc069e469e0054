//! Indexes that were stored in version 1 of the format must open and answer for ever.
//!
//! `tests/fixtures/v1` holds one of each succinct structure, beside the tree files that they were
//! built from. Between them they have every type of weight and every kind of names.

use std::path::PathBuf;

use pathq::input::{self, Input};
use pathq::{NamedIndex, Node, Stored, Structure, Verify};
use pathq_tests::input::{describe, weights_of};
use pathq_tests::paths::{Forest, check_some_paths};

const FIXTURES: [(Structure, &str); 7] = [
    (Structure::NvSuccinct, "graph.gr"),
    (Structure::ExtPlain, "parents.csv"),
    (Structure::ExtRrr, "tree.nwk"),
    (Structure::WhpPlain, "grid.asc"),
    (Structure::WhpRrr, "parents.csv"),
    (Structure::ExtTrunk, "terrain.puu"),
    (Structure::ExtTrunk, "tree.nwk"),
];

fn fixtures() -> impl Iterator<Item = (Structure, Input, PathBuf)> {
    let folder = PathBuf::from(concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/v1"));
    FIXTURES.into_iter().map(move |(structure, file)| {
        let tree = input::read(folder.join(file), &Default::default()).unwrap();
        (structure, tree, folder.join(file).with_extension(format!("{structure}.pathq")))
    })
}

#[test]
fn indexes_of_version_1_give_the_answers_of_their_trees() {
    assert!(
        Structure::ALL
            .iter()
            .filter(|structure| structure.is_succinct())
            .all(|structure| FIXTURES.iter().any(|fixture| fixture.0 == *structure))
    );
    for (structure, tree, path) in fixtures() {
        let index = NamedIndex::open(&path, Verify::Checksum)
            .unwrap_or_else(|error| panic!("{path:?}: {error}"));
        let ranked = tree.tree.ranked();
        let forest =
            Forest::new(&Vec::from_iter(ranked.shape().depths()), &Vec::from_iter(ranked.ranks()));
        assert_eq!((index.structure(), index.over()), (structure, tree.over));
        check_some_paths(index.ranked(), &forest, 1, 60);
        for (node, weight) in (0 as Node..).zip(weights_of(&tree.tree)) {
            assert_eq!(index.names().find(tree.names.name(node)), Some(node));
            assert_eq!(index.weight(forest.rank(node)), weight);
        }
        assert_eq!(describe(&index.to_input().unwrap()), describe(&tree));
    }
}

//! Indexes that were stored in any version of the format must open and answer for ever.
//!
//! Each folder of `tests/fixtures` holds one of each succinct structure, built from the tree files
//! in `v1`. Between them they have every type of weight and every kind of names.

use std::path::PathBuf;

use pathq::input::{self, Input};
use pathq::{Layout, NamedIndex, Node, Stored, Structure, Verify};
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

fn fixtures(version: u32) -> impl Iterator<Item = (Structure, Input, PathBuf)> {
    let folder = PathBuf::from(concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures"));
    FIXTURES.into_iter().map(move |(structure, file)| {
        let tree = input::read(folder.join("v1").join(file), &Default::default()).unwrap();
        (
            structure,
            tree,
            folder.join(format!("v{version}/{file}")).with_extension(format!("{structure}.pathq")),
        )
    })
}

#[test]
fn indexes_of_every_version_give_the_answers_of_their_trees() {
    assert!(
        Structure::ALL
            .iter()
            .filter(|structure| structure.is_succinct())
            .all(|structure| FIXTURES.iter().any(|fixture| fixture.0 == *structure))
    );
    for (structure, tree, path) in (1..=rank_select::store::VERSION).flat_map(fixtures) {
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

#[test]
fn stored_sums_agree_with_those_of_a_new_index() {
    let folder = PathBuf::from(concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures"));
    for (file, stored) in [("terrain.puu", "terrain.sums.pathq"), ("tree.nwk", "tree.sums.pathq")] {
        let tree = input::read(folder.join("v1").join(file), &Default::default()).unwrap();
        let index = NamedIndex::open(folder.join("v2").join(stored), Verify::Checksum).unwrap();
        assert!(index.space().parts().iter().any(|part| part.name() == "sums"));
        let new = NamedIndex::new(&tree, Structure::Nv);
        for (from, to) in index.nodes().zip(index.nodes().rev()) {
            assert_eq!(index.sum(from, to).unwrap(), new.sum(from, to).unwrap());
        }
    }
}

//! The way in through `NamedIndex`, and its queries in the user's own ids.

use pathq::{Disconnected, Handle, Id, NamedIndex, Number, Over, QueryError, Stored, Structure};
use pathq::{Layout, Verify};
use pathq_tests::bp::Motif;
use pathq_tests::paths::{Form, Scale, Spelling, WayIn, Weights};
use pathq_tests::paths::{check_named, fuzz_named, small_forests};
use pathq_tests::seeded;
use proptest::prelude::*;

const FORMS: [Form; 7] = [
    Form::Parents(false),
    Form::Parents(true),
    Form::Nodes(false, Spelling::Signed),
    Form::Nodes(true, Spelling::Digits),
    Form::Edges(false, Spelling::Words),
    Form::Edges(false, Spelling::Signed),
    Form::Edges(true, Spelling::Sparse),
];

/// The periods share no factor, so the ways meet in every mix.
fn way(turn: usize) -> WayIn {
    let (is_rerooted, is_stored) = (turn.is_multiple_of(2), turn.is_multiple_of(3));
    WayIn { form: FORMS[turn % 7], scale: Scale::ALL[turn % 5], is_rerooted, is_stored }
}

#[test]
fn every_structure_on_every_motif() {
    let mut turn = 0;
    for motif in Motif::ALL {
        let forest = Weights::Uniform(200).on(&Vec::from_iter(motif.shape(1500).depths()), 1);
        for &structure in Structure::ALL.iter().chain(&[Structure::ExtTrunk; 3]) {
            turn += 1;
            check_named(&forest, way(turn), structure, turn as u64, 8);
        }
    }
}

#[test]
fn every_forest_of_up_to_five_nodes() {
    for (turn, forest) in (0..=5).flat_map(|nodes| small_forests(nodes, 2)).enumerate() {
        let structure = Structure::ALL.get(turn % 11).copied().unwrap_or_default();
        check_named(&forest, way(turn), structure, turn as u64, 6);
    }
}

/// Above 2^18 nodes only the trunk has sums from the root. The batches are shared among threads.
#[test]
fn a_tree_too_large_for_a_sum_at_each_node() {
    let depths = Vec::from_iter(
        (0..270_000).map(|node: usize| node / 3000 + node % 3000 % 29 + node.min(1)).scan(
            0,
            |open, wanted| {
                let depth = wanted.min(*open);
                *open = depth + 1;
                Some(depth)
            },
        ),
    );
    let forest = Weights::Uniform(255).on(&depths, 1);
    for (form, scale) in [(FORMS[0], Scale::Small), (FORMS[1], Scale::Mixed)] {
        let way = WayIn { form, scale, is_rerooted: false, is_stored: true };
        check_named(&forest, way, Structure::ExtTrunk, 1, 600);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_way_in(bytes in prop::collection::vec(any::<u8>(), 0..64)) {
        fuzz_named(&bytes);
    }
}

#[test]
fn an_integer_is_never_a_preorder_rank() {
    let tree = NamedIndex::from_parents([Some(2), Some(2), None], [10, 20, 30]).unwrap();
    assert_eq!(tree.weight_of(0).unwrap(), Some(Number::Integer(10)));
    assert_eq!(tree.weight_of(Handle::from_preorder(0)).unwrap(), Some(Number::Integer(30)));
    assert_eq!(tree.find(Handle::from_preorder(3)).unwrap_err().name(), "@3");
    assert!(!tree.contains(-1) && !tree.contains(1u64 << 32) && !tree.contains((0, 0)));
}

#[test]
fn sums_cost_no_space_until_they_are_asked_to_be_stored() {
    let tree = NamedIndex::from_edges((0..999).map(|node| (node, node + 1, 0.1))).unwrap();
    let before = tree.to_bytes();
    assert_eq!(tree.sum_batch(&[(0, 10); 100]).unwrap()[99], Ok(Number::Integer(1)));
    assert!(!tree.has_sums() && tree.to_bytes()[..] == before[..]);

    let stored = NamedIndex::from_bytes(tree.with_sums().to_bytes(), Verify::Checksum).unwrap();
    assert!(stored.has_sums() && stored.space().parts().iter().any(|part| part.name() == "sums"));
    let vast = NamedIndex::from_edges([(0, 1, 1e300), (1, 2, 1e-300)]).unwrap().with_sums();
    assert_eq!((vast.has_sums(), vast.sum(1, 2).unwrap()), (false, Number::Float(1e-300)));
}

#[test]
fn bounds_of_any_type_compare_exactly() {
    use std::ops::Bound::{Excluded, Unbounded};
    const BIG: i64 = 1 << 53;
    let star = || [None, Some(0), Some(0)];
    let floats = NamedIndex::from_parents(star(), [0.5, BIG as f64, (BIG + 2) as f64]).unwrap();
    assert_eq!([floats.ranks(BIG + 1..), floats.ranks(..=BIG + 1)], [2..3, 0..2]);
    assert_eq!(
        [floats.ranks(..BIG + 1), floats.ranks(..BIG + 3), floats.ranks(..BIG)],
        [0..2, 0..3, 0..1]
    );
    let integers = NamedIndex::from_parents(star(), [-1, BIG, BIG + 1]).unwrap();
    assert_eq!(
        [integers.ranks(-1.5..=BIG as f64), integers.ranks(-0.5..f64::INFINITY)],
        [0..2, 1..3]
    );
    assert_eq!(integers.ranks::<f64>((Excluded(BIG as f64), Unbounded)), 2..3);
    assert!(integers.ranks(f64::NAN..).is_empty() && integers.ranks(u64::MAX..).is_empty());
}

#[test]
fn a_grid_leaves_out_its_void_cells() {
    let heights = [1.0, f32::NAN, 9.0, 2.0, -9999.0, 8.0, 3.0, 4.0, 7.5];
    let tree = NamedIndex::builder().void(-9999).root((2, 1)).grid(3, heights).unwrap();
    assert_eq!(tree.sum((0, 0), (0, 2)).unwrap(), Number::Float(34.5));
    assert_eq!(tree.lca((0, 0), "0:2").unwrap(), Id::Cell(2, 1));
    let error = tree.find((1, 1)).unwrap_err().to_string();
    assert_eq!(error, "no node is called \"1:1\"; that cell is void");
}

#[test]
fn a_query_without_an_answer_says_which_and_why() {
    let forest = NamedIndex::from_edges([("a", "b", 1), ("c", "@root", 2)]).unwrap();
    let error = forest.median("a", "@root").unwrap_err();
    assert_eq!(error.to_string(), "no path leads from a to @root: they are in different trees");
    assert!(matches!(forest.sum("a", "x"), Err(QueryError::UnknownNode(it)) if it.name() == "x"));

    let mut pairs = vec![("a", "c"); 5000];
    assert_eq!(forest.length_batch(&pairs).unwrap()[4999], Err(Disconnected));
    (pairs[700].1, pairs[4000].0) = ("x", "y");
    let error = forest.length_batch(&pairs).unwrap_err().to_string();
    assert!(error.starts_with("at position 700: no node is called \"x\""), "{error}");

    let rootless = NamedIndex::from_edges([(1, 2, 1), (3, 4, 2)]).unwrap();
    assert_eq!(rootless.lca("@root", 4).unwrap(), 3);
    assert!(rootless.lca("@root", "@root").is_err());
}

#[test]
fn bad_data_is_refused_with_its_place() {
    let builder = NamedIndex::builder();
    let outcomes = [
        (builder.edges([(1, 2, 1), (2, 1, 1)]), "edge 1, from \"2\" to \"1\", closes a cycle"),
        (builder.edges([(1, 2, 1.0), (2, 3, f64::NAN)]), "the weight of edge 1 is NaN"),
        (builder.edges([("a", "b", 1), ("b", "", 1)]), "the id at position 1 is empty"),
        (builder.edges([(1, 2, i128::MAX)]), "no 64-bit type holds"),
        (builder.clone().root(3).edges([(1, 2, 1)]), "no node is called \"3\""),
        (builder.parents([None, Some(1 << 32)], [1, 1]), "node 1 has parent 4294967296"),
        (builder.parents([Some(1), Some(0)], [1, 1]), "is its own ancestor"),
        (builder.parents([None], [1, 1]), "2 weights for 1 nodes"),
        (builder.parents([None], [f32::INFINITY]), "the weight of node 0 is inf"),
        (builder.nodes([(5, None, 1), (5, None, 1)]), "nodes 0 and 1 both have the id \"5\""),
        (builder.nodes([(5, Some(6), 1)]), "the parent \"6\" of \"5\" is no node"),
        (builder.nodes([(5, Some(6), 1), (6, Some(5), 1)]), "a cycle: \"5\" is its own"),
        (builder.grid(2, [1, 2, 3]), "3 heights make no whole rows of 2 columns"),
        (builder.grid(0, [1]), "no whole rows"),
        (builder.grid(2, [1.0, f64::INFINITY]), "the height of cell 0:1 is inf"),
        (builder.grid(1, [f64::NAN]), "every cell is void"),
    ];
    for (outcome, cause) in outcomes {
        let error = outcome.unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    let lone = builder.weights_on(Over::Edges).parents([None], [f64::NAN]).unwrap();
    assert_eq!((lone.weight_of(0).unwrap(), lone.sum(0, 0).unwrap()), (None, Number::Integer(0)));
}

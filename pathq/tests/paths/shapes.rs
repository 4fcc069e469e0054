//! Named shapes, each with every kind of weights.

use pathq_tests::bp::Motif;
use pathq_tests::paths::{Weights, check_some_paths, on_every_structure};

const WEIGHTS: [Weights; 8] = [
    Weights::Equal,
    Weights::Rising,
    Weights::Distinct,
    Weights::Few(2),
    Weights::Uniform(16),
    Weights::Smooth,
    Weights::Rare(40),
    Weights::Depth,
];

fn check(depths: impl IntoIterator<Item = usize>, weights: &[Weights], pairs: usize) {
    let depths: Vec<_> = depths.into_iter().collect();
    for (seed, weights) in (0..).zip(weights) {
        let forest = weights.on(&depths, seed);
        on_every_structure(&forest, |it| check_some_paths(it, &forest, seed, pairs));
    }
}

#[test]
fn every_motif() {
    for motif in Motif::ALL {
        check(motif.shape(2047).depths(), &WEIGHTS, 12);
    }
}

/// The heavy child comes first, and the closing parentheses lie far from their partners.
#[test]
fn caterpillar_with_its_legs_last() {
    check((0..750).chain((1..750).rev()), &WEIGHTS, 10);
}

#[test]
fn sizes_around_words_and_cache_lines() {
    for nodes in [32, 64, 248, 256, 496, 512].into_iter().flat_map(|n| n - 1..=n + 1) {
        check((0..nodes).map(|node| node.min(1 + node % 37)), &[Weights::Distinct], 10);
    }
}

/// The LCA lies more than a superblock from both ends, and σ is above 2^16.
#[test]
fn far_apart_nodes_of_a_deep_tree() {
    check((0..35_000).chain(1..35_000), &[Weights::Rising], 3);
}

#[test]
#[ignore = "takes a minute"]
fn every_motif_with_a_million_nodes() {
    for motif in Motif::ALL {
        check(motif.shape(1_000_000).depths(), &[Weights::Smooth, Weights::Rare(200)], 6);
    }
}

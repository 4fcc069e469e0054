//! Weights of each type, at their extremes.

use pathq::{TreeError, Weight, WeightedTree};
use pathq_tests::paths::check_weights;
use pathq_tests::seeded;
use proptest::collection::vec;
use proptest::prelude::*;

/// Checks on two long branches, and on a forest.
fn check<W: Weight>(weights: &[W], bounds: &[W]) {
    let half = weights.len() / 2 + 1;
    for fork in [0, 1] {
        let depth = |node| if node < half { node } else { node - half + fork };
        check_weights(&(0..weights.len()).map(depth).collect::<Vec<_>>(), weights, bounds);
    }
}

/// Checks every run of `values` as the weights, so that bounds lie below, among and above them.
fn check_runs<W: Weight>(values: &[W], more_bounds: &[W]) {
    for len in [1, 2, 3, values.len()] {
        values.windows(len).for_each(|run| check(&run.repeat(3), &[values, more_bounds].concat()));
    }
}

#[test]
fn no_weights() {
    check::<i64>(&[], &[i64::MIN, 0, i64::MAX]);
}

#[test]
fn unsigned_extremes() {
    check_runs(&[0, 1, 2, (1 << 63) - 1, 1 << 63, u64::MAX - 1, u64::MAX], &[3]);
}

#[test]
fn signed_extremes() {
    check_runs(&[i64::MIN, i64::MIN + 1, -1, 0, 1, i64::MAX - 1, i64::MAX], &[-2]);
}

#[test]
fn float_extremes() {
    let values = [f64::MIN, -1.5, -5e-324, -0.0, 0.0, 5e-324, 0.1, f64::MAX];
    check_runs(&values, &[f64::NEG_INFINITY, f64::INFINITY, f64::NAN]);
}

#[test]
fn bad_weights_are_refused() {
    let refusal = |weights: &[f64]| {
        WeightedTree::new("(())".parse().unwrap(), weights.iter().copied()).unwrap_err()
    };
    assert_eq!(refusal(&[1.0]), TreeError::WeightCount { expected: 2, found: 1 });
    assert_eq!(refusal(&[1.0, f64::NAN]), TreeError::NotFinite { node: 1 });
    assert_eq!(refusal(&[f64::NEG_INFINITY, 1.0]), TreeError::NotFinite { node: 0 });
}

proptest! {
    #![proptest_config(seeded(32))]

    /// Few values on many nodes, with gaps between them or none.
    #[test]
    fn narrow_integers(weights in vec(-9..9i64, 0..200), bounds in vec(-12..12i64, 4)) {
        check(&weights, &bounds);
    }

    /// Values of every magnitude, so that most of them crowd into one bucket.
    #[test]
    fn skewed_integers(parts in vec((any::<u64>(), 0..64), 4..100)) {
        let values: Vec<u64> = parts.iter().map(|(bits, shift)| bits >> shift).collect();
        check(&values[2..], &values[..4]);
    }

    #[test]
    fn floats(values in vec(-1e3..1e3f64, 4..100)) {
        check(&values[2..], &values[..4]);
    }
}

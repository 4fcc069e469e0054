//! Weights of each type, at their extremes.

use pathq::{Index, Layout, Path, Reports, Structure, TreeError, Weight, WeightedTree};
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

/// More weights than a partition or a chunk holds, without a table and with one.
#[test]
fn many_decimals() {
    for (nodes, distinct) in [(3000, 1999), (70_000, 263)] {
        let weight = |node: u32| f64::from(node * 7919 % distinct) / 7.0 - 20.0;
        check(&Vec::from_iter((0..nodes).map(weight)), &[-3.0, 17.1]);
    }
}

#[test]
fn only_a_small_alphabet_has_a_table_and_consecutive_integers_take_no_space() {
    let bits_a_weight = |distinct: u64, gap: u64| {
        let weights = (0..1 << 18).map(move |node: u32| u64::from(node) % distinct * gap);
        let tree = WeightedTree::new("()".repeat(1 << 18).parse().unwrap(), weights).unwrap();
        tree.dictionary().space().bits() as u64 / distinct
    };
    assert_eq!(bits_a_weight(1024, 1), 0);
    assert!((64..82).contains(&bits_a_weight(1024, 3)));
    assert!(bits_a_weight(1025, 3) < 8);
}

#[test]
fn a_buffer_of_reports_is_filled_again_on_any_number_of_threads() {
    let shape = format!("{}{}(())", "(()".repeat(200), ")".repeat(200)).parse().unwrap();
    let tree = WeightedTree::new(shape, (0..402).map(|node| f64::from(node * 37 % 101).sqrt()));
    let tree = tree.unwrap();
    let (index, walk) = (Index::new(&tree), Index::with_structure(&tree, Structure::Nv));
    let query = |i: u32| (Path::nodes(i * 7 % 402, i * 13 % 402), f64::from(i % 11)..8.5);
    let mut reports = Reports::new();
    for (threads, len) in [(3, 700), (3, 90), (1, 1200), (2, 1500), (2, 0), (2, 5), (1, 40)] {
        let queries = Vec::from_iter((len..2 * len).map(query));
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| index.report_batch_into(&queries, &mut reports));
        let expected = queries.iter().map(|(path, bounds)| walk.report(*path, bounds.clone()));
        assert!(reports.iter().map(|hits| hits.map(<[_]>::to_vec)).eq(expected));
        assert_eq!(reports.ends().last().unwrap_or(&0), &reports.hits().len());
        assert_eq!((reports.len(), reports.is_empty()), (queries.len(), len == 0));
    }
}

/// So many hits, in reports so large, are written past the cache.
#[test]
fn a_buffer_of_large_reports() {
    let shape = format!("{}{}", "(".repeat(3000), ")".repeat(3000)).parse().unwrap();
    let index = Index::new(
        &WeightedTree::new(shape, (0..3000).map(|node| i64::from(node * 37 % 101) * 3)).unwrap(),
    );
    let queries = Vec::from_iter((0..80).map(|i| (Path::nodes(i, 2999 - 3 * i), i64::from(i)..)));
    for threads in [1, 2] {
        let mut reports = Reports::new();
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| index.report_batch_into(&queries, &mut reports));
        assert!(reports.hits().len() > 1 << 17);
        for ((path, bounds), hits) in queries.iter().zip(reports.iter()) {
            let all = (path.from..=path.to).map(|node| (node, i64::from(node * 37 % 101) * 3));
            let found = hits.unwrap().iter().map(|hit| (hit.node, hit.weight));
            assert!(found.eq(all.filter(|(_, weight)| bounds.contains(weight))));
        }
    }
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

//! Holds the layer that knows weights against comparisons of the weights themselves.

use std::ops::{Bound, RangeBounds};

use pathq::{Hit, Index, Node, Order, Path, Reports, Weight, WeightedTree};

use super::Forest;
use super::check::position;

/// Checks [`WeightedTree`], its dictionary and the default [`Index`] on the forest with these
/// depths and weights in preorder, with every pair of `bounds`, included, excluded and absent.
pub fn check_weights<W: Weight>(depths: &[usize], weights: &[W], bounds: &[W]) {
    let forest = Forest::new(depths, weights);
    let tree = WeightedTree::new(forest.shape(), weights.iter().copied()).expect("a valid tree");
    assert_eq!(tree.weights().collect::<Vec<_>>(), weights);
    let (index, dictionary) = (Index::new(&tree), tree.dictionary());
    assert_eq!(index.node_count(), weights.len());
    assert_eq!(dictionary.len(), forest.sigma() as usize);
    assert_eq!(dictionary.is_empty(), weights.is_empty());
    assert_eq!(tree.ranked().sigma(), dictionary.len());
    for (node, &weight) in (0..).zip(weights) {
        assert_eq!(tree.ranked().rank(node), forest.rank(node), "rank of {weight}");
        assert_eq!((index.weight(node), index.parent(node)), (weight, forest.parent(node)));
    }

    let mut ends = vec![Bound::Unbounded];
    ends.extend(bounds.iter().flat_map(|&end| [Bound::Included(end), Bound::Excluded(end)]));
    let ranges: Vec<_> = ends.iter().flat_map(|&a| ends.iter().map(move |&b| (a, b))).collect();
    for range in &ranges {
        let ranks = dictionary.ranks(*range);
        assert!(ranks.start <= ranks.end && ranks.end <= forest.sigma(), "{range:?}: {ranks:?}");
        for (node, weight) in (0..).zip(weights) {
            let inside = ranks.contains(&forest.rank(node));
            assert_eq!(inside, range.contains(weight), "{weight} in {range:?}");
        }
    }
    if let Some(last) = (weights.len() as Node).checked_sub(1) {
        for path in [Path::nodes(last, last / 3), Path::edges(0, last), Path::edges(last, last)] {
            check_path(&index, &forest, weights, path, &ranges);
        }
    }
}

fn check_path<W: Weight>(
    index: &Index<W>,
    forest: &Forest,
    weights: &[W],
    path: Path,
    ranges: &[(Bound<W>, Bound<W>)],
) {
    let walk = forest.walk(path);
    assert_eq!(index.lca(path.from, path.to), walk.as_ref().ok().map(|(lca, _)| *lca));
    let weigh = |hit: &Hit<_>| Hit { node: hit.node, weight: weights[hit.node as usize] };
    let hits = walk.map(|(_, hits)| hits.iter().map(weigh).collect::<Vec<_>>());
    assert_eq!(index.path_len(path), hits.clone().map(|hits| hits.len()));

    let orders = [Order::Kth(1), Order::Median, Order::Quantile(1.0)];
    let picked = orders.map(|order| {
        let mut hits = hits.clone()?;
        hits.sort_by_key(|hit| forest.rank(hit.node));
        Ok(hits.get(position(order, hits.len())).map(|hit| hit.weight))
    });
    assert_eq!([index.select(path, 1), index.median(path), index.quantile(path, 1.0)], picked);
    assert_eq!(index.pick_batch(&orders.map(|order| (path, order))), picked);

    let queries: Vec<_> = ranges.iter().map(|&range| (path, range)).collect();
    let (counts, reports) = (index.count_batch(&queries), index.report_batch(&queries));
    assert_eq!((counts.len(), reports.len()), (ranges.len(), ranges.len()));
    let mut buffer = Reports::new();
    index.report_batch_into(&queries, &mut buffer);
    assert!(buffer.iter().map(|hits| hits.map(<[_]>::to_vec)).eq(reports.iter().cloned()));
    for ((&range, count), report) in ranges.iter().zip(counts).zip(reports) {
        let mut expected = hits.clone();
        expected.iter_mut().for_each(|hits| hits.retain(|hit| range.contains(&hit.weight)));
        assert_eq!(report, expected, "report {range:?} on {path:?}");
        assert_eq!(count, expected.map(|hits| hits.len()), "count {range:?} on {path:?}");
        assert_eq!((index.count(path, range), index.report(path, range)), (count, report));
    }
}

//! Holds every method of [`PathQueries`] against the walk.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use pathq::{Answer, Hit, Node, Order, Path, PathQueries, Rank};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use super::Forest;

/// Checks every pair of nodes with every position and every range. For a handful of nodes.
pub fn check_every_path(structure: &dyn PathQueries, forest: &Forest) {
    let (nodes, sigma) = (forest.node_count() as Node, forest.sigma());
    let mut ranges: Vec<_> =
        (0..sigma).flat_map(|start| (start + 1..=sigma).map(move |end| start..end)).collect();
    ranges.extend([1..1, sigma..0, 1..Rank::MAX, sigma..sigma + 2]);
    let mut checker = Checker::new(structure, forest);
    for from in 0..nodes {
        checker.node(from);
        for to in 0..nodes {
            for path in [Path::nodes(from, to), Path::edges(from, to)] {
                checker.path(path, |hits| {
                    let orders = (0..=hits.len()).map(Order::Kth).chain([Order::Median]);
                    (orders.collect(), ranges.clone())
                });
            }
        }
    }
    checker.batches();
}

/// Checks `pairs` seeded pairs of nodes: far apart, near, equal, and one above the other.
pub fn check_some_paths(structure: &dyn PathQueries, forest: &Forest, seed: u64, pairs: usize) {
    let mut rng = SmallRng::seed_from_u64(seed);
    let mut checker = Checker::new(structure, forest);
    for _ in 0..if forest.node_count() == 0 { 0 } else { pairs } {
        let (from, to) = some_pair(&mut rng, forest);
        checker.node(from);
        for path in [Path::nodes(from, to), Path::edges(to, from), Path::nodes(to, from)] {
            checker.path(path, |hits| {
                (some_orders(&mut rng, hits.len()), some_ranges(&mut rng, hits, forest.sigma()))
            });
        }
    }
    checker.batches();
}

/// Checks that every method panics on a node out of range, and on a quantile outside 0 to 1.
pub fn check_panics(structure: &dyn PathQueries, forest: &Forest) {
    let panics = |name: &str, expected: &str, call: &dyn Fn()| {
        let payload = catch_unwind(AssertUnwindSafe(call)).expect_err(name);
        let message = payload.downcast_ref::<String>().map_or("", String::as_str);
        assert!(message.contains(expected), "{name} panicked with {message:?}");
    };
    for bad in [forest.node_count() as Node, Node::MAX] {
        let expected = format!("node {bad} is out of range");
        let panics = |name, call: &dyn Fn()| panics(name, &expected, call);
        panics("parent", &|| _ = structure.parent(bad));
        panics("rank", &|| _ = structure.rank(bad));
        panics("climb", &|| _ = structure.climb(bad, 0));
        let other = if forest.node_count() > 0 { 0 } else { bad };
        for path in [Path::nodes(other, bad), Path::edges(bad, other), Path::edges(bad, bad)] {
            panics("lca", &|| _ = structure.lca(path.from, path.to));
            panics("lca_batch", &|| structure.lca_batch(&[path], &mut vec![]));
            panics("path_len", &|| _ = structure.path_len(path));
            panics("pick", &|| _ = structure.pick(path, Order::Kth(usize::MAX)));
            panics("count", &|| _ = structure.count(path, 0..0));
            panics("report", &|| _ = structure.report(path, 0..0, &mut Vec::new()));
            panics("pick_batch", &|| structure.pick_batch(&[(path, Order::Median)], &mut vec![]));
            panics("count_batch", &|| structure.count_batch(&[(path, 0..1)], &mut vec![]));
        }
    }
    if forest.node_count() > 0 {
        for q in [-0.1, 1.1, f64::NAN] {
            panics("quantile", "between 0 and 1", &|| _ = structure.quantile(Path::nodes(0, 0), q));
        }
    }
    // A panic must leave nothing behind in whatever scratch space the thread keeps.
    check_some_paths(structure, forest, 0, 4);
}

pub(super) fn some_pair(rng: &mut SmallRng, forest: &Forest) -> (Node, Node) {
    let last = forest.node_count() as Node - 1;
    let from = if rng.random_ratio(1, 16) { last } else { rng.random_range(0..=last) };
    let to = match rng.random_range(0..10) {
        0 => from,
        1 => 0,
        2 => forest.parent(from).unwrap_or(last),
        3 => {
            let ancestors = forest.ancestors(from);
            ancestors[rng.random_range(0..ancestors.len())]
        }
        4 | 5 => {
            let reach = 1 << rng.random_range(0..9);
            from.saturating_add(rng.random_range(1..=reach)).min(last)
        }
        _ => rng.random_range(0..=last),
    };
    (from, to)
}

fn some_orders(rng: &mut SmallRng, len: usize) -> Vec<Order> {
    let edge = [0, len.saturating_sub(1), len, usize::MAX][rng.random_range(0..4)];
    let q = [0.0, 1.0, f64::from(rng.random_range(0..100)) / 100.0, rng.random()]
        [rng.random_range(0..4)];
    vec![Order::Median, Order::Kth(rng.random_range(0..=len)), Order::Kth(edge), Order::Quantile(q)]
}

fn some_ranges(rng: &mut SmallRng, hits: &[Hit<Rank>], sigma: Rank) -> Vec<Range<Rank>> {
    // A uniform narrow range would nearly always miss the path.
    let present = hits.get(rng.random_range(0..hits.len().max(1))).map_or(0, |hit| hit.weight);
    let (a, b) = (rng.random_range(0..=sigma), rng.random_range(0..=sigma));
    let odd = [
        0..sigma,
        0..Rank::MAX,
        0..present,
        present..Rank::MAX,
        a..a,
        a.max(b)..a.min(b),
        sigma..Rank::MAX,
        a..sigma.next_power_of_two(),
    ];
    vec![
        a.min(b)..a.max(b),
        present.saturating_sub(rng.random_range(0..3))..present + rng.random_range(1..4),
        odd[rng.random_range(0..odd.len())].clone(),
    ]
}

/// The model's own reading of an [`Order`].
pub(super) fn position(order: Order, len: usize) -> usize {
    match order {
        Order::Kth(k) => k,
        Order::Median => len / 2,
        Order::Quantile(q) => {
            // In integers, on the decimal that `q` prints as.
            let text = q.to_string();
            let places = text.split_once('.').map_or(0, |(_, fraction)| fraction.len() as u32);
            let digits: u128 = text.replace('.', "").parse().expect("it has no exponent");
            ((digits * len as u128 / 10u128.pow(places)) as usize).min(len.max(1) - 1)
        }
        _ => panic!("the model lacks {order:?}"),
    }
}

/// Checks single queries, and keeps them with their answers for the batch forms.
struct Checker<'a> {
    structure: &'a dyn PathQueries,
    forest: &'a Forest,
    picks: Vec<(Path, Order)>,
    picked: Vec<Answer<Option<Rank>>>,
    counts: Vec<(Path, Range<Rank>)>,
    counted: Vec<Answer<usize>>,
}

/// Stands in a vector before a method appends to it.
const EARLIER: Hit<Rank> = Hit { node: Node::MAX - 1, weight: 7 };

impl<'a> Checker<'a> {
    fn new(structure: &'a dyn PathQueries, forest: &'a Forest) -> Self {
        assert_eq!(structure.node_count(), forest.node_count());
        let (picked, counted) = (vec![Ok(Some(7))], vec![Ok(7)]);
        Self { structure, forest, picks: Vec::new(), picked, counts: Vec::new(), counted }
    }

    fn node(&self, node: Node) {
        assert_eq!(self.structure.parent(node), self.forest.parent(node), "parent of {node}");
        assert_eq!(self.structure.rank(node), self.forest.rank(node), "rank of {node}");
        let up = self.forest.ancestors(node);
        let steps = [0, 1, up.len() / 2, up.len() - 1, usize::MAX][node as usize % 5];
        let taken = steps.min(up.len() - 1);
        assert_eq!(self.structure.climb(node, steps), (up[taken], taken), "{steps} above {node}");
    }

    /// `questions` sees what is on the path, and says what to ask about it.
    fn path(
        &mut self,
        path: Path,
        questions: impl FnOnce(&[Hit<Rank>]) -> (Vec<Order>, Vec<Range<Rank>>),
    ) {
        let structure = self.structure;
        let (lca, hits) = self.forest.walk(path).map_or_else(
            |disconnected| (Err(disconnected), Vec::new()),
            |(lca, hits)| (Ok(lca), hits),
        );
        assert_eq!(structure.lca(path.from, path.to), lca.ok(), "lca of {path:?}");
        assert_eq!(structure.path_len(path), lca.map(|_| hits.len()), "length of {path:?}");

        let (orders, ranges) = questions(&hits);
        let mut sorted: Vec<_> = hits.iter().map(|hit| hit.weight).collect();
        sorted.sort_unstable();
        for order in orders {
            let expected = lca.map(|_| sorted.get(position(order, sorted.len())).copied());
            let found = match order {
                Order::Kth(k) => structure.select(path, k),
                Order::Median => structure.median(path),
                Order::Quantile(q) => structure.quantile(path, q),
                _ => structure.pick(path, order),
            };
            assert_eq!(found, expected, "{order:?} of {path:?}");
            self.picks.push((path, order));
            self.picked.push(expected);
        }
        for ranks in ranges {
            let mut expected = vec![EARLIER];
            expected.extend(hits.iter().filter(|hit| ranks.contains(&hit.weight)));
            let count = lca.map(|_| expected.len() - 1);
            assert_eq!(structure.count(path, ranks.clone()), count, "count {ranks:?} on {path:?}");
            let mut found = vec![EARLIER];
            let outcome = structure.report(path, ranks.clone(), &mut found);
            assert_eq!((outcome, found), (lca.map(drop), expected), "report {ranks:?} on {path:?}");
            self.counts.push((path, ranks));
            self.counted.push(count);
        }
    }

    fn batches(self) {
        let (mut picked, mut counted) = (self.picked[..1].to_vec(), self.counted[..1].to_vec());
        self.structure.pick_batch(&self.picks, &mut picked);
        assert_eq!(picked, self.picked, "pick_batch");
        self.structure.count_batch(&self.counts, &mut counted);
        assert_eq!(counted, self.counted, "count_batch");

        let (mut paths, mut lcas) = (Vec::from_iter(self.picks.iter().map(|it| it.0)), vec![Ok(7)]);
        paths.dedup();
        self.structure.lca_batch(&paths, &mut lcas);
        let walked = paths.iter().map(|&path| Ok(self.forest.walk(path)?.0));
        assert_eq!(lcas, Vec::from_iter([Ok(7)].into_iter().chain(walked)), "lca_batch");
    }
}

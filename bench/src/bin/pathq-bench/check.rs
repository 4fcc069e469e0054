//! A fast wrong answer is worth nothing, so whatever is timed is also held against a plain walk.

use pathq::{Answer, Disconnected, Hit, Node, Order, Over, Path, Reports, Weight, WeightedTree};

use crate::Result;
use crate::measure::{Mode, SHARED_BATCH, Trial};
use crate::pool::{Kind, Query};

/// A key ends once its walks have met this many nodes, which bounds its time and its memory.
const MOST_WALKED: usize = 10_000_000;

const NO_PARENT: Node = Node::MAX;

#[derive(Debug, PartialEq)]
enum Found<W> {
    Median(Option<W>),
    Count(usize),
    Report(Vec<Hit<W>>),
}

/// Answers queries from a parent array, with no index.
pub(crate) struct Walker<'a, W> {
    tree: &'a WeightedTree<W>,
    parents: Vec<Node>,
}

impl<'a, W: Weight> Walker<'a, W> {
    pub(crate) fn new(tree: &'a WeightedTree<W>) -> Self {
        let parents = tree.ranked().shape().parents();
        let parents = parents.map(|parent| parent.map_or(NO_PARENT, |parent| parent as Node));
        Self { tree, parents: parents.collect() }
    }

    /// The right answers to `queries`, or to the first few if their paths are very long.
    pub(crate) fn key(&self, kind: Kind, mut queries: Vec<Query<W>>) -> Key<W> {
        let (mut answers, mut walked) = (Vec::new(), 0);
        for query in &queries {
            let nodes = self.walk(query.0);
            walked += nodes.as_ref().map_or(0, Vec::len);
            answers.push(nodes.map(|nodes| self.answer(kind, query, nodes)));
            if walked >= MOST_WALKED {
                break;
            }
        }
        queries.truncate(answers.len());
        Key { queries, answers }
    }

    /// The nodes of `path`, in order.
    fn walk(&self, path: Path) -> Answer<Vec<Node>> {
        let (mut from, mut to, mut up, mut down) = (path.from, path.to, Vec::new(), Vec::new());
        while from != to {
            // The later of two nodes in preorder is never the other's ancestor.
            let (node, side) = if from > to { (&mut from, &mut up) } else { (&mut to, &mut down) };
            side.push(*node);
            *node = self.parents[*node as usize];
            if *node == NO_PARENT {
                return Err(Disconnected);
            }
        }
        up.extend((path.over == Over::Nodes).then_some(from));
        up.extend(down.iter().rev());
        Ok(up)
    }

    fn answer(&self, kind: Kind, (_, range): &Query<W>, nodes: Vec<Node>) -> Found<W> {
        let (ranked, dictionary) = (self.tree.ranked(), self.tree.dictionary());
        if kind == Kind::Median {
            let mut ranks: Vec<_> = nodes.iter().map(|&node| ranked.rank(node)).collect();
            let rank = (!nodes.is_empty()).then(|| *ranks.select_nth_unstable(nodes.len() / 2).1);
            return Found::Median(rank.map(|rank| dictionary.weight(rank)));
        }
        let hit = |node| Hit { node, weight: dictionary.weight(ranked.rank(node)) };
        let hits = nodes.into_iter().map(hit).filter(|hit| range.contains(&hit.weight));
        if kind.is_report() { Found::Report(hits.collect()) } else { Found::Count(hits.count()) }
    }
}

/// Queries of one kind, and their right answers.
pub(crate) struct Key<W> {
    queries: Vec<Query<W>>,
    answers: Vec<Answer<Found<W>>>,
}

impl<W: Weight> Key<W> {
    /// Asks up to `most` of the queries as `trial` is timed: in its mode, and on its back end.
    /// Returns their number, or fails at the first wrong answer.
    pub(crate) fn check(&self, trial: &Trial<W>, most: usize) -> Result<usize> {
        let queries = &self.queries[..most.min(self.queries.len())];
        let found = trial.on_its_backend(|| match trial.mode {
            Mode::Single | Mode::Chained => ask_singly(trial, queries),
            // A short batch would stay on one thread, so the queries are repeated.
            Mode::Threads if !trial.kind.is_report() => {
                let repeated = queries.iter().cycle().take(SHARED_BATCH.max(queries.len()));
                ask_in_a_batch(trial, &Vec::from_iter(repeated.cloned()))
            }
            Mode::Batch | Mode::Threads | Mode::Vectors => ask_in_a_batch(trial, queries),
        });
        let (structure, kind, backend) = (trial.index.structure(), trial.kind, trial.backend);
        if found.len() < queries.len() {
            return Err(format!("{structure} leaves queries of a batch unanswered").into());
        }
        for (found, (query, right)) in found.iter().zip(queries.iter().zip(&self.answers).cycle()) {
            if found != right {
                // A report may be very long.
                let [found, right] = [found, right].map(|answer| format!("{answer:?}"));
                let what = format!("{structure} on {backend} is wrong on the {kind} of {query:?}");
                return Err(format!("{what}: {found:.300}, but a walk finds {right:.300}").into());
            }
        }
        Ok(queries.len())
    }
}

fn ask_singly<W: Weight>(trial: &Trial<W>, queries: &[Query<W>]) -> Vec<Answer<Found<W>>> {
    let ask = |(path, range): Query<W>| match trial.kind {
        Kind::Median => trial.index.median(path).map(Found::Median),
        kind if kind.is_report() => trial.index.report(path, range).map(Found::Report),
        _ => trial.index.count(path, range).map(Found::Count),
    };
    queries.iter().cloned().map(ask).collect()
}

fn ask_in_a_batch<W: Weight>(trial: &Trial<W>, queries: &[Query<W>]) -> Vec<Answer<Found<W>>> {
    fn all<A, W>(answers: Vec<Answer<A>>, wrap: fn(A) -> Found<W>) -> Vec<Answer<Found<W>>> {
        answers.into_iter().map(|answer| answer.map(wrap)).collect()
    }
    match trial.kind {
        Kind::Median => {
            let medians: Vec<_> = queries.iter().map(|(path, _)| (*path, Order::Median)).collect();
            all(trial.index.pick_batch(&medians), Found::Median)
        }
        kind if kind.is_report() && trial.mode == Mode::Vectors => {
            all(trial.index.report_batch(queries), Found::Report)
        }
        kind if kind.is_report() => {
            let mut reports = Reports::new();
            trial.index.report_batch_into(queries, &mut reports);
            reports.iter().map(|hits| Ok(Found::Report(hits?.to_vec()))).collect()
        }
        _ => all(trial.index.count_batch(queries), Found::Count),
    }
}

#[cfg(test)]
mod tests {
    use clap::ValueEnum;
    use pathq::Index;

    use super::*;

    #[test]
    fn a_wrong_index_is_noticed_by_every_kind_in_every_mode() {
        let [tree, other] = [[1u64, 2, 3, 4], [1, 5, 6, 4]]
            .map(|weights| WeightedTree::new("(()())()".parse().unwrap(), weights).unwrap());
        let paths = [Path::edges(0, 0), Path::nodes(0, 3), Path::nodes(1, 2), Path::edges(2, 1)];
        for &kind in Kind::value_variants() {
            let key = Walker::new(&tree).key(kind, paths.map(|path| (path, 0..=3)).to_vec());
            for &mode in Mode::value_variants() {
                let check = |tree| key.check(&Trial::new(&Index::new(tree), kind, mode), 9);
                assert_eq!(check(&tree).unwrap(), 4);
                let error = check(&other).unwrap_err();
                assert!(error.to_string().contains("from: 1, to: 2"), "{error}");
            }
        }
    }
}

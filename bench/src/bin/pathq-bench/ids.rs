//! `ids`: every query of `NamedIndex`, asked in the user's own ids, against a median.

use std::hint::black_box;

use clap::ValueEnum;
use pathq::{Answer, Disconnected, Layout, NamedIndex, Number, Over, Structure, Weight};
use pathq_bench::timing::timed;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use crate::source::{DataSet, Job, Source, parse_count};
use crate::table::{Cell, Table};
use crate::{Result, progress};

/// About the size of the reference tree.
const DEFAULT_NODES: usize = 10_000_000;

/// Pairs whose answers are held against a walk.
const CHECKED: usize = 32;

/// Queries in one batch call.
const BATCH: usize = 1 << 14;

#[derive(clap::Args)]
pub(crate) struct Ids {
    #[command(flatten)]
    source: Source,
    /// The structure.
    #[arg(long, default_value_t)]
    structure: Structure,
    /// The kinds of query beside the median; by default all.
    #[arg(long, value_delimiter = ',', value_name = "KINDS")]
    only: Vec<Kind>,
    /// Draws the ends from the leaves alone, as between the tips of a phylogeny.
    #[arg(long)]
    leaves: bool,
    /// The queries of each kind in a round.
    #[arg(long, default_value = "200k", value_parser = parse_count)]
    queries: usize,
    /// The best of this many rounds counts.
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Kind {
    Median,
    Sum,
    Lca,
    Length,
    Max,
    Argmax,
    Depth,
    NodeAt,
}

/// The place on the path that `NodeAt` asks for.
const STEPS: usize = 10;

/// An answer of any kind, with a node as its id.
type Found = Answer<Option<Number>>;

fn node(id: pathq::Id) -> Number {
    match id {
        pathq::Id::Integer(id) => Number::Integer(id),
        _ => unreachable!("the ids are integers"),
    }
}

fn count(count: usize) -> Option<Number> {
    Some(Number::Integer(count as i128))
}

impl Kind {
    fn single(self, index: &NamedIndex, (u, v): (u32, u32)) -> Found {
        let found = match self {
            Self::Median => index.median(u, v),
            Self::Sum => index.sum(u, v).map(Some),
            Self::Lca => index.lca(u, v).map(|lca| Some(node(lca))),
            Self::Length => index.length(u, v).map(count),
            Self::Max => index.max(u, v),
            Self::Argmax => index.argmax(u, v).map(|hit| hit.map(|hit| node(hit.node))),
            Self::Depth => index.depth(u).map(count).map_err(Into::into),
            Self::NodeAt => index.node_at(u, v, STEPS).map(|id| id.map(node)),
        };
        found.map_err(|_| Disconnected)
    }

    /// Shows `take` each answer of a batch.
    fn batch(self, index: &NamedIndex, pairs: &[(u32, u32)], take: impl FnMut(Found)) -> Result {
        fn each<T>(
            all: Vec<Answer<T>>,
            show: impl Fn(T) -> Option<Number>,
            take: impl FnMut(Found),
        ) {
            all.into_iter().map(|answer| answer.map(&show)).for_each(take);
        }
        match self {
            Self::Median => each(index.median_batch(pairs)?, |weight| weight, take),
            Self::Sum => each(index.sum_batch(pairs)?, Some, take),
            Self::Lca => each(index.lca_batch(pairs)?, |lca| Some(node(lca)), take),
            Self::Length => each(index.length_batch(pairs)?, count, take),
            Self::Max => each(index.max_batch(pairs)?, |weight| weight, take),
            Self::Argmax => each(index.argmax_batch(pairs)?, |hit| Some(node(hit?.node)), take),
            Self::Depth => {
                let depths = index.depth_batch(&Vec::from_iter(pairs.iter().map(|pair| pair.0)))?;
                depths.into_iter().map(|depth| Ok(count(depth))).for_each(take);
            }
            Self::NodeAt => {
                let queries = Vec::from_iter(pairs.iter().map(|&(u, v)| (u, v, STEPS)));
                each(index.node_at_batch(&queries)?, |id| id.map(node), take);
            }
        }
        Ok(())
    }
}

/// The tree as a user has it: arrays by row, in an order that has nothing to do with preorder.
struct Rows {
    parents: Vec<Option<usize>>,
    weights: Vec<Number>,
    over: Over,
}

impl Rows {
    fn shuffled<W: Weight>(data: &DataSet<W>, rng: &mut Xoshiro256PlusPlus) -> Self {
        let mut row_of = Vec::from_iter(0..data.nodes());
        row_of.shuffle(rng);
        let (mut parents, mut weights) =
            (vec![None; data.nodes()], vec![Number::Integer(0); data.nodes()]);
        let nodes = data.tree.ranked().shape().parents().zip(data.tree.weights());
        for (&row, (parent, weight)) in row_of.iter().zip(nodes) {
            (parents[row], weights[row]) = (parent.map(|parent| row_of[parent]), weight.into());
        }
        Self { parents, weights, over: data.over }
    }

    /// The answer by a plain walk. A sum of floats is rounded at each step here.
    fn walk(&self, kind: Kind, (u, v): (u32, u32)) -> Found {
        let climb =
            |row| Vec::from_iter(std::iter::successors(Some(row), |&row| self.parents[row]));
        let (mut path, mut down, mut lca) = (climb(u as usize), climb(v as usize), None);
        if kind == Kind::Depth {
            return Ok(count(path.len() - 1));
        }
        while !path.is_empty() && path.last() == down.last() {
            lca = path.pop().and(down.pop());
        }
        let lca = lca.ok_or(Disconnected)?;
        path.extend([lca].iter().chain(down.iter().rev()));
        let weighed = path.iter().copied().filter(|&row| self.over == Over::Nodes || row != lca);
        let mut sorted = Vec::from_iter(weighed.clone().map(|row| self.weights[row].to_f64()));
        sorted.sort_by(f64::total_cmp);
        let is_greatest = |&row: &usize| Some(&self.weights[row].to_f64()) == sorted.last();
        Ok(match kind {
            Kind::Median => sorted.get(sorted.len() / 2).copied().map(Number::Float),
            Kind::Sum => Some(Number::Float(sorted.iter().sum())),
            Kind::Lca => count(lca),
            Kind::Max => sorted.last().copied().map(Number::Float),
            Kind::Argmax => weighed.clone().find(is_greatest).and_then(count),
            Kind::NodeAt => path.get(STEPS).copied().and_then(count),
            Kind::Length | Kind::Depth => count(sorted.len()),
        })
    }

    fn check(&self, index: &NamedIndex, kind: Kind, pairs: &[(u32, u32)]) -> Result {
        let mut batch = Vec::new();
        kind.batch(index, pairs, |found| batch.push(found))?;
        let tolerance = if kind == Kind::Sum { 1e-9 } else { 0.0 };
        for (&pair, batched) in pairs.iter().zip(batch) {
            let agrees = match (self.walk(kind, pair), batched) {
                (Ok(Some(walked)), Ok(Some(found))) => {
                    (walked.to_f64() - found.to_f64()).abs()
                        <= tolerance * walked.to_f64().abs().max(1.0)
                }
                (walked, found) => walked == found,
            };
            if !agrees || kind.single(index, pair) != batched {
                return Err(format!("a wrong {} between rows {pair:?}", name(kind)).into());
            }
        }
        Ok(())
    }
}

fn name(kind: Kind) -> String {
    kind.to_possible_value().map_or_else(String::new, |value| value.get_name().into())
}

impl Ids {
    pub(crate) fn execute(&self) -> Result {
        self.source.feed(self, DEFAULT_NODES)
    }

    /// The nanoseconds a query of each kind, single and batched. Each turn gets fresh pairs.
    fn measure(
        &self,
        index: &NamedIndex,
        kinds: &[Kind],
        mut draw: impl FnMut(usize) -> Vec<(u32, u32)>,
    ) -> Result<Vec<[f64; 2]>> {
        let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
        let mut best = vec![[f64::INFINITY; 2]; kinds.len()];
        for _ in 0..self.rounds {
            for (&kind, best) in kinds.iter().zip(&mut best) {
                let [first, second] = [(); 2].map(|()| draw(self.queries.max(1)));
                let singly =
                    || first.iter().for_each(|&pair| _ = black_box(kind.single(index, pair)));
                let batch = |pairs| kind.batch(index, pairs, |found| _ = black_box(found)).is_ok();
                let seconds = one_thread
                    .install(|| [timed(singly).0, timed(|| second.chunks(BATCH).all(batch)).0]);
                *best = [0, 1].map(|mode| best[mode].min(1e9 * seconds[mode] / first.len() as f64));
            }
        }
        Ok(best)
    }
}

impl Job for Ids {
    fn on<W: Weight>(&self, data: &DataSet<W>) -> Result {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(self.source.seed);
        let rows = Rows::shuffled(data, rng);
        progress("building from a shuffled parent array");
        let builder = NamedIndex::builder().structure(self.structure).weights_on(rows.over);
        let (build, bare) = timed(|| builder.parents(rows.parents.iter().copied(), &rows.weights));
        let bare = bare?;
        let (summing, index) = timed(|| bare.clone().with_sums());

        let mut is_end = vec![true; data.nodes()];
        rows.parents.iter().flatten().filter(|_| self.leaves).for_each(|&row| is_end[row] = false);
        let ends = Vec::from_iter((0..data.nodes() as u32).filter(|&row| is_end[row as usize]));
        let mut draw = |count: usize| {
            let mut end = || ends[rng.random_range(0..ends.len())];
            Vec::from_iter((0..count).map(|_| (end(), end())))
        };
        let others = crate::run::or_all(&self.only, Kind::value_variants()).iter().copied();
        let kinds = Vec::from_iter(
            [Kind::Median].into_iter().chain(others.filter(|&it| it != Kind::Median)),
        );
        progress("checking against a walk");
        kinds.iter().try_for_each(|&kind| rows.check(&index, kind, &draw(CHECKED)))?;
        progress("timing");
        let times = self.measure(&index, &kinds, &mut draw)?;

        let names = bare.names().space().bytes();
        let mut sizes = Table::new(
            format!("{} on {}", self.structure, data.name),
            ["part", "bits a node", "build, ms"],
        );
        for (part, bytes, seconds) in [
            ("index", bare.space().bytes() - names, Some(build)),
            ("ids", names, None),
            ("sums", index.space().bytes() - bare.space().bytes(), Some(summing)),
        ] {
            sizes.push([
                Cell::text(part),
                data.bits_a_node(bytes).into(),
                seconds.map(|it| 1e3 * it).into(),
            ]);
        }
        let columns = ["query", "single, ns", "of a median", "batch, ns", "of a median"];
        let mut table = Table::new("Queries in row numbers, on one thread", columns);
        for (&kind, time) in kinds.iter().zip(&times) {
            let figures =
                [0, 1].into_iter().flat_map(|mode| [time[mode], time[mode] / times[0][mode]]);
            table.push([Cell::text(name(kind))].into_iter().chain(figures.map(Cell::from)));
        }
        println!("{sizes}\n{table}");
        Ok(())
    }
}

//! `baseline`: the default structure against what one would otherwise write.

mod segment_tree;

use std::hint::black_box;

use pathq::{Answer, Index, Layout, Structure, Weight};
use pathq_bench::timing::timed;
use segment_tree::SegmentTree;

use crate::measure::Effort;
use crate::pool::{Kind, Pairs, Pool, Query};
use crate::source::{DataSet, Job, Source};
use crate::table::{Cell, Table};
use crate::{Result, memory, progress};

/// About the size of the reference tree. The segment tree then takes 2.5 GiB.
const DEFAULT_NODES: usize = 10_000_000;

const KINDS: [Kind; 3] = [Kind::Median, Kind::CountLarge, Kind::CountSmall];

const DEFAULT_MILLIS: u32 = 50;

/// A query takes about a microsecond.
const QUERIES_A_MILLISECOND: usize = 1000;

/// The queries of each kind that are held against the walk.
const CHECKED: usize = 200;

#[derive(clap::Args)]
pub(crate) struct Baseline {
    #[command(flatten)]
    source: Source,
    /// How the ends of a path are drawn.
    #[arg(long, default_value = "uniform")]
    pairs: Pairs,
    #[command(flatten)]
    effort: Effort,
}

/// The median or the count, whichever the kind of query asks for.
type Found<W> = (Option<Answer<Option<W>>>, Option<Answer<usize>>);

impl Baseline {
    pub(crate) fn execute(&self) -> Result {
        self.source.feed(self, DEFAULT_NODES)
    }
}

impl Job for Baseline {
    fn on<W: Weight>(&self, data: &DataSet<W>) -> Result {
        // Beside the cells, the table for the LCA and the rest take at most 128 bytes a node.
        let needed = SegmentTree::cell_bytes(&data.tree).map(|cells| cells + 128 * data.nodes());
        if needed.is_none_or(|needed| memory::available().is_some_and(|free| needed > free)) {
            return Err(format!("a segment tree on {} nodes is too large", data.nodes()).into());
        }
        progress("building");
        let (our_build, index) = timed(|| Index::new(&data.tree));
        let (their_build, tries) = timed(|| SegmentTree::new(&data.tree));
        let walk = Index::with_structure(&data.tree, Structure::Nv);
        let mut pool = Pool::new(data, index.clone(), self.pairs, self.source.seed);

        let mut table = Table::new(
            format!("Single queries on {} pairs", self.pairs),
            ["", index.structure().name(), "persistent segment tree", "ratio"],
        );
        let mut row = |name: &str, [ours, theirs]: [f64; 2]| {
            table.push([Cell::text(name), ours.into(), theirs.into(), (theirs / ours).into()]);
        };
        row("bits a node", [index.space().bytes(), tries.bytes()].map(|it| data.bits_a_node(it)));
        row("build, s", [our_build, their_build]);
        progress("timing");
        let turn = self.effort.millis.unwrap_or(DEFAULT_MILLIS) as usize * QUERIES_A_MILLISECOND;
        for kind in KINDS {
            for query in &pool.draw(kind, CHECKED) {
                let walked = ask_index(&walk, kind, query);
                if [ask_index(&index, kind, query), ask_tries(&tries, kind, query)] != [walked; 2] {
                    return Err(format!("the {kind} of {query:?} differs from the walk's").into());
                }
            }
            let mut best = [f64::INFINITY; 2];
            for _ in 0..self.effort.rounds {
                let queries = pool.draw(kind, turn);
                best[0] = best[0].min(time(&queries, |query| ask_index(&index, kind, query)));
                best[1] = best[1].min(time(&queries, |query| ask_tries(&tries, kind, query)));
            }
            row(&format!("{kind}, ns"), best);
        }
        println!("{}\n{table}", data.table(pool.mean_size(Kind::Median)));
        Ok(())
    }
}

fn ask_index<W: Weight>(index: &Index<W>, kind: Kind, (path, bounds): &Query<W>) -> Found<W> {
    match kind {
        Kind::Median => (Some(index.median(*path)), None),
        _ => (None, Some(index.count(*path, bounds.clone()))),
    }
}

fn ask_tries<W: Weight>(tries: &SegmentTree<W>, kind: Kind, (path, bounds): &Query<W>) -> Found<W> {
    match kind {
        Kind::Median => (Some(tries.median(*path)), None),
        _ => (None, Some(tries.count(*path, bounds))),
    }
}

/// The nanoseconds a query.
fn time<W>(queries: &[Query<W>], ask: impl Fn(&Query<W>) -> Found<W>) -> f64 {
    let (seconds, ()) = timed(|| queries.iter().for_each(|query| _ = black_box(ask(query))));
    seconds * 1e9 / queries.len() as f64
}

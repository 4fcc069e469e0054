//! Timing queries: the best of alternating rounds, each of fresh queries.

use std::hint::black_box;

use pathq::{Backend, Index, Node, Order, Path, Reports, Weight};
use pathq_bench::timing::{MissMeter, timed};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::Result;
use crate::pool::{Kind, Pool, Query};

/// The fewest queries in a turn, however slow they are, and the most, however fast.
const TURN: (usize, usize) = (4, 1 << 20);

/// Queries in one batch call: enough for all threads, while the answers take a few megabytes.
const BATCH: usize = 1 << 16;
const REPORT_BATCH: usize = 256;

/// A shorter batch of medians or counts is too few pieces of work to share evenly among threads.
pub(crate) const SHARED_BATCH: usize = 4096;

/// How queries are put to an index.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Mode {
    /// A plain loop of independent calls.
    Single,
    /// Medians only: each answer feeds the next query, so that no two overlap.
    Chained,
    /// Batch calls on one thread. Reports fill one buffer, which is used again.
    Batch,
    /// Batch calls on all threads.
    Threads,
    /// Reports only: batch calls on one thread that return a vector for each.
    Vectors,
}

#[derive(Clone, Copy, clap::Args)]
pub(crate) struct Effort {
    /// The best of this many rounds counts.
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    pub(crate) rounds: u32,
    /// The milliseconds that each figure gets in a round.
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..))]
    pub(crate) millis: Option<u32>,
}

/// One figure to be measured.
pub(crate) struct Trial<'a, W> {
    pub(crate) index: &'a Index<W>,
    pub(crate) backend: Backend,
    pub(crate) kind: Kind,
    pub(crate) mode: Mode,
}

impl<'a, W> Trial<'a, W> {
    pub(crate) fn new(index: &'a Index<W>, kind: Kind, mode: Mode) -> Self {
        Self { index, backend: Backend::active(), kind, mode }
    }

    /// Does `work` while the trial's back end is the active one.
    pub(crate) fn on_its_backend<R>(&self, work: impl FnOnce() -> R) -> R {
        let before = Backend::active();
        self.backend.activate();
        let result = work();
        before.activate();
        result
    }
}

pub(crate) struct Timer {
    rounds: u32,
    /// The nanoseconds that a trial gets in a round.
    turn: f64,
    meter: MissMeter,
    miss: f64,
    one_thread: ThreadPool,
}

impl Timer {
    pub(crate) fn new(effort: Effort, default_millis: u32) -> Result<Self> {
        Ok(Self {
            rounds: effort.rounds,
            turn: 1e6 * f64::from(effort.millis.unwrap_or(default_millis)),
            meter: MissMeter::default(),
            miss: f64::INFINITY,
            // The calling thread joins no pool, so its own batches use all threads.
            one_thread: ThreadPoolBuilder::new().num_threads(1).build()?,
        })
    }

    /// The nanoseconds of a miss, at its best in the rounds of the latest [`Self::measure`].
    pub(crate) fn miss(&self) -> f64 {
        self.miss
    }

    /// A sentence on the conditions of the latest [`Self::measure`].
    pub(crate) fn conditions(&self) -> String {
        let (rounds, millis, threads) =
            (self.rounds, self.turn / 1e6, rayon::current_num_threads());
        format!(
            "Best of {rounds} rounds of {millis} ms. One miss is {:.1} ns. Builds use {threads} threads.",
            self.miss
        )
    }

    /// The nanoseconds a query of each trial; none where its mode does not apply.
    pub(crate) fn measure<W: Weight>(
        &mut self,
        pool: &mut Pool<W>,
        trials: &[Trial<W>],
    ) -> Vec<Option<f64>> {
        let reports = &mut Reports::new();
        let mut counts: Vec<_> =
            trials.iter().map(|trial| self.calibrate(pool, trial, reports)).collect();
        let mut best = vec![None; trials.len()];
        self.miss = f64::INFINITY;
        for _ in 0..self.rounds {
            // Sampling consults an index. The meter comes after it, and flushes what it touched.
            let draw = |(trial, count): (&Trial<W>, &Option<usize>)| {
                count.map(|count| pool.sample(trial.kind, count))
            };
            let samples: Vec<_> = trials.iter().zip(&counts).map(draw).collect();
            self.miss = self.miss.min(self.meter.measure());

            let mut warm: Option<&Index<W>> = None;
            for (place, (trial, queries)) in trials.iter().zip(samples).enumerate() {
                let Some(queries) = queries else { continue };
                // An index's first trial would otherwise pay for loading the cache for the rest.
                if !warm.replace(trial.index).is_some_and(|warm| std::ptr::eq(warm, trial.index)) {
                    self.time(trial, &pool.draw(trial.kind, queries.len() / 2 + 1), reports);
                }
                let time =
                    self.time(trial, &queries, reports).min(best[place].unwrap_or(f64::INFINITY));
                (best[place], counts[place]) = (Some(time), Some(self.queries_a_turn(time)));
            }
        }
        best
    }

    /// As [`Self::measure`], for modes that always apply.
    pub(crate) fn measure_all<W: Weight>(
        &mut self,
        pool: &mut Pool<W>,
        trials: &[Trial<W>],
    ) -> Vec<f64> {
        self.measure(pool, trials).into_iter().map(|time| time.expect("the mode applies")).collect()
    }

    /// The nanoseconds of each query by itself, with one reading of the clock.
    pub(crate) fn each<W: Weight>(
        &self,
        index: &Index<W>,
        kind: Kind,
        queries: &[Query<W>],
    ) -> Vec<f64> {
        self.one_thread.install(|| {
            let mut ask = asker(index, kind);
            queries.iter().map(|query| 1e9 * timed(|| ask(query)).0).collect()
        })
    }

    /// How many queries of `nanoseconds` each fill a turn.
    pub(crate) fn queries_a_turn(&self, nanoseconds: f64) -> usize {
        ((self.turn / nanoseconds) as usize).clamp(TURN.0, TURN.1)
    }

    /// A first guess at the trial's number of queries, unless its mode does not apply.
    fn calibrate<W: Weight>(
        &self,
        pool: &mut Pool<W>,
        trial: &Trial<W>,
        reports: &mut Reports<W>,
    ) -> Option<usize> {
        if trial.mode == Mode::Chained && trial.kind != Kind::Median
            || trial.mode == Mode::Vectors && !trial.kind.is_report()
        {
            return None;
        }
        let mut tried = 1;
        loop {
            let count =
                self.queries_a_turn(self.time(trial, &pool.draw(trial.kind, tried), reports));
            if count <= 8 * tried && tried >= TURN.0 {
                let needs_many = trial.mode == Mode::Threads && !trial.kind.is_report();
                return (!needs_many || count >= SHARED_BATCH).then_some(count);
            }
            tried *= 4;
        }
    }

    fn time<W: Weight>(
        &self,
        trial: &Trial<W>,
        queries: &[Query<W>],
        reports: &mut Reports<W>,
    ) -> f64 {
        let &Trial { index, kind, .. } = trial;
        // All that runs on one thread runs on the same one, and so finds the same caches.
        let seconds = trial.on_its_backend(|| match trial.mode {
            Mode::Single => self.one_thread.install(|| single(index, kind, queries)),
            Mode::Chained => self.one_thread.install(|| chained(index, queries)),
            Mode::Batch => self.one_thread.install(|| batch(index, kind, queries, reports)),
            Mode::Threads => batch(index, kind, queries, reports),
            Mode::Vectors => self
                .one_thread
                .install(|| calls(queries, REPORT_BATCH, |queries| index.report_batch(queries))),
        });
        seconds * 1e9 / queries.len() as f64
    }
}

fn single<W: Weight>(index: &Index<W>, kind: Kind, queries: &[Query<W>]) -> f64 {
    let mut ask = asker(index, kind);
    timed(|| queries.iter().for_each(&mut ask)).0
}

fn asker<W: Weight>(index: &Index<W>, kind: Kind) -> impl FnMut(&Query<W>) {
    let mut hits = Vec::new();
    move |(path, range)| match kind {
        Kind::Median => _ = black_box(index.median(*path)),
        _ if kind.is_report() => {
            hits.clear();
            _ = black_box((index.report_into(*path, range.clone(), &mut hits), &hits));
        }
        _ => _ = black_box(index.count(*path, range.clone())),
    }
}

fn chained<W: Weight>(index: &Index<W>, queries: &[Query<W>]) -> f64 {
    // A zero that the compiler cannot see keeps the queries as drawn, but makes the CPU wait.
    let zero = black_box(0);
    let next = |carry: Node, (path, range): &Query<W>| {
        let path = Path { from: path.from ^ carry, to: path.to ^ carry, ..*path };
        let median = index.median(path).ok().flatten().unwrap_or_default();
        Node::from(median > *range.start()) & zero
    };
    timed(|| queries.iter().fold(0, next)).0
}

fn calls<Q, A>(queries: &[Q], size: usize, mut call: impl FnMut(&[Q]) -> A) -> f64 {
    timed(|| queries.chunks(size).for_each(|queries| drop(black_box(call(queries))))).0
}

fn batch<W: Weight>(
    index: &Index<W>,
    kind: Kind,
    queries: &[Query<W>],
    reports: &mut Reports<W>,
) -> f64 {
    if kind == Kind::Median {
        let medians: Vec<_> = queries.iter().map(|(path, _)| (*path, Order::Median)).collect();
        calls(&medians, BATCH, |queries| index.pick_batch(queries))
    } else if kind.is_report() {
        calls(queries, REPORT_BATCH, |queries| index.report_batch_into(queries, black_box(reports)))
    } else {
        calls(queries, BATCH, |queries| index.count_batch(queries))
    }
}

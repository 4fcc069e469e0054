//! `experiment`: the paper's experiment, on any tree.
//!
//! As many structures as fit in memory are built, then timed in alternating rounds, compared with
//! the default structure, and dropped to make room for the rest.

mod plot;
mod report;
mod segments;

use std::fs;
use std::path::PathBuf;

use clap::ValueEnum;
use pathq::{Index, Layout, Structure, Weight};
use segments::Segments;

use crate::build::{Cost, build};
use crate::check::{Key, Walker};
use crate::measure::{Effort, Mode, Timer, Trial};
use crate::pool::{Kind, Pairs, Pool};
use crate::run::or_all;
use crate::source::{DataSet, Job, Source};
use crate::table::Cell;
use crate::{Result, memory, progress};

/// The most queries of a kind that are compared. A structure gets those it can answer in a turn.
const CHECKED: usize = 2000;

/// The turns that go into a figure's percentiles.
const PERCENTILE_TURNS: usize = 3;

const GIB: f64 = (1 << 30) as f64;

#[derive(clap::Args)]
pub(crate) struct Experiment {
    #[command(flatten)]
    source: Source,
    /// Short rounds, and a generated tree of one million nodes rather than ten.
    #[arg(long)]
    quick: bool,
    /// The structures to compare; by default all.
    #[arg(long, value_delimiter = ',', value_name = "NAMES")]
    structure: Vec<Structure>,
    /// The folder for the tables and plots.
    #[arg(long, default_value = "target/experiment", value_name = "FOLDER")]
    out: PathBuf,
    /// The memory for the structures; by default nine tenths of what is free.
    #[arg(long, value_name = "GIB")]
    memory: Option<f64>,
    #[command(flatten)]
    effort: Effort,
}

/// All that was measured of one structure.
struct Outcome {
    structure: Structure,
    cost: Cost,
    /// In the order of [`Kind`].
    timings: Vec<Timing>,
    /// The nanoseconds of a miss while it was timed.
    miss: f64,
    /// A number of heavy-path segments, and the nanoseconds of a median over that many.
    by_segments: Vec<(usize, f64)>,
}

/// Nanoseconds a query.
struct Timing {
    mean: f64,
    p50: Option<f64>,
    p99: Option<f64>,
    /// How many answers were compared.
    checked: usize,
}

impl Experiment {
    pub(crate) fn execute(&self) -> Result {
        let folder = self.out.display();
        fs::create_dir_all(&self.out).map_err(|error| format!("cannot make {folder}: {error}"))?;
        self.source.feed(self, if self.quick { 1_000_000 } else { 10_000_000 })
    }
}

impl Job for Experiment {
    fn on<W: Weight>(&self, data: &DataSet<W>) -> Result {
        let mut bench = Bench::new(data, self)?;
        let free = memory::available().map_or(f64::INFINITY, |bytes| 0.9 * bytes as f64);
        let budget = self.memory.map_or(free, |gib| gib * GIB);

        let (mut outcomes, mut skipped) = (Vec::new(), Vec::new());
        let mut group: Vec<(Index<W>, Cost)> = Vec::new();
        for &structure in or_all(&self.structure, Structure::ALL) {
            let need = peak_estimate(structure, data);
            if need > budget {
                let [need, budget] = [need, budget].map(|bytes| Cell::from(bytes / GIB));
                let note = format!(
                    "Skipped {structure}: it needs about {need} GiB, and there are {budget}."
                );
                progress(&note);
                skipped.push(note);
                continue;
            }
            let held: usize = group.iter().map(|(index, _)| index.space().bytes()).sum();
            if held as f64 + need > budget {
                outcomes.extend(bench.examine(std::mem::take(&mut group))?);
            }
            let make = || Index::with_structure(&data.tree, structure);
            group.push(build(data, structure.to_string(), 1, make));
        }
        if group.is_empty() {
            return Err("no structure fits in memory; choose a smaller tree".into());
        }
        outcomes.extend(bench.examine(group)?);

        let text = report::save(&self.out, data, &mut bench, &outcomes, &skipped)?;
        plot::space_against_time(&self.out.join("space-time.svg"), &data.name, &outcomes)?;
        plot::time_by_segments(&self.out.join("segments.svg"), &data.name, &outcomes)?;
        print!("{text}");
        progress(format_args!("the tables and plots are in {}", self.out.display()));
        Ok(())
    }
}

/// A generous guess at the bytes that building `structure` takes.
fn peak_estimate<W: Weight>(structure: Structure, data: &DataSet<W>) -> f64 {
    let levels = (data.tree.ranked().sigma() as f64).log2().ceil();
    let bits_a_node = match structure {
        Structure::ExtPointer => 400.0 + 160.0 * levels,
        Structure::WhpPointer => 400.0 + 32.0 * levels,
        Structure::Nv | Structure::NvLca => 400.0,
        _ => 200.0 + 4.0 * levels,
    };
    bits_a_node * data.nodes() as f64 / 8.0
}

/// What all structures are examined with.
struct Bench<W> {
    pool: Pool<W>,
    timer: Timer,
    /// For each [`Kind`], the queries whose answers are compared.
    keys: Vec<Key<W>>,
    segments: Segments<W>,
}

impl<W: Weight> Bench<W> {
    fn new(data: &DataSet<W>, options: &Experiment) -> Result<Self> {
        progress("drawing queries");
        let mut pool = Pool::new(data, Index::new(&data.tree), Pairs::Uniform, options.source.seed);
        let walker = Walker::new(&data.tree);
        let key = |&kind: &Kind| walker.key(kind, pool.draw(kind, CHECKED));
        let keys = Kind::value_variants().iter().map(key).collect();
        let segments = Segments::new(data, &mut pool);
        let timer = Timer::new(options.effort, if options.quick { 20 } else { 100 })?;
        Ok(Self { pool, timer, keys, segments })
    }

    fn examine(&mut self, group: Vec<(Index<W>, Cost)>) -> Result<Vec<Outcome>> {
        progress(format_args!("timing {} structures in turns", group.len()));
        let kinds = Kind::value_variants();
        let trials = group.iter().flat_map(|(index, _)| {
            kinds.iter().map(move |&kind| Trial::new(index, kind, Mode::Single))
        });
        let means = self.timer.measure_all(&mut self.pool, &trials.collect::<Vec<_>>());
        let outcome = |((index, cost), means): ((Index<W>, Cost), &[f64])| {
            progress(format_args!("comparing the answers of {}", cost.name));
            let timings = kinds.iter().zip(means);
            let timings = timings.map(|(&kind, &mean)| self.timing(&index, kind, mean));
            Ok(Outcome {
                structure: index.structure(),
                cost,
                timings: timings.collect::<Result<_>>()?,
                miss: self.timer.miss(),
                by_segments: self.segments.time(&index, &self.timer),
            })
        };
        group.into_iter().zip(means.chunks(kinds.len())).map(outcome).collect()
    }

    fn timing(&mut self, index: &Index<W>, kind: Kind, mean: f64) -> Result<Timing> {
        let a_turn = self.timer.queries_a_turn(mean);
        let checked =
            self.keys[kind as usize].check(&Trial::new(index, kind, Mode::Single), a_turn)?;

        let queries = self.pool.sample(kind, PERCENTILE_TURNS * a_turn);
        let mut times = self.timer.each(index, kind, &queries);
        let [p50, p99] = [50, 99].map(|percent| percentile(&mut times, percent));
        Ok(Timing { mean, p50, p99, checked })
    }
}

/// None if there are too few `times` for one of them to lie in the tail.
fn percentile(times: &mut [f64], percent: usize) -> Option<f64> {
    let place = times.len() * percent / 100;
    (times.len() * (100 - percent) >= 100)
        .then(|| *times.select_nth_unstable_by(place, f64::total_cmp).1)
}

/// `nv`, `ext` or `whp`.
fn family(structure: Structure) -> &'static str {
    structure.name().split('-').next().unwrap_or_default()
}

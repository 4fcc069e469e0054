//! `run`: space, build time and query times of some structures on one tree.

use clap::ValueEnum;
use pathq::{Backend, Index, Layout, Structure, Weight};

use crate::build::{Cost, build, cost_table};
use crate::check::Walker;
use crate::measure::{Effort, Mode, Timer, Trial};
use crate::pool::{Kind, Pairs, Pool};
use crate::source::{DataSet, Job, Source};
use crate::table::{Cell, Table};
use crate::{Result, progress};

/// About the size of the reference tree.
const DEFAULT_NODES: usize = 10_000_000;

/// All 22 figures of a structure then take about five seconds.
const DEFAULT_MILLIS: u32 = 30;

/// Queries of each kind that are compared: a guard against timing nonsense, not a test suite.
const CHECKED: usize = 16;

#[derive(clap::Args)]
pub(crate) struct Run {
    #[command(flatten)]
    source: Source,
    /// The structures to compare; by default ext-trunk alone.
    #[arg(long, value_delimiter = ',', value_name = "NAMES")]
    structure: Vec<Structure>,
    /// Adds ext-trunk once for each of these values of B.
    #[arg(long, value_delimiter = ',', value_name = "SIZES")]
    twig_size: Vec<usize>,
    /// The kinds of query; by default all.
    #[arg(long, value_delimiter = ',', value_name = "KINDS")]
    only: Vec<Kind>,
    /// The ways of asking; by default all.
    #[arg(long, value_delimiter = ',', value_name = "MODES")]
    mode: Vec<Mode>,
    /// How the ends of a path are drawn.
    #[arg(long, default_value = "uniform")]
    pairs: Pairs,
    /// The back ends that answer queries, or `all`; by default the fastest.
    #[arg(long, value_delimiter = ',', value_name = "NAMES")]
    backend: Vec<String>,
    /// Times the best of this many builds.
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    builds: u32,
    /// Also prints the size of each structure by part.
    #[arg(long)]
    parts: bool,
    #[command(flatten)]
    effort: Effort,
}

impl Run {
    pub(crate) fn execute(&self) -> Result {
        // A misspelt name should not have to wait for the tree.
        self.backends()?;
        self.source.feed(self, DEFAULT_NODES)
    }

    fn backends(&self) -> Result<Vec<Backend>> {
        let all: Vec<_> = Backend::available().collect();
        let find = |name: &String| {
            let found = all.iter().copied().find(|backend| backend.name() == name);
            found.ok_or_else(|| format!("this CPU has no back end {name:?}, only {all:?}").into())
        };
        match &self.backend[..] {
            [] => Ok(vec![Backend::active()]),
            [name] if name == "all" => Ok(all),
            names => names.iter().map(find).collect(),
        }
    }

    fn build_all<W: Weight>(&self, data: &DataSet<W>) -> Vec<(Index<W>, Cost)> {
        let make = |&structure: &Structure| {
            let make = || Index::with_structure(&data.tree, structure);
            build(data, structure.to_string(), self.builds, make)
        };
        let with_twigs = |&size: &usize| {
            let make = || Index::with_twig_size(&data.tree, size);
            build(data, format!("{}, B = {size}", Structure::ExtTrunk), self.builds, make)
        };
        let default: &[_] = if self.twig_size.is_empty() { &[Structure::default()] } else { &[] };
        let named = or_all(&self.structure, default).iter().map(make);
        named.chain(self.twig_size.iter().map(with_twigs)).collect()
    }
}

impl Job for Run {
    fn on<W: Weight>(&self, data: &DataSet<W>) -> Result {
        let built = self.build_all(data);
        let default = built.iter().find(|(index, _)| index.structure() == Structure::default());
        let reference = default.map_or_else(|| Index::new(&data.tree), |(index, _)| index.clone());
        let mut pool = Pool::new(data, reference, self.pairs, self.source.seed);
        let (kinds, modes) = (or_all(&self.only, Kind::value_variants()), Mode::value_variants());
        let modes = or_all(&self.mode, modes);

        progress("timing");
        let hits: Vec<_> = kinds.iter().map(|&kind| pool.mean_hits(kind)).collect();
        let (mut rows, mut trials) = (Vec::new(), Vec::new());
        for (index, cost) in &built {
            for (&kind, &hits) in kinds.iter().zip(&hits) {
                for backend in self.backends()? {
                    rows.push([
                        Cell::text(&cost.name),
                        Cell::text(kind),
                        Cell::text(backend),
                        hits.into(),
                    ]);
                    trials.extend(modes.iter().map(|&mode| Trial { index, backend, kind, mode }));
                }
            }
        }
        let mut timer = Timer::new(self.effort, DEFAULT_MILLIS)?;
        let times = timer.measure(&mut pool, &trials);

        progress("checking against a walk");
        let walker = Walker::new(&data.tree);
        for &kind in kinds {
            let key = walker.key(kind, pool.draw(kind, CHECKED));
            for (trial, time) in trials.iter().zip(&times) {
                if trial.kind == kind && time.is_some() {
                    key.check(trial, CHECKED)?;
                }
            }
        }

        let labels = ["structure", "query", "back end", "hits"].into_iter();
        let columns = labels.chain(modes.iter().flat_map(|&mode| columns(mode)));
        let mut table = Table::new(format!("Queries on {} pairs", self.pairs), columns);
        for (labels, times) in rows.into_iter().zip(times.chunks(modes.len())) {
            table.push(labels.into_iter().chain(figures(modes, times, timer.miss())));
        }

        println!("{}", data.table(pool.mean_size(Kind::Median)));
        println!(
            "{}",
            cost_table(built.iter().map(|(_, cost)| (cost, timer.miss())), data.nodes())
        );
        for (index, _) in built.iter().filter(|_| self.parts) {
            println!("```\n{}```\n", index.space());
        }
        println!("{table}\n{}", timer.conditions());
        Ok(())
    }
}

/// What was chosen on the command line, or else `all`.
pub(crate) fn or_all<'a, T>(chosen: &'a [T], all: &'a [T]) -> &'a [T] {
    if chosen.is_empty() { all } else { chosen }
}

fn columns(mode: Mode) -> [&'static str; 2] {
    match mode {
        Mode::Single => ["single, ns", "misses"],
        Mode::Chained => ["chained, ns", "misses"],
        Mode::Batch => ["batch, ns", "misses"],
        Mode::Threads => ["threads, ns", "speed-up"],
        Mode::Vectors => ["vectors, ns", "misses"],
    }
}

/// Two cells for each mode, under its [`columns`].
fn figures(modes: &[Mode], times: &[Option<f64>], miss: f64) -> impl Iterator<Item = Cell> {
    let batch = modes.iter().position(|&mode| mode == Mode::Batch).and_then(|place| times[place]);
    modes.iter().zip(times).flat_map(move |(&mode, &time)| {
        let ratio = match mode {
            Mode::Threads => batch.zip(time).map(|(one, all)| one / all),
            _ => time.map(|time| time / miss),
        };
        [time.into(), ratio.into()]
    })
}

//! The path-query benchmarks. `bench/README.md` says what each command measures.

mod baseline;
mod build;
mod check;
mod cli;
mod experiment;
mod ids;
mod measure;
mod memory;
mod pool;
mod run;
mod scale;
mod source;
mod sweep;
mod table;

use std::process::ExitCode;
use std::sync::LazyLock;
use std::time::Instant;

use clap::Parser;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Measures the path-query structures. Tables go to standard output, as Markdown.
#[derive(Parser)]
enum Command {
    /// Space, build time and query times of some structures on one tree.
    Run(run::Run),
    /// The paper's experiment: its tables and plots, for all structures on one tree.
    Experiment(experiment::Experiment),
    /// ext-trunk against ext-plain and whp-plain, on every shape with few and many weights.
    Sweep(sweep::Sweep),
    /// ext-trunk against a persistent segment tree, which is what one would otherwise write.
    Baseline(baseline::Baseline),
    /// ext-trunk on ever larger trees: built, stored, mapped, checked and timed.
    Scale(scale::Scale),
    /// Sums, LCAs and the other queries in the user's own ids, against a median.
    Ids(ids::Ids),
    /// The `pathq` binary as whole processes, against `gzip -t` and against the library.
    Cli(cli::Cli),
}

static START: LazyLock<Instant> = LazyLock::new(Instant::now);

/// Says on standard error what is being done.
fn progress(message: impl std::fmt::Display) {
    eprintln!("[{:6.1} s] {message}", START.elapsed().as_secs_f64());
}

fn main() -> ExitCode {
    let command = Command::parse();
    memory::restart_with_frugal_malloc();
    LazyLock::force(&START);
    let outcome = match command {
        Command::Cli(cli) => cli.execute(),
        Command::Ids(ids) => ids.execute(),
        Command::Run(run) => run.execute(),
        Command::Experiment(experiment) => experiment.execute(),
        Command::Sweep(sweep) => sweep.execute(),
        Command::Baseline(baseline) => baseline.execute(),
        Command::Scale(scale) => scale.execute(),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

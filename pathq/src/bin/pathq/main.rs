//! The `pathq` command. `docs/cli.md` is its manual.

#![forbid(unsafe_code)]

mod answer;
mod args;
mod build;
mod demo;
mod failure;
mod info;
mod line;
mod load;
mod nodes;
mod opening;
mod output;
mod progress;
mod provenance;
mod query;
mod threads;
mod upgrade;
mod verify;
mod walk;

use std::process::ExitCode;

use args::{Cli, Command};
use clap::Parser;
use failure::{Failure, say};
use output::Style;
use rank_select::Backend;

fn main() -> ExitCode {
    let cli = Cli::parse();
    failure::exit_on_panic();
    run(cli).map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn run(Cli { command, threads, json }: Cli) -> Result<(), Failure> {
    threads::start(threads)?;
    warn_of_a_missing_backend();
    let style = if json { Style::Json } else { Style::Plain };
    match command {
        Command::Demo(args) => demo::run(&args, style),
        Command::Query { source, queries } => query::from_file(&source, queries.as_deref(), style),
        Command::Median { ends } => query::single("median", &ends, &[], style),
        Command::Select { ends, k } => query::single("select", &ends, &[k], style),
        Command::Quantile { ends, q } => query::single("quantile", &ends, &[q], style),
        Command::Count(args) => query::single("count", &args.ends, &[args.lo, args.hi], style),
        Command::Report(args) => query::single("report", &args.ends, &[args.lo, args.hi], style),
        Command::Sum(ends) => query::single("sum", &ends, &[], style),
        Command::Min(ends) => query::single("min", &ends, &[], style),
        Command::Max(ends) => query::single("max", &ends, &[], style),
        Command::Argmin(ends) => query::single("argmin", &ends, &[], style),
        Command::Argmax(ends) => query::single("argmax", &ends, &[], style),
        Command::Length(ends) => query::single("length", &ends, &[], style),
        Command::Lca(ends) => query::single("lca", &ends, &[], style),
        Command::Nodes(source) => nodes::run(&source, style),
        Command::Build(args) => build::build(&args, style),
        Command::Info { source } => info::run(&source, style),
        Command::Verify { index } => verify::run(&index, style),
        Command::Generate(args) => build::generate(&args, style),
    }
}

/// The library can only fall back in silence, which would mislead someone who compares back ends.
fn warn_of_a_missing_backend() {
    let (wanted, active) =
        (std::env::var(Backend::VARIABLE).unwrap_or_default(), Backend::active());
    if !wanted.is_empty() && wanted != active.name() {
        let names = Vec::from_iter(Backend::available().map(Backend::name)).join(", ");
        let variable = Backend::VARIABLE;
        say(format_args!(
            "warning: {variable} is {wanted:?}, but this CPU has {names}; using {active}"
        ));
    }
}

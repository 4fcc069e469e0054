//! `build` and `generate`: the commands that write a file.

use std::io::{self, BufWriter, IsTerminal};
use std::path::Path;

use pathq::{Stored, Structure, Verify, generate, input};
use same_file::Handle;

use crate::args::{Build, Generate};
use crate::failure::{Failure, say};
use crate::load::{self, is_dash};
use crate::output::{STDOUT, Style, object, print, quoted};
use crate::{progress, upgrade};

pub(crate) fn build(Build { source, output, sums }: &Build, style: Style) -> Result<(), Failure> {
    if let Some(structure) = source.choice.structure.filter(|structure| !structure.is_succinct()) {
        let names: Vec<_> = Structure::ALL
            .iter()
            .filter(|other| other.is_succinct())
            .map(|other| other.name())
            .collect();
        let cause = format!(
            "{structure} is not succinct, so it cannot be stored; choose from {}",
            names.join(", ")
        );
        return Err(Failure::Usage(cause));
    }
    if is_dash(output) && io::stdout().is_terminal() {
        return Err(Failure::Usage(
            "an index is binary; give -o a file, or redirect standard output".into(),
        ));
    }
    let mut options = source.options();
    if is_same_file(&source.path, output) {
        // Through `/dev/stdout` it would not be replaced, but written into while it is mapped.
        if !upgrade::is_plain_index(output) || is_same_file(output, Path::new("-")) {
            return Err(Failure::Usage(format!(
                "{} is the input, which a build does not overwrite",
                output.display()
            )));
        }
        // Otherwise damage would get a fresh checksum, and the only evidence of it would be gone.
        options.verify = Verify::Checksum;
    }
    check_target(output)?;
    source.choice.check()?;
    let mut index = source.choice.apply(load::open(&source.path, options)?)?;
    if *sums {
        index = progress::show("adding up the weights", None, || index.with_sums());
        if !index.has_sums() {
            say("warning: the weights lie too far apart for --sums; each sum will walk its path");
        }
    }
    if is_dash(output) {
        return index
            .write_to(BufWriter::new(io::stdout().lock()))
            .map_err(|error| Failure::io(STDOUT, &error));
    }
    write(output, index.summary().nodes, style, || index.save(output))
}

pub(crate) fn generate(args: &Generate, style: Style) -> Result<(), Failure> {
    check_target(&args.output)?;
    let doing = format!("generating {} nodes", args.nodes);
    let tree = progress::show(&doing, None, || {
        generate::generate(args.shape, args.nodes, args.sigma, args.seed)
    });
    let tree = tree.map_err(|error| Failure::Usage(error.to_string()))?;
    if is_dash(&args.output) {
        return input::write_puu(&tree, io::stdout().lock())
            .map_err(|error| Failure::io(STDOUT, &error));
    }
    write(&args.output, args.nodes, style, || input::save_puu(&tree, &args.output))
}

/// By any link, or through a redirection.
fn is_same_file(input: &Path, output: &Path) -> bool {
    // Opening a named pipe would wait for its other end.
    let handle = |path: &Path, standard: fn() -> io::Result<Handle>| match is_dash(path) {
        true => standard().ok(),
        false => path.is_file().then(|| Handle::from_path(path).ok())?,
    };
    handle(input, Handle::stdin).is_some_and(|input| Some(input) == handle(output, Handle::stdout))
}

/// Finds the commonest mistakes before the work, not after it.
fn check_target(output: &Path) -> Result<(), Failure> {
    let problem = match output.parent() {
        _ if output.is_dir() => "it is a folder",
        _ if output.metadata().is_ok_and(|old| old.is_file() && old.permissions().readonly()) => {
            "the file is read-only"
        }
        Some(folder) if !folder.as_os_str().is_empty() && !folder.is_dir() => {
            "its folder does not exist"
        }
        _ => return Ok(()),
    };
    Err(Failure::Input(format!("cannot write {}: {problem}", output.display())))
}

fn write(
    path: &Path,
    nodes: usize,
    style: Style,
    save: impl FnOnce() -> io::Result<()>,
) -> Result<(), Failure> {
    let name = path.display();
    let saved = progress::show(&format!("writing {name}"), None, save);
    saved.map_err(|error| Failure::io(format_args!("cannot write {name}"), &error))?;
    let Some(bytes) = path.metadata().ok().filter(|file| file.is_file()).map(|file| file.len())
    else {
        return Ok(());
    };
    // As with `-o -`, a report would end up inside the output.
    if is_same_file(path, Path::new("-")) {
        return Ok(());
    }
    if style == Style::Json {
        return print(
            object(&[("file", &quoted(name)), ("nodes", &nodes), ("bytes", &bytes)]) + "\n",
        );
    }
    if io::stderr().is_terminal() {
        let bits = 8.0 * bytes as f64 / nodes as f64;
        say(format_args!("wrote {name}: {nodes} nodes in {bytes} bytes, {bits:.1} bits a node"));
    }
    Ok(())
}

//! From a SOURCE to an index: open it, or read it and build.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use pathq::input::{Input, Options, Source};
use pathq::{NamedIndex, Structure};

use crate::args::{self, Choice};
use crate::failure::{Failure, blame, say, with_flags};
use crate::{opening, progress, provenance, upgrade};

/// Whether `path` stands for standard input or output.
pub(crate) fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call an input.
pub(crate) fn name_of(path: &Path) -> String {
    if is_dash(path) { "standard input".into() } else { path.display().to_string() }
}

pub(crate) fn open(path: &Path, mut options: Options) -> Result<Source, Failure> {
    let (name, read) = (name_of(path), Arc::new(AtomicU64::new(0)));
    options.progress = Some(read.clone());
    let size = path.metadata().ok().filter(|file| file.is_file()).map(|file| file.len());
    let source =
        progress::show(&format!("reading {name}"), Some((&read, size)), || match is_dash(path) {
            true => Source::from_reader(io::stdin(), &name, &options),
            false => Source::open(path, &options),
        })?;
    match &source {
        Source::Tree(input) => {
            for warning in &input.warnings {
                say(format_args!("warning: {name}: {}", with_flags(warning)));
            }
            // Nothing is wrong with such a file, so only a person is told, and no script.
            if let Some(note) = provenance::spanning_note(input)
                && io::stderr().is_terminal()
            {
                say(format_args!("note: {name}: {note}"));
            }
        }
        Source::Index(_) => blame(name),
    }
    Ok(source)
}

/// The index of `source`, for a command that only reads it.
pub(crate) fn index(source: &args::Source) -> Result<NamedIndex, Failure> {
    Ok(index_and(source, |_| ())?.0)
}

/// That index, and what `look` makes of the source before it is indexed.
pub(crate) fn index_and<T>(
    source: &args::Source,
    look: fn(&Source) -> T,
) -> Result<(NamedIndex, T), Failure> {
    source.choice.check()?;
    let opened = open(&source.path, source.options())?;
    if let Source::Index(index) = &opened {
        upgrade::advise(&source.path, index);
    }
    let seen = look(&opened);
    Ok((source.choice.apply(opened)?, seen))
}

/// As [`index`], but a stored index moves into memory if that pays for the file `queries`.
pub(crate) fn index_for(source: &args::Source, queries: &Path) -> Result<NamedIndex, Failure> {
    let (mapped, mut options) = (index(source)?, source.options());
    let is_as_stored = mapped.converted_from().is_none()
        && source.choice.structure.is_none()
        && source.choice.twig_size.is_none();
    options.in_memory = source.open.is_none()
        && is_as_stored
        && upgrade::is_plain_index(&source.path)
        && opening::is_memory_faster(&source.path, queries);
    // Should the system refuse the memory after all, the map still serves.
    match options.in_memory.then(|| open(&source.path, options)) {
        Some(Ok(Source::Index(in_memory))) => Ok(in_memory),
        _ => Ok(mapped),
    }
}

impl Choice {
    /// The chosen index. A stored one is built anew only if another structure is asked for.
    pub(crate) fn apply(&self, source: Source) -> Result<NamedIndex, Failure> {
        let input = match source {
            Source::Tree(input) => input,
            Source::Index(index) => {
                if self.twig_size.is_none()
                    && self.structure.is_none_or(|wanted| wanted == index.structure())
                {
                    return Ok(index);
                }
                progress::show("unpacking the stored index", None, || index.to_input())?
            }
        };
        Ok(self.build(&input))
    }

    pub(crate) fn check(&self) -> Result<(), Failure> {
        match self.structure {
            Some(other) if self.twig_size.is_some() && other != Structure::ExtTrunk => {
                Err(Failure::Usage(format!(
                    "--twig-size applies to {}, not to {other}",
                    Structure::ExtTrunk
                )))
            }
            _ => Ok(()),
        }
    }

    pub(crate) fn build(&self, input: &Input) -> NamedIndex {
        let structure = self.structure.unwrap_or_default();
        let doing = format!("building {structure} on {} nodes", input.names.node_count());
        progress::show(&doing, None, || match self.twig_size {
            Some(twig_size) => NamedIndex::with_twig_size(input, twig_size),
            None => NamedIndex::new(input, structure),
        })
    }
}

//! Trees from files and from pickles.

use std::fmt::Display;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::str::FromStr;

use pathq::input::{Column, Options, Source};
use pathq::structures::ExtTrunk;
use pathq::{NamedIndex, Over, Stored, Structure, Verify};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::column::number;
use crate::errors::{bad_file, bad_input, blaming, with_keywords};
use crate::index::Index;
use crate::threads::in_own_pool;

/// A smaller file has too few nodes to need a second thread, unless it is packed very well.
const BYTES_A_NODE: usize = 2;

/// Reads the file at `path`, or else `content` under that name. Returns the warnings too.
#[pyfunction]
pub(crate) fn read(
    py: Python<'_>,
    path: PathBuf,
    content: Option<&[u8]>,
    keywords: &Bound<'_, PyDict>,
) -> PyResult<(Index, Vec<String>)> {
    let mut choices = Choices::default();
    for (keyword, value) in keywords.iter().filter(|(_, value)| !value.is_none()) {
        let keyword: String = keyword.extract()?;
        choices.set(&keyword, &value).map_err(|error| {
            PyErr::from_type(error.get_type(py), format!("{keyword}: {}", error.value(py)))
        })?;
    }
    let size = match content {
        Some(content) => content.len(),
        None => path.metadata().map_err(|error| bad_file(&error, &path))?.len() as usize,
    };
    let content = content.map(<[u8]>::to_vec);
    in_own_pool(py, size / BYTES_A_NODE, move || {
        let name = path.display().to_string();
        let source = match content {
            Some(content) => Source::from_reader(&content[..], &name, &choices.options),
            None => Source::open(&path, &choices.options),
        };
        let source = source.map_err(bad_input)?;
        let stored = matches!(source, Source::Index(_)).then(|| name.clone());
        let warnings = match &source {
            Source::Tree(input) => input.warnings.as_slice(),
            Source::Index(_) => &[],
        };
        let warnings =
            warnings.iter().map(|text| format!("{name}: {}", with_keywords(text))).collect();
        blaming(stored.as_deref(), || {
            Ok((Index::new(choices.index(source)?, stored.clone()), warnings))
        })
    })
}

#[pyfunction]
pub(crate) fn from_bytes(py: Python<'_>, bytes: &[u8]) -> PyResult<Index> {
    let (size, bytes) = (bytes.len(), bytes.into());
    in_own_pool(py, size / BYTES_A_NODE, move || {
        let tree = NamedIndex::from_bytes(bytes, Verify::Checksum);
        Ok(Index::new(tree.map_err(|error| bad_input(error.into()))?, Some("the pickle".into())))
    })
}

/// The keywords of `pathq.read`.
#[derive(Default)]
struct Choices {
    options: Options,
    structure: Option<Structure>,
    twig_size: Option<usize>,
}

impl Choices {
    fn set(&mut self, keyword: &str, value: &Bound<'_, PyAny>) -> PyResult<()> {
        let options = &mut self.options;
        match keyword {
            "format" => options.format = Some(parse(value)?),
            "weights" => {
                options.weights =
                    Some(one_of(value, [("nodes", Over::Nodes), ("edges", Over::Edges)])?)
            }
            "root" => options.root = Some(value.extract()?),
            "missing_weight" => options.missing_weight = Some(finite(value)?),
            "nodata" => options.nodata = Some(finite(value)?),
            "tree" => options.tree = NonZeroUsize::new(between(value, 1, usize::MAX)?),
            "encoding" => options.encoding = Some(parse(value)?),
            "node" => options.node = Some(column(value)?),
            "parent" => options.parent = Some(column(value)?),
            "from_" => options.from = Some(column(value)?),
            "to" => options.to = Some(column(value)?),
            "weight" => options.weight = Some(column(value)?),
            "header" => options.header = Some(value.extract()?),
            "mst" => options.mst = value.extract()?,
            "delimiter" => options.delimiter = Some(delimiter(value.extract()?)?),
            "decimal_comma" => options.decimal_comma = value.extract()?,
            "verify" if value.extract()? => options.verify = Verify::Checksum,
            "verify" => options.verify = Verify::HeaderOnly,
            "open" => options.in_memory = one_of(value, [("map", false), ("memory", true)])?,
            "structure" => self.structure = Some(parse(value)?),
            "twig_size" => self.twig_size = Some(between(value, 0, ExtTrunk::MAX_TWIG_SIZE)?),
            _ => return Err(PyTypeError::new_err("there is no such option")),
        }
        Ok(())
    }

    /// A stored index is built anew only if another structure is asked for.
    fn index(&self, source: Source) -> PyResult<NamedIndex> {
        let input = match source {
            Source::Index(index)
                if self.twig_size.is_none()
                    && self.structure.is_none_or(|wanted| wanted == index.structure()) =>
            {
                return Ok(index);
            }
            _ => source.into_tree().map_err(bad_input)?,
        };
        match (self.structure.unwrap_or_default(), self.twig_size) {
            (structure, None) => Ok(NamedIndex::new(&input, structure)),
            (Structure::ExtTrunk, Some(size)) => Ok(NamedIndex::with_twig_size(&input, size)),
            (other, Some(_)) => Err(invalid(format_args!("twig_size does not apply to {other}"))),
        }
    }
}

fn invalid(cause: impl Display) -> PyErr {
    PyValueError::new_err(with_keywords(&cause.to_string()))
}

fn parse<T: FromStr<Err: Display>>(value: &Bound<'_, PyAny>) -> PyResult<T> {
    value.extract::<&str>()?.parse().map_err(invalid)
}

fn one_of<T: Copy>(value: &Bound<'_, PyAny>, choices: [(&str, T); 2]) -> PyResult<T> {
    let (given, [first, second]) = (value.extract::<&str>()?, choices.map(|(name, _)| name));
    let chosen = choices.iter().find(|(name, _)| *name == given).map(|&(_, choice)| choice);
    chosen.ok_or_else(|| invalid(format_args!("give {first:?} or {second:?}, not {given:?}")))
}

fn between(value: &Bound<'_, PyAny>, least: usize, greatest: usize) -> PyResult<usize> {
    match value.extract::<i128>()? {
        given if given < least as i128 => Err(invalid(format_args!("{given} is below {least}"))),
        given if given > greatest as i128 => {
            Err(invalid(format_args!("{given} is above {greatest}")))
        }
        given => Ok(given as usize),
    }
}

/// A weight, which the command would accept too.
fn finite(value: &Bound<'_, PyAny>) -> PyResult<pathq::Number> {
    number(value, "a weight")?.to_string().parse().map_err(invalid)
}

/// A header's name, or a number from 1.
fn column(value: &Bound<'_, PyAny>) -> PyResult<Column> {
    match value.extract() {
        Ok(name) => Ok(Column::Name(name)),
        Err(_) => Ok(Column::Number(between(value, 1, usize::MAX)?)),
    }
}

fn delimiter(text: &str) -> PyResult<u8> {
    match text.as_bytes() {
        b"tab" => Ok(b'\t'),
        b"blank" => Ok(b' '),
        &[byte] if !matches!(byte, b'"' | b'\n' | b'\r') => Ok(byte),
        _ => Err(invalid("give one ASCII character other than a quote or a line break")),
    }
}

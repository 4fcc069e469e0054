//! The class behind `pathq.Tree`. Its methods fill arrays that the Python half has allocated.

use std::num::NonZeroUsize;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Mutex;

use numpy::{PyArray1, PyReadonlyArray1, PyReadwriteArray1};
use pathq::{AnyIndex, Handle, Id, Layout, NamedIndex, Node, Number, Over, Stored, Structure};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyTuple};

use crate::column::{Column, Flat, number};
use crate::errors::{bad_file, bad_input, blaming};
use crate::nodes::{self, Finder};
use crate::query::{self, Batch, Gap};
use crate::threads::{in_own_pool, lock, share};

type Threads = Option<NonZeroUsize>;

/// The ranks of the first and of the second ends.
type Ends<'py> = [PyReadonlyArray1<'py, Node>; 2];

/// The integers that did not fit a word, each with its position.
type Wide = Vec<(usize, i128)>;

#[pyclass(frozen, module = "pathq._native")]
pub(crate) struct Index {
    tree: NamedIndex,
    /// The name of the file, if the index was stored.
    stored: Option<String>,
    /// What the ids are: `integers`, `strings` or `cells`.
    #[pyo3(get)]
    id_kind: &'static str,
}

impl Index {
    pub(crate) fn new(tree: NamedIndex, stored: Option<String>) -> Self {
        let id_kind = match tree.nodes().next().map(|node| tree.id(node)) {
            None | Some(Id::Integer(_)) => "integers",
            Some(Id::Cell(..)) => "cells",
            Some(_) => "strings",
        };
        Self { tree, stored, id_kind }
    }

    fn guarded<T>(&self, work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
        blaming(self.stored.as_deref(), work)
    }

    fn batch<'a>(&'a self, ends: &'a Ends<'_>, arguments: &'a [Column<'a>]) -> PyResult<Batch<'a>> {
        Ok(Batch {
            tree: &self.tree,
            from: ends[0].as_slice()?,
            to: ends[1].as_slice()?,
            arguments,
        })
    }
}

#[pymethods]
impl Index {
    fn __len__(&self) -> usize {
        self.tree.summary().nodes
    }

    #[getter]
    fn trees(&self) -> usize {
        self.tree.summary().trees
    }

    #[getter]
    fn on_edges(&self) -> bool {
        self.tree.over() == Over::Edges
    }

    #[getter]
    fn has_floats(&self) -> bool {
        matches!(self.tree.index(), AnyIndex::Float(_))
    }

    #[getter]
    fn nbytes(&self) -> usize {
        self.tree.space().bytes()
    }

    fn find_one(&self, id: &Bound<'_, PyAny>, is_end: bool) -> PyResult<Option<Node>> {
        let finder = Finder { tree: &self.tree, are_ends: is_end };
        self.guarded(|| Ok(finder.find_scalar(id, self.id_kind == "cells")))
    }

    fn find(
        &self,
        ids: Flat<'_>,
        columns: Option<Flat<'_>>,
        are_ends: bool,
        mut ranks: PyReadwriteArray1<'_, Node>,
        threads: Threads,
    ) -> PyResult<()> {
        let (py, finder) = (ranks.py(), Finder { tree: &self.tree, are_ends });
        let (ids, columns) = match &columns {
            None => (ids.column("nodes")?, None),
            Some(columns) => (ids.numbers("rows")?, Some(columns.numbers("columns")?)),
        };
        let mut ranks = ranks.as_slice_mut()?;
        let (len, cut) = (ranks.len(), move |piece: Range<_>| front(&mut ranks, piece.len()));
        share(py, len, threads, cut, |piece, ranks| {
            self.guarded(|| finder.find_piece(&ids, columns.as_ref(), piece, ranks))
        })
    }

    fn ask_one(
        &self,
        name: &str,
        ends: (Node, Node),
        arguments: &Bound<'_, PyTuple>,
        gives_node: bool,
    ) -> PyResult<Option<Py<PyAny>>> {
        let column = |argument| Some(Column::Numbers(vec![number(&argument, "").ok()?]));
        let Some(columns) = arguments.iter().map(column).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let batch = Batch { tree: &self.tree, from: &[ends.0], to: &[ends.1], arguments: &columns };
        self.guarded(|| {
            let mut answer = None;
            batch.answer(name, 0..1, |outcome| answer = outcome.ok())?;
            let to_python = |answer| match answer {
                Number::Integer(rank) if gives_node => {
                    nodes::to_python(arguments.py(), nodes::id(&self.tree, rank as Node)?)
                }
                _ => query::to_python(arguments.py(), answer),
            };
            answer.map(to_python).transpose()
        })
    }

    fn ask(
        &self,
        name: &str,
        ends: Ends<'_>,
        arguments: Vec<(String, Flat<'_>)>,
        mut words: PyReadwriteArray1<'_, i64>,
        mut gaps: PyReadwriteArray1<'_, u8>,
        threads: Threads,
    ) -> PyResult<Wide> {
        let (py, arguments, wide) = (words.py(), columns(&arguments)?, Mutex::default());
        let batch = self.batch(&ends, &arguments)?;
        let (mut words, mut gaps) = (words.as_slice_mut()?, gaps.as_slice_mut()?);
        let len = words.len();
        let cut =
            move |piece: Range<_>| (front(&mut words, piece.len()), front(&mut gaps, piece.len()));
        share(py, len, threads, cut, |piece, (words, gaps)| {
            let (start, mut at) = (piece.start, 0);
            let put = |outcome: Result<Number, Gap>| {
                match outcome {
                    Ok(number) => words[at] = word(number, start + at, &wide),
                    Err(gap) => gaps[at] = gap as u8,
                }
                at += 1;
            };
            self.guarded(|| batch.answer(name, piece, put))
        })?;
        Ok(std::mem::take(&mut lock(&wide)))
    }

    fn report(
        &self,
        ends: Ends<'_>,
        arguments: Vec<(String, Flat<'_>)>,
        offsets: PyReadonlyArray1<'_, i64>,
        mut ranks: PyReadwriteArray1<'_, Node>,
        mut words: PyReadwriteArray1<'_, i64>,
        threads: Threads,
    ) -> PyResult<Wide> {
        let (py, arguments, wide) = (words.py(), columns(&arguments)?, Mutex::default());
        let (batch, offsets) = (self.batch(&ends, &arguments)?, offsets.as_slice()?);
        let (mut ranks, mut words) = (ranks.as_slice_mut()?, words.as_slice_mut()?);
        let cut = move |piece: Range<usize>| {
            let hits = (offsets[piece.end] - offsets[piece.start]) as usize;
            (front(&mut ranks, hits), front(&mut words, hits))
        };
        share(py, offsets.len() - 1, threads, cut, |piece, (ranks, words)| {
            let mut places = (offsets[piece.start] as usize..).zip(ranks.iter_mut().zip(words));
            let put = |hit: pathq::NamedHit<Handle>| {
                // There is a place for each hit, unless another thread has changed the queries.
                if let Some((at, (rank, weight))) = places.next() {
                    (*rank, *weight) = (hit.node.preorder(), word(hit.weight, at, &wide));
                }
            };
            self.guarded(|| batch.report(piece, put))
        })?;
        Ok(std::mem::take(&mut lock(&wide)))
    }

    fn numeric_ids(
        &self,
        ranks: PyReadonlyArray1<'_, Node>,
        mut words: PyReadwriteArray1<'_, i64>,
        threads: Threads,
    ) -> PyResult<Wide> {
        let (py, ranks, wide) = (words.py(), ranks.as_slice()?, Mutex::default());
        let (mut words, width) = (words.as_slice_mut()?, 1 + usize::from(self.id_kind == "cells"));
        let cut = move |piece: Range<_>| front(&mut words, width * piece.len());
        share(py, ranks.len(), threads, cut, |piece, words| {
            self.guarded(|| {
                for (at, words) in piece.zip(words.chunks_exact_mut(width)) {
                    match nodes::id(&self.tree, ranks[at])? {
                        Id::Integer(id) => words[0] = word(Number::Integer(id), at, &wide),
                        Id::Cell(row, column) => {
                            words.copy_from_slice(&[row as i64, column as i64])
                        }
                        _ => unreachable!("all ids of a tree are of one kind"),
                    }
                }
                Ok(())
            })
        })?;
        Ok(std::mem::take(&mut lock(&wide)))
    }

    fn string_ids<'py>(
        &self,
        ranks: PyReadonlyArray1<'py, Node>,
    ) -> PyResult<Bound<'py, PyArray1<Py<PyAny>>>> {
        let objects = self.guarded(|| nodes::objects(ranks.py(), &self.tree, ranks.as_slice()?))?;
        Ok(PyArray1::from_vec(ranks.py(), objects))
    }

    fn save(&self, py: Python<'_>, path: PathBuf, sums: bool) -> PyResult<()> {
        let (tree, stored) = (self.tree.clone(), self.stored.clone());
        in_own_pool(py, self.__len__(), move || {
            let tree =
                blaming(stored.as_deref(), || Ok(if sums { tree.with_sums() } else { tree }))?;
            tree.save(&path).map_err(|error| bad_file(&error, &path))
        })
    }

    fn to_bytes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        let tree = self.tree.clone();
        let bytes = in_own_pool(py, self.__len__(), move || {
            if tree.structure().is_succinct() {
                return Ok(tree.to_bytes());
            }
            // The other structures have no stored form, and all give the same answers.
            let input = tree.to_input().map_err(bad_input)?;
            Ok(NamedIndex::new(&input, Structure::default()).to_bytes())
        })?;
        Ok(PyBytes::new(py, &bytes))
    }
}

fn columns<'a>(arguments: &'a [(String, Flat<'_>)]) -> PyResult<Vec<Column<'a>>> {
    arguments.iter().map(|(name, argument)| argument.numbers(name)).collect()
}

/// Splits off the first `len` items.
fn front<'a, T>(items: &mut &'a mut [T], len: usize) -> &'a mut [T] {
    items.split_off_mut(..len).expect("the Python half allocates a place for each answer")
}

/// An integer, or the bits of a float. An integer that does not fit goes to `wide` instead.
#[inline(always)]
fn word(number: Number, position: usize, wide: &Mutex<Wide>) -> i64 {
    match number {
        Number::Float(float) => float.to_bits().cast_signed(),
        Number::Integer(integer) => integer.try_into().unwrap_or_else(|_| {
            lock(wide).push((position, integer));
            0
        }),
    }
}

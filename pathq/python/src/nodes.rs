//! From the user's ids to ranks in preorder, and back.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::ops::Range;

use pathq::{Handle, Id, NamedIndex, Node, NodeKey, Number, UnknownNode};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;
use pyo3::types::{PyString, PyTuple};

use crate::column::{Column, OBJECTS_BETWEEN_SIGNALS, Value, number, whole};

const ROOT_NAME: &str = "@root";

/// Stands for `"@root"`, whose rank depends on the other end of the path. No tree is so large as to
/// have this rank.
const ROOT: Node = Node::MAX;

/// Looks ids up in one tree.
#[derive(Clone, Copy)]
pub(crate) struct Finder<'a> {
    pub(crate) tree: &'a NamedIndex,
    /// Whether the ids are ends of paths, which may be `"@root"`.
    pub(crate) are_ends: bool,
}

/// Why a value names no node.
enum Miss {
    Unknown(UnknownNode),
    NotWhole(Number),
}

impl Finder<'_> {
    /// Fills `ranks` from a piece of `ids`. With `columns`, the ids are the rows of a grid's cells.
    pub(crate) fn find_piece(
        self,
        ids: &Column<'_>,
        columns: Option<&Column<'_>>,
        piece: Range<usize>,
        ranks: &mut [Node],
    ) -> PyResult<()> {
        for (at, rank) in piece.zip(ranks) {
            let found = match columns {
                None => self.value(ids.get(at)),
                Some(columns) => self.cell(ids.number(at), columns.number(at)),
            };
            *rank = found.map_err(|miss| self.key_error(miss, (ids.len() > 1).then_some(at)))?;
        }
        Ok(())
    }

    /// The rank of an integer, a string or, in a grid, a tuple; unless it is none, or is unknown.
    pub(crate) fn find_scalar(self, id: &Bound<'_, PyAny>, is_grid: bool) -> Option<Node> {
        if let Ok(text) = id.cast::<PyString>() {
            return self.value(Value::Text(text.to_str().ok()?)).ok();
        }
        if !is_grid {
            return self.value(Value::Number(number(id, "").ok()?)).ok();
        }
        let (row, column): (Bound<'_, PyAny>, Bound<'_, PyAny>) =
            id.cast::<PyTuple>().ok()?.extract().ok()?;
        self.cell(number(&row, "").ok()?, number(&column, "").ok()?).ok()
    }

    #[inline(always)]
    fn value(self, id: Value<'_>) -> Result<Node, Miss> {
        match id {
            Value::Number(number) => self.key(whole(number).ok_or(Miss::NotWhole(number))?),
            Value::Text(ROOT_NAME) if self.are_ends && !self.tree.contains(ROOT_NAME) => Ok(ROOT),
            Value::Text(text) => self.key(text),
        }
    }

    #[inline(always)]
    fn cell(self, row: Number, column: Number) -> Result<Node, Miss> {
        let narrow = |number| whole(number).and_then(|whole| i64::try_from(whole).ok());
        let row = narrow(row).ok_or(Miss::NotWhole(row))?;
        self.key((row, narrow(column).ok_or(Miss::NotWhole(column))?))
    }

    #[inline(always)]
    fn key(self, key: impl NodeKey) -> Result<Node, Miss> {
        self.tree.find(key).map(Handle::preorder).map_err(Miss::Unknown)
    }

    #[cold]
    fn key_error(self, miss: Miss, position: Option<usize>) -> PyErr {
        let place = position.map_or(String::new(), |at| format!("at position {at}: "));
        PyKeyError::new_err(match miss {
            Miss::Unknown(error) => format!("{place}{}", error.with_nearest(self.tree.names())),
            Miss::NotWhole(number) => format!("{place}no node is called {number}"),
        })
    }
}

/// The two ends of a path, either of which may be [`ROOT`].
#[inline(always)]
pub(crate) fn ends(tree: &NamedIndex, from: Node, to: Node) -> PyResult<(Handle, Handle)> {
    let (first, second) = (Handle::from_preorder(from), Handle::from_preorder(to));
    let root = |other: Handle| {
        // The library knows which root is meant, and it is the LCA.
        let root = match other.preorder() {
            ROOT => tree.lca(ROOT_NAME, ROOT_NAME).ok().and_then(|id| tree.find(id).ok()),
            _ => tree.lca(other, ROOT_NAME).ok(),
        };
        root.ok_or_else(|| PyKeyError::new_err("\"@root\" needs a node at the other end"))
    };
    Ok((
        if from == ROOT { root(second)? } else { first },
        if to == ROOT { root(first)? } else { second },
    ))
}

/// The id of a node. Only a forged handle is out of range.
#[inline(always)]
pub(crate) fn id(tree: &NamedIndex, rank: Node) -> PyResult<Id> {
    Ok(tree.id(tree.find(Handle::from_preorder(rank)).map_err(unknown)?))
}

pub(crate) fn unknown(error: UnknownNode) -> PyErr {
    PyKeyError::new_err(error.to_string())
}

pub(crate) fn to_python(py: Python<'_>, id: Id) -> PyResult<Py<PyAny>> {
    match id {
        Id::Integer(integer) => crate::query::to_python(py, Number::Integer(integer)),
        Id::Cell(row, column) => (row, column).into_py_any(py),
        _ => id.to_string().into_py_any(py),
    }
}

/// The ids of `ranks` as Python objects, of which each node gets only one.
pub(crate) fn objects(
    py: Python<'_>,
    tree: &NamedIndex,
    ranks: &[Node],
) -> PyResult<Vec<Py<PyAny>>> {
    let (mut made, mut objects) = (HashMap::new(), Vec::with_capacity(ranks.len()));
    for &rank in ranks {
        if objects.len() % OBJECTS_BETWEEN_SIGNALS == 0 {
            py.check_signals()?;
        }
        let object = match made.entry(rank) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => entry.insert(to_python(py, id(tree, rank)?)?),
        };
        objects.push(object.clone_ref(py));
    }
    Ok(objects)
}

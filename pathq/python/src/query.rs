//! The queries: each is one batch of the library, whose answers become numbers.

use std::ops::{Range, RangeInclusive};

use pathq::{
    Answer, Answers, AnyIndex, Handle, NamedHit, NamedIndex, Node, Number, Order, UnknownNode,
};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::column::{Column, whole};
use crate::nodes::{ends, unknown};

/// Why a query has no answer. `_tree.py` knows the codes.
#[derive(Clone, Copy)]
pub(crate) enum Gap {
    Disconnected = 1,
    TooShort = 2,
}

/// A weight, a sum, a count or the rank of a node.
pub(crate) type Outcome = Result<Number, Gap>;

/// Queries of one kind. A slice or a column with one item gives that item to every query.
pub(crate) struct Batch<'a> {
    pub(crate) tree: &'a NamedIndex,
    pub(crate) from: &'a [Node],
    pub(crate) to: &'a [Node],
    pub(crate) arguments: &'a [Column<'a>],
}

impl Batch<'_> {
    /// Gives `put` the outcome of each query of `piece`, in order. `name` is the method of `Tree`.
    /// A query about one node has it at both ends.
    pub(crate) fn answer(
        &self,
        name: &str,
        piece: Range<usize>,
        put: impl FnMut(Outcome),
    ) -> PyResult<()> {
        let tree = self.tree;
        let pairs = || self.each(&piece, |from, to, _| Ok((from, to)));
        let rank = |node: Handle| Number::Integer(node.preorder().into());
        let count = |count: usize| Some(Number::Integer(count as i128));
        let weight = |weight: Option<Number>| Some(self.in_own_type(weight?));
        let place = |hit: Option<NamedHit<Handle>>| Some(rank(hit?.node));
        match name {
            "median" => emit(tree.median_batch(&pairs()?), weight, put),
            "min" => emit(tree.min_batch(&pairs()?), weight, put),
            "max" => emit(tree.max_batch(&pairs()?), weight, put),
            "select" => {
                let kth = |from, to, at| Ok((from, to, Order::Kth(self.k(at)?)));
                emit(tree.pick_batch(&self.each(&piece, kth)?), weight, put)
            }
            "quantile" => {
                let quantile = |from, to, at| Ok((from, to, Order::Quantile(self.q(at)?)));
                emit(tree.pick_batch(&self.each(&piece, quantile)?), weight, put)
            }
            "sum" => emit(tree.sum_batch(&pairs()?), |sum| weight(Some(sum)), put),
            "count" => emit(tree.count_batch(&self.ranges(&piece)?), count, put),
            "length" => emit(tree.length_batch(&pairs()?), count, put),
            "lca" => emit(tree.lca_batch(&pairs()?), |node| Some(rank(node)), put),
            "argmin" => emit(tree.argmin_batch(&pairs()?), place, put),
            "argmax" => emit(tree.argmax_batch(&pairs()?), place, put),
            "node_at" => {
                let queries = self.each(&piece, |from, to, at| Ok((from, to, self.k(at)?)))?;
                emit(tree.node_at_batch(&queries), |node| node.map(rank), put)
            }
            "parent" => {
                emit(singly(pairs()?, |node| tree.parent(node)), |node| node.map(rank), put)
            }
            "root" => emit(singly(pairs()?, |node| tree.root(node)), |node| Some(rank(node)), put),
            "id" => emit(singly(pairs()?, |node| tree.find(node)), |node| Some(rank(node)), put),
            "depth" => emit(singly(pairs()?, |node| tree.depth(node)), count, put),
            "weight" => emit(singly(pairs()?, |node| tree.weight_of(node)), weight, put),
            _ => Err(PyValueError::new_err(format!("there is no query called {name}"))),
        }
    }

    /// Gives `put` the hits of each report of `piece`, in order. A pair with no path has none.
    pub(crate) fn report(
        &self,
        piece: Range<usize>,
        mut put: impl FnMut(NamedHit<Handle>),
    ) -> PyResult<()> {
        for (from, to, bounds) in self.ranges(&piece)? {
            self.tree
                .report(from, to, bounds)
                .into_iter()
                .flatten()
                .for_each(|hit| put(NamedHit { weight: self.in_own_type(hit.weight), ..hit }));
        }
        Ok(())
    }

    /// The library gives a whole float as an integer. Here all weights of a tree have one type.
    #[inline(always)]
    fn in_own_type(&self, weight: Number) -> Number {
        match (self.tree.index(), weight) {
            // It is below 2^53, and 64 bits convert far faster than 128.
            (AnyIndex::Float(_), Number::Integer(whole)) => Number::Float(whole as i64 as f64),
            _ => weight,
        }
    }

    /// What `query` makes of the ends and the position of each query of `piece`.
    #[inline(always)]
    fn each<Q>(
        &self,
        piece: &Range<usize>,
        query: impl Fn(Handle, Handle, usize) -> PyResult<Q>,
    ) -> PyResult<Vec<Q>> {
        let mut queries = Vec::with_capacity(piece.len());
        for at in piece.clone() {
            let [from, to] = [self.from, self.to].map(|ranks| ranks[at.min(ranks.len() - 1)]);
            let (from, to) = ends(self.tree, from, to)?;
            queries.push(query(from, to, at)?);
        }
        Ok(queries)
    }

    fn ranges(
        &self,
        piece: &Range<usize>,
    ) -> PyResult<Vec<(Handle, Handle, RangeInclusive<Number>)>> {
        self.each(piece, |from, to, at| {
            let bound = |which, what| match self.argument(which, at) {
                Number::Float(float) if float.is_nan() => Err(misfit(what, "a number", "NaN")),
                bound => Ok(bound),
            };
            Ok((from, to, bound(0, "low")?..=bound(1, "high")?))
        })
    }

    #[inline(always)]
    fn argument(&self, which: usize, at: usize) -> Number {
        let column = &self.arguments[which];
        column.number(at.min(column.len() - 1))
    }

    #[inline(always)]
    fn k(&self, at: usize) -> PyResult<usize> {
        let k = self.argument(0, at);
        match whole(k) {
            Some(whole @ 0..) => Ok(whole.try_into().unwrap_or(usize::MAX)),
            _ => Err(misfit("k", "a whole number from 0", k)),
        }
    }

    #[inline(always)]
    fn q(&self, at: usize) -> PyResult<f64> {
        let q = self.argument(0, at);
        match q.to_f64() {
            float @ 0.0..=1.0 => Ok(float),
            _ => Err(misfit("q", "from 0 to 1", q)),
        }
    }
}

#[cold]
fn misfit(what: &str, expected: &str, found: impl std::fmt::Display) -> PyErr {
    PyValueError::new_err(format!("{what} must be {expected}, not {found}"))
}

/// A batch of a query about one node.
fn singly<T>(
    pairs: Vec<(Handle, Handle)>,
    query: impl Fn(Handle) -> Result<T, UnknownNode>,
) -> Answers<T> {
    pairs.into_iter().map(|(node, _)| query(node).map(Answer::Ok)).collect()
}

#[inline(always)]
fn emit<T>(
    answers: Answers<T>,
    to_number: impl Fn(T) -> Option<Number>,
    mut put: impl FnMut(Outcome),
) -> PyResult<()> {
    for answer in answers.map_err(unknown)? {
        put(answer
            .map_err(|_| Gap::Disconnected)
            .and_then(|it| to_number(it).ok_or(Gap::TooShort)));
    }
    Ok(())
}

pub(crate) fn to_python(py: Python<'_>, number: Number) -> PyResult<Py<PyAny>> {
    match number {
        // In Python's stable ABI, 128 bits take several steps.
        Number::Integer(integer) => match i64::try_from(integer) {
            Ok(narrow) => narrow.into_py_any(py),
            Err(_) => integer.into_py_any(py),
        },
        Number::Float(float) => float.into_py_any(py),
    }
}

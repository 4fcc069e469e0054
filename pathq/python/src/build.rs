//! Trees from arrays. The Python half has checked that their lengths agree.

use numpy::PyReadonlyArray1;
use pathq::{Builder, Id, NamedIndex, Number, Over};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::column::{Column, Flat, Value, number, whole};
use crate::errors::bad_input;
use crate::index::Index;
use crate::threads::in_own_pool;

#[pyfunction]
pub(crate) fn from_parents(
    py: Python<'_>,
    parents: Flat<'_>,
    weights: Flat<'_>,
    ids: Option<Flat<'_>>,
    on_edges: bool,
    root: Option<String>,
) -> PyResult<Index> {
    let parents = parents.column("parents")?.into_owned();
    let weights = weights.numbers("weights")?.into_owned();
    let ids = ids.map(|ids| ids.column("ids").map(Column::into_owned)).transpose()?;
    let builder = rooted(root).weights_on(if on_edges { Over::Edges } else { Over::Nodes });
    build(py, parents.len(), move || {
        let rows = 0..parents.len();
        let Some(ids) = ids else {
            let weights = rows.map(|row| weights.number(row));
            return builder.parents(parent_rows(&parents)?, weights).map_err(bad_input);
        };
        let id = checked_ids(&ids, "ids", false)?;
        let is_minus_one = |id: &Id| *id == -1 || *id == "-1";
        let spells_integer = |row| id(row).to_string().parse::<i128>().is_ok();
        let is_text = |column: &Column<'_>| matches!(column, Column::Texts(..));
        // Where no id is a number, a parent that is one can only be a row.
        if is_text(&ids) && !is_text(&parents) && !rows.clone().any(spells_integer) {
            let parents = parent_rows(&parents)?;
            let nodes = rows.map(|row| (id(row), parents[row].map(&id), weights.number(row)));
            return builder.nodes(nodes).map_err(bad_input);
        }
        let (parent_id, minus_one_is_id) = (
            checked_ids(&parents, "parents", true)?,
            rows.clone().any(|row| is_minus_one(&id(row))),
        );
        let parent = |row| {
            let parent = (!parents.get(row).is_missing()).then(|| parent_id(row))?;
            (minus_one_is_id || !is_minus_one(&parent)).then_some(parent)
        };
        builder
            .nodes(rows.map(|row| (id(row), parent(row), weights.number(row))))
            .map_err(bad_input)
    })
}

#[pyfunction]
pub(crate) fn from_edges(
    py: Python<'_>,
    sources: Flat<'_>,
    targets: Flat<'_>,
    weights: Flat<'_>,
    mst: bool,
    root: Option<String>,
) -> PyResult<Index> {
    let sources = sources.column("sources")?.into_owned();
    let targets = targets.column("targets")?.into_owned();
    let weights = weights.numbers("weights")?.into_owned();
    let builder = if mst { rooted(root).spanning_forest() } else { rooted(root) };
    build(py, weights.len(), move || {
        let source = checked_ids(&sources, "sources", false)?;
        let target = checked_ids(&targets, "targets", false)?;
        let edges = (0..weights.len()).map(|at| (source(at), target(at), weights.number(at)));
        builder.edges(edges).map_err(|error| {
            let message = error.to_string();
            let hint =
                if message.ends_with("minimum spanning forest") { " with mst=True" } else { "" };
            PyValueError::new_err(message + hint)
        })
    })
}

#[pyfunction]
pub(crate) fn from_grid(
    py: Python<'_>,
    heights: Flat<'_>,
    columns: usize,
    mask: Option<PyReadonlyArray1<'_, bool>>,
    nodata: Option<Bound<'_, PyAny>>,
    root: Option<String>,
) -> PyResult<Index> {
    let heights = heights.numbers("heights")?.into_owned();
    let mask = mask.map_or(Ok(Vec::new()), |mask| mask.as_slice().map(<[_]>::to_vec))?;
    let builder = match nodata {
        Some(nodata) => rooted(root).void(number(&nodata, "nodata")?),
        None => rooted(root),
    };
    build(py, heights.len(), move || {
        let height = |at| match mask.get(at) {
            Some(true) => Number::Float(f64::NAN),
            _ => heights.number(at),
        };
        builder.grid(columns, (0..heights.len()).map(height)).map_err(bad_input)
    })
}

fn rooted(root: Option<String>) -> Builder {
    root.map_or_else(NamedIndex::builder, |root| NamedIndex::builder().root(root))
}

fn build(
    py: Python<'_>,
    items: usize,
    job: impl FnOnce() -> PyResult<NamedIndex> + Send + 'static,
) -> PyResult<Index> {
    Ok(Index::new(in_own_pool(py, items, job)?, None))
}

/// The row of each node's parent. A root has -1 there, or nothing.
fn parent_rows(parents: &Column<'_>) -> PyResult<Vec<Option<usize>>> {
    let rows = parents.len();
    let parent_of = |row| {
        let parent = match parents.get(row) {
            parent if parent.is_missing() => return Ok(None),
            Value::Number(parent) => match whole(parent) {
                Some(-1) => return Ok(None),
                Some(whole) if (0..rows as i128).contains(&whole) => {
                    return Ok(Some(whole as usize));
                }
                _ => parent.to_string(),
            },
            Value::Text(parent) => format!("{parent:?}"),
        };
        Err(PyValueError::new_err(format!(
            "the parent of node {row} is {parent}, which is neither -1 nor one of the {rows} rows"
        )))
    };
    (0..rows).map(parent_of).collect()
}

/// Checks that `column` holds only ids, and returns the id at each position where none is missing.
fn checked_ids<'a>(
    column: &'a Column<'_>,
    what: &str,
    may_be_missing: bool,
) -> PyResult<impl Fn(usize) -> Id + use<'a>> {
    for at in 0..column.len() {
        let fault = match column.get(at) {
            value if value.is_missing() && may_be_missing => continue,
            value if value.is_missing() => "is missing".into(),
            Value::Number(number) if whole(number).is_none() => format!("is the float {number}"),
            _ => continue,
        };
        return Err(PyValueError::new_err(format!("{what}: the id at position {at} {fault}")));
    }
    let column: &'a Column<'a> = column;
    Ok(move |at| match column.get(at) {
        Value::Number(number) => Id::Integer(whole(number).expect("it has been checked")),
        Value::Text(text) => Id::Text(text.into()),
    })
}

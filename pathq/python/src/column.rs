//! A flat array of ids or numbers, which any thread can read without the GIL.

use std::borrow::Cow;
use std::fmt::Write;

use numpy::{PyReadonlyArray1, PyReadonlyArray2, PyUntypedArrayMethods};
use pathq::Number;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBool, PyFloat, PyInt, PyList, PyString, PyType};

/// Python objects and strings are read with the GIL held. After so many, look for Ctrl-C.
pub(crate) const OBJECTS_BETWEEN_SIGNALS: usize = 1 << 16;

/// What `_arrays.flat` makes of any array or list.
#[derive(FromPyObject)]
pub(crate) enum Flat<'py> {
    Signed(PyReadonlyArray1<'py, i64>),
    Unsigned(PyReadonlyArray1<'py, u64>),
    Floats(PyReadonlyArray1<'py, f64>),
    /// NumPy's strings: a row of code points for each, padded with zeros.
    CodePoints(PyReadonlyArray2<'py, u32>),
    Objects(Bound<'py, PyList>),
}

pub(crate) enum Column<'a> {
    Signed(Cow<'a, [i64]>),
    Unsigned(Cow<'a, [u64]>),
    Floats(Cow<'a, [f64]>),
    /// Python's numbers, with NaN for `None`.
    Numbers(Vec<Number>),
    /// Strings end to end, and where each one ends. `None` is the empty string.
    Texts(String, Vec<usize>),
}

/// An item of a column.
#[derive(Clone, Copy)]
pub(crate) enum Value<'a> {
    Number(Number),
    Text(&'a str),
}

impl Flat<'_> {
    /// Numeric arrays are borrowed. `what` is the argument's name, for errors.
    pub(crate) fn column(&self, what: &str) -> PyResult<Column<'_>> {
        Ok(match self {
            Self::Signed(array) => Column::Signed(array.as_slice()?.into()),
            Self::Unsigned(array) => Column::Unsigned(array.as_slice()?.into()),
            Self::Floats(array) => Column::Floats(array.as_slice()?.into()),
            Self::CodePoints(array) => decode(array, what)?,
            Self::Objects(list) if list.iter().any(|item| item.is_instance_of::<PyString>()) => {
                spell(list, what)?
            }
            Self::Objects(list) => {
                let mut numbers = Vec::with_capacity(list.len());
                for_each(list, |item| number(item, what).map(|number| numbers.push(number)))?;
                Column::Numbers(numbers)
            }
        })
    }

    /// As [`column`](Self::column), but refuses text.
    pub(crate) fn numbers(&self, what: &str) -> PyResult<Column<'_>> {
        match self.column(what)? {
            Column::Texts(..) => {
                Err(PyTypeError::new_err(format!("{what}: expected numbers, not strings")))
            }
            column => Ok(column),
        }
    }
}

impl Column<'_> {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Signed(items) => items.len(),
            Self::Unsigned(items) => items.len(),
            Self::Floats(items) => items.len(),
            Self::Numbers(items) => items.len(),
            Self::Texts(_, ends) => ends.len(),
        }
    }

    #[inline(always)]
    pub(crate) fn get(&self, at: usize) -> Value<'_> {
        match self {
            Self::Signed(items) => Value::Number(items[at].into()),
            Self::Unsigned(items) => Value::Number(items[at].into()),
            Self::Floats(items) => Value::Number(Number::Float(items[at])),
            Self::Numbers(items) => Value::Number(items[at]),
            Self::Texts(text, ends) => {
                Value::Text(&text[at.checked_sub(1).map_or(0, |before| ends[before])..ends[at]])
            }
        }
    }

    /// An item of a column from [`Flat::numbers`].
    #[inline(always)]
    pub(crate) fn number(&self, at: usize) -> Number {
        match self.get(at) {
            Value::Number(number) => number,
            Value::Text(_) => unreachable!("`Flat::numbers` refuses text"),
        }
    }

    pub(crate) fn into_owned(self) -> Column<'static> {
        match self {
            Self::Signed(items) => Column::Signed(items.into_owned().into()),
            Self::Unsigned(items) => Column::Unsigned(items.into_owned().into()),
            Self::Floats(items) => Column::Floats(items.into_owned().into()),
            Self::Numbers(items) => Column::Numbers(items),
            Self::Texts(text, ends) => Column::Texts(text, ends),
        }
    }
}

impl Value<'_> {
    /// Whether this is how a table says that it has no value: `None`, NaN or the empty string.
    pub(crate) fn is_missing(self) -> bool {
        match self {
            Self::Number(number) => number.to_f64().is_nan(),
            Self::Text(text) => text.is_empty(),
        }
    }
}

/// The integer that `number` is. A whole float counts, since pandas turns a column of integers into
/// floats as soon as one is missing; but not from 2^53 on, where it may have been rounded.
#[inline(always)]
pub(crate) fn whole(number: Number) -> Option<i128> {
    match if let Number::Float(float) = number { float.into() } else { number } {
        Number::Integer(integer) => Some(integer),
        Number::Float(_) => None,
    }
}

/// A number of Python or NumPy, or NaN for `None`.
pub(crate) fn number(item: &Bound<'_, PyAny>, what: &str) -> PyResult<Number> {
    static INTEGRAL: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    static REAL: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let is = |class: &PyOnceLock<Py<PyType>>, name| {
        item.is_instance(class.import(item.py(), "numbers", name)?)
    };
    if let Ok(float) = item.cast::<PyFloat>() {
        return Ok(Number::Float(float.value()));
    }
    // A mask in place of nodes would else be read as the nodes 0 and 1.
    let is_bool = item.is_instance_of::<PyBool>();
    if !is_bool && (item.is_instance_of::<PyInt>() || is(&INTEGRAL, "Integral")?) {
        let narrow = item.extract::<i64>().map(i128::from);
        return narrow.or_else(|_| item.extract()).map(Number::Integer).map_err(|_| {
            PyValueError::new_err(format!("{what}: an integer has more than 127 bits"))
        });
    }
    if item.is_none() {
        return Ok(Number::Float(f64::NAN));
    }
    if !is_bool && is(&REAL, "Real")? {
        return item.extract().map(Number::Float);
    }
    let kind = item.get_type().name()?;
    let hint = match kind.to_str()? {
        "list" | "tuple" | "ndarray" => "; are the rows of unequal length?",
        _ => "",
    };
    Err(PyTypeError::new_err(format!("{what}: an item of type {kind} is not supported{hint}")))
}

fn for_each(
    list: &Bound<'_, PyList>,
    mut take: impl FnMut(&Bound<'_, PyAny>) -> PyResult<()>,
) -> PyResult<()> {
    for (at, item) in list.iter().enumerate() {
        if at % OBJECTS_BETWEEN_SIGNALS == 0 {
            list.py().check_signals()?;
        }
        take(&item)?;
    }
    Ok(())
}

/// Strings with perhaps some numbers among them, which the library compares as they are spelt.
fn spell(list: &Bound<'_, PyList>, what: &str) -> PyResult<Column<'static>> {
    let (mut text, mut ends) = (String::new(), Vec::with_capacity(list.len()));
    for_each(list, |item| {
        if let Ok(string) = item.cast::<PyString>() {
            text += string.to_str()?;
        } else if let number = number(item, what)?
            && !Value::Number(number).is_missing()
        {
            let integer = whole(number).ok_or_else(|| {
                PyTypeError::new_err(format!("{what}: {number} stands among strings"))
            })?;
            write!(text, "{integer}").expect("a string takes any text");
        }
        ends.push(text.len());
        Ok(())
    })?;
    Ok(Column::Texts(text, ends))
}

fn decode(array: &PyReadonlyArray2<'_, u32>, what: &str) -> PyResult<Column<'static>> {
    let (mut text, mut ends) = (String::new(), Vec::with_capacity(array.shape()[0]));
    for (at, row) in array.as_slice()?.chunks(array.shape()[1].max(1)).enumerate() {
        if at % OBJECTS_BETWEEN_SIGNALS == 0 {
            array.py().check_signals()?;
        }
        let len = row.iter().rposition(|&code| code != 0).map_or(0, |last| last + 1);
        for &code in &row[..len] {
            text.push(char::from_u32(code).ok_or_else(|| {
                PyValueError::new_err(format!("{what}: the string at position {at} is not Unicode"))
            })?);
        }
        ends.push(text.len());
    }
    Ok(Column::Texts(text, ends))
}

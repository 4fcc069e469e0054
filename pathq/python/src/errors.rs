//! The library's failures as Python's exceptions.

use std::cell::Cell;
use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;

use pathq::input::{InputError, respell_options};
use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;

/// Bad input, in the command's words.
pub(crate) fn bad_input(error: InputError) -> PyErr {
    PyValueError::new_err(with_keywords(&error.to_string()))
}

/// A message of the library, with Python's keywords in place of the library's options.
pub(crate) fn with_keywords(message: &str) -> String {
    respell_options(message, |option, value| match (option, value) {
        ("from", None) => "from_=".into(),
        ("from", Some(value)) => format!("from_={value}"),
        ("mst" | "decimal_comma", None) | (_, Some("true")) => format!("{option}=True"),
        (_, Some("false")) => format!("{option}=False"),
        // A value in lower case is a word to pass, and one in capitals is a placeholder.
        (_, Some(word)) if word.starts_with(char::is_lowercase) => format!("{option}={word:?}"),
        (_, value) => format!("{option}={}", value.unwrap_or_default()),
    })
}

/// The `OSError` that Python itself would raise for `path`, such as `FileNotFoundError`.
pub(crate) fn bad_file(error: &io::Error, path: &Path) -> PyErr {
    let cause = error.to_string();
    match (error.raw_os_error(), error.kind()) {
        (Some(code), _) => {
            let cause = cause.trim_end_matches(&format!(" (os error {code})")).to_owned();
            PyOSError::new_err((code, cause, path.as_os_str().to_owned()))
        }
        (None, io::ErrorKind::InvalidInput) => PyValueError::new_err(cause),
        (None, kind) => io::Error::new(kind, format!("{}: {cause}", path.display())).into(),
    }
}

thread_local!(static IS_BLAMING: Cell<bool> = const { Cell::new(false) });

/// Runs `work` on an index that was opened from the file `stored`, if any.
///
/// Damage that no checksum has caught can make a query panic. As in the command, such a panic is
/// then reported as the file's fault.
pub(crate) fn blaming<T>(stored: Option<&str>, work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    let Some(name) = stored else { return work() };
    let was_blaming = IS_BLAMING.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    IS_BLAMING.set(was_blaming);
    result.unwrap_or_else(|_| {
        let cause = "damaged: the index contradicts itself; build it again";
        Err(PyValueError::new_err(format!("{name}: {cause}")))
    })
}

/// Keeps the panics that [`blaming`] catches off standard error. The hook is this module's own,
/// since every extension module has its own copy of Rust's standard library.
pub(crate) fn silence_blamed_panics() {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if !IS_BLAMING.get() {
            usual(panic);
        }
    }));
}

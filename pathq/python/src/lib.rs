//! The native half of the Python package: a thin layer over [`pathq::NamedIndex`].
//!
//! ```text
//! the user's arrays -> package/pathq -> column -> Index::find -> ranks -> Index::ask -> words
//!                      dtypes, shapes,                                    (query)
//!                      broadcasting  <----------------------------------------------------'
//! ```
//!
//! The Python half deals with dtypes and shapes, and allocates every large array, so that a lack of
//! memory is a `MemoryError`. This half sees flat columns only. It knows a node by its rank in
//! preorder, which is what a handle holds. `threads` runs all long work, and `errors` turns
//! failures into exceptions. `package/pathq/_native.pyi` lists what Python sees.

mod build;
mod column;
mod errors;
mod index;
mod nodes;
mod query;
mod read;
mod threads;

#[pyo3::pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use super::{
        build::{from_edges, from_grid, from_parents},
        index::Index,
        read::{from_bytes, read},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn init(_module: &Bound<'_, PyModule>) -> PyResult<()> {
        super::errors::silence_blamed_panics();
        Ok(())
    }
}

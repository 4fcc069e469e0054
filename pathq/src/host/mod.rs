//! What the library takes from the process that it runs in: threads, scratch space and files.

pub(crate) mod atomic_file;
pub(crate) mod scratch;
pub(crate) mod threads;

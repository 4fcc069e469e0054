//! Buffers that a thread keeps between queries, so that a query need not allocate.

use std::cell::Cell;
use std::thread::LocalKey;

/// Lends `work` this thread's `buffer`, as the last borrower left it.
///
/// A query may come from the destructor of another thread-local, when `buffer` is already gone.
/// It then gets a new buffer for the one call.
#[inline(always)]
pub(crate) fn borrow<T: Default, R>(
    buffer: &'static LocalKey<Cell<T>>,
    work: impl FnOnce(&mut T) -> R,
) -> R {
    let mut borrowed = buffer.try_with(Cell::take).unwrap_or_default();
    let result = work(&mut borrowed);
    let _ = buffer.try_with(|buffer| buffer.set(borrowed));
    result
}

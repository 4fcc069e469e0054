//! Long work without the GIL: on many cores, and stopped by Ctrl-C.
//!
//! A forked child has none of its parent's threads, so a pool that it inherits would wait for ever.
//! Here every call starts its own threads and ends them, and nothing touches rayon's global pool:
//! a batch is cut into pieces that the library answers on the asking thread, and a build runs in a
//! pool of its own.

use std::num::NonZeroUsize;
use std::ops::Range;
use std::panic::resume_unwind;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

/// The longest batch that the library answers without rayon.
const LONGEST_PIECE: usize = 512;

/// The first piece of a thread, which does not know yet how slow the queries are.
const FIRST_PIECE: usize = 8;

/// A piece that takes longer is followed by a shorter one, so that no thread is deaf for long.
const PIECE_TIME: Duration = Duration::from_millis(4);

/// Work that ends sooner is not worth starting threads for.
const TIME_ALONE: Duration = Duration::from_micros(200);

/// How often the caller looks for Ctrl-C. Each look may wait 5 ms for the GIL.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// A build on fewer items would not use a second thread.
const LARGE_BUILD: usize = 1 << 16;

/// Does `work` for all of `0..len`, a piece at a time, on at most `threads` threads.
///
/// `cut` is called for the pieces in order, and splits off the part of the output that belongs to
/// each. If some pieces fail, the error is that of the first.
pub(crate) fn share<Output>(
    py: Python<'_>,
    len: usize,
    threads: Option<NonZeroUsize>,
    cut: impl FnMut(Range<usize>) -> Output + Send,
    work: impl Fn(Range<usize>, Output) -> PyResult<()> + Sync + Send,
) -> PyResult<()> {
    py.detach(move || {
        let queue = &Mutex::new(Queue { rest: 0..len, cut, failure: None });
        let work = &work;
        thread::scope(|scope| {
            let (mut since, mut helpers) = (Instant::now(), Vec::new());
            let mut may_start = threads != Some(NonZeroUsize::MIN);
            drain(queue, work, |now| {
                if may_start && now - since > TIME_ALONE {
                    may_start = false;
                    let cores = thread::available_parallelism().map_or(1, usize::from);
                    let threads = threads.map_or(cores, |most| cores.min(most.get()));
                    // If the system refuses a thread, the others do its share.
                    helpers.extend((1..threads).map_while(|_| {
                        let help = move || drain(queue, work, |_| Ok(()));
                        let is_needed = !lock(queue).rest.is_empty();
                        is_needed.then(|| thread::Builder::new().spawn_scoped(scope, help).ok())?
                    }));
                }
                if now - since > SIGNAL_INTERVAL {
                    since = now;
                    Python::attach(|py| py.check_signals())?;
                }
                Ok(())
            });
            for helper in helpers {
                helper.join().unwrap_or_else(|panic| resume_unwind(panic));
            }
        });
        lock(queue).failure.take().map_or(Ok(()), |(_, error)| Err(error))
    })
}

/// The work that no thread has taken yet.
struct Queue<Cut> {
    rest: Range<usize>,
    cut: Cut,
    /// The first error, and the end of the piece that had it.
    failure: Option<(usize, PyErr)>,
}

/// Takes pieces until none is left, and calls `between` with the time after each.
fn drain<Output>(
    queue: &Mutex<Queue<impl FnMut(Range<usize>) -> Output>>,
    work: &impl Fn(Range<usize>, Output) -> PyResult<()>,
    mut between: impl FnMut(Instant) -> PyResult<()>,
) {
    let mut size = FIRST_PIECE;
    loop {
        let (piece, output) = {
            let mut queue = lock(queue);
            let piece = queue.rest.start..queue.rest.end.min(queue.rest.start + size);
            if piece.is_empty() || queue.failure.is_some() {
                return;
            }
            queue.rest.start = piece.end;
            (piece.clone(), (queue.cut)(piece))
        };
        let (place, start) = (piece.end, Instant::now());
        let done = work(piece, output).map_err(|error| (place, error));
        let now = Instant::now();
        // Ctrl-C comes before every piece, so that no other error can hide it.
        if let Err((place, error)) = done.and_then(|()| between(now).map_err(|error| (0, error))) {
            let failure = &mut lock(queue).failure;
            if failure.as_ref().is_none_or(|(first, _)| place < *first) {
                *failure = Some((place, error));
            }
        }
        size = if now - start < PIECE_TIME { size * 4 } else { size / 4 }.clamp(1, LONGEST_PIECE);
    }
}

/// A thread's panic reaches the caller when the thread is joined, so poison can be ignored.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs a build on about so many `items`, or a save, in a pool of its own.
///
/// The library cannot stop such a job half-way. At Ctrl-C the call returns at once, and the job
/// runs on to its end unheeded, which is why it owns its data.
pub(crate) fn in_own_pool<T: Send + 'static>(
    py: Python<'_>,
    items: usize,
    job: impl FnOnce() -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    py.detach(move || {
        let mut workers = Vec::new();
        let pool = rayon::ThreadPoolBuilder::new()
            // To rayon, 0 means all cores.
            .num_threads(usize::from(items < LARGE_BUILD))
            .spawn_handler(|worker| {
                workers.push(thread::Builder::new().spawn(|| worker.run())?);
                Ok(())
            })
            .build()
            .map_err(|error| PyRuntimeError::new_err(format!("can't start a thread: {error}")))?;
        let (sender, receiver) = mpsc::channel();
        pool.spawn(move || {
            // After Ctrl-C nobody listens.
            let _ = sender.send(std::panic::catch_unwind(std::panic::AssertUnwindSafe(job)));
        });
        let outcome = loop {
            match receiver.recv_timeout(SIGNAL_INTERVAL) {
                Ok(outcome) => break outcome,
                Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())?,
                Err(RecvTimeoutError::Disconnected) => unreachable!("the job sends its outcome"),
            }
        };
        drop(pool);
        let ended = workers.into_iter().try_for_each(thread::JoinHandle::join);
        ended.and(outcome).unwrap_or_else(|panic| resume_unwind(panic))
    })
}

//! The command's threads.
//!
//! Left to itself, rayon starts its pool at the first large job and panics if the system refuses a
//! thread. So the command starts the threads before any work, and makes a pool of those that it got.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Sender, channel};
use std::thread;

use rayon::{ThreadBuilder, ThreadPoolBuilder};

use crate::failure::Failure;

static ONE_WAS_ASKED_FOR: AtomicBool = AtomicBool::new(false);

/// Whether `--threads 1` forbids any other thread, even one that mostly sleeps.
pub(crate) fn are_forbidden() -> bool {
    ONE_WAS_ASKED_FOR.load(Ordering::Relaxed)
}

/// Makes rayon's global pool, of which the calling thread is one. A number that was `asked` for
/// must be met. The default shrinks to what the system allows.
pub(crate) fn start(asked: Option<u16>) -> Result<(), Failure> {
    ONE_WAS_ASKED_FOR.store(asked == Some(1), Ordering::Relaxed);
    let wanted = asked.map_or_else(default_count, usize::from);
    let mut waiting = Vec::new();
    for _ in 1..wanted {
        match start_waiting() {
            Ok(thread) => waiting.push(thread),
            Err(_) if asked.is_none() => break,
            Err(error) => {
                let cause = format!("cannot start {wanted} threads: {error}; try --threads 1");
                return Err(Failure::Input(cause));
            }
        }
    }
    let pool = ThreadPoolBuilder::new().num_threads(waiting.len() + 1).use_current_thread();
    let hand_over = |worker| {
        let thread = waiting.pop().expect("there is a thread for each worker");
        thread.send(worker).map_err(|_| io::Error::other("a thread did not wait"))
    };
    pool.spawn_handler(hand_over).build_global().expect("nothing has used rayon yet");
    Ok(())
}

/// What rayon would choose.
fn default_count() -> usize {
    let chosen = std::env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse().ok());
    chosen.or_else(|| thread::available_parallelism().ok()).map_or(1, usize::from)
}

/// Starts a thread that waits to be made a worker of the pool.
fn start_waiting() -> io::Result<Sender<ThreadBuilder>> {
    let (sender, worker) = channel::<ThreadBuilder>();
    thread::Builder::new().spawn(move || worker.recv().map(ThreadBuilder::run))?;
    Ok(sender)
}

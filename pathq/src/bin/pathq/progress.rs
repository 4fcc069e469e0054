//! A line on the terminal that says what long work is being done.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::threads;

/// Work that ends sooner shows nothing.
const PATIENCE: Duration = Duration::from_millis(300);

const TICK: Duration = Duration::from_millis(100);

/// The bytes that some work has read, and how many there are, if that is known.
pub(crate) type Bytes<'a> = (&'a AtomicU64, Option<u64>);

/// Does `work`. Meanwhile, if standard error is a terminal, it shows `doing` and the `bytes`.
pub(crate) fn show<T>(doing: &str, bytes: Option<Bytes<'_>>, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() || threads::are_forbidden() {
        return work();
    }
    let (done, wait) = channel::<()>();
    std::thread::scope(|scope| {
        // If no thread can be started, the work goes on unseen.
        let _ = std::thread::Builder::new().spawn_scoped(scope, move || {
            let goes_on = |time| wait.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            if !goes_on(PATIENCE) {
                return;
            }
            let (amount, total) = match bytes {
                Some((_, Some(total))) => ("[{bar:20}] {percent:>3}% ", total),
                Some((_, None)) => ("{bytes} ", u64::MAX),
                None => ("", u64::MAX),
            };
            let style = ProgressStyle::with_template(&format!(
                "{{spinner}} {{elapsed}} {amount}{{wide_msg}}"
            ));
            let style = style.expect("the template is valid").progress_chars("=> ");
            let bar = ProgressBar::new(total).with_style(style).with_message(doing.to_owned());
            let bar = bar.with_elapsed(PATIENCE);
            loop {
                bar.set_position(bytes.map_or(0, |(read, _)| read.load(Ordering::Relaxed)));
                bar.tick();
                if !goes_on(TICK) {
                    return bar.finish_and_clear();
                }
            }
        });
        let _done = done;
        work()
    })
}

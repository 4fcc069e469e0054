//! `query` and the single queries.
//!
//! ```text
//! thread 1   | read 0 | parse, answer, print 0 | write 0 | read 2 | ...
//! thread 2            | read 1 | parse, answer, print 1 | write 1 | ...
//! ```
//!
//! Each thread takes a block of lines with a ticket, and writes when its ticket is called. A read
//! takes only what has come, so a lone line on a pipe is answered at once.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, mpsc};
use std::time::{Duration, Instant};

use pathq::NamedIndex;
use pathq::input::{InputError, QueryBlock, QueryFile, Request};

use crate::answer::{Batch, OUTPUT_LIMIT, Printed};
use crate::args::{Ends, Source};
use crate::failure::{Failure, say};
use crate::load::{self, is_dash, name_of};
use crate::output::{Style, print};

/// Blocks grow or shrink to take about this long, so that slow queries are shared out evenly and
/// fast ones spend little on the locks.
const BLOCK_TIME: Duration = Duration::from_millis(2);

/// The bytes of the first block: a few lines.
const FIRST_BLOCK: usize = 128;

/// The most bytes in a block: with its queries and answers, it stays in the L2 cache.
const LARGEST_BLOCK: usize = 1 << 16;

/// Only so many errors get the nearest names, since each search reads all names.
const ERRORS_WITH_ADVICE: usize = 10;

/// A panic ends the process.
const UNPOISONED: &str = "no thread panics and lives";

pub(crate) fn single(
    verb: &str,
    ends: &Ends,
    numbers: &[String],
    style: Style,
) -> Result<(), Failure> {
    let index = load::index(&ends.source)?;
    let fields: Vec<_> =
        [verb, &ends.u, &ends.v].into_iter().chain(numbers.iter().map(String::as_str)).collect();
    let mut batch = Batch::default();
    batch.push(1, Request::from_fields(&fields, &index));
    batch.answer(&index, style, |printed| {
        print(&printed.answers)?;
        printed.errors.first().map_or(Ok(()), |error| Err(Failure::Input(error.to_string())))
    })
}

pub(crate) fn from_file(
    source: &Source,
    queries: Option<&Path>,
    style: Style,
) -> Result<(), Failure> {
    let path = queries.unwrap_or(Path::new("-"));
    let name = name_of(path);
    // Opened first, so that a mistyped name does not cost a build.
    let reader: Box<dyn Read + Send> = match is_dash(path) {
        true if is_dash(&source.path) => {
            return Err(Failure::Usage(
                "the tree and the queries cannot both come from standard input".into(),
            ));
        }
        true => Box::new(io::stdin()),
        false => Box::new(File::open(path).map_err(|error| Failure::io(&name, &error))?),
    };
    let index = load::index_for(source, path)?;
    if is_dash(path) && io::stdin().is_terminal() {
        say(
            "Type queries such as median U V, sum U V or count U V LO HI; `pathq help query` lists all.",
        );
    }
    let file =
        QueryFile::new(reader, source.encoding).map_err(|error| unreadable(&name, &error))?;
    let (file, called, call, errors) =
        (Mutex::new((file, 0)), Mutex::new(0), Condvar::new(), 0.into());
    let job = Arc::new(Job { index, style, name, file, called, call, errors });

    work_on_all_threads(&job)?;
    if job.errors.load(Ordering::Relaxed) > 0 { Err(Failure::BadQueries) } else { Ok(()) }
}

/// Starts as many threads as the pool has and the system allows. With none, the caller does the job.
fn work_on_all_threads(job: &Arc<Job>) -> Result<(), Failure> {
    let (sender, outcomes) = mpsc::channel();
    // The threads are not joined: after a failure, one may still be waiting for input.
    let start = |_| {
        let (job, sender) = (job.clone(), sender.clone());
        std::thread::Builder::new().spawn(move || sender.send(job.work()).is_ok()).ok()
    };
    let threads = rayon::current_num_threads();
    if threads == 1 || (0..threads).map_while(start).count() == 0 {
        return job.work();
    }
    drop(sender);
    outcomes.into_iter().try_for_each(|outcome| outcome)
}

fn unreadable(name: &str, error: &InputError) -> Failure {
    Failure::Input(format!("{name}: {error}"))
}

struct Job {
    index: NamedIndex,
    style: Style,
    name: String,
    /// The queries, and the next ticket.
    file: Mutex<(QueryFile<'static>, usize)>,
    /// The ticket that may write.
    called: Mutex<usize>,
    call: Condvar,
    errors: AtomicUsize,
}

impl Job {
    fn work(&self) -> Result<(), Failure> {
        let (mut block, mut batch, mut size) =
            (QueryBlock::default(), Batch::default(), FIRST_BLOCK);
        loop {
            let (read, ticket) = {
                let (file, next) = &mut *self.file.lock().expect(UNPOISONED);
                *next += 1;
                (file.read_block(size, &mut block), *next - 1)
            };
            match read {
                Ok(true) => {}
                Ok(false) => {
                    self.wait_for(ticket);
                    self.call_next();
                    return Ok(());
                }
                Err(error) => {
                    self.wait_for(ticket);
                    return Err(unreadable(&self.name, &error));
                }
            }
            let (start, mut effort) = (Instant::now(), None);
            block.parse_requests(&self.index, |line, request| batch.push(line, request));
            batch.answer(&self.index, self.style, |printed| {
                effort.get_or_insert((start.elapsed(), printed.answers.len()));
                self.wait_for(ticket);
                self.write(printed)
            })?;
            self.call_next();
            size = match effort {
                Some((time, bytes)) if time < BLOCK_TIME && bytes < OUTPUT_LIMIT / 4 => {
                    (2 * size).min(LARGEST_BLOCK)
                }
                Some((time, bytes)) if time < 4 * BLOCK_TIME && bytes < OUTPUT_LIMIT => size,
                _ => size.div_ceil(2),
            };
        }
    }

    fn wait_for(&self, ticket: usize) {
        let called = self.called.lock().expect(UNPOISONED);
        drop(self.call.wait_while(called, |called| *called != ticket).expect(UNPOISONED));
    }

    fn call_next(&self) {
        *self.called.lock().expect(UNPOISONED) += 1;
        self.call.notify_all();
    }

    fn write(&self, printed: &Printed) -> Result<(), Failure> {
        for error in &printed.errors {
            let mut error = error.clone();
            if self.errors.fetch_add(1, Ordering::Relaxed) < ERRORS_WITH_ADVICE {
                error = error.with_nearest(self.index.names());
            }
            say(format_args!("error: {}: {error}", self.name));
        }
        print(&printed.answers)
    }
}

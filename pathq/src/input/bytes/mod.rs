//! From the bytes of a file to the bytes of its content.

pub(super) mod gzip;
pub(super) mod magic;

use std::io::{self, Cursor, Read};
use std::sync::atomic::{AtomicU64, Ordering};

/// The bytes at the start of a file that a guess looks at.
pub(super) const SAMPLE: usize = 1 << 16;

pub(super) type Stream<'a> = Box<dyn Read + Send + 'a>;

/// The first `len` bytes, or all if there are fewer. The stream still starts with them.
pub(super) fn peek(stream: &mut Stream<'_>, len: usize) -> io::Result<Vec<u8>> {
    let mut start = Vec::with_capacity(len);
    stream.take(len as u64).read_to_end(&mut start)?;
    let rest = std::mem::replace(stream, Box::new(io::empty()));
    // A terminal ends only once: reading on would wait for more.
    *stream = if start.len() < len {
        Box::new(Cursor::new(start.clone()))
    } else {
        Box::new(Cursor::new(start.clone()).chain(rest))
    };
    Ok(start)
}

/// Adds the bytes that pass to a counter.
pub(super) struct Counted<'a>(pub(super) Stream<'a>, pub(super) Option<&'a AtomicU64>);

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.0.read(buffer)?;
        self.1.map(|counter| counter.fetch_add(len as u64, Ordering::Relaxed));
        Ok(len)
    }
}

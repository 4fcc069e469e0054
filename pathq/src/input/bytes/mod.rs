//! From the bytes of a file to the bytes of its content.

#[cfg(feature = "all-formats")]
pub(super) mod archive;
pub(super) mod gzip;
pub(super) mod magic;

use std::io::{self, Cursor, Read};
use std::sync::atomic::{AtomicU64, Ordering};

use super::{ErrorKind, InputError};

/// The bytes at the start of a file that a guess looks at.
pub(super) const SAMPLE: usize = if cfg!(fuzzing) { 1 << 13 } else { 1 << 16 };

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

/// Runs `read` on a stream that ends with a checksum, and then reads on to that end.
///
/// A reader may stop early, as after the first of several trees. And if it fails, damage is the
/// better explanation, so a good part of the rest is checked then too.
pub(super) fn checked<T>(
    mut stream: Stream<'_>,
    read: impl FnOnce(Stream<'_>) -> Result<T, InputError>,
) -> Result<T, InputError> {
    const AFTER_A_FAULT: u64 = 64 << 20;
    let outcome = read(Box::new(&mut stream));
    let rest = match &outcome {
        Ok(_) => u64::MAX,
        Err(error) if error.kind() == ErrorKind::Io => return outcome,
        Err(_) => AFTER_A_FAULT,
    };
    io::copy(&mut stream.take(rest), &mut io::sink())?;
    outcome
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

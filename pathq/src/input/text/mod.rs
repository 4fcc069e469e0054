//! From bytes to text. [`Text`] is a window that slides over a stream and knows its line and column.
//!
//! ```text
//! buffer   | consumed | unread: the window | free |
//!          0          start                end
//! ```
//!
//! The window grows only to hold one line or word, so a reader's memory does not depend on the
//! size of the file. A line ends with LF, CR LF or CR.

pub(super) mod decimal;
pub(super) mod encoding;
pub(super) mod fields;
pub(super) mod number;
pub(super) mod titles;

use std::io::{self, Read};

use memchr::{memchr, memchr_iter, memchr2, memrchr2};

use super::InputError;
use super::bytes::Stream;
use super::error::fault;

/// The most bytes in a row of a table, a line of a graph or of queries, a label or a number:
/// 16 MiB. Lines of `.puu`, Newick and grid files may be of any length.
pub const MAX_LINE: usize = 16 << 20;

/// The first size of the buffer: what a pipe holds.
const FIRST_BUFFER: usize = 1 << 16;

pub(crate) struct Text<'a> {
    stream: Stream<'a>,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    ended: bool,
    /// The bytes of the stream before the buffer.
    passed: usize,
    /// The line that the window starts in, from 1.
    line: usize,
    /// Where that line starts in the stream.
    line_start: usize,
    /// Whether that line follows a CR, so that an LF at its start belongs to the line before.
    after_cr: bool,
}

impl<'a> Text<'a> {
    pub(crate) fn new(stream: Stream<'a>) -> Self {
        let buffer = vec![0; FIRST_BUFFER];
        let (ended, after_cr) = (false, false);
        Self {
            stream,
            buffer,
            start: 0,
            end: 0,
            ended,
            passed: 0,
            line: 1,
            line_start: 0,
            after_cr,
        }
    }

    /// The unread bytes that are at hand.
    #[inline]
    pub(crate) fn window(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Passes over bytes of the window, none of which may end a line.
    #[inline]
    pub(crate) fn advance(&mut self, len: usize) {
        self.start += len;
    }

    /// The line and column of the next byte.
    pub(crate) fn place(&self) -> (usize, usize) {
        (self.line, self.passed + self.start - self.line_start + 1)
    }

    /// Reads once more into the window. False at the end of the stream.
    #[inline(never)]
    pub(crate) fn extend(&mut self) -> io::Result<bool> {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.passed, self.end, self.start) =
                (self.passed + self.start, self.end - self.start, 0);
        }
        if self.end == self.buffer.len() {
            self.buffer.resize(2 * self.end, 0);
        }
        while !self.ended {
            match self.stream.read(&mut self.buffer[self.end..]) {
                Ok(0) => self.ended = true,
                Ok(len) => {
                    self.end += len;
                    return Ok(true);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(false)
    }

    /// Makes the window hold `len` bytes, or all that are left.
    pub(crate) fn look_ahead(&mut self, len: usize) -> io::Result<()> {
        while self.window().len() < len && self.extend()? {}
        Ok(())
    }

    /// The next byte, which stays unread.
    #[inline]
    pub(crate) fn peek(&mut self) -> io::Result<Option<u8>> {
        if self.start == self.end && !self.extend()? {
            return Ok(None);
        }
        Ok(Some(self.buffer[self.start]))
    }

    /// Passes over `byte`, which must be the first of the window.
    #[inline]
    pub(crate) fn pass(&mut self, byte: u8) {
        self.start += 1;
        if matches!(byte, b'\n' | b'\r') {
            let next = self.passed + self.start;
            let completes_cr = byte == b'\n' && self.after_cr && next == self.line_start + 1;
            self.line += usize::from(!completes_cr);
            (self.line_start, self.after_cr) = (next, byte == b'\r');
        }
    }

    /// Passes over the bytes that `is_skipped` and returns the one after them, which stays unread.
    #[inline]
    pub(crate) fn skip(&mut self, is_skipped: impl Fn(u8) -> bool) -> io::Result<Option<u8>> {
        loop {
            match self.peek()? {
                Some(byte) if is_skipped(byte) => self.pass(byte),
                other => return Ok(other),
            }
        }
    }

    #[inline]
    pub(crate) fn skip_blanks(&mut self) -> io::Result<Option<u8>> {
        self.skip(is_blank)
    }

    /// Passes over blank lines and lines that start with `#`.
    pub(crate) fn skip_comment_lines(&mut self) -> Result<(), InputError> {
        while self.skip_blanks()? == Some(b'#') {
            self.line()?;
        }
        Ok(())
    }

    /// The length of the window up to the first byte that `find` finds, or to the end of the stream.
    #[inline]
    pub(crate) fn span(
        &mut self,
        find: impl Fn(&[u8]) -> Option<usize>,
    ) -> Result<usize, InputError> {
        let mut len = 0;
        loop {
            let found = find(&self.window()[len..]);
            len = found.map_or(self.end - self.start, |found| len + found);
            if len > MAX_LINE {
                let cause = fault!(Limit, "more than {MAX_LINE} bytes without a break");
                return Err(cause.at(self.place()));
            }
            if found.is_some() || !self.extend()? {
                return Ok(len);
            }
        }
    }

    /// Reads up to a byte that `ends` a word, and passes the word to `read`. An error gets its place.
    #[inline]
    pub(crate) fn word<T>(
        &mut self,
        ends: impl Fn(u8) -> bool,
        read: impl FnOnce(&[u8]) -> Result<T, InputError>,
    ) -> Result<T, InputError> {
        let len = self.span(|bytes| bytes.iter().position(|&byte| ends(byte)))?;
        let value = read(&self.window()[..len]).map_err(|error| error.at(self.place()))?;
        self.advance(len);
        Ok(value)
    }

    /// Reads the rest of the line, and returns its number and its bytes without the break.
    #[inline]
    pub(crate) fn line(&mut self) -> Result<Option<(usize, &[u8])>, InputError> {
        let Some(len) = self.line_len()? else { return Ok(None) };
        let (number, start) = (self.line, self.start);
        self.advance(len);
        if let Some(&byte) = self.window().first() {
            self.pass(byte);
        }
        Ok(Some((number, &self.buffer[start..start + len])))
    }

    /// The bytes that ended the line which [`line`](Self::line) has just returned.
    pub(crate) fn line_break(&mut self) -> io::Result<&'static [u8]> {
        if !self.after_cr {
            return Ok(b"\n");
        }
        Ok(if self.peek()? == Some(b'\n') { b"\r\n" } else { b"\r" })
    }

    /// Reads the whole lines among the next `size` bytes at hand, but at least one. Returns the
    /// number of the first, and their bytes with the breaks.
    pub(crate) fn lines(&mut self, size: usize) -> Result<Option<(usize, &[u8])>, InputError> {
        let Some(first) = self.line_len()? else { return Ok(None) };
        let (number, start, window) = (self.line, self.start, self.window());
        let Some(last) = memrchr2(b'\n', b'\r', &window[..size.max(first + 1).min(window.len())])
        else {
            return self.line();
        };
        let (lines, last_byte) = (&window[..=last], window[last]);
        let mut breaks = memchr_iter(b'\n', lines).count();
        if memchr(b'\r', lines).is_some() {
            breaks +=
                memchr_iter(b'\r', lines).filter(|at| lines.get(at + 1) != Some(&b'\n')).count();
        }
        self.advance(last + 1);
        self.line += breaks;
        (self.line_start, self.after_cr) = (self.passed + self.start, last_byte == b'\r');
        Ok(Some((number, &self.buffer[start..self.start])))
    }

    /// Brings the next line into the window.
    #[inline]
    fn line_len(&mut self) -> Result<Option<usize>, InputError> {
        if self.peek()? == Some(b'\n') && self.after_cr && self.place().1 == 1 {
            self.pass(b'\n');
        }
        if self.peek()?.is_none() {
            return Ok(None);
        }
        self.span(|bytes| memchr2(b'\n', b'\r', bytes)).map(Some)
    }
}

/// White space, or the Ctrl-Z with which DOS ends a file.
#[inline]
pub(crate) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r' | 0x1a)
}

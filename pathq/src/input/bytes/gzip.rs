//! Inflating gzip, on a thread of its own.

use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread::{Scope, ScopedJoinHandle};

use flate2::bufread::GzDecoder;

use super::{Stream, peek};

/// With the code of deflate, the only method. The first two bytes alone are a height in a tile.
pub(crate) const GZIP_MAGIC: [u8; 3] = [0x1f, 0x8b, 8];

/// Bytes that the inflating thread hands over at once: few wake-ups, and still in the L2 cache.
const PIECE: usize = if cfg!(fuzzing) { 1 << 12 } else { 1 << 18 };

/// Pieces that the inflating thread may be ahead.
const PIECES_AHEAD: usize = 8;

pub(crate) fn is_gzipped(stream: &mut Stream<'_>) -> io::Result<bool> {
    // One byte first, since an empty line on a pipe may be all that comes for now.
    Ok(peek(stream, 1)? == GZIP_MAGIC[..1] && peek(stream, GZIP_MAGIC.len())? == GZIP_MAGIC)
}

/// The content of `stream`, which may be gzipped. Given a scope, a long content is
/// inflated ahead there, unless the current rayon pool has one thread or no other can be started.
pub(crate) fn inflated<'scope>(
    mut stream: Stream<'scope>,
    scope: Option<&'scope Scope<'scope, '_>>,
) -> io::Result<Stream<'scope>> {
    if !is_gzipped(&mut stream)? {
        return Ok(stream);
    }
    let mut content: Stream<'scope> = Box::new(Gzip::new(stream));
    let Some(scope) = scope else { return Ok(content) };
    // In this order, since asking for the pool's size starts the pool.
    if peek(&mut content, PIECE)?.len() < PIECE || rayon::current_num_threads() == 1 {
        return Ok(content);
    }
    // The thread gets the content once it has started, so that a failure to start loses nothing.
    let ((hand_over, handed), (sender, pieces)) = (sync_channel(1), sync_channel(PIECES_AHEAD));
    let work = move || handed.into_iter().for_each(|content| send_pieces(content, &sender));
    let Ok(thread) = std::thread::Builder::new().spawn_scoped(scope, work) else {
        return Ok(content);
    };
    hand_over.send(content).expect("the thread waits for the content");
    Ok(Box::new(Ahead { pieces, piece: Cursor::default(), _thread: Joined(Some(thread)) }))
}

/// Reads `content` to its end or its first error, or until nobody takes the pieces.
fn send_pieces(mut content: Stream<'_>, pieces: &SyncSender<io::Result<Vec<u8>>>) {
    loop {
        let mut piece = Vec::with_capacity(PIECE);
        let outcome = content.by_ref().take(PIECE as u64).read_to_end(&mut piece);
        let is_last = !matches!(outcome, Ok(PIECE));
        if pieces.send(outcome.map(|_| piece)).is_err() || is_last {
            return;
        }
    }
}

/// The members of a gzip file, one after another. As for `gzip` itself, zeros may follow the last,
/// since tapes and some servers pad a file to whole blocks.
struct Gzip<'a> {
    /// `None` after the last.
    member: Option<GzDecoder<BufReader<Stream<'a>>>>,
}

impl<'a> Gzip<'a> {
    fn new(stream: Stream<'a>) -> Self {
        Self { member: Some(GzDecoder::new(BufReader::with_capacity(1 << 15, stream))) }
    }

    fn inflate(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let len = member.read(buffer)?;
            if len > 0 || buffer.is_empty() {
                return Ok(len);
            }
            if member.get_mut().fill_buf()?.starts_with(&GZIP_MAGIC[..1]) {
                self.member = self.member.take().map(|ended| GzDecoder::new(ended.into_inner()));
                continue;
            }
            for byte in member.get_mut().bytes() {
                if byte? != 0 {
                    return Err(io::Error::other("something else follows its end"));
                }
            }
            self.member = None;
        }
        Ok(0)
    }
}

impl Read for Gzip<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.inflate(buffer).map_err(|error| {
            io::Error::new(error.kind(), format!("the gzip data is truncated or damaged: {error}"))
        })
    }
}

/// The reading end of the inflating thread. Dropping it ends that thread.
struct Ahead<'scope> {
    pieces: Receiver<io::Result<Vec<u8>>>,
    piece: Cursor<Vec<u8>>,
    /// After `pieces`, whose drop is what tells the thread to stop.
    _thread: Joined<'scope>,
}

/// A scope waits only for a thread's work, not for its exit. Leak checkers would see it half gone.
struct Joined<'scope>(Option<ScopedJoinHandle<'scope, ()>>);

impl Drop for Joined<'_> {
    fn drop(&mut self) {
        if let Some(Err(panic)) = self.0.take().map(ScopedJoinHandle::join)
            && !std::thread::panicking()
        {
            std::panic::resume_unwind(panic);
        }
    }
}

impl Read for Ahead<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.piece.position() == self.piece.get_ref().len() as u64 {
            self.piece = Cursor::new(self.pieces.recv().unwrap_or(Ok(Vec::new()))?);
        }
        self.piece.read(buffer)
    }
}

//! Inflating gzip, on a thread of its own.

use std::io::{self, Cursor, Read};
use std::sync::mpsc::{Receiver, sync_channel};
use std::thread::{Scope, ScopedJoinHandle};

use flate2::read::MultiGzDecoder;

use super::{Stream, peek};

pub(crate) const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

/// Bytes that the inflating thread hands over at once: few wake-ups, and still in the L2 cache.
const PIECE: usize = 1 << 18;

/// Pieces that the inflating thread may be ahead.
const PIECES_AHEAD: usize = 8;

/// The content of `stream`, which may be gzipped. Given a scope, it is inflated ahead there.
pub(crate) fn inflated<'scope>(
    mut stream: Stream<'scope>,
    scope: Option<&'scope Scope<'scope, '_>>,
) -> io::Result<Stream<'scope>> {
    // One byte first, since an empty line on a pipe may be all that comes for now.
    if peek(&mut stream, 1)? != GZIP_MAGIC[..1] || peek(&mut stream, 2)? != GZIP_MAGIC {
        return Ok(stream);
    }
    let mut gzip = Gzip(MultiGzDecoder::new(stream));
    let Some(scope) = scope else { return Ok(Box::new(gzip)) };
    let (sender, pieces) = sync_channel(PIECES_AHEAD);
    let thread = std::thread::Builder::new().spawn_scoped(scope, move || {
        loop {
            let mut piece = Vec::with_capacity(PIECE);
            let outcome = gzip.by_ref().take(PIECE as u64).read_to_end(&mut piece);
            let is_last = !matches!(outcome, Ok(PIECE));
            if sender.send(outcome.map(|_| piece)).is_err() || is_last {
                return;
            }
        }
    })?;
    Ok(Box::new(Ahead { pieces, piece: Cursor::default(), _thread: Joined(Some(thread)) }))
}

/// Says in an error that it is the compression that failed.
struct Gzip<'a>(MultiGzDecoder<Stream<'a>>);

impl Read for Gzip<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| {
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

//! Writing a file so that it is either whole or as it was.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use rank_select::Stored;

/// Stores `structure` at `path`, as [`write_atomically`] does.
pub(crate) fn save(structure: &impl Stored, path: &Path) -> io::Result<()> {
    write_atomically(path, |file| structure.write_to(io::BufWriter::new(file)))
}

/// Lets `write` fill a new file beside `path`, and renames that to `path` once it is on disk.
///
/// A link is followed, and a file that is replaced passes on its permissions. A device or a
/// pipe cannot be replaced, so it is written to.
pub(crate) fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut File) -> io::Result<()>,
) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return write(&mut File::options().write(true).open(path)?);
    }
    let path = target_of(path)?;
    let folder = path.parent().unwrap_or(&path);
    // Unlike the crate's own, this file gets the permissions of any new file.
    let create = |path: &Path| File::create_new(path);
    let mut new =
        tempfile::Builder::new().prefix(".pathq-").suffix(".tmp").make_in(folder, create)?;
    if let Some(old) = old {
        new.as_file().set_permissions(old.permissions())?;
    }
    write(new.as_file_mut())?;
    new.as_file().sync_all()?;
    new.persist(&path)?;
    Ok(())
}

/// Follows links, also to a file that does not exist yet.
fn target_of(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

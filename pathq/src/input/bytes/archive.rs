//! The files in a zip or tar archive.

use std::io::{self, Cursor, Read};

use zip::result::ZipError;

use super::magic::{ZIP_MAGIC, is_tar};
use super::{Stream, checked};
use crate::input::InputError;
use crate::input::error::{fault, shown};

/// What is done with a member, given its name and its content.
pub(crate) type Visit<'a> = dyn FnMut(&str, Stream<'_>) -> Result<(), InputError> + 'a;

#[derive(Clone, Copy)]
pub(crate) enum Archive {
    Zip,
    Tar,
}

impl Archive {
    /// The kind of archive that a file is, by its first bytes and its extension.
    pub(crate) fn of(start: &[u8], extension: &str) -> Option<Self> {
        const EMPTY_ZIP: &[u8] = b"PK\x05\x06";
        if start.starts_with(ZIP_MAGIC) || start.starts_with(EMPTY_ZIP) {
            return Some(Self::Zip);
        }
        // The oldest tar headers have no mark.
        let is_old_tar = matches!(extension, "tar" | "tgz") && start.get(99) == Some(&0);
        (is_tar(start) || is_old_tar).then_some(Self::Tar)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Zip => "zip",
            Self::Tar => "tar",
        }
    }

    /// Visits each regular file, in the archive's order.
    pub(crate) fn visit(self, stream: Stream<'_>, visit: &mut Visit<'_>) -> Result<(), InputError> {
        match self {
            Self::Zip => visit_zip(stream, visit),
            Self::Tar => visit_tar(stream, visit),
        }
    }
}

fn damaged(archive: Archive, cause: impl ToString) -> InputError {
    let (archive, cause) = (archive.name(), cause.to_string());
    fault!(Io, "the {archive} archive is truncated or damaged: {}", cause.escape_debug())
}

/// A zip file's directory is at its end, so the packed bytes are held in memory.
fn visit_zip(mut stream: Stream<'_>, visit: &mut Visit<'_>) -> Result<(), InputError> {
    let mut packed = Vec::new();
    stream.read_to_end(&mut packed)?;
    let mut zip = zip::ZipArchive::new(Cursor::new(packed)).map_err(unzippable)?;
    if ["[Content_Types].xml", "mimetype"].iter().any(|name| zip.index_for_name(name).is_some()) {
        return Err(fault!(Syntax, "this is a workbook or a document; save the sheet as CSV"));
    }
    for index in 0..zip.len() {
        let member = zip.by_index(index).map_err(unzippable)?;
        if member.is_file() {
            let name = String::from_utf8_lossy(member.name_raw()).into_owned();
            checked(Box::new(Unzipped(member)), |content| visit(&name, content))?;
        }
    }
    Ok(())
}

fn unzippable(error: ZipError) -> InputError {
    let feature = match error {
        ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => "a password",
        ZipError::UnsupportedArchive(feature) => feature,
        ZipError::CompressionMethodNotSupported(12) => "bzip2",
        ZipError::CompressionMethodNotSupported(14) => "LZMA",
        ZipError::CompressionMethodNotSupported(93) => "zstd",
        ZipError::CompressionMethodNotSupported(95) => "xz",
        ZipError::CompressionMethodNotSupported(code) => &format!("the method {code}"),
        _ => return damaged(Archive::Zip, error),
    };
    fault!(Io, "the zip archive is packed with what is not read here: {feature}; unpack it")
}

/// Says in an error that it is the archive that failed.
struct Unzipped<R>(R);

impl<R: Read> Read for Unzipped<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // An unknown method of compression shows only at the first read.
        let explain = |error: io::Error| {
            error.downcast().map_or_else(|other| damaged(Archive::Zip, other), unzippable)
        };
        self.0.read(buffer).map_err(|error| io::Error::other(explain(error)))
    }
}

/// A tar file is a header and then the content for each member, all padded to whole blocks.
fn visit_tar(mut stream: Stream<'_>, visit: &mut Visit<'_>) -> Result<(), InputError> {
    const BLOCK: u64 = 512;
    loop {
        // An entry of the `tar` crate is not `Send`, as a `Stream` must be. So the crate reads
        // each header, and the content comes straight from the stream.
        let mut archive = tar::Archive::new(&mut stream);
        let Some(entry) = archive.entries()?.next() else { return Ok(()) };
        let entry = entry.map_err(|error| damaged(Archive::Tar, error))?;
        let name = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
        let (kind, size) = (entry.header().entry_type(), entry.size());
        if kind.is_gnu_sparse() {
            return Err(fault!(Syntax, "{} is a sparse file; unpack it", shown(name.as_bytes())));
        }

        let mut content = (&mut stream).take(size);
        if kind.is_file() || kind.is_contiguous() {
            visit(&name, Box::new(&mut content))?;
        }
        let rest = content.limit().saturating_add(size.wrapping_neg() % BLOCK);
        if io::copy(&mut (&mut stream).take(rest), &mut io::sink())? < rest {
            return Err(damaged(Archive::Tar, format_args!("it ends inside {name}")));
        }
    }
}

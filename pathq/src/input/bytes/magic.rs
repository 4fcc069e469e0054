//! Files that are known by their first bytes, and hold no tree that could be read.

use super::gzip::GZIP_MAGIC;
use crate::input::InputError;
use crate::input::error::fault;

/// The formats that people may try and that have no reader, by their magic numbers.
const FOREIGN: [(&[u8], &str); 10] = [
    (b"PK\x03\x04", "a ZIP archive or a workbook; unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook; save the sheet as CSV"),
    (b"BZh91AY", "compressed with bzip2; pipe it through bzcat"),
    (b"\xfd7zXZ\0", "compressed with xz; pipe it through xzcat"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd; pipe it through zstdcat"),
    (&GZIP_MAGIC, "gzipped twice; pipe it through zcat"),
    (b"II*\0", "a TIFF image; convert it to an ESRI ASCII grid"),
    (b"MM\0*", "a TIFF image; convert it to an ESRI ASCII grid"),
    (b"\x89PNG", "a PNG image"),
    (b"<?xml", "XML; export the tree as Newick or as a table"),
];

/// Whether `start` is that of a stored index, even a cut one or one garbled by a text transfer.
pub(crate) fn is_index(start: &[u8]) -> bool {
    let magic = &rank_select::store::MAGIC[..6];
    !start.is_empty() && magic.starts_with(&start[..start.len().min(magic.len())])
}

pub(crate) fn refuse_foreign(start: &[u8]) -> Result<(), InputError> {
    match FOREIGN.iter().find(|(magic, _)| start.starts_with(magic)) {
        Some((_, what)) => Err(fault!(Syntax, "this is {what}")),
        None => Ok(()),
    }
}

//! Files that are known by their first bytes, and hold no tree that could be read.

use super::gzip::GZIP_MAGIC;
use crate::input::InputError;
use crate::input::error::fault;

pub(crate) const ZIP_MAGIC: &[u8] = b"PK\x03\x04";

/// The formats that people may try and that have no reader, by their magic numbers.
const FOREIGN: [(&[u8], &str); 14] = [
    (ZIP_MAGIC, "a ZIP archive or a workbook; unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook; save the sheet as CSV"),
    (b"BZh91AY", "compressed with bzip2; pipe it through bzcat"),
    (b"\xfd7zXZ\0", "compressed with xz; pipe it through xzcat"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd; pipe it through zstdcat"),
    (&GZIP_MAGIC, "gzipped twice; pipe it through zcat"),
    (b"7z\xbc\xaf\x27\x1c", "a 7-Zip archive; unpack it"),
    (b"\x89HDF\r\n", "HDF5 or NetCDF; convert it to a GeoTIFF or a table"),
    (b"CDF\x01", "NetCDF; convert it to a GeoTIFF or a table"),
    (b"CDF\x02", "NetCDF; convert it to a GeoTIFF or a table"),
    (b"\xff\xd8\xff\xe0\0\x10JFIF", "a JPEG image"),
    (b"<!DOCTYPE html", "a web page, as a server sends in place of a download"),
    (b"\x89PNG", "a PNG image"),
    (b"<?xml", "XML; export the tree as Newick or as a table"),
];

/// Whether `start` is that of a stored index, even a cut one or one garbled by a text transfer.
pub(crate) fn is_index(start: &[u8]) -> bool {
    let magic = &rank_select::store::MAGIC[..6];
    !start.is_empty() && magic.starts_with(&start[..start.len().min(magic.len())])
}

/// Whether `start` has the mark of a POSIX or a GNU tar header.
pub(crate) fn is_tar(start: &[u8]) -> bool {
    matches!(start.get(257..265), Some([b'u', b's', b't', b'a', b'r', 0, ..] | b"ustar  \0"))
}

pub(crate) fn refuse_foreign(start: &[u8]) -> Result<(), InputError> {
    match FOREIGN.iter().find(|(magic, _)| start.starts_with(magic)) {
        Some((_, what)) => Err(fault!(Syntax, "this is {what}")),
        None if is_tar(start) => Err(fault!(Syntax, "this is a tar archive; unpack it")),
        None => Ok(()),
    }
}

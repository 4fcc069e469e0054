//! SRTM tiles: bare 16-bit heights.

use std::io::Read as _;

use super::guess::{Clues, Sign};
use super::{Read, Reader, Reading};
use crate::Over;
use crate::input::bytes::Stream;
use crate::input::error::fault;
use crate::input::forest::Forest;
use crate::input::forest::grid::Grid;
use crate::input::text::encoding::is_binary;
use crate::input::{InputError, Number};

pub(super) const READER: Reader = Reader {
    name: "hgt",
    over: Some(Over::Nodes),
    options: &["mst", "nodata"],
    sign,
    read: Read::Bytes(read),
};

/// The most cells along the side of an SRTM tile: half an arc second. NASA's have 1201 or 3601.
pub const MAX_TILE_SIDE: usize = 7201;

const VOID_IN_TILES: i16 = i16::MIN;

fn sign(clues: &Clues<'_>) -> Option<Sign> {
    if clues.is_called(&["hgt"]) {
        return Some(Sign::Extension);
    }
    (clues.options.encoding.is_none() && is_binary(clues.start)).then_some(Sign::Hint)
}

/// The rows and columns of the tiles that are distributed. The fourth has half as many columns,
/// because meridians are closer from 50 degrees of latitude on.
const SHAPES: [(usize, usize); 4] = [(1201, 1201), (3601, 3601), (7201, 7201), (3601, 1801)];

/// A tile is big-endian 16-bit heights. It has no header, so its size must tell its shape.
fn read(stream: Stream<'_>, reading: &mut Reading<'_>) -> Result<Forest, InputError> {
    const LARGEST: usize = 2 * MAX_TILE_SIDE * MAX_TILE_SIDE;
    let doubt = match reading.sign {
        Some(Sign::Hint) => "this is neither text nor a stored index, and ",
        _ => "",
    };
    let mut bytes = Vec::new();
    if stream.take(LARGEST as u64 + 1).read_to_end(&mut bytes)? > LARGEST {
        return Err(fault!(
            Limit,
            "{doubt}an SRTM tile has at most {MAX_TILE_SIDE} cells a side, in {LARGEST} bytes"
        ));
    }
    let Some((rows, columns)) = shape(&bytes, reading) else {
        return Err(fault!(
            Syntax,
            "{doubt}{} bytes are not the size of an SRTM tile, a square of 16-bit heights with 1201 or \
             3601 a side; it may be cut off, or be something else",
            bytes.len()
        ));
    };
    let (mut grid, nodata) = (Grid::default(), reading.options.nodata);
    for (cell, &pair) in bytes.as_chunks().0.iter().enumerate() {
        let height = i16::from_be_bytes(pair);
        if height != VOID_IN_TILES && Some(Number::Integer(height.into())) != nodata {
            grid.push(cell, Number::Integer(height.into()))?;
        }
    }
    drop(bytes);
    grid.into_forest(rows, columns, &mut reading.provenance)
}

/// The rows and columns of a tile, unless `bytes` are none.
fn shape(bytes: &[u8], reading: &mut Reading<'_>) -> Option<(usize, usize)> {
    let side = (bytes.len() / 2).isqrt();
    let fits = |&(rows, columns): &(usize, usize)| 2 * rows * columns == bytes.len();
    let resampled = Some((side, side)).filter(|_| side % 1200 == 1 && side > 1);
    if let Some(usual) = SHAPES.into_iter().chain(resampled).find(fits) {
        return Some(usual);
    }
    let square = Some((side, side)).filter(fits)?;
    // A download that breaks off ends with a whole block, and a server may send a message instead.
    let is_suspect = bytes.len().is_multiple_of(4096)
        || bytes.iter().all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace());
    if reading.sign.is_some_and(|sign| sign == Sign::Hint || is_suspect) {
        return None;
    }
    if reading.sign.is_some() || is_suspect {
        reading.warnings.push(format!(
            "this is read as a tile of {side} cells a side, but an SRTM tile has 1201 or 3601; if it is \
             cut off, its rows are misread"
        ));
    }
    Some(square)
}

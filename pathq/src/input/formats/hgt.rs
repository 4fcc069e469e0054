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
    options: &["mst"],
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
    (clues.options.encoding.is_none() && is_binary(clues.top)).then_some(Sign::Hint)
}

fn read(stream: Stream<'_>, reading: &mut Reading<'_>) -> Result<Forest, InputError> {
    if reading.sign != Some(Sign::Hint) {
        return read_tile(stream, |_| true);
    }
    read_tile(stream, |side| side % 1200 == 1 && side > 1).map_err(|error| {
        let cause = format!("this is neither text nor a stored index, and {}", error.cause());
        InputError::new(error.kind(), cause)
    })
}

/// Reads a square of big-endian 16-bit heights. It has no header, so its size gives its side.
fn read_tile(stream: Stream<'_>, is_side: fn(usize) -> bool) -> Result<Forest, InputError> {
    const LARGEST: usize = 2 * MAX_TILE_SIDE * MAX_TILE_SIDE;
    let mut bytes = Vec::new();
    if stream.take(LARGEST as u64 + 1).read_to_end(&mut bytes)? > LARGEST {
        return Err(fault!(
            Limit,
            "an SRTM tile has at most {MAX_TILE_SIDE} cells a side, in {LARGEST} bytes"
        ));
    }
    let side = (bytes.len() / 2).isqrt();
    if 2 * side * side != bytes.len() || !is_side(side) {
        return Err(fault!(
            Syntax,
            "{} bytes are not the size of an SRTM tile, a square of 16-bit heights with 1201 or 3601 a side",
            bytes.len()
        ));
    }
    let mut grid = Grid::default();
    for (cell, &pair) in bytes.as_chunks().0.iter().enumerate() {
        match i16::from_be_bytes(pair) {
            VOID_IN_TILES => {}
            height => grid.push(cell, Number::Integer(height.into()))?,
        }
    }
    drop(bytes);
    grid.into_forest(side, side)
}

//! GeoTIFF. The property test in `main.rs` tries the types, layouts and codecs.

use pathq::input::ErrorKind::{Limit, Syntax, Weight};
use pathq_tests::input::{Tiff, describe};

use crate::{holds, quietly, read, refused, warned};

// The tags that these tests set.
const WIDTH: u16 = 256;
const HEIGHT: u16 = 257;
const BITS: u16 = 258;
const COMPRESSION: u16 = 259;
const INTERPRETATION: u16 = 262;
const ROWS_PER_STRIP: u16 = 278;
const STRIP_BYTES: u16 = 279;
const PREDICTOR: u16 = 317;
const FORMAT: u16 = 339;

/// One row of `f32`s.
fn row(heights: &[f32]) -> Tiff {
    let cells = heights.iter().map(|height| height.to_bits().into()).collect();
    Tiff { columns: heights.len(), cells, format: 3, bytes: 4, ..Tiff::default() }
}

fn with(tags: &[(u16, u32)]) -> Vec<u8> {
    Tiff { overrides: tags.to_vec(), ..row(&[1.5, 2.0]) }.file()
}

#[test]
fn the_sample_that_gdal_wrote_is_the_ascii_grid() {
    let [tiff, ascii] = [
        &include_bytes!("../../samples/valley.tif")[..],
        include_bytes!("../../samples/valley.asc"),
    ];
    quietly(tiff, "", &describe(&read(ascii, "")).join(" "));
}

#[test]
fn an_f32_widens_exactly_and_meets_the_void_value_as_an_f32() {
    let tiff = |nodata: &str, void| {
        Tiff { nodata: Some(nodata.into()), ..row(&[0.1, f32::NAN, void]) }.file()
    };
    for (nodata, void) in [
        ("-9999.9", -9999.9),
        ("-3.4e+38", f32::MIN),
        ("-inf", f32::NEG_INFINITY),
        (" nan", f32::NAN),
    ] {
        quietly(tiff(nodata, void), "", "0:0=0.10000000149011612");
    }
    assert_eq!(holds(tiff("7", 2.5), "nodata=0.1"), "0:2=2.5");
    refused(tiff("7", f32::INFINITY), "", Weight, "the cell 0:2 is not a finite number");
    refused(tiff("void", 1.0), "", Syntax, "GDAL_NODATA is \"void\"");
    warned(tiff("", -9999.0), "", "`Options::nodata = -9999`");
}

#[test]
fn samples_are_taken_as_they_are_stored() {
    for tag in [(INTERPRETATION, 0), (PREDICTOR, 2)] {
        for (is_big_tiff, is_big_endian) in
            [(false, false), (false, true), (true, false), (true, true)]
        {
            let tiff =
                Tiff { is_big_tiff, is_big_endian, overrides: vec![tag], ..row(&[1.5, 2.0]) };
            quietly(tiff.file(), "", "0:0--0:1 0:0=1.5 0:1=2");
        }
    }
    assert_eq!(holds(with(&[(STRIP_BYTES, 0)]), ""), "0:0--0:1 0:0=0 0:1=0");
    warned(Tiff { more_bands: 2, ..row(&[1.0]) }.file(), "", "only the first of 3 bands");
}

#[test]
fn a_tile_with_a_sliver_of_padding_is_read() {
    for columns in 12..16 {
        let cells = Vec::from_iter(0..16 * columns as u64);
        let plain = Tiff { columns, cells, format: 1, bytes: 1, ..Tiff::default() };
        let tiled = Tiff { tile: Some(16), compression: 5, ..plain.clone() };
        assert_eq!(holds(tiled.file(), ""), holds(plain.file(), ""));
    }
}

#[test]
fn a_picture_or_another_codec_is_refused_by_name() {
    for (tag, name) in [
        ((INTERPRETATION, 2), "a picture in RGB colours"),
        ((INTERPRETATION, 3), "a palette"),
        ((COMPRESSION, 7), "compressed with JPEG"),
        ((COMPRESSION, 50000), "compressed with ZSTD"),
        ((COMPRESSION, 34887), "compressed with LERC"),
        ((BITS, 12), "samples of 12 bits"),
        ((FORMAT, 6), "complex numbers"),
    ] {
        refused(with(&[tag]), "", Syntax, name);
    }
}

#[test]
fn a_damaged_file_is_refused() {
    let mut file = Tiff { compression: 8, ..row(&[1.5, 2.0]) }.file();
    for len in 4..file.len() {
        refused(&file[..len], "", Syntax, "truncated or damaged");
    }
    // The strip comes last, and ends with its checksum.
    *file.last_mut().unwrap() ^= 1;
    refused(file, "", Syntax, "truncated or damaged");
    refused(with(&[(STRIP_BYTES, 7)]), "", Syntax, "too short");
}

#[test]
fn a_small_file_cannot_claim_a_huge_grid() {
    let claiming =
        |side| with(&[(WIDTH, side), (HEIGHT, side), (ROWS_PER_STRIP, side), (STRIP_BYTES, 0)]);
    refused(claiming(2000), "", Limit, "4000000 cells are left out");
    let packed = [(WIDTH, 5000), (HEIGHT, 5000), (ROWS_PER_STRIP, 5000), (COMPRESSION, 5)];
    refused(with(&packed), "", Syntax, "a strip or a tile is too short");
    for side in [6000, 60_000, u32::MAX] {
        refused(
            claiming(side),
            "",
            Limit,
            &format!("the header claims {side} rows of {side} cells"),
        );
    }
}

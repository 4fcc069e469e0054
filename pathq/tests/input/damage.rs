//! Damaged bytes are refused, wherever they lie.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use pathq::input::ErrorKind::{Io, Syntax};
use pathq::input::{self, Options};
use pathq_tests::input::{gzip, utf16};

use crate::{holds, refused};

#[test]
fn the_checksum_is_checked_though_the_reader_stops_early() {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::none());
    encoder.write_all(&b"(A:1,B:2);\n".repeat(300_000)).unwrap();
    let mut file = encoder.finish().unwrap();
    assert_eq!(holds(&file, ""), "@0 @0--A=1 @0--B=2 A B");
    refused(&file[..file.len() - 1], "", Io, "gzip data is truncated");
    let length = file.windows(3).position(|bytes| bytes == b"A:1").unwrap() + 2;
    // The second makes the text itself wrong, but the damage is what to report.
    for wrong in *b"9x" {
        file[length] = wrong;
        refused(&file, "", Io, "gzip data is truncated or damaged");
    }
}

#[test]
fn only_zeros_may_follow_gzip_data() {
    let file = |end: &[u8]| [&gzip(b"(()) 5"), &gzip(b" 7"), end].concat();
    assert_eq!(holds(file(&[0; 40_000]), ""), "0--1 0=5 1=7");
    for end in [&b"\0\0\x01"[..], b"1", b"\x1f"] {
        refused(file(end), "", Io, "gzip data is truncated or damaged");
    }
}

#[test]
fn bytes_that_stand_for_no_letter_are_refused() {
    let table = b"from,to,weight\r\na\xfd,b,1\r\nc,a\xfe,2\r\n";
    refused(table, "encoding=shift_jis", Syntax, "line 2: some bytes are not Shift_JIS");
    let text = utf16("\u{feff}(a:1,\rb:2);", u16::to_le_bytes);
    let lone_surrogate = [&text[..16], &[0, 0xd8], &text[16..]].concat();
    refused(lone_surrogate, "", Syntax, "line 2: some bytes are not UTF-16LE");
    refused(&text[..text.len() - 1], "", Syntax, "some bytes are not UTF-16LE");
}

#[test]
fn what_is_no_whole_tile_does_not_pass_for_a_smaller_one() {
    let tile = |bytes: &[u8]| input::read_from(bytes, "N44W072.hgt", &Options::default());
    for bytes in [&[0; 1 << 13][..], b"{\"error\":\"no such tile exists\"}\n"] {
        assert!(tile(bytes).unwrap_err().cause().contains("not the size of an SRTM tile"));
    }
    assert!(
        tile(&[0; 50]).unwrap().warnings[0].starts_with("this is read as a tile of 5 cells a side")
    );
}

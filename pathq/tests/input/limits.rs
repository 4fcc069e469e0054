//! Each limit, on input that would otherwise never end or never fit.

use std::io::{Read, repeat};

use pathq::input::ErrorKind::{Limit, Syntax};
use pathq::input::{self, ErrorKind, MAX_COLUMNS, MAX_ISOLATED_VERTICES, MAX_LINE, QueryFile};

use crate::{options, read, refused};

#[track_caller]
fn refused_without_end(start: &str, byte: u8, given: &str, kind: ErrorKind, message: &str) {
    let error =
        input::read_from(start.as_bytes().chain(repeat(byte)), "", &options(given)).unwrap_err();
    assert!(error.kind() == kind && error.to_string().contains(message), "{error}");
}

#[test]
fn an_endless_word_or_line_is_refused() {
    for start in ["(())\n1 ", "(A:1,", "(A:", "p sp 2 1\na 1 2 ", "ncols 1\nnrows 1\n"] {
        refused_without_end(start, b'7', "", Limit, "more than 16777216 bytes without a break");
    }
    refused_without_end("id,parent,weight\na,,1\n", b'7', "", Limit, "line 3");
    refused_without_end("", b'x', "", Limit, "line 1");
    refused_without_end("('", b'x', "format=newick", Syntax, "quoted label does not end");
    assert_eq!(QueryFile::new(repeat(b'x'), None).err().map(|error| error.kind()), Some(Limit));
}

#[test]
fn a_word_of_the_greatest_length_is_read() {
    assert_eq!(read(format!("() {}", "0".repeat(MAX_LINE)), "").names.node_count(), 1);
    refused(format!("() {}", "0".repeat(MAX_LINE + 1)), "", Limit, "line 1, column 4");
}

#[test]
fn too_many_columns_are_refused() {
    let table =
        |columns: usize| format!("id,parent,weight\na,,1\nb,a,2{}", ",".repeat(columns - 3));
    assert_eq!(read(table(MAX_COLUMNS), "").names.node_count(), 2);
    refused(table(MAX_COLUMNS + 1), "", Limit, "line 3: more than 65536 columns");
}

#[test]
fn an_endless_tile_is_refused() {
    refused_without_end("", 0, "format=hgt", Limit, "at most 7201 cells a side");
}

#[test]
fn a_huge_header_in_a_tiny_file_is_refused() {
    refused(
        "p sp 4294967295 1\na 1 2 3",
        "",
        Limit,
        "line 1: more nodes than the limit of 4294967294",
    );
    refused("p sp 99999999999999999999999 1\na 1 2 3", "", Limit, "more nodes than the limit");
    refused("p sp 4294967294 1\na 1 2 3", "", Limit, "claims 4294967294 vertices for 1 arcs");
    refused(format!("p sp {} 1\na 1 2 3", MAX_ISOLATED_VERTICES + 3), "", Limit, "claims");
    refused("p sp 4000000000 9000000000\na 1 2 3", "", Syntax, "announces 9000000000 arcs");
    refused("ncols 65536\nnrows 65536\n1", "", Limit, "more than the limit of 4294967294");
    refused("ncols 18446744073709551615\nnrows 2\n1", "", Limit, "more than the limit");
    refused("ncols 60000\nnrows 60000\n1 2", "", Syntax, "ends after 2 values");
}

//! Zip and tar archives around a tree file.

use pathq::input::ErrorKind::{Ambiguous, Io, Syntax, Weight};
use pathq::input::Source;
use pathq::{NamedIndex, Stored};
use pathq_tests::input::{gzip, tar, zip};

use crate::{options, quietly, read, refused};

const TREE: &[u8] = b"(()) 5 7";
const TABLE: &[u8] = b"id,parent,weight\n0,,5\n1,0,7";
const NODES: &str = "0--1 0=5 1=7";

#[test]
fn the_one_tree_file_is_found_among_notes_and_sidecars() {
    let long_name = format!("{}/a.puu", "folder".repeat(30));
    for pack in [zip, tar] {
        for member in [
            ("data/a.puu", TREE),
            ("links.txt", TABLE),
            ("a.csv.gz", &gzip(TABLE)),
            (&long_name, TREE),
        ] {
            let notes = [
                ("README.txt", TREE),
                ("__MACOSX/._a.puu", TREE),
                ("a.aux.xml", b"<x/>"),
                ("empty.csv", b""),
            ];
            let archive = gzip(&pack(&[notes[0], notes[1], member, notes[2], notes[3]]));
            quietly(&archive, "", NODES);
            let read = read(&archive, "").provenance;
            assert_eq!((read.containers.len(), read.member.as_deref()), (2, Some(member.0)));
        }
        quietly(pack(&[("about.txt", b"Made in 2020"), ("a.dat", TREE)]), "", NODES);
    }
}

#[test]
fn several_tree_files_are_listed_unless_the_format_decides() {
    for pack in [zip, tar] {
        let archive = pack(&[("a.nwk", b"(a:1);"), ("notes.md", b"x"), ("b.csv", TABLE)]);
        refused(&archive, "", Ambiguous, r#"several tree files; unpack one of "a.nwk", "b.csv""#);
        quietly(&archive, "format=parents", NODES);
        refused(pack(&[("a.txt", TABLE), ("b.txt", TABLE)]), "", Ambiguous, "several tree files");
        refused(pack(&[("README", b"x")]), "", Syntax, "no tree file, only \"README\"");
        refused(pack(&[("a.puu", b"() x")]), "", Weight, "a.puu: line 1, column 4");
        refused(
            pack(&[("inner.zip", &zip(&[("a.puu", TREE)]))]),
            "",
            Syntax,
            "inner.zip: this is a ZIP",
        );
    }
    refused(zip(&[]), "", Syntax, "holds no file");
    refused(zip(&[("[Content_Types].xml", b"<x/>")]), "", Syntax, "workbook");
}

#[test]
fn a_stored_index_may_be_a_member() {
    let index = NamedIndex::new(&read(TREE, ""), Default::default()).to_bytes();
    let archive = zip(&[("a.pathq", &index)]);
    assert!(matches!(Source::from_reader(&archive[..], "", &options("")), Ok(Source::Index(_))));
}

#[test]
fn a_damaged_archive_is_refused() {
    let trees = b"(A:1,B:2);\n".repeat(20_000);
    // The second cut leaves a whole tree, and the reader never gets as far as it.
    for len in [515, 150_000] {
        refused(&tar(&[("a.nwk", &trees)])[..len], "", Io, "tar archive is truncated");
    }
    let mut archive = zip(&[("a.nwk", &trees)]);
    refused(&archive[..archive.len() - 30], "", Io, "zip archive is truncated or damaged");
    let directory = archive.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").unwrap();
    let (flags, method, checksum) = (directory + 8, directory + 10, directory + 16);
    archive[checksum] ^= 1;
    refused(&archive, "", Io, "zip archive is truncated or damaged");
    archive[method] = 12;
    refused(&archive, "", Io, "not read here: bzip2");
    archive[method] = 8;
    archive[flags] |= 1;
    refused(&archive, "", Io, "not read here: a password");
}

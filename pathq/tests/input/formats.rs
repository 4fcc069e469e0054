//! `.puu`, Newick, DIMACS and grids: what each accepts, and what it says when it does not.

use std::io::Read;

use pathq::generate::{Shape, generate};
use pathq::input::ErrorKind::{Ambiguous, Io, Options, Shape as NoForest, Syntax, Weight};
use pathq::input::{self, AnyTree, Format};
use pathq_tests::input::{gzip, utf16, weights_of};

use crate::{holds, read, refused};

#[test]
fn a_malformed_puu_file_gets_its_place_and_cause() {
    refused("(()))( 1 2 3", "", NoForest, "line 1, column 5: unbalanced: this ')' closes nothing");
    refused("(()()()()()))()()()() 1", "", NoForest, "column 13: unbalanced");
    refused(
        "((())\r\n1 2 3",
        "",
        NoForest,
        "line 2, column 1: unbalanced: 1 '(' still open at \"1\"",
    );
    refused("((()", "", NoForest, "column 5: unbalanced: 2 '(' still open at the end");
    refused("(()())\n1 2", "", Weight, "line 2, column 4: too few weights: 2 for 3 nodes");
    refused("(())\n1 2 3 4 5 6 7 8 9 10", "", Weight, "line 2, column 5: too many weights: \"3\"");
    refused(
        "(()())\n1\r2 3x 4 5 6 7",
        "",
        Weight,
        "line 3, column 3: the weight \"3x\" is not a number",
    );
    refused("(()) 1 nan", "", Weight, "not a finite number");
    refused("(()) 1 1e999", "", Weight, "not a finite number");
    refused("(()) 1 --2", "", Weight, "not a number");
    refused("1 2", "format=puu", Syntax, "expected '(', but found \"1\"");
}

#[test]
fn weights_take_the_first_type_that_holds_them_exactly() {
    let kind = |weights: &str| match read(format!("(()) {weights}"), "").tree {
        AnyTree::Unsigned(tree) => format!("u64 {:?}", Vec::from_iter(tree.weights())),
        AnyTree::Signed(tree) => format!("i64 {:?}", Vec::from_iter(tree.weights())),
        AnyTree::Float(tree) => format!("f64 {:?}", Vec::from_iter(tree.weights())),
    };
    assert_eq!(kind("+7 18446744073709551615"), "u64 [7, 18446744073709551615]");
    assert_eq!(kind("9007199254740993.00 1e3"), "u64 [9007199254740993, 1000]");
    assert_eq!(kind("-9223372036854775808 \u{2212}2."), "i64 [-9223372036854775808, -2]");
    assert_eq!(kind("-0.0 .5"), "f64 [0.0, 0.5]");
    assert_eq!(kind("9007199254740993e0 0.5"), "f64 [9007199254740992.0, 0.5]");
    for weights in ["9007199254740993 0.5", "0.5 9007199254740993", "-1 18446744073709551615"] {
        refused(format!("(()) {weights}"), "", Weight, "no 64-bit type holds the integer");
    }
    refused("() 18446744073709551616", "", Weight, "does not fit 64 bits");
    refused("() -9223372036854775809", "", Weight, "does not fit 64 bits");
}

#[test]
fn a_written_tree_reads_back_across_many_buffers() {
    let tree = generate(Shape::Random, 200_000, Some(100_000_000), 3).unwrap();
    let mut file = Vec::new();
    input::write_puu(&tree, &mut file).unwrap();
    // Several gzip members, as parallel compressors write.
    let members: Vec<_> = file.chunks(700_000).flat_map(gzip).collect();
    let back = read(&members, "");
    assert_eq!(back.tree.ranked().shape(), tree.ranked().shape());
    assert_eq!(weights_of(&back.tree), weights_of(&AnyTree::Unsigned(tree)));
    refused(&members[..members.len() - 3], "", Io, "the gzip data is truncated or damaged");
}

#[test]
fn the_inflating_thread_has_exited_when_a_read_returns() {
    use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
    static HAS_EXITED: AtomicBool = AtomicBool::new(false);
    struct SlowExit;
    impl Drop for SlowExit {
        fn drop(&mut self) {
            std::thread::sleep(std::time::Duration::from_millis(50));
            HAS_EXITED.store(true, SeqCst);
        }
    }
    /// The end of a file, which only the inflating thread gets to.
    struct End;
    impl Read for End {
        fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
            thread_local!(static ON_EXIT: SlowExit = const { SlowExit });
            ON_EXIT.with(|_| Ok(0))
        }
    }
    // Only a long content gets a thread, and only if the pool has several.
    let file = gzip(format!("() 1{}", " ".repeat(1 << 19)).as_bytes());
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    pool.install(|| input::read_from(file.chain(End), "", &Default::default())).unwrap();
    assert!(HAS_EXITED.load(SeqCst));
}

#[test]
fn several_roots_give_one_warning() {
    let deep = "(".repeat(200) + &")".repeat(200);
    let forest = read(format!("{deep}(){deep} {}", "1 ".repeat(401)), "");
    assert_eq!(forest.warnings, ["this is a forest of 3 trees; no path leads from one to another"]);
    assert!(read("(()) 1 2", "").warnings.is_empty());
}

#[test]
fn what_a_root_holds_is_no_weight_of_an_edge() {
    assert_eq!(read("(()())() 99 5 5 77", "edges").tree.ranked().sigma(), 1);
}

#[test]
fn newick_labels_are_names_only_if_they_are_unique() {
    let tree = "# a remark\nA title\n(('a:;''b':1,Pan paniscus :-2E-1)90:[&r=1]3,(x_y:-0,\"q\":0)90:4)[c]:9;";
    assert_eq!(
        holds(tree, ""),
        "@0 @0--@1=3 @0--@4=4 @1 @1--Pan paniscus=-0.2 @1--a:;'b=1 @4 @4--q=0 @4--x_y=0 Pan paniscus a:;'b q x_y"
    );
    assert_eq!(holds("A;", "format=newick"), "A");
    assert_eq!(holds("(A,:2,B:);", "missing=1.5"), "@0 @0--@2=2 @0--A=1.5 @0--B=1.5 @2 A B");
}

#[test]
fn newick_faults_and_oddities_are_named() {
    refused(
        "(A:1,\nB);",
        "",
        Weight,
        "line 2, column 2: the branch above \"B\" has no length; give `Options::missing_weight = W`",
    );
    refused("((A:1,B:1),C:1);", "", Weight, "above @1 has no length");
    refused("(A:1,(B:1;", "", NoForest, "ends with 2 '(' still open");
    refused("(A:1):1);", "", NoForest, "closes nothing");
    refused("(A:1 B:2);", "", Syntax, "expected ',' or ')'");
    refused("(A:1):1,B:2;", "", Syntax, "expected ';'");
    refused("(A:x);", "", Weight, "column 4: the weight \"x\" is not a number");
    refused("('A:1);", "", Syntax, "column 2: this quoted label does not end");
    refused("(A[:1);", "", Syntax, "column 3: this comment never ends");
    refused("\"(A:1,B:2);\"", "format=newick", Syntax, "one label with no '(' and no ';'");
    refused("[only]", "", Syntax, "holds no tree");
    refused("#NEXUS\nbegin trees;", "format=newick", Syntax, "NEXUS");
    assert_eq!(read("(A:1)", "").warnings, ["the tree does not end with ';'"]);
    assert_eq!(
        read("((B:1,A:1)A:1,C:1);", "").warnings,
        [r#"several nodes have the label "A", so it names none; one leaf of them is "@3""#]
    );
    assert!(read("((A:1,B:1)90:1,(C:1,:1)90:1);", "").warnings.is_empty());
    assert!(read("(A:1); [end]\n", "").warnings.is_empty());
}

#[test]
fn trees_a_million_deep_are_told_apart_and_read() {
    const DEPTH: usize = 1_000_000;
    let newick = read(format!("{}7{};", "(".repeat(DEPTH), ":1)".repeat(DEPTH)), "");
    assert_eq!((newick.format, newick.names.find("7")), (Format::Newick, Some(DEPTH as u32)));
    let puu = read(format!("{}{}{}", "(".repeat(DEPTH), ")".repeat(DEPTH), " 1".repeat(DEPTH)), "");
    assert_eq!(
        (puu.format, puu.tree.ranked().shape().depths().last()),
        (Format::Puu, Some(DEPTH - 1))
    );
}

#[test]
fn dimacs_faults_are_named() {
    refused("p sp 2 1\na 1 3 5", "", Syntax, "line 2: \"3\" is not a vertex from 1 to 2");
    refused("p sp 2 1\na 0 1 5", "", Syntax, "\"0\" is not a vertex");
    refused("p sp 2 1\na 1 2", "", Syntax, "line 2: expected an arc");
    refused(
        "c\np sp 2 2\na 1 2 5",
        "",
        Syntax,
        "line 2: the header announces 2 arcs, but the file has 1",
    );
    refused("a 1 2 5", "format=dimacs", Syntax, "line 1: expected a line `p sp");
    refused("c nothing", "format=dimacs", Syntax, "needs a line `p sp");
    refused("p sp 0 0", "", NoForest, "no nodes");
    assert_eq!(
        read("p sp 2 1\na 1 2 5\na 2 1 4", "").warnings,
        ["the header announces 1 arcs, but the file has 2"]
    );
}

#[test]
fn a_grid_may_come_from_a_spreadsheet() {
    let expected = "0:0--0:1 0:0=1.5 0:1--1:1 0:1=2 1:1=3";
    assert_eq!(holds("ncols 2\nnrows 2\nnodata_value 0\n1.5 2\n-0.0 3", ""), expected);
    assert_eq!(
        holds("Survey of 2020\n\nNCOLS;2\nNROWS;2\n# m\ncellsize;0,5\n\"1,5\";2\nnan;3\n;\n", ""),
        expected
    );
    let suspect = read("ncols 2\nnrows 1\n5 -9999", "");
    assert!(suspect.warnings[0].contains("no NODATA_value"), "{:?}", suspect.warnings);
}

#[test]
fn a_void_may_be_printed_to_another_precision() {
    let grid = |mark: &str, cell: &str| format!("ncols 2\nnrows 1\n{mark}\n1.5 {cell}");
    for (mark, cell) in [
        ("-9999.9", "-9999.900390625"),
        ("-1.7976931348623157e+308", "-1.797693e+308"),
        ("-99999999.0", "-100000000"),
        ("-2147483647", "-2147483648.0"),
        ("NA", "NA"),
        ("0", "-1.#QNAN"),
    ] {
        assert_eq!(holds(grid(&format!("NODATA_value {mark}"), cell), ""), "0:0=1.5");
    }
    assert_eq!(
        holds(grid("NODATA_value -9999", "-9999.0001"), ""),
        "0:0--0:1 0:0=1.5 0:1=-9999.0001"
    );
    assert!(read(grid("", "-3.4028235e38"), "").warnings[0].contains("no NODATA_value"));
}

#[test]
fn an_option_names_a_further_void() {
    let grid = "ncols 4\nnrows 1\nNODATA_value 16777217\n16777217 16777216 -1 -1.0";
    assert_eq!(holds(grid, "nodata=-1"), "0:1=16777216");
    assert_eq!(holds([0, 1, 0x80, 0, 0, 7, 0, 7], "format=hgt nodata=7"), "0:0=1");
    let size = read(grid, "").provenance.grid.unwrap();
    assert_eq!((size.rows, size.columns, size.void_cells), (1, 4, 1));
}

#[test]
fn a_tile_may_have_half_the_columns_or_start_like_gzip() {
    let mut narrow = [0x80, 0].repeat(3601 * 1801);
    narrow[..2].copy_from_slice(&[0x1f, 0x8b]);
    narrow[2 * (3601 * 1801 - 1)] = 1;
    assert_eq!(holds(&narrow, ""), "0:0=8075 3600:1800=256");
}

#[test]
fn a_comma_in_a_grid_that_may_separate_thousands_is_not_guessed() {
    let grid = |rest: &str| format!("ncols 2\nnrows 1\n{rest}");
    refused(grid("1,200 950"), "", Ambiguous, "line 3: the mark in the weight \"1,200\"");
    refused(grid("1,200 9.5"), "", Ambiguous, "both points and commas");
    for (rest, given) in
        [("1,200 9", "comma"), ("1,200 ; 9", ""), ("1,200 9,0", ""), ("dx 0,5\n1,200 9", "")]
    {
        assert_eq!(holds(grid(rest), given), "0:0--0:1 0:0=1.2 0:1=9", "{rest}");
    }
}

#[test]
fn grid_faults_are_named() {
    refused(
        "ncols 2\nnrows 2\n1 2 3",
        "",
        Syntax,
        "ends after 3 values, too few for the header's 2 rows of 2 cells",
    );
    refused("ncols 1\nnrows 1\n1\n2", "", Syntax, "line 4, column 1: there are more values");
    refused("ncols 2\n1 2", "", Syntax, "has no nrows");
    refused("ncols 2\nnrows 0\n", "", Syntax, "line 2, column 7: the size \"0\"");
    refused("ncols 2\nncols 1\n", "", Syntax, "twice");
    refused("ncols 2\nnrows 1\n1 x", "", Weight, "line 3, column 3: \"x\" is not a number");
    refused("ncols 2\nnrows 1\n1 inf", "", Weight, "not a finite number");
    refused("ncols 1\nnrows 1\nnan", "", NoForest, "every cell is void");
    refused([0; 10], "format=hgt", Syntax, "10 bytes are not the size of an SRTM tile");
}

#[test]
fn a_tile_is_known_by_its_name_or_by_its_size() {
    let small = gzip(&[0, 1, 0x80, 0, 0xff, 0xfe, 1, 0]);
    let tile = input::read_from(&small[..], "N00E000.HGT.gz", &Default::default()).unwrap();
    assert_eq!(
        pathq_tests::input::describe(&tile).join(" "),
        "0:0--1:0 0:0=1 1:0--1:1 1:0=-2 1:1=256"
    );
    let mut voids = [0x80, 0].repeat(1201 * 1201);
    voids[2 * 1202] = 0;
    assert_eq!(holds(&voids, ""), "1:1=0");
    refused([0; 800], "", Syntax, "neither text nor a stored index");
}

#[test]
fn other_files_are_refused_by_name() {
    refused("", "", Syntax, "the file is empty");
    refused(b"\x89HDF\r\n\x1a\n", "", Syntax, "HDF5 or NetCDF");
    refused(gzip(&gzip(b"() 1")), "", Syntax, "gzipped twice");
    refused(b"\xff\xfe\0\0(\0\0\0", "", Syntax, "UTF-32");
    refused("hello\nworld\n", "", Syntax, "give `Options::format`");
}

#[test]
fn utf16_needs_no_mark() {
    for unit in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_eq!(holds(utf16("(é:1,\nb:2);", unit), ""), "@0 @0--b=2 @0--é=1 b é");
        for header in ["имя", "一名"] {
            let table = utf16(&format!("{header},parent,weight\n根,,1\nб,根,2\n"), unit);
            assert_eq!(holds(table, ""), "б--根 б=2 根=1");
        }
    }
}

#[test]
fn an_option_that_does_not_fit_the_format_is_refused() {
    refused("(A:1);", "nodes", Options, "`Options::weights` does not apply to the newick format");
    refused("() 1", "mst", Options, "`Options::mst` does not apply to the puu format");
    refused("() 1", "comma", Options, "`Options::decimal_comma` does not apply");
    refused("p sp 1 0", "weight=3", Options, "`Options::weight` does not apply");
    refused("a,b,1", "node=1 from=2", Options, "`Options::from` does not apply");
    refused("() 1", "tree=1", Options, "`Options::tree` does not apply");
    refused("(A:1);", "nodata=1", Options, "`Options::nodata` does not apply");
    refused("(A:1);", "header=false", Options, "`Options::header = false` does not apply");
    assert_eq!(holds("(A:1);", "edges"), "@0 @0--A=1 A");
}

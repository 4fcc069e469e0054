//! Parent lists and edge lists as people save them, and where they stay ambiguous.

use pathq::input::ErrorKind::{Ambiguous, Options, Shape, Syntax, Weight};

use crate::{holds, quietly, read, refused, warned};

const TWO_NODES: &str = "a--b a=1 b=2.5";

#[test]
fn every_layout_of_a_parent_list_reads_alike() {
    for (file, given) in [
        ("id,parent,weight\na,,1\nb,a,2.5\n", ""),
        ("sep=;\nNode;PARENT;Weight\nb;a;2,5\na;NULL;1\n;;\n", ""),
        ("Report 2024, final\n,,\n,id , parent ,weight,\n, \"a\" ,a,1,\n,b,a,\"2,5\",\n", ""),
        ("id,parent,height\na,,1\nb,a,2.5", ""),
        ("id,note,parent,weight\na,\"two\nlines, \"\"quoted\"\"\",,1\nb,x;y;z,a,2.5,a remark", ""),
        ("id,parent,2023,2024\na,,7,1\nb,a,7,2.5", "weight=2024"),
        ("# weight id parent\n1 a -1\n2.5   b\ta", ""),
        ("a|0|1\nb|a|2.5\n\x1a", "format=parents"),
        ("child\tmother\tkg\na\t\t1\nb\ta\t2,5", "node=1 parent=2 weight=3"),
        ("Größe,Kind,Mutter\n1,a,\n2.5,b,a", "node=KIND parent=mutter weight=GRÖßE"),
        ("id,parent,code,weight\n7,,a,1\n8,a,b,2.5", "node=code"),
        ("a:a:1\nb:a:2.5", "format=parents delimiter=:"),
    ] {
        let table = read(file, given);
        assert_eq!(
            (holds(file, given).as_str(), &table.warnings[..]),
            (TWO_NODES, &[][..]),
            "{file}"
        );
    }
}

#[test]
fn ids_are_text() {
    assert_eq!(
        holds("id,parent,weight\n7,,1\n007,7,2\n7.0,007,3", ""),
        "007--7 007--7.0 007=2 7.0=3 7=1"
    );
    assert_eq!(
        holds("source,target,5\ntarget,x,6", "format=edges"),
        "source source--target=5 target target--x=6 x"
    );
}

#[test]
fn rows_set_the_order_of_roots_and_siblings() {
    let table = read("r,,\nz,s,1\ns,,\ny,r,2\nx,r,3", "format=parents edges");
    assert_eq!([0, 1, 2, 3, 4].map(|node| table.names.name(node)), ["r", "y", "x", "s", "z"]);
    let edges = read("from,to,weight\nm,k,1\nb,m,1", "");
    assert_eq!([0, 1, 2].map(|node| edges.names.name(node)), ["m", "k", "b"]);
}

#[test]
fn a_parent_with_no_row_is_warned_of_unless_it_is_a_usual_mark() {
    let table = read("id,parent,weight\na,-1,1\nb,sea,1\nc,lake,1\nd,n/a,1\ne,0,1", "");
    assert_eq!(
        table.warnings[0],
        "line 3: the parent \"sea\" has no row, so \"b\" is a root; the same goes for 1 more"
    );
    assert_eq!(table.warnings.len(), 2);
    assert_eq!(holds("id,parent,weight\n0,-1,1\n1,0,2", ""), "0--1 0=1 1=2");
}

#[test]
fn a_bad_row_is_named_by_its_line() {
    let rows = |rows: &str| format!("id,parent,weight\r\na,,1\r\n\r\n{rows}");
    refused(
        rows("a,a,2"),
        "",
        Shape,
        "line 4: the id \"a\" is repeated; it first stands on line 2",
    );
    refused(rows("b,c,2\nc,b,3"), "", Shape, "line 4: a cycle: \"b\" is its own ancestor");
    refused(rows("b,a,NaN"), "", Weight, "line 4: the weight \"NaN\" is not a finite number");
    refused(
        rows("b,a"),
        "",
        Weight,
        "line 4: the weight is missing; give `Options::missing_weight = W`",
    );
    refused(
        rows("b,a,"),
        "edges",
        Weight,
        "line 4: the weight is missing or NaN, and \"b\" is no root",
    );
    refused(rows(",a,2"), "", Syntax, "line 4: the id in column 1 is missing");
    refused(rows("b,a,2,5"), "", Ambiguous, "line 4: 4 fields where 3 are expected");
    refused(rows("\"b,a,2\nc,a,3"), "", Syntax, "line 4: a quoted field does not end");
    refused("id,parent,weight\n", "", Syntax, "no rows");
    assert_eq!(holds(rows("b,a,NA"), "missing=2.5"), TWO_NODES);
}

#[test]
fn a_bad_first_row_does_not_pass_for_a_header() {
    refused("b,a,oops\na,,1", "format=parents", Weight, "line 1: the weight \"oops\"");
    assert_eq!(holds("r,NA,NA\nb,r,1", "format=parents edges"), "b b--r=1 r");
    refused("8,9,\n1,2,3", "format=edges", Weight, "line 1: the weight is missing");
}

#[test]
fn data_above_the_header_is_warned_of() {
    assert_eq!(
        read("A survey\na,b,1\nfrom,to,weight\nx,y,2", "").warnings,
        ["line 2: this looks like data, but all above the header is skipped as titles"]
    );
}

#[track_caller]
fn warns(file: &str, given: &str, nodes: &str, warning: &str) {
    let warnings = read(file, given).warnings;
    assert!(warnings.len() == 1 && warnings[0].starts_with(warning), "{warnings:?}");
    assert_eq!(holds(file, given), nodes);
}

#[test]
fn rows_that_may_be_lost_are_warned_of() {
    let comment = "line 3: this looks like data, but is skipped for its '#'";
    warns("hue,id,parent,weight\nred,a,,1\n#f00,b,a,2\n# a remark", "", "a=1", comment);
    warns("\nweight,id,parent\n#DIV/0!,b,a\n1,a,", "", "a=1", comment);
    let quote = "line 2: a quoted field runs on over lines that look like data";
    warns("id,parent,weight,note\na,,1,\"big\nb,a,2,x\nc,a,3,6\" pipe", "", "a=1", quote);
    warns("id\tparent\tweight\tnote\na\t\t1\t\"\nb\ta\t2\t\"", "", "a=1", quote);
    warns("x,y,\na,b,1", "format=edges", "a a--b=1 b", "line 1: this is skipped as a title");
}

#[test]
fn weights_that_may_be_misread_are_warned_of() {
    let split = "line 3: this row has too many fields";
    warns("id,parent,weight,note\na,,1,\nb,a,2,5,", "", "a--b a=1 b=2", split);
    assert!(read("id,parent,weight,count\na,,1,7,\nb,a,2,5,", "").warnings.is_empty());
    let point = "line 3: the point in the weight \"1.200\" is read as a decimal";
    warns("id;parent;weight\na;;950\nb;a;1.200", "", "a--b a=950 b=1.2", point);
    assert!(read("id;parent;weight\na;;0.5\nb;a;1.200", "").warnings.is_empty());
}

#[test]
fn a_parent_that_was_written_as_a_float_finds_its_row() {
    let file = ",id,parent,weight\n0,0,,5\n1,100000,0.0,6\n2,2,1e+05,7";
    let warning =
        r#"line 3: the parent "0.0" has no row, and is read as "0"; the same goes for 1 more"#;
    warns(file, "", "0--100000 0=5 100000--2 100000=6 2=7", warning);
}

#[test]
fn row_numbers_are_no_weights() {
    for file in [",source,target\n0,a,b", "id,from,to\n7,a,b", "from,to\na,b"] {
        refused(file, "", Ambiguous, "give `Options::weight = COL`");
        assert_eq!(holds(file, "missing=1"), "a a--b=1 b");
    }
    assert_eq!(holds(",id,parent,height\n0,a,,1\n1,b,a,2.5", ""), TWO_NODES);
}

#[test]
fn bars_between_tabs_are_one_separator() {
    let dump = "a\t|\ta\t|\tno rank\t|\t8\t|\t1\t|\nb\t|\ta\t|\tgenus\t|\t9\t|\t2.5\t|\n";
    assert_eq!(holds(dump, "node=1 parent=2 weight=5"), TWO_NODES);
    refused(dump, "node=1 parent=2 weight=7", Ambiguous, "no column 7");
}

#[test]
fn unclear_columns_are_listed_with_the_options_to_give() {
    let table = "link,to,alt,length\n1,0,5,6";
    refused(
        table,
        "",
        Ambiguous,
        "`Options::node = COL` `Options::parent = COL` `Options::weight = COL` for the one",
    );
    refused(
        table,
        "node=link parent=to",
        Ambiguous,
        r#"give `Options::weight = COL`. The columns are 1 "link", 2 "to", 3 "alt", 4 "length""#,
    );
    refused(
        table,
        "node=link parent=to weight=x",
        Ambiguous,
        "no column \"x\" for `Options::weight`",
    );
    refused(table, "node=1 parent=2 weight=5", Ambiguous, "no column 5 for `Options::weight`");
    refused(table, "node=1 parent=link weight=3", Options, "name the same column");
    refused("a,b,1", "", Ambiguous, r#"There is no header; a row has 1 "a", 2 "b", 3 "1""#);
    refused(
        "kid,mum,kg\na,b,1",
        "format=parents",
        Ambiguous,
        "give `Options::node = COL` `Options::parent = COL` `Options::weight = COL`",
    );
    refused(
        "id,parent,weight,Weight\na,,1,2",
        "",
        Ambiguous,
        "give `Options::weight` with a number",
    );
    refused(
        "id parent weight\n\"1\" 5 0 7\n\"2\" 6 5 8",
        "",
        Ambiguous,
        "line 1: every row has more fields",
    );
}

#[test]
fn a_comma_that_may_separate_thousands_is_not_guessed() {
    let tabs =
        |first: &str, second: &str| format!("from\tto\tweight\na\tb\t{first}\nb\tc\t{second}");
    refused(
        tabs("1,234", "7"),
        "",
        Ambiguous,
        "line 2: the mark in the weight \"1,234\" may separate decimals or thousands",
    );
    refused(tabs("1.234", "0,5"), "", Ambiguous, "both points and commas");
    refused(tabs("1,234", "0.5"), "comma", Ambiguous, "both points and commas");
    refused(tabs("1.234", "7"), "comma", Ambiguous, "leave out `Options::decimal_comma`");
    assert_eq!(holds(tabs("1.234", "0.5"), "comma"), "a a--b=1.234 b b--c=0.5 c");
    refused(tabs("1,234.5", "7"), "", Weight, "not a number");
    assert_eq!(holds(tabs("1,234", "7"), "comma"), "a a--b=1.234 b b--c=7 c");
    assert_eq!(holds(tabs("1,234", "0,125"), ""), "a a--b=1.234 b b--c=0.125 c");
    assert_eq!(holds(tabs("1,234", "7").replace('\t', ";"), ""), "a a--b=1.234 b b--c=7 c");
}

#[test]
fn a_cycle_of_edges_needs_mst() {
    let triangle = "from,to,weight\nc,b,1\nb,a,1\na,c,1\na,a,0";
    refused(
        triangle,
        "",
        Shape,
        "line 4: the edge from \"a\" to \"c\" closes a cycle; give `Options::mst`",
    );
    assert_eq!(holds(triangle, "mst"), "a a--c=1 b b--c=1 c");
}

#[test]
fn a_guessed_code_page_is_warned_of() {
    let file = b"id,parent,weight\n\xc4\xee\xed,,1";
    assert_eq!(holds(file, ""), "Äîí=1");
    assert!(read(file, "").warnings[0].starts_with("line 2: the name \"Äîí\" is not UTF-8"));
    assert_eq!(holds(file, "encoding=cp1251"), "Дон=1");
    assert!(read(file, "encoding=cp1251").warnings.is_empty());
}

#[test]
fn a_quoted_field_keeps_its_line_break() {
    for end in ["\n", "\r\n", "\r"] {
        let table = read("id,parent,weight$\"a$$b\",,1$c,\"a$$b\",2$".replace('$', end), "");
        assert_eq!((table.names.name(0), table.warnings.len()), (format!("a{end}{end}b"), 0));
    }
}

#[test]
fn a_table_needs_no_weights_if_an_option_gives_them() {
    let dump = "1\t|\t1\t|\troot\t|\tx\t|\n2\t|\t1\t|\tgenus\t|\tx\t|\n";
    quietly(dump, "node=1 parent=2 missing=1", "1--2 1=1 2=1");
    warned(
        dump.replace('x', "8"),
        "node=1 parent=2 missing=1",
        "no column is read for the weights",
    );
    quietly("id,parent,rank\n1,,root\n2,1,genus", "missing=1", "1--2 1=1 2=1");
    quietly("a b\nb 7\n", "format=edges missing=1", "7 7--b=1 a a--b=1 b");
    refused("id,parent,depth\n1,,5m", "missing=1", Weight, "\"5m\" is not a number");
    refused("id,parent,a,b\n1,,5,6", "missing=1", Ambiguous, "give `Options::weight = COL`");
}

#[test]
fn an_edge_list_of_networkx_has_its_weights_in_dictionaries() {
    let expected = "a a--b=1.5 b b--c=2 c";
    quietly("a b {'weight': 1.5}\nb c {'weight': 2}\n", "", expected);
    quietly(
        "#a remark\na,b,{'x': {'y': 1, 'km': 9}, 'km': np.float64(1.5)}\nb,c,{'n': \"it's, 'km': 8\", 'km': 2}",
        "weight=km",
        expected,
    );
    quietly("a b {}\nb c {'weight': 2}", "missing=1.5", expected);
    refused("a b {'weight': 2}\nb c {'km': 2}", "", Weight, "line 2: the weight is missing");
}

#[test]
fn the_choices_are_on_record() {
    let file =
        b"A title\n\n# a remark\nn;To;From;L\xe4nge\n1;b;\xe9;1\n# another\n2;c;b;5\n3;c;\xe9;2";
    let read = read(file, "weight=4 mst").provenance;
    let columns = read.columns.iter().map(|it| (it.role, it.number, it.name.as_deref().unwrap()));
    assert_eq!(
        Vec::from_iter(columns),
        [("from", 3, "From"), ("to", 2, "To"), ("weight", 4, "Länge")]
    );
    assert_eq!((read.encoding, read.delimiter), (Some("windows-1252"), Some(b';')));
    assert_eq!(
        (read.header_line, read.skipped_rows, read.dropped_edges),
        (Some(4), Some(3), Some(1))
    );
}

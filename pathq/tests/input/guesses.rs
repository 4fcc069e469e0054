//! A guess that may be wrong gives a warning or an error, and an ordinary file gives neither.

use pathq::input::ErrorKind::{Ambiguous, Shape, Weight};

use crate::{holds, quietly, read, refused, warned};

#[track_caller]
fn unwarned(file: &str, given: &str) {
    assert_eq!(read(file, given).warnings, [""; 0], "{file}");
}

#[test]
fn outlets_that_join_trees_are_warned_of() {
    let rivers = "from,to,length\n11,12,4\n12,$,6\n21,22,30\n22,$,50";
    for mark in ["0", "0.0", "-1", "-9999", "NA", "null", "-"] {
        let warning = format!("line 3: \"{mark}\" is read as one node, which joins 2 edges");
        warned(rivers.replace('$', mark), "", &warning);
    }
    warned(
        "from,to,weight\n1,2,4\n2,0,6\n3,4,3\n4,0,5",
        "",
        "`Options::node = 1` `Options::parent = 2`",
    );
    warned("from,to,weight\nNA,a,4\nNA,b,6", "", "`Options::node = 2` `Options::parent = 1`");
    let apart = holds(rivers.replace('$', "0"), "node=1 parent=2 edges");
    assert_eq!(apart, "11 11--12=4 12 21 21--22=30 22");

    for edges in [
        "0,1,4\n0,2,6",
        "1,0,4\n2,0,6\n3,1,5",
        "11,12,4\n12,0,6",
        "1,0,4\n2,0,1\n2,3,7",
        "-2,-1,1\n-1,5,3",
    ] {
        unwarned(&format!("from,to,weight\n{edges}"), "");
    }
}

#[test]
fn an_id_is_not_taken_for_the_weight() {
    for name in [
        "OBJECTID",
        "id",
        "edge_id",
        "edgeID",
        "osmid",
        "Row No.",
        "index",
        "key",
        "Unnamed: 0",
        "#",
    ] {
        refused(
            format!("from,to,{name}\na,b,7\nb,c,3"),
            "",
            Ambiguous,
            "give `Options::weight = COL`",
        );
        quietly(format!("from,to,{name},km\na,b,7,2"), "", "a a--b=2 b");
    }
    quietly("from,to,id\na,b,7", "weight=id", "a a--b=7 b");
    for name in ["amount paid", "number_of_trips", "humidity", "2020"] {
        quietly(format!("from,to,{name}\na,b,7"), "", "a a--b=7 b");
    }

    let counting = |name: &str| format!("{name},from,to\n101,a,b\n102,b,c\n103,c,d");
    warned(counting("Lfd"), "", "column 1 is read as the weights, but counts up like row numbers");
    warned("1,a,b\n2,b,c\n3,c,d", "from=2 to=3", "counts up");
    warned("X,from,to\n1,a,b\n2,b,c", "", "counts up");
    unwarned(&counting("Lfd"), "weight=1");
    unwarned(&counting("length_m"), "");
    unwarned("a,b,1\nb,c,2\nc,d,3", "format=edges");
}

#[test]
fn a_header_is_not_taken_for_data() {
    quietly("id,parent,2020\na,,5\nb,a,7", "", "a--b a=5 b=7");
    let (pandas, doubt) =
        ("0,1,2\n0,3,3\n1,3,5", "line 1: this is read as data, but may be a header");
    warned(pandas, "format=edges mst", doubt);
    refused(pandas, "format=edges", Shape, doubt);
    warned(",0,1,2\n0,a,b,5", "from=2 to=3 weight=4", doubt);
    warned("kid,mum,2020\na,b,1\nb,c,5", "format=edges", doubt);
    unwarned("a,b,1\nb,c,5", "format=edges");
    unwarned("0 1 2\n1 2 5", "format=edges");
    unwarned("r,NA,1\nb,r,5", "format=parents");
}

#[test]
fn an_option_says_whether_there_is_a_header() {
    let file = "A title\n0,1,2\n1,3,5";
    quietly(file, "format=edges header=true", "1 1--3=5 3");
    quietly(file, "format=edges header=false", "0 0--1=2 1 1--3=5 3");
    refused("km,a,b\n1,3,5", "format=edges header=true", Ambiguous, "cannot tell which columns");
    quietly("# kid mum kg\n1 3 5", "from=kid to=mum header=true", "1 1--3=5 3");
    quietly("from,to,7\na,b,1", "header=true", "a a--b=1 b");
    assert_eq!(
        holds("from,to,7\na,b,1", "format=edges header=false"),
        "a a--b=1 b from from--to=7 to"
    );
    refused("from,to,weight\na,b,1", "format=edges header=false", Weight, "line 1: the weight");
}

#[test]
fn edges_that_are_read_as_nodes_get_a_hint() {
    warned(
        "parent,child,weight\nr,a,1\nr,b,2",
        "",
        "if each row is an edge, give `Options::from = COL`",
    );
}

#[test]
fn a_mark_beside_a_plain_number_may_separate_thousands() {
    let table = |separator: &str, weights: [&str; 2]| {
        format!("from to weight\na b {}\nb c {}", weights[0], weights[1]).replace(' ', separator)
    };
    warned(table(";", ["950", "1,200"]), "", "line 3: the mark in the weight \"1,200\"");
    warned(table("\t", ["950", "1.200"]), "", "if it separates thousands");
    warned("ncols 2\nnrows 1\n950;1,200", "", "if it separates thousands");
    unwarned(&table(";", ["950", "1,200"]), "comma");
    for weights in [["0,5", "1,200"], ["3,141", "1,200"], ["0", "1,200"]] {
        unwarned(&table(";", weights), "");
    }
    unwarned(&table(",", ["950", "1.234"]), "");
}

#[test]
fn a_usual_mark_for_a_missing_value_is_warned_of() {
    let marks = [
        "-9999",
        "-999",
        "-99999.0",
        "-9999.9",
        "-32768",
        "65535",
        "9999",
        "-3.4028235e+38",
        "9.96921e36",
        "1e20",
    ];
    for mark in marks {
        warned(
            format!("id,parent,weight\na,,5\nb,a,{mark}\nc,b,9"),
            "",
            "as at \"b\"; if it marks a missing value",
        );
        let grid = format!("ncols 3\nnrows 1\nNODATA_value nan\n{mark} 20 30");
        warned(&grid, "", "as at \"0:0\"");
        quietly(&grid, &format!("nodata={mark}"), "0:1--0:2 0:1=20 0:2=30");
    }
    warned(
        "id,parent,weight\na,,\nb,a,-9999\nc,b,9",
        "edges",
        "-9999 is read as a weight, as at \"b\"",
    );
    warned("ncols 2\nnrows 1\n-9999 -8000", "", "`Options::nodata = -9999`");
    warned("(a:-9999,b:2);", "", "-9999 is read as a weight, as at \"a\"");
    warned("(a:-1,b:2,c:3,d:0.5);", "", "-1 is read as a weight");
    unwarned("(a:-1,b:2,c:3,d:0);", "");
    for heights in ["-9999 -9990", "-999 -800", "9999 8848", "999 1", "-1 5"] {
        unwarned(&format!("ncols 2\nnrows 1\n{heights}"), "");
    }
    unwarned("id,parent,weight\na,,-9999\nb,a,1", "edges");
    unwarned("id,parent,weight\na,,\nb,a,1", "missing=-9999");
}

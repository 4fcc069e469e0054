//! SWC files.

use pathq::input::ErrorKind::{Shape, Syntax, Weight};
use pathq::input::{self, Format};

use crate::{options, quietly, refused, warned};

#[test]
fn an_edge_weighs_the_distance_between_its_ends() {
    let expected = "1 1--2=5 2 2--3=0.5 3";
    for file in [
        "# a cell\n1 1 0 0 0 5 -1\n2 3 3 4 0 1 1\n3 3 3 4 0.5 1 2 # a tip\n",
        "3.0e0\t3\t3\t4\t.5\tNA\t2.000\textra\n02 3 3 4 0 1 1\n  1 1 0 0 0 5 0",
        "A title of 2020\nn,type,x,y,z,r,parent\n1,1,0,0,0,5,-1\n2, 3, 3, 4, 0, 1, 1\n\"3\",3,3,4,0.5,1,2\n,,,,,,",
        "1;1;0;0;0;5;-1\n2;3;3;4;0;1;1\n3;3;3;4;0,5;1;2",
        "1,0 1,0 0,0 0,0 0,0 5,0 -1,0\n2 3 3 4 0 1 1\n3 3 3 4 0,5 1 2",
    ] {
        quietly(file, "format=swc", expected);
    }
}

#[test]
fn with_column_options_it_stays_a_table() {
    let format = |name: &str, given: &str| {
        let file = b"1 1 0 0 0 5 -1\n2 3 3 4 0 1 1\n";
        input::read_from(&file[..], name, &options(given)).unwrap().format
    };
    assert_eq!([format("a.SWC", ""), format("", "")], [Format::Swc; 2]);
    assert_eq!(format("a.swc", "node=1 parent=7 weight=6"), Format::Parents);
}

#[test]
fn swc_faults_are_named() {
    let file = |rows: &str| format!("1 1 0 0 0 5 -1\n{rows}");
    refused(file("2 3 3 4 0 1"), "", Syntax, "line 2: expected the 7 fields");
    refused(file("2.5 3 3 4 0 1 1"), "", Syntax, "the id \"2.5\" is not a whole number");
    refused(file("2 3 nan 4 0 1 1"), "", Syntax, "the coordinate \"nan\" is not a finite number");
    refused(file("2 3 1e308 4 0 1 1"), "", Weight, "line 2: the distance");
    refused(
        file("1 3 3 4 0 1 1"),
        "",
        Shape,
        "line 2: the id 1 is repeated; it first stands on line 1",
    );
    refused(file("2 3 3 4 0 1 3\n3 3 3 4 0 1 2"), "", Shape, "is its own ancestor");
    refused("# nothing", "format=swc", Shape, "no nodes");
    warned(file("2 3 3 4 0 1 9"), "", "line 2: the parent 9 has no row, so 2 is a root");
}

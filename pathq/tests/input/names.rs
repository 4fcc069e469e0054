//! Finding nodes by name, and the space that names take.

use pathq::input::InputError;
use pathq::{Layout, Names, Stored, Verify};

use crate::read;

fn bits_a_node(names: &Names) -> f64 {
    names.space().bits() as f64 / names.node_count() as f64
}

#[test]
fn only_the_exact_text_is_a_name() {
    let grid = read("ncols 9\nnrows 1\n0 1 2 3 nan 5 6 7 8", "").names;
    let cases = [
        (Names::preorder(8), "7", &["8", "07", "+7", "7.0", "-0", "4294967303"][..]),
        (Names::from_labels(&["9", "8", "7", "6", "5", "4", "3", "2"]), "2", &["02", "1", "10"]),
        (Names::from_labels(&["90", "8", "7", "6", "5", "4", "3", "0"]), "0", &["00", "9", "91"]),
        (Names::from_labels(&["a", "b", "c", "", "d", "x", "x", "e"]), "e", &["E", "x", "e ", "7"]),
        (
            grid,
            "0:8",
            &["0:4", "0:9", "1:0", "00:8", "0:08", "8", "0:8:0", "18446744073709551615:0"],
        ),
    ];
    for (names, last, others) in cases {
        assert_eq!(
            (names.find(last), names.find("@7"), names.name(7).as_str()),
            (Some(7), Some(7), last)
        );
        for other in others.iter().chain(&["", "@", "@8", "@-1", "@4294967296"]) {
            assert_eq!(names.find(other), None, "{other} among {}", names.description());
        }
    }
}

fn stored(names: &Names) -> Names {
    Names::from_bytes(names.to_bytes(), Verify::Checksum).unwrap()
}

#[test]
fn in_newick_a_blank_and_an_underscore_find_each_other() {
    let tree = read("(Homo_sapiens:1,'Pan paniscus':2,a_b:3,'a b':4);", "").names;
    for names in [stored(&tree), tree] {
        let found = ["Homo sapiens", "Pan_paniscus", "a_b", "a b"].map(|name| names.find(name));
        assert_eq!(found, [1, 2, 3, 4].map(Some));
    }
    assert_eq!(read("id,parent,weight\na_b,,1", "").names.find("a b"), None);
}

#[test]
fn an_unknown_name_gets_the_nearest() {
    let nearest = |names: &Names, name| {
        Vec::from_iter(names.nearest(name).into_iter().map(|node| names.name(node))).join(" ")
    };
    let apes =
        Names::from_labels(&["Pan_paniscus", "Pan_troglodytes", "", "Pongo", "Bongo", "Élan"]);
    for (name, expected) in [
        ("PAN PANISCUS", "Pan_paniscus"),
        ("Pan_troglodtyes", "Pan_troglodytes"),
        ("pongo", "Pongo"),
        ("Kongo", "Pongo Bongo"),
        ("Pan", "Pan_paniscus Pan_troglodytes"),
        ("Elan", "Élan"),
        ("Lemur", ""),
        ("", ""),
    ] {
        assert_eq!(nearest(&apes, name), expected, "{name}");
    }
    let ids = Names::from_labels(&["70", "7", "900", "12"]);
    assert_eq!(["007", "7.0", "11", "x"].map(|id| nearest(&ids, id)), ["7", "7", "12 7 70", ""]);
    assert_eq!(["03", "9"].map(|rank| nearest(&Names::preorder(9), rank)), ["3", ""]);
}

#[test]
fn a_void_cell_is_told_from_one_outside_the_grid() {
    let grid = read("ncols 2\nnrows 2\n5 nan\nnan nan", "").names;
    for names in [stored(&grid), grid] {
        for (name, why) in [
            ("0:1", "that cell is void; did you mean \"0:0\"?"),
            ("1:1", "that cell is void;"),
            ("2:0", "outside the grid, whose rows are 0 to 1"),
            ("0:2", "outside the grid, whose columns are 0 to 1"),
            ("0,0", "\"0,0\"; did you mean \"0:0\"?"),
        ] {
            let error = InputError::unknown_node(name, &names).with_nearest(&names);
            assert!(error.cause().contains(why), "{error}");
        }
    }
}

#[test]
fn a_real_name_comes_before_a_rank() {
    let names = Names::from_labels(&["@1", ""]);
    assert_eq!(
        [names.find("@1"), names.find("@01"), names.find("@0")],
        [Some(0), Some(1), Some(0)]
    );
    assert_eq!([names.name(1), Names::from_labels(&["@1", "", "@01"]).name(1)], ["@01", "@001"]);
}

#[test]
fn repeated_numbers_are_no_names() {
    for labels in [["5", "5", "6"], ["5", "5", "600"]] {
        let names = Names::from_labels(&labels);
        assert_eq!(
            (names.find("5"), names.find(labels[2]), names.name(1).as_str()),
            (None, Some(2), "@1")
        );
    }
}

#[test]
fn no_nodes_have_no_names() {
    assert_eq!(Names::from_labels(&[""; 0]).find("0"), None);
}

#[test]
#[should_panic = "node 3 is out of range for 3 nodes"]
fn a_node_out_of_range_panics() {
    Names::preorder(3).name(3);
}

#[test]
#[should_panic = "more than the limit"]
fn too_many_names_panic() {
    Names::preorder(1 << 32);
}

#[test]
fn names_take_the_space_that_is_promised() {
    let numbered = |step: usize| {
        Names::from_labels(&Vec::from_iter(
            (0..1 << 16).map(|id| (7_000_000 + id * step).to_string()),
        ))
    };
    assert!(Names::preorder(1 << 30).space().bytes() <= 16);
    assert!(bits_a_node(&numbered(1)) < 2.0 * 16.0 + 0.1);
    assert!(bits_a_node(&numbered(16)) < 20.0 + 1.25 * 16.0 + 0.5);

    let height = |cell: u64| {
        format!("{} ", cell.wrapping_mul(cell).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 54)
    };
    let grid =
        read(format!("ncols 256\nnrows 256\n{}", String::from_iter((0..1 << 16).map(height))), "");
    assert!(bits_a_node(&grid.names) < 12.0, "{}", bits_a_node(&grid.names));
}

//! Finding nodes by name, and the space that names take.

use pathq::{Layout, Names};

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

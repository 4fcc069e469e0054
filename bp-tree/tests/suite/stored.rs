//! Stored trees: mapped, cut short and damaged.

use bp_tree::BpTree;
use pathq_tests::bp::{Motif, check_damaged};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};
use rank_select::{Storage, Stored, Verify};

#[test]
fn a_mapped_tree_answers() {
    let shape = Motif::Binary.shape(32_767);
    let file = tempfile::NamedTempFile::new().unwrap();
    BpTree::new(&shape).write_to(file.as_file()).unwrap();
    let tree = BpTree::open(file.path(), Verify::Checksum).unwrap();
    assert!(tree.to_parentheses() == shape);
    assert_eq!(tree.height(tree.root().unwrap()), 14);
}

#[test]
fn a_truncated_tree_is_refused() {
    let bytes = BpTree::new(&Motif::Star.shape(100)).to_bytes();
    for len in 0..bytes.len() {
        assert!(BpTree::from_bytes(Storage::from(&bytes[..len]), Verify::HeaderOnly).is_err());
    }
}

#[test]
fn a_length_that_the_arrays_do_not_match_is_refused() {
    let nodes = 12_345;
    let bytes = BpTree::new(&Motif::Star.shape(nodes)).to_bytes();
    let numbers = [2 * nodes, nodes - 1].map(usize::to_le_bytes).concat();
    let at = bytes.windows(16).position(|window| window == numbers).unwrap();
    for (field, value) in [(0, 2 * nodes + 1), (0, 2 * nodes + 512), (8, nodes + 1), (8, 1)] {
        let mut damaged = bytes.to_vec();
        damaged[at + field..][..8].copy_from_slice(&value.to_le_bytes());
        assert!(!check_damaged(&damaged, 0), "{value} at {field}");
    }
}

#[test]
fn queries_on_a_damaged_tree_end() {
    let (mut rng, mut opened) = (SmallRng::seed_from_u64(0), 0);
    for motif in Motif::ALL {
        let bytes = BpTree::new(&motif.shape(140_000)).to_bytes();
        for seed in 0..40 {
            let mut damaged = bytes.to_vec();
            for _ in 0..4 {
                // The index comes last, and is a sixth of the file.
                let from = if rng.random_ratio(1, 4) { 0 } else { bytes.len() * 5 / 6 };
                let start = rng.random_range(from..bytes.len());
                let end = bytes.len().min(start + rng.random_range(1..100));
                damaged[start..end].fill([0, 0x7f, 0xff, rng.random()][seed % 4]);
            }
            opened += usize::from(check_damaged(&damaged, seed as u64));
        }
    }
    assert!(opened > 50, "only {opened} damaged files reached their queries");
}

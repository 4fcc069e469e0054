//! Files of version 1 that hold less than a named index: bare structures and the layers' types.
//!
//! Release 0.1.0 wrote `fixtures/v1/parts` from the values that this file defines, so neither the
//! files nor those definitions may change.

use bp_tree::BpTree;
use pathq::structures::ExtTrunk;
use pathq::{Dictionary, Index, Node, Parentheses, PathQueries, Weight, WeightedTree};
use pathq_tests::paths::{Forest, check_some_paths};
use rank_select::store::version_of;
use rank_select::{Bitmap, Bits, DigitVector, PackedInts, RankSelect, RrrBitmap, Stored, Verify};
use wavelet::{BinaryMatrix, QuadMatrix};

/// Scrambled numbers below `bound`.
pub(crate) fn numbers(len: usize, bound: u64) -> Vec<u64> {
    (1..=len as u64).map(|i| (i.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 20) % bound).collect()
}

fn bits() -> Bits {
    numbers(1500, 5).into_iter().map(|number| number == 0).collect()
}

/// 600 nodes in several trees, some of them single nodes and some with long branches.
fn forest() -> Parentheses {
    let (mut text, mut depth) = (String::new(), 0);
    for (node, number) in numbers(600, 1009).into_iter().enumerate() {
        let closed = match (node % 250, number * number % 23) {
            (0..3, _) => depth,
            (_, 0..10) => 0,
            (_, 10..19) => 1,
            (_, 19..22) => 2,
            _ => 6,
        };
        text += &")".repeat(closed.min(depth));
        text += "(";
        depth = depth - closed.min(depth) + 1;
    }
    (text + &")".repeat(depth)).parse().unwrap()
}

fn weighted<W: Weight>(weight: fn(u64) -> W) -> WeightedTree<W> {
    WeightedTree::new(forest(), numbers(600, 90).into_iter().map(weight)).unwrap()
}

pub(crate) fn unsigned() -> WeightedTree<u64> {
    weighted(|number| number + 1000)
}

pub(crate) fn signed() -> WeightedTree<i64> {
    weighted(|number| (number as i64 - 40).pow(3))
}

pub(crate) fn decimal() -> WeightedTree<f64> {
    weighted(|number| number as f64 / 7.0 - 3.0)
}

fn empty() -> WeightedTree<u64> {
    WeightedTree::new(Parentheses::default(), []).unwrap()
}

fn fixture(name: &str) -> Vec<u8> {
    let path = format!("{}/fixtures/v1/parts/{name}.pathq", env!("CARGO_MANIFEST_DIR"));
    let bytes = std::fs::read(path).unwrap();
    assert_eq!(version_of(&bytes).unwrap(), 1);
    bytes
}

/// Opens a fixture, which must then be byte for byte what a build gives today.
fn opens_as<S: Stored>(name: &str, built: &S) -> S {
    let opened = S::from_bytes(fixture(name).into(), Verify::Checksum).unwrap();
    assert!(opened.to_bytes()[..] == built.to_bytes()[..], "{name} differs from a new build");
    opened
}

pub(crate) fn model<W: Weight>(tree: &WeightedTree<W>) -> Forest {
    Forest::new(&Vec::from_iter(tree.ranked().shape().depths()), &Vec::from_iter(tree.weights()))
}

#[test]
fn the_layers_open_unchanged() {
    opens_as("packed-ints", &PackedInts::from_slice(&numbers(300, 1000)));
    opens_as("bitmap", &Bitmap::from_bits(&bits()));
    opens_as("rrr-bitmap", &RrrBitmap::<63>::from_bits(&bits()));
    let digits = numbers(700, 4).into_iter().map(|digit| digit as u8);
    opens_as("digit-vector", &DigitVector::from_digits(digits).unwrap());
    opens_as("bp-tree", &BpTree::new(&forest()));
    opens_as("binary-matrix", &BinaryMatrix::new(numbers(500, 50)));
    opens_as("quad-matrix", &QuadMatrix::new(numbers(500, 50)));
}

#[test]
fn a_bare_trunk_is_converted_with_its_twig_size() {
    let tree = unsigned();
    for twig_size in [0, 5, 1024] {
        let built = ExtTrunk::with_twig_size(tree.ranked(), twig_size);
        let trunk = opens_as(&format!("ext-trunk-{twig_size}"), &built);
        assert_eq!(trunk.twig_size(), twig_size);
        check_some_paths(&trunk, &model(&tree), 1, 60);
    }
    let built = ExtTrunk::with_twig_size(empty().ranked(), 0);
    assert_eq!(opens_as("ext-trunk-empty", &built).node_count(), 0);
}

#[test]
fn an_index_of_each_type_of_weight_is_converted_and_says_so() {
    fn check<W: Weight>(name: &str, tree: &WeightedTree<W>, twig_size: usize) {
        let index = opens_as(name, &Index::with_twig_size(tree, twig_size));
        assert!((0..600 as Node).map(|node| index.weight(node)).eq(tree.weights()));
        check_some_paths(index.ranked(), &model(tree), 1, 60);
        let again = Index::<W>::from_bytes(index.to_bytes(), Verify::Checksum).unwrap();
        assert_eq!((index.converted_from(), again.converted_from()), (Some(1), None));
    }
    check("index-u64", &unsigned(), 1);
    check("index-i64", &signed(), 16);
    check("index-f64", &decimal(), 3);
}

#[test]
fn a_bare_dictionary_is_converted() {
    let opened = Dictionary::<f64>::from_bytes(fixture("dictionary-f64").into(), Verify::Checksum);
    let (opened, tree) = (opened.unwrap(), decimal());
    assert_eq!(opened.len(), tree.ranked().sigma());
    for (rank, weight) in tree.ranked().ranks().zip(tree.weights()) {
        assert_eq!((opened.weight(rank), opened.ranks(weight..=weight)), (weight, rank..rank + 1));
    }
}

/// Each half word is changed in turn. Whatever still opens has been built anew from some forest,
/// so its queries must agree with its own parents and ranks.
#[test]
fn a_forged_trunk_is_refused_or_is_a_sound_one() {
    let changes: [fn(u32) -> u32; 4] = [|_| 0, |_| u32::MAX, |old| old ^ 1, |old| old ^ 0x100];
    let (whole, mut causes) = (fixture("ext-trunk-5"), std::collections::HashSet::new());
    let sound = ExtTrunk::from_bytes(whole[..].into(), Verify::Checksum).unwrap().to_bytes();
    for (start, change) in (48..whole.len()).step_by(4).flat_map(|at| changes.map(|it| (at, it))) {
        let mut bytes = whole.clone();
        let half: &mut [u8; 4] = bytes[start..].first_chunk_mut().unwrap();
        *half = change(u32::from_le_bytes(*half)).to_le_bytes();
        match ExtTrunk::from_bytes(bytes.into(), Verify::HeaderOnly) {
            Err(error) => _ = causes.insert(error.to_string()),
            Ok(trunk) if trunk.to_bytes()[..] == sound[..] => {}
            Ok(trunk) => {
                let (mut depths, mut ranks) = (Vec::new(), Vec::new());
                for node in 0..trunk.node_count() as Node {
                    depths.push(trunk.parent(node).map_or(0, |above| depths[above as usize] + 1));
                    ranks.push(trunk.rank(node));
                }
                check_some_paths(&trunk, &Forest::new(&depths, &ranks), 1, 1);
            }
        }
    }
    for cause in ["form a forest", "ids do not match", "ranks do not match", "packed blocks"] {
        assert!(causes.iter().any(|found| found.contains(cause)), "nothing gave {cause:?}");
    }
}

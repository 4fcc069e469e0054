//! Stored matrices: mapped, of another kind, contradictory and damaged.

use pathq_tests::wavelet::{check, query_damaged};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use rank_select::{Layout, Level, LoadError, Storage, Stored, Verify};
use wavelet::{BinaryMatrix, QuadMatrix, WaveletMatrix};

use crate::edges::{patchy, scattered};
use crate::on_every_level;

#[test]
fn a_mapped_file_answers_as_the_built_matrix() {
    fn round_trip<L: Level + Stored>(symbols: &[u64]) {
        let (file, built) =
            (tempfile::NamedTempFile::new().unwrap(), WaveletMatrix::<L>::new(symbols));
        built.write_to(&file).unwrap();
        check(&built, symbols, 1);
        check(&WaveletMatrix::<L>::open(file.path(), Verify::Checksum).unwrap(), symbols, 1);
    }
    on_every_level!(round_trip(&scattered(10_000, 4)));
}

/// Only a matrix too large to keep as a fixture has sketches, so its checksum stands in.
#[test]
fn a_matrix_with_sketches_and_a_directory_has_the_bytes_of_version_1() {
    let symbols: Vec<u8> = (0..1u64 << 22).map(|i| ((i * i) >> 20) as u8).collect();
    let files = [BinaryMatrix::new(&symbols).to_bytes(), QuadMatrix::new(&symbols).to_bytes()];
    assert_eq!(
        files.map(|file| (file.len(), crc32fast::hash(&file[32..]))),
        [(4_424_048, 1_020_435_706), (4_845_936, 409_105_677)]
    );
}

#[test]
fn a_matrix_of_other_levels_is_refused() {
    let opened = QuadMatrix::from_bytes(BinaryMatrix::new([0u8]).to_bytes(), Verify::Checksum);
    assert!(matches!(opened, Err(LoadError::WrongKind { .. })));
}

#[test]
fn contradictory_sizes_are_refused() {
    // The length and the number of levels are the first two numbers after the kind.
    let first = (32 + QuadMatrix::kind().len()).next_multiple_of(8);
    for (symbol, place, number, cause) in [
        (9u8, first, 4usize, "does not match its length"),
        (9, first + 8, 33, "wider than 64 bits"),
        (0, first, 512, "does not match its width"),
    ] {
        let mut bytes = QuadMatrix::new([symbol; 3]).to_bytes().to_vec();
        bytes[place..place + 8].copy_from_slice(&number.to_le_bytes());
        let error = QuadMatrix::from_bytes(bytes.into(), Verify::HeaderOnly).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn queries_on_damaged_bytes_end() {
    fn damage<L: Level + Stored>(symbols: &[u64], files: u64, most_changes: usize) {
        let intact = WaveletMatrix::<L>::new(symbols).to_bytes();
        let (mut rng, mut opened) = (Xoshiro256PlusPlus::seed_from_u64(7), 0);
        for seed in 0..files {
            let mut bytes = intact.to_vec();
            for _ in 0..rng.random_range(1..most_changes) {
                bytes[rng.random_range(32..intact.len())] = rng.random();
            }
            let bytes = Storage::from(bytes);
            if let Ok(matrix) = WaveletMatrix::<L>::from_bytes(bytes, Verify::HeaderOnly) {
                query_damaged(&matrix, symbols, seed);
                opened += 1;
            }
        }
        assert!(opened > files / 10, "only {opened} damaged files were queried");
    }
    on_every_level!(damage(&scattered(9000, 4), 100, 8));
    on_every_level!(damage(&scattered(600, 64), 100, 8));
    damage::<rank_select::DigitVector>(&patchy(1 << 21), 5, 2000);
}

#[test]
fn the_overhead_stays_within_its_bounds() {
    let symbols = scattered(1 << 20, 10);
    let per_bit = |bits: usize| bits as f64 / (10 << 20) as f64;
    assert!(per_bit(BinaryMatrix::new(&symbols).space().bits()) < 1.065);
    assert!(per_bit(QuadMatrix::new(&symbols).space().bits()) < 1.15);
}

//! The readers, the names, the query parser and stored indexes.

mod archives;
mod damage;
mod formats;
mod guesses;
mod limits;
mod names;
mod neurons;
mod phylogenies;
mod queries;
mod stored;
mod tables;
mod tiff;

use pathq::input::{self, ErrorKind, Input, Options};
use pathq_tests::input::*;
use pathq_tests::seeded;
use proptest::collection::vec;
use proptest::prelude::*;

/// Options as the command line gives them, such as `node=1 mst`.
fn options(given: &str) -> Options {
    let mut options = Options::default();
    for option in given.split_whitespace() {
        let (key, value) = option.split_once('=').unwrap_or((option, ""));
        match key {
            "format" => options.format = value.parse().ok(),
            "edges" => options.weights = Some(pathq::Over::Edges),
            "nodes" => options.weights = Some(pathq::Over::Nodes),
            "node" => options.node = value.parse().ok(),
            "parent" => options.parent = value.parse().ok(),
            "from" => options.from = value.parse().ok(),
            "to" => options.to = value.parse().ok(),
            "weight" => options.weight = value.parse().ok(),
            "missing" => options.missing_weight = value.parse().ok(),
            "encoding" => options.encoding = value.parse().ok(),
            "delimiter" => options.delimiter = value.bytes().next(),
            "comma" => options.decimal_comma = true,
            "header" => options.header = value.parse().ok(),
            "nodata" => options.nodata = value.parse().ok(),
            "tree" => options.tree = value.parse().ok(),
            "mst" => options.mst = true,
            _ => panic!("{key} is no option"),
        }
    }
    options
}

#[track_caller]
fn read(file: impl AsRef<[u8]>, given: &str) -> Input {
    match input::read_from(file.as_ref(), "", &options(given)) {
        Ok(input) => input,
        Err(error) => panic!("{error}: {}", String::from_utf8_lossy(file.as_ref())),
    }
}

/// The nodes and edges of `file`, on one line.
#[track_caller]
fn holds(file: impl AsRef<[u8]>, given: &str) -> String {
    describe(&read(file, given)).join(" ")
}

/// Checks that `file` holds `nodes`, and gives no warning.
#[track_caller]
fn quietly(file: impl AsRef<[u8]>, given: &str, nodes: &str) {
    let input = read(file, given);
    assert_eq!((&describe(&input).join(" ")[..], &input.warnings[..]), (nodes, &[][..]));
}

/// Checks that `file` is read, and that some warning says `words`.
#[track_caller]
fn warned(file: impl AsRef<[u8]>, given: &str, words: &str) {
    let warnings = read(file, given).warnings;
    assert!(warnings.iter().any(|warning| warning.contains(words)), "{warnings:?}");
}

#[track_caller]
fn refused(file: impl AsRef<[u8]>, given: &str, kind: ErrorKind, message: &str) {
    let error = input::read_from(file.as_ref(), "", &options(given))
        .map(|input| describe(&input))
        .unwrap_err();
    assert!(
        error.kind() == kind && error.to_string().contains(message),
        "{:?}: {error}",
        error.kind()
    );
}

/// Bytes that a target takes as a recipe.
fn recipe() -> impl Strategy<Value = Vec<u8>> {
    vec(any::<u8>(), 40..80).prop_map(|mut bytes| {
        bytes[0] |= 1;
        bytes
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn puu_files_read_back(bytes in recipe()) {
        fuzz_puu(&bytes);
    }

    #[test]
    fn tables_read_back(bytes in recipe()) {
        fuzz_table(&bytes);
    }

    #[test]
    fn newick_trees_read_back(bytes in recipe()) {
        fuzz_newick(&bytes);
    }

    #[test]
    fn nexus_trees_read_back(bytes in recipe()) {
        fuzz_nexus(&bytes);
    }

    #[test]
    fn neurons_read_back(bytes in recipe()) {
        fuzz_swc(&bytes);
    }

    #[test]
    fn tiff_files_give_their_spanning_forests(bytes in recipe()) {
        fuzz_tiff(&bytes);
    }

    #[test]
    fn archives_read_as_their_members(bytes in recipe()) {
        fuzz_archive(&bytes);
    }

    #[test]
    fn graphs_give_their_spanning_forests(bytes in recipe()) {
        fuzz_dimacs(&bytes);
    }

    #[test]
    fn grids_give_their_spanning_forests(bytes in recipe()) {
        fuzz_grid(&bytes);
    }

    #[test]
    fn crafted_indexes_end(bytes in vec(any::<u8>(), 80..140)) {
        fuzz_loader(&bytes);
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn queries_parse_alike_in_files_and_alone(bytes in recipe()) {
        fuzz_queries(&bytes);
    }

    #[test]
    fn noise_causes_no_panic(text in r#"(\(|\)|,|;|:|\t| |\n|\r|"|'|\[|\]|#|-|\.|[0-3]|a|é|id|parent|weight|p sp |ncols |nrows |median|count|begin trees;|tree t=|translate |\\|\{|\}){0,40}"#) {
        let bytes = [b"\0", text.as_bytes()].concat();
        [fuzz_puu, fuzz_table, fuzz_newick, fuzz_nexus, fuzz_swc, fuzz_dimacs, fuzz_grid, fuzz_queries].iter().for_each(|fuzz| fuzz(&bytes));
    }
}

//! The readers, the query parser and the loader of stored indexes.
//!
//! A reader's target takes its first byte as a switch. If that is even, the rest is the file, and
//! reading it must not panic. If it is odd, the rest is a recipe: a forest is written out in some
//! spelling and must read back the same, and must not cause a panic once it is damaged.

mod archives;
mod graphs;
mod loader;
mod model;
mod neuron;
mod queries;
mod saving;
mod tiff;
mod trees;

use arbitrary::{Arbitrary, Unstructured};
pub use archives::{tar, zip};
pub use loader::{fuzz_loader, repair_checksums};
pub use model::{Described, describe, weights_of};
use pathq::input::{self, Format, Input, Options};
use pathq::{NamedIndex, Node, Stored, Structure, Verify};

use crate::sampling::{size, some};
pub use queries::fuzz_queries;
pub use saving::{Saving, Trickle, gzip, utf16};
pub use tiff::Tiff;

/// A file's text, how to read it, and what it holds.
struct Case {
    text: Vec<u8>,
    options: Options,
    expected: Described,
}

trait Recipe: for<'a> Arbitrary<'a> + std::fmt::Debug {
    /// The formats that a file of raw bytes is read in, besides the one that is guessed.
    const FORMATS: &[Format];

    /// Whether the file is no text, and so has neither line ends nor an encoding.
    const IS_BINARY: bool = false;

    /// `None` if the recipe gives no nodes.
    fn case(&self) -> Option<Case>;
}

/// Reads `.puu` files.
pub fn fuzz_puu(bytes: &[u8]) {
    fuzz::<trees::Puu>(bytes);
}

/// Reads parent lists and edge lists.
pub fn fuzz_table(bytes: &[u8]) {
    fuzz::<trees::Table>(bytes);
}

/// Reads Newick trees.
pub fn fuzz_newick(bytes: &[u8]) {
    fuzz::<trees::Newick>(bytes);
}

/// Reads DIMACS graphs, and the same graphs as edge lists with `--mst`.
pub fn fuzz_dimacs(bytes: &[u8]) {
    fuzz::<graphs::Graph>(bytes);
}

/// Reads SRTM tiles and ASCII grids.
pub fn fuzz_grid(bytes: &[u8]) {
    fuzz::<graphs::Grid>(bytes);
}

/// Reads NEXUS files.
pub fn fuzz_nexus(bytes: &[u8]) {
    fuzz::<trees::Nexus>(bytes);
}

/// Reads SWC files.
pub fn fuzz_swc(bytes: &[u8]) {
    fuzz::<neuron::Neuron>(bytes);
}

/// Reads TIFF files.
pub fn fuzz_tiff(bytes: &[u8]) {
    fuzz::<tiff::Raster>(bytes);
}

/// Reads zip and tar archives.
pub fn fuzz_archive(bytes: &[u8]) {
    fuzz::<archives::Archive>(bytes);
}

fn fuzz<R: Recipe>(bytes: &[u8]) {
    let Some((switch, bytes)) = bytes.split_first() else { return };
    if switch % 2 == 0 {
        for format in some(1, R::FORMATS.iter().copied().map(Some).chain([None])) {
            let mut options = Options::default();
            options.format = format;
            read_anything(&bytes[..size(200, usize::MAX).min(bytes.len())], &options);
        }
        return;
    }
    let recipe = <(Saving, [saving::Edit; 2], R)>::arbitrary_take_rest(Unstructured::new(bytes));
    let Ok((saving, edits, recipe)) = recipe else { return };
    let Some(Case { mut text, options, expected }) = recipe.case() else { return };

    let saving =
        if R::IS_BINARY || options.format == Some(Format::Hgt) { saving.binary() } else { saving };
    let start = String::from_utf8_lossy(&text[..text.len().min(400)]).into_owned();
    let read = input::read_from(saving.reader(&text), "", &options);
    let read = read.unwrap_or_else(|error| panic!("{error}\n{saving:?}\n{start}"));
    assert!(describe(&read) == expected, "misread: {saving:?}\n{start}");
    check_names_and_storing(&read);
    for edit in some(1, edits) {
        edit.apply(&mut text);
        read_anything(&text, &options);
    }
}

fn read_anything(file: &[u8], options: &Options) {
    // A few bytes of DIMACS may rightly hold a million nodes, which would only slow the search.
    let largest = size(100, 1 << 14);
    match input::read_from(file, "", options) {
        Ok(read) if read.names.node_count() <= largest => check_names_and_storing(&read),
        Ok(_) => {}
        Err(error) => assert!(error.to_string().lines().count() == 1, "{error}"),
    }
}

fn check_names_and_storing(read: &Input) {
    let stored = NamedIndex::new(read, Structure::NvSuccinct).to_bytes();
    let opened = NamedIndex::from_bytes(stored, Verify::Checksum).expect("it was just written");
    for node in 0..read.tree.ranked().node_count() as Node {
        let name = opened.names().name(node);
        assert_eq!(name, read.names.name(node));
        assert_eq!(opened.names().find(&name), Some(node), "{name}");
    }
}

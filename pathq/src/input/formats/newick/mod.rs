//! Newick trees.
//!
//! ```text
//! (('Homo sapiens':0.1,Pan:0.2)[a comment]Hominini:1E-2,Gorilla:0.3);
//! ```

pub(super) mod tokens;
pub(super) mod tree;

use tree::Tree;

use super::guess::{Clues, Sign};
use super::nexus;
use super::{Read, Reader, Reading};
use crate::Over;
use crate::input::InputError;
use crate::input::bytes::SAMPLE;
use crate::input::error::fault;
use crate::input::forest::Forest;
use crate::input::text::Text;
use crate::input::text::titles::skip_titles;

pub(super) const EXTENSIONS: &[&str] = &["nwk", "newick", "nw", "nhx", "tre", "tree", "treefile"];

pub(super) const READER: Reader = Reader {
    name: "newick",
    over: Some(Over::Edges),
    options: &["missing_weight", "tree"],
    sign,
    read: Read::Text(read),
};

fn sign(clues: &Clues<'_>) -> Option<Sign> {
    // A table's first id may start like that too.
    if matches!(clues.body(), [b'(' | b'[', ..]) && clues.options.kind_of_table().is_none() {
        return Some(Sign::Content);
    }
    clues.is_called(EXTENSIONS).then_some(Sign::Hint)
}

fn read(text: &mut Text<'_>, reading: &mut Reading<'_>) -> Result<Forest, InputError> {
    text.look_ahead(SAMPLE)?;
    if nexus::has_signature(text.window()) {
        return Err(fault!(Syntax, "this is a NEXUS file; leave out `Options::format`"));
    }
    skip_titles(text)?;
    for passed in 0..wanted(reading) {
        if tokens::next(text)?.is_none() {
            return Err(too_few(passed, reading));
        }
        if passed + 1 < wanted(reading) {
            Tree::skip(text)?;
        }
    }
    let tree = Tree::read(text, reading.options.missing_weight)?;
    if !tree.has_semicolon {
        reading.warnings.push("the tree does not end with ';'".into());
    } else if reading.options.tree.is_none() && tokens::next(text)?.is_some() {
        reading.warnings.push(MORE_FOLLOWS.into());
    }
    tree.into_forest(reading)
}

pub(super) const MORE_FOLLOWS: &str =
    "more follows the first tree, and is not read; `Options::tree = N` chooses a tree";

/// The number of the tree to read, from 1.
pub(super) fn wanted(reading: &Reading<'_>) -> usize {
    reading.options.tree.map_or(1, usize::from)
}

/// The fault that the file ends after `found` trees, before the wanted one.
pub(super) fn too_few(found: usize, reading: &Reading<'_>) -> InputError {
    match found {
        0 => fault!(Syntax, "the file holds no tree"),
        _ => {
            fault!(Syntax, "there is no tree {}; the file ends after tree {found}", wanted(reading))
        }
    }
}

//! Reading people's files: trees in seven formats, stored indexes, and queries.
//!
//! ```text
//! file -> gunzip -> decode -> guess the format -> read -> Input -> NamedIndex
//!           `--------------> stored index --------------------------^
//! ```
//!
//! Readers stream and never recurse. Their memory follows what a file holds, not what it claims.
//! `docs/inputs.md` describes the formats.
//!
//! ```
//! use pathq::input::{self, Number, Options};
//! use pathq::{NamedIndex, Structure};
//!
//! let file = "((human:0.5,chimp:0.75):2,gorilla:3);";
//! let apes = input::read_from(file.as_bytes(), "apes.nwk", &Options::default())?;
//! let index = NamedIndex::new(&apes, Structure::default());
//! let [from, to] = ["chimp", "gorilla"].map(|name| index.names().find(name).unwrap());
//! let median = index.ranked().median(index.path(from, to))?;
//! assert_eq!(median.map(|rank| index.weight(rank)), Some(Number::Integer(2)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod decimal;
mod detect;
mod dimacs;
mod encoding;
mod error;
mod fields;
mod grid;
mod newick;
mod number;
mod options;
mod puu;
mod queries;
mod source;
mod spanning;
mod stream;
mod strings;
mod table;
mod text;
mod weights;

use std::io::Read;
use std::path::Path;

use bp_tree::Parentheses;
pub use dimacs::MAX_ISOLATED_VERTICES;
pub use encoding::Encoding;
pub(crate) use error::fault;
pub use error::{ErrorKind, InputError};
pub use fields::MAX_COLUMNS;
pub use grid::MAX_TILE_SIDE;
pub use number::Number;
pub use options::{Column, Format, Options};
pub use puu::{save_puu, write_puu};
pub use queries::{Query, QueryBlock, QueryFile};
pub use source::Source;
pub use text::MAX_LINE;
pub use weights::AnyTree;
use weights::Weights;

use crate::{MAX_NODES, Names, Over};

/// What a tree file holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// The forest and its weights.
    pub tree: AnyTree,
    /// What the file calls the nodes.
    pub names: Names,
    /// Whether the weights sit on the nodes or on the edges.
    pub over: Over,
    /// The format that the file was read in.
    pub format: Format,
    /// What was odd but could be read, a line each.
    pub warnings: Vec<String>,
}

/// A tree as its `.puu` file would read: weights on the nodes, which are named by their ranks.
impl From<AnyTree> for Input {
    fn from(tree: AnyTree) -> Self {
        let names = Names::preorder(tree.ranked().node_count());
        Self { tree, names, over: Over::Nodes, format: Format::Puu, warnings: Vec::new() }
    }
}

/// What a reader finds, with the weights in preorder.
struct Forest {
    shape: Parentheses,
    weights: Weights,
    names: Names,
}

/// Reads the tree in the file at `path`, which may be gzipped, or even be a stored index.
///
/// ```
/// let path = concat!(env!("CARGO_MANIFEST_DIR"), "/samples/rivers.csv");
/// let rivers = pathq::input::read(path, &Default::default())?;
/// assert_eq!(rivers.names.name(0), "Estuary");
/// # Ok::<(), pathq::input::InputError>(())
/// ```
pub fn read(path: impl AsRef<Path>, options: &Options) -> Result<Input, InputError> {
    let tree = Source::open(&path, options)?.into_tree();
    tree.map_err(|error| error.in_file(&path.as_ref().to_string_lossy()))
}

/// As [`read`], from a stream. Its `name` hints at the format and goes into errors.
pub fn read_from(
    reader: impl Read + Send,
    name: &str,
    options: &Options,
) -> Result<Input, InputError> {
    Source::from_reader(reader, name, options)?.into_tree().map_err(|error| error.in_file(name))
}

#[inline]
fn check_node_count(nodes: usize) -> Result<(), InputError> {
    if nodes > MAX_NODES {
        return Err(fault!(Limit, "more nodes than the limit of {MAX_NODES}"));
    }
    Ok(())
}

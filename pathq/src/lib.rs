#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

pub mod generate;
mod host;
mod index;
pub mod input;
mod named_index;
mod names;
mod query;
pub mod structures;
mod summary;
mod sums;
mod tree;
mod weights;

pub use bp_tree::{self, Parentheses};
pub use index::{Index, Reports, Structure, UnknownStructure};
pub use input::builder::Builder;
pub use named_index::{
    Answers, AnyIndex, Handle, NamedHit, NamedIndex, NodeKey, Numeric, QueryError, Row, UnknownNode,
};
pub use names::{Id, Names};
pub use query::{Answer, Disconnected, Hit, Node, Order, Over, Path, PathQueries, Rank};
pub use rank_select::{self, Backend, Layout, LoadError, Space, Stored, Verify};
pub use summary::Summary;
pub use sums::Summand;
pub use tree::{MAX_NODES, RankedTree, TreeError, WeightedTree};
pub use weights::{Dictionary, Number, Weight};

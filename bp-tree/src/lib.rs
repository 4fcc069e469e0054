//! Succinct ordinal trees and forests: balanced parentheses with a range min-max tree.
//!
//! A depth-first walk writes `(` when it enters a node and `)` when it leaves. Those two bits a
//! node are the whole shape, and a small index on them answers what a tree of pointers would.
//!
//! ```text
//!       0            position   0 1 2 3 4 5 6 7 8 9
//!      / \                      ( ( ( ) ( ) ) ( ) )
//!     1   4          node       0 1 2   3     4
//!    / \             excess     0 1 2 3 2 3 2 1 2 1 0
//!   2   3
//! ```
//!
//! | type | what it is |
//! |---|---|
//! | [`NamedTree`] | a tree from edges or parents, with your own ids |
//! | [`Parentheses`] | a checked shape, from text, bits, [`Event`]s, a parent array or edges |
//! | [`BpTree`] | the shape with its index, and all queries |
//! | [`Node`], [`Visit`] | a handle of a node, and one that also knows its depth and preorder rank |
//! | [`Navigator`] | the hot queries, inlined into your own dispatched loop |
//!
//! Keep data about the nodes in an array by [`BpTree::preorder_rank`]. Size and storage come from
//! the traits [`Layout`] and [`Stored`].
//!
//! ```
//! use bp_tree::{BpTree, NamedTree, Stored, Verify};
//!
//! let tree = NamedTree::from_edges([("canines", "wolf"), ("dog", "canines")], None)?;
//! let [wolf, dog] = ["wolf", "dog"].map(|id| tree.node(id).unwrap());
//! assert_eq!(tree.lca(wolf, dog).map(|node| *tree.id(node)), Some("canines"));
//!
//! let shape = BpTree::from_bytes(tree.to_bytes(), Verify::Checksum)?;
//! assert_eq!(shape.distance(wolf, dog), Some(2));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod edges;
mod error;
mod index;
mod named;
mod node;
mod parentheses;
mod parents;
mod tree;

#[doc(hidden)]
pub use edges::{Growing, unite};
pub use error::BuildError;
pub use named::NamedTree;
pub use node::{Node, Visit};
pub use parentheses::{Event, Parentheses};
pub use rank_select::{self, Layout, LoadError, Stored, Verify};
pub use tree::{Ancestors, BpTree, Navigator};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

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
//! | [`Parentheses`] | a checked shape, from text, bits, [`Event`]s or a parent array |
//! | [`BpTree`] | the shape with its index, and all queries |
//! | [`Node`], [`Visit`] | a handle of a node, and one that also knows its depth and preorder rank |
//! | [`Navigator`] | the hot queries, inlined into your own dispatched loop |
//!
//! Keep data about the nodes in an array by [`BpTree::preorder_rank`]. Size and storage come from
//! the traits [`Layout`] and [`Stored`].
//!
//! ```
//! use bp_tree::{BpTree, Parentheses};
//! use rank_select::{Stored, Verify};
//!
//! let names = ["wolf", "dog", "canines", "cat", "carnivores"];
//! let (shape, order) = Parentheses::from_parents([Some(2), Some(2), Some(4), Some(4), None])?;
//! let tree = BpTree::from_bytes(BpTree::new(&shape).to_bytes(), Verify::Checksum)?;
//! let name = |node| names[order[tree.preorder_rank(node)] as usize];
//!
//! let [wolf, dog] = [0, 1].map(|rank| tree.leaf_select(rank).unwrap());
//! assert_eq!(tree.lca(wolf, dog).map(name), Some("canines"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod error;
mod index;
mod node;
mod parentheses;
mod parents;
mod tree;

pub use error::BuildError;
pub use node::{Node, Visit};
pub use parentheses::{Event, Parentheses};
pub use rank_select::{self, Layout, LoadError, Stored, Verify};
pub use tree::{Ancestors, BpTree, Navigator};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

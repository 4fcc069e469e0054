//! Why some input is not a forest.

use std::fmt;

/// Why some input is not a forest. Positions count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BuildError {
    /// A closing parenthesis has no opening one.
    UnmatchedClose {
        /// Where it stands.
        position: usize,
    },
    /// The sequence ends while nodes are open.
    Unclosed {
        /// The length of the sequence.
        position: usize,
        /// How many closing parentheses are missing.
        missing: usize,
    },
    /// A character is no parenthesis.
    NotAParenthesis {
        /// Where it stands.
        position: usize,
        /// The character.
        found: char,
    },
    /// A parent array names a node that it does not have.
    ParentOutOfRange {
        /// The child.
        node: usize,
        /// Its alleged parent.
        parent: usize,
        /// The length of the array.
        nodes: usize,
    },
    /// A node of a parent array is its own ancestor.
    Cycle {
        /// A node on the cycle.
        node: usize,
    },
    /// There are too many nodes for 32-bit indices.
    TooManyNodes {
        /// The most nodes allowed.
        limit: usize,
        /// The number of nodes.
        found: usize,
    },
    /// An edge names a node that is not there.
    EndOutOfRange {
        /// The edge's position.
        edge: usize,
        /// Its alleged end.
        end: usize,
        /// The number of nodes.
        nodes: usize,
    },
    /// The ends of an edge are joined by earlier edges, or are the same.
    EdgeClosesCycle {
        /// The edge's position.
        edge: usize,
    },
    /// Two nodes have the same id.
    RepeatedId {
        /// The later one's position.
        node: usize,
        /// The earlier one's.
        first: usize,
    },
    /// No node has the id of some node's parent.
    UnknownParent {
        /// The child's position.
        node: usize,
    },
    /// No edge ends at the given root.
    UnknownRoot,
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnmatchedClose { position } => {
                write!(f, "unbalanced: the ')' at position {position} closes nothing")
            }
            Self::Unclosed { position, missing } => {
                write!(f, "unbalanced: {missing} '(' still open at the end, position {position}")
            }
            Self::NotAParenthesis { position, found } => {
                write!(f, "{found:?} at position {position} is not a parenthesis")
            }
            Self::ParentOutOfRange { node, parent, nodes } => {
                write!(f, "node {node} has parent {parent}, but there are only {nodes} nodes")
            }
            Self::Cycle { node } => write!(f, "node {node} is its own ancestor"),
            Self::TooManyNodes { limit, found } => {
                write!(f, "{found} nodes are more than the limit of {limit}")
            }
            Self::EndOutOfRange { edge, end, nodes } => {
                write!(f, "edge {edge} ends at node {end}, but there are only {nodes} nodes")
            }
            Self::EdgeClosesCycle { edge } => write!(f, "edge {edge} closes a cycle"),
            Self::RepeatedId { node, first } => {
                write!(f, "node {node} has the same id as node {first}")
            }
            Self::UnknownParent { node } => write!(f, "the parent of node {node} is no node"),
            Self::UnknownRoot => f.write_str("no edge ends at the given root"),
        }
    }
}

impl std::error::Error for BuildError {}

//! From nodes, edges or cells to a weighted forest. Nothing here knows of text or of a format.

pub(crate) mod grid;
pub(crate) mod ids;
pub(crate) mod marks;
pub(crate) mod spanning;
pub(crate) mod weights;

use weights::Weights;

use super::InputError;
use super::error::fault;
use crate::{MAX_NODES, Names, Parentheses};

/// What a reader finds, with the weights in preorder.
pub(crate) struct Forest {
    pub(crate) shape: Parentheses,
    pub(crate) weights: Weights,
    pub(crate) names: Names,
}

#[inline]
pub(crate) fn check_node_count(nodes: usize) -> Result<(), InputError> {
    if nodes > MAX_NODES {
        return Err(fault!(Limit, "more nodes than the limit of {MAX_NODES}"));
    }
    Ok(())
}

/// How often the depth comes back to 0. A word of parentheses that starts deeper than 64 cannot.
pub(crate) fn count_trees(shape: &Parentheses) -> usize {
    let (bits, mut depth, mut trees) = (shape.bits(), 0, 0);
    for (index, word) in bits.words().iter().enumerate() {
        if depth > 64 {
            depth = depth + 2 * word.count_ones() as usize - 64;
            continue;
        }
        for offset in 0..(bits.len() - 64 * index).min(64) {
            depth = depth + 2 * (word >> offset & 1) as usize - 1;
            trees += usize::from(depth == 0);
        }
    }
    trees
}

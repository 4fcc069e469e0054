//! From an index back to its tree, by queries alone.

use rank_select::Bits;

use crate::input::{InputError, fault};
use crate::{Index, Node, Parentheses, PathQueries, TreeError, Weight, WeightedTree};

pub(super) fn shape_of(index: &dyn PathQueries) -> Result<Parentheses, InputError> {
    let (mut bits, mut open) = (Bits::new(), Vec::new());
    for node in 0..index.node_count() as Node {
        let parent = index.parent(node);
        while open.last().copied() != parent {
            open.pop().ok_or_else(|| fault!(Index, "damaged: the nodes are not in preorder"))?;
            bits.push(false);
        }
        open.push(node);
        bits.push(true);
    }
    bits.extend(open.iter().map(|_| false));
    Ok(Parentheses::from_bits(bits)?)
}

pub(super) fn tree_of<W: Weight>(
    index: &Index<W>,
    shape: Parentheses,
) -> Result<WeightedTree<W>, TreeError> {
    let ranks: Vec<_> =
        (0..index.node_count() as Node).map(|node| index.ranked().rank(node)).collect();
    WeightedTree::new(shape, ranks.iter().map(|&rank| index.dictionary().weight(rank)))
}

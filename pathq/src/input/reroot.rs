//! Hanging a tree from another of its nodes.
//!
//! ```text
//!     a              c        The way from the new root to the old one turns round. A weight on
//!   5/ \1           7|        an edge belongs to the edge's lower end, so along that way each
//!   b   d    ->      b        weight moves one node towards the old root.
//!  7|               5|
//!   c                a -1- d
//! ```

use super::forest::spanning::shape_of;
use super::{AnyTree, Input, InputError, Options, Source};
use crate::named_index::any;
use crate::{NamedIndex, Node, Over, WeightedTree};

impl Source {
    /// Applies [`Options::root`].
    pub(super) fn rooted(self, options: &Options) -> Result<Self, InputError> {
        let Some(name) = &options.root else { return Ok(self) };
        match self {
            Self::Tree(mut input) => input.root_at(name).map(|()| Self::Tree(input)),
            Self::Index(index) if matches!(index.parent(name), Ok(None)) => Ok(Self::Index(index)),
            Self::Index(index) => {
                let mut input = index.to_input()?;
                input.root_at(name)?;
                let rooted = NamedIndex::new(&input, index.structure());
                Ok(Self::Index(if index.has_sums() { rooted.with_sums() } else { rooted }))
            }
        }
    }
}

impl Input {
    /// Roots the tree of the node called `name` at that node. Other trees stay as they are.
    ///
    /// Every node keeps its name, unless that is only `@N`, which follows the new preorder.
    pub(crate) fn root_at(&mut self, name: &str) -> Result<(), InputError> {
        let unknown = || InputError::unknown_node(name, &self.names).with_nearest(&self.names);
        let root = self.names.find(name).ok_or_else(unknown)?;
        let ranked = self.tree.ranked();
        let old_parents = ranked.shape().parents().enumerate();
        let mut parents: Vec<Node> =
            old_parents.map(|(node, parent)| parent.unwrap_or(node) as Node).collect();
        if parents[root as usize] == root {
            return Ok(());
        }

        let mut ranks: Vec<_> = ranked.ranks().collect();
        let (mut below, mut node) = (root, root);
        loop {
            let above = std::mem::replace(&mut parents[node as usize], below);
            if above == node {
                break;
            }
            if self.over == Over::Edges {
                // The new root carries each weight up, and is left with the old root's, which is none.
                ranks.swap(root as usize, above as usize);
            }
            (below, node) = (node, above);
        }

        let (shape, order) = shape_of(&parents)?;
        let ranks = order.iter().map(|&node| ranks[node as usize]);
        self.tree = any!(AnyTree(&self.tree), tree => AnyTree(
            WeightedTree::new(shape, ranks.map(|rank| tree.dictionary().weight(rank)))?
        ));
        self.names = self.names.reordered(&order);
        Ok(())
    }
}

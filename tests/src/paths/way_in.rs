//! Gives a forest to the builder of [`NamedIndex`] in each of its ways, and models the result.

use std::collections::HashSet;

use arbitrary::Arbitrary;
use pathq::{Answer, Disconnected, Id, NamedIndex, Node, Number, Over, Stored, Structure, Verify};
use rand::RngExt;
use rand::rngs::SmallRng;
use rand::seq::SliceRandom;

use super::Forest;

/// How a forest is given to the builder.
#[derive(Clone, Copy, Debug, Arbitrary)]
pub struct WayIn {
    /// The form of the data.
    pub form: Form,
    /// What the ranks of the weights stand for.
    pub scale: Scale,
    /// Whether a random node is made a root.
    pub is_rerooted: bool,
    /// Whether the index is stored, with its sums, and opened again.
    pub is_stored: bool,
}

/// A method of the builder, with its ids.
#[derive(Clone, Copy, Debug, Arbitrary)]
pub enum Form {
    /// `parents`, with the weights on the edges if true.
    Parents(bool),
    /// `nodes`, likewise.
    Nodes(bool, Spelling),
    /// `edges`, with heavy ones added for a spanning forest to drop if true.
    Edges(bool, Spelling),
}

/// What ids look like.
#[derive(Clone, Copy, Debug, Arbitrary)]
pub enum Spelling {
    /// Integers with gaps.
    Sparse,
    /// Integers of both signs.
    Signed,
    /// Strings of digits, which must stay strings.
    Digits,
    /// Other strings.
    Words,
}

/// What weights look like.
#[derive(Clone, Copy, Debug, Arbitrary)]
pub enum Scale {
    /// Small integers of both signs.
    Small,
    /// Integers of which two overflow 64 bits.
    Huge,
    /// Tenths of both signs.
    Decimal,
    /// Light and heavy ones, 10^15 apart.
    Mixed,
    /// From 1e-300 to 1e300, of both signs.
    Vast,
}

impl Scale {
    /// All scales.
    pub const ALL: [Self; 5] = [Self::Small, Self::Huge, Self::Decimal, Self::Mixed, Self::Vast];

    fn weight(self, rank: u32) -> Number {
        let float = f64::from(rank) + 0.1;
        match self {
            Self::Small => Number::Integer(i128::from(rank) - 5),
            Self::Huge => Number::Integer(i128::from(u64::MAX) - 1 - i128::from(rank)),
            Self::Decimal => Number::Float(float / 10.0 - 0.7),
            Self::Mixed => Number::Float(float * [1e-6, 1e9][rank as usize % 2]),
            Self::Vast => {
                Number::Float([1e-300, 1e300, -1e300, float, -float * 1e-17][rank as usize % 5])
            }
        }
    }

    /// Heavier than every weight.
    fn heaviest(self) -> Number {
        match self {
            Self::Small => Number::Integer(1 << 40),
            Self::Huge => Number::Integer(u64::MAX.into()),
            _ => Number::Float(1e301),
        }
    }
}

/// The model: for each node of the forest, its id, its parent, and its weight or that of its edge.
pub(super) struct Model {
    pub(super) ids: Vec<Id>,
    pub(super) parents: Vec<Option<usize>>,
    pub(super) weights: Vec<Number>,
    pub(super) over: Over,
}

impl Model {
    pub(super) fn ancestors(&self, node: usize) -> Vec<usize> {
        std::iter::successors(Some(node), |&node| self.parents[node]).collect()
    }

    /// Makes `root` the root of its tree.
    fn hang_from(&mut self, root: usize) {
        for pair in self.ancestors(root).windows(2).rev() {
            (self.parents[pair[1]], self.parents[pair[0]]) = (Some(pair[0]), None);
            if self.over == Over::Edges {
                self.weights[pair[1]] = self.weights[pair[0]];
            }
        }
    }

    /// The nodes from `from` to `to`, and the LCA.
    pub(super) fn walk(&self, from: usize, to: usize) -> Answer<(Vec<usize>, usize)> {
        let (mut up, mut down, mut lca) = (self.ancestors(from), self.ancestors(to), None);
        while !up.is_empty() && up.last() == down.last() {
            lca = up.pop().and(down.pop());
        }
        up.extend(lca.iter().chain(down.iter().rev()));
        Ok((up, lca.ok_or(Disconnected)?))
    }
}

/// Builds the index and its model. An edge list has no place for a node that is alone.
pub(super) fn build(
    forest: &Forest,
    way: WayIn,
    structure: Structure,
    rng: &mut SmallRng,
) -> (NamedIndex, Model) {
    let mut rows = Vec::from_iter(0..forest.node_count());
    rows.shuffle(rng);
    let mut row_of = vec![0; rows.len()];
    (0..).zip(&rows).for_each(|(row, &node)| row_of[node] = row);
    let id = |&row: &usize| match way.form {
        Form::Parents(_) => Id::Integer(row as i128),
        Form::Nodes(_, spelling) | Form::Edges(_, spelling) => match spelling {
            Spelling::Sparse => Id::Integer(1_000_003 * row as i128 + 7),
            Spelling::Signed => Id::Integer(3 - row as i128),
            Spelling::Digits => Id::Text(row.to_string()),
            Spelling::Words => Id::Text(format!("node {row}")),
        },
    };
    let nodes = 0..forest.node_count() as Node;
    let mut model = Model {
        ids: row_of.iter().map(id).collect(),
        parents: nodes.clone().map(|node| forest.parent(node).map(|it| it as usize)).collect(),
        weights: nodes.map(|node| way.scale.weight(forest.rank(node))).collect(),
        over: match way.form {
            Form::Parents(false) | Form::Nodes(false, _) => Over::Nodes,
            _ => Over::Edges,
        },
    };

    let mut builder = NamedIndex::builder().structure(structure).weights_on(model.over);
    let is_below = |node: &&usize| model.parents[**node].is_some();
    let root = rows.iter().find(is_below).copied().filter(|_| way.is_rerooted);
    if let Some(root) = root {
        builder = builder.root(&model.ids[root]);
    }
    let index = match way.form {
        Form::Parents(_) => builder.parents(
            rows.iter().map(|&node| model.parents[node].map(|parent| row_of[parent])),
            rows.iter().map(|&node| model.weights[node]),
        ),
        Form::Nodes(..) => builder.nodes(rows.iter().map(|&node| {
            (&model.ids[node], model.parents[node].map(|it| &model.ids[it]), model.weights[node])
        })),
        Form::Edges(has_cycles, _) => {
            let mut edges = Vec::new();
            for &node in &rows {
                let Some(parent) = model.parents[node] else { continue };
                let (a, b) = if rng.random() { (node, parent) } else { (parent, node) };
                edges.push((a, b, model.weights[node]));
                if has_cycles {
                    edges.push((node, model.parents[parent].unwrap_or(node), way.scale.heaviest()));
                }
            }
            edges.shuffle(rng);
            let builder = if has_cycles { builder.spanning_forest() } else { builder };
            let index =
                builder.edges(edges.iter().map(|&(a, b, w)| (&model.ids[a], &model.ids[b], w)));
            // Each tree hangs from the first of its nodes to appear.
            let mut tops = Vec::from_iter(0..rows.len());
            (0..rows.len()).for_each(|node| tops[node] = tops[model.parents[node].unwrap_or(node)]);
            let mut seen = HashSet::new();
            edges
                .iter()
                .filter(|edge| seen.insert(tops[edge.0]))
                .for_each(|edge| model.hang_from(edge.0));
            index
        }
    };
    root.into_iter().for_each(|root| model.hang_from(root));
    let index = index.expect("the data is a forest");
    if !way.is_stored || !structure.is_succinct() {
        return (index, model);
    }
    (
        NamedIndex::from_bytes(index.with_sums().to_bytes(), Verify::Checksum).expect("it opens"),
        model,
    )
}

//! Synthetic trees of any size. The same arguments give the same tree on every machine.
//!
//! ```
//! use pathq::Summary;
//! use pathq::generate::{Shape, generate};
//!
//! let shape: Shape = "binary".parse()?;
//! let tree = generate(shape, 1023, Some(16), 7)?;
//! let summary = Summary::of(tree.ranked());
//! assert_eq!((summary.nodes, summary.height, summary.sigma), (1023, 9, 16));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod random;
mod relief;
mod shapes;
mod terrain;

use std::fmt;
use std::str::FromStr;

use random::Random;

use crate::{MAX_NODES, TreeError, WeightedTree};

/// The bound on the weights unless one is given: about as many as a terrain has heights.
const DEFAULT_SIGMA: usize = 1 << 14;

/// A family of trees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shape {
    /// The minimum spanning tree of a synthetic elevation grid, weighted by height. Its paths
    /// are long, and neighbours have similar weights.
    #[default]
    Terrain,
    /// Uniform over all ordered trees of the size. Its height is about √(πn).
    Random,
    /// Each node is the only child of the one before.
    Path,
    /// A root and its leaves.
    Star,
    /// A path of half the nodes, each with a leaf as its first child.
    Caterpillar,
    /// The complete binary tree, its last level filled from the left.
    Binary,
}

impl Shape {
    /// All shapes.
    pub const ALL: &[Self] =
        &[Self::Terrain, Self::Random, Self::Path, Self::Star, Self::Caterpillar, Self::Binary];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Terrain => "terrain",
            Self::Random => "random",
            Self::Path => "path",
            Self::Star => "star",
            Self::Caterpillar => "caterpillar",
            Self::Binary => "binary",
        }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Shape {
    type Err = UnknownShape;

    fn from_str(name: &str) -> Result<Self, UnknownShape> {
        let known = Self::ALL.iter().copied().find(|shape| shape.name() == name);
        known.ok_or_else(|| UnknownShape(name.to_owned()))
    }
}

/// A name that no [`Shape`] has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("no shape is called {0:?}; choose from {all}", all = shape_names())]
pub struct UnknownShape(String);

fn shape_names() -> String {
    Shape::ALL.iter().map(|shape| shape.name()).collect::<Vec<_>>().join(", ")
}

/// Why no tree can be generated.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GenerateError {
    /// The tree would be too large.
    #[error(transparent)]
    Tree(#[from] TreeError),
    /// No weight is below a `sigma` of 0.
    #[error("sigma is 0, but a tree needs at least one weight")]
    ZeroSigma,
}

/// Makes a tree of exactly `nodes` nodes, with weights below `sigma`.
///
/// | `sigma` | weights of a terrain | of the other shapes |
/// |---|---|---|
/// | `None` | the heights | as for 2^14 |
/// | below `nodes` | that many bands of height, equally full | uniform and independent |
/// | `nodes` or more | all distinct, in the order of the heights | all distinct, in random order |
///
/// Making a terrain takes 72 bits a node at the peak; the other shapes take little more than
/// the result.
pub fn generate(
    shape: Shape,
    nodes: usize,
    sigma: Option<usize>,
    seed: u64,
) -> Result<WeightedTree<u64>, GenerateError> {
    if nodes > MAX_NODES {
        return Err(TreeError::TooManyNodes { found: nodes }.into());
    }
    if sigma == Some(0) {
        return Err(GenerateError::ZeroSigma);
    }
    let [for_shape, for_weights] = [0, 1].map(|stream| Random::new(seed).stream(stream));
    let bits = match shape {
        _ if nodes == 0 => Default::default(),
        Shape::Terrain => return Ok(terrain::generate(nodes, sigma, for_shape)?),
        Shape::Random => shapes::random(nodes, for_shape),
        Shape::Path => shapes::path(nodes),
        Shape::Star => shapes::star(nodes),
        Shape::Caterpillar => shapes::caterpillar(nodes),
        Shape::Binary => shapes::binary(nodes),
    };
    let sigma = sigma.unwrap_or(DEFAULT_SIGMA);
    let weights = (0..nodes).map(|node| match sigma < nodes {
        true => for_weights.below(node as u64, sigma as u64),
        false => for_weights.permute(node as u64, sigma as u64),
    });
    Ok(WeightedTree::new(crate::Parentheses::from_bits(bits).map_err(TreeError::from)?, weights)?)
}

//! Weighted forests from a few bytes.

use arbitrary::Arbitrary;
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use super::Forest;
use crate::bp::ShapeRecipe;
use crate::sampling::size;

/// Several cache lines of every bitmap, and few enough that ten structures build in milliseconds.
const MAX_NODES: usize = 1 << 12;

/// A shape, and how to weigh it.
#[derive(Clone, Debug, Arbitrary)]
pub struct ForestRecipe {
    /// Seeds the weights, and whatever queries are asked.
    pub seed: u64,
    /// The weights.
    pub weights: Weights,
    /// Puts one root above the shape, without which few pairs of nodes might have a path.
    pub rooted: bool,
    /// The shape.
    pub shape: ShapeRecipe,
}

/// How the weights are spread. The numbers bound σ, less one.
#[derive(Clone, Copy, Debug, Arbitrary)]
pub enum Weights {
    /// σ = 1.
    Equal,
    /// σ = n, rising in preorder.
    Rising,
    /// σ = n, in no order.
    Distinct,
    /// Up to eight values.
    Few(u8),
    /// Uniform.
    Uniform(u8),
    /// Each close to the one before, as on terrain: long runs in the upper levels.
    Smooth,
    /// One value nearly everywhere: extracted trees whose nodes lie far apart.
    Rare(u8),
    /// The depth: a path meets each weight at most twice.
    Depth,
}

impl ForestRecipe {
    /// Expands the recipe.
    pub fn forest(&self) -> Forest {
        self.forest_of(size(300, MAX_NODES))
    }

    /// The same for writing out as text, which takes far longer for each node.
    pub fn forest_to_write(&self) -> Forest {
        self.forest_of(size(16, MAX_NODES))
    }

    fn forest_of(&self, most: usize) -> Forest {
        let mut depths = if self.rooted { vec![0] } else { Vec::new() };
        let shape = self.shape.shape(most);
        depths.extend(shape.depths().map(|depth| depth + usize::from(self.rooted)));
        self.weights.on(&depths, self.seed)
    }
}

impl Weights {
    /// Weighs the forest whose nodes have these depths in preorder.
    pub fn on(self, depths: &[usize], seed: u64) -> Forest {
        let mut rng = SmallRng::seed_from_u64(seed);
        let mut level = 0;
        let weigh = |(node, &depth): (usize, &usize)| match self {
            Self::Equal => 0,
            Self::Rising => node as i64,
            Self::Distinct => rng.random(),
            Self::Few(most) => rng.random_range(0..=i64::from(most % 8)),
            Self::Uniform(most) => rng.random_range(0..=i64::from(most)),
            Self::Smooth => {
                level += rng.random_range(-1..=1);
                level
            }
            Self::Rare(most) if rng.random_ratio(1, 100) => rng.random_range(0..=i64::from(most)),
            Self::Rare(most) => i64::from(most / 2),
            Self::Depth => depth as i64,
        };
        Forest::new(depths, &depths.iter().enumerate().map(weigh).collect::<Vec<i64>>())
    }
}

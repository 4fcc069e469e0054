//! Forests from a few bytes: regular and random trees, grafted into one another.

use arbitrary::Arbitrary;
use bp_tree::Parentheses;
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

/// A forest that grows by one graft after another.
#[derive(Clone, Debug, Arbitrary)]
pub struct ShapeRecipe {
    /// The grafts, of which the first eight count.
    pub grafts: Vec<Graft>,
}

/// Some nodes, and where they go in the forest so far.
#[derive(Clone, Copy, Debug, Arbitrary)]
pub struct Graft {
    /// Their shape.
    pub motif: Motif,
    /// Their number is near a power of two, which this picks.
    pub scale: u8,
    /// How far from that power; the low values, which inputs favour, land on block boundaries.
    pub offset: i8,
    /// Where they go.
    pub place: Site,
}

/// A family of forests, with a member of every size.
#[derive(Clone, Copy, Debug, Arbitrary)]
pub enum Motif {
    /// Each node is the only child of the one before.
    Path,
    /// A root and its leaves.
    Star,
    /// Roots only.
    Singletons,
    /// A path whose nodes each have a leaf before the next.
    Caterpillar,
    /// Paths of one length, this number plus one, side by side.
    Comb(u8),
    /// A complete binary tree.
    Binary,
    /// A random walk from this seed: a forest of height about √n.
    Random(u8),
    /// A random walk that is drawn to the ground: a forest of many small trees.
    Bushes(u8),
}

/// Where a graft goes.
#[derive(Clone, Copy, Debug, Arbitrary)]
pub enum Site {
    /// After the forest.
    After,
    /// Into the forest, this many 255ths along its parentheses.
    Inside(u8),
    /// Around the forest, which goes this many 255ths along the graft's parentheses.
    Around(u8),
}

impl ShapeRecipe {
    /// Expands the recipe to at most `max_nodes` nodes.
    pub fn shape(&self, max_nodes: usize) -> Parentheses {
        let mut forest = Vec::new();
        for graft in self.grafts.iter().take(8) {
            let power = 1usize << (u32::from(graft.scale) % (max_nodes.max(1).ilog2() + 1));
            let offset = isize::from(graft.offset) % (power as isize + 1);
            let nodes = power.saturating_add_signed(offset).min(max_nodes - forest.len() / 2);
            let new = graft.motif.parentheses(nodes);
            forest = match graft.place {
                Site::After => insert(forest, new, u8::MAX),
                Site::Inside(along) => insert(forest, new, along),
                Site::Around(along) => insert(new, forest, along),
            };
        }
        balanced(forest)
    }
}

impl Motif {
    /// One of each.
    pub const ALL: [Self; 8] = [
        Self::Path,
        Self::Star,
        Self::Singletons,
        Self::Caterpillar,
        Self::Comb(100),
        Self::Binary,
        Self::Random(0),
        Self::Bushes(0),
    ];

    /// The member with `nodes` nodes.
    pub fn shape(self, nodes: usize) -> Parentheses {
        balanced(self.parentheses(nodes))
    }

    fn parentheses(self, nodes: usize) -> Vec<bool> {
        let seed = if let Self::Random(seed) | Self::Bushes(seed) = self { seed } else { 0 };
        let mut rng = SmallRng::seed_from_u64(seed.into());
        let mut pending = vec![0];
        let mut bits = Vec::with_capacity(2 * nodes);
        let mut open = 0usize;
        for node in 0..nodes {
            let depth = match self {
                Self::Path => node,
                Self::Star => node.min(1),
                Self::Singletons => 0,
                Self::Caterpillar => node.div_ceil(2),
                Self::Comb(length) => node % (usize::from(length) + 1),
                Self::Binary => {
                    let heap_index = pending.pop().expect("a node is left");
                    let children = [2 * heap_index + 2, 2 * heap_index + 1];
                    pending.extend(children.into_iter().filter(|&child| child < nodes));
                    (heap_index + 1).ilog2() as usize
                }
                Self::Random(_) => {
                    open.saturating_sub(rng.random::<u32>().trailing_ones() as usize)
                }
                Self::Bushes(_) => open.saturating_sub(rng.random_range(0..4)),
            };
            bits.resize(bits.len() + open - depth, false);
            bits.push(true);
            open = depth + 1;
        }
        bits.resize(2 * nodes, false);
        bits
    }
}

/// A balanced sequence stays so when another is put anywhere inside it.
fn insert(mut outer: Vec<bool>, inner: Vec<bool>, along: u8) -> Vec<bool> {
    let position = outer.len() * usize::from(along) / 255;
    outer.splice(position..position, inner);
    outer
}

fn balanced(bits: Vec<bool>) -> Parentheses {
    Parentheses::from_bits(bits.into_iter().collect()).expect("recipes are balanced")
}

//! The succinct tree against a tree of pointers.

mod check;
mod model;
mod recipe;

use arbitrary::{Arbitrary, Unstructured};

pub use check::{check_damaged, check_tree};
pub use model::PointerTree;
pub use recipe::{Graft, Motif, ShapeRecipe, Site};

/// Enough for three superblocks, and few enough for a case to take milliseconds.
const FUZZ_NODES: usize = 30_000;

/// Decodes a shape and checks every query on it, on every back end.
pub fn fuzz_bp_tree(bytes: &[u8]) {
    if let Ok((seed, recipe)) = <(u8, ShapeRecipe)>::arbitrary_take_rest(Unstructured::new(bytes)) {
        check_tree(&recipe.shape(FUZZ_NODES), 24, seed.into());
    }
}

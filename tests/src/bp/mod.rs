//! The succinct tree against a tree of pointers.

mod check;
mod model;
mod recipe;

use arbitrary::{Arbitrary, Unstructured};

pub use check::{check_damaged, check_tree};
pub use model::PointerTree;
pub use recipe::{Graft, Motif, ShapeRecipe, Site};

use crate::sampling::{size, times};

/// Decodes a shape and checks every query on it, on every back end.
pub fn fuzz_bp_tree(bytes: &[u8]) {
    if let Ok((seed, recipe)) = <(u8, ShapeRecipe)>::arbitrary_take_rest(Unstructured::new(bytes)) {
        // A few lines, or three superblocks.
        check_tree(&recipe.shape(size(600, 30_000)), times(2, 24), seed.into());
    }
}

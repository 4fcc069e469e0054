//! The differential suite: any path-query structure against a plain walk.
//!
//! ```
//! use pathq::structures::Nv;
//! use pathq_tests::paths::{check_every_path, small_forests};
//!
//! for forest in small_forests(3, 2) {
//!     check_every_path(&Nv::new(&forest.ranked()), &forest);
//! }
//! ```

mod check;
mod forest;
mod named;
mod recipe;
mod small;
mod trunk;
mod way_in;
mod weights;

use arbitrary::{Arbitrary, Unstructured};
pub use check::{check_every_path, check_panics, check_some_paths};
pub use forest::Forest;
pub use named::{check_named, fuzz_named};
use pathq::{Index, Structure};
pub use recipe::{ForestRecipe, Weights};
pub use small::small_forests;
pub use trunk::{check_trunk, fuzz_trunk};
pub use way_in::{Form, Scale, Spelling, WayIn};
pub use weights::check_weights;

use crate::on_every_backend;
use crate::sampling::{some, times};

/// Builds each of [`Structure::ALL`] on `forest` and hands it to `check`.
pub fn on_every_structure(forest: &Forest, mut check: impl FnMut(&dyn pathq::PathQueries)) {
    let tree = forest.weighted();
    for &structure in some(1, Structure::ALL) {
        let _blame = Blame(structure);
        check(Index::with_structure(&tree, structure).ranked());
    }
}

/// Names the structure whose build or check panics.
struct Blame(Structure);

impl Drop for Blame {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("the structure was {}", self.0);
        }
    }
}

/// Decodes a [`ForestRecipe`] and checks every structure on it, on every back end.
pub fn fuzz_paths(bytes: &[u8]) {
    let Ok(recipe) = ForestRecipe::arbitrary_take_rest(Unstructured::new(bytes)) else { return };
    let forest = recipe.forest();
    on_every_structure(&forest, |structure| {
        on_every_backend(|| check_some_paths(structure, &forest, recipe.seed, times(1, 12)));
    });
}

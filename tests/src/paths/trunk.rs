//! `ext-trunk` with a chosen twig size.

use arbitrary::{Arbitrary, Unstructured};
use pathq::structures::{ExtTrunk, PlainTrunk};

use super::{Forest, ForestRecipe, check_some_paths};
use crate::on_every_backend;
use crate::sampling::{some, times};

/// Checks the size of the trunk, and `pairs` seeded paths on every back end.
pub fn check_trunk(forest: &Forest, twig_size: usize, seed: u64, pairs: usize) {
    let trunk = ExtTrunk::with_twig_size(&forest.ranked(), twig_size);
    assert_eq!(trunk.twig_size(), twig_size.min(ExtTrunk::MAX_TWIG_SIZE));

    let mut sizes = vec![1; forest.node_count()];
    for node in (0..sizes.len()).rev() {
        if let Some(parent) = forest.parent(node as u32) {
            sizes[parent as usize] += sizes[node];
        }
    }
    assert_eq!(trunk.trunk_len(), sizes.iter().filter(|&&size| size > trunk.twig_size()).count());
    on_every_backend(|| check_some_paths(&trunk, forest, seed, pairs));
}

/// Decodes a twig size and a [`ForestRecipe`], and checks `ext-trunk` and its plain version on them.
pub fn fuzz_trunk(bytes: &[u8]) {
    let input = <(u8, u16, ForestRecipe)>::arbitrary_take_rest(Unstructured::new(bytes));
    let Ok((scale, size, recipe)) = input else { return };
    let (forest, twig_size) = (recipe.forest(), usize::from(size) % (1 << (scale % 12)));
    check_trunk(&forest, twig_size, recipe.seed, times(2, 12));
    if some(1, 0..8).contains(&0) {
        let plain = PlainTrunk::new(&forest.ranked(), twig_size);
        check_some_paths(&plain, &forest, recipe.seed, times(1, 12));
    }
}

//! The kernels on frames and walks, against arithmetic on one value at a time.

use arbitrary::{Arbitrary, Unstructured};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};
use rank_select::kernel::Frame;
use rank_select::{Kernel, dispatch};

use crate::on_every_backend;

#[derive(Debug, Arbitrary)]
struct Recipe {
    seed: u64,
    width: u8,
    base: u32,
    slope: u32,
    /// Which values are picked, and the steps of a walk.
    masks: [u64; 3],
    drop: u16,
    drop_scale: u8,
}

/// Decodes a frame and a walk, and checks all that the kernels do with them on every back end.
pub fn fuzz_lanes(bytes: &[u8]) {
    let Ok(recipe) = Recipe::arbitrary_take_rest(Unstructured::new(bytes)) else { return };
    on_every_backend(|| {
        dispatch!(|kernel| {
            check_frame(kernel, &recipe);
            check_walk(kernel, &recipe);
        });
    });
}

fn check_frame<K: Kernel>(kernel: K, recipe: &Recipe) {
    let mut rng = SmallRng::seed_from_u64(recipe.seed);
    let (bytes, width): ([u8; 256], _) = (rng.random(), u32::from(recipe.width % 33));
    // Most frames have no slope, and a kernel may have a way of its own for those.
    let slope = recipe.slope * u32::from(rng.random::<bool>());
    let frame = Frame { bytes: &bytes, width, base: recipe.base, slope };
    let bit = |position: u32| u32::from(bytes[position as usize / 8] >> (position % 8) & 1);
    let values: [u32; 64] = std::array::from_fn(|i| {
        let packed: u32 = (0..width).map(|j| bit(i as u32 * width + j) << j).sum();
        packed.wrapping_add(recipe.base).wrapping_add(slope.wrapping_mul(i as u32))
    });
    assert!((0..64).map(|i| frame.get(i)).eq(values));

    let mask = recipe.masks[0];
    let picked = || (0..64).filter(|i| mask >> i & 1 == 1);
    let mut out = [0; 64];
    kernel.gather(frame, mask, &mut out);
    assert!(picked().map(|i| values[i]).eq(out[..picked().count()].iter().copied()));

    let bounds = [values[rng.random_range(0..64)], values[rng.random_range(0..64)], u32::MAX];
    for range in [bounds[0]..bounds[1], 0..bounds[0], bounds[1]..u32::MAX] {
        let inside = picked().filter(|&i| range.contains(&values[i])).map(|i| 1 << i).sum::<u64>();
        assert_eq!(kernel.within(frame, mask, range), inside);
    }
    let counted = &values[..16 * rng.random_range(0..=4)];
    let below = bounds.map(|bound| counted.iter().filter(|&&value| value < bound).count());
    assert_eq!(kernel.count_below(counted.as_chunks().0, bounds), below);
}

fn check_walk<K: Kernel>(kernel: K, recipe: &Recipe) {
    let [_, moves, rises] = recipe.masks;
    for (ups, downs) in [(moves & rises, moves & !rises), (moves, 0), (0, moves), (!0, 0), (0, !0)]
    {
        let mut heights = [0i64; 65];
        for i in 0..64 {
            heights[i + 1] = heights[i] + (ups >> i & 1) as i64 - (downs >> i & 1) as i64;
        }
        let mut drop = u32::from(recipe.drop) % (1 << (recipe.drop_scale % 12));
        let later = heights[64] - i64::from(drop);
        let lowest_from = |i: usize| heights[i..].iter().copied().fold(later, i64::min);
        let minima =
            (0..64).filter(|&i| heights[i + 1] == lowest_from(i + 1)).map(|i| 1 << i).sum::<u64>();
        assert_eq!(kernel.suffix_minima(ups, downs, &mut drop), minima);
        assert_eq!(i64::from(drop), -lowest_from(0));
    }
}

//! Wavelet matrices against a plain vector.
//!
//! The checks are generic in the level type, so they also serve a new bitmap:
//!
//! ```
//! let symbols: Vec<u64> = (0..1000).map(|i| i * i % 37).collect();
//! let matrix = wavelet::WaveletMatrix::<rank_select::Bitmap>::new(&symbols);
//! pathq_tests::wavelet::check(&matrix, &symbols, 1);
//! ```

mod check;
mod recipe;
mod stored;

use arbitrary::{Arbitrary, Unstructured};
use rank_select::{Bitmap, DigitVector, HexVector, Layout, Level, RrrBitmap, Stored};
use wavelet::WaveletMatrix;

pub use check::check;
pub use recipe::Recipe;
pub use stored::query_damaged;

use crate::on_every_backend;

/// On every back end, builds a matrix of `symbols`, stores and opens it, and [`check`]s it.
pub fn check_symbols<L: Level + Stored>(symbols: &[u64], seed: u64) {
    let mut first = None;
    on_every_backend(|| {
        let built = WaveletMatrix::<L>::new(symbols);
        let bytes = built.to_bytes();
        assert!(first.get_or_insert(bytes.clone())[..] == bytes[..], "the back ends' bytes differ");
        let opened = WaveletMatrix::<L>::from_bytes(bytes, Default::default()).expect("it opens");
        assert_eq!(opened.space(), built.space());
        check(&opened, symbols, seed);
    });
}

fn fuzz<L: Level + Stored>(bytes: &[u8]) {
    if let Ok(recipe) = Recipe::arbitrary_take_rest(Unstructured::new(bytes)) {
        check_symbols::<L>(&recipe.symbols(), recipe.seed.into());
    }
}

/// Checks a matrix of plain bitmaps on the [`Recipe`] in `bytes`.
pub fn fuzz_binary_matrix(bytes: &[u8]) {
    fuzz::<Bitmap>(bytes);
}

/// Checks a matrix of RRR bitmaps on the [`Recipe`] in `bytes`.
pub fn fuzz_rrr_matrix(bytes: &[u8]) {
    fuzz::<RrrBitmap>(bytes);
}

/// Checks a 4-ary matrix on the [`Recipe`] in `bytes`.
pub fn fuzz_quad_matrix(bytes: &[u8]) {
    fuzz::<DigitVector>(bytes);
}

/// Checks a 16-ary matrix on the [`Recipe`] in `bytes`.
pub fn fuzz_hex_matrix(bytes: &[u8]) {
    fuzz::<HexVector>(bytes);
}

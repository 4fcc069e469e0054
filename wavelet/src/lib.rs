//! Wavelet matrices: a sequence of integers in little more than its own bits, with rank, select,
//! and order statistics on any range of it.
//!
//! ```
//! use wavelet::QuadMatrix;
//!
//! let heights = QuadMatrix::new([310u16, 295, 402, 310, 288, 350, 310]);
//! assert_eq!(heights.rank(310, 5), 2);
//! assert_eq!(heights.quantile(1..6, 2), Some(310));
//! assert_eq!(heights.count([0..2, 4..7], 300..400), 3);
//! ```
//!
//! # Choosing a matrix
//!
//! There is one type, [`WaveletMatrix`], generic in what stores a [`Level`]. With `w` the bits
//! of the largest symbol:
//!
//! | alias | levels | bits a symbol | for |
//! |---|---|---|---|
//! | [`HexMatrix`] | `w / 4`, rounded up | 8 a level | the fewest cache misses |
//! | [`QuadMatrix`] | `w / 2`, rounded up | 2.3 a level | speed in little space |
//! | [`BinaryMatrix`] | `w` | about 1.06 a level | space on any data |
//! | [`RrrMatrix`] | `w` | 0.13 to 1.08 a level | space on skewed or smooth data |
//!
//! # Queries
//!
//! | about | methods |
//! |---|---|
//! | a position | [`get`](WaveletMatrix::get), [`get_and_rank`](WaveletMatrix::get_and_rank) |
//! | a symbol | [`rank`](WaveletMatrix::rank), [`select`](WaveletMatrix::select) |
//! | a range, or a [set of them](Ranges) | [`quantile`](WaveletMatrix::quantile), [`count`](WaveletMatrix::count), [`report`](WaveletMatrix::report) |
//! | a range | [`next_value`](WaveletMatrix::next_value), [`previous_value`](WaveletMatrix::previous_value), [`distinct`](WaveletMatrix::distinct), [`top_k`](WaveletMatrix::top_k) |
//! | your own | [`steps`](WaveletMatrix::steps) |
//!
//! Everything counts from 0. A position out of range panics; a symbol or a bound beyond the
//! alphabet is fine. Most range queries are from Gagie, Navarro and Puglisi, *New Algorithms on
//! Wavelet Trees and Applications to Information Retrieval*.
//!
//! # Batches
//!
//! On a large matrix a single query spends most of its time waiting for memory. The methods that
//! end in `_batch` let many take turns on the calling thread, so that those waits overlap. They
//! write one answer for each query, and panic if the two slices differ in length.
//!
//! # Storing
//!
//! ```
//! use wavelet::{BinaryMatrix, Layout, Stored, Verify};
//!
//! let matrix = BinaryMatrix::new(Vec::from_iter(0..4096u32));
//! assert!(matrix.space().bits() < 16 * 4096);
//!
//! // `write_to` and `open` do the same with a file, which is mapped and not copied.
//! let opened = BinaryMatrix::from_bytes(matrix.to_bytes(), Verify::Checksum)?;
//! assert_eq!(opened.get(1234), 1234);
//! # Ok::<(), wavelet::LoadError>(())
//! ```

#![forbid(unsafe_code)]

mod build;
mod directory;
mod matrix;
mod query;
mod sketch;
mod step;

pub use matrix::WaveletMatrix;
pub use query::{Distinct, Ranges};
pub use rank_select::{self, Layout, Level, LoadError, Stored, Verify};
pub use step::Step;

/// A matrix of plain bitmaps: the smaller of the two uncompressed ones.
pub type BinaryMatrix = WaveletMatrix<rank_select::Bitmap>;

/// A matrix of 4-ary digit vectors: half the levels in 8% more space.
pub type QuadMatrix = WaveletMatrix<rank_select::DigitVector>;

/// A matrix of 16-ary digit vectors: a quarter of the levels in twice the space.
pub type HexMatrix = WaveletMatrix<rank_select::HexVector>;

/// A matrix of compressed bitmaps: the smallest where symbols are skewed or near their neighbours.
pub type RrrMatrix = WaveletMatrix<rank_select::RrrBitmap>;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

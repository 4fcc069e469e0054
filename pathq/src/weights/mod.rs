//! The one layer that knows weights. It reduces them to dense ranks for all structures.

mod dictionary;
mod keys;
mod number;
mod reduce;
mod table;

use std::fmt::{Debug, Display};

pub use dictionary::Dictionary;
pub use number::Number;
pub(crate) use reduce::reduce;

use crate::Summand;

/// A type of weight: `u64`, `i64` or `f64`. Floats must be finite, and -0 equals 0.
pub trait Weight:
    Keyed + Summand + Into<Number> + PartialOrd + Default + Debug + Display + Send + Sync + 'static
{
}

impl Weight for u64 {}
impl Weight for i64 {}
impl Weight for f64 {}

use keyed::Keyed;

mod keyed {
    const SIGN: u64 = 1 << 63;

    /// An order-preserving map to `u64`, so that all code below the weights exists once.
    pub trait Keyed: Copy {
        const NAME: &str;

        fn key(self) -> u64;

        fn from_key(key: u64) -> Self;

        fn is_finite(self) -> bool {
            true
        }
    }

    impl Keyed for u64 {
        const NAME: &str = "u64";

        #[inline]
        fn key(self) -> u64 {
            self
        }

        #[inline]
        fn from_key(key: u64) -> Self {
            key
        }
    }

    impl Keyed for i64 {
        const NAME: &str = "i64";

        #[inline]
        fn key(self) -> u64 {
            self as u64 ^ SIGN
        }

        #[inline]
        fn from_key(key: u64) -> Self {
            (key ^ SIGN) as i64
        }
    }

    impl Keyed for f64 {
        const NAME: &str = "f64";

        #[inline]
        fn key(self) -> u64 {
            // Adding zero turns -0 into 0.
            let bits = (self + 0.0).to_bits();
            if bits & SIGN == 0 { bits | SIGN } else { !bits }
        }

        #[inline]
        fn from_key(key: u64) -> Self {
            Self::from_bits(if key & SIGN == 0 { !key } else { key ^ SIGN })
        }

        fn is_finite(self) -> bool {
            f64::is_finite(self)
        }
    }
}

//! The kernels on frames and walks.

use pathq_tests::{fuzz_lanes, seeded};
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn every_back_end_agrees_with_plain_arithmetic(bytes in prop::collection::vec(any::<u8>(), 48)) {
        fuzz_lanes(&bytes);
    }
}

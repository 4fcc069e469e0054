//! The excess primitives of every back end against a bit-by-bit count.

use pathq_tests::check_excess_kernels;
use pathq_tests::seeded;
use proptest::prelude::*;

fn word() -> impl Strategy<Value = u64> {
    let run =
        (0..64u32, any::<bool>()).prop_map(|(n, ones)| if ones { !0 << n } else { !(!0 << n) });
    prop_oneof![any::<u64>(), Just(0), Just(u64::MAX), Just(u64::MAX / 3), run]
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn excess_primitives_agree_with_counting(line in proptest::array::uniform8(word()), a: u16, b: u16) {
        check_excess_kernels(&line, a, b);
    }
}

#[test]
fn lines_of_one_parenthesis() {
    check_excess_kernels(&[0; 8], 0, 511);
    check_excess_kernels(&[u64::MAX; 8], 511, 511);
}

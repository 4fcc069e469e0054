//! The 16-ary digit vector and its kernels.

#![no_main]

pathq_fuzz::target!(pathq_tests::bitmap::fuzz_hex_digits);

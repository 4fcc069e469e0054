//! The 16-ary wavelet matrix.

#![no_main]

pathq_fuzz::target!(pathq_tests::wavelet::fuzz_hex_matrix);

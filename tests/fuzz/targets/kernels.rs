//! The kernels of every back end.

#![no_main]

pathq_fuzz::target!(
    pathq_tests::bitmap::fuzz_kernels,
    pathq_tests::fuzz_lanes,
    pathq_tests::fuzz_excess
);

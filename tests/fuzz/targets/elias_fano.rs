//! The Elias-Fano sequence.

#![no_main]

pathq_fuzz::target!(pathq_tests::bitmap::fuzz_elias_fano);

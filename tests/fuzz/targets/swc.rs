//! The SWC reader.

#![no_main]

pathq_fuzz::target!(pathq_tests::input::fuzz_swc);

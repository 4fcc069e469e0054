//! Zip and tar archives.

#![no_main]

pathq_fuzz::target!(pathq_tests::input::fuzz_archive);

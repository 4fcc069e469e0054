//! All ten path structures, also through the way in from the user's own ids.

#![no_main]

use pathq_tests::paths::{fuzz_named, fuzz_paths, fuzz_trunk};

/// Each check builds a structure of its own, so an input gets only one of them.
fn one_check(bytes: &[u8]) {
    [fuzz_paths, fuzz_trunk, fuzz_named][bytes.len() % 3](bytes);
}

pathq_fuzz::target!(one_check);

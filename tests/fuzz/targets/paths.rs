//! All ten path structures, also through the way in from the user's own ids.

#![no_main]

pathq_fuzz::target!(
    pathq_tests::paths::fuzz_paths,
    pathq_tests::paths::fuzz_trunk,
    pathq_tests::paths::fuzz_named
);

//! What every fuzz target does around its check.

use std::cell::RefCell;
use std::panic::{catch_unwind, set_hook};
use std::sync::Once;

thread_local!(static LAST_PANIC: RefCell<String> = const { RefCell::new(String::new()) });

/// Runs the part of a check that the bytes pick, and aborts if a panic escapes it.
///
/// libFuzzer's own hook aborts on every panic. But a query on a crafted index may panic, and the
/// checks catch those, so the hook here only takes a note.
pub fn run(check: fn(&[u8]), bytes: &[u8]) {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| set_hook(Box::new(|panic| LAST_PANIC.set(panic.to_string()))));
    if catch_unwind(|| pathq_tests::sampled(check, bytes)).is_err() {
        eprintln!("{}", LAST_PANIC.take());
        std::process::abort();
    }
}

/// Makes a binary of one or more checks, which all get each input.
#[macro_export]
macro_rules! target {
    ($($check:path),+) => {
        libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
            $($crate::run($check, bytes);)+
        });
    };
}

//! What all suites share: the seed, the loop over back ends, and panics that are expected.

use std::sync::{Mutex, PoisonError};

use proptest::test_runner::{Config, RngSeed};
use rank_select::Backend;

use crate::sampling::some;

/// A proptest configuration with a fixed seed. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` override it.
pub fn seeded(cases: u32) -> Config {
    let mut config = Config { failure_persistence: None, ..Config::default() };
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = cases;
    }
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(2020);
    }
    config
}

/// Runs `check` once on each back end that this CPU has, or on one when
/// [`sampled`](crate::sampled). Calls must not nest.
pub fn on_every_backend(mut check: impl FnMut()) {
    // The active back end belongs to the process, so concurrent tests take turns.
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    let _restore = Restore(Backend::active());
    for backend in some(1, Backend::available()) {
        backend.activate();
        check();
    }
}

struct Restore(Backend);

impl Drop for Restore {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("the back end was {}", Backend::active());
        }
        self.0.activate();
    }
}

/// Runs `work` and ignores a panic in it, even under a hook that would abort, as a fuzzer's does.
#[cfg(feature = "wavelet")]
pub(crate) fn may_panic<T>(work: impl FnOnce() -> T) {
    use std::cell::Cell;
    use std::panic::{self, AssertUnwindSafe};
    use std::sync::Once;

    thread_local!(static IS_EXPECTED: Cell<bool> = const { Cell::new(false) });
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_EXPECTED.get() {
                usual(panic);
            }
        }));
    });
    IS_EXPECTED.set(true);
    drop(std::hint::black_box(panic::catch_unwind(AssertUnwindSafe(work))));
    IS_EXPECTED.set(false);
}

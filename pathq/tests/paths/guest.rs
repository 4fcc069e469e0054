//! The library as a guest in somebody's process: it takes no pool for small work, and answers
//! while a thread is being torn down.

use std::cell::RefCell;
use std::io::Write;
use std::process::Command;
use std::sync::mpsc::{Sender, channel};

use flate2::write::GzEncoder;
use pathq::generate::{Shape, generate};
use pathq::input::{self, Options};
use pathq::{Index, NamedIndex, Order, Path, Stored, Structure, Verify, WeightedTree};

/// Runs the test called `name` in a process of its own, where no other test has used rayon.
fn in_a_new_process(name: &str, test: impl FnOnce()) {
    const MARK: &str = "PATHQ_TEST_IS_ALONE";
    if std::env::var_os(MARK).is_some() {
        return test();
    }
    let mut command = Command::new(std::env::current_exe().unwrap());
    let output = command.args(["--exact", name]).env(MARK, "1").output().unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && report.contains(" 1 passed"), "{report}");
}

fn the_global_pool_is_free() -> bool {
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global().is_ok()
}

/// Every kind of query, singly and in a batch.
fn ask_everything(index: &Index<u64>) -> String {
    let path = Path::nodes(1, index.node_count() as u32 - 1);
    format!(
        "{:?}",
        (
            (index.median(path), index.count(path, 1..), index.report(path, 1..)),
            index.pick_batch(&[(path, Order::Median); 3]),
            index.count_batch(&[(path, 1..), (path, 2..)]),
            index.report_batch(&[(path, 1..), (path, 2..)]),
        )
    )
}

#[test]
fn small_work_starts_no_pool() {
    in_a_new_process("guest::small_work_starts_no_pool", || {
        for &shape in Shape::ALL {
            // With 5,000 distinct weights, even rayon's own sort would go parallel.
            let tree = generate(shape, 5000, Some(1 << 20), 1).unwrap();
            for &structure in Structure::ALL {
                ask_everything(&Index::with_structure(&tree, structure));
            }
        }
        for sample in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/samples")).unwrap() {
            let path = sample.unwrap().path();
            let mut gzip = GzEncoder::new(Vec::new(), Default::default());
            gzip.write_all(&std::fs::read(&path).unwrap()).unwrap();
            let gzip = gzip.finish().unwrap();
            // Some samples are query files, or need an option. Refusing them is small work too.
            let _ = input::read_from(&gzip[..], "", &Options::default());
            if let Ok(input) = input::read(&path, &Options::default()) {
                let stored = NamedIndex::new(&input, Structure::default()).to_bytes();
                NamedIndex::from_bytes(stored, Verify::Checksum).unwrap().to_input().unwrap();
            }
        }
        assert!(the_global_pool_is_free());
    });
}

#[test]
fn large_work_uses_the_pool() {
    in_a_new_process("guest::large_work_uses_the_pool", || {
        let shape = "()".repeat(1 << 16).parse().unwrap();
        Index::new(&WeightedTree::new(shape, vec![7u64; 1 << 16]).unwrap());
        assert!(!the_global_pool_is_free());
    });
}

#[test]
fn a_thread_local_may_query_in_its_destructor() {
    struct LastWords(Index<u64>, Sender<String>);

    impl Drop for LastWords {
        fn drop(&mut self) {
            self.1.send(ask_everything(&self.0)).unwrap();
        }
    }

    thread_local!(static WORDS: RefCell<Option<LastWords>> = const { RefCell::new(None) });

    let tree = generate(Shape::Random, 3000, Some(50), 1).unwrap();
    for &structure in Structure::ALL {
        // Systems differ in the order in which they destroy a thread's locals.
        for is_registered_first in [true, false] {
            let (index, (sender, last)) = (Index::with_structure(&tree, structure), channel());
            let thread = std::thread::spawn(move || {
                if is_registered_first {
                    WORDS.set(None);
                }
                let answers = ask_everything(&index);
                WORDS.set(Some(LastWords(index, sender)));
                answers
            });
            assert_eq!(thread.join().unwrap(), last.recv().unwrap(), "{structure}");
        }
    }
}

//! The Rust side of `compare.py`: times batches of medians on one thread, with no Python involved.
//!
//! The arguments are a `.puu` tree, a file of pairs of nodes, and a file for the medians. Both files
//! hold little-endian 64-bit integers. Each line on standard input asks for one round, and gets a
//! line with the seconds of `NamedIndex::median_batch` and of `Index::pick_batch`.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;
use std::{env, fs, io};

use pathq::{AnyIndex, NamedIndex, Order};

fn main() -> Result<(), Box<dyn Error>> {
    let [_, tree, pairs, output] = &Vec::from_iter(env::args())[..] else {
        return Err("usage: rust-batch TREE PAIRS MEDIANS".into());
    };
    let tree = NamedIndex::from_file(tree, &Default::default())?;
    let AnyIndex::Unsigned(index) = tree.index() else {
        return Err("the weights must be whole and not negative".into());
    };
    let ids =
        Vec::from_iter(fs::read(pairs)?.as_chunks().0.iter().map(|&id| i64::from_le_bytes(id)));
    let pairs = Vec::from_iter(ids.as_chunks().0.iter().map(|&[from, to]| (from, to)));
    let mut paths = Vec::new();
    for &(from, to) in &pairs {
        paths.push((
            tree.path(tree.find(from)?.preorder(), tree.find(to)?.preorder()),
            Order::Median,
        ));
    }

    let mut medians = Vec::new();
    for median in index.pick_batch(&paths) {
        medians.extend(median?.ok_or("a path has no weight")?.to_le_bytes());
    }
    fs::write(output, medians)?;
    println!("ready");

    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    for _ in io::stdin().lines() {
        let named = pool.install(|| seconds(|| tree.median_batch(&pairs)));
        let typed = pool.install(|| seconds(|| index.pick_batch(&paths)));
        println!("{named} {typed}");
    }
    Ok(())
}

/// Freeing the answers is not timed.
fn seconds<T>(batch: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    let _answers = black_box(batch());
    start.elapsed().as_secs_f64()
}

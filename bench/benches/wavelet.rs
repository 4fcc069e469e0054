//! Every operation of the wavelet crate, from in the cache to 2^30 bits.

use std::ops::{Range, RangeInclusive};

use criterion::Criterion;
use pathq_bench::micro::{self, Subject};
use pathq_bench::pools::{Rng, pool};
use rand::RngExt;
use rank_select::{Bitmap, DigitVector, HexVector, RrrBitmap};
use wavelet::{Level, WaveletMatrix};

/// The positions of a report, and of each range of a set.
const WINDOW: usize = 4096;

/// The positions of a query that may visit every symbol in them.
const SHORT: usize = 64;

/// The ranges in a set: about the heavy paths between two nodes of a large tree.
const SET: usize = 8;

#[derive(Clone, Copy, Debug)]
enum Input {
    /// Every level looks random.
    Uniform,
    /// A random walk, like heights along a path: the upper levels have long runs.
    Walk,
}

fn main() {
    micro::run(|criterion| {
        // In the second-level cache, in the third, and in memory.
        let sizes: &[u32] = if micro::quick() { &[20] } else { &[20, 25, 30] };
        for &size in sizes {
            for (input, width) in [(Input::Uniform, 8), (Input::Uniform, 32), (Input::Walk, 16)] {
                matrix::<HexVector>(criterion, "hex", size, input, width);
                matrix::<DigitVector>(criterion, "quad", size, input, width);
                matrix::<Bitmap>(criterion, "binary", size, input, width);
                matrix::<RrrBitmap>(criterion, "rrr", size, input, width);
            }
        }
    });
}

fn symbols(len: usize, input: Input, width: u32) -> Vec<u32> {
    let (mask, mut last) = (u32::MAX >> (32 - width), 0u32);
    pool(len, |rng| {
        last = match input {
            Input::Uniform => rng.random(),
            Input::Walk => last.wrapping_add_signed(rng.random_range(-8..=8)),
        };
        last & mask
    })
}

/// Symbols that take 2^`size` bits.
fn matrix<L: Level>(criterion: &mut Criterion, kind: &str, size: u32, input: Input, width: u32) {
    type M<L> = WaveletMatrix<L>;
    let len = (1 << size) / width as usize;
    let position = |_: &M<L>, rng: &mut Rng| rng.random_range(0..len);
    let symbol = |matrix: &M<L>, rng: &mut Rng| matrix.get(rng.random_range(0..len));
    let prefix = |matrix: &M<L>, rng: &mut Rng| (symbol(matrix, rng), position(matrix, rng));
    let occurrence = |matrix: &M<L>, rng: &mut Rng| matrix.get_and_rank(position(matrix, rng));
    let ranked = |_: &M<L>, rng: &mut Rng| {
        let [first, last] = ordered(rng.random_range(0..len), rng.random_range(0..len));
        ([first, last + 1], rng.random_range(0..=last - first))
    };
    let bounded = |matrix: &M<L>, rng: &mut Rng| {
        (ranked(matrix, rng).0, ordered(symbol(matrix, rng), symbol(matrix, rng)))
    };
    // A window, and a 64th of the alphabet that has one of its symbols.
    let windowed = |matrix: &M<L>, rng: &mut Rng| {
        let start = rng.random_range(0..len - WINDOW);
        let first = matrix.get(start);
        ([start, start + WINDOW], [first, first + (1 << (width - 6))])
    };
    let probe = |matrix: &M<L>, rng: &mut Rng| (windowed(matrix, rng).0, symbol(matrix, rng));
    let short = |_: &M<L>, rng: &mut Rng| rng.random_range(0..len - SHORT);
    let set = |matrix: &M<L>, rng: &mut Rng| {
        let ([start, _], bounds) = windowed(matrix, rng);
        let other = |i| if i == 0 { start } else { rng.random_range(0..len - WINDOW) };
        (std::array::from_fn::<_, SET, _>(other), bounds)
    };
    let ranges = |starts: [usize; SET]| starts.map(|start| start..start + WINDOW);

    let name = format!("{kind}/{size}/{input:?}-{width}").to_lowercase();
    Subject::new(criterion, &name, len, || M::<L>::new(symbols(len, input, width)))
        .queries("get", position, |matrix, i| matrix.get(i) as usize)
        .batch("get", position, M::get_batch)
        .queries("get_and_rank", position, |matrix, i| matrix.get_and_rank(i).1)
        .queries("rank", prefix, |matrix, (symbol, i)| matrix.rank(symbol, i))
        .batch("rank", prefix, M::rank_batch)
        .queries("select", occurrence, |matrix, (symbol, k)| matrix.select(symbol, k).unwrap_or(0))
        .batch("select", occurrence, M::select_batch)
        .queries("quantile", ranked, |matrix, (at, k)| number(matrix.quantile(range(at), k)))
        .batch("quantile", |m, rng| with(ranked(m, rng), |k| k), M::quantile_batch)
        .queries("count", bounded, |matrix, (at, bounds)| matrix.count(range(at), values(bounds)))
        .batch("count", |m, rng| with(bounded(m, rng), values), M::count_batch)
        .queries("report", windowed, |matrix, (at, bounds)| report(matrix, &[range(at)], bounds))
        .queries("next_value", probe, |m, (at, value)| number(m.next_value(range(at), value)))
        .queries("previous_value", probe, |m, (at, value)| {
            number(m.previous_value(range(at), value))
        })
        .queries("distinct", short, |matrix, i| matrix.distinct(i..i + SHORT, ..).count())
        .queries("top_k", short, |matrix, i| matrix.top_k(i..i + SHORT, 4)[0].1)
        .queries("set_quantile", set, |m, (at, _)| number(m.quantile(ranges(at), SET * WINDOW / 2)))
        .queries("set_count", set, |matrix, (at, bounds)| matrix.count(ranges(at), values(bounds)))
        .queries("set_report", set, |matrix, (at, bounds)| report(matrix, &ranges(at), bounds))
        .whole("build", |_| symbols(len, input, width), |_, symbols| M::<L>::new(symbols));
}

fn report<L: Level>(matrix: &WaveletMatrix<L>, at: &[Range<usize>], bounds: [u64; 2]) -> usize {
    let mut sum = 0;
    matrix.report(at, values(bounds), |position, symbol| sum += position ^ symbol as usize);
    sum
}

// A pool's queries must be `Copy`, which ranges are not, so it holds their ends.

fn range([start, end]: [usize; 2]) -> Range<usize> {
    start..end
}

fn values([first, last]: [u64; 2]) -> RangeInclusive<u64> {
    first..=last
}

fn with<A, B>((at, argument): ([usize; 2], A), convert: fn(A) -> B) -> (Range<usize>, B) {
    (range(at), convert(argument))
}

fn ordered<T: Ord>(a: T, b: T) -> [T; 2] {
    if a <= b { [a, b] } else { [b, a] }
}

fn number(symbol: Option<u64>) -> usize {
    symbol.unwrap_or(0) as usize
}

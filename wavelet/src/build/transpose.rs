//! Cutting symbols into bit planes.

use rank_select::dispatch;
use rayon::prelude::*;

use super::{PARALLEL_LEN, plane_words};

/// The bits of the largest symbol.
pub(super) fn width<S: Copy + Into<u64> + Sync>(symbols: &[S]) -> usize {
    let union = |chunk: &[S]| chunk.iter().fold(0, |union, &symbol| union | symbol.into());
    let union = match symbols.len() {
        ..PARALLEL_LEN => union(symbols),
        _ => symbols.par_chunks(PARALLEL_LEN).map(union).reduce(|| 0, |a, b| a | b),
    };
    (u64::BITS - union.leading_zeros()) as usize
}

/// The lowest `width` planes, from the least significant up.
pub(super) fn planes<S: Copy + Into<u64> + Sync>(symbols: &[S], width: usize) -> Vec<u64> {
    let words = plane_words(symbols.len());
    let mut planes = vec![0; width * words];
    let mut pieces: Vec<_> =
        planes.chunks_mut(words).map(|plane| plane.chunks_mut(PARALLEL_LEN / 64)).collect();
    let tasks: Vec<(&[S], Vec<&mut [u64]>)> = symbols
        .chunks(PARALLEL_LEN)
        .map(|chunk| (chunk, pieces.iter_mut().filter_map(Iterator::next).collect()))
        .collect();
    let run =
        |(chunk, mut pieces): (&[S], Vec<&mut [u64]>)| dispatch!(|_| fill(chunk, &mut pieces));
    match symbols.len() {
        ..PARALLEL_LEN => tasks.into_iter().for_each(run),
        _ => tasks.into_par_iter().for_each(run),
    }
    planes
}

#[inline(always)]
fn fill<S: Copy + Into<u64>>(symbols: &[S], planes: &mut [&mut [u64]]) {
    for (index, block) in symbols.chunks(64).enumerate() {
        for (byte, planes) in planes.chunks_mut(8).enumerate() {
            let mut bytes = [0; 64];
            for (slot, &symbol) in bytes.iter_mut().zip(block) {
                *slot = (symbol.into() >> (8 * byte)) as u8;
            }
            for (bit, plane) in planes.iter_mut().enumerate() {
                plane[index] = gather(&bytes, bit);
            }
        }
    }
}

/// Bit `bit` of each byte.
#[inline(always)]
fn gather(bytes: &[u8; 64], bit: usize) -> u64 {
    const LOW_BITS: u64 = 0x0101_0101_0101_0101;
    /// A product with this has the low bit of byte `i` at bit `56 + i`, and no carries.
    const TO_TOP_BYTE: u64 = 0x0102_0408_1020_4080;
    let mut word = 0;
    for (index, &eight) in bytes.as_chunks().0.iter().enumerate() {
        let bits = u64::from_le_bytes(eight) >> bit & LOW_BITS;
        word |= bits.wrapping_mul(TO_TOP_BYTE) >> 56 << (8 * index);
    }
    word
}

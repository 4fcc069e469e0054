//! Sixteen values at a time.

use std::arch::x86_64::*;
use std::ops::Range;

use bytemuck::{cast, pod_read_unaligned};

use super::{Frame, LaneOps};
use crate::kernel::Avx512;

impl Avx512 {
    /// Values `16 * group` to `16 * group + 15`, which start on a byte.
    #[inline(always)]
    fn unpack(self, frame: &Frame<'_>, group: u32) -> __m512i {
        let width = frame.checked_width();
        let bytes = &frame.bytes[(2 * group * width) as usize..];
        // SAFETY: `self` proves AVX-512 F, BW and VBMI2.
        unsafe {
            // Half a vector holds narrow values, and is less likely to touch another cache line.
            let words = match width {
                ..=16 => _mm512_zextsi256_si512(pod_read_unaligned(&bytes[..32])),
                _ => pod_read_unaligned(&bytes[..64]),
            };
            let lanes = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
            let starts = _mm512_mullo_epi16(lanes, _mm512_set1_epi32(width as i32));
            let first = _mm512_srli_epi32::<5>(starts);
            let second = _mm512_add_epi32(first, _mm512_set1_epi32(1));
            let bits = _mm512_shrdv_epi32(
                _mm512_permutexvar_epi32(first, words),
                _mm512_permutexvar_epi32(second, words),
                starts,
            );
            let indices = _mm512_add_epi32(lanes, _mm512_set1_epi32(16 * group as i32));
            let ramp = _mm512_mullo_epi32(indices, _mm512_set1_epi32(frame.slope as i32));
            _mm512_add_epi32(
                _mm512_and_si512(bits, _mm512_set1_epi32(frame.value_mask() as i32)),
                _mm512_add_epi32(ramp, _mm512_set1_epi32(frame.base as i32)),
            )
        }
    }

    /// [`within`](LaneOps::within) for a frame of up to 16 bits a value, with no slope and no wrapping. The
    /// packed bits are compared as they are, 32 values at a time.
    #[inline(always)]
    fn narrow_within(self, frame: &Frame<'_>, range: Range<u32>) -> u64 {
        let [start, end] =
            [range.start, range.end].map(|bound| bound.saturating_sub(frame.base).min(1 << 16));
        let (width, mut found) = (frame.width.min(16), 0);
        let lanes: [u16; 32] = std::array::from_fn(|lane| lane as u16);
        for half in 0..2 {
            let words = pod_read_unaligned(&frame.bytes[(4 * half * width) as usize..][..64]);
            // SAFETY: `self` proves AVX-512 BW and VBMI2.
            let inside = unsafe {
                let starts = _mm512_mullo_epi16(cast(lanes), _mm512_set1_epi16(width as i16));
                let first = _mm512_srli_epi16::<4>(starts);
                let second = _mm512_add_epi16(first, _mm512_set1_epi16(1));
                let bits = _mm512_shrdv_epi16(
                    _mm512_permutexvar_epi16(first, words),
                    _mm512_permutexvar_epi16(second, words),
                    starts,
                );
                let values = _mm512_and_si512(bits, _mm512_set1_epi16(frame.value_mask() as i16));
                let above_start = _mm512_sub_epi16(values, _mm512_set1_epi16(start as i16));
                _mm512_cmple_epu16_mask(
                    above_start,
                    _mm512_set1_epi16(end.wrapping_sub(start + 1) as i16),
                )
            };
            found |= u64::from(inside) << (32 * half);
        }
        std::hint::select_unpredictable(start < end, found, 0)
    }

    /// The lanes where `values < bound`.
    #[inline(always)]
    fn below(self, values: __m512i, bound: u32) -> u16 {
        // SAFETY: `self` proves AVX-512 F.
        unsafe { _mm512_cmplt_epu32_mask(values, _mm512_set1_epi32(bound as i32)) }
    }
}

impl LaneOps for Avx512 {
    #[inline(always)]
    fn gather(self, frame: Frame<'_>, mask: u64, out: &mut [u32; 64]) {
        let mut filled = 0;
        for group in 0..4 {
            let (picked, values) = ((mask >> (16 * group)) as u16, self.unpack(&frame, group));
            // In registers: the form that compresses straight to memory is microcoded on Zen 4.
            // SAFETY: `self` proves AVX-512 F.
            let values: [u32; 16] =
                cast(unsafe { _mm512_mask_compress_epi32(values, picked, values) });
            out[filled..filled + 16].copy_from_slice(&values);
            filled += picked.count_ones() as usize;
        }
    }

    #[inline(always)]
    fn within(self, frame: Frame<'_>, mask: u64, range: Range<u32>) -> u64 {
        if frame.width <= 16 && frame.slope == 0 && frame.base <= u32::MAX << 16 {
            return self.narrow_within(&frame, range) & mask;
        }
        let frame = Frame { base: frame.base.wrapping_sub(range.start), ..frame };
        let mut found = 0;
        for group in 0..4 {
            let inside =
                self.below(self.unpack(&frame, group), range.end.saturating_sub(range.start));
            found |= u64::from(inside) << (16 * group);
        }
        found & mask
    }

    #[inline(always)]
    fn count_below(self, values: &[[u32; 16]], bounds: [u32; 3]) -> [usize; 3] {
        let mut counts = [0; 3];
        for &chunk in values {
            for i in 0..3 {
                counts[i] += self.below(cast(chunk), bounds[i]).count_ones() as usize;
            }
        }
        counts
    }
}

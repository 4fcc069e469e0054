//! Sixteen counts in one vector.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{CHUNKS_PER_BYTE, HexCounts, HexLine, HexOps, LANE_BYTES, STRETCHES, flips, half};
use crate::kernel::Avx512;

impl HexOps for Avx512 {
    /// Every lane gets a copy of the planes, keeps the positions that hold its own digit, and
    /// counts them.
    #[inline(always)]
    fn count_hex(self, line: &HexLine, offset: usize) -> HexCounts {
        /// The truth table of `a & (b ^ c)`.
        const AND_XOR: i32 = 0x60;
        const FLIPS: [[u32; 16]; 4] = [flips(0), flips(1), flips(2), flips(3)];
        let (planes, stretch) = (half(line, offset), &STRETCHES[offset % 64]);
        let [at_middle, _]: [__m256i; 2] = cast(*line);
        // SAFETY: `self` proves AVX-512 F, BW and VPOPCNTDQ.
        cast(unsafe {
            let mut own = _mm512_set1_epi32(stretch.mask as i32);
            for bit in 0..4 {
                let plane = _mm512_set1_epi32(planes[bit] as i32);
                own = _mm512_ternarylogic_epi32::<AND_XOR>(own, cast(FLIPS[bit]), plane);
            }
            let passed =
                _mm512_madd_epi16(_mm512_popcnt_epi32(own), _mm512_set1_epi32(stretch.sign));
            _mm512_add_epi32(_mm512_cvtepu16_epi32(at_middle), passed)
        })
    }

    /// The digits shrink to bytes, and every lane compares four of them at a time with its own.
    #[inline(always)]
    fn hex_histogram(self, values: &[[u32; 16]], prefix: u32, shift: u32) -> HexCounts {
        // SAFETY: `self` proves AVX-512 F and BW.
        cast(unsafe {
            let (prefix, shift) =
                (_mm512_set1_epi32(prefix as i32), _mm512_set1_epi32(shift as i32));
            let (one, mut counts) = (_mm512_set1_epi8(1), _mm512_setzero_si512());
            for chunks in values.chunks(CHUNKS_PER_BYTE) {
                let mut bytes = _mm512_setzero_si512();
                for &chunk in chunks {
                    let digits = _mm512_srlv_epi32(_mm512_xor_si512(cast(chunk), prefix), shift);
                    for four in cast::<_, [i32; 4]>(_mm512_cvtusepi32_epi8(digits)) {
                        let own = _mm512_cmpeq_epi8_mask(_mm512_set1_epi32(four), cast(LANE_BYTES));
                        bytes = _mm512_mask_add_epi8(bytes, own, bytes, one);
                    }
                }
                let pairs = _mm512_maddubs_epi16(bytes, one);
                counts = _mm512_add_epi32(counts, _mm512_madd_epi16(pairs, _mm512_set1_epi16(1)));
            }
            counts
        })
    }

    #[inline(always)]
    fn hex_add(self, a: HexCounts, b: HexCounts) -> HexCounts {
        // SAFETY: `self` proves AVX-512 F.
        cast(unsafe { _mm512_add_epi32(cast(a), cast(b)) })
    }

    #[inline(always)]
    fn hex_subtract(self, a: HexCounts, b: HexCounts) -> HexCounts {
        // SAFETY: `self` proves AVX-512 F.
        cast(unsafe { _mm512_sub_epi32(cast(a), cast(b)) })
    }

    #[inline(always)]
    fn hex_sums_before(self, counts: HexCounts) -> HexCounts {
        // SAFETY: `self` proves AVX-512 F.
        cast(unsafe {
            // First within each group of four, where a shift is quick. Then each group adds the totals
            // of those before it, all three side by side.
            let (mut sums, zero) = (cast(counts), _mm512_setzero_si512());
            sums = _mm512_add_epi32(sums, _mm512_bslli_epi128::<4>(sums));
            sums = _mm512_add_epi32(sums, _mm512_bslli_epi128::<8>(sums));
            let totals = _mm512_shuffle_epi32::<0xff>(sums);
            let own = _mm512_sub_epi32(sums, cast(counts));
            _mm512_add_epi32(
                _mm512_add_epi32(own, _mm512_alignr_epi32::<12>(totals, zero)),
                _mm512_add_epi32(
                    _mm512_alignr_epi32::<8>(totals, zero),
                    _mm512_alignr_epi32::<4>(totals, zero),
                ),
            )
        })
    }

    #[inline(always)]
    fn hex_at_most(self, counts: HexCounts, bound: u32) -> usize {
        // SAFETY: `self` proves AVX-512 F.
        let lanes =
            unsafe { _mm512_cmple_epu32_mask(cast(counts), _mm512_set1_epi32(bound as i32)) };
        u32::from(lanes).count_ones() as usize
    }
}

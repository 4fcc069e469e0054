//! Reading decimal digits, eight at a time.

/// The value of one or more digits and nothing else, if it fits.
#[inline(always)]
pub(crate) fn parse_unsigned(text: &[u8]) -> Option<u64> {
    // The first and the last four bytes overlap to give any four to eight.
    if let (Some(&front), Some(&back), ..=8) = (text.first_chunk(), text.last_chunk(), text.len()) {
        let [front, back] = [front, back].map(|four| u64::from(u32::from_le_bytes(four)));
        let (value, len) = leading_digits((front | back << (8 * (text.len() - 4))).to_le_bytes());
        return (len == text.len()).then_some(value);
    }
    if text.is_empty() {
        return None;
    }
    text.iter().try_fold(0u64, |value, byte| {
        let digit = byte.checked_sub(b'0').filter(|&digit| digit < 10)?;
        value.checked_mul(10)?.checked_add(digit.into())
    })
}

/// The value of the digits that `bytes` start with, and how many they are, with no branch.
#[inline(always)]
pub(crate) fn leading_digits(bytes: [u8; 8]) -> (u64, usize) {
    const ONES: u64 = u64::MAX / 0xff;
    let digits = u64::from_le_bytes(bytes) ^ (0x30 * ONES);
    // A carry out of a byte can only spoil the bytes after the first that is no digit.
    let others = (digits.wrapping_add(0x76 * ONES) | digits) & (0x80 * ONES);
    let len = others.trailing_zeros() / 8;
    let digits = digits.unbounded_shl(64 - 8 * len);
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(10_000 << 32 | 1) >> 32, len as usize)
}

//! Edge lists of NetworkX, whose third field is a Python dictionary: `a b {'weight': 1.5}`.

/// What stands before the dictionary that ends `line`, and that dictionary's content.
pub(super) fn split(line: &[u8]) -> Option<(&[u8], &[u8])> {
    let line = line.trim_ascii_end().strip_suffix(b"}")?;
    let opens = |&at: &usize| matches!(line[at..], [b'{'] | [b'{', b'\'', ..]);
    let brace = (1..line.len()).find(opens).filter(|&at| b" \t,;|".contains(&line[at - 1]))?;
    Some((&line[..brace - 1], &line[brace + 1..]))
}

/// The value of `key` in the content of a dictionary; empty if it has none.
pub(super) fn value<'a>(dictionary: &'a [u8], key: &str) -> &'a [u8] {
    let (mut depth, mut quote, mut is_escaped) = (0usize, None, false);
    let mut items = dictionary.split(|&byte| {
        match (quote, byte) {
            _ if std::mem::take(&mut is_escaped) => {}
            (Some(_), b'\\') => is_escaped = true,
            (Some(opening), _) => quote = quote.filter(|_| byte != opening),
            (None, b'\'' | b'"') => quote = Some(byte),
            (None, b'(' | b'[' | b'{') => depth += 1,
            (None, b')' | b']' | b'}') => depth = depth.saturating_sub(1),
            (None, _) => return byte == b',' && depth == 0,
        }
        false
    });
    let value = items.find_map(|item| {
        item.trim_ascii().strip_prefix(b"'")?.strip_prefix(key.as_bytes())?.strip_prefix(b"':")
    });
    match value.unwrap_or_default().trim_ascii() {
        // NumPy prints its numbers as `np.float64(1.5)`.
        [b'n', b'p', b'.', call @ .., b')'] => {
            call.rsplit(|&byte| byte == b'(').next().unwrap_or(call)
        }
        [b'\'', number @ .., b'\''] | number => number,
    }
}

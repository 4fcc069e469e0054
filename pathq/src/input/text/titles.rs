//! The comments and titles that people put above their data.

use super::Text;
use crate::input::InputError;
use crate::input::bytes::SAMPLE;

/// The most title lines above a tree of parentheses or a header of queries.
pub(crate) const TITLE_LINES: usize = 10;

pub(crate) fn after_comments(mut text: &[u8]) -> &[u8] {
    while let [b'#', comment @ ..] = text.trim_ascii_start() {
        text = &comment[memchr::memchr2(b'\n', b'\r', comment).unwrap_or(comment.len())..];
    }
    text.trim_ascii_start()
}

/// `text` from its first line that starts with `(` or `[`, if only a few titles stand above it.
pub(crate) fn after_titles(text: &[u8]) -> &[u8] {
    let mut rest = text.trim_ascii_start();
    for _ in 0..=TITLE_LINES {
        if let [b'(' | b'[', ..] = rest {
            return rest;
        }
        let (line, below) =
            rest.split_at(memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()));
        if !is_title(line) {
            break;
        }
        rest = below.trim_ascii_start();
    }
    text
}

/// A title may have a remark in brackets, such as `(run 4)`, but no piece of a tree.
fn is_title(line: &[u8]) -> bool {
    let count = |bracket: u8| line.iter().filter(|&&byte| byte == bracket).count();
    let from_bracket = &line[line.iter().position(|&byte| byte == b'(').unwrap_or(line.len())..];
    let has_length = from_bracket.windows(2).any(|pair| matches!(pair, [b':', b'0'..=b'9']));
    count(b'(') == count(b')')
        && count(b'[') == count(b']')
        && !has_length
        && !from_bracket.trim_ascii_end().ends_with(b";")
}

/// Passes over the comment lines and the titles above a tree of parentheses.
pub(crate) fn skip_titles(text: &mut Text<'_>) -> Result<(), InputError> {
    text.skip_comment_lines()?;
    text.look_ahead(SAMPLE)?;
    for _ in after_titles(text.window()).len()..text.window().len() {
        text.pass(text.window()[0]);
    }
    Ok(())
}

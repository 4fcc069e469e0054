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

/// `text` from its first line that starts with `(`, if only a few lines of words stand above it.
pub(crate) fn after_titles(text: &[u8]) -> &[u8] {
    let titles = &text[..text.iter().position(|byte| matches!(byte, b'(' | b'[')).unwrap_or(0)];
    let is_break = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let mut lines = titles.rsplit(is_break).map(<[u8]>::trim_ascii);
    let starts_a_line = lines.next().is_some_and(<[u8]>::is_empty);
    let are_few = lines.filter(|line| !line.is_empty()).count() <= TITLE_LINES;
    if starts_a_line && are_few { &text[titles.len()..] } else { text }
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

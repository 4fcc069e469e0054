//! The comments and labels of Newick, which NEXUS has too.

use crate::input::InputError;
use crate::input::error::fault;
use crate::input::text::{MAX_LINE, Text, is_blank};

pub(crate) fn is_punctuation(byte: u8) -> bool {
    matches!(byte, b'(' | b')' | b'[' | b']' | b',' | b':' | b';')
}

/// The next byte after white space and comments, which may nest. It stays unread.
pub(crate) fn next(text: &mut Text<'_>) -> Result<Option<u8>, InputError> {
    while text.skip_blanks()? == Some(b'[') {
        let (place, mut depth) = (text.place(), 0usize);
        loop {
            let Some(bracket) = text.skip(|byte| !matches!(byte, b'[' | b']'))? else {
                return Err(fault!(Syntax, "this comment never ends").at(place));
            };
            text.advance(1);
            depth = if bracket == b'[' { depth + 1 } else { depth - 1 };
            if depth == 0 {
                break;
            }
        }
    }
    Ok(text.peek()?)
}

/// Reads a label into `label`: one in quotes, or else up to the end of the line or a byte that
/// `ends` it.
pub(crate) fn read_label(
    text: &mut Text<'_>,
    label: &mut Vec<u8>,
    ends: impl Fn(u8) -> bool,
) -> Result<(), InputError> {
    label.clear();
    match next(text)? {
        Some(quote @ (b'\'' | b'"')) => read_quoted(text, label, quote),
        _ => read_bare(text, label, ends),
    }
}

fn read_quoted(text: &mut Text<'_>, label: &mut Vec<u8>, quote: u8) -> Result<(), InputError> {
    let place = text.place();
    text.advance(1);
    while let Some(byte) = text.peek()?.filter(|_| label.len() <= MAX_LINE) {
        text.pass(byte);
        if byte == quote {
            if text.peek()? == Some(quote) {
                // A doubled quote stands for one.
                text.advance(1);
            } else if label.ends_with(b"\\") && !may_end_here(text)? {
                // Some programs write `\'` for a quote. In a valid file no label goes on after that.
                label.pop();
            } else {
                return Ok(());
            }
        }
        label.push(byte);
    }
    Err(fault!(Syntax, "this quoted label does not end, or not within {MAX_LINE} bytes").at(place))
}

/// Whether what comes next can follow a label.
fn may_end_here(text: &mut Text<'_>) -> Result<bool, InputError> {
    let blanks = text.span(|bytes| bytes.iter().position(|&byte| byte != b' '))?;
    let follows = |&byte: &u8| is_blank(byte) || byte != b'(' && is_punctuation(byte);
    Ok(text.window().get(blanks).is_none_or(follows))
}

/// A comment may interrupt such a label.
fn read_bare(
    text: &mut Text<'_>,
    label: &mut Vec<u8>,
    ends: impl Fn(u8) -> bool,
) -> Result<(), InputError> {
    let stops = |&byte: &u8| matches!(byte, b'[' | b'\n' | b'\r') || ends(byte);
    loop {
        let len = text.span(|bytes| bytes.iter().position(stops))?;
        label.extend_from_slice(&text.window()[..len]);
        text.advance(len);
        if label.len() > MAX_LINE {
            return Err(fault!(Limit, "a label of more than {MAX_LINE} bytes").at(text.place()));
        }
        // Where a blank ends a word, so does a comment.
        if text.peek()? != Some(b'[') || ends(b' ') {
            let padding = label.iter().rev().take_while(|&&byte| is_blank(byte)).count();
            label.truncate(label.len() - padding);
            return Ok(());
        }
        next(text)?;
    }
}

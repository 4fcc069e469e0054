//! Telling the format from a file's name and first bytes.
//!
//! Each reader says how strongly the clues point to its format, and the strongest sign wins.

use super::Format;
use crate::input::bytes::SAMPLE;
use crate::input::error::fault;
use crate::input::text::titles::{after_comments, after_titles};
use crate::input::text::{MAX_LINE, Text, is_blank};
use crate::input::{InputError, Options};

/// What points to a format, from the weakest to the strongest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Sign {
    /// An extension that other formats have too, such as `.tree`, or the mere look of the bytes.
    Hint,
    /// Something in the content that other formats rarely have.
    Content,
    /// An extension that only this format has.
    Extension,
}

/// What a guess may look at.
pub(super) struct Clues<'a> {
    /// In lower case, and without the dot.
    pub(super) extension: &'a str,
    /// The first bytes. For a text format they are decoded, and start after any `#` lines.
    pub(super) top: &'a [u8],
    pub(super) options: &'a Options,
}

impl Clues<'_> {
    /// The format with the strongest sign, and of several the first.
    pub(super) fn best(&self, formats: impl Iterator<Item = Format>) -> Option<(Sign, Format)> {
        let signs = formats.filter_map(|format| Some(((format.reader().sign)(self)?, format)));
        signs.min_by_key(|&(sign, _)| std::cmp::Reverse(sign))
    }

    pub(super) fn is_called(&self, extensions: &[&str]) -> bool {
        extensions.contains(&self.extension)
    }

    pub(super) fn lines(&self) -> impl Iterator<Item = &[u8]> {
        self.top.split(|byte| matches!(byte, b'\n' | b'\r'))
    }

    /// The text from where a tree of parentheses would start.
    pub(super) fn body(&self) -> &[u8] {
        match after_titles(self.top) {
            // A table's title may well be followed by a remark in parentheses.
            body @ [b'(', b'(' | b')', ..] => body,
            _ => self.top,
        }
    }
}

/// The part of `name` after its last dot, in lower case and apart from `.gz`.
pub(super) fn extension(name: &str) -> String {
    let name = name.to_ascii_lowercase();
    let name = name.strip_suffix(".gz").unwrap_or(&name);
    name.rsplit_once('.').map_or("", |(_, extension)| extension).to_owned()
}

/// Enough of the start of `text` to guess its format from.
pub(super) fn top<'a>(text: &'a mut Text<'_>) -> Result<&'a [u8], InputError> {
    // A deep Newick tree and a deep .puu tree start alike, up to the end of the first label.
    const LABEL: usize = 1024;
    let mut sample = SAMPLE;
    text.look_ahead(sample)?;
    refuse_nexus(text.window())?;
    while sample < MAX_LINE && only_opens(after_comments(text.window()).iter().rev().skip(LABEL)) {
        sample *= 2;
        text.look_ahead(sample)?;
    }
    Ok(after_comments(text.window()))
}

/// Whether `text` has nothing but opening parentheses and blanks.
pub(super) fn only_opens<'a>(text: impl IntoIterator<Item = &'a u8>) -> bool {
    text.into_iter().all(|&byte| byte == b'(' || is_blank(byte))
}

pub(super) fn refuse_nexus(start: &[u8]) -> Result<(), InputError> {
    match start.trim_ascii_start().get(..6) {
        Some(word) if word.eq_ignore_ascii_case(b"#nexus") => Err(fault!(
            Syntax,
            "this is a NEXUS file, which is not read; export its tree as Newick"
        )),
        _ => Ok(()),
    }
}

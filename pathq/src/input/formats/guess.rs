//! Telling the format from a file's name and first bytes.
//!
//! Each reader says how strongly the clues point to its format, and the strongest sign wins.

use super::{Format, Read, table};
use crate::input::bytes::SAMPLE;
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
    /// The bytes that every file of this format starts with.
    Signature,
}

/// What a guess may look at.
pub(super) struct Clues<'a> {
    /// In lower case, and without the dot.
    pub(super) extension: &'a str,
    /// The first bytes, which for a text format are decoded.
    pub(super) start: &'a [u8],
    /// The same after any `#` lines.
    top: &'a [u8],
    pub(super) options: &'a Options,
}

impl<'a> Clues<'a> {
    pub(super) fn new(extension: &'a str, start: &'a [u8], options: &'a Options) -> Self {
        Self { extension, start, top: after_comments(start), options }
    }

    pub(super) fn best_binary(&self) -> Option<(Sign, Format)> {
        self.best(|read| matches!(read, Read::Bytes(_)))
    }

    /// `None` stands for a table, whose columns must tell which kind it is.
    pub(super) fn best_text(&self) -> Option<(Sign, Format)> {
        let best = self.best(|read| matches!(read, Read::Text(_)));
        best.filter(|&(sign, _)| sign == Sign::Signature || !self.is_called(table::EXTENSIONS))
    }

    /// The format with the strongest sign, and of several the first.
    fn best(&self, is_wanted: fn(&Read) -> bool) -> Option<(Sign, Format)> {
        let formats = Format::ALL.iter().filter(|format| is_wanted(&format.reader().read));
        let signs = formats.filter_map(|&format| Some(((format.reader().sign)(self)?, format)));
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
pub(crate) fn extension(name: &str) -> String {
    let name = name.to_ascii_lowercase();
    let name = name.strip_suffix(".gz").unwrap_or(&name);
    name.rsplit_once('.').map_or("", |(_, extension)| extension).to_owned()
}

/// The format of a file by its extension and its undecoded start, if anything points to one.
/// `Some(None)` is a table of either kind.
#[cfg(feature = "all-formats")]
pub(crate) fn at_a_glance(
    extension: &str,
    start: &[u8],
    options: &Options,
) -> Option<Option<Format>> {
    let clues = Clues::new(extension, start, options);
    let binary = clues.best_binary().filter(|&(sign, _)| sign > Sign::Hint);
    let format = binary.or_else(|| clues.best_text()).map(|(_, format)| format);
    // An SWC file is read as a table if the options say so.
    (format.is_some() || clues.is_called(table::EXTENSIONS) || extension == "swc").then_some(format)
}

/// Enough of the start of `text` to guess its format from.
pub(super) fn start<'a>(text: &'a mut Text<'_>) -> Result<&'a [u8], InputError> {
    // A deep Newick tree and a deep .puu tree start alike, up to the end of the first label.
    const LABEL: usize = 1024;
    let mut sample = SAMPLE;
    text.look_ahead(sample)?;
    while sample < MAX_LINE && only_opens(after_comments(text.window()).iter().rev().skip(LABEL)) {
        sample *= 2;
        text.look_ahead(sample)?;
    }
    Ok(text.window())
}

/// Whether `text` has nothing but opening parentheses and blanks.
pub(super) fn only_opens<'a>(text: impl IntoIterator<Item = &'a u8>) -> bool {
    text.into_iter().all(|&byte| byte == b'(' || is_blank(byte))
}

//! Splitting a line into fields, for tables and queries alike.
//!
//! Quoting is that of RFC 4180. CSV readers stop there; people also put blanks around quoted
//! fields, and separate by runs of blanks.

use memchr::memchr;

use super::is_blank;
use crate::names::strings::Strings;

/// The most columns in a table: four times as many as a spreadsheet has.
pub const MAX_COLUMNS: usize = 1 << 16;

/// What stands between two fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Separator {
    /// Each one of this byte, so fields may be empty.
    Byte(u8),
    /// A run of blanks.
    Blanks,
    /// A run of blanks and commas.
    BlanksOrCommas,
}

/// How a line ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// With its last field.
    Complete,
    /// Inside a quoted field, which the next line may continue.
    InQuotes,
}

impl Separator {
    #[inline]
    pub(crate) fn ends_field(self, byte: u8) -> bool {
        match self {
            Self::Byte(separator) => byte == separator,
            Self::Blanks => is_blank(byte),
            Self::BlanksOrCommas => is_blank(byte) || byte == b',',
        }
    }

    /// Whether `byte` means nothing before or after a field. Fixed-width exports pad with zeros.
    #[inline]
    fn pads(self, byte: u8) -> bool {
        match self {
            Self::Byte(separator) => byte != separator && (is_blank(byte) || byte == 0),
            _ => self.ends_field(byte),
        }
    }

    /// Adds the fields of `line` to `fields`, given how the line before ended. It stops at the
    /// first field beyond [`MAX_COLUMNS`].
    pub(crate) fn split(self, mut line: &[u8], before: Ending, fields: &mut Strings) -> Ending {
        let mut in_quotes = before == Ending::InQuotes;
        loop {
            if !in_quotes {
                line = &line[line.iter().take_while(|&&byte| self.pads(byte)).count()..];
                match line {
                    [] if !matches!(self, Self::Byte(_)) => return Ending::Complete,
                    [b'"', rest @ ..] => (in_quotes, line) = (true, rest),
                    _ => {}
                }
            }
            while in_quotes {
                let Some(quote) = memchr(b'"', line) else {
                    fields.append(line);
                    return Ending::InQuotes;
                };
                // A doubled quote stands for one.
                in_quotes = line.get(quote + 1) == Some(&b'"');
                let kept = quote + usize::from(in_quotes);
                fields.append(&line[..kept]);
                line = &line[kept + 1..];
            }
            let end = line.iter().position(|&byte| self.ends_field(byte));
            let field = &line[..end.unwrap_or(line.len())];
            let padding = field.iter().rev().take_while(|&&byte| self.pads(byte)).count();
            fields.push(&field[..field.len() - padding]);
            let Some(end) = end.filter(|_| fields.len() <= MAX_COLUMNS) else {
                return Ending::Complete;
            };
            line = &line[end + 1..];
        }
    }
}

/// The separator that a line such as `sep=;` announces to spreadsheets.
pub(crate) fn announced_separator(line: &[u8]) -> Option<u8> {
    match line {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator] => Some(*separator),
        _ => None,
    }
}

//! The rows of a table, without comments and empty rows.

use super::attributes;
use crate::input::InputError;
use crate::input::error::fault;
use crate::input::text::fields::{Ending, MAX_COLUMNS, Separator};
use crate::input::text::{MAX_LINE, Text};
use crate::names::strings::Strings;

#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    /// The line on which it starts.
    pub(super) line: usize,
    pub(super) fields: Strings,
    /// Whether it is a `#` line, which may be a header. The fields are then without that sign.
    pub(super) is_comment: bool,
    /// Whether a quoted field holds a line break.
    pub(super) spans_lines: bool,
}

impl Row {
    /// Becomes the next row that is not empty. False at the end.
    ///
    /// Given a `key`, a dictionary at the end of the row stands for its value of that key.
    pub(super) fn read(
        &mut self,
        text: &mut Text<'_>,
        separator: Separator,
        key: Option<&str>,
    ) -> Result<bool, InputError> {
        while let Some((number, line)) = text.line()? {
            self.fields.clear();
            let comment = line.trim_ascii_start().strip_prefix(b"#");
            (self.line, self.is_comment) = (number, comment.is_some());
            if let (Some(key), None) = (key, comment)
                && let Some((ends, dictionary)) = attributes::split(line)
                && separator.split(ends, Ending::Complete, &mut self.fields) == Ending::Complete
            {
                self.fields.push(attributes::value(dictionary, key));
                self.spans_lines = false;
                return Ok(true);
            }
            self.fields.clear();
            let mut ending =
                separator.split(comment.unwrap_or(line), Ending::Complete, &mut self.fields);
            self.spans_lines = ending == Ending::InQuotes;
            while ending == Ending::InQuotes && !self.is_comment {
                self.fields.append(text.line_break()?);
                let fits = self.fields.size() <= MAX_LINE;
                let Some((_, line)) = text.line()?.filter(|_| fits) else {
                    let cause = fault!(
                        Syntax,
                        "a quoted field does not end, or not within {MAX_LINE} bytes"
                    );
                    return Err(cause.on_line(number));
                };
                ending = separator.split(line, ending, &mut self.fields);
            }
            if self.fields.len() > MAX_COLUMNS && !self.is_comment {
                return Err(fault!(Limit, "more than {MAX_COLUMNS} columns").on_line(number));
            }
            if self.fields.size() > 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

//! Splitting a query line, as it is typed or as a spreadsheet saves it.
//!
//! Blanks, tabs and commas all separate. If that gives the wrong number of fields, the one
//! character after the verb does: a tab, a comma, or a semicolon, which allows decimal commas.
//! Such a line is a row of a table, and may have more columns than its query needs.

use super::header::Header;
use super::{MOST_FIELDS, Request, Verb};
use crate::NamedIndex;
use crate::input::error::{fault, shown};
use crate::input::text::encoding::to_utf8;
use crate::input::text::fields::{Ending, Separator, announced_separator};
use crate::input::text::is_blank;
use crate::input::text::number::{could_be_grouped, parse_float, with_decimal_point};
use crate::input::{Encoding, InputError};
use crate::names::strings::Strings;

#[derive(Clone, Debug, Default)]
pub(super) struct Parser {
    /// For lines that are not UTF-8.
    pub(super) encoding: Option<Encoding>,
    /// The file's header. The columns that a query does not use are notes.
    pub(super) header: Option<Header>,
    /// A row under a header that moves the fields.
    row: Strings,
    /// The verb, the two ends and the arguments.
    fields: Strings,
}

impl Parser {
    /// The fast lane, for a good query with one separator between its fields and no quotes.
    /// Returns it with its length; a line break or the end of `text` follows.
    #[inline(always)]
    pub(super) fn parse_plain(text: &[u8], index: &NamedIndex) -> Option<(Request, usize)> {
        let mut end = field_len(text);
        let verb = Verb::exactly(&text[..end])?;
        let mut fields = [&[][..]; MOST_FIELDS - 1];
        for field in &mut fields[..verb.fields() - 1] {
            let [b' ' | b'\t' | b',', rest @ ..] = &text[end..] else { return None };
            *field = &rest[..field_len(rest)];
            end += 1 + field.len();
        }
        if !matches!(text[end..], [] | [b'\n' | b'\r', ..]) {
            return None;
        }
        Some((verb.request(fields, index).ok()?, end))
    }

    pub(super) fn parse(
        &mut self,
        line: &[u8],
        index: &NamedIndex,
    ) -> Result<Option<Request>, InputError> {
        let line = to_utf8(line, self.encoding);
        let Some(own) = own_separator(&line) else { return Ok(None) };
        let moving = self.header.filter(Header::moves_fields);
        let has_semicolons = moving.map_or(own, |header| header.separator) == Separator::Byte(b';');
        let separators = match has_semicolons || self.header.is_some() {
            true => [own, Separator::BlanksOrCommas],
            false => [Separator::BlanksOrCommas, own],
        };
        let verb = match moving {
            Some(header) => self.split_headed(&line, &header)?,
            None => self
                .split(&line, separators[0])
                .or_else(|error| self.split(&line, separators[1]).map_err(|_| error))?,
        };
        let Some(verb) = verb else { return Ok(None) };

        let [from, to, first, second] = [1, 2, 3, 4].map(|index| self.fields.get(index));
        let numbers = [first, second].map(<[u8]>::trim_ascii);
        let is_doubtful =
            |number: &&&[u8]| !has_semicolons && number.contains(&b',') && could_be_grouped(number);
        if let Some(number) = numbers[..verb.fields() - 3].iter().find(is_doubtful) {
            return Err(fault!(
                Ambiguous,
                "the comma in {} may separate decimals or thousands; use a point",
                shown(number)
            ));
        }
        let [first, second] = numbers.map(with_decimal_point);
        verb.request([from, to, &first, &second], index).map(Some)
    }

    /// Fills the fields and checks their number. There is no verb if all are empty.
    fn split(&mut self, line: &[u8], separator: Separator) -> Result<Option<Verb>, InputError> {
        self.fields.clear();
        if separator.split(line, Ending::Complete, &mut self.fields) == Ending::InQuotes {
            return Err(fault!(Syntax, "a double quote is not closed"));
        }
        let Some(last) = self.fields.iter().rposition(|field| !field.is_empty()) else {
            return Ok(None);
        };
        let verb = Verb::parse(self.fields.get(0))?;
        // A surplus number may be the far half of a decimal comma, unless a header accounts for it.
        let may_have_split = separator.ends_field(b',') && verb == Verb::Quantile;
        let is_note = |column: usize| {
            let is_headed = self.header.is_some_and(|header| column < header.width)
                && !(may_have_split && column == verb.fields());
            is_headed
                || matches!(separator, Separator::Byte(_))
                    && parse_float(self.fields.get(column)).is_none()
        };
        let has_comment = self.fields.get(verb.fields()).starts_with(b"#");
        if last + 1 >= verb.fields() && (has_comment || (verb.fields()..=last).all(is_note)) {
            return Ok(Some(verb));
        }
        Err(verb.miscounted(last + 1))
    }

    /// Fills the fields from a row whose header says where they stand.
    fn split_headed(&mut self, line: &[u8], header: &Header) -> Result<Option<Verb>, InputError> {
        let row = &mut self.row;
        row.clear();
        if header.separator.split(line, Ending::Complete, row) == Ending::InQuotes {
            return Err(fault!(Syntax, "a double quote is not closed"));
        }
        if row.size() == 0 {
            return Ok(None);
        }
        if row.len() == 1 {
            // Someone has typed a query below the table.
            return self.split(line, Separator::BlanksOrCommas);
        }
        let verb = Verb::parse(row.get(header.verb))?;
        let columns = header.columns(verb, row);
        let is_number = |column: usize| parse_float(row.get(column)).is_some();
        let mut surplus = (header.width..row.len()).filter(|column| !columns.contains(column));
        let has_split_quantile = verb == Verb::Quantile
            && header.separator.ends_field(b',')
            && row.get(columns[2]) == b"0"
            && is_number(columns[2] + 1);
        if has_split_quantile || surplus.any(is_number) {
            return Err(fault!(
                Ambiguous,
                "a number stands where the header has none for this query; put a name or a \
                 decimal comma that holds the separator in double quotes"
            ));
        }
        self.fields.clear();
        [header.verb].iter().chain(&columns).for_each(|&column| self.fields.push(row.get(column)));
        Ok(Some(verb))
    }

    /// Fails if a line above the header looks like a mistyped query rather than a title.
    pub(super) fn check_title(
        &mut self,
        line: &[u8],
        index: &NamedIndex,
    ) -> Result<(), InputError> {
        let line = to_utf8(line, self.encoding);
        let Some(separator) = own_separator(&line) else { return Ok(()) };
        self.fields.clear();
        separator.split(&line, Ending::Complete, &mut self.fields);
        let word = String::from_utf8_lossy(self.fields.get(0));
        let is_near =
            |verb: &&str| strsim::osa_distance(&word.to_lowercase(), verb) <= verb.len() / 3;
        let is_like_a_verb = self.fields.len() >= 3 && Verb::WORDS.iter().any(is_near);
        let [from, to] = [1, 2].map(|end| index.names().find(self.fields.get(end)).is_some());
        // "Counts of May" is a title.
        if from && to || is_like_a_verb && (from || to || word.starts_with(char::is_lowercase)) {
            Verb::parse(self.fields.get(0))?;
        }
        Ok(())
    }

    /// Whether `line` starts with a verb.
    pub(super) fn is_query(line: &[u8]) -> bool {
        let mut words =
            line.split(|byte| !byte.is_ascii_alphabetic()).filter(|word| !word.is_empty());
        own_separator(line).is_some() && words.next().is_some_and(|word| Verb::parse(word).is_ok())
    }
}

/// The bytes before the first that is at most a comma, which takes in blanks, breaks and quotes.
#[inline(always)]
fn field_len(text: &[u8]) -> usize {
    const ONES: u64 = u64::MAX / 0xff;
    let (words, tail) = text.as_chunks();
    for (index, &word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(word);
        // A borrow can only spoil the bytes after the first that is low.
        let low = word.wrapping_sub(ONES * u64::from(b',' + 1)) & !word & (0x80 * ONES);
        if low != 0 {
            return 8 * index + low.trailing_zeros() as usize / 8;
        }
    }
    8 * words.len() + tail.iter().take_while(|&&byte| byte > b',').count()
}

/// What follows the first word of `line`, unless the line is blank or a comment.
pub(super) fn own_separator(line: &[u8]) -> Option<Separator> {
    let line = &line[line.iter().position(|&byte| !is_blank(byte))?..];
    if matches!(line, [b'#', ..] | [b'"', b'#', ..]) || announced_separator(line).is_some() {
        return None;
    }
    let mut rest =
        line.iter().skip_while(|&&byte| byte.is_ascii_alphabetic() || matches!(byte, b'"' | b'_'));
    Some(match rest.find(|&&byte| byte != b' ') {
        Some(&byte @ (b'\t' | b',' | b';' | b'|')) => Separator::Byte(byte),
        _ => Separator::BlanksOrCommas,
    })
}

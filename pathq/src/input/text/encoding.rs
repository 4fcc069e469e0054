//! From whatever encoding a file has to UTF-8.
//!
//! A byte-order mark, or the zeros of UTF-16, decide for the whole stream; so does an option.
//! Otherwise text is UTF-8 where it is valid as that, and Windows-1252 elsewhere.

use std::borrow::Cow;
use std::io::Read;
use std::str::FromStr;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::is_blank;
use crate::input::InputError;
use crate::input::bytes::{Stream, peek};
use crate::input::error::{fault, shown};

/// A text encoding, by any of its labels in the WHATWG Encoding Standard.
///
/// ```
/// assert!("shift_jis".parse::<pathq::input::Encoding>().is_ok());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = InputError;

    fn from_str(label: &str) -> Result<Self, InputError> {
        let known = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        known.map(Self).ok_or_else(|| {
            fault!(
                Options,
                "no encoding is called {label:?}; some are windows-1251, gbk and shift_jis"
            )
        })
    }
}

/// The text of `stream` with no byte-order mark. It never waits for more than the first line.
pub(crate) fn decoded(
    mut stream: Stream<'_>,
    given: Option<Encoding>,
) -> Result<Stream<'_>, InputError> {
    let len = match peek(&mut stream, 1)?[..] {
        [] | [b'\n' | b'\r'] => 1,
        [0 | 0xef | 0xfe | 0xff] => 4,
        _ => 2,
    };
    let encoding = match peek(&mut stream, len)?[..] {
        [0xef, 0xbb, 0xbf, ..] => {
            stream.read_exact(&mut [0; 3])?;
            UTF_8
        }
        [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] => {
            return Err(fault!(Syntax, "this is UTF-32; save it as UTF-8"));
        }
        [0xff, 0xfe, ..] | [1..0x80, 0] => UTF_16LE,
        [0xfe, 0xff, ..] | [0, 1..0x80, ..] => UTF_16BE,
        _ => given.map_or(UTF_8, |given| given.0),
    };
    if encoding == UTF_8 {
        return Ok(stream);
    }
    Ok(Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(stream)))
}

/// `text` as UTF-8: borrowed if it is that already, else read in `fallback` or Windows-1252.
#[inline]
pub(crate) fn to_utf8(text: &[u8], fallback: Option<Encoding>) -> Cow<'_, [u8]> {
    if text.is_ascii() || str::from_utf8(text).is_ok() {
        return Cow::Borrowed(text);
    }
    let decoded = match fallback {
        Some(Encoding(encoding)) => encoding.decode_without_bom_handling(text).0.into_owned(),
        // Byte by byte, since one stray letter in a UTF-8 file should not spoil its neighbours.
        None => text.utf8_chunks().fold(String::new(), |all, chunk| {
            all + chunk.valid() + &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0
        }),
    };
    Cow::Owned(decoded.into_bytes())
}

/// Remembers the first line on which a name's encoding had to be guessed.
#[derive(Default)]
pub(crate) struct Guesses(Option<(usize, String)>);

impl Guesses {
    #[inline]
    pub(crate) fn name<'a>(&mut self, name: &'a [u8], line: usize) -> Cow<'a, [u8]> {
        let name = to_utf8(name, None);
        if let Cow::Owned(name) = &name {
            self.0.get_or_insert_with(|| (line, shown(name)));
        }
        name
    }

    pub(crate) fn warning(self) -> Option<String> {
        let (line, name) = self.0?;
        Some(format!(
            "line {line}: the name {name} is not UTF-8 and was read as Windows-1252; \
             give `Options::encoding` if the file has another encoding"
        ))
    }
}

/// Whether `start` has too many control characters for text, in one or in two bytes a letter.
pub(crate) fn is_binary(start: &[u8]) -> bool {
    let is_control = |byte: u8| byte < b' ' && !is_blank(byte);
    let is_utf16 = |unit: fn([u8; 2]) -> u16| {
        let units = start.as_chunks().0.iter().map(|&pair| unit(pair));
        let is_text = units.clone().all(|unit| unit > 0xff || !is_control(unit as u8));
        let mut first = units.clone().take(4);
        is_text && first.all(|unit| unit < 0x100) && units.clone().any(|unit| unit == 0x0a)
    };
    let has_mark = matches!(start, [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, 0, 0xfe, 0xff, ..]);
    let controls = start.iter().filter(|&&byte| is_control(byte)).count();
    controls > start.len() / 32 + 2
        && !(has_mark || is_utf16(u16::from_le_bytes) || is_utf16(u16::from_be_bytes))
}

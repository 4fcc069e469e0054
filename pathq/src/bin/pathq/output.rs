//! Numbers, names and JSON, appended to a buffer.

use std::fmt::Display;
use std::io::{self, Write};

use pathq::input::Number;

use crate::failure::Failure;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Style {
    Plain,
    Json,
}

pub(crate) const STDOUT: &str = "standard output";

/// Writes to standard output at once.
pub(crate) fn print(text: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_ref())
        .and_then(|()| out.flush())
        .map_err(|error| Failure::io(STDOUT, &error))
}

#[inline]
pub(crate) fn integer(value: impl itoa::Integer, out: &mut Vec<u8>) {
    out.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
}

/// An integer exactly, a float in the fewest digits that read back the same. Both are JSON.
#[inline]
pub(crate) fn number(value: Number, out: &mut Vec<u8>) {
    match value {
        Number::Integer(value) => match i64::try_from(value) {
            Ok(narrow) => integer(narrow, out),
            Err(_) => integer(value, out),
        },
        Number::Float(value) => {
            let mut digits = zmij::Buffer::new();
            let digits = digits.format(value);
            out.extend_from_slice(digits.strip_suffix(".0").unwrap_or(digits).as_bytes());
        }
    }
}

/// Escapes what has been appended since `start`, so that it stays on its line and no two names
/// print alike: backslashes and control characters, and for JSON also double quotes.
#[inline]
pub(crate) fn escape(style: Style, start: usize, out: &mut Vec<u8>) {
    if !out[start..].iter().any(|byte| matches!(byte, ..b' ' | b'"' | b'\\' | 0x7f..)) {
        return;
    }
    for letter in String::from_utf8_lossy(&out.split_off(start)).chars() {
        match (letter, style) {
            ('\t' | '\n' | '\r' | '\\', _) | ('"', Style::Json) => {
                out.extend(letter.escape_default().map(|c| c as u8))
            }
            // Some programs break lines at Unicode's line and paragraph separators.
            _ if letter.is_control() || matches!(letter, '\u{2028}' | '\u{2029}') => {
                out.extend(format!("\\u{:04x}", u32::from(letter)).bytes())
            }
            _ => out.extend(letter.encode_utf8(&mut [0; 4]).bytes()),
        }
    }
}

/// A JSON string.
pub(crate) fn quoted(text: impl Display) -> String {
    let mut content = text.to_string().into_bytes();
    escape(Style::Json, 0, &mut content);
    format!("\"{}\"", String::from_utf8_lossy(&content))
}

/// A JSON object, from values that print as JSON.
pub(crate) fn object(members: &[(&str, &dyn Display)]) -> String {
    let members: Vec<_> = members.iter().map(|(key, value)| format!("\"{key}\":{value}")).collect();
    format!("{{{}}}", members.join(","))
}

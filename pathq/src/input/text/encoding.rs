//! From whatever encoding a file has to UTF-8.
//!
//! A byte-order mark, or the zeros of UTF-16, decide for the whole stream; so does an option.
//! Otherwise text is UTF-8 where it is valid as that, and Windows-1252 elsewhere.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::str::FromStr;

use encoding_rs::{Decoder, DecoderResult, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::is_blank;
use crate::input::InputError;
use crate::input::bytes::{SAMPLE, Stream, peek};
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

/// The text of `stream` with no byte-order mark, and the name of its encoding. It never waits for
/// more than the first line.
pub(crate) fn decoded(
    mut stream: Stream<'_>,
    given: Option<Encoding>,
) -> Result<(Stream<'_>, &'static str), InputError> {
    let given = given.map_or(UTF_8, |given| given.0);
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
        [0xff, 0xfe, ..] => UTF_16LE,
        [0xfe, 0xff, ..] => UTF_16BE,
        _ if [UTF_16LE, UTF_16BE].contains(&given) => given,
        [1..0x80, 0] => UTF_16LE,
        [0, 1..0x80, ..] => UTF_16BE,
        _ => given,
    };
    if encoding != UTF_8 {
        stream = Box::new(Decoding::new(stream, encoding));
    }
    Ok((stream, encoding.name()))
}

/// Decodes a stream, and fails at bytes that stand for no letter. A replacement character in their
/// place could make two names one.
struct Decoding<'a> {
    stream: BufReader<Stream<'a>>,
    decoder: Decoder,
    text: Cursor<Vec<u8>>,
    has_ended: bool,
    /// The LFs and the CRs so far. The greater is the number of line breaks.
    breaks: [usize; 2],
}

impl<'a> Decoding<'a> {
    fn new(stream: Stream<'a>, encoding: &'static encoding_rs::Encoding) -> Self {
        let (stream, decoder) = (BufReader::new(stream), encoding.new_decoder_with_bom_removal());
        Self { stream, decoder, text: Cursor::default(), has_ended: false, breaks: [0; 2] }
    }

    fn decode_more(&mut self) -> io::Result<()> {
        let bytes = self.stream.fill_buf()?;
        let room = self.decoder.max_utf8_buffer_length_without_replacement(bytes.len());
        let mut text = vec![0; room.expect("a buffer is far from overflowing")];
        self.has_ended = bytes.is_empty();
        let (outcome, read, written) =
            self.decoder.decode_to_utf8_without_replacement(bytes, &mut text, self.has_ended);
        self.stream.consume(read);
        text.truncate(written);
        for (count, byte) in self.breaks.iter_mut().zip(*b"\n\r") {
            *count += memchr::memchr_iter(byte, &text).count();
        }
        if let DecoderResult::Malformed(..) = outcome {
            self.has_ended = true;
            let encoding = self.decoder.encoding().name();
            let cause = fault!(
                Syntax,
                "some bytes are not {encoding}; the file is damaged, or has another encoding"
            );
            return Err(io::Error::other(cause.on_line(self.breaks[0].max(self.breaks[1]) + 1)));
        }
        self.text = Cursor::new(text);
        Ok(())
    }
}

impl Read for Decoding<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.text.fill_buf()?.is_empty() && !self.has_ended {
            self.decode_more()?;
        }
        self.text.read(buffer)
    }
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

    /// The encoding that some name was taken to have.
    pub(crate) fn encoding(&self) -> Option<&'static str> {
        self.0.as_ref().map(|_| WINDOWS_1252.name())
    }

    pub(crate) fn warning(self) -> Option<String> {
        let (line, name) = self.0?;
        Some(format!(
            "line {line}: the name {name} is not UTF-8 and was read as Windows-1252; \
             give `Options::encoding` if the file has another encoding"
        ))
    }
}

fn is_control(byte: u8) -> bool {
    byte < b' ' && !is_blank(byte)
}

/// The byte order in which `start` reads as UTF-16 with no mark, if there is one.
///
/// Names may be in any script, but digits and separators are ASCII, and so have a zero byte. So
/// have the low heights of a tile, which is why a line break must show too.
pub(crate) fn unmarked_utf16(start: &[u8]) -> Option<Encoding> {
    let ascii_in = |unit: fn([u8; 2]) -> u16| {
        let units = start.as_chunks().0.iter().map(|&pair| unit(pair));
        let mut ascii = units.filter(|&unit| unit < 0x80).map(|unit| unit as u8);
        let has_lines =
            start.len() < SAMPLE || ascii.clone().any(|byte| matches!(byte, b'\n' | b'\r'));
        let count = ascii.clone().count();
        (has_lines && count > start.len() / 16 && !ascii.any(is_control)).then_some(count)
    };
    let [little, big] = [u16::from_le_bytes, u16::from_be_bytes].map(ascii_in);
    little.or(big).map(|_| Encoding(if little >= big { UTF_16LE } else { UTF_16BE }))
}

/// Whether `start` has too many control characters for text, in one or in two bytes a letter.
pub(crate) fn is_binary(start: &[u8]) -> bool {
    let has_mark = matches!(start, [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, 0, 0xfe, 0xff, ..]);
    let controls = start.iter().filter(|&&byte| is_control(byte)).count();
    controls > start.len() / 32 + 2 && !has_mark && unmarked_utf16(start).is_none()
}

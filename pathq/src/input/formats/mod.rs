//! One reader for each format, from a file's content to a [`Forest`].
//!
//! A new format is a module with a [`Reader`], and an entry in the list below.

mod asc;
pub(super) mod dimacs;
pub(super) mod guess;
pub(super) mod hgt;
mod newick;
mod nexus;
pub(super) mod puu;
mod swc;
mod table;
pub(super) mod tiff;

use std::fmt;
use std::str::FromStr;

use guess::{Clues, Sign};
use rank_select::LoadError;

use super::bytes::{Stream, magic};
use super::error::fault;
use super::forest::Forest;
use super::text::Text;
use super::text::encoding::{Guesses, decoded, unmarked_utf16};
use super::{InputError, Options, Provenance};
use crate::Over;

/// Declares [`Format`] with a variant for each entry, and ties the variant to its reader.
macro_rules! formats {
    ($($(#[$doc:meta])* $format:ident => $reader:expr,)+) => {
        /// A format of file.
        ///
        /// ```
        /// assert_eq!("newick".parse::<pathq::input::Format>()?.name(), "newick");
        /// # Ok::<(), pathq::input::InputError>(())
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Format {
            $($(#[$doc])* $format,)+
        }

        impl Format {
            /// All formats.
            pub const ALL: &[Self] = &[$(Self::$format),+];

            pub(super) fn reader(self) -> &'static Reader {
                match self {
                    $(Self::$format => &$reader,)+
                }
            }
        }
    };
}

formats! {
    /// Parentheses, white space, then the weights in preorder.
    Puu => puu::READER,
    /// A table with a row for each node: its id, its parent's, and a weight.
    Parents => table::PARENTS,
    /// A table with a row for each edge: its two ends and a weight.
    Edges => table::EDGES,
    /// A tree of a Newick file.
    Newick => newick::READER,
    /// The minimum spanning forest of a DIMACS shortest-path graph.
    Dimacs => dimacs::READER,
    /// The minimum spanning forest of an SRTM tile.
    Hgt => hgt::READER,
    /// The minimum spanning forest of an ESRI ASCII grid.
    Asc => asc::READER,
    /// A stored [`NamedIndex`](crate::NamedIndex).
    Index => NO_INDEX,
    /// A tree from the trees block of a NEXUS file.
    Nexus => nexus::READER,
    /// A neuron, whose edges weigh the distance between their ends.
    Swc => swc::READER,
    /// The minimum spanning forest of a GeoTIFF's first band. It needs the feature `all-formats`.
    Tiff => tiff::READER,
}

impl Format {
    /// The name on the command line.
    pub fn name(self) -> &'static str {
        self.reader().name
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = InputError;

    fn from_str(name: &str) -> Result<Self, InputError> {
        let known = Self::ALL.iter().copied().find(|format| format.name() == name);
        known.ok_or_else(|| fault!(Options, "no format is called {name:?}"))
    }
}

/// All that the rest of the crate knows of a format.
pub(super) struct Reader {
    name: &'static str,
    /// Where the weights sit, unless [`Options::weights`] may choose.
    pub(super) over: Option<Over>,
    /// The fields of [`Options`] that apply, beside those that apply to every format.
    options: &'static [&'static str],
    /// How strongly a file's name and first bytes point to this format.
    sign: fn(&Clues<'_>) -> Option<Sign>,
    read: Read,
}

impl Reader {
    /// Whether an option applies, which may be given with a value: `header = true`.
    pub(super) fn takes(&self, option: &str) -> bool {
        self.options.iter().any(|taken| Some(*taken) == option.split(' ').next())
    }
}

/// A reader's function, which takes either the bytes of a file or its decoded text.
enum Read {
    Bytes(fn(Stream<'_>, &mut Reading<'_>) -> Result<Forest, InputError>),
    Text(fn(&mut Text<'_>, &mut Reading<'_>) -> Result<Forest, InputError>),
}

/// A stored index is opened before any reader is asked, so what comes here is none.
const NO_INDEX: Reader = Reader {
    name: "index",
    over: None,
    options: &[],
    sign: |_| None,
    read: Read::Bytes(|_, _| Err(LoadError::Foreign.into())),
};

/// The reading of one file: what a reader is told, and what it tells besides the forest.
pub(super) struct Reading<'a> {
    options: &'a Options,
    /// The format. A table's may be unknown until its reader has seen the header.
    format: Option<Format>,
    /// What pointed to the format, if that was guessed.
    sign: Option<Sign>,
    pub(super) warnings: Vec<String>,
    pub(super) provenance: Provenance,
}

impl<'a> Reading<'a> {
    pub(super) fn new(options: &'a Options) -> Self {
        Self {
            options,
            format: options.format,
            sign: None,
            warnings: Vec::new(),
            provenance: Provenance::default(),
        }
    }

    /// Reads `stream`, which begins with `start` and comes from a file called `name`.
    pub(super) fn read(
        &mut self,
        stream: Stream<'_>,
        start: &[u8],
        name: &str,
    ) -> Result<(Format, Forest), InputError> {
        if start.is_empty() {
            return Err(fault!(Syntax, "the file is empty"));
        }
        if !matches!(self.format, Some(Format::Hgt | Format::Index)) {
            magic::refuse_foreign(start)?;
        }
        let (extension, options) = (&guess::extension(name)[..], self.options);
        if self.format.is_none() {
            (self.sign, self.format) = Clues::new(extension, start, options).best_binary().unzip();
        }
        if let Some(format) = self.format
            && let Read::Bytes(read) = format.reader().read
        {
            options.over(format)?;
            return Ok((format, read(stream, self)?));
        }

        let (stream, encoding) =
            decoded(stream, options.encoding.or_else(|| unmarked_utf16(start)))?;
        let text = &mut Text::new(stream);
        self.provenance.encoding = Some(encoding);
        if self.format.is_none() {
            let clues = Clues::new(extension, guess::start(text)?, options);
            (self.sign, self.format) = clues.best_text().unzip();
        }
        self.format.map(|format| options.over(format)).transpose()?;
        let forest = match self.format.map(|format| &format.reader().read) {
            Some(Read::Text(read)) => read(text, self)?,
            _ => table::read(text, self)?,
        };
        Ok((self.format.expect("a table's reader settles its format"), forest))
    }

    /// Takes note of names that were not in the file's encoding.
    fn note_guesses(&mut self, guesses: Guesses) {
        self.provenance.encoding = guesses.encoding().or(self.provenance.encoding);
        self.warnings.extend(guesses.warning());
    }
}

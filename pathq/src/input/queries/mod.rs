//! Queries as text: `count 17 4711 -5 20.5`.

mod bound;
mod file;
mod header;
mod line;

use std::ops::Range;

use bound::Bound;
pub use file::{QueryBlock, QueryFile};

use super::InputError;
use super::error::{fault, shown};
use super::text::number::parse_float;
use crate::names::digits::parse_unsigned;
use crate::{NamedIndex, Node, Order, Path, Rank};

/// A query whose names have become nodes and whose bounds have become ranks, ready for
/// [`NamedIndex::ranked`].
///
/// ```
/// use pathq::input::{self, Query};
/// use pathq::{NamedIndex, Order, Path};
///
/// let tree = input::read_from(&b"(()()) 7 3 9"[..], "", &Default::default())?;
/// let index = NamedIndex::new(&tree, Default::default());
/// let count = Query::parse("count 1 2 3.5 inf", &index)?;
/// assert_eq!(count, Some(Query::Count(Path::nodes(1, 2), 1..3)));
/// assert_eq!(Query::parse("# a comment", &index)?, None);
/// let median = Query::from_fields(&["median", "0", "@2"], &index)?;
/// assert_eq!(median, Query::Pick(Path::nodes(0, 2), Order::Median));
/// # Ok::<(), input::InputError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub enum Query {
    /// `median U V`, `select U V K` or `quantile U V Q`.
    Pick(Path, Order),
    /// `count U V LO HI`.
    Count(Path, Range<Rank>),
    /// `report U V LO HI`.
    Report(Path, Range<Rank>),
}

#[derive(Clone, Copy, PartialEq)]
enum Verb {
    Median,
    Select,
    Quantile,
    Count,
    Report,
}

/// A number that some verb takes.
#[derive(Clone, Copy)]
enum Argument {
    K,
    Q,
    Low,
    High,
}

/// The most fields in a query.
const MOST_FIELDS: usize = 5;

impl Verb {
    /// What [`exactly`](Self::exactly) knows.
    const WORDS: &[&str] = &["median", "select", "quantile", "count", "report"];

    #[inline]
    fn exactly(word: &[u8]) -> Option<Self> {
        match word {
            b"median" => Some(Self::Median),
            b"select" => Some(Self::Select),
            b"quantile" => Some(Self::Quantile),
            b"count" => Some(Self::Count),
            b"report" => Some(Self::Report),
            _ => None,
        }
    }

    /// In any letter case.
    fn parse(word: &[u8]) -> Result<Self, InputError> {
        let mut lower = [0; "quantile".len()];
        let verb = lower.get_mut(..word.len()).and_then(|lower| {
            lower.copy_from_slice(word);
            lower.make_ascii_lowercase();
            Self::exactly(lower)
        });
        verb.ok_or_else(|| {
            fault!(
                Syntax,
                "{} is no query; those are median, select, quantile, count and report",
                shown(word)
            )
        })
    }

    /// The numbers that follow the two ends.
    #[inline]
    fn arguments(self) -> &'static [Argument] {
        match self {
            Self::Median => &[],
            Self::Select => &[Argument::K],
            Self::Quantile => &[Argument::Q],
            Self::Count | Self::Report => &[Argument::Low, Argument::High],
        }
    }

    /// The fields of such a query, with the verb.
    #[inline]
    fn fields(self) -> usize {
        3 + self.arguments().len()
    }

    fn miscounted(self, found: usize) -> InputError {
        let usage = match self {
            Self::Median => "median U V",
            Self::Select => "select U V K",
            Self::Quantile => "quantile U V Q",
            Self::Count => "count U V LO HI",
            Self::Report => "report U V LO HI",
        };
        let hint = if found > self.fields() {
            "; a name with a blank or a comma goes in double quotes"
        } else {
            ""
        };
        fault!(Syntax, "`{usage}` has {} fields, but this has {found}{hint}", self.fields())
    }

    /// Reads the fields after the verb, of which those it does not take are ignored.
    #[inline(always)]
    fn query(
        self,
        [from, to, first, second]: [&[u8]; MOST_FIELDS - 1],
        index: &NamedIndex,
    ) -> Result<Query, InputError> {
        let path = index.path(node(from, index)?, node(to, index)?);
        Ok(match self {
            Self::Median => Query::Pick(path, Order::Median),
            Self::Select => Query::Pick(path, Order::Kth(position(first)?)),
            Self::Quantile => match parse_float(first) {
                Some(q @ 0.0..=1.0) => Query::Pick(path, Order::Quantile(q)),
                _ => {
                    return Err(fault!(
                        Syntax,
                        "the quantile {} is not a number from 0 to 1",
                        shown(first)
                    ));
                }
            },
            Self::Count | Self::Report => {
                let (low, high) = (Bound::parse(first)?, Bound::parse(second)?);
                if low.is_above(high) {
                    return Err(fault!(
                        Syntax,
                        "LO {} is above HI {}",
                        shown(first),
                        shown(second)
                    ));
                }
                let ranks = bound::ranks(index.index(), low, high);
                if self == Self::Count {
                    Query::Count(path, ranks)
                } else {
                    Query::Report(path, ranks)
                }
            }
        })
    }
}

#[inline(always)]
fn node(name: &[u8], index: &NamedIndex) -> Result<Node, InputError> {
    index.names().find(name).ok_or_else(|| InputError::unknown_node(name, index.names()))
}

/// K, in any spelling of a whole number. One too large for a `usize` is too large for any path.
#[inline]
fn position(text: &[u8]) -> Result<usize, InputError> {
    let whole = || parse_float(text).filter(|k| *k >= 0.0 && k.fract() == 0.0).map(|k| k as u64);
    let k = parse_unsigned(text).or_else(whole);
    k.map(|k| k as usize)
        .ok_or_else(|| fault!(Syntax, "K {} is not a whole number from 0", shown(text)))
}

impl Query {
    /// Reads one line. A blank line or a comment is no query.
    pub fn parse(line: impl AsRef<[u8]>, index: &NamedIndex) -> Result<Option<Self>, InputError> {
        line::Parser::default().parse(line.as_ref(), index)
    }

    /// Reads a query that is split into its fields already, as a command line is. An unknown name
    /// gets the [nearest](InputError::with_nearest) ones.
    pub fn from_fields(
        fields: &[impl AsRef<[u8]>],
        index: &NamedIndex,
    ) -> Result<Self, InputError> {
        let field = |index: usize| fields.get(index).map_or(&[][..], AsRef::as_ref);
        let verb = Verb::parse(field(0))?;
        if fields.len() != verb.fields() {
            return Err(verb.miscounted(fields.len()));
        }
        verb.query([1, 2, 3, 4].map(field), index)
            .map_err(|error| error.with_nearest(index.names()))
    }
}

//! The kinds of query: their words, their fields, and the request that those fields make.

use super::bound::{self, Bound};
use super::{Query, Request};
use crate::input::InputError;
use crate::input::error::{fault, shown};
use crate::input::text::number::parse_float;
use crate::named_index::{ROOT, ROOT_ALONE};
use crate::names::digits::parse_unsigned;
use crate::{NamedIndex, Order, Path};

/// Declares [`Verb`] with a variant for each entry, and ties the variant to its word.
macro_rules! verbs {
    ($($verb:ident => $word:literal,)+) => {
        #[derive(Clone, Copy, PartialEq)]
        pub(super) enum Verb {
            $($verb,)+
        }

        impl Verb {
            /// The word of each verb, in their order.
            pub(super) const WORDS: &[&str] = &[$($word),+];

            #[inline]
            pub(super) fn exactly(word: &[u8]) -> Option<Self> {
                $(if word == $word.as_bytes() {
                    return Some(Self::$verb);
                })+
                None
            }
        }
    };
}

verbs! {
    Median => "median",
    Select => "select",
    Quantile => "quantile",
    Count => "count",
    Report => "report",
    Sum => "sum",
    Distance => "distance",
    Min => "min",
    Max => "max",
    Argmin => "argmin",
    Argmax => "argmax",
    Length => "length",
    Lca => "lca",
}

/// A number that some verb takes.
#[derive(Clone, Copy)]
pub(super) enum Argument {
    K,
    Q,
    Low,
    High,
}

/// The most fields in a query.
pub(super) const MOST_FIELDS: usize = 5;

impl Verb {
    /// In any letter case.
    pub(super) fn parse(word: &[u8]) -> Result<Self, InputError> {
        let known = Self::WORDS.iter().find(|known| known.as_bytes().eq_ignore_ascii_case(word));
        known.and_then(|known| Self::exactly(known.as_bytes())).ok_or_else(|| {
            fault!(Syntax, "{} is no query; those are {}", shown(word), Self::WORDS.join(", "))
        })
    }

    /// The numbers that follow the two ends.
    #[inline]
    pub(super) fn arguments(self) -> &'static [Argument] {
        match self {
            Self::Select => &[Argument::K],
            Self::Quantile => &[Argument::Q],
            Self::Count | Self::Report => &[Argument::Low, Argument::High],
            _ => &[],
        }
    }

    /// The fields of such a query, with the verb.
    #[inline]
    pub(super) fn fields(self) -> usize {
        3 + self.arguments().len()
    }

    pub(super) fn miscounted(self, found: usize) -> InputError {
        let spelt = |&argument: &Argument| [" K", " Q", " LO", " HI"][argument as usize];
        let arguments = String::from_iter(self.arguments().iter().map(spelt));
        let (word, fields) = (Self::WORDS[self as usize], self.fields());
        let hint = if found > fields {
            "; a name with a blank or a comma goes in double quotes"
        } else {
            ""
        };
        fault!(Syntax, "`{word} U V{arguments}` has {fields} fields, but this has {found}{hint}")
    }

    /// Reads the fields after the verb, of which those it does not take are ignored.
    #[inline(always)]
    pub(super) fn request(
        self,
        [from, to, first, second]: [&[u8]; MOST_FIELDS - 1],
        index: &NamedIndex,
    ) -> Result<Request, InputError> {
        let path = path([from, to], index)?;
        let pick = |order| Request::Query(Query::Pick(path, order));
        Ok(match self {
            Self::Median => pick(Order::Median),
            Self::Select => pick(Order::Kth(position(first)?)),
            Self::Quantile => pick(Order::Quantile(quantile(first)?)),
            Self::Min => pick(Order::MIN),
            Self::Max => pick(Order::MAX),
            Self::Argmin => Request::Locate(path, Order::MIN),
            Self::Argmax => Request::Locate(path, Order::MAX),
            Self::Sum | Self::Distance => Request::Sum(path),
            Self::Length => Request::Length(path),
            Self::Lca => Request::Lca(path),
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
                let query = if self == Self::Count { Query::Count } else { Query::Report };
                Request::Query(query(path, bound::ranks(index, low, high)))
            }
        })
    }
}

#[inline(always)]
fn path(ends: [&[u8]; 2], index: &NamedIndex) -> Result<Path, InputError> {
    match [index.names().find(ends[0]), index.names().find(ends[1])] {
        [Some(from), Some(to)] => Ok(index.path(from, to)),
        found => {
            (index.path_with_root(found, ends.map(|name| name == ROOT.as_bytes()))).map_err(|end| {
                match ends[end] == ROOT.as_bytes() {
                    true => fault!(Syntax, "{ROOT_ALONE}"),
                    false => InputError::unknown_node(ends[end], index.names()),
                }
            })
        }
    }
}

#[inline]
fn quantile(text: &[u8]) -> Result<f64, InputError> {
    parse_float(text)
        .filter(|q| (0.0..=1.0).contains(q))
        .ok_or_else(|| fault!(Syntax, "the quantile {} is not a number from 0 to 1", shown(text)))
}

/// K, in any spelling of a whole number. One too large for a `usize` is too large for any path.
#[inline]
fn position(text: &[u8]) -> Result<usize, InputError> {
    let whole = || parse_float(text).filter(|k| *k >= 0.0 && k.fract() == 0.0).map(|k| k as u64);
    let k = parse_unsigned(text).or_else(whole);
    k.map(|k| k as usize)
        .ok_or_else(|| fault!(Syntax, "K {} is not a whole number from 0", shown(text)))
}

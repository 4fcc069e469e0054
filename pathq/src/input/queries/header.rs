//! The header of a query file, which says where the fields of a query stand.
//!
//! ```text
//! query,pair,from,to,k,lo,hi
//! select,1,Elm,Oak,0,,           select Elm Oak 0
//! count,2,Elm,Oak,,6,12          count Elm Oak 6 12
//! ```

use super::{Argument, MOST_FIELDS, Verb};
use crate::input::text::fields::{Ending, Separator};
use crate::names::strings::Strings;

// What a header may call each column. Letter case, blanks and punctuation do not count.
const VERB: &[&str] = &["query", "command", "subcommand", "op", "operation", "kind", "type"];
const START: &[&str] = &["u", "a", "1", "first", "from", "source", "src", "start", "origin"];
const END: &[&str] = &["v", "b", "2", "second", "to", "target", "dst", "end", "destination"];

/// What may stand before or after the name of an end or an argument: `from_node`, `lower bound`.
const AFFIXES: &[&str] = &["", "node", "vertex", "id", "name", "bound", "weight", "value"];

/// In the order of [`Argument`].
const ARGUMENTS: [&[&str]; 4] = [
    &["k", "rank"],
    &["q", "quantile"],
    &["lo", "low", "lower", "min", "minimum"],
    &["hi", "high", "upper", "max", "maximum"],
];

#[derive(Clone, Copy, Debug)]
pub(super) struct Header {
    /// The number of the header's line. Titles may stand above it.
    pub(super) line: usize,
    pub(super) separator: Separator,
    pub(super) width: usize,
    /// The column of the verbs.
    pub(super) verb: usize,
    /// The columns of U and V.
    ends: [usize; 2],
    /// The column of each [`Argument`] that the header names.
    arguments: [Option<usize>; 4],
}

impl Header {
    /// The header that `text` is, if it is one.
    pub(super) fn parse(line: usize, text: &[u8], separator: Separator) -> Option<Self> {
        let mut names = Strings::default();
        separator.split(text, Ending::Complete, &mut names);
        let letters = |name: &[u8]| {
            let letters = name.iter().filter(|byte| byte.is_ascii_alphanumeric());
            String::from_iter(letters.map(|letter| char::from(letter.to_ascii_lowercase())))
        };
        let plain = Vec::from_iter(names.iter().map(letters));
        let verb = plain.iter().position(|name| VERB.contains(&&name[..]))?;
        let named = |wanted: &[&str]| {
            plain.iter().position(|name| {
                let cores = AFFIXES
                    .iter()
                    .flat_map(|affix| [name.strip_prefix(affix), name.strip_suffix(affix)]);
                cores.flatten().any(|core| wanted.contains(&core))
            })
        };
        let ends = match (named(START), named(END)) {
            (Some(start), Some(end)) => [start, end],
            _ if verb > 0 => return None,
            (Some(start), None) => [start, start + 1],
            (None, Some(end @ 2..)) => [end - 1, end],
            (None, _) => [1, 2],
        };
        let is_word = |&column: &usize| names.get(column).iter().any(u8::is_ascii_alphabetic);
        let arguments = ARGUMENTS.map(|wanted| named(wanted).filter(|at| !ends.contains(at)));
        let header = Self { line, separator, width: names.len(), verb, ends, arguments };
        ends.iter().all(is_word).then_some(header)
    }

    /// Whether some field stands elsewhere than in a typed query.
    pub(super) fn moves_fields(&self) -> bool {
        let mut arguments = self.arguments.iter().zip([3, 3, 3, 4]);
        (self.verb, self.ends) != (0, [1, 2])
            || arguments.any(|(column, usual)| column.is_some_and(|column| column != usual))
    }

    /// The columns of `row` that hold the fields after `verb`.
    pub(super) fn columns(&self, verb: Verb, row: &Strings) -> [usize; MOST_FIELDS - 1] {
        let wanted = verb.arguments();
        let named = |argument: &Argument| self.arguments[*argument as usize];
        let is_filled = |column: usize| !row.get(column).is_empty();
        // An argument with no name of its own stands in the next column that is meant for numbers.
        let has_enough_names = self.arguments.iter().flatten().count() >= wanted.len();
        let for_numbers = (0..self.width + wanted.len()).filter(|&column| match has_enough_names {
            true => self.arguments.contains(&Some(column)),
            false => column != self.verb && self.ends.iter().all(|&end| column > end),
        });
        // So do all arguments of a row that stops short: `count,a,b,6,12` under `k,lo,hi`.
        let stops_short = wanted.iter().filter_map(named).any(|column| column >= row.len())
            && for_numbers.clone().take(wanted.len()).all(is_filled);
        let own = |argument: &Argument| named(argument).filter(|_| !stops_short);
        let mut spare =
            for_numbers.filter(|&column| wanted.iter().all(|other| own(other) != Some(column)));

        let mut columns = [self.ends[0], self.ends[1], usize::MAX, usize::MAX];
        for (column, argument) in columns[2..].iter_mut().zip(wanted) {
            *column = own(argument).or_else(|| spare.next()).unwrap_or(usize::MAX);
        }
        columns
    }
}

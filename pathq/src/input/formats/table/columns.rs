//! Which kind of table it is, and which columns to read.

use super::is_absent;
use super::rows::Row;
use crate::input::error::{fault, shown};
use crate::input::text::encoding::to_utf8;
use crate::input::{ChosenColumn, Column, Format, InputError, Options};
use crate::names::strings::Strings;

/// Stands for the weights of a table that has none. Every row's field there is empty.
pub(super) const NO_COLUMN: usize = usize::MAX;

/// The words of a column's name in lower case: `edgeID` and `Edge_id` both give `edge` and `id`.
fn words(name: &[u8]) -> Vec<String> {
    let name = String::from_utf8_lossy(&to_utf8(name, None)).into_owned();
    let (mut spaced, mut previous) = (String::new(), ' ');
    for letter in name.chars() {
        spaced.extend((letter.is_uppercase() && previous.is_lowercase()).then_some(' '));
        spaced.push(if letter.is_alphabetic() { letter } else { ' ' });
        previous = letter;
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

/// Whether a column of this name holds ids or row numbers, and so no weights.
fn holds_ids(name: &[u8]) -> bool {
    const ENDINGS: [&str; 12] = [
        "index",
        "idx",
        "no",
        "nr",
        "row",
        "rownum",
        "key",
        "code",
        "pk",
        "identifier",
        "unnamed",
        "rowname",
    ];
    const NUMBERED: [&str; 6] = ["row", "line", "edge", "node", "record", "serial"];
    // Any other word that ends like OBJECTID, COMID or osmid is taken for an id.
    const ENGLISH: [&str; 9] =
        ["paid", "bid", "acid", "lipid", "fluid", "liquid", "solid", "humid", "mid"];
    match &Vec::from_iter(words(name).iter().map(String::as_str))[..] {
        [] => name == b"#" || name.starts_with(b"..."),
        [.., what, "number" | "num"] => NUMBERED.contains(what),
        ["id", ..] => true,
        [.., last] => ENDINGS.contains(last) || last.ends_with("id") && !ENGLISH.contains(last),
    }
}

/// Whether a column of this name holds some measure, even if that goes 1, 2, 3.
pub(super) fn holds_measures(name: &[u8]) -> bool {
    const STEMS: [&str; 14] = [
        "weight", "len", "dist", "cost", "height", "elev", "alt", "depth", "time", "val", "price",
        "capacity", "score", "size",
    ];
    let is_measure = |word: &String| {
        STEMS.iter().any(|stem| word.starts_with(stem)) || matches!(&word[..], "w" | "km" | "m")
    };
    words(name).iter().any(is_measure)
}

/// What a column is read for.
struct Role<'a> {
    option: &'static str,
    /// The headers that need no option.
    usual: &'static [&'static str],
    given: Option<&'a Column>,
}

/// The roles of the two columns of ids, and of the column of weights.
fn roles(format: Format, options: &Options) -> [Role<'_>; 3] {
    let role = |option, usual, given| Role { option, usual, given: Option::as_ref(given) };
    let weight = role("weight", &["weight"], &options.weight);
    match format {
        Format::Edges => [
            role("from", &["source", "from"], &options.from),
            role("to", &["target", "to"], &options.to),
            weight,
        ],
        _ => [
            role("node", &["id", "node"], &options.node),
            role("parent", &["parent"], &options.parent),
            weight,
        ],
    }
}

/// What is read from each of `columns`, for [`Provenance`](crate::input::Provenance).
pub(super) fn chosen(
    format: Format,
    columns: [usize; 3],
    header: Option<&Row>,
    options: &Options,
) -> Vec<ChosenColumn> {
    let name = |column, header: &Row| {
        String::from_utf8_lossy(&to_utf8(header.fields.get(column), None)).into_owned()
    };
    let read =
        roles(format, options).into_iter().zip(columns).filter(|&(_, column)| column != NO_COLUMN);
    read.map(|(role, column)| ChosenColumn {
        role: role.option,
        number: column + 1,
        name: header.map(|header| name(column, header)),
    })
    .collect()
}

impl Role<'_> {
    /// The columns of `header` that have a name which this role asks for.
    fn named_in(&self, header: &Strings) -> Vec<usize> {
        let given = match self.given {
            Some(Column::Name(name)) => Some(name.trim().to_lowercase()),
            Some(Column::Number(number)) if *number > header.len() => Some(number.to_string()),
            _ => None,
        };
        let is_named = |name: &str| match &given {
            Some(given) => name.eq_ignore_ascii_case(given),
            None => self.usual.iter().any(|usual| name.eq_ignore_ascii_case(usual)),
        };
        // Every guess at a table's form asks this of many cells, and nearly all need no decoding.
        let is_wanted = |name: &[u8]| match str::from_utf8(name) {
            Ok(name) if name.is_ascii() => is_named(name.trim()),
            _ => is_named(&String::from_utf8_lossy(&to_utf8(name, None)).trim().to_lowercase()),
        };
        (0..header.len()).filter(|&column| is_wanted(header.get(column))).collect()
    }
}

/// How many roles, in the kind of table that fits best, find their name in `row`.
pub(super) fn names_found(row: &Strings, options: &Options) -> usize {
    let found = |format| {
        roles(format, options).iter().filter(|role| !role.named_in(row).is_empty()).count()
    };
    found(Format::Parents).max(found(Format::Edges))
}

/// What the top of a table says about its columns.
pub(super) struct Top<'a> {
    pub(super) header: Option<&'a Strings>,
    /// A typical row.
    pub(super) example: &'a Strings,
    /// The first rows of data.
    pub(super) data: &'a [Row],
    /// The columns that hold anything, in the header or below.
    pub(super) used: Vec<usize>,
}

impl Top<'_> {
    /// The kind of table, unless `known`, and its columns of ids and of weights.
    pub(super) fn columns(
        &self,
        known: Option<Format>,
        options: &Options,
    ) -> Result<(Format, [usize; 3]), InputError> {
        let format = known.map_or_else(|| self.format(options), Ok)?;
        let roles = roles(format, options);
        let mut columns = [None; 3];
        for (column, role) in columns.iter_mut().zip(&roles) {
            *column = self.column(role)?;
        }
        // An option takes a column away from a role that only has its usual name.
        for index in 0..3 {
            let twin = (0..3).find(|&other| other != index && columns[other] == columns[index]);
            if roles[index].given.is_none() && twin.is_some() {
                columns[index] = None;
            }
        }
        if columns[0].is_some() && columns[0] == columns[1] {
            return Err(fault!(
                Options,
                "`Options::{}` and `Options::{}` name the same column",
                roles[0].option,
                roles[1].option
            ));
        }

        // The columns left over go to the roles left over, if no other order could be meant.
        let mut spare: Vec<_> =
            self.used.iter().copied().filter(|&column| !columns.contains(&Some(column))).collect();
        let open: Vec<_> = (0..3).filter(|&index| columns[index].is_none()).collect();
        if let (Some(header), [2]) = (self.header, &open[..]) {
            let is_row_number = |column: usize| column == 0 && header.get(0).is_empty();
            spare.retain(|&column| !is_row_number(column) && !holds_ids(header.get(column)));
        }
        if open.last() == Some(&2) && options.missing_weight.is_some() {
            // A table may then have no weights: if only words are left over, or too much to guess from.
            let is_unguessable = self.header.is_none() && spare.len() > 1;
            if open.len() == 1
                && (is_unguessable || spare.iter().all(|&column| self.holds_words(column)))
            {
                spare.clear();
            }
            spare.extend((spare.len() + 1 == open.len()).then_some(NO_COLUMN));
        }
        if spare.len() == open.len() && (open.len() == 1 || self.has_usual_order(&spare, options)) {
            open.iter().zip(spare).for_each(|(&index, column)| columns[index] = Some(column));
        }
        if let [Some(first), Some(second), Some(weight)] = columns {
            return Ok((format, [first, second, weight]));
        }
        let wanted: Vec<_> =
            open.iter().map(|&index| format!("`Options::{} = COL`", roles[index].option)).collect();
        Err(fault!(
            Ambiguous,
            "cannot tell which columns to read; give {}. {}",
            wanted.join(" "),
            self.listing()
        ))
    }

    /// Whether `columns` may be taken as two ids and a weight, in this order. Under a header of
    /// unknown names that takes the option which says that it is a header, and no name against it.
    fn has_usual_order(&self, columns: &[usize], options: &Options) -> bool {
        self.header.is_none_or(|header| {
            let &[first, second, weight] = columns else { return false };
            let is_amiss = holds_measures(header.get(first))
                || holds_measures(header.get(second))
                || holds_ids(header.get(weight));
            options.header == Some(true) && !is_amiss
        })
    }

    /// Whether `column` has something, but nothing that even starts like a number.
    fn holds_words(&self, column: usize) -> bool {
        let fields = self.data.iter().map(|row| row.fields.get(column));
        let mut fields = fields.filter(|field| !is_absent(field)).peekable();
        fields.peek().is_some()
            && fields.all(|field| !matches!(field, [b'0'..=b'9' | b'+' | b'-' | b'.', ..]))
    }

    fn format(&self, options: &Options) -> Result<Format, InputError> {
        let is_named = |format, role: usize| {
            self.header
                .is_some_and(|header| !roles(format, options)[role].named_in(header).is_empty())
        };
        match (
            is_named(Format::Parents, 1),
            is_named(Format::Edges, 0) && is_named(Format::Edges, 1),
        ) {
            (true, false) => Ok(Format::Parents),
            (false, true) => Ok(Format::Edges),
            _ => Err(fault!(
                Ambiguous,
                "cannot tell a parent list from an edge list; \
                 give `Options::node = COL` `Options::parent = COL` `Options::weight = COL` \
                 for the one, \
                 or `Options::from = COL` `Options::to = COL` `Options::weight = COL` for the other. {}",
                self.listing()
            )),
        }
    }

    fn column(&self, role: &Role<'_>) -> Result<Option<usize>, InputError> {
        let width = self.used.last().map_or(0, |last| last + 1).max(self.example.len());
        let named = self.header.map_or(Vec::new(), |header| role.named_in(header));
        let problem = match (role.given, &named[..]) {
            (Some(&Column::Number(number)), _) if (1..=width).contains(&number) => {
                return Ok(Some(number - 1));
            }
            (_, &[column]) => return Ok(Some(column)),
            (None, []) => return Ok(None),
            (Some(Column::Name(name)), []) => {
                format!("there is no column {name:?} for `Options::{}`", role.option)
            }
            (Some(Column::Number(number)), []) => {
                format!("there is no column {number} for `Options::{}`", role.option)
            }
            (_, _) => format!(
                "several columns could be meant; give `Options::{}` with a number",
                role.option
            ),
        };
        Err(fault!(Ambiguous, "{problem}. {}", self.listing()))
    }

    fn listing(&self) -> String {
        const MOST: usize = 50;
        let (start, row) = match self.header {
            Some(header) => ("The columns are", header),
            None => ("There is no header; a row has", self.example),
        };
        let item =
            |&column: &usize| format!("{} {}", column + 1, shown(&to_utf8(row.get(column), None)));
        let items: Vec<_> = self.used.iter().take(MOST).map(item).collect();
        format!("{start} {}{}", items.join(", "), if self.used.len() > MOST { ", ..." } else { "" })
    }
}

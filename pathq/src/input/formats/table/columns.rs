//! Which kind of table it is, and which columns to read.

use crate::input::error::{fault, shown};
use crate::input::text::encoding::to_utf8;
use crate::input::{Column, Format, InputError, Options};
use crate::names::strings::Strings;

/// Stands for the weights of a table that has none. Every row's field there is empty.
const NO_COLUMN: usize = usize::MAX;

/// Whether a first column of this name only numbers the rows, and so holds no weights.
fn numbers_rows(name: &[u8]) -> bool {
    ["", "id", "index", "unnamed: 0"]
        .iter()
        .any(|usual| name.eq_ignore_ascii_case(usual.as_bytes()))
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

impl Role<'_> {
    /// The columns of `header` that have a name which this role asks for.
    fn named_in(&self, header: &Strings) -> Vec<usize> {
        let wanted = match self.given {
            Some(Column::Name(name)) => vec![name.trim().to_lowercase()],
            Some(Column::Number(number)) if *number > header.len() => vec![number.to_string()],
            _ => self.usual.iter().map(|&name| name.to_owned()).collect(),
        };
        let is_wanted = |name: &[u8]| {
            wanted.contains(&String::from_utf8_lossy(&to_utf8(name, None)).trim().to_lowercase())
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
            spare.retain(|&column| column > 0 || !numbers_rows(header.get(0)));
            if spare.is_empty() && options.missing_weight.is_some() {
                spare.push(NO_COLUMN);
            }
        }
        if spare.len() == open.len() && (open.len() == 1 || self.header.is_none()) {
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

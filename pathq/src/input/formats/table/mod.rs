//! Parent lists and edge lists, as people and spreadsheets save them.
//!
//! ```text
//! rows -> plan: separator, header, columns -> Table: two ids and a weight a row -> forest
//! ```

mod attributes;
mod columns;
mod doubts;
mod forest;
mod header;
mod plan;
mod rows;
mod suspicions;

use doubts::{Doubt, Doubts};
use plan::{Plan, is_number};
use rows::Row;

use super::guess::Sign;
use super::{Format, Read, Reader, Reading};
use crate::Over;
use crate::input::error::{fault, shown};
use crate::input::forest::Forest;
use crate::input::forest::ids::Ids;
use crate::input::forest::spanning::Graph;
use crate::input::text::decimal::Decimals;
use crate::input::text::encoding::{Guesses, to_utf8};
use crate::input::text::fields::Separator;
use crate::input::text::number::with_decimal_point;
use crate::input::text::{MAX_LINE, Text};
use crate::input::{InputError, Number, Options};
use crate::names::strings::{BATCH, Strings};

pub(super) const PARENTS: Reader = Reader {
    name: "parents",
    over: None,
    options: &[
        "node",
        "parent",
        "weight",
        "delimiter",
        "header",
        "decimal_comma",
        "missing_weight",
    ],
    sign: |_| None,
    read: Read::Text(read),
};

pub(super) const EDGES: Reader = Reader {
    name: "edges",
    over: Some(Over::Edges),
    options: &[
        "from",
        "to",
        "weight",
        "delimiter",
        "header",
        "decimal_comma",
        "missing_weight",
        "mst",
    ],
    sign: |clues| clues.is_called(&["edges", "edgelist"]).then_some(Sign::Extension),
    read: Read::Text(read),
};

/// The extensions that mean a table, but not which kind.
pub(super) const EXTENSIONS: &[&str] = &["csv", "tsv", "tab"];

/// What programs write for "no value", in any letter case.
const ABSENT: [&str; 12] =
    ["", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "nil", "\\n", "-", "."];

fn is_absent(field: &[u8]) -> bool {
    ABSENT.iter().any(|mark| field.eq_ignore_ascii_case(mark.as_bytes()))
}

/// The rows that have been read.
#[derive(Default)]
struct Table {
    ids: Ids,
    /// For each row, the numbers of its two ids, and its weight.
    rows: Graph,
    /// The ids of the last rows, which have no numbers yet.
    pending: Strings,
    lines: Vec<usize>,
    /// The rows that give no weight.
    weightless: Vec<usize>,
    decimals: Decimals,
    guesses: Guesses,
    doubts: Doubts,
}

/// Reads a table. If its format is not known, the options or the header tell it.
pub(super) fn read(text: &mut Text<'_>, reading: &mut Reading<'_>) -> Result<Forest, InputError> {
    let options = reading.options;
    let known = reading.format.or(options.kind_of_table());
    known.map(|format| options.over(format)).transpose()?;
    let plan = plan::plan(text, known, options)?;
    let over = options.over(plan.format)?;

    let (mut table, mut row) = (Table::default(), Row::default());
    let (mut first, mut rows) = (Row::default(), 0);
    while row.read(text, plan.separator, plan.key.as_deref())? {
        rows += 1;
        if row.line < plan.first_line {
            continue;
        }
        table.doubts.watch(&row, &plan);
        if !row.is_comment {
            table.add(&row, &plan, over, options).map_err(|error| error.on_line(row.line))?;
            if table.lines.len() == 1 {
                first = row.clone();
            }
        }
    }
    table.add_doubtful(&plan, over, options)?;
    record(&plan, rows - table.lines.len(), reading);

    table.decimals.expects_commas = plan.separator == Separator::Byte(b';');
    reading.warnings.extend(table.decimals.check(options)?);
    if let Some(line) = plan.stray {
        table.doubts.add(Doubt::AboveHeader, line);
    }
    reading.warnings.extend(std::mem::take(&mut table.doubts).warnings());
    reading.note_guesses(std::mem::take(&mut table.guesses));
    let may_be_header = suspicions::header_as_data(&table, &first, &plan, options);
    reading.warnings.extend(may_be_header.clone());
    reading.warnings.extend(suspicions::wrong_weights(&table, &first, &plan, options));
    reading.warnings.extend(suspicions::joined_outlets(&table, &plan));
    let forest = match plan.format {
        Format::Edges => forest::from_edges(table, options, &mut reading.provenance),
        _ => forest::from_parents(table, &mut reading.warnings),
    };
    // A header that was read as data may be what closed a cycle or repeated an id.
    forest.map_err(|error| {
        error.and(&may_be_header.map_or(String::new(), |doubt| format!("; but on {doubt}")))
    })
}

/// Notes what the plan chose. `other_rows` are those that hold no data.
fn record(plan: &Plan, other_rows: usize, reading: &mut Reading<'_>) {
    let (header, provenance) = (plan.header.as_ref(), &mut reading.provenance);
    reading.format = Some(plan.format);
    provenance.delimiter =
        Some(if let Separator::Byte(byte) = plan.separator { byte } else { b' ' });
    provenance.header_line = header.map(|header| header.line);
    provenance.columns = columns::chosen(plan.format, plan.columns, header, reading.options);
    provenance.skipped_rows = Some(other_rows - usize::from(header.is_some()));
}

impl Table {
    fn add(
        &mut self,
        row: &Row,
        plan: &Plan,
        over: Over,
        options: &Options,
    ) -> Result<(), InputError> {
        // A number past the last column means that some field before it fell apart.
        if (plan.width..row.fields.len()).any(|column| is_number(row.fields.get(column))) {
            return Err(fault!(
                Ambiguous,
                "{} fields where {} are expected; put a name or a decimal comma that holds the separator in double quotes",
                row.fields.len(),
                plan.width
            ));
        }
        let [first, second, weight] = plan.columns.map(|column| row.fields.get(column));
        let is_parent_list = plan.format == Format::Parents;
        if first.is_empty() || second.is_empty() && !is_parent_list {
            let column = plan.columns[usize::from(!first.is_empty())] + 1;
            return Err(fault!(Syntax, "the id in column {column} is missing"));
        }
        let second = if second.is_empty() { first } else { second };
        for id in [first, second] {
            self.pending.push(&self.guesses.name(id, row.line));
        }
        if self.pending.len() >= BATCH || self.pending.size() > MAX_LINE {
            self.number_pending()?;
        }

        let field = weight.trim_ascii();
        let weight = match (Number::parse(&with_decimal_point(field)), options.missing_weight) {
            (Ok(weight), _) => {
                self.decimals.watch(field, row.line);
                weight
            }
            (Err(_), Some(weight)) if is_absent(field) => weight,
            // It may turn out to be a root.
            (Err(_), None) if is_absent(field) && is_parent_list && over == Over::Edges => {
                self.weightless.push(self.lines.len());
                Number::Integer(0)
            }
            (Err(_), None) if field.is_empty() => {
                let other = if is_parent_list {
                    ", or `Options::weights = edges` if only roots lack one"
                } else {
                    ""
                };
                return Err(fault!(
                    Weight,
                    "the weight is missing; give `Options::missing_weight = W`{other}"
                ));
            }
            (Err(error), _) => return Err(error),
        };
        self.lines.push(row.line);
        self.rows.weights.push(weight)
    }

    fn number_pending(&mut self) -> Result<(), InputError> {
        let mut numbers = Vec::with_capacity(BATCH);
        self.ids.number_all(&self.pending, &mut numbers)?;
        self.rows.ends.extend_from_slice(numbers.as_chunks().0);
        self.pending.clear();
        Ok(())
    }

    /// A row at the top that has no weight is a title, unless its ids are like the table's.
    fn add_doubtful(
        &mut self,
        plan: &Plan,
        over: Over,
        options: &Options,
    ) -> Result<(), InputError> {
        self.number_pending()?;
        let certain = self.lines.len();
        for row in &plan.doubtful {
            let ids = [0, 1].map(|role| row.fields.get(plan.columns[role]));
            let is_known = |id: &[u8]| self.ids.find(&to_utf8(id, None)).is_some();
            let is_data = options.header == Some(false) && row.fields.len() == plan.width;
            if is_data || ids.into_iter().any(is_known) || ids.into_iter().all(is_number) {
                self.add(row, plan, over, options).map_err(|error| error.on_line(row.line))?;
            } else if !ids.contains(&&[][..])
                && row.fields.len() == plan.width
                && is_absent(row.fields.get(plan.columns[2]))
            {
                self.doubts.add(Doubt::TitleWithoutWeight, row.line);
            }
        }
        self.number_pending()?;
        let (rows, late) = (self.lines.len(), self.lines.len() - certain);
        if late > 0 {
            self.rows.ends.rotate_right(late);
            self.lines.rotate_right(late);
            self.rows.weights = self.rows.weights.gather((certain..rows).chain(0..certain));
            self.weightless.iter_mut().for_each(|row| *row = (*row + late) % rows);
        }
        Ok(())
    }

    /// The id with this number, for a message.
    fn shown(&self, id: u32) -> String {
        shown(self.ids.strings().get(id as usize))
    }
}

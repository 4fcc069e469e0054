//! How a file was read, as `info` says it.

use std::fmt::Display;

use pathq::input::{ChosenColumn, Format, GridSize, Input, Provenance, Source};

use crate::output::{object, quoted};

/// One fact, for both styles of output.
pub(crate) struct Row {
    pub(crate) label: &'static str,
    /// `None` if it does not apply to the file.
    pub(crate) plain: Option<String>,
    pub(crate) key: &'static str,
    pub(crate) json: String,
}

/// A fact that is given in plain words and as JSON, or else is `null`.
fn row(label: &'static str, key: &'static str, fact: Option<(String, String)>) -> Row {
    let (plain, json) = fact.unzip();
    Row { label, plain, key, json: json.unwrap_or("null".into()) }
}

fn text(value: impl Display) -> (String, String) {
    (value.to_string().escape_debug().to_string(), quoted(value))
}

fn list(items: impl Iterator<Item = (String, String)>) -> Option<(String, String)> {
    let (plain, json): (Vec<_>, Vec<_>) = items.unzip();
    (!plain.is_empty()).then(|| (plain.join(", "), format!("[{}]", json.join(","))))
}

pub(crate) fn rows(source: &Source) -> Vec<Row> {
    let (format, read, note) = match source {
        Source::Tree(input) => (input.format, &input.provenance, spanning_note(input)),
        Source::Index(_) => (Format::Index, &Provenance::default(), None),
    };
    let header = match read.header_line {
        Some(line) => Some((format!("line {line}"), line.to_string())),
        None => read.delimiter.map(|_| ("none".into(), "null".into())),
    };
    let skipped = |rows: usize| {
        (format!("{} of titles and comments", counted(rows, "row")), rows.to_string())
    };
    vec![
        row("format", "format", Some(text(format))),
        row("packed in", "containers", list(read.containers.iter().map(text))),
        row("member", "member", read.member.as_ref().map(text)),
        row("encoding", "encoding", read.encoding.map(text)),
        row("delimiter", "delimiter", read.delimiter.map(delimiter)),
        row("header", "header_line", header),
        row("columns", "columns", list(read.columns.iter().map(column))),
        row("skipped", "skipped_rows", read.skipped_rows.map(skipped)),
        row(
            "tree",
            "tree",
            read.tree.map(|tree| (format!("number {tree} of the file"), tree.to_string())),
        ),
        row("grid", "grid", read.grid.map(grid)),
        row(
            "spanning",
            "dropped_edges",
            note.zip(read.dropped_edges.map(|edges| edges.to_string())),
        ),
    ]
}

/// What someone must know whose file is no tree, but a graph or a grid.
pub(crate) fn spanning_note(input: &Input) -> Option<String> {
    let dropped = counted(input.provenance.dropped_edges?, "edge");
    Some(format!(
        "took the minimum spanning forest and dropped {dropped}; paths follow that spanning \
         tree, and are not shortest routes"
    ))
}

fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

fn delimiter(byte: u8) -> (String, String) {
    let plain = match byte {
        b'\t' => "tab".into(),
        b' ' => "blanks".into(),
        _ => format!("{:?}", char::from(byte)),
    };
    (plain, quoted(char::from(byte)))
}

fn column(ChosenColumn { role, number, name, .. }: &ChosenColumn) -> (String, String) {
    let plain = name.as_ref().map_or(String::new(), |name| format!(" {name:?}"));
    let name = name.as_ref().map_or("null".into(), quoted);
    (
        format!("{role} = {number}{plain}"),
        object(&[("role", &quoted(role)), ("number", number), ("name", &name)]),
    )
}

fn grid(GridSize { rows, columns, void_cells, .. }: GridSize) -> (String, String) {
    (
        format!("{rows} rows of {columns} cells, {void_cells} void"),
        object(&[("rows", &rows), ("columns", &columns), ("void_cells", &void_cells)]),
    )
}

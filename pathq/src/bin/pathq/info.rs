//! `info`: the tree in figures, how its file was read, and the space of its index.

use std::fmt::Display;

use pathq::{AnyIndex, Backend, Layout, NamedIndex, Space};

use crate::args::{Source, over_name};
use crate::failure::Failure;
use crate::load;
use crate::output::{self, Style, object, print, quoted};
use crate::provenance::{self, Row};

pub(crate) fn run(source: &Source, style: Style) -> Result<(), Failure> {
    let (index, read) = load::index_and(source, provenance::rows)?;
    print(match style {
        Style::Plain => plain(&read, &index),
        Style::Json => json(&read, &index) + "\n",
    })
}

pub(crate) fn bits_a_node(space: &Space, index: &NamedIndex) -> f64 {
    space.bits() as f64 / index.summary().nodes.max(1) as f64
}

/// The type of the weights, and the least and the greatest if there are any.
fn weights(index: &NamedIndex) -> (&'static str, Option<[String; 2]>) {
    let (kind, distinct) = match index.index() {
        AnyIndex::Unsigned(index) => ("u64", index.dictionary().len()),
        AnyIndex::Signed(index) => ("i64", index.dictionary().len()),
        AnyIndex::Float(index) => ("f64", index.dictionary().len()),
    };
    let printed = |rank| {
        let mut text = Vec::new();
        output::number(index.weight(rank as u32), &mut text);
        String::from_utf8_lossy(&text).into_owned()
    };
    (kind, (index.summary().sigma > 0).then(|| [0, distinct - 1].map(printed)))
}

fn plain(read: &[Row], index: &NamedIndex) -> String {
    let (summary, (kind, range)) = (index.summary(), weights(index));
    let range =
        range.map_or(String::new(), |[least, greatest]| format!(", from {least} to {greatest}"));
    let rows = [
        ("nodes", summary.nodes.to_string()),
        ("trees", summary.trees.to_string()),
        ("height", summary.height.to_string()),
        ("diameter", summary.diameter.to_string()),
        ("weights", format!("on the {}, {kind}{range}", over_name(index.over()))),
        ("sigma", format!("{} (σ, the distinct weights)", summary.sigma)),
        ("entropy", format!("{:.3} bits a weight", summary.entropy)),
        ("names", index.names().description().to_owned()),
        ("structure", index.structure().to_string()),
        ("back end", Backend::active().to_string()),
    ];
    let line = |key: &str, value: &str| format!("{key:11}{value}\n");
    let mut text: String = rows.iter().map(|(key, value)| line(key, value)).collect();
    text.push('\n');
    text.extend(read.iter().filter_map(|row| Some(line(row.label, row.plain.as_ref()?))));
    text += &format!("\n{:36}{:>12}{:>14}\n", "part", "bits a node", "bytes");
    add_parts(&index.space(), 0, index, &mut text);
    text
}

fn add_parts(space: &Space, indent: usize, index: &NamedIndex, text: &mut String) {
    let name = format!("{:indent$}{}", "", space.name());
    *text += &format!("{name:36}{:>12.2}{:>14}\n", bits_a_node(space, index), space.bytes());
    space.parts().iter().for_each(|part| add_parts(part, indent + 2, index, text));
}

fn json(read: &[Row], index: &NamedIndex) -> String {
    let (summary, (kind, range)) = (index.summary(), weights(index));
    let [least, greatest] = range.unwrap_or_else(|| ["null", "null"].map(String::from));
    let read = read.iter().map(|row| (row.key, &row.json as &dyn Display));
    let figures: &[(&str, &dyn Display)] = &[
        ("nodes", &summary.nodes),
        ("trees", &summary.trees),
        ("height", &summary.height),
        ("diameter", &summary.diameter),
        ("weights", &quoted(over_name(index.over()))),
        ("weight_type", &quoted(kind)),
        ("least_weight", &least),
        ("greatest_weight", &greatest),
        ("sigma", &summary.sigma),
        ("entropy", &summary.entropy),
        ("names", &quoted(index.names().description())),
        ("structure", &quoted(index.structure())),
        ("backend", &quoted(Backend::active())),
        ("space", &json_parts(&index.space(), index)),
    ];
    object(&Vec::from_iter(figures.iter().copied().chain(read)))
}

fn json_parts(space: &Space, index: &NamedIndex) -> String {
    let parts: Vec<_> = space.parts().iter().map(|part| json_parts(part, index)).collect();
    object(&[
        ("name", &quoted(space.name())),
        ("bytes", &space.bytes()),
        ("bits_per_node", &bits_a_node(space, index)),
        ("parts", &format_args!("[{}]", parts.join(","))),
    ])
}

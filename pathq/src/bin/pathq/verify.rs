//! `verify`: the checksums of a stored index, and a sample of what it answers.

use std::path::Path;

use pathq::input::{Format, Options, Source};
use pathq::{Hit, NamedIndex, Node};

use crate::failure::Failure;
use crate::output::{Style, object, print, quoted};
use crate::{load, upgrade, walk};

/// The nodes that are tried, spread evenly over the preorder.
const SAMPLES: usize = 200;

/// The most steps up from each. A step costs two queries.
const STEPS: usize = 500;

pub(crate) fn run(path: &Path, style: Style) -> Result<(), Failure> {
    let (name, mut options) = (load::name_of(path), Options::default());
    options.format = Some(Format::Index);
    let Source::Index(index) = load::open(path, options)? else {
        unreachable!("only an index has that format")
    };
    upgrade::advise(path, &index);
    let (nodes, structure) = (index.summary().nodes, index.structure());
    for node in (0..nodes as Node).rev().step_by(nodes / SAMPLES + 1) {
        try_node(&index, node).map_err(|what| {
            Failure::Input(format!(
                "{name}: damaged: the {what} at node @{node} is wrong; build it again"
            ))
        })?;
    }
    print(match style {
        Style::Plain => format!("{name}: ok, {structure} on {nodes} nodes\n"),
        Style::Json => {
            let (file, status, structure) = (quoted(name), quoted("ok"), quoted(structure));
            object(&[
                ("file", &file),
                ("status", &status),
                ("structure", &structure),
                ("nodes", &nodes),
            ]) + "\n"
        }
    })
}

fn try_node(index: &NamedIndex, node: Node) -> Result<(), &'static str> {
    let (names, ranked) = (index.names(), index.ranked());
    if names.find(names.name(node)) != Some(node) {
        return Err("name");
    }
    let ancestors = std::iter::successors(Some(node), |&node| ranked.parent(node)).take(STEPS);
    let walked: Vec<_> = ancestors.map(|node| Hit { node, weight: ranked.rank(node) }).collect();
    walk::check(ranked, pathq::Path::nodes(node, walked[walked.len() - 1].node), &walked)
}

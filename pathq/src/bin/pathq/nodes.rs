//! `nodes`: a row for each node, with its depth and its sum from the root.

use pathq::NamedIndex;

use crate::args::Source;
use crate::failure::Failure;
use crate::line::Line;
use crate::load;
use crate::output::{self, Style, print};

/// Rows are printed as soon as they fill this many bytes.
const BUFFERED: usize = 1 << 16;

pub(crate) fn run(source: &Source, style: Style) -> Result<(), Failure> {
    let (index, mut out) = (load::index(source)?, Vec::new());
    if style == Style::Plain {
        out.extend_from_slice(b"node\tparent\tweight\tdepth\tsum\n");
    }
    for row in index.rows() {
        write_row(&index, style, row, &mut out);
        if out.len() >= BUFFERED {
            print(&out)?;
            out.clear();
        }
    }
    print(out)
}

fn write_row(index: &NamedIndex, style: Style, row: pathq::Row, out: &mut Vec<u8>) {
    let mut line = Line { index, style, out };
    line.put("", r#"{"node":"#);
    line.name(row.node.preorder());
    line.put("\t", r#","parent":"#);
    match row.parent {
        Some(parent) => line.name(parent.preorder()),
        None => line.put("", "null"),
    }
    line.put("\t", r#","weight":"#);
    match row.weight {
        Some(weight) => output::number(weight, line.out),
        None => line.put("", "null"),
    }
    line.put("\t", r#","depth":"#);
    output::integer(row.depth, line.out);
    line.put("\t", r#","sum":"#);
    line.sum(row.sum);
    line.end();
}

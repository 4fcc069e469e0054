//! Writing the records, in one pass over the nodes.

use rank_select::PackedInts;

use super::chains::Numbering;
use crate::structures::trunk::chains::Anchor;
use crate::structures::trunk::framed::{FRAME, pack_bits};
use crate::structures::trunk::records::{
    GUIDE_STRIDE, Header, Records, Shape, WINDOW, Widths, least_entries,
};
use crate::{Rank, RankedTree};

/// `sizes` are the nodes' subtree sizes, capped above `twig_size`.
pub(super) fn write(
    tree: &RankedTree,
    sizes: &[u16],
    twig_size: usize,
    numbering: &Numbering,
) -> Records {
    let nodes = tree.node_count();
    let widths = Widths::new(nodes, tree.sigma(), numbering.ids.len(), numbering.chain_count());
    let (mut directory, mut bytes) = (Vec::with_capacity(nodes / FRAME + 2), Vec::new());
    let mut draft = Draft::default();

    // The open trunk nodes by depth, as ranks in the tree's preorder.
    let (mut open, mut trunk_seen): (Vec<u32>, _) = (Vec::new(), 0);
    let (mut anchor, mut twig) = (Anchor::default(), 0..0);
    for (node, (depth, weight)) in tree.shape().depths().zip(tree.ranks()).enumerate() {
        let (size, bit) = (usize::from(sizes[node]), 1 << (node % FRAME));
        if bit == 1 && twig.contains(&node) {
            draft.header.spilled = FRAME.min(twig.end - node);
            draft.header.reach = node / FRAME - twig.start / FRAME;
        }
        let mut expected = anchor;
        if size > twig_size {
            open.truncate(depth);
            open.push(trunk_seen);
            anchor = numbering.anchor(trunk_seen as usize);
            (trunk_seen, expected.opened) = (trunk_seen + 1, expected.opened + 1);
            draft.shape.special |= bit;
        } else {
            let has_next = if twig.contains(&node) {
                tree.shape().bits().word_at(2 * (node + size) - depth) & 1
            } else {
                twig = node..node + size;
                if depth < open.len() {
                    open.truncate(depth);
                    anchor = open
                        .last()
                        .map_or(Anchor::default(), |&rank| numbering.anchor(rank as usize));
                }
                1
            };
            draft.shape.has_child |= bit * u64::from(size > 1);
            draft.shape.has_next |= bit * has_next;
            draft.weights.push(weight);
        }
        if bit == 1 || anchor != expected {
            draft.add_anchor(&widths, node, anchor);
        }
        if node % FRAME == FRAME - 1 {
            draft.finish(&widths, &mut directory, &mut bytes);
        }
    }
    if !nodes.is_multiple_of(FRAME) || nodes == 0 {
        // The last frame is filled up with trunk nodes.
        draft.shape.special |= u64::MAX << (nodes % FRAME);
        draft.finish(&widths, &mut directory, &mut bytes);
    }
    let needed = directory.partition_point(|start| Some(start) < directory.last()) + 1;
    directory.truncate(needed.max(least_entries(nodes, numbering.ids.len())));
    bytes.resize(bytes.len() + WINDOW, 0);
    let guide = directory.iter().copied().step_by(GUIDE_STRIDE).collect();
    Records { directory: directory.into(), guide, bytes: bytes.into(), widths }
}

/// The record of the frame that the pass is in.
#[derive(Default)]
struct Draft {
    shape: Shape,
    header: Header,
    anchors: Vec<u64>,
    weights: Vec<Rank>,
}

impl Draft {
    /// Spells out the anchor of the latest `node`, which is a jump unless it is the frame's first.
    fn add_anchor(&mut self, widths: &Widths, node: usize, anchor: Anchor) {
        let jump = 1 << (node % FRAME) & !1;
        self.shape.has_child |= jump & self.shape.trunk();
        self.shape.special |= jump;
        let clock = node - node % FRAME + self.shape.trunk().count_ones() as usize;
        self.anchors.push(widths.pack_anchor(anchor, clock));
    }

    /// Appends the record, unless it equals the one before, and starts afresh.
    fn finish(&mut self, widths: &Widths, directory: &mut Vec<u32>, bytes: &mut Vec<u8>) {
        let base = self.weights.iter().copied().min().unwrap_or(0);
        let spread = self.weights.iter().fold(0, |spread, weight| spread | (weight - base));
        let width = PackedInts::width_for(spread.into());
        let header = Header { base, width: width as u32, ..std::mem::take(&mut self.header) };
        let Shape { has_child, has_next, special } = std::mem::take(&mut self.shape);

        let start = bytes.len();
        bytes.extend([has_child, has_next, special].map(u64::to_le_bytes).as_flattened());
        bytes.extend(&header.pack().to_le_bytes()[..widths.header_bytes]);
        for anchor in self.anchors.drain(..) {
            bytes.extend(&anchor.to_le_bytes()[..widths.anchor_bytes]);
        }
        pack_bits(self.weights.drain(..).map(|weight| weight - base), width, bytes);
        bytes.resize(bytes.len().next_multiple_of(widths.unit), 0);

        match directory.last() {
            Some(&last) if bytes[last as usize * widths.unit..start] == bytes[start..] => {
                bytes.truncate(start);
                directory.push(last);
            }
            _ => directory.push((start / widths.unit) as u32),
        }
    }
}

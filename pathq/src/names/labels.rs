//! Names of any text, back to back in preorder. A node with no name has an empty one.

use rank_select::store::{Parts, Reader};
use rank_select::{Layout, LoadError, PackedInts, Storage};

use super::lookup::Lookup;
use crate::Node;

#[derive(Clone, Debug)]
pub(super) struct Labels {
    text: Storage<u8>,
    /// Where each label starts, and where the last ends.
    starts: PackedInts,
    lookup: Lookup,
    pub(super) underscores_are_blanks: bool,
    /// The labels were given as integers, and are text only because some are negative.
    pub(super) are_integers: bool,
}

impl Labels {
    pub(super) fn new<'a>(nodes: Node, label: &(dyn Fn(Node) -> &'a [u8] + Sync)) -> Self {
        let labelled = (0..nodes).filter(|&node| !label(node).is_empty()).collect();
        let (lookup, repeated) = Lookup::hashed(labelled, label, hash);
        let mut is_kept = vec![true; nodes as usize];
        repeated.into_iter().for_each(|node| is_kept[node as usize] = false);

        let (mut text, mut starts) = (Vec::new(), vec![0]);
        for (node, is_kept) in (0..).zip(is_kept) {
            text.extend_from_slice(if is_kept { label(node) } else { &[] });
            starts.push(text.len() as u64);
        }
        Self {
            text: text.into(),
            starts: PackedInts::from_slice(&starts),
            lookup,
            underscores_are_blanks: false,
            are_integers: false,
        }
    }

    #[inline]
    pub(super) fn get(&self, node: usize) -> &[u8] {
        &self.text[self.starts.get(node) as usize..self.starts.get(node + 1) as usize]
    }

    pub(super) fn find(&self, name: &[u8]) -> Option<u64> {
        let exactly = |name: &[u8]| self.lookup.find(name, |node| self.get(node), hash);
        let respelt = |gap: u8| {
            let respell = |&byte: &u8| if matches!(byte, b'_' | b' ') { gap } else { byte };
            exactly(&Vec::from_iter(name.iter().map(respell)))
        };
        match exactly(name) {
            None if self.underscores_are_blanks => respelt(b'_').or_else(|| respelt(b' ')),
            found => found,
        }
    }

    pub(super) fn read(reader: &mut Reader, nodes: usize) -> Result<Self, LoadError> {
        let (text, starts): (_, PackedInts) = (reader.array()?, reader.part()?);
        LoadError::check(starts.len() == nodes + 1, "the labels do not match the nodes")?;
        Ok(Self {
            text,
            starts,
            lookup: Lookup::read(reader)?,
            underscores_are_blanks: false,
            are_integers: false,
        })
    }
}

/// FNV-1a, by Fowler, Noll and Vo. It is part of the stored format, so it can have no seed.
fn hash(label: &[u8]) -> u64 {
    let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    label.iter().fold(0xcbf2_9ce4_8422_2325, step)
}

impl Layout for Labels {
    fn layout<'a>(&'a self, parts: &mut Parts<'a>) {
        parts.part("text", &self.text);
        parts.part("offsets", &self.starts);
        parts.part("lookup", &self.lookup);
    }
}

//! From the ids that a builder is given to numbers, and on to the names of the nodes.

use crate::Names;
use crate::input::forest::ids::Ids;
use crate::input::{InputError, fault, shown};
use crate::named_index::Key;
use crate::names::strings::{BATCH, Strings};

/// Numbers pairs of ids by their first appearance, as the reader of a table does.
#[derive(Default)]
pub(super) struct Numbering {
    ids: Ids,
    /// Spelt ids that wait to be looked up together.
    waiting: Strings,
    numbers: Vec<u32>,
    has_text: bool,
}

impl Numbering {
    /// Adds a pair, and tells whether its ids are the same.
    pub(super) fn push(&mut self, pair: [Key<'_>; 2]) -> Result<bool, InputError> {
        for key in pair {
            match key {
                Key::Integer(id) => self.waiting.push(itoa::Buffer::new().format(id).as_bytes()),
                Key::Text("") => {
                    let position = (self.numbers.len() + self.waiting.len()) / 2;
                    return Err(fault!(Shape, "the id at position {position} is empty"));
                }
                Key::Text(text) => self.waiting.push(text.as_bytes()),
                _ => self.waiting.push(key.spelt().as_bytes()),
            }
            self.has_text |= !matches!(key, Key::Integer(_));
        }
        let len = self.waiting.len();
        let are_same = self.waiting.get(len - 2) == self.waiting.get(len - 1);
        if len >= BATCH {
            self.flush()?;
        }
        Ok(are_same)
    }

    fn flush(&mut self) -> Result<(), InputError> {
        self.ids.number_all(&self.waiting, &mut self.numbers)?;
        self.waiting.clear();
        Ok(())
    }

    pub(super) fn take_pairs(&mut self) -> Result<Vec<[u32; 2]>, InputError> {
        self.flush()?;
        Ok(std::mem::take(&mut self.numbers).as_chunks().0.to_vec())
    }

    pub(super) fn len(&self) -> usize {
        self.ids.strings().len()
    }

    pub(super) fn shown(&self, number: u32) -> String {
        shown(self.ids.strings().get(number as usize))
    }

    /// The ids with these numbers, as the names of the nodes in preorder.
    pub(super) fn names(&self, order: &[u32]) -> Names {
        let names = self.ids.strings().names(order);
        if self.has_text { names.into_text() } else { names.into_integers() }
    }
}

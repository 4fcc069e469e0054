//! Many short strings in one allocation.

use rank_select::prefetch;

use super::Names;

/// Strings that are looked up together, so that their cache misses overlap.
pub(crate) const BATCH: usize = 128;

/// Strings back to back: the fields of a row, or the ids of a file.
#[derive(Clone, Debug, Default)]
pub(crate) struct Strings {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Strings {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    /// The bytes in all strings.
    pub(crate) fn size(&self) -> usize {
        self.bytes.len()
    }

    /// The string at `index`; an empty one past the last.
    #[inline]
    pub(crate) fn get(&self, index: usize) -> &[u8] {
        let Some(&end) = self.ends.get(index) else { return &[] };
        &self.bytes[index.checked_sub(1).map_or(0, |before| self.ends[before])..end]
    }

    pub(crate) fn iter(
        &self,
    ) -> impl DoubleEndedIterator<Item = &[u8]> + ExactSizeIterator + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    /// Adds to the string that the next [`push`](Self::push) ends.
    #[inline]
    pub(crate) fn append(&mut self, piece: &[u8]) {
        self.bytes.extend_from_slice(piece);
    }

    #[inline]
    pub(crate) fn push(&mut self, last_piece: &[u8]) {
        self.append(last_piece);
        self.ends.push(self.bytes.len());
    }

    /// The strings at `indices` as the names of the nodes in preorder.
    pub(crate) fn names(&self, indices: &[u32]) -> Names {
        // The names are read several times, so they are first put in their order.
        let (mut ordered, mut batch) = (Self::default(), Vec::with_capacity(BATCH));
        for indices in indices.chunks(BATCH) {
            batch.extend(indices.iter().map(|&index| self.get(index as usize)));
            batch.iter().for_each(|name| prefetch(name, 0));
            batch.drain(..).for_each(|name| ordered.push(name));
        }
        Names::from_fn(ordered.len(), &|node| ordered.get(node as usize))
    }

    pub(crate) fn clear(&mut self) {
        self.bytes.clear();
        self.ends.clear();
    }
}

//! The ids of a file's nodes, numbered as they first appear.

use std::hash::{BuildHasher, RandomState};

use hashbrown::HashTable;
use rank_select::prefetch;

use super::check_node_count;
use crate::input::InputError;
use crate::names::strings::Strings;

/// Numbers distinct strings by their first appearance.
#[derive(Default)]
pub(crate) struct Ids {
    strings: Strings,
    /// Part of each string's hash, so that growing reads no string, and its number.
    table: HashTable<(u32, u32)>,
    hasher: RandomState,
}

impl Ids {
    pub(crate) fn strings(&self) -> &Strings {
        &self.strings
    }

    pub(crate) fn find(&self, id: &[u8]) -> Option<u32> {
        self.find_hashed(id, self.hasher.hash_one(id) as u32)
    }

    #[inline]
    fn find_hashed(&self, id: &[u8], hash: u32) -> Option<u32> {
        let is_it =
            |entry: &(u32, u32)| entry.0 == hash && self.strings.get(entry.1 as usize) == id;
        self.table.find(widen(hash), is_it).map(|entry| entry.1)
    }

    /// Appends the number of each of `batch` to `numbers`.
    ///
    /// A lookup is four dependent misses. The first two loops do nothing but take them, for many
    /// strings at once.
    pub(crate) fn number_all(
        &mut self,
        batch: &Strings,
        numbers: &mut Vec<u32>,
    ) -> Result<(), InputError> {
        let hashes: Vec<_> = batch.iter().map(|id| self.hasher.hash_one(id) as u32).collect();
        let candidate = |&hash| Some(self.table.find(widen(hash), |entry| entry.0 == hash)?.1);
        let candidates: Vec<_> = hashes.iter().filter_map(candidate).collect();
        candidates.into_iter().for_each(|number| prefetch(self.strings.get(number as usize), 0));
        for (id, hash) in batch.iter().zip(hashes) {
            numbers.push(self.number(id, hash)?);
        }
        Ok(())
    }

    #[inline]
    fn number(&mut self, id: &[u8], hash: u32) -> Result<u32, InputError> {
        if let Some(number) = self.find_hashed(id, hash) {
            return Ok(number);
        }
        check_node_count(self.strings.len() + 1)?;
        let number = self.strings.len() as u32;
        self.strings.push(id);
        self.table.insert_unique(widen(hash), (hash, number), |entry| widen(entry.0));
        Ok(number)
    }
}

/// The table looks at both the lowest and the highest bits of a hash.
#[inline]
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

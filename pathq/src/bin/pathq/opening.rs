//! Whether a long run of queries is worth reading its index into memory for.
//!
//! Memory beats a map only by its huge pages, and only Linux tells whether a map has them. Where
//! anything cannot be found out, the index stays mapped.

use std::fs;
use std::path::Path;

use crate::load::is_dash;

/// A smaller index needs too few pages for their size to matter.
const SMALLEST_INDEX: u64 = 32 << 20;

/// All sizes are in bytes.
#[derive(Clone, Copy)]
struct Situation {
    index: u64,
    /// How much of the map already lies in huge pages.
    in_huge_pages: u64,
    queries_a_thread: u64,
    free_memory: u64,
}

impl Situation {
    fn of(index: &Path, queries: &Path) -> Option<Self> {
        let huge_pages = fs::read_to_string("/sys/kernel/mm/transparent_hugepage/enabled");
        huge_pages.ok().filter(|setting| !setting.contains("[never]"))?;
        let queries = if is_dash(queries) { Path::new("/dev/stdin") } else { queries };
        let container_limit =
            ["memory.max", "memory/memory.limit_in_bytes"].iter().find_map(|file| {
                fs::read_to_string(Path::new("/sys/fs/cgroup").join(file)).ok()?.trim().parse().ok()
            });
        let available = kibibytes("/proc/meminfo", "MemAvailable:")? << 10;
        Some(Self {
            index: index.metadata().ok()?.len(),
            in_huge_pages: kibibytes("/proc/self/smaps_rollup", "FilePmdMapped:")? << 10,
            queries_a_thread: queries.metadata().ok()?.len() / rayon::current_num_threads() as u64,
            free_memory: available.min(container_limit.unwrap_or(u64::MAX)),
        })
    }

    /// A query line of some 20 bytes gains about 100 ns, and reading costs up to 2 ns a byte.
    fn calls_for_memory(self) -> bool {
        (SMALLEST_INDEX..=self.free_memory / 4).contains(&self.index)
            && self.in_huge_pages < self.index / 2
            && self.queries_a_thread >= self.index / 2
    }
}

/// Whether the stored `index`, which is mapped just now, would answer `queries` sooner from memory.
pub(crate) fn is_memory_faster(index: &Path, queries: &Path) -> bool {
    Situation::of(index, queries).is_some_and(Situation::calls_for_memory)
}

fn kibibytes(file: &str, field: &str) -> Option<u64> {
    let text = fs::read_to_string(file).ok()?;
    text.lines().find_map(|line| line.strip_prefix(field))?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_long_run_on_small_pages_with_room_to_spare_calls_for_memory() {
        let long = Situation {
            index: 1 << 30,
            in_huge_pages: 0,
            queries_a_thread: 1 << 30,
            free_memory: 8 << 30,
        };
        assert!(long.calls_for_memory());
        for other in [
            Situation { index: 1 << 20, ..long },
            Situation { in_huge_pages: 900 << 20, ..long },
            Situation { queries_a_thread: 1 << 20, ..long },
            Situation { free_memory: 2 << 30, ..long },
        ] {
            assert!(!other.calls_for_memory());
        }
    }
}

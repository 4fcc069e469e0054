//! Disjoint sets, as an array in which each member points to a smaller one or to itself.

/// Joins the sets of two members, and tells whether they were apart. This is Rem's algorithm with
/// splicing (Patwary, Blair and Manne, *Experiments on Union-Find Algorithms for the Disjoint-Set
/// Data Structure*), which needs no ranks.
#[inline]
pub(crate) fn unite(sets: &mut [u32], mut a: usize, mut b: usize) -> bool {
    while sets[a] != sets[b] {
        if sets[a] < sets[b] {
            (a, b) = (b, a);
        }
        let parent = sets[a] as usize;
        sets[a] = sets[b];
        if parent == a {
            return true;
        }
        a = parent;
    }
    false
}

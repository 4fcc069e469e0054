//! From two nodes to the pieces of their path: a climb in each twig, and a path in the trunk.
//!
//! The work is cut into stages, each of which starts loading what the next one reads:
//!
//! | stage | reads | finds |
//! |---|---|---|
//! | [`prefetch_directory`](ExtTrunk::prefetch_directory) | nothing | |
//! | [`prefetch_records`](ExtTrunk::prefetch_records) | the directory | where the ends' records are |
//! | [`find_ends`](ExtTrunk::find_ends) | those records | the anchors, and the nodes to climb |
//! | [`find_top`](ExtTrunk::find_top) | the chains | the LCA, and the cursor |
//!
//! A single query has [`prefetch_ends`](ExtTrunk::prefetch_ends) in place of the first two.

use std::ops::Range;

use rank_select::Kernel;

use super::ExtTrunk;
use super::chains::Anchor;
use super::cursor::{Cursor, Moment};
use super::framed::{FRAME, frames};
use crate::{Answer, Disconnected, Node, Over, Path, Rank};

/// A trunk path within one chain and up to this long is read from the packed weights: two or three
/// adjacent cache lines are cheaper than a miss on every level of the matrix.
pub(super) const SHORT_TRUNK: usize = if cfg!(fuzzing) { 4 } else { 128 };

/// One end of a path.
#[derive(Clone, Debug, Default)]
pub(super) struct End {
    /// The part of the twig to climb. The path's end is the last of these nodes, and the climb collects
    /// its ancestors among them. Empty if the end is in the trunk.
    pub(super) twig: Range<usize>,
    /// The lowest trunk node at or above the end.
    pub(super) anchor: Anchor,
}

/// Where the two sides of a path meet.
#[derive(Clone, Copy, Debug, Default)]
pub(super) enum Top {
    /// Not found yet. If it is still so after the last stage, the ends are in different trees.
    #[default]
    Missing,
    /// At this node of the twig that holds both ends.
    Twig(Node),
    /// At the trunk node with this id.
    Trunk(usize),
}

/// A path, taken apart. Each of its weights is in one of the two twigs, in `cursor`, in `short_trunk`
/// or in `fork_weight`.
#[derive(Clone, Debug, Default)]
pub(super) struct Route {
    pub(super) ends: [End; 2],
    pub(super) top: Top,
    pub(super) over: Over,
    pub(super) cursor: Cursor,
    /// The ids of a trunk path that is too short for the matrix to pay.
    pub(super) short_trunk: Range<usize>,
    /// The weight of an LCA where two trunk sides meet. The matrix would count it twice or not at all.
    pub(super) fork_weight: Option<Rank>,
}

impl Route {
    /// The LCA's id if it is in the trunk, and `None` if it is in a twig.
    #[inline(always)]
    pub(super) fn trunk_top(&self) -> Answer<Option<usize>> {
        match self.top {
            Top::Missing => Err(Disconnected),
            Top::Twig(_) => Ok(None),
            Top::Trunk(id) => Ok(Some(id)),
        }
    }
}

impl ExtTrunk {
    /// Takes a path apart, in all stages at once.
    #[inline(always)]
    pub(super) fn route<K: Kernel>(&self, kernel: K, path: Path) -> Route {
        let mut route = Route::default();
        self.find_ends(kernel, path, &mut route);
        self.find_top(&mut route);
        route
    }

    /// For a single query, whose misses no pipeline hides: starts loading for the next two stages at once.
    #[inline(always)]
    pub(super) fn prefetch_ends(&self, path: Path) {
        self.records.prefetch_guess(path.from as usize / FRAME);
        self.records.prefetch_guess(path.to as usize / FRAME);
        self.prefetch_directory(path);
    }

    #[inline(always)]
    pub(super) fn prefetch_directory(&self, path: Path) {
        self.records.prefetch_directory(path.from as usize / FRAME);
        self.records.prefetch_directory(path.to as usize / FRAME);
    }

    #[inline(always)]
    pub(super) fn prefetch_records(&self, path: Path) {
        for frame in [path.from as usize / FRAME, path.to as usize / FRAME] {
            self.records.prefetch(frame, frame + 1);
        }
    }

    #[inline(always)]
    pub(super) fn find_ends<K: Kernel>(&self, kernel: K, path: Path, route: &mut Route) {
        path.check(self.node_count);
        *route = Route {
            ends: [self.end(path.from), self.end(path.to)],
            over: path.over,
            ..Route::default()
        };
        let [from, to] = &mut route.ends;
        self.chains.prefetch([from.anchor, to.anchor]);
        let (earlier, later) = (path.from.min(path.to) as usize, path.from.max(path.to) as usize);
        let later_twig = if path.from < path.to { to.twig.clone() } else { from.twig.clone() };
        if from.anchor == to.anchor
            && later_twig.contains(&earlier)
            && let Some(top) =
                self.records.ancestor_up_to(kernel, later_twig.start..later + 1, earlier)
        {
            from.twig.start = top + usize::from(path.over == Over::Edges);
            to.twig.start = top + 1;
            route.top = Top::Twig(top as Node);
        }
    }

    /// Reads the record of `node`, and starts loading the earlier ones that its climb will need.
    #[inline(always)]
    pub(super) fn end(&self, node: Node) -> End {
        let (node, frame) = (node as usize, node as usize / FRAME);
        let record = self.records.get(frame);
        let header = record.header();
        let first_frame = frame - header.reach * usize::from(node % FRAME < header.spilled);
        self.records.prefetch(first_frame, frame);
        let in_twig = record.shape().trunk() >> (node % FRAME) & 1 == 0;
        End {
            twig: first_frame * FRAME..(node + 1) * usize::from(in_twig),
            anchor: record.anchor(node),
        }
    }

    #[inline(always)]
    pub(super) fn find_top(&self, route: &mut Route) {
        let [from, to] = [route.ends[0].anchor, route.ends[1].anchor];
        let (earlier, later) = (from.opened.min(to.opened), from.opened.max(to.opened));
        if earlier == 0 || matches!(route.top, Top::Twig(_)) {
            return;
        }
        let with_top = usize::from(route.over == Over::Nodes);
        if from.chain == to.chain {
            route.top = Top::Trunk(earlier - 1);
            let ids = earlier - with_top..later;
            if ids.len() <= SHORT_TRUNK {
                frames(&ids).for_each(|frame| self.weights.prefetch_frame(frame));
                route.short_trunk = ids;
                return;
            }
            route.cursor = Cursor::straight(ids);
        } else {
            let fork = self.chains.highest_fork([from, to]);
            if fork.anchor.opened == 0 {
                return;
            }
            let moment = |anchor: Anchor| Moment {
                opened: anchor.opened,
                closed: self.chains.closed(anchor),
            };
            let [u, v] = [moment(from), moment(to)];
            let moments = if fork.anchor.opened < earlier {
                route.top = Top::Trunk(fork.anchor.opened - 1);
                route.fork_weight = (with_top == 1).then_some(fork.weight);
                [u, v, Moment { opened: fork.anchor.opened, closed: fork.closed }]
            } else {
                // One anchor is above the other. Just before it opens, only its ancestors are open.
                route.top = Top::Trunk(earlier - 1);
                let (upper, lower) = if u.opened < v.opened { (u, v) } else { (v, u) };
                let top = Moment { opened: earlier - with_top, ..upper };
                [lower, top, top]
            };
            route.cursor = Cursor::new(moments, self.trunk_len);
        }
        route.cursor.prefetch(self.levels.steps().first());
    }
}

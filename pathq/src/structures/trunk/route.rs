//! From two nodes to the pieces of their path: a climb in each twig, and a path in the trunk.
//!
//! The work is cut into stages, each of which prefetches what the next one reads.

use std::ops::Range;

use rank_select::{Kernel, RankSelect};

use super::ExtTrunk;
use super::framed::FRAME;
use super::spine::Place;
use crate::{Answer, Disconnected, Node, Over, Path};

/// The last stage of a route.
pub(super) const ROUTED: usize = 5;

/// The stage after that, in which a selection or count starts its descent.
pub(super) const LAST_STAGE: usize = ROUTED + 1;

/// Runs `$body` for each stage up to [`LAST_STAGE`], unrolled, so that `$stage` is a constant.
macro_rules! for_each_stage {
    (|$stage:ident| $body:expr) => {
        for_each_stage!($stage, $body, 0 1 2 3 4 5 6)
    };
    ($stage:ident, $body:expr, $($number:literal)*) => {
        const _: [usize; LAST_STAGE + 1] = [$($number),*];
        $({ let $stage: usize = $number; $body; })*
    };
}
pub(super) use for_each_stage;

/// One end of a path.
#[derive(Clone, Debug, Default)]
pub(super) struct End {
    /// The path has the last of these slots and its ancestors among them. Empty in the trunk.
    pub(super) slots: Range<usize>,
    /// What to add to one of these slots to get its node.
    pub(super) trunk_before: usize,
    /// The end's twig group; `None` in the trunk.
    group: Option<usize>,
    /// The lowest trunk node at or above the end.
    pub(super) place: Place,
}

/// Where the two sides of a path meet.
#[derive(Clone, Copy, Debug, Default)]
pub(super) enum Top {
    /// Not known yet, and in the end: nowhere.
    #[default]
    Missing,
    /// In the twig that holds both ends.
    Twig(Node),
    /// In the trunk.
    Trunk(Place),
}

/// A path, taken apart.
#[derive(Clone, Debug, Default)]
pub(super) struct Route {
    pub(super) ends: [End; 2],
    pub(super) top: Top,
    pub(super) over: Over,
}

impl Route {
    /// The LCA if it is in the trunk, `None` if it is in a twig.
    #[inline(always)]
    pub(super) fn trunk_top(&self) -> Answer<Option<Place>> {
        match self.top {
            Top::Missing => Err(Disconnected),
            Top::Twig(_) => Ok(None),
            Top::Trunk(place) => Ok(Some(place)),
        }
    }

    /// The trunk ids of each side as [`Spine::next_run`](super::spine::Spine::next_run) takes
    /// them. The first side has the LCA, if the path does.
    #[inline(always)]
    pub(super) fn trunk_sides(&self, top: Place) -> [Range<usize>; 2] {
        let with_top = top.anchor - usize::from(self.over == Over::Nodes);
        [with_top..self.ends[0].place.anchor, top.anchor..self.ends[1].place.anchor]
    }

    #[inline(always)]
    pub(super) fn places(&self) -> [Place; 2] {
        [self.ends[0].place, self.ends[1].place]
    }

    #[inline(always)]
    fn reaches_trunk(&self) -> bool {
        matches!(self.top, Top::Missing)
            && self.ends[0].place.anchor > 0
            && self.ends[1].place.anchor > 0
    }
}

impl ExtTrunk {
    /// Takes a path apart, all stages at once.
    #[inline(always)]
    pub(super) fn route<K: Kernel>(&self, kernel: K, path: Path) -> Route {
        self.prefetch_ends(path);
        let mut route = Route::default();
        for_each_stage!(|stage| self.advance(kernel, stage, path, &mut route));
        route
    }

    /// Runs one stage. The route is whole after stage [`ROUTED`], and later ones leave it alone.
    #[inline(always)]
    pub(super) fn advance<K: Kernel>(
        &self,
        kernel: K,
        stage: usize,
        path: Path,
        route: &mut Route,
    ) {
        match stage {
            0 => *route = self.locate_ends(kernel, path),
            1 => self.find_groups(route),
            2 => self.find_anchors(kernel, route),
            3 => self.find_runs(kernel, route),
            4 => self.find_top(route),
            ROUTED => self.place_top(kernel, route),
            _ => {}
        }
    }

    /// Starts loading for the first three stages, where no pipeline hides their misses.
    #[inline(always)]
    pub(super) fn prefetch_ends(&self, path: Path) {
        self.prefetch_marks(path);
        self.guide.prefetch(&self.twigs, path.from);
        self.guide.prefetch(&self.twigs, path.to);
    }

    /// Starts loading for the first stage.
    #[inline(always)]
    pub(super) fn prefetch_marks(&self, path: Path) {
        self.is_twig.prefetch(path.from as usize);
        self.is_twig.prefetch(path.to as usize);
    }

    /// Finds the anchor of `node` alone.
    #[inline(always)]
    pub(super) fn end<K: Kernel>(&self, kernel: K, node: Node) -> End {
        let mut end = self.locate(kernel, node);
        self.find_group(&mut end);
        self.find_anchor(kernel, &mut end);
        end
    }

    #[inline(always)]
    fn locate_ends<K: Kernel>(&self, kernel: K, path: Path) -> Route {
        path.check(self.node_count);
        let ends = [self.locate(kernel, path.from), self.locate(kernel, path.to)];
        Route { ends, top: Top::Missing, over: path.over }
    }

    #[inline(always)]
    fn find_groups(&self, route: &mut Route) {
        self.find_group(&mut route.ends[0]);
        self.find_group(&mut route.ends[1]);
    }

    #[inline(always)]
    fn find_anchors<K: Kernel>(&self, kernel: K, route: &mut Route) {
        let [from, to] = &mut route.ends;
        self.find_anchor(kernel, from);
        self.find_anchor(kernel, to);
        if from.group == to.group && from.group.is_some() {
            self.meet_in_twig(kernel, route);
        }
    }

    #[inline(always)]
    fn find_runs<K: Kernel>(&self, kernel: K, route: &mut Route) {
        if route.reaches_trunk() {
            for end in &mut route.ends {
                end.place = self.spine.place(kernel, end.place.anchor);
            }
            self.spine.prefetch_lca(route.places());
        }
    }

    /// Finds the anchor of an LCA in the trunk, but not yet its run.
    #[inline(always)]
    fn find_top(&self, route: &mut Route) {
        if route.reaches_trunk()
            && let anchor @ 1.. = self.spine.lca(route.places())
        {
            self.weights.prefetch_header((anchor - 1) / FRAME);
            self.spine.runs.prefetch(anchor - 1);
            route.top = Top::Trunk(Place { anchor, run: 0 });
        }
    }

    #[inline(always)]
    fn place_top<K: Kernel>(&self, kernel: K, route: &mut Route) {
        if let Top::Trunk(top) = &mut route.top {
            *top = self.spine.place(kernel, top.anchor);
        }
    }

    #[inline(always)]
    fn locate<K: Kernel>(&self, kernel: K, node: Node) -> End {
        let node = node as usize;
        let (in_twig, slot) = if node < self.is_twig.len() {
            self.is_twig.get_and_rank1_with(kernel, node)
        } else {
            (false, self.is_twig.count_ones())
        };
        self.twigs.prefetch(slot);
        let slots = 0..if in_twig { slot + 1 } else { 0 };
        End { slots, trunk_before: node - slot, ..End::default() }
    }

    #[inline(always)]
    fn find_group(&self, end: &mut End) {
        if let Some(slot) = end.slots.end.checked_sub(1) {
            let group = self.twigs.group(slot);
            self.twigs.anchors.prefetch_value(group);
            self.twigs.weights.prefetch_frame(slot / FRAME);
            end.group = Some(group);
        } else {
            self.spine.pieces.prefetch(end.trunk_before);
        }
    }

    #[inline(always)]
    fn find_anchor<K: Kernel>(&self, kernel: K, end: &mut End) {
        end.place.anchor = match end.group {
            Some(group) => self.twigs.anchors.get(group) as usize,
            None => self.spine.anchor(kernel, end.trunk_before),
        };
        self.spine.runs.prefetch(end.place.anchor);
    }

    /// If both ends are in one twig, stops their climbs at the LCA.
    #[inline(always)]
    fn meet_in_twig<K: Kernel>(&self, kernel: K, route: &mut Route) {
        let [from, to] = &mut route.ends;
        let (earlier, later) = (from.slots.end.min(to.slots.end), from.slots.end.max(to.slots.end));
        if let Some(top) = self.twigs.ancestor_up_to(kernel, later - 1, earlier - 1) {
            from.slots.start = top + usize::from(route.over == Over::Edges);
            to.slots.start = top + 1;
            route.top = Top::Twig((top + from.trunk_before) as Node);
        }
    }
}

//! Running selections and counts, one at a time or as a pipeline.
//!
//! A query is a row of stages, each of which reads what the one before has prefetched. A single
//! query runs them one after the other. In a batch, every tick moves each query in flight on by one
//! stage, so that a prefetch has a whole query's worth of work to arrive in:
//!
//! ```text
//! tick       0          1          2          3      ...
//! query 0    directory  records    ends       top    loose weights, first level, ...
//! query 1               directory  records    ends
//! query 2                          directory  records
//! ```

use std::cell::Cell;
use std::ops::Range;

use rank_select::kernel::Frame;
use rank_select::{Kernel, dispatch, prefetch};
use wavelet::Step;

use super::ExtTrunk;
use super::levels::{AnyStep, Counter, with_step};
use super::loose::Loose;
use super::route::{End, Route};
use crate::host::scratch;
use crate::{Answer, Path, Rank};

/// The ticks from a query's start to each of its stages. The first level follows the last of these.
const RECORDS: usize = 1;
const ENDS: usize = RECORDS + 1;
const TOP: usize = ENDS + 1;
const LOOSE: usize = TOP + 1;

/// Room for those stages and for 16 levels, as a power of two.
const IN_FLIGHT: usize = 32;

/// A kind of query, as the state of its descent through the levels.
pub(super) trait TrunkQuery: Copy + Default {
    type Question;
    type Found;

    /// The only loose weights that matter, if not all do.
    #[inline(always)]
    fn wanted(_: &Self::Question) -> Option<&Range<Rank>> {
        None
    }

    /// Takes in the loose weights that `mask` picks. If the descent will need them, they go into `loose`.
    fn add_loose<K: Kernel>(
        &mut self,
        kernel: K,
        question: &Self::Question,
        frame: Frame<'_>,
        mask: u64,
        loose: &mut Loose,
    );

    /// Takes in the rest of the path: the route's fork and its cursor.
    fn start(&mut self, route: &Route, question: &Self::Question, sigma: Rank, loose: &mut Loose);

    /// Goes down one level, given with the number of bits below its digit, and starts loading the `next`.
    fn descend<K: Kernel, L: Counter>(
        &mut self,
        kernel: K,
        loose: &Loose,
        level: (&Step<L>, u32),
        next: Option<&(AnyStep, u32)>,
    );

    fn finish(&self) -> Self::Found;
}

/// Lends room for the loose weights of `count` queries. A thread allocates it once, and unlike an array
/// on the stack it need not be cleared for every query.
#[inline(always)]
pub(super) fn with_room<R>(count: usize, work: impl FnOnce(&mut [Loose]) -> R) -> R {
    thread_local!(static ROOM: Cell<Vec<Loose>> = const { Cell::new(Vec::new()) });
    scratch::borrow(&ROOM, |room| {
        if room.len() < count {
            room.resize_with(count, Loose::default);
        }
        work(&mut room[..count])
    })
}

impl ExtTrunk {
    pub(super) fn answer<Q: TrunkQuery>(
        &self,
        path: Path,
        question: &Q::Question,
    ) -> Answer<Q::Found> {
        self.prefetch_ends(path);
        with_room(1, |room| {
            dispatch!(|kernel| {
                let (mut route, mut query) = (Route::default(), Q::default());
                self.find_ends(kernel, path, &mut route);
                // The first climb fills the wait for the chains, and the second that for the first level.
                for side in 0..2 {
                    self.add_twig(kernel, &mut query, &route.ends[side], question, &mut room[0]);
                    if side == 0 {
                        self.find_top(&mut route);
                    }
                }
                route.trunk_top()?;
                self.start(kernel, &mut query, &route, question, &mut room[0]);
                for depth in 0..self.levels.steps().len() {
                    self.descend(kernel, &mut query, &room[0], depth);
                }
                Ok(query.finish())
            })
        })
    }

    pub(super) fn answer_batch<Q: TrunkQuery>(
        &self,
        queries: &[(Path, Q::Question)],
        answers: &mut Vec<Answer<Q::Found>>,
    ) {
        answers.reserve(queries.len());
        with_room(IN_FLIGHT, |room| {
            dispatch!(|kernel| self.pipeline::<Q, _>(kernel, queries, room, answers))
        });
    }

    #[inline(always)]
    fn pipeline<Q: TrunkQuery, K: Kernel>(
        &self,
        kernel: K,
        queries: &[(Path, Q::Question)],
        room: &mut [Loose],
        answers: &mut Vec<Answer<Q::Found>>,
    ) {
        let depths = 0..self.levels.steps().len();
        let mut routes: [Route; IN_FLIGHT] = Default::default();
        let mut states = [Q::default(); IN_FLIGHT];
        for tick in 0..queries.len() + LOOSE + depths.end {
            // The query that started `age` ticks ago, if there is one, and its place in the arrays.
            let aged = |age: usize| {
                let index = tick.wrapping_sub(age);
                queries.get(index).map(|(path, question)| (*path, question, index % IN_FLIGHT))
            };
            // Amid so many other misses, the CPU does not notice that the queries are read in order.
            prefetch(queries, tick + 8);
            if let Some((path, ..)) = aged(0) {
                self.prefetch_directory(path);
            }
            if let Some((path, ..)) = aged(RECORDS) {
                self.prefetch_records(path);
            }
            if let Some((path, _, slot)) = aged(ENDS) {
                self.find_ends(kernel, path, &mut routes[slot]);
            }
            if let Some((_, _, slot)) = aged(TOP) {
                self.find_top(&mut routes[slot]);
            }
            if let Some((_, question, slot)) = aged(LOOSE) {
                let (route, query, loose) = (&routes[slot], &mut states[slot], &mut room[slot]);
                *query = Q::default();
                for end in &route.ends {
                    self.add_twig(kernel, query, end, question, loose);
                }
                self.start(kernel, query, route, question, loose);
            }
            for depth in depths.clone() {
                if let Some((_, _, slot)) = aged(LOOSE + 1 + depth) {
                    self.descend(kernel, &mut states[slot], &room[slot], depth);
                }
            }
            if let Some((_, _, slot)) = aged(LOOSE + depths.end) {
                answers.push(routes[slot].trunk_top().map(|_| states[slot].finish()));
            }
        }
    }

    #[inline(always)]
    fn add_twig<Q: TrunkQuery, K: Kernel>(
        &self,
        kernel: K,
        query: &mut Q,
        end: &End,
        question: &Q::Question,
        loose: &mut Loose,
    ) {
        self.visit_twig(
            kernel,
            end,
            Q::wanted(question),
            #[inline(always)]
            |frame, mask| query.add_loose(kernel, question, frame, mask, loose),
        );
    }

    #[inline(always)]
    fn start<Q: TrunkQuery, K: Kernel>(
        &self,
        kernel: K,
        query: &mut Q,
        route: &Route,
        question: &Q::Question,
        loose: &mut Loose,
    ) {
        self.visit_short_trunk(
            route,
            #[inline(always)]
            |frame, mask| query.add_loose(kernel, question, frame, mask, loose),
        );
        query.start(route, question, self.sigma, loose);
    }

    #[inline(always)]
    fn descend<Q: TrunkQuery, K: Kernel>(
        &self,
        kernel: K,
        query: &mut Q,
        loose: &Loose,
        depth: usize,
    ) {
        let steps = self.levels.steps();
        let ((step, shift), next) = (&steps[depth], steps.get(depth + 1));
        with_step!(step, |step| query.descend(kernel, loose, (step, *shift), next));
    }
}

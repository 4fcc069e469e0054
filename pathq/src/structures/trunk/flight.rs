//! Running selections and counts, one at a time or as a pipeline.
//!
//! A query is a chain of stages, each of which reads what the one before has prefetched. A
//! single query runs them in a row. In a batch, every tick moves each query in flight on by one
//! stage, so that a prefetch has a whole query's worth of work to arrive in:
//!
//! ```text
//! tick       0        1        2        3      ...
//! query 0    locate   groups   anchors  runs   ...  level 0, level 1, ...
//! query 1             locate   groups   anchors
//! query 2                      locate   groups
//! ```

use std::cell::Cell;

use rank_select::{Kernel, dispatch, prefetch};

use super::ExtTrunk;
use super::cursor::{Cursor, Step};
use super::loose::Loose;
use super::route::{LAST_STAGE, ROUTED, Route, for_each_stage};
use crate::host::scratch;
use crate::{Answer, Path};

/// The stages before the descent.
const APPROACH: usize = LAST_STAGE + 1;

/// Room for those and for 16 levels, as a power of two.
const IN_FLIGHT: usize = 32;

/// A kind of query, as the state of its descent.
pub(super) trait Descent: Copy + Default {
    type Question;
    type Found;

    /// Unpacks the loose weights, if it needs them.
    fn start<K: Kernel>(
        kernel: K,
        trunk: &ExtTrunk,
        question: &Self::Question,
        loose: &mut Loose,
        cursor: Cursor,
    ) -> Self;

    /// Goes down one level, and starts loading the `next`, if that is given.
    fn descend<K: Kernel>(&mut self, kernel: K, loose: &Loose, level: &Step, next: Option<&Step>);

    fn finish(&self) -> Self::Found;
}

/// A query between its stages.
#[derive(Default)]
struct Flight {
    route: Route,
    cursor: Cursor,
    loose: Loose,
}

/// Lends `count` of this thread's flights. They are allocated once, and unlike arrays on the
/// stack they need not be cleared for every query.
#[inline(always)]
fn with_flights<R>(count: usize, work: impl FnOnce(&mut [Flight]) -> R) -> R {
    thread_local!(static FLIGHTS: Cell<Vec<Flight>> = const { Cell::new(Vec::new()) });
    scratch::borrow(&FLIGHTS, |flights| {
        if flights.len() < count {
            flights.resize_with(count, Flight::default);
        }
        work(&mut flights[..count])
    })
}

impl ExtTrunk {
    pub(super) fn answer<D: Descent>(
        &self,
        path: Path,
        question: &D::Question,
    ) -> Answer<D::Found> {
        self.prefetch_ends(path);
        with_flights(1, |flights| {
            dispatch!(|kernel| {
                let flight = &mut flights[0];
                for_each_stage!(|stage| self.approach(kernel, stage, path, flight));
                flight.route.trunk_top()?;
                let mut descent =
                    D::start(kernel, self, question, &mut flight.loose, flight.cursor);
                // Even here the prefetch pays: a level's six loads lie too far apart in the code to
                // be all in flight at once.
                let levels = self.matrix.steps();
                for (depth, level) in levels.iter().enumerate() {
                    descent.descend(kernel, &flight.loose, level, levels.get(depth + 1));
                }
                Ok(descent.finish())
            })
        })
    }

    pub(super) fn answer_batch<D: Descent>(
        &self,
        queries: &[(Path, D::Question)],
        answers: &mut Vec<Answer<D::Found>>,
    ) {
        answers.reserve(queries.len());
        with_flights(IN_FLIGHT, |flights| {
            dispatch!(|kernel| self.pipeline::<D, _>(kernel, queries, flights, answers))
        });
    }

    #[inline(always)]
    fn pipeline<D: Descent, K: Kernel>(
        &self,
        kernel: K,
        queries: &[(Path, D::Question)],
        flights: &mut [Flight],
        answers: &mut Vec<Answer<D::Found>>,
    ) {
        let levels = self.matrix.steps();
        let mut descents = [D::default(); IN_FLIGHT];
        for tick in 0..queries.len() + APPROACH + levels.len() {
            // Amid so many other misses, the CPU does not notice that these are read in order.
            prefetch(queries, tick + 8);
            if let Some((path, _)) = queries.get(tick + 1) {
                self.prefetch_marks(*path);
            }
            for_each_stage!(|stage| {
                let query = tick.wrapping_sub(stage);
                if let Some((path, question)) = queries.get(query) {
                    let flight = &mut flights[query % IN_FLIGHT];
                    self.approach(kernel, stage, *path, flight);
                    if stage == LAST_STAGE {
                        descents[query % IN_FLIGHT] =
                            D::start(kernel, self, question, &mut flight.loose, flight.cursor);
                    }
                }
            });
            for (depth, level) in levels.iter().enumerate() {
                let query = tick.wrapping_sub(APPROACH + depth);
                if query < queries.len() {
                    let loose = &flights[query % IN_FLIGHT].loose;
                    descents[query % IN_FLIGHT].descend(
                        kernel,
                        loose,
                        level,
                        levels.get(depth + 1),
                    );
                }
            }
            if let Some(query) = tick.checked_sub(APPROACH + levels.len()) {
                let connected = flights[query % IN_FLIGHT].route.trunk_top();
                answers.push(connected.map(|_| descents[query % IN_FLIGHT].finish()));
            }
        }
    }

    #[inline(always)]
    fn approach<K: Kernel>(&self, kernel: K, stage: usize, path: Path, flight: &mut Flight) {
        let Flight { route, cursor, loose } = flight;
        self.advance(kernel, stage, path, route);
        if stage == ROUTED {
            *cursor = self.divide(kernel, route, loose);
        }
    }
}

//! Answering a batch of queries and printing the answers in their order.
//!
//! Queries are sorted out into a list for each kind, so that the structure can interleave them.
//! Reports run as they are printed, since their answers may be huge. Weights are looked up many at
//! a time, so that their cache misses overlap.

use std::ops::Range;

use pathq::input::{InputError, Number, Query, Request};
use pathq::{Answer, Handle, Hit, NamedIndex, Node, Order, Path, Rank};

use crate::failure::Failure;
use crate::line::{Line, Weights};
use crate::output::{self, Style};

/// Output is handed on before it grows much beyond this many bytes.
pub(crate) const OUTPUT_LIMIT: usize = 4 << 20;

/// The library answers so many queries on the calling thread, which here is already one of several.
const SMALL_BATCH: usize = 512;

enum Kind {
    Pick,
    Count,
    Sum,
    Lca,
    Locate,
    Report,
    Error,
}

/// What has been printed and not yet handed on.
#[derive(Default)]
pub(crate) struct Printed {
    pub(crate) answers: Vec<u8>,
    pub(crate) errors: Vec<InputError>,
}

/// All its lists keep their memory from one batch to the next.
#[derive(Default)]
pub(crate) struct Batch {
    /// Each query's line and its list.
    order: Vec<(usize, Kind)>,
    picks: Vec<(Path, Order)>,
    counts: Vec<(Path, Range<Rank>)>,
    sums: Vec<(Handle, Handle)>,
    lcas: Vec<Path>,
    locates: Vec<(Path, Order)>,
    reports: Vec<(Path, Range<Rank>)>,
    errors: Vec<InputError>,
    picked: Vec<Answer<Option<Rank>>>,
    counted: Vec<Answer<usize>>,
    summed: Vec<Answer<Number>>,
    met: Vec<Answer<Node>>,
    hits: Vec<Hit<Rank>>,
    picked_weights: Weights,
    hit_weights: Weights,
    printed: Printed,
}

impl Batch {
    #[inline(always)]
    pub(crate) fn push(&mut self, line: usize, request: Result<Request, InputError>) {
        fn add<T>(list: &mut Vec<T>, item: T, kind: Kind) -> Kind {
            list.push(item);
            kind
        }
        let kind = match request {
            Ok(Request::Query(Query::Pick(path, order))) => {
                add(&mut self.picks, (path, order), Kind::Pick)
            }
            Ok(Request::Query(Query::Count(path, ranks))) => {
                add(&mut self.counts, (path, ranks), Kind::Count)
            }
            Ok(Request::Query(Query::Report(path, ranks))) => {
                add(&mut self.reports, (path, ranks), Kind::Report)
            }
            Ok(Request::Length(path)) => add(&mut self.counts, (path, 0..Rank::MAX), Kind::Count),
            Ok(Request::Sum(Path { from, to, .. })) => {
                add(&mut self.sums, [from, to].map(Handle::from_preorder).into(), Kind::Sum)
            }
            Ok(Request::Lca(path)) => add(&mut self.lcas, path, Kind::Lca),
            Ok(Request::Locate(path, order)) => add(&mut self.locates, (path, order), Kind::Locate),
            Ok(other) => unreachable!("the command lacks {other:?}"),
            Err(error) => add(&mut self.errors, error, Kind::Error),
        };
        self.order.push((line, kind));
    }

    /// Answers all queries and leaves the batch empty. `emit` gets the output, in one or more pieces.
    pub(crate) fn answer(
        &mut self,
        index: &NamedIndex,
        style: Style,
        mut emit: impl FnMut(&Printed) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        const ONE_EACH: &str = "each query is in its list";
        index.ranked().pick_batch(&self.picks, &mut self.picked);
        index.ranked().count_batch(&self.counts, &mut self.counted);
        index.ranked().lca_batch(&self.lcas, &mut self.met);
        for pairs in self.sums.chunks(SMALL_BATCH) {
            self.summed.extend(index.sum_batch(pairs).expect("the nodes have been found"));
        }
        self.picks.clear();
        self.sums.clear();
        self.lcas.clear();
        self.counts.clear();
        let ranks = self.picked.iter().filter_map(|rank| rank.ok()?);
        let mut weights = self.picked_weights.of(index, ranks).iter();
        let (mut picked, mut counted) = (self.picked.drain(..), self.counted.drain(..));
        let (mut summed, mut met) = (self.summed.drain(..), self.met.drain(..));
        let mut locates = self.locates.drain(..);
        let (mut reports, mut errors) = (self.reports.drain(..), self.errors.drain(..));
        let mut hand_on = |printed: &mut Printed| {
            emit(printed)?;
            printed.answers.clear();
            printed.errors.clear();
            Ok(())
        };

        for (line, kind) in self.order.drain(..) {
            let mut out = Line::start(index, style, line, &mut self.printed.answers);
            match kind {
                Kind::Pick => out.answer(picked.next().expect(ONE_EACH), |line, _| {
                    output::number(*weights.next().expect(ONE_EACH), line.out);
                }),
                Kind::Count => {
                    let count = counted.next().expect(ONE_EACH).map(Some);
                    out.answer(count, |line, count| output::integer(count, line.out));
                }
                Kind::Sum => out.answer(summed.next().expect(ONE_EACH).map(Some), Line::sum),
                Kind::Lca => out.answer(met.next().expect(ONE_EACH).map(Some), Line::name),
                Kind::Locate => {
                    let (path, order) = locates.next().expect(ONE_EACH);
                    out.answer(index.ranked().locate(path, order), |line, hit| {
                        line.hit(path, hit.node, index.weight(hit.weight))
                    });
                }
                Kind::Report => {
                    let (path, ranks) = reports.next().expect(ONE_EACH);
                    if let Some(&(next, _)) = reports.as_slice().first() {
                        index.ranked().prefetch(next);
                    }
                    self.hits.clear();
                    let outcome = index.ranked().report(path, ranks, &mut self.hits);
                    out.answer(outcome.map(Some), |line, ()| {
                        line.report(path, &self.hits, &mut self.hit_weights)
                    });
                }
                Kind::Error => {
                    let error = errors.next().expect(ONE_EACH);
                    out.error(&error);
                    self.printed.errors.push(error);
                }
            }
            out.end();
            if self.printed.answers.len() > OUTPUT_LIMIT {
                hand_on(&mut self.printed)?;
            }
        }
        hand_on(&mut self.printed)
    }
}

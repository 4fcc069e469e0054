//! Answering a batch of queries and printing the answers in their order.
//!
//! Picks and counts are sorted out into a list each, so that the structure can interleave them.
//! Reports run as they are printed, since their answers may be huge. Weights are looked up many at
//! a time, so that their cache misses overlap.

use std::ops::Range;

use pathq::input::{InputError, Number, Query};
use pathq::{Answer, Disconnected, Hit, NamedIndex, Node, Order, Over, Path, Rank};

use crate::failure::Failure;
use crate::output::{self, Style};

/// Output is handed on before it grows much beyond this many bytes.
pub(crate) const OUTPUT_LIMIT: usize = 4 << 20;

/// The weights of a report are looked up this many at a time, so that they stay in the cache.
const HITS_AT_ONCE: usize = 256;

enum Kind {
    Pick,
    Count,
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
    reports: Vec<(Path, Range<Rank>)>,
    errors: Vec<InputError>,
    picked: Vec<Answer<Option<Rank>>>,
    counted: Vec<Answer<usize>>,
    hits: Vec<Hit<Rank>>,
    picked_weights: Weights,
    hit_weights: Weights,
    printed: Printed,
}

/// Room to turn ranks into weights.
#[derive(Default)]
struct Weights(Vec<Rank>, Vec<Number>);

impl Weights {
    fn of(&mut self, index: &NamedIndex, given: impl Iterator<Item = Rank>) -> &[Number] {
        let Self(ranks, weights) = self;
        ranks.clear();
        ranks.extend(given);
        weights.clear();
        index.weights_into(ranks, weights);
        weights
    }
}

impl Batch {
    #[inline(always)]
    pub(crate) fn push(&mut self, line: usize, query: Result<Query, InputError>) {
        fn add<T>(list: &mut Vec<T>, item: T, kind: Kind) -> Kind {
            list.push(item);
            kind
        }
        let kind = match query {
            Ok(Query::Pick(path, order)) => add(&mut self.picks, (path, order), Kind::Pick),
            Ok(Query::Count(path, ranks)) => add(&mut self.counts, (path, ranks), Kind::Count),
            Ok(Query::Report(path, ranks)) => add(&mut self.reports, (path, ranks), Kind::Report),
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
        self.picks.clear();
        self.counts.clear();
        let ranks = self.picked.iter().filter_map(|rank| rank.ok()?);
        let mut weights = self.picked_weights.of(index, ranks).iter();
        let (mut picked, mut counted) = (self.picked.drain(..), self.counted.drain(..));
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
                Kind::Pick => match picked.next().expect(ONE_EACH) {
                    Ok(Some(_)) => output::number(*weights.next().expect(ONE_EACH), out.ok()),
                    Ok(None) => out.without_answer("none"),
                    Err(Disconnected) => out.without_answer("disconnected"),
                },
                Kind::Count => match counted.next().expect(ONE_EACH) {
                    Ok(count) => output::integer(count, out.ok()),
                    Err(Disconnected) => out.without_answer("disconnected"),
                },
                Kind::Report => {
                    let (path, ranks) = reports.next().expect(ONE_EACH);
                    if let Some(&(next, _)) = reports.as_slice().first() {
                        index.ranked().prefetch(next);
                    }
                    self.hits.clear();
                    match index.ranked().report(path, ranks, &mut self.hits) {
                        Ok(()) => out.report(path, &self.hits, &mut self.hit_weights),
                        Err(Disconnected) => out.without_answer("disconnected"),
                    }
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

/// One line of output.
struct Line<'a> {
    index: &'a NamedIndex,
    style: Style,
    out: &'a mut Vec<u8>,
}

impl<'a> Line<'a> {
    #[inline(always)]
    fn start(index: &'a NamedIndex, style: Style, line: usize, out: &'a mut Vec<u8>) -> Self {
        if style == Style::Json {
            out.extend_from_slice(b"{\"line\":");
            output::integer(line, out);
        }
        Self { index, style, out }
    }

    #[inline(always)]
    fn put(&mut self, plain: &str, json: &str) {
        match self.style {
            Style::Plain => self.out.extend_from_slice(plain.as_bytes()),
            Style::Json => self.out.extend_from_slice(json.as_bytes()),
        }
    }

    /// Returns where the answer goes.
    #[inline(always)]
    fn ok(&mut self) -> &mut Vec<u8> {
        self.put("", r#","status":"ok","answer":"#);
        self.out
    }

    fn without_answer(&mut self, status: &str) {
        self.put("", r#","status":""#);
        self.put(status, status);
        self.put("", r#"","answer":null"#);
    }

    fn error(&mut self, error: &InputError) {
        self.without_answer("error");
        self.put("", r#","error":"#);
        self.put("", &output::quoted(error.cause()));
    }

    fn report(&mut self, path: Path, hits: &[Hit<Rank>], room: &mut Weights) {
        self.ok();
        self.put("", "[");
        for (chunk, hits) in hits.chunks(HITS_AT_ONCE).enumerate() {
            let weights = room.of(self.index, hits.iter().map(|hit| hit.weight));
            for (place, (hit, &weight)) in hits.iter().zip(weights).enumerate() {
                if chunk + place > 0 {
                    self.put("\t", ",");
                }
                self.hit(path, hit.node, weight);
            }
        }
        self.put("", "]");
    }

    #[inline(always)]
    fn hit(&mut self, path: Path, node: Node, weight: Number) {
        if path.over == Over::Edges {
            let [from, to] = self.edge(path, node);
            self.put("", r#"{"from":""#);
            self.name(from);
            self.put(">", r#"","to":""#);
            self.name(to);
        } else {
            self.put("", r#"{"node":""#);
            self.name(node);
        }
        self.put("=", r#"","weight":"#);
        output::number(weight, self.out);
        self.put("", "}");
    }

    /// The ends of the edge above `node`, in the direction of `path`.
    fn edge(&self, path: Path, node: Node) -> [Node; 2] {
        let parent = self.index.ranked().parent(node).expect("an edge has an upper end");
        // Below the LCA, only the ancestors of the earlier end are not after it in preorder.
        let climbs = (node <= path.from.min(path.to)) == (path.from < path.to);
        if climbs { [node, parent] } else { [parent, node] }
    }

    #[inline]
    fn name(&mut self, node: Node) {
        let start = self.out.len();
        self.index.names().write_name(node, self.out);
        output::escape(self.style, start, self.out);
    }

    #[inline(always)]
    fn end(mut self) {
        self.put("\n", "}\n");
    }
}

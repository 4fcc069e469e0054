//! One line of output, plain or JSON.

use pathq::input::{InputError, Number};
use pathq::{Answer, Disconnected, Hit, NamedIndex, Node, Over, Path, Rank};

use crate::output::{self, Style};

/// The weights of a report are looked up this many at a time, so that they stay in the cache.
const HITS_AT_ONCE: usize = 256;

/// Room to turn ranks into weights.
#[derive(Default)]
pub(crate) struct Weights(Vec<Rank>, Vec<Number>);

impl Weights {
    pub(crate) fn of(
        &mut self,
        index: &NamedIndex,
        given: impl Iterator<Item = Rank>,
    ) -> &[Number] {
        let Self(ranks, weights) = self;
        ranks.clear();
        ranks.extend(given);
        weights.clear();
        index.weights_into(ranks, weights);
        weights
    }
}

pub(crate) struct Line<'a> {
    pub(crate) index: &'a NamedIndex,
    pub(crate) style: Style,
    pub(crate) out: &'a mut Vec<u8>,
}

impl<'a> Line<'a> {
    /// Starts the answer to the query on `line`.
    #[inline(always)]
    pub(crate) fn start(
        index: &'a NamedIndex,
        style: Style,
        line: usize,
        out: &'a mut Vec<u8>,
    ) -> Self {
        if style == Style::Json {
            out.extend_from_slice(b"{\"line\":");
            output::integer(line, out);
        }
        Self { index, style, out }
    }

    #[inline(always)]
    pub(crate) fn put(&mut self, plain: &str, json: &str) {
        match self.style {
            Style::Plain => self.out.extend_from_slice(plain.as_bytes()),
            Style::Json => self.out.extend_from_slice(json.as_bytes()),
        }
    }

    /// Has `write` print the answer, if there is one, and else says why there is none.
    #[inline(always)]
    pub(crate) fn answer<T>(
        &mut self,
        answer: Answer<Option<T>>,
        write: impl FnOnce(&mut Self, T),
    ) {
        match answer {
            Ok(Some(found)) => {
                self.put("", r#","status":"ok","answer":"#);
                write(self, found);
            }
            Ok(None) => self.without_answer("none"),
            Err(Disconnected) => self.without_answer("disconnected"),
        }
    }

    fn without_answer(&mut self, status: &str) {
        self.put("", r#","status":""#);
        self.put(status, status);
        self.put("", r#"","answer":null"#);
    }

    pub(crate) fn error(&mut self, error: &InputError) {
        self.without_answer("error");
        self.put("", r#","error":"#);
        self.put("", &output::quoted(error.cause()));
    }

    /// JSON has no infinity, but its readers take a number beyond `f64` for one.
    pub(crate) fn sum(&mut self, sum: Number) {
        match sum {
            Number::Float(f64::INFINITY) => self.put("inf", "1e999"),
            Number::Float(f64::NEG_INFINITY) => self.put("-inf", "-1e999"),
            _ => output::number(sum, self.out),
        }
    }

    pub(crate) fn report(&mut self, path: Path, hits: &[Hit<Rank>], room: &mut Weights) {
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

    /// A node or an edge of `path`, with its weight.
    #[inline(always)]
    pub(crate) fn hit(&mut self, path: Path, node: Node, weight: Number) {
        if path.over == Over::Edges {
            let [from, to] = self.edge(path, node);
            self.put("", r#"{"from":"#);
            self.name(from);
            self.put(">", r#","to":"#);
            self.name(to);
        } else {
            self.put("", r#"{"node":"#);
            self.name(node);
        }
        self.put("=", r#","weight":"#);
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
    pub(crate) fn name(&mut self, node: Node) {
        self.put("", "\"");
        let start = self.out.len();
        self.index.names().write_name(node, self.out);
        output::escape(self.style, start, self.out);
        self.put("", "\"");
    }

    #[inline(always)]
    pub(crate) fn end(mut self) {
        self.put("\n", "}\n");
    }
}

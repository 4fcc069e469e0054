//! Newick trees, with a stack on the heap instead of recursion.
//!
//! ```text
//! (('Homo sapiens':0.1,Pan:0.2)[a comment]Hominini:1E-2,Gorilla:0.3);
//! ```
//!
//! A node's label and length follow its children, so they are gathered in postorder.

use bp_tree::Parentheses;
use rank_select::Bits;

use super::guess::{Clues, Sign, refuse_nexus};
use super::{Read, Reader, Reading};
use crate::input::bytes::SAMPLE;
use crate::input::error::{fault, shown};
use crate::input::forest::weights::Weights;
use crate::input::forest::{Forest, check_node_count};
use crate::input::text::encoding::Guesses;
use crate::input::text::titles::skip_titles;
use crate::input::text::{MAX_LINE, Text, is_blank};
use crate::input::{InputError, Number};
use crate::names::strings::Strings;
use crate::{Names, Over};

pub(super) const EXTENSIONS: &[&str] = &["nwk", "newick", "nw", "nhx", "tre", "tree", "treefile"];

pub(super) const READER: Reader = Reader {
    name: "newick",
    over: Some(Over::Edges),
    options: &["missing_weight"],
    sign,
    read: Read::Text(read),
};

fn sign(clues: &Clues<'_>) -> Option<Sign> {
    // A table's first id may start like that too.
    if matches!(clues.body(), [b'(' | b'[', ..]) && clues.options.kind_of_table().is_none() {
        return Some(Sign::Content);
    }
    clues.is_called(EXTENSIONS).then_some(Sign::Hint)
}

struct Parser<'a, 'b> {
    text: &'a mut Text<'b>,
    bits: Bits,
    /// The nodes that are open, by preorder rank.
    open: Vec<u32>,
    /// The postorder rank of each node, in preorder.
    postorder: Vec<u32>,
    labels: Strings,
    lengths: Weights,
    guesses: Guesses,
    /// The label being read.
    label: Vec<u8>,
}

fn read(text: &mut Text<'_>, reading: &mut Reading<'_>) -> Result<Forest, InputError> {
    let Reading { options, warnings, .. } = reading;
    text.look_ahead(SAMPLE)?;
    refuse_nexus(text.window())?;
    skip_titles(text)?;
    let mut parser = Parser {
        text,
        bits: Bits::new(),
        open: Vec::new(),
        postorder: Vec::new(),
        labels: Strings::default(),
        lengths: Weights::default(),
        guesses: Guesses::default(),
        label: Vec::new(),
    };
    warnings.extend(parser.tree(options.missing_weight)?);
    let Parser { bits, postorder, labels, lengths, guesses, .. } = parser;
    warnings.extend(guesses.warning());
    let (shape, names) =
        (Parentheses::from_bits(bits)?, labels.names(&postorder).with_underscores_as_blanks());
    warnings.extend(nameless_leaf(&labels, &postorder, &names));
    Ok(Forest {
        shape,
        weights: lengths.gather(postorder.iter().map(|&rank| rank as usize)),
        names,
    })
}

/// Inner nodes often share a label, such as a support value. For a leaf that is a surprise.
fn nameless_leaf(labels: &Strings, postorder: &[u32], names: &Names) -> Option<String> {
    let mut name = Vec::new();
    (0..).zip(postorder).find_map(|(node, &rank)| {
        // A first child closes before its parent.
        let is_leaf = postorder.get(node as usize + 1).is_none_or(|&next| next > rank);
        let label = Some(labels.get(rank as usize)).filter(|label| is_leaf && !label.is_empty())?;
        name.clear();
        names.write_name(node, &mut name);
        (name != label).then(|| {
            let (label, name) = (shown(label), shown(&name));
            format!(
                "several nodes have the label {label}, so it names none; one leaf of them is {name}"
            )
        })
    })
}

fn is_punctuation(byte: u8) -> bool {
    matches!(byte, b'(' | b')' | b'[' | b']' | b',' | b':' | b';')
}

impl Parser<'_, '_> {
    /// Reads the first tree. Returns a warning if the file does not end there as it should.
    fn tree(&mut self, missing: Option<Number>) -> Result<Option<String>, InputError> {
        if self.next()?.is_none() {
            return Err(fault!(Syntax, "the file holds no tree"));
        }
        self.descend()?;
        loop {
            self.read_label()?;
            let length = self.read_length()?;
            let (next, place) = (self.next()?, self.text.place());
            let unclosed = self.open.len() - 1;
            let outcome = match (next, unclosed) {
                (Some(b',' | b')'), 1..) => self.close(length.or(missing)),
                (None, 0) if self.postorder.len() == 1 => {
                    Err(fault!(Syntax, "this is one label with no '(' and no ';', not a tree"))
                }
                (Some(b';') | None, 0) => self.close(Some(Number::Integer(0))),
                (Some(b';') | None, _) => {
                    Err(fault!(Shape, "unbalanced: the tree ends with {unclosed} '(' still open"))
                }
                (Some(b')'), _) => Err(fault!(Shape, "unbalanced: this ')' closes nothing")),
                (Some(_), _) => {
                    let expected = if unclosed == 0 { "';'" } else { "',' or ')'" };
                    Err(fault!(
                        Syntax,
                        "expected {expected}, but found {}",
                        shown(self.text.window())
                    ))
                }
            };
            outcome.map_err(|error| error.at(place))?;
            let Some(next) = next else { return Ok(Some("the tree does not end with ';'".into())) };
            self.text.advance(1);
            match next {
                b',' => self.descend()?,
                b';' => {
                    return Ok(self
                        .next()?
                        .map(|_| "more follows the first tree, and is not read".into()));
                }
                _ => {}
            }
        }
    }

    /// Opens nodes down to the next leaf.
    fn descend(&mut self) -> Result<(), InputError> {
        loop {
            check_node_count(self.postorder.len() + 1)?;
            self.open.push(self.postorder.len() as u32);
            self.postorder.push(0);
            self.bits.push(true);
            if self.next()? != Some(b'(') {
                return Ok(());
            }
            self.text.advance(1);
        }
    }

    fn close(&mut self, length: Option<Number>) -> Result<(), InputError> {
        let node = self.open.pop().expect("a node is open");
        let Some(length) = length else {
            let name = if self.label.is_empty() { format!("@{node}") } else { shown(&self.label) };
            return Err(fault!(
                Weight,
                "the branch above {name} has no length; give `Options::missing_weight = W` to use W"
            ));
        };
        self.bits.push(false);
        self.postorder[node as usize] = self.labels.len() as u32;
        self.labels.push(&self.guesses.name(&self.label, self.text.place().0));
        self.lengths.push(length)
    }

    /// The next byte after white space and comments, which may nest. It stays unread.
    fn next(&mut self) -> Result<Option<u8>, InputError> {
        while self.text.skip_blanks()? == Some(b'[') {
            let (place, mut depth) = (self.text.place(), 0usize);
            loop {
                let Some(bracket) = self.text.skip(|byte| !matches!(byte, b'[' | b']'))? else {
                    return Err(fault!(Syntax, "this comment never ends").at(place));
                };
                self.text.advance(1);
                depth = if bracket == b'[' { depth + 1 } else { depth - 1 };
                if depth == 0 {
                    break;
                }
            }
        }
        Ok(self.text.peek()?)
    }

    fn read_label(&mut self) -> Result<(), InputError> {
        self.label.clear();
        let Some(quote @ (b'\'' | b'"')) = self.next()? else {
            return self.read_bare(|byte| is_punctuation(byte) || matches!(byte, b'\n' | b'\r'));
        };
        let place = self.text.place();
        self.text.advance(1);
        while let Some(byte) = self.text.peek()?.filter(|_| self.label.len() <= MAX_LINE) {
            self.text.pass(byte);
            // A doubled quote stands for one.
            if byte == quote {
                if self.text.peek()? != Some(quote) {
                    return Ok(());
                }
                self.text.advance(1);
            }
            self.label.push(byte);
        }
        Err(fault!(Syntax, "this quoted label does not end, or not within {MAX_LINE} bytes")
            .at(place))
    }

    /// Appends to the label up to a byte that `ends` it. A comment may interrupt it.
    fn read_bare(&mut self, ends: impl Fn(u8) -> bool) -> Result<(), InputError> {
        loop {
            let len = self.text.span(|bytes| bytes.iter().position(|&byte| ends(byte)))?;
            self.label.extend_from_slice(&self.text.window()[..len]);
            self.text.advance(len);
            if self.label.len() > MAX_LINE {
                return Err(
                    fault!(Limit, "a label of more than {MAX_LINE} bytes").at(self.text.place())
                );
            }
            if self.text.peek()? != Some(b'[') {
                let padding = self.label.iter().rev().take_while(|&&byte| is_blank(byte)).count();
                self.label.truncate(self.label.len() - padding);
                return Ok(());
            }
            self.next()?;
        }
    }

    fn read_length(&mut self) -> Result<Option<Number>, InputError> {
        if self.next()? != Some(b':') {
            return Ok(None);
        }
        self.text.advance(1);
        self.next()?;
        let ends = |byte| is_punctuation(byte) || is_blank(byte);
        self.text.word(ends, |word| (!word.is_empty()).then(|| Number::parse(word)).transpose())
    }
}

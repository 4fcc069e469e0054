//! One tree in Newick's notation, read with a stack on the heap instead of recursion.
//!
//! A node's label and length follow its children, so they are gathered in postorder.

use std::collections::HashSet;

use bp_tree::Parentheses;
use rank_select::Bits;

use super::tokens::{is_punctuation, next, read_label};
use crate::Names;
use crate::input::error::{fault, shown};
use crate::input::forest::weights::Weights;
use crate::input::forest::{Forest, check_node_count};
use crate::input::formats::Reading;
use crate::input::text::encoding::Guesses;
use crate::input::text::number::parse_float;
use crate::input::text::{Text, is_blank};
use crate::input::{InputError, Number};
use crate::names::strings::Strings;

#[derive(Default)]
pub(crate) struct Tree {
    bits: Bits,
    /// The nodes that are open, by preorder rank.
    open: Vec<u32>,
    /// The postorder rank of each node, in preorder.
    postorder: Vec<u32>,
    labels: Strings,
    /// Whether each node is a leaf, in postorder.
    is_leaf: Vec<bool>,
    lengths: Weights,
    guesses: Guesses,
    /// What may be the first decimal comma, which would make a leaf of the digits after it.
    decimal_comma: Option<String>,
    pub(crate) has_semicolon: bool,
}

impl Tree {
    /// Passes over a tree, whose lengths may be missing.
    pub(crate) fn skip(text: &mut Text<'_>) -> Result<(), InputError> {
        Self::read(text, Some(Number::Integer(0))).map(drop)
    }

    /// Reads up to the tree's semicolon and past it. A branch with no length gets `missing`.
    pub(crate) fn read(text: &mut Text<'_>, missing: Option<Number>) -> Result<Self, InputError> {
        let (mut tree, mut label, mut previous) = (Self::default(), Vec::new(), None);
        tree.descend(text)?;
        loop {
            read_label(text, &mut label, is_punctuation)?;
            let length = read_length(text)?;
            let (after, place) = (next(text)?, text.place());
            if let (Some(Number::Integer(whole)), None) = (previous, length) {
                tree.watch_for_decimal_comma(whole, &label, place.0);
            }
            let unclosed = tree.open.len() - 1;
            let outcome = match (after, unclosed) {
                (Some(b',' | b')'), 1..) => tree.close(&label, length.or(missing), place.0),
                (None, 0) if tree.postorder.len() == 1 => {
                    Err(fault!(Syntax, "this is one label with no '(' and no ';', not a tree"))
                }
                (Some(b';') | None, 0) => tree.close(&label, Some(Number::Integer(0)), place.0),
                _ => Err(unexpected(text.window(), unclosed)),
            };
            outcome.map_err(|error| match &tree.decimal_comma {
                Some(doubt) => error.and(&format!("; but on {doubt}")).at(place),
                None => error.at(place),
            })?;
            let Some(after) = after else { return Ok(tree) };
            text.advance(1);
            let has_digits_next = after == b',' && matches!(text.peek()?, Some(b'0'..=b'9'));
            previous = length.filter(|_| has_digits_next);
            match after {
                b',' => tree.descend(text)?,
                b';' => return Ok(Self { has_semicolon: true, ..tree }),
                _ => {}
            }
        }
    }

    /// Opens nodes down to the next leaf.
    fn descend(&mut self, text: &mut Text<'_>) -> Result<(), InputError> {
        loop {
            check_node_count(self.postorder.len() + 1)?;
            self.open.push(self.postorder.len() as u32);
            self.postorder.push(0);
            self.bits.push(true);
            if next(text)? != Some(b'(') {
                return Ok(());
            }
            text.advance(1);
        }
    }

    fn close(
        &mut self,
        label: &[u8],
        length: Option<Number>,
        line: usize,
    ) -> Result<(), InputError> {
        let node = self.open.pop().expect("a node is open");
        let Some(length) = length else {
            let name = if label.is_empty() { format!("@{node}") } else { shown(label) };
            return Err(fault!(
                Weight,
                "the branch above {name} has no length; give `Options::missing_weight = W` to use W"
            ));
        };
        self.bits.push(false);
        self.postorder[node as usize] = self.labels.len() as u32;
        self.labels.push(&self.guesses.name(label, line));
        self.is_leaf.push(node as usize + 1 == self.postorder.len());
        self.lengths.push(length)
    }

    /// Looks at a leaf with no length that comes right after the length `whole` and a comma.
    fn watch_for_decimal_comma(&mut self, whole: i128, label: &[u8], line: usize) {
        if self.decimal_comma.is_none() && !label.contains(&b'.') && parse_float(label).is_some() {
            let digits = String::from_utf8_lossy(&label[..label.len().min(20)]);
            self.decimal_comma = Some(format!(
                "line {line}: {whole},{digits} is read as a length and a leaf; if that is a decimal comma, \
                 write the lengths with points"
            ));
        }
    }

    /// Replaces each label for which `rename`, told whether its node is a leaf, has another.
    pub(crate) fn relabel<'a>(&mut self, mut rename: impl FnMut(&[u8], bool) -> Option<&'a [u8]>) {
        let old = std::mem::take(&mut self.labels);
        for (label, &is_leaf) in old.iter().zip(&self.is_leaf) {
            self.labels.push(rename(label, is_leaf).unwrap_or(label));
        }
    }

    pub(crate) fn into_forest(mut self, reading: &mut Reading<'_>) -> Result<Forest, InputError> {
        let mut names = self.labels.names(&self.postorder);
        if self.nameless_leaf(&names).is_some() {
            self.drop_supports_that_name_leaves();
            names = self.labels.names(&self.postorder);
            reading.warnings.extend(self.nameless_leaf(&names));
        }
        reading.note_guesses(self.guesses);
        reading.warnings.extend(self.decimal_comma);
        reading.provenance.tree = Some(super::wanted(reading));
        Ok(Forest {
            shape: Parentheses::from_bits(self.bits)?,
            weights: self.lengths.gather(self.postorder.iter().map(|&rank| rank as usize)),
            names: names.with_underscores_as_blanks(),
        })
    }

    /// A number on an inner node is a support value, and must not cost the leaf `100` its name.
    fn drop_supports_that_name_leaves(&mut self) {
        let leaves = self.labels.iter().zip(&self.is_leaf).filter(|&(_, &is_leaf)| is_leaf);
        let numbers = leaves.map(|(label, _)| label).filter(|label| parse_float(label).is_some());
        let numbers: HashSet<_> = numbers.map(<[u8]>::to_vec).collect();
        self.relabel(|label, is_leaf| (!is_leaf && numbers.contains(label)).then_some(&[]));
    }

    /// Inner nodes often share a label, such as a support value. For a leaf that is a surprise.
    fn nameless_leaf(&self, names: &Names) -> Option<String> {
        let mut name = Vec::new();
        (0..).zip(&self.postorder).find_map(|(node, &rank)| {
            let label = self.labels.get(rank as usize);
            (self.is_leaf[rank as usize] && !label.is_empty()).then_some(())?;
            name.clear();
            names.write_name(node, &mut name);
            (name != label).then(|| {
                let (label, name) = (shown(label), shown(&name));
                format!("several nodes have the label {label}, so it names none; one leaf of them is {name}")
            })
        })
    }
}

fn read_length(text: &mut Text<'_>) -> Result<Option<Number>, InputError> {
    if next(text)? != Some(b':') {
        return Ok(None);
    }
    text.advance(1);
    next(text)?;
    let ends = |byte| is_punctuation(byte) || is_blank(byte);
    text.word(ends, |word| (!word.is_empty()).then(|| Number::parse(word)).transpose())
}

/// What is wrong if `rest` follows a node that has `unclosed` ancestors.
fn unexpected(rest: &[u8], unclosed: usize) -> InputError {
    match rest {
        [] | [b';', ..] => {
            fault!(Shape, "unbalanced: the tree ends with {unclosed} '(' still open")
        }
        [b')', ..] => fault!(Shape, "unbalanced: this ')' closes nothing"),
        [b':', ..] => fault!(
            Ambiguous,
            "this branch has a second ':', and programs differ in which of the two numbers is the length; \
             save the tree with lengths only"
        ),
        _ => {
            let expected = if unclosed == 0 { "';'" } else { "',' or ')'" };
            fault!(Syntax, "expected {expected}, but found {}", shown(rest))
        }
    }
}

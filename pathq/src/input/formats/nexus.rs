//! The trees of a NEXUS file, as in Maddison, Swofford and Maddison, *NEXUS: An Extensible File
//! Format for Systematic Information*.
//!
//! ```text
//! #NEXUS
//! begin trees;
//!   translate 1 Homo, 2 Pan, 3 Gorilla;
//!   tree best = [&R] ((1:6.5,2:6.5):2.5,3:9);
//! end;
//! ```
//!
//! A file is blocks of commands, and a command is a word and all up to a semicolon.

use std::collections::{HashMap, HashSet};

use super::guess::{Clues, Sign};
use super::newick::tokens::{next, read_label};
use super::newick::tree::Tree;
use super::newick::{MORE_FOLLOWS, too_few, wanted};
use super::{Read, Reader, Reading};
use crate::Over;
use crate::input::InputError;
use crate::input::bytes::SAMPLE;
use crate::input::error::{fault, shown};
use crate::input::forest::Forest;
use crate::input::text::encoding::Guesses;
use crate::input::text::titles::TITLE_LINES;
use crate::input::text::{Text, is_blank};
use crate::names::digits::parse_unsigned;

pub(super) const READER: Reader = Reader {
    name: "nexus",
    over: Some(Over::Edges),
    options: &["missing_weight", "tree"],
    sign,
    read: Read::Text(read),
};

const SIGNATURE: &[u8] = b"#nexus";

pub(super) fn has_signature(text: &[u8]) -> bool {
    let start = text.trim_ascii_start().get(..SIGNATURE.len());
    start.is_some_and(|start| start.eq_ignore_ascii_case(SIGNATURE))
}

fn is_signature_line(line: &[u8]) -> bool {
    line.trim_ascii().eq_ignore_ascii_case(SIGNATURE)
}

/// The first lines, which may be titles.
fn first_lines(start: &[u8]) -> impl Iterator<Item = &[u8]> {
    let lines = start.split(|byte| matches!(byte, b'\n' | b'\r'));
    lines.filter(|line| !line.trim_ascii().is_empty()).take(TITLE_LINES + 1)
}

fn sign(clues: &Clues<'_>) -> Option<Sign> {
    let opens_trees = |line: &[u8]| line.trim_ascii().eq_ignore_ascii_case(b"begin trees;");
    if has_signature(clues.start) || first_lines(clues.start).any(is_signature_line) {
        return Some(Sign::Signature);
    }
    if clues.lines().any(opens_trees) {
        return Some(Sign::Extension);
    }
    clues.is_called(&["nex", "nexus", "nxs"]).then_some(Sign::Hint)
}

fn read(text: &mut Text<'_>, reading: &mut Reading<'_>) -> Result<Forest, InputError> {
    skip_signature(text)?;
    let mut file = File {
        text,
        word: Vec::new(),
        block: Vec::new(),
        taxa: Vec::new(),
        translation: HashMap::new(),
        guesses: Guesses::default(),
    };
    for passed in 0..wanted(reading) {
        if !file.find_tree()? {
            return Err(too_few(passed, reading));
        }
        if passed + 1 < wanted(reading) {
            file.skip_command()?;
        }
    }
    let mut tree = Tree::read(file.text, reading.options.missing_weight)?;
    if !tree.has_semicolon {
        return Err(fault!(Syntax, "the file ends before the tree's ';'").at(file.text.place()));
    }
    reading.warnings.extend(file.translate(&mut tree));
    reading.note_guesses(std::mem::take(&mut file.guesses));
    if reading.options.tree.is_none() && file.find_tree()? {
        reading.warnings.push(MORE_FOLLOWS.into());
    }
    tree.into_forest(reading)
}

fn skip_signature(text: &mut Text<'_>) -> Result<(), InputError> {
    text.look_ahead(SAMPLE)?;
    if first_lines(text.window()).any(is_signature_line) {
        while text.line()?.is_some_and(|(_, line)| !is_signature_line(line)) {}
    } else if has_signature(text.window()) {
        text.skip_blanks()?;
        text.advance(SIGNATURE.len());
    }
    Ok(())
}

struct File<'a, 'b> {
    text: &'a mut Text<'b>,
    /// The word that was read last.
    word: Vec<u8>,
    /// The name of the current block, in lower case.
    block: Vec<u8>,
    /// The labels of each taxa block.
    taxa: Vec<Vec<Vec<u8>>>,
    /// The current block's Translate table.
    translation: HashMap<Vec<u8>, Vec<u8>>,
    guesses: Guesses,
}

/// What ends a word, and is a token of its own.
fn is_delimiter(byte: u8) -> bool {
    matches!(byte, b';' | b',' | b'=' | b'(' | b')' | b':')
}

impl File<'_, '_> {
    /// Reads commands until the Newick text of a tree comes next. False at the end of the file.
    fn find_tree(&mut self) -> Result<bool, InputError> {
        while let Some(first) = next(self.text)? {
            if first == b'#' {
                self.text.line()?;
                continue;
            }
            if self.block.is_empty() {
                // Between blocks, text with no semicolon must not take the next `begin` with it.
                self.text.skip(|byte| !byte.is_ascii_alphabetic() && byte != b'[')?;
                let is_begin = |word: &[u8]| Ok(word.eq_ignore_ascii_case(b"begin"));
                if self.text.word(|byte| !byte.is_ascii_alphabetic(), is_begin)? {
                    self.begin()?;
                }
                continue;
            }
            self.read_word()?;
            match (&self.block[..], &self.word.to_ascii_lowercase()[..]) {
                (_, b"begin") => {
                    self.begin()?;
                    continue;
                }
                (_, b"end" | b"endblock") => self.block.clear(),
                (b"taxa", b"taxlabels") => self.read_taxa()?,
                (b"trees", b"translate") => self.read_translation()?,
                (b"trees", b"tree" | b"utree") => {
                    if self.skip_until(b'=')? != Some(b'=') {
                        return Err(
                            fault!(Syntax, "expected `tree NAME = ...`").at(self.text.place())
                        );
                    }
                    self.text.advance(1);
                    return Ok(true);
                }
                _ => {}
            }
            self.skip_command()?;
        }
        Ok(false)
    }

    /// Reads the rest of a `begin` command.
    fn begin(&mut self) -> Result<(), InputError> {
        self.read_word()?;
        self.block = self.word.to_ascii_lowercase();
        self.translation.clear();
        self.skip_command()
    }

    fn read_word(&mut self) -> Result<(), InputError> {
        read_label(self.text, &mut self.word, |byte| is_blank(byte) || is_delimiter(byte))
    }

    /// Passes over words and comments up to `wanted`, a semicolon or the end, and returns that.
    fn skip_until(&mut self, wanted: u8) -> Result<Option<u8>, InputError> {
        loop {
            match next(self.text)? {
                Some(byte) if byte == wanted || byte == b';' => return Ok(Some(byte)),
                Some(byte) if is_delimiter(byte) => self.text.advance(1),
                Some(b'\'' | b'"') => self.read_word()?,
                // A word of any length, such as a whole sequence.
                Some(_) => {
                    _ = self
                        .text
                        .skip(|byte| !is_blank(byte) && !is_delimiter(byte) && byte != b'[')?
                }
                None => return Ok(None),
            }
        }
    }

    fn skip_command(&mut self) -> Result<(), InputError> {
        if self.skip_until(b';')?.is_some() {
            self.text.advance(1);
        }
        Ok(())
    }

    /// Reads a name up to a byte that `ends` it, and returns it in UTF-8.
    fn read_name(&mut self, ends: fn(u8) -> bool) -> Result<Vec<u8>, InputError> {
        read_label(self.text, &mut self.word, ends)?;
        Ok(self.guesses.name(&self.word, self.text.place().0).into_owned())
    }

    fn read_taxa(&mut self) -> Result<(), InputError> {
        let mut labels = Vec::new();
        while next(self.text)?.is_some_and(|byte| byte != b';') {
            labels.push(self.read_name(|byte| is_blank(byte) || byte == b';')?);
        }
        self.taxa.push(labels);
        Ok(())
    }

    /// Reads pairs of a key and a name, with commas between the pairs.
    fn read_translation(&mut self) -> Result<(), InputError> {
        while next(self.text)?.is_some_and(|byte| byte != b';') {
            let place = self.text.place();
            let key = self.read_name(|byte| is_blank(byte) || matches!(byte, b',' | b';'))?;
            let name = self.read_name(|byte| matches!(byte, b',' | b';'))?;
            let problem = match next(self.text)? {
                _ if name.is_empty() => "has no name",
                _ if self.translation.insert(key.clone(), name).is_some() => "is repeated",
                Some(b';') => break,
                Some(b',') => {
                    self.text.advance(1);
                    continue;
                }
                _ => "has no ',' or ';' after its name",
            };
            return Err(fault!(Syntax, "the key {} of the Translate table {problem}", shown(&key))
                .at(place));
        }
        Ok(())
    }

    /// Gives the taxa their names. A label is a key of the Translate table, a name, or the number
    /// of a taxon. Returns a warning for a leaf whose number nothing explains.
    fn translate(&self, tree: &mut Tree) -> Option<String> {
        // With several taxa blocks, a number could mean any of them.
        let taxa = if let [only] = &self.taxa[..] { &only[..] } else { &[] };
        let names: HashSet<_> = self
            .taxa
            .iter()
            .flatten()
            .chain(self.translation.values())
            .map(Vec::as_slice)
            .collect();
        let mut unexplained = None;
        tree.relabel(|label, is_leaf| {
            let number = parse_unsigned(label);
            match self.translation.get(label) {
                // A number on an inner node is a support value.
                _ if !is_leaf && number.is_some() => None,
                Some(name) => Some(&name[..]),
                None if names.is_empty() || names.contains(label) => None,
                None => {
                    let taxon = (number? as usize).checked_sub(1).and_then(|index| taxa.get(index));
                    let taxon = taxon.filter(|_| self.translation.is_empty());
                    if taxon.is_none() {
                        unexplained.get_or_insert_with(|| shown(label));
                    }
                    taxon.map(Vec::as_slice)
                }
            }
        });
        unexplained.map(|label| {
            format!("the file gives the leaf {label} no name, so it keeps that number")
        })
    }
}

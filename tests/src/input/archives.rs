//! A tree file in a zip or tar archive.

use std::io::{Cursor, Write};

use arbitrary::Arbitrary;
use pathq::input::Format;

use super::trees::Puu;
use super::{Case, Recipe, gzip};
use crate::sampling::size;

const IN_MEMORY: &str = "memory does not fail";

/// A zip archive of `members`, each a name and its content.
pub fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in members {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).expect(IN_MEMORY);
        archive.write_all(content).expect(IN_MEMORY);
    }
    archive.finish().expect(IN_MEMORY).into_inner()
}

/// A tar archive of `members`, each a name and its content.
pub fn tar(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for (name, content) in members {
        let mut header = tar::Header::new_gnu();
        header.set_size(content.len() as u64);
        archive.append_data(&mut header, name, *content).expect(IN_MEMORY);
    }
    archive.into_inner().expect(IN_MEMORY)
}

#[derive(Debug, Arbitrary)]
pub(super) struct Archive {
    is_zip: bool,
    is_member_gzipped: bool,
    folders: u8,
    /// The tree file's place among the other members.
    place: u8,
    member: Puu,
}

impl Recipe for Archive {
    const FORMATS: &[Format] = &[];
    const IS_BINARY: bool = true;

    fn case(&self) -> Option<Case> {
        let case = self.member.case()?;
        let content = if self.is_member_gzipped { gzip(&case.text) } else { case.text };
        let name = "folder/".repeat(usize::from(self.folders % 32)) + "tree.puu";
        let mut members: Vec<(&str, &[u8])> = vec![("README", b"() 1"), ("about.txt", b"A tree")];
        members.truncate(size(1, 2));
        members.insert(usize::from(self.place) % (members.len() + 1), (&name, &content));
        Some(Case { text: if self.is_zip { zip(&members) } else { tar(&members) }, ..case })
    }
}

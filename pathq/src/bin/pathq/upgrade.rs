//! Indexes of an older format version: saying so, and how to rewrite them.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use pathq::NamedIndex;
use rank_select::store::MAGIC;

use crate::failure::say;
use crate::load::{is_dash, name_of};

/// If `index` was converted as it opened from `path`, names the command that ends that.
pub(crate) fn advise(path: &Path, index: &NamedIndex) {
    let Some(version) = index.converted_from() else { return };
    let (input, output) = match is_plain_index(path) {
        true => (path, path.to_owned()),
        false if !is_dash(path) && path.is_file() => (path, unused(&path.with_extension(""))),
        false => (Path::new("-"), unused(Path::new("index.pathq"))),
    };
    say(format_args!(
        "note: {}: converted from format version {version}; to do that once and for all, run: \
         pathq build {} -o {}",
        name_of(path),
        shell_word(input),
        shell_word(&output)
    ));
}

/// Whether `path` is a stored index that can be mapped. A build may replace only such an input:
/// a tree file would be lost, and a gzipped index would no longer be gzipped.
pub(crate) fn is_plain_index(path: &Path) -> bool {
    let mut start = [0; MAGIC.len()];
    !is_dash(path)
        && path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && start == MAGIC
}

/// `path`, with `.new` added as often as it takes to name no file.
fn unused(path: &Path) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    while Path::new(&name).symlink_metadata().is_ok() {
        name.push(".new");
    }
    name.into()
}

/// `path` as one argument in a POSIX shell, which the command does not take for an option.
fn shell_word(path: &Path) -> String {
    let mut word = path.display().to_string();
    if word.starts_with('-') && !is_dash(path) {
        word.insert_str(0, "./");
    }
    if word.chars().all(|letter| letter.is_alphanumeric() || "/._-+:,@".contains(letter)) {
        return word;
    }
    format!("'{}'", word.replace('\'', r"'\''"))
}

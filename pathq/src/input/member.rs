//! Choosing the one tree file among the members of an archive.

use super::bytes::archive::Archive;
use super::bytes::gzip::inflated;
use super::bytes::{SAMPLE, Stream, checked, magic, peek};
use super::error::fault;
use super::formats::guess;
use super::{ErrorKind, Format, InputError, Options, Source};

/// The most names in a message.
const LISTED: usize = 20;

/// What comes with a download to explain it, by how its name starts or ends.
const NOTES: [&str; 7] =
    ["readme", "license", "licence", "copying", "citation", "changelog", "manifest"];
const SIDECARS: [&str; 16] = [
    "aux", "cpg", "htm", "html", "json", "log", "md", "md5", "msk", "num", "ovr", "pdf", "prj",
    "sha256", "tfw", "xml",
];

/// How likely a member is to be the tree file, from the least to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likelihood {
    /// Notes, sidecars and hidden files.
    None,
    /// Nothing speaks for it or against it. It may be a table called `edges.txt`.
    Possible,
    /// Its name or its content is that of a format.
    Likely,
    /// It has the format that the options ask for.
    Asked,
}

/// The kind of archive that `stream` is, if it is one.
pub(super) fn archive(stream: &mut Stream<'_>, name: &str) -> Result<Option<Archive>, InputError> {
    const TAR_HEADER: usize = 512;
    Ok(Archive::of(&peek(stream, TAR_HEADER)?, &guess::extension(name)))
}

/// Reads the one member that is likelier than all others to be a tree file.
///
/// A tar file cannot be rewound, so each member that is the likeliest so far is read on the spot.
pub(super) fn read_only_tree(
    archive: Archive,
    stream: Stream<'_>,
    options: &Options,
) -> Result<Source, InputError> {
    let (mut best, mut names, mut outcome) = (Likelihood::None, Vec::new(), None);
    archive.visit(stream, &mut |name, mut content| {
        let likelihood = likelihood(name, &peek(&mut content, SAMPLE)?, options);
        if likelihood > best {
            (best, outcome) = (likelihood, None);
            names.clear();
            let read = |content: Stream<'_>| Source::read_content(content, name, options);
            outcome = Some(checked(inflated(content, None)?, read));
        }
        if likelihood == best && names.len() <= LISTED {
            names.push(name.to_owned());
        }
        match outcome
            .take_if(|outcome| matches!(outcome, Err(error) if error.kind() == ErrorKind::Io))
        {
            Some(Err(damage)) => Err(damage.in_file(&name.escape_debug().to_string())),
            _ => Ok(()),
        }
    })?;

    let mut listing = Vec::from_iter(names.iter().take(LISTED).map(|name| format!("{name:?}")));
    listing.extend((names.len() > LISTED).then(|| "...".into()));
    match (outcome, &names[..], listing.join(", ")) {
        (Some(outcome), [name], _) => {
            let mut source =
                outcome.map_err(|error| error.in_file(&name.escape_debug().to_string()))?;
            if let Source::Tree(input) = &mut source {
                input.provenance.member = Some(name.clone());
            }
            Ok(source)
        }
        (_, [], _) => Err(fault!(Syntax, "the archive holds no file")),
        (None, _, listing) => Err(fault!(Syntax, "the archive holds no tree file, only {listing}")),
        (_, _, listing) => {
            Err(fault!(Ambiguous, "the archive holds several tree files; unpack one of {listing}"))
        }
    }
}

fn likelihood(path: &str, start: &[u8], options: &Options) -> Likelihood {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path).to_ascii_lowercase();
    let extension = guess::extension(&name);
    let is_note = NOTES.iter().any(|note| name.starts_with(note)) && extension != "csv";
    if start.is_empty() || name.starts_with('.') || is_note || SIDECARS.contains(&&*extension) {
        return Likelihood::None;
    }
    let guessed = match magic::is_index(start) {
        true => Some(Some(Format::Index)),
        false => guess::at_a_glance(&extension, start, options),
    };
    let asked = options.format.or(options.kind_of_table());
    let is_table = |format| matches!(format, Format::Parents | Format::Edges);
    match guessed {
        None => Likelihood::Possible,
        Some(format)
            if asked
                .is_some_and(|asked| format.map_or(is_table(asked), |format| format == asked)) =>
        {
            Likelihood::Asked
        }
        Some(_) => Likelihood::Likely,
    }
}

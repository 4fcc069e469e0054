//! How a run ends badly, and what it then says.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;
use std::sync::OnceLock;

use pathq::input::{ErrorKind, InputError, respell_options};

pub(crate) enum Failure {
    /// Bad input, or a file that cannot be written.
    Input(String),
    /// Options that do not fit each other or the input.
    Usage(String),
    /// Some answer was `error`, and its cause has been given.
    BadQueries,
    /// Nobody reads the answers any more.
    ClosedPipe,
}

impl Failure {
    /// A failure to read or write `what`.
    pub(crate) fn io(what: impl Display, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Input(format!("{what}: {error}")),
        }
    }

    pub(crate) fn report(self) -> ExitCode {
        if let Self::Input(cause) | Self::Usage(cause) = &self {
            say(format_args!("error: {cause}"));
        }
        ExitCode::from(match self {
            Self::ClosedPipe => 0,
            Self::Input(_) | Self::BadQueries => 1,
            Self::Usage(_) => 2,
        })
    }
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        let cause = with_flags(&error.to_string());
        if error.kind() == ErrorKind::Options { Self::Usage(cause) } else { Self::Input(cause) }
    }
}

/// A message of the library, with the command's flags in place of the library's options.
pub(crate) fn with_flags(message: &str) -> String {
    respell_options(message, |option, value| {
        let flag = option.replace('_', "-");
        match value {
            None | Some("true") => format!("--{flag}"),
            Some("false") => format!("--no-{flag}"),
            Some(value) => format!("--{flag} {value}"),
        }
    })
}

/// Prints a line on standard error, in one write. If that is closed, there is nobody to tell.
pub(crate) fn say(message: impl Display) {
    let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}

/// The name of the stored index that queries run on.
static STORED: OnceLock<String> = OnceLock::new();

/// From now on, a panic means that the stored index `name` contradicts itself.
pub(crate) fn blame(name: String) {
    STORED.get_or_init(|| name);
}

/// Makes a panic end the whole process, so that no thread waits for one that has died.
pub(crate) fn exit_on_panic() {
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        let Some(name) = STORED.get() else {
            usual(panic);
            std::process::exit(101);
        };
        let payload = panic.payload();
        let detail = payload
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(payload.downcast_ref().copied());
        let detail = detail.and_then(|detail| detail.lines().next()).unwrap_or("no detail");
        say(format_args!(
            "error: {name}: damaged: the index contradicts itself ({detail}); build it again"
        ));
        std::process::exit(1);
    }));
}

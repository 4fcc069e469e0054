//! The `pathq` binary, run as scripts and people run it.

mod answers;
#[cfg(unix)]
mod docs;
mod files;
#[cfg(unix)]
mod host;
mod pipes;
mod sums;

use std::io::Write;
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

const PATHQ: &str = env!("CARGO_BIN_EXE_pathq");

/// A scratch folder with the samples in it.
struct Folder(TempDir);

#[derive(Debug)]
struct Outcome {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for sample in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/samples")).unwrap() {
            let sample = sample.unwrap();
            std::fs::copy(sample.path(), folder.0.path().join(sample.file_name())).unwrap();
        }
        folder
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.0.path().join(name)).unwrap()
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.0.path().join(name), content).unwrap();
    }

    fn spawn(&self, command: &mut Command) -> Child {
        command
            .current_dir(&self.0)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap()
    }

    /// Blanks separate the arguments, except between double quotes.
    fn start(&self, arguments: &str) -> Child {
        let pieces = arguments.split('"').enumerate();
        let arguments = pieces.flat_map(|(index, piece)| match index % 2 {
            0 => piece.split_whitespace().collect(),
            _ => vec![piece],
        });
        self.spawn(Command::new(PATHQ).args(arguments))
    }

    fn run_on(&self, arguments: &str, input: impl AsRef<[u8]>) -> Outcome {
        let mut child = self.start(arguments);
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
        std::thread::scope(|scope| {
            scope.spawn(move || stdin.write_all(input));
            Outcome::of(child)
        })
    }

    fn run(&self, arguments: &str) -> Outcome {
        self.run_on(arguments, "")
    }

    /// Runs `script` in a shell, in which `$0` is the binary.
    #[cfg(unix)]
    fn shell(&self, script: &str) -> Outcome {
        Outcome::of(self.spawn(Command::new("sh").args(["-c", script, PATHQ])))
    }
}

impl Outcome {
    fn of(child: Child) -> Self {
        let output = child.wait_with_output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|text| String::from_utf8_lossy(&text).into_owned());
        Self { status: output.status.code(), stdout, stderr }
    }

    /// The output of a run that succeeded without a word.
    #[track_caller]
    fn quiet(self) -> String {
        assert!(self.status == Some(0) && self.stderr.is_empty(), "{self:?}");
        self.stdout
    }

    #[track_caller]
    fn fails(self, status: i32, message: &str) -> String {
        assert!(self.status == Some(status) && self.stderr.contains(message), "{self:?}");
        assert!(!self.stderr.contains("panicked"), "{self:?}");
        self.stdout
    }
}

#[test]
fn every_example_in_the_help_runs() {
    let folder = Folder::new();
    let top = folder.run("--help").quiet();
    let commands = top
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.contains("help "));
    let helps = commands.map(|line| {
        folder.run(&format!("{} --help", line.split_whitespace().next().unwrap())).quiet()
    });
    let helps: Vec<_> = [top.clone()].into_iter().chain(helps).collect();
    assert_eq!(helps.len(), 20);
    for help in helps {
        let examples: Vec<_> =
            help.lines().filter_map(|line| line.strip_prefix("  pathq ")).collect();
        assert!(!examples.is_empty(), "{help}");
        for example in examples {
            // At their own size these two take too long for a test.
            let example = if example == "demo" {
                "demo --nodes 3000".into()
            } else {
                example.replace("000000", "0")
            };
            folder.run(&example).quiet();
        }
    }
}

#[test]
fn the_demo_checks_and_times_any_size() {
    let folder = Folder::new();
    assert!(
        folder.run("demo --nodes 1").quiet().contains("All five queries agree with a plain walk")
    );
    let json = folder.run("demo --nodes 500 --structure whp-plain --json").quiet();
    assert!(
        json.starts_with(r#"{"nodes":500,"#)
            && json.contains("whp-plain")
            && json.lines().count() == 1
    );
}

#[test]
fn bad_usage_exits_with_2() {
    let folder = Folder::new();
    for (arguments, message) in [
        ("", "Usage"),
        ("median small.puu 1", "<V>"),
        ("info small.puu --structure fast", "ext-trunk"),
        ("info small.puu --threads 0", "--threads"),
        ("info small.puu --structure nv --twig-size 8", "--twig-size applies to ext-trunk"),
        ("info small.puu --mst", "small.puu: --mst does not apply to the puu format"),
        ("info rivers.csv --node 0", "numbered from 1"),
        ("info rivers.csv --encoding klingon", "no encoding is called"),
        ("query -", "cannot both come from standard input"),
        ("build small.puu --structure nv -o x", "nv is not succinct"),
        ("generate --shape path --nodes 4294967295 -o x", "4294967294"),
        ("generate --shape path --nodes 5 --sigma 0 -o x", "--sigma"),
    ] {
        assert_eq!(folder.run(arguments).fails(2, message), "");
    }
}

#[test]
fn bad_input_exits_with_1() {
    let folder = Folder::new();
    folder.run("info absent.csv").fails(1, "error: absent.csv: ");
    folder.run("info .").fails(1, "error: .: ");
    folder.run("query small.puu absent.txt").fails(1, "error: absent.txt: ");
    folder
        .run_on("info -", "(()\n1")
        .fails(1, "error: standard input: line 2, column 1: unbalanced");
    folder.run("build small.puu -o index").quiet();
    folder.run("query small.puu index").fails(1, "index: this is a stored index");
    folder.run("verify rivers.csv").fails(1, "not a stored index");
    folder.run("build small.puu -o absent/x").fails(1, "its folder does not exist");
}

#[cfg(unix)]
#[test]
fn the_environment_names_the_back_end() {
    let info =
        |name| Folder::new().shell(&format!(r#"RANK_SELECT_BACKEND={name} "$0" info small.puu"#));
    assert!(info("portable").quiet().contains("portable"));
    info("avx3").fails(0, r#"warning: RANK_SELECT_BACKEND is "avx3", but this CPU has portable"#);
}

//! The command in a tight spot: without threads, and with outputs that are not its to replace.

use std::io::{BufRead, BufReader, Write};

use crate::Folder;

/// No system can give a thread this stack, so every attempt to start one fails.
const NO_THREADS: &str = "export RUST_MIN_STACK=1000000000000000000 RAYON_NUM_THREADS=4;";

#[test]
fn everything_works_where_no_thread_can_be_started() {
    let folder = Folder::new();
    folder.write("queries", "median 5 69000\ncount 1 60000 0 9000\n");
    let script = r#"set -e; "$0" generate --shape terrain --nodes 70000 -o tree.puu.gz
        "$0" build tree.puu.gz -o index; "$0" verify index; cksum index
        "$0" query index queries; "$0" query index queries --threads 1
        "$0" query index queries --structure whp-plain; gzip < index | "$0" median - 5 69000"#;
    let usual = folder.shell(script).quiet();
    assert_eq!(usual.lines().count(), 9);
    assert_eq!(folder.shell(&format!("{NO_THREADS} {script}")).quiet(), usual);
    folder
        .shell(&format!(r#"{NO_THREADS} "$0" query index queries --threads 2"#))
        .fails(1, "error: cannot start 2 threads: ");
}

#[cfg(target_os = "linux")]
#[test]
fn one_thread_means_no_other() {
    let folder = Folder::new();
    folder.run("generate --shape terrain --nodes 70000 -o tree.puu.gz").quiet();
    let threads_at_work = |threads: usize| {
        let mut child = folder.start(&format!("query tree.puu.gz --threads {threads}"));
        child.stdin.as_mut().unwrap().write_all(b"median 1 2\n").unwrap();
        BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
        let count = std::fs::read_dir(format!("/proc/{}/task", child.id())).unwrap().count();
        assert!(child.wait().unwrap().success());
        count
    };
    assert_eq!(threads_at_work(1), 1);
    assert!(threads_at_work(2) > 1);
}

#[test]
fn an_open_descriptor_is_written_through() {
    let folder = Folder::new();
    let generate = r#""$0" generate --shape path --nodes 3 --json -o"#;
    let tree = folder.shell(&format!("{generate} -")).quiet();
    for script in [
        "echo before > log; GO /dev/stdout >> log; echo after >> log; cat log",
        "{ echo before; GO /dev/stdout; echo after; } > log; cat log",
        "{ echo before; GO /dev/stderr 2>&1 > report; echo after; } > log; cat log",
        "echo before > log; GO /dev/fd/3 3>> log > report; echo after >> log; cat log",
        "ln -s /dev/stdout link; echo before > log; GO link >> log; echo after >> log; cat log",
        "echo before > log; exec 3>> log 4< log; rm log; GO /dev/stdout >&3; echo after >&3; cat <&4",
    ] {
        let log = folder.shell(&script.replace("GO", generate)).quiet();
        assert_eq!(log, format!("before\n{tree}after\n"), "{script}");
    }
    let script = r#""$0" build small.puu --json -o /dev/stdout > index && "$0" verify index"#;
    assert!(folder.shell(script).quiet().starts_with("index: ok"));
    folder.shell(r#""$0" build index -o /dev/stdout >> index"#).fails(2, "is the input");
}

#[test]
fn a_read_only_file_is_not_replaced() {
    let folder = Folder::new();
    folder.shell("echo precious > kept; chmod 444 kept; ln -s kept link").quiet();
    for command in ["build small.puu -o kept", "generate --shape path --nodes 3 -o link"] {
        folder.run(command).fails(1, "read-only");
    }
    let tree = pathq::generate::generate(pathq::generate::Shape::Path, 3, None, 0).unwrap();
    let error = pathq::Index::new(&tree).save(folder.0.path().join("kept")).unwrap_err();
    assert_eq!(error.kind(), std::io::ErrorKind::PermissionDenied);
    assert_eq!(folder.read("kept"), b"precious\n");
}

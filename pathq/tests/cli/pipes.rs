//! A program on the other end of a pipe.

use std::io::{BufRead, BufReader, Write};

use crate::{Folder, Outcome};

#[test]
fn each_answer_comes_before_the_next_line_is_written() {
    let folder = Folder::new();
    for threads in [1, 4] {
        let mut child = folder.start(&format!("query small.puu --threads {threads}"));
        let (mut stdin, stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let mut answers = BufReader::new(stdout).lines();
        for (line, answer) in [
            ("x\n", "error"),
            ("median 2 8\r", "70"),
            ("\n\nselect 0 0 0\n", "50"),
            ("y\n", "error"),
        ] {
            stdin.write_all(line.as_bytes()).unwrap();
            assert_eq!(answers.next().unwrap().unwrap(), answer);
        }
        drop(stdin);
        Outcome::of(child).fails(1, "line 5: \"y\"");
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly_while_the_input_stays_open() {
    let folder = Folder::new();
    let mut child = folder.start("query small.puu --threads 4");
    drop(child.stdout.take());
    let mut stdin = child.stdin.take().unwrap();
    // A process that another test is starting may hold our end of the pipe for a moment.
    while child.try_wait().unwrap().is_none() && stdin.write_all(b"median 0 1\n").is_ok() {
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    Outcome::of(child).quiet();

    let mut child = folder.start("generate --shape star --nodes 100000 -o -");
    drop(child.stdout.take());
    Outcome::of(child).quiet();
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_output_is_an_error() {
    Folder::new()
        .shell(r#""$0" query rivers.csv rivers.queries > /dev/full"#)
        .fails(1, "error: standard output: ");
}

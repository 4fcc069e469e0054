//! The lines that scripts rely on.

use pathq::Structure;

use crate::Folder;

#[test]
fn each_format_answers_by_its_own_names() {
    let folder = Folder::new();
    for (arguments, answer) in [
        ("median small.puu 2 8", "70"),
        ("median small.puu 2 8 --weights edges", "80"),
        ("count small.puu 2 8 -inf inf --weights edges", "4"),
        ("select rivers.csv Highmoor Estuary 1", "4.5"),
        ("select rivers.csv Highmoor Estuary 6", "none"),
        ("quantile cables.tsv Harbour Quarry 1", "3.1"),
        ("median cables.tsv Farm Farm", "none"),
        (
            "report cables.tsv Clinic Farm -.5 2",
            "Clinic>School=0.4\tSchool>Market=0.8\tOld Mill>Farm=1.7",
        ),
        ("report cables.tsv Farm Clinic 0.8 2e0", "Farm>Old Mill=1.7\tMarket>School=0.8"),
        ("report cables.tsv Harbour Market -1e3 -5", ""),
        (
            "report primates.nwk Gorilla_gorilla Hominini 0 inf",
            "Gorilla_gorilla>@3=9\t@3>Hominini=2.5",
        ),
        ("report roads.gr 7 3 19 22", "4>5=19\t5>8=22"),
        ("report valley.asc 5:3 5:4 404 inf", "1:3=404\t1:4=408\t2:4=405"),
    ] {
        assert_eq!(folder.run(arguments).quiet(), format!("{answer}\n"), "{arguments}");
    }
}

#[test]
fn every_structure_answers_the_sample_queries_alike() {
    const ANSWERS: &str =
        "95\n4.5\n230.5\n2\nMillford=21\tTwo Rivers=48.25\tOakvale=95\tHighmoor=412\n";
    let folder = Folder::new();
    folder.run("build rivers.csv -o stored").quiet();
    for structure in Structure::ALL {
        for source in ["rivers.csv", "stored"] {
            assert_eq!(
                folder
                    .run(&format!("query {source} rivers.queries --structure {structure}"))
                    .quiet(),
                ANSWERS
            );
        }
    }
}

#[test]
fn numbers_print_exactly_and_shortly() {
    let folder = Folder::new();
    for weights in [
        "0 9007199254740993 18446744073709551615",
        "-9223372036854775808 -1 9223372036854775807",
        "0.1 2288 0.30000000000000004",
        "-1e-7 9007199254740992 1.5e-300",
    ] {
        let report = folder.run_on("report - 0 2 -inf inf", format!("((())) {weights}")).quiet();
        let printed: Vec<_> = report.split_whitespace().map(|item| &item[2..]).collect();
        assert_eq!(printed.join(" "), weights);
    }
}

const FOREST: &str =
    "id,parent,weight\n\"a \"\"b\"\"\\\",,1\n\"x\ty\",\"a \"\"b\"\"\\\",-2.5\nz,,3\n";
const LINES: &str = "median @0 z\n\n# skipped\nmedian @0 q\nselect z z 1\nreport @0 @1 -9 9\ncount z z 3 3\nreport @0 z 0 0";

#[test]
fn a_bad_line_does_not_stop_the_rest() {
    let folder = Folder::new();
    folder.write("forest.csv", FOREST);
    let outcome = folder.run_on("query forest.csv", LINES);
    assert_eq!(
        outcome.stderr.lines().filter(|line| line.starts_with("warning: forest.csv: ")).count(),
        1
    );
    let answers = outcome.fails(1, "error: standard input: line 4: no node is called \"q\"");
    assert_eq!(answers, "disconnected\nerror\nnone\na \"b\"\\\\=1\tx\\ty=-2.5\n1\ndisconnected\n");
    assert_eq!(
        folder.run("count small.puu 0 1 5 -5").fails(1, "LO \"5\" is above HI \"-5\""),
        "error\n"
    );
}

#[test]
fn no_two_names_print_alike() {
    let folder = Folder::new();
    folder.write("a.csv", "from,to,weight\na\\tb,\"a\tb\",1\n\"a\tb\",\x1b[0m\u{85},2");
    let printed = folder.run("report a.csv @0 @2 1 2").quiet();
    assert_eq!(printed, "a\\\\tb>a\\tb=1\ta\\tb>\\u001b[0m\\u0085=2\n");
}

#[test]
fn the_first_unknown_names_get_the_nearest() {
    let (folder, advice) = (Folder::new(), "\"highmore\"; did you mean \"Highmoor\"?");
    folder.run("median rivers.csv highmore Estuary").fails(1, advice);
    let outcome = folder.run_on("query rivers.csv", "median highmore Estuary\n".repeat(12));
    assert_eq!((outcome.stderr.lines().count(), outcome.stderr.matches(advice).count()), (12, 10));
}

#[test]
fn json_has_a_line_for_each_answer() {
    let folder = Folder::new();
    folder.write("forest.csv", FOREST);
    let answers = folder.run_on("query forest.csv --json", LINES).fails(1, "line 4");
    let lines: Vec<_> = answers.lines().collect();
    assert_eq!(lines[0], r#"{"line":1,"status":"disconnected","answer":null}"#);
    assert!(lines[1].starts_with(
        r#"{"line":4,"status":"error","answer":null,"error":"no node is called \"q\";"#
    ));
    assert_eq!(lines[2], r#"{"line":5,"status":"none","answer":null}"#);
    assert_eq!(
        lines[3],
        r#"{"line":6,"status":"ok","answer":[{"node":"a \"b\"\\","weight":1},{"node":"x\ty","weight":-2.5}]}"#
    );
    assert_eq!(lines[4], r#"{"line":7,"status":"ok","answer":1}"#);
    let edge = folder.run("--json report roads.gr 2 1 0 99").quiet();
    assert_eq!(
        edge.trim(),
        r#"{"line":1,"status":"ok","answer":[{"from":"2","to":"1","weight":12}]}"#
    );
}

#[test]
fn threads_keep_the_order() {
    let folder = Folder::new();
    folder.write(
        "path.puu",
        format!("{}{} {}", "(".repeat(5000), ")".repeat(5000), "7 ".repeat(5000)),
    );
    let (mut lines, mut answers) = (String::new(), String::new());
    for line in 0..30_000 {
        // The reports overflow a block's buffer.
        let (verb, to) =
            if (9000..9300).contains(&line) { ("report", 4999) } else { ("count", line % 5000) };
        lines += &format!("{verb} 0 {to} 7 7\n");
        answers += &match verb {
            "report" => Vec::from_iter((0..5000).map(|node| format!("{node}=7"))).join("\t") + "\n",
            _ => format!("{}\n", to + 1),
        };
    }
    for threads in [1, 5] {
        let outcome =
            folder.run_on(&format!("query path.puu --threads {threads}"), format!("{lines}oops"));
        assert!(outcome.fails(1, "line 30001: \"oops\"") == format!("{answers}error\n"));
    }
}

#[test]
fn info_describes_a_tree_and_its_stored_index_alike() {
    let folder = Folder::new();
    let info = folder.run("info rivers.csv").quiet();
    let facts = "nodes      10\ntrees      1\nheight     5\ndiameter   5\nweights    on the nodes, f64, from 0 to 412\n";
    assert!(info.starts_with(facts) && info.contains("entropy    3.322"), "{info}");
    assert!(
        ["back end", "\n  names ", "\n  ext-trunk "].iter().all(|part| info.contains(part)),
        "{info}"
    );
    folder.run("build rivers.csv -o stored").quiet();
    // The second paragraph says how the file was read.
    let mut paragraphs = Vec::from_iter(info.split("\n\n"));
    paragraphs[1] = "format     index";
    assert_eq!(folder.run("info stored").quiet(), paragraphs.join("\n\n"));
    let json = folder.run("info stored --json").quiet();
    assert!(
        json.starts_with(r#"{"nodes":10,"trees":1,"height":5,"diameter":5,"weights":"nodes""#),
        "{json}"
    );
}

//! Sums, extremes, lengths and LCAs; `@root`, `--root` and `nodes`.

use crate::Folder;

/// Two trees: `sea` above `fork` above `elm` and `oak`, and `x` above `y`.
const EDGES: &str = "from,to,weight\nsea,fork,0.7\nfork,elm,0.1\noak,fork,0.1\nx,y,5\n";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("two.csv", EDGES);
    assert_eq!(folder.run("build two.csv --sums -o two.pathq").status, Some(0));
    folder
}

#[test]
fn each_query_as_a_line_and_as_a_command() {
    let cases = [
        ("sum elm oak", "0.2", "0.2"),
        ("distance elm @root", "0.7999999999999999", "0.7999999999999999"),
        ("sum @root y", "5", "5"),
        ("sum elm elm", "0", "0"),
        ("min sea oak", "0.1", "0.1"),
        ("max sea oak", "0.7", "0.7"),
        ("argmin oak elm", "oak>fork=0.1", r#"{"from":"oak","to":"fork","weight":0.1}"#),
        ("argmax @root elm", "sea>fork=0.7", r#"{"from":"sea","to":"fork","weight":0.7}"#),
        ("length elm sea", "2", "2"),
        ("lca elm oak", "fork", "\"fork\""),
        ("lca y @root", "x", "\"x\""),
    ];
    let (folder, mut lines, mut plain, mut json) =
        (folder(), String::new(), String::new(), String::new());
    for (number, (query, answer, value)) in (1..).zip(cases) {
        let command = query.replacen(' ', " two.pathq ", 1);
        assert_eq!(folder.run(&command).quiet(), format!("{answer}\n"), "{command}");
        lines += &format!("{query}\n");
        plain += &format!("{answer}\n");
        json += &format!("{{\"line\":{number},\"status\":\"ok\",\"answer\":{value}}}\n");
    }
    assert_eq!(folder.run_on("query two.pathq --json", &lines).quiet(), json);
    for structure in pathq::Structure::ALL {
        let outcome = folder.run_on(&format!("query two.csv --structure {structure}"), &lines);
        assert_eq!(outcome.stdout, plain, "{structure}");
    }
}

#[test]
fn queries_without_an_answer() {
    let folder = folder();
    let verbs = ["sum", "length", "lca", "min", "max", "argmin", "argmax"];
    let ask = |verbs: &[&str], ends: &str| {
        let lines = String::from_iter(verbs.iter().map(|verb| format!("{verb} {ends}\n")));
        folder.run_on("query two.pathq", lines).quiet()
    };
    assert_eq!(ask(&verbs, "elm y"), "disconnected\n".repeat(7));
    assert_eq!(ask(&verbs[3..], "elm elm"), "none\n".repeat(4));
    folder.run("sum two.pathq @root @root").fails(1, "@root needs a node");
    folder.run_on("query two.pathq", "lca elm oak 3").fails(1, "`lca U V` has 3 fields");
}

#[test]
fn sums_beyond_64_bits_and_beyond_f64() {
    let folder = Folder::new();
    folder.write("huge.puu", "((())) 18446744073709551615 18446744073709551615 1");
    assert_eq!(folder.run("sum huge.puu 0 2").quiet(), "36893488147419103231\n");
    folder.write("low.puu", "(()) -9223372036854775808 -9223372036854775808");
    assert_eq!(folder.run("sum low.puu 0 1").quiet(), "-18446744073709551616\n");

    folder.write("vast.puu", "(((()))) 1.5e308 1.5e308 1e-300 -1.5e308");
    assert_eq!(folder.run_on("query vast.puu", "sum 1 3\nsum 0 1").quiet(), "1e-300\ninf\n");
    assert!(folder.run("sum vast.puu 0 1 --json").quiet().ends_with(":1e999}\n"));
    folder.run("build vast.puu --sums -o vast.pathq").fails(0, "too far apart for --sums");
}

#[test]
fn nodes_lists_a_tree_from_any_root() {
    let folder = folder();
    let rows = "node parent weight depth sum\nelm   0 0\nfork elm 0.1 1 0.1\n\
        sea fork 0.7 2 0.7999999999999999\noak fork 0.1 2 0.2\nx   0 0\ny x 5 1 5\n";
    for source in ["two.csv", "two.pathq"] {
        assert_eq!(
            folder.run(&format!("nodes {source} --root elm")).stdout,
            rows.replace(' ', "\t")
        );
        folder.run(&format!("nodes {source} --root Elm")).fails(1, "did you mean \"elm\"?");
    }
    let json = folder.run("nodes two.pathq --json").quiet();
    assert!(json.starts_with(
        "{\"node\":\"sea\",\"parent\":null,\"weight\":null,\"depth\":0,\"sum\":0}\n\
         {\"node\":\"fork\",\"parent\":\"sea\",\"weight\":0.7,\"depth\":1,\"sum\":0.7}\n"
    ));

    // Nodes that were named by their ranks keep those names, and their own weights.
    folder.write("path.puu", "((())) 1 20 300");
    let rows = "node parent weight depth sum\n2  300 0 300\n1 2 20 1 320\n0 1 1 2 321\n";
    assert_eq!(folder.run("nodes path.puu --root 2").quiet(), rows.replace(' ', "\t"));
}

#[test]
fn the_command_and_the_library_read_each_other() {
    let folder = folder();
    let stored =
        pathq::NamedIndex::from_file(folder.0.path().join("two.pathq"), &Default::default());
    assert!(
        stored.is_ok_and(|index| index.has_sums() && index.lca("elm", "oak").unwrap() == "fork")
    );
    let index = pathq::NamedIndex::from_edges([(-1, 20, 3u8), (20, 30, 4)]).unwrap();
    index.save(folder.0.path().join("own.pathq")).unwrap();
    assert_eq!(folder.run("argmax own.pathq -1 30").quiet(), "20>30=4\n");
}

//! `build`, `verify` and `generate`.

use pathq::generate::Shape;

use crate::Folder;

#[test]
fn every_shape_is_generated_and_read() {
    let folder = Folder::new();
    for shape in Shape::ALL {
        let generate = format!("generate --shape {shape} --nodes 300 --sigma 4 --seed 9 -o");
        folder.run(&format!("{generate} tree.puu.gz")).quiet();
        assert_eq!(folder.read("tree.puu.gz")[..2], [0x1f, 0x8b]);
        let info = folder.run("info tree.puu.gz --json").quiet();
        assert!(
            info.contains(r#""nodes":300,"trees":1,"#) && info.contains(r#""sigma":4,"#),
            "{info}"
        );
        assert_eq!(
            folder.run_on("info - --json", folder.run(&format!("{generate} -")).quiet()).quiet(),
            info.replace(r#"["gzip"]"#, "null")
        );
    }
}

#[test]
fn a_stored_index_is_the_same_from_any_way_of_building_it() {
    let folder = Folder::new();
    let json = folder.run("build valley.asc -o first --json").quiet();
    assert_eq!(
        json.trim(),
        format!(r#"{{"file":"first","nodes":47,"bytes":{}}}"#, folder.read("first").len())
    );
    folder
        .run_on("build - -o other --structure whp-rrr --threads 3", folder.read("valley.asc"))
        .quiet();
    assert_eq!(folder.run("verify other").quiet(), "other: ok, whp-rrr on 47 nodes\n");
    folder.run("build other -o second --structure ext-trunk --threads 1").quiet();
    assert_eq!(folder.read("first"), folder.read("second"));
    folder.run("build first -o twigs --twig-size 2").quiet();
    assert_ne!(folder.read("first"), folder.read("twigs"));
    assert_eq!(folder.run_on("select - 0:0 0:0 0", folder.read("twigs")).quiet(), "440\n");
}

#[test]
fn damage_is_found_by_the_checksum_or_ends_in_an_error() {
    let folder = Folder::new();
    folder.run("build primates.nwk -o whole --twig-size 2").quiet();
    folder
        .write("queries", "median Homo_sapiens @9\nreport @5 Lemur_catta 0 99\ncount @2 @7 1 20\n");
    let (whole, mut contradictions) = (folder.read("whole"), 0);
    for word in (64..whole.len()).step_by(8).filter(|&word| whole[word..word + 8] != [0; 8]) {
        let mut damaged = whole.clone();
        damaged[word..word + 8].iter_mut().for_each(|byte| *byte = !*byte);
        folder.write("damaged", damaged);
        let outcome = folder.run("query damaged queries --no-verify");
        assert!(
            matches!(outcome.status, Some(0 | 1)) && !outcome.stderr.contains("panicked"),
            "{outcome:?}"
        );
        contradictions +=
            usize::from(outcome.stderr.contains("damaged: the index contradicts itself"));
    }
    assert!(contradictions > 0);
    for command in ["verify damaged", "query damaged queries"] {
        assert_eq!(folder.run(command).fails(1, "damaged: the checksum"), "");
    }
}

#[cfg(unix)]
#[test]
fn a_build_does_not_overwrite_its_input() {
    let folder = Folder::new();
    let before = folder.read("rivers.csv");
    folder.shell("ln -s rivers.csv soft && ln rivers.csv hard").quiet();
    for build in [
        "rivers.csv -o ./rivers.csv",
        "rivers.csv -o soft",
        "soft -o hard",
        "- -o rivers.csv < rivers.csv",
    ] {
        folder.shell(&format!("\"$0\" build {build}")).fails(2, "is the input");
    }
    assert_eq!(folder.read("rivers.csv"), before);
}

#[cfg(unix)]
#[test]
fn a_failed_or_killed_build_leaves_the_old_index_whole() {
    let folder = Folder::new();
    folder.run("generate --shape random --nodes 20000 -o large.puu").quiet();
    folder.run("build small.puu -o index").quiet();
    let (old, files) = (folder.read("index"), folder.0.path().read_dir().unwrap().count());
    // A limit on the size of files is a full disk if its signal is ignored, and else a kill.
    folder
        .shell(r#"trap '' XFSZ; ulimit -f 8; exec "$0" build large.puu -o index"#)
        .fails(1, "cannot write index");
    assert_eq!(folder.0.path().read_dir().unwrap().count(), files);
    assert_eq!(
        folder.shell(r#"ulimit -c 0; ulimit -f 8; exec "$0" build large.puu -o index"#).status,
        None
    );
    assert_eq!(folder.read("index"), old);
}

#[cfg(unix)]
#[test]
fn a_build_keeps_links_permissions_and_pipes() {
    let script = r#"umask 022; "$0" build small.puu -o index && ls -l index | cut -c1-10
        chmod 640 index; ln -s index link; "$0" build roads.gr -o link && ls -l index link | cut -c1-4,8
        mkfifo pipe; "$0" build index -o pipe & "$0" verify pipe; wait; test -p pipe"#;
    let output = Folder::new().shell(script).quiet();
    assert_eq!(output, "-rw-r--r--\n-rw--\nlrwxr\npipe: ok, ext-trunk on 9 nodes\n");
}

#[cfg(unix)]
#[test]
fn a_build_follows_a_link_to_a_file_that_is_not_there_yet() {
    let folder = Folder::new();
    let script =
        r#"ln -s new link; "$0" build small.puu -o link && test -L link && "$0" verify new"#;
    assert_eq!(folder.shell(script).quiet(), "new: ok, ext-trunk on 10 nodes\n");
    folder.shell(r#"ln -s loop loop; "$0" build small.puu -o loop"#).fails(1, "symbolic links");
}

#[cfg(target_os = "linux")]
#[test]
fn limits_are_refused_under_a_cap_on_memory_and_time() {
    let folder = Folder::new();
    for (input, command, message) in [
        ("printf 'p sp 4000000000 1\\na 1 2 3'", "info -", "claims 4000000000 vertices"),
        ("printf 'ncols 60000\\nnrows 60000\\n1'", "info -", "ends after 1 values"),
        ("tr '\\0' x < /dev/zero", "info -", "without a break"),
        ("tr '\\0' x < /dev/zero | gzip -1", "query small.puu", "without a break"),
        (
            "(echo id,parent,weight; head -c 70000 /dev/zero | tr '\\0' ,)",
            "info -",
            "65536 columns",
        ),
        ("cat /dev/zero", "info - --format hgt", "at most 7201 cells a side"),
    ] {
        let script = format!(
            "{input} | (ulimit -v 400000; ulimit -t 20; exec \"$0\" {command} --threads 1)"
        );
        folder.shell(&script).fails(1, message);
    }
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "reads 4 GiB"]
fn endless_nodes_are_refused_under_a_cap_on_memory_and_time() {
    let capped = r#"ulimit -v 2000000; ulimit -t 60; exec "$0" info - --format puu --threads 1"#;
    let script = format!("tr '\\0' '(' < /dev/zero | ({capped})");
    Folder::new().shell(&script).fails(1, "more nodes than the limit");
}

#[cfg(unix)]
#[test]
fn an_old_index_names_a_command_that_rewrites_it() {
    let folder = Folder::new();
    let fixtures = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/fixtures/v1");
    for (fixture, build) in [
        ("terrain.ext-trunk.pathq", "terrain.puu --twig-size 8"),
        ("parents.whp-rrr.pathq", "parents.csv --structure whp-rrr"),
    ] {
        let old = std::fs::read(format!("{fixtures}/{fixture}")).unwrap();
        folder.shell(&format!("\"$0\" build '{fixtures}'/{build} -o new")).fails(0, "");
        let median = folder.run("median new @3 @200").quiet();
        for name in ["it's old", "packed", "piped"] {
            folder.write(name, &old);
        }
        folder.shell("gzip -f packed; rm -f index.pathq").quiet();
        for (source, input, rewritten) in [
            ("\"it's old\"", "", "it's old"),
            ("packed.gz", "", "packed"),
            ("-", "< piped", "index.pathq"),
        ] {
            let outcome = folder.shell(&format!("\"$0\" median {source} @3 @200 {input}"));
            let (_, command) = outcome.stderr.trim().split_once("run: pathq").unwrap();
            folder.shell(&format!("\"$0\" {command} {input}")).quiet();
            assert_eq!(outcome.fails(0, "converted from format version 1"), median);
            assert!(folder.read(rewritten) == folder.read("new"), "{fixture} as {source}");
        }
    }
}

#[test]
fn a_damaged_index_is_not_rewritten_in_place() {
    let folder = Folder::new();
    folder.run("build rivers.csv -o index").quiet();
    let mut damaged = folder.read("index");
    *damaged.last_mut().unwrap() ^= 1;
    folder.write("index", &damaged);
    folder.run("build index -o index --no-verify").fails(1, "damaged: the checksum");
    assert_eq!(folder.read("index"), damaged);
}

#[test]
fn an_index_answers_alike_from_a_map_and_from_memory() {
    let folder = Folder::new();
    folder.run("build rivers.csv -o index").quiet();
    let expected = folder.run("query rivers.csv rivers.queries").quiet();
    folder.write("cut", &folder.read("index")[..100]);
    for how in ["map", "memory"] {
        assert_eq!(
            folder.run(&format!("query index rivers.queries --open {how}")).quiet(),
            expected
        );
        folder.run(&format!("info cut --open {how}")).fails(1, "cut: truncated");
    }
}

/// More hits and more distinct decimals than the command looks up at a time.
#[test]
fn a_long_report_has_each_weight_at_its_node() {
    let weights = Vec::from_iter((0..700).map(|node| format!("{}.5", node * 37 % 701)));
    let folder = Folder::new();
    folder.write("path.puu", "(".repeat(700) + &")".repeat(700) + "\n" + &weights.join(" "));
    let hits = Vec::from_iter(weights.iter().enumerate().map(|(node, it)| format!("{node}={it}")));
    let queries = "select 1 1 0\nselect 1 1 1\nreport 0 699 0 inf\nmedian 2 2\n";
    let answers = folder.run_on("query path.puu", queries).quiet();
    assert_eq!(answers, format!("37.5\nnone\n{}\n74.5\n", hits.join("\t")));
}

#[test]
fn info_says_what_it_read() {
    let folder = Folder::new();
    let says = |command: &str, lines: &[&str]| {
        let printed = folder.run(command).quiet();
        lines.iter().for_each(|line| assert!(printed.contains(line), "{line}\n{printed}"));
    };
    folder.write("a.csv", "A title\n0,1,2\n1,2,5\n2,3,6\n1,3,9\n");
    let columns = "columns    from = 1 \"0\", to = 2 \"1\", weight = 3 \"2\"\n";
    let table = "info a.csv --from 1 --to 2 --mst --header";
    says(
        table,
        &[
            "format     edges\n",
            "encoding   UTF-8\n",
            "header     line 2\n",
            columns,
            "skipped    1 row",
        ],
    );
    says(table, &["dropped 1 edge;", "not shortest routes"]);
    says(
        &format!("{table} --json"),
        &[r#""format":"edges""#, r#""skipped_rows":1"#, r#""dropped_edges":1"#],
    );
    says(
        "info apes.zip --tree 2",
        &["packed in  zip\n", "member     apes.nex\n", "number 2 of the file"],
    );
    says("info valley.tif --nodata 0", &["format     tiff\n", "grid       6 rows of 8 cells"]);
    let doubt = folder.run("info a.csv --format edges --mst").stderr;
    assert!(doubt.contains("may be a header; give --header or --no-header"), "{doubt}");
}

//! Query lines and files.

use pathq::input::{Query, QueryBlock, QueryFile};
use pathq::{NamedIndex, Order, Path, Structure};

use crate::read;

fn towns() -> NamedIndex {
    let table =
        "id;parent;weight\nOld Town;;0,1\nRé, Nord;Old Town;1,5\nc;Old Town;9007199254740992";
    NamedIndex::new(&read(table, ""), Structure::Nv)
}

/// Each query with its line number, or its error.
fn parsed(file: impl AsRef<[u8]>) -> Vec<Result<(usize, Query), String>> {
    let (index, mut block, mut all) = (towns(), QueryBlock::default(), Vec::new());
    let mut file = QueryFile::new(file.as_ref(), None).unwrap();
    while file.read_block(30, &mut block).unwrap() {
        block.parse(&index, |line, query| {
            all.push(query.map(|query| (line, query)).map_err(|error| error.to_string()))
        });
    }
    all
}

#[test]
fn every_spelling_of_a_line_reads_alike() {
    let count = Query::Count(Path::nodes(0, 2), 0..2);
    for line in [
        "count @0 c 0.1 1.5",
        "  COUNT \"Old Town\" ,\tc , 1e-1 +1.5  # a remark",
        "count,Old Town,c,-inf,2,,",
        "count,Old Town,c,0,2,a note",
        "count;Old Town; c ;0,1;1,500",
        "count\tOld Town\tc\t0,1\t1,5",
        "\"count\",\"Old Town\",\"c\",\"0,1\",\"1,5\"",
    ] {
        assert_eq!(parsed(line), [Ok((1, count.clone()))], "{line}");
    }
    assert_eq!(
        parsed(b"median \"R\xe9, Nord\" c"),
        [Ok((1, Query::Pick(Path::nodes(1, 2), Order::Median)))]
    );
}

#[test]
fn a_header_and_its_titles_are_skipped() {
    let file = "\nsep=,\nQuestions of May\nquery,u,v,k,hi,ticket\n,,,\nselect,c,c,2.0,,4711\n";
    assert_eq!(parsed(file), [Ok((6, Query::Pick(Path::nodes(2, 2), Order::Kth(2))))]);
    assert!(parsed("query,u,v,a,b\nquantile,c,c,0,5")[0].is_err());
}

/// The queries of a file that has no bad line.
#[track_caller]
fn queries(file: &str) -> Vec<Query> {
    parsed(file).into_iter().map(|query| query.unwrap().1).collect()
}

#[test]
fn a_header_says_where_the_fields_stand() {
    let typed = queries("median @1 c\nselect @1 c 1\nquantile @1 c 0.5\ncount @1 c 1 2");
    for file in [
        "query,pair_no,from,to,a,b\nmedian,0,@1,c\nselect,1,@1,c,1\nquantile,2,@1,c,0.5\ncount,3,@1,c,1,2",
        "op,u,v,k,q,lo,hi\nmedian,@1,c,,,,\nselect,@1,c,1,,,\nquantile,@1,c,,0.5,,\ncount,@1,c,7,,1,2",
        ";Max;Min;Target;Source;Q;K;Query\n0;;;c;@1;;;median\n1;;;c;@1;;1;select\n2;;;c;@1;0,5;;quantile\n3;2;1;c;@1;;;count",
        "query,id,node_from,To Node,upper_bound,min_weight,rank,q\nmedian,0,@1,c\nselect,0,@1,c,,,1\nquantile,0,@1,c,,,,0.5\ncount,0,@1,c,2,1",
        "query u v k lo hi\nmedian @1 c\nselect @1 c 1\nquantile @1 c 0.5\ncount @1 c 1 2",
        "query,u,v,k,lo,hi\nmedian @1 c\n,,,\nselect,@1,c,1\nquantile,@1,c,0.5,,\ncount,@1,c,1,2",
        "query,u,v,from,to\nmedian,@1,c\nselect,@1,c,1\nquantile,@1,c,0.5\ncount,@1,c,1,2",
    ] {
        assert_eq!(queries(file), typed, "{file}");
    }
    for file in [
        "query,u,v,ticket,k\nselect,c,c,77",
        "query,u,v,k,lo,hi\ncount,c,c,1,2,",
        "query,u,v,k,q,lo\nquantile,c,c,,0,5",
        "query,u,v,k,lo,hi\ncount,c,c,,1,2,5",
    ] {
        assert!(parsed(file)[0].is_err(), "{file}");
    }
}

#[test]
fn a_mistyped_query_is_no_title() {
    for line in ["medain c @0", "Mean,c,c", "selcet x y 1", "Cuont c x 1 2"] {
        let all = parsed(format!("A title\n{line}\nquery u v\nmedian c c"));
        let error = all[0].clone().unwrap_err();
        assert!(error.starts_with("line 2: ") && error.contains("is no query"), "{error}");
        assert!(all.len() == 2 && all[1].is_ok());
    }
    assert_eq!(queries("Counts of May\nquery u v\nmedian c c").len(), 1);
}

#[test]
fn an_integer_bound_is_exact_among_floats() {
    let ranks = |bounds: &str| match Query::parse(format!("count c c {bounds}"), &towns()) {
        Ok(Some(Query::Count(_, ranks))) => ranks.len(),
        other => panic!("{other:?}"),
    };
    let bounds = [
        "9007199254740993 inf",
        "9007199254740992 inf",
        "9007199254740993e0 1e999",
        "inf inf",
        "-0 0e99999999999",
    ];
    assert_eq!(bounds.map(ranks), [0, 1, 1, 0, 0]);
}

#[test]
fn a_bad_line_gets_its_cause() {
    for (line, cause) in [
        ("mean c c", "\"mean\" is no query"),
        ("median c", "`median U V` has 3 fields, but this has 2"),
        ("median Old Town c", "goes in double quotes"),
        ("median c c x", "but this has 4"),
        ("median,c,c,7", "but this has 4"),
        (
            "median c d",
            "no node is called \"d\"; the names are text, such as \"Old Town\" and \"c\"",
        ),
        ("median c \"Old", "not closed"),
        ("select c c -1", "K \"-1\" is not a whole number"),
        ("select c c 0.5", "not a whole number"),
        ("quantile c c 1.01", "not a number from 0 to 1"),
        ("quantile c c nan", "not a number from 0 to 1"),
        ("count c c 2 1", "LO \"2\" is above HI \"1\""),
        ("count c c 9007199254740993 9007199254740992", "is above"),
        ("report c c 1 NaN", "the bound \"NaN\" is not a number"),
        ("count c c 1 \"2,000\"", "may separate decimals or thousands"),
    ] {
        let error = parsed(format!("#\r\n{line}\r\n")).remove(0).unwrap_err();
        assert!(error.starts_with("line 2: ") && error.contains(cause), "{line}: {error}");
    }
}

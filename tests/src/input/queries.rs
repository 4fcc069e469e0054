//! The query parser: its fast lane against its general one, and its bounds against exact arithmetic.

use std::sync::LazyLock;

use arbitrary::{Arbitrary, Unstructured};
use pathq::input::{self, Number, Query, QueryBlock, QueryFile, Request};
use pathq::{NamedIndex, Structure};

use super::{Saving, weights_of};

/// A star for each type of weight, with the weights that are hardest to compare with.
static STARS: LazyLock<[(NamedIndex, Vec<Number>); 3]> = LazyLock::new(|| {
    [
        "0 1 2 10 9007199254740992 9007199254740993 18446744073709551614 18446744073709551615",
        "-9223372036854775808 -9223372036854775807 -9007199254740993 -2 -1 0 1 9223372036854775807",
        "-2.5 -1 0 0.5 1 2.25 10 1000.5",
    ]
    .map(|weights| {
        let file = format!("({}) {weights}", "()".repeat(7));
        let star =
            input::read_from(file.as_bytes(), "", &Default::default()).expect("it is a tree");
        (NamedIndex::new(&star, Structure::Nv), weights_of(&star.tree))
    })
});

/// Parses query lines. An even first byte takes the rest as the file, an odd one as a recipe.
pub fn fuzz_queries(bytes: &[u8]) {
    let Some((&switch, bytes)) = bytes.split_first() else { return };
    let (index, weights) = &STARS[usize::from(switch / 2) % 3];
    if switch % 2 == 0 {
        assert_eq!(parse_file(bytes, 1, index), parse_file(bytes, 4096, index));
        return;
    }
    let recipe =
        <(Saving, u8, [Decimal; 2], Vec<[u8; 6]>)>::arbitrary_take_rest(Unstructured::new(bytes));
    let Ok((saving, size, bounds, lines)) = recipe else { return };
    check_bounds(bounds, index, weights);

    let lines: Vec<_> = lines.into_iter().map(line).collect();
    let one_by_one = (1..).zip(&lines).filter_map(|(number, line)| {
        Some((
            number,
            Request::parse(line, index).transpose()?.map_err(|error| error.cause().to_owned()),
        ))
    });
    let file = saving.reader((lines.join("\n") + "\n").as_bytes());
    assert_eq!(parse_file(file, size.into(), index), Some(one_by_one.collect()), "{lines:?}");
}

type Parsed = Vec<(usize, Result<Request, String>)>;

fn parse_file(file: impl std::io::Read + Send, size: usize, index: &NamedIndex) -> Option<Parsed> {
    let (mut file, mut block, mut parsed) =
        (QueryFile::new(file, None).ok()?, QueryBlock::default(), Vec::new());
    while file.read_block(size, &mut block).ok()? {
        block.parse_requests(index, |line, query| {
            parsed.push((line, query.map_err(|error| error.cause().to_owned())))
        });
    }
    Some(parsed)
}

/// A line that is a query more often than not.
fn line([verb, separator, fields @ ..]: [u8; 6]) -> String {
    const VERBS: [(&str, usize); 14] = [
        ("median", 2),
        ("select", 3),
        ("quantile", 3),
        ("count", 4),
        ("report", 4),
        ("Count", 4),
        ("median", 3),
        ("sum", 2),
        ("Distance", 2),
        ("argmin", 2),
        ("lca", 2),
        ("length", 3),
        ("#", 1),
        ("", 0),
    ];
    const ODD: [&str; 13] = [
        "8",
        "07",
        "@3",
        "@root",
        "\"2\"",
        "-1",
        "0.5",
        "inf",
        "-inf",
        "1e0",
        "",
        "\"",
        "123456789012",
    ];
    let (verb, count) = VERBS[usize::from(verb) % VERBS.len()];
    let field = |&field: &u8| match field {
        0..192 => (field % 8).to_string(),
        _ => ODD[usize::from(field) % ODD.len()].to_owned(),
    };
    let fields: Vec<_> =
        [verb.to_owned()].into_iter().chain(fields[..count].iter().map(field)).collect();
    fields.join([" ", " ", "\t", ",", ", ", "  ", ";"][usize::from(separator) % 7])
}

/// A number at or near one of the weights.
#[derive(Clone, Copy, Debug, Arbitrary)]
struct Decimal {
    weight: u8,
    offset: i8,
    spelling: u8,
}

fn hundredths(weight: Number) -> i128 {
    match weight {
        Number::Integer(value) => 100 * value,
        Number::Float(value) => (100.0 * value) as i128,
    }
}

impl Decimal {
    fn hundredths(self, weights: &[Number]) -> i128 {
        let step = [0, 1, 25, 100][usize::from(self.weight / 64)];
        hundredths(weights[usize::from(self.weight) % weights.len()])
            + step * i128::from(self.offset % 5)
    }

    fn text(self, weights: &[Number]) -> String {
        let value = self.hundredths(weights);
        let (sign, digits) = (if value < 0 { "-" } else { "" }, value.unsigned_abs());
        match self.spelling % 4 {
            0 if digits % 100 == 0 => format!("{sign}{}", digits / 100),
            1 => format!("{sign}{digits}E-2"),
            2 => format!("{sign}0.{digits:025}e+23"),
            _ => format!("{sign}{}.{:02}", digits / 100, digits % 100),
        }
    }
}

fn check_bounds(bounds: [Decimal; 2], index: &NamedIndex, weights: &[Number]) {
    let [low, high] = bounds.map(|bound| bound.hundredths(weights));
    let line = format!("count 0 1 {} {}", bounds[0].text(weights), bounds[1].text(weights));
    let inside =
        (0..).zip(weights).filter(|&(_, &weight)| (low..=high).contains(&hundredths(weight)));
    match Query::parse(&line, index) {
        // Two bounds that no weight of any type can tell apart may pass for equal.
        Ok(Some(Query::Count(_, ranks)))
            if low <= high || low - high < 100 && low.abs() > 1 << 46 =>
        {
            assert!(ranks.eq(inside.map(|(rank, _)| rank)), "{line}");
        }
        other => assert!(low > high && other.is_err(), "{line}: {other:?}"),
    }
}

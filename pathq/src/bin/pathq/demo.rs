//! `demo`: the whole job on a synthetic terrain, checked and timed.

use std::hint::black_box;
use std::ops::Range;
use std::time::{Duration, Instant};

use pathq::generate::{Shape, generate};
use pathq::input::{AnyTree, Input, Request};
use pathq::{Backend, Hit, Layout, NamedIndex, Node, Order, Path, Rank, RankedTree};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::answer::Batch;
use crate::args::Demo;
use crate::failure::Failure;
use crate::info::bits_a_node;
use crate::output::{Style, object, print, quoted};
use crate::{progress, walk};

/// The paths on which all five queries are checked.
const CHECKED: usize = 200;

/// The paths for timing: more than the cache remembers.
const POOL: usize = 1 << 18;

/// Queries between two looks at the clock, and in a batch.
const ROUND: usize = 512;

/// Each timing ends with the pool or after this long.
const TIME: Duration = Duration::from_millis(200);

/// Timed counts and reports ask for this share of the distinct weights.
const RANGE_SHARE: Rank = 500;

pub(crate) fn run(args: &Demo, style: Style) -> Result<(), Failure> {
    args.choice.check()?;
    let tell = |text: String| if style == Style::Plain { print(text) } else { Ok(()) };
    let tree = progress::show("making a terrain", None, || {
        generate(Shape::Terrain, args.nodes, None, args.seed)
    });
    let input =
        Input::from(AnyTree::Unsigned(tree.map_err(|error| Failure::Usage(error.to_string()))?));
    let start = Instant::now();
    let index = args.choice.build(&input);
    let seconds = start.elapsed().as_secs_f64();
    let (summary, structure, bits) =
        (index.summary(), index.structure(), bits_a_node(&index.space(), &index));
    let (nodes, sigma, backend) = (summary.nodes, summary.sigma, Backend::active());
    tell(format!(
        "The spanning tree of a terrain: {nodes} nodes, {sigma} distinct heights, paths of up to {} edges.\n\
         Indexed with {structure} in {seconds:.2} s and {bits:.1} bits a node, weights included.\n\n",
        summary.diameter
    ))?;

    let mut rng = Xoshiro256PlusPlus::seed_from_u64(args.seed);
    let mut draw = |bound: usize| rng.random_range(0..bound as u32);
    let mut query = || {
        let (path, low) = (Path::nodes(draw(nodes), draw(nodes)), draw(sigma));
        (path, low..low + sigma as Rank / RANGE_SHARE + 1)
    };
    let pool: Vec<_> = (0..POOL).map(|_| query()).collect();
    let walker = Walker::new(input.tree.ranked());
    tell(examples(&index, pool[0].0, &walker)?)?;
    for &(path, _) in &pool[..CHECKED] {
        walk::check(index.ranked(), path, &walker.walk(path)).map_err(|query| {
            Failure::Input(format!(
                "{query} {} {} differs from a plain walk; please report this",
                path.from, path.to
            ))
        })?;
    }
    tell(format!("\nAll five queries agree with a plain walk on {CHECKED} random paths.\n\n"))?;

    let times = timings(&index, &pool, &walker);
    if style == Style::Json {
        let key = |name: &str| quoted(name.replace(',', "").replace(' ', "_"));
        let times: Vec<_> =
            times.iter().map(|(name, time)| format!("{}:{time:.0}", key(name))).collect();
        let line = object(&[
            ("nodes", &nodes),
            ("sigma", &sigma),
            ("structure", &quoted(structure)),
            ("backend", &quoted(backend)),
            ("bits_per_node", &bits),
            ("build_seconds", &seconds),
            ("checked_paths", &CHECKED),
            ("nanoseconds", &format_args!("{{{}}}", times.join(","))),
        ]);
        return print(line + "\n");
    }
    let rows: String = times
        .iter()
        .map(|(name, time)| format!("  {name:28}{:>10.2} µs\n", time / 1000.0))
        .collect();
    print(format!("A query on a random path, on one thread with the {backend} back end:\n{rows}"))
}

/// Each kind of query on `path`, as it would be typed and answered.
fn examples(index: &NamedIndex, path: Path, walker: &Walker<'_>) -> Result<String, Failure> {
    let mut sorted: Vec<_> = walker.walk(path).iter().map(|hit| hit.weight).collect();
    sorted.sort_unstable();
    let weight = |position: usize| index.weight(sorted[position]);
    let (ends, len) = (format!("{} {}", path.from, path.to), sorted.len());
    let lines = [
        format!("median {ends}"),
        format!("select {ends} 0"),
        format!("quantile {ends} 0.9"),
        format!("count {ends} {} {}", weight(len / 4), weight(len / 2)),
        format!("report {ends} {} inf", weight(len.saturating_sub(2))),
    ];
    let (mut batch, mut answers) = (Batch::default(), String::new());
    lines
        .iter()
        .filter_map(|line| Request::parse(line, index).transpose())
        .for_each(|query| batch.push(1, query));
    batch.answer(index, Style::Plain, |printed| {
        answers += &String::from_utf8_lossy(&printed.answers).replace('\t', " ");
        Ok(())
    })?;
    let rows =
        lines.iter().zip(answers.lines()).map(|(line, answer)| format!("  {line:40}{answer}\n"));
    Ok(format!("On a path of {len} nodes:\n") + &rows.collect::<String>())
}

/// The nanoseconds a query, for each way of asking.
fn timings(
    index: &NamedIndex,
    pool: &[(Path, Range<Rank>)],
    walker: &Walker<'_>,
) -> [(&'static str, f64); 5] {
    type Round<'a> = &'a [(Path, Range<Rank>)];
    let time = |ask: &mut dyn FnMut(Round<'_>)| {
        let start = Instant::now();
        let rounds = pool.chunks(ROUND).take_while(|_| start.elapsed() < TIME).map(ask).count();
        start.elapsed().as_secs_f64() * 1e9 / (rounds.max(1) * ROUND) as f64
    };
    let each = |ask: &mut dyn FnMut(Path, Range<Rank>) -> usize| {
        time(&mut |round| {
            round.iter().for_each(|(path, ranks)| _ = black_box(ask(*path, ranks.clone())))
        })
    };
    let (index, mut hits, mut picked) = (index.ranked(), Vec::new(), Vec::new());
    let mut batch = |round: Round<'_>| {
        picked.clear();
        index.pick_batch(
            &std::array::from_fn::<_, ROUND, _>(|i| (round[i].0, Order::Median)),
            &mut picked,
        );
    };
    let mut report = |path, ranks| {
        hits.clear();
        index.report(path, ranks, &mut hits).map_or(0, |()| hits.len())
    };
    let mut walk = |path, _| {
        let mut walked = walker.walk(path);
        let middle = walked.len() / 2;
        walked.select_nth_unstable_by_key(middle, |hit| hit.weight).1.weight as usize
    };
    [
        ("median", each(&mut |path, _| index.median(path).iter().flatten().count())),
        ("median, in a batch", time(&mut batch)),
        ("count", each(&mut |path, ranks| index.count(path, ranks).unwrap_or(0))),
        ("report", each(&mut report)),
        ("median, by a plain walk", each(&mut walk)),
    ]
}

/// A parent array, which shares no code with the structures.
struct Walker<'a> {
    tree: &'a RankedTree,
    parents: Vec<Node>,
}

impl<'a> Walker<'a> {
    fn new(tree: &'a RankedTree) -> Self {
        Self {
            tree,
            parents: tree.shape().parents().map(|parent| parent.unwrap_or(0) as Node).collect(),
        }
    }

    /// The nodes of `path` in order. The later end in preorder is never above the other.
    fn walk(&self, path: Path) -> Vec<Hit<Rank>> {
        let (mut ends, mut sides) = ([path.from, path.to], [Vec::new(), Vec::new()]);
        while ends[0] != ends[1] {
            let later = usize::from(ends[1] > ends[0]);
            sides[later].push(ends[later]);
            ends[later] = self.parents[ends[later] as usize];
        }
        let nodes = sides[0].iter().chain(&ends[..1]).chain(sides[1].iter().rev());
        nodes.map(|&node| Hit { node, weight: self.tree.rank(node) }).collect()
    }
}

//! `sweep`: the default structure against the paper's two fastest succinct ones, on every shape.

use std::collections::HashSet;

use clap::ValueEnum;
use pathq::generate::Shape;
use pathq::{Index, Structure};

use crate::build::build;
use crate::check::Walker;
use crate::measure::{Effort, Mode, Timer, Trial};
use crate::pool::{Kind, Pairs, Pool};
use crate::run::or_all;
use crate::source::{DataSet, parse_count};
use crate::table::{Cell, Table};
use crate::{Result, progress};

/// The first is held against the other two.
const STRUCTURES: [Structure; 3] = [Structure::ExtTrunk, Structure::ExtPlain, Structure::WhpPlain];

const DEFAULT_MILLIS: u32 = 15;

/// With few distinct weights even the narrowest range holds a large share of a path. Reports with
/// more hits than this on average are not small, take seconds, and are left out.
const SMALL: f64 = 20_000.0;

/// Queries of each kind that are compared; few, as some take many milliseconds.
const CHECKED: usize = 8;

#[derive(clap::Args)]
pub(crate) struct Sweep {
    /// By default all.
    #[arg(long, value_delimiter = ',', value_name = "SHAPES")]
    shape: Vec<Shape>,
    /// The size of each tree.
    #[arg(long, default_value = "10M", value_parser = parse_count)]
    nodes: usize,
    /// The numbers of distinct weights; `n` makes all distinct.
    #[arg(long, value_delimiter = ',', default_value = "2,16384,n", value_parser = parse_sigma)]
    sigma: Vec<usize>,
    /// By default both.
    #[arg(long, value_delimiter = ',')]
    pairs: Vec<Pairs>,
    /// The kinds of query.
    #[arg(long, value_delimiter = ',', default_value = "median,count-large,report-small")]
    only: Vec<Kind>,
    /// The seed of the trees and of the queries.
    #[arg(long, default_value_t = 1)]
    seed: u64,
    #[command(flatten)]
    effort: Effort,
}

fn parse_sigma(text: &str) -> std::result::Result<usize, String> {
    if text == "n" { Ok(usize::MAX) } else { parse_count(text) }
}

/// One figure of the three structures in one case.
struct Row {
    /// The figure's name in the summary.
    measure: String,
    case: String,
    figures: [f64; 3],
}

impl Row {
    fn ratios(&self) -> [f64; 2] {
        [1, 2].map(|rival| self.figures[0] / self.figures[rival])
    }

    fn cells(&self) -> impl Iterator<Item = Cell> + use<> {
        let figures = self.figures.into_iter().chain(self.ratios()).map(Cell::from);
        [Cell::text(&self.case)].into_iter().chain(figures)
    }
}

impl Sweep {
    pub(crate) fn execute(&self) -> Result {
        let mut timer = Timer::new(self.effort, DEFAULT_MILLIS)?;
        let (mut rows, mut notes) = (Vec::new(), Vec::new());
        for &shape in or_all(&self.shape, Shape::ALL) {
            for &sigma in &self.sigma {
                let data = DataSet::generate(
                    shape,
                    self.nodes,
                    Some(sigma.min(self.nodes.max(1))),
                    self.seed,
                )?;
                rows.extend(self.case(&data, &mut timer, &mut notes)?);
            }
        }

        let [ours, rivals @ ..] = STRUCTURES.map(|structure| structure.to_string());
        let over = rivals.clone().map(|rival| format!("over {rival}"));
        let columns = [&["case".to_owned(), ours.clone()][..], &rivals, &over].concat();
        let summary = ["figure", &over[0], "in the case", &over[1], "in the case"];
        let mut summary = Table::new(format!("The worst ratios of {ours}"), summary);
        let mut seen = HashSet::new();
        for measure in rows.iter().map(|row| &row.measure).filter(|&measure| seen.insert(measure)) {
            let rows = rows.iter().filter(|row| row.measure == *measure);
            let mut table = Table::new(measure, &columns);
            rows.clone().for_each(|row| table.push(row.cells()));
            println!("{table}");
            let worst = (0..2).flat_map(|rival| {
                let ratios = rows.clone().map(|row| (row.ratios()[rival], &row.case));
                ratios.max_by(|a, b| a.0.total_cmp(&b.0))
            });
            let worst = worst.flat_map(|(ratio, case)| [ratio.into(), Cell::text(case)]);
            summary.push([Cell::text(measure)].into_iter().chain(worst));
        }
        println!("{summary}");
        notes.iter().for_each(|note| println!("{note}"));
        println!("Each tree has {} nodes. {}", Cell::from(self.nodes), timer.conditions());
        Ok(())
    }

    fn case(
        &self,
        data: &DataSet<u64>,
        timer: &mut Timer,
        notes: &mut Vec<String>,
    ) -> Result<Vec<Row>> {
        let built = STRUCTURES.map(|structure| {
            build(data, structure.to_string(), 1, || Index::with_structure(&data.tree, structure))
        });
        let sigma = match data.tree.ranked().sigma() {
            sigma if sigma == data.nodes() => "n".to_owned(),
            sigma => sigma.to_string(),
        };
        let tree = format!("{}, σ = {sigma}", data.name);
        let figures = built.each_ref().map(|(_, cost)| cost.bits_a_node);
        let measure = format!("bits a node, σ = {sigma}");
        let mut rows = vec![Row { measure, case: data.name.clone(), figures }];

        for &pairs in or_all(&self.pairs, Pairs::value_variants()) {
            let case = format!("{tree}, {pairs}");
            progress(format_args!("timing {case}"));
            let mut pool = Pool::new(data, built[0].0.clone(), pairs, self.seed);
            let mut kinds = self.only.clone();
            kinds.retain(|&kind| {
                let hits =
                    pool.mean_hits(kind).filter(|&hits| hits > SMALL && kind == Kind::ReportSmall);
                notes.extend(hits.map(|hits| {
                    format!("Left out: {kind} on {case}, with {} hits.", Cell::from(hits))
                }));
                hits.is_none()
            });

            let mut trials = Vec::new();
            let walker = Walker::new(&data.tree);
            let keys = kinds.iter().map(|&kind| walker.key(kind, pool.draw(kind, CHECKED)));
            let keys: Vec<_> = keys.collect();
            for (index, _) in &built {
                for (&kind, key) in kinds.iter().zip(&keys) {
                    let trial = Trial::new(index, kind, Mode::Single);
                    key.check(&trial, CHECKED)?;
                    trials.push(trial);
                }
            }
            let times = timer.measure_all(&mut pool, &trials);
            rows.extend(kinds.iter().enumerate().map(|(place, kind)| Row {
                measure: format!("{kind}, misses"),
                case: case.clone(),
                figures: [0, 1, 2].map(|index| times[index * kinds.len() + place] / timer.miss()),
            }));
        }
        Ok(rows)
    }
}

//! Graphs and grids full of equal costs, whose spanning forests only the rule for ties decides.

use arbitrary::Arbitrary;
use pathq::Over;
use pathq::input::{Format, Number, Options};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use super::model::{Scale, described, spanning_forest};
use super::{Case, Described, Recipe};
use crate::sampling::size;

#[derive(Debug, Arbitrary)]
pub(super) struct Graph {
    seed: u64,
    scale: Scale,
    is_table: bool,
    /// One less than the vertices, the arcs over four, and the distinct weights.
    sizes: [u8; 3],
}

impl Recipe for Graph {
    const FORMATS: &[Format] = &[Format::Dimacs];

    fn case(&self) -> Option<Case> {
        let [vertices, arcs, sigma] = self.sizes.map(|n| usize::from(n) % size(8, 256) + 1);
        let mut rng = SmallRng::seed_from_u64(self.seed);
        let mut arc = |_| {
            let ends = [(); 2].map(|()| rng.random_range(1..=vertices));
            (ends, self.scale.weight(rng.random_range(0..=sigma as u32 % 16)))
        };
        let arcs: Vec<_> = (0..4 * arcs - 3).map(&mut arc).collect();

        let mut options = Options::default();
        options.mst = self.is_table;
        let (mut text, start, mut order) = match self.is_table {
            true => ("from to weight\n".to_owned(), "", Vec::new()),
            false => (
                format!("c roads\np sp {vertices} {}\n", arcs.len()),
                "a ",
                Vec::from_iter(1..=vertices),
            ),
        };
        let mut edges = Vec::new();
        for (ends @ [from, to], weight) in arcs {
            text += &format!("{start}{from} {to} {weight}\n");
            let [a, b] = ends.map(|end| {
                order.iter().position(|&known| known == end).unwrap_or_else(|| {
                    order.push(end);
                    order.len() - 1
                })
            });
            edges.push((weight, [a.min(b), a.max(b)]));
        }
        // Integers that are equal as floats differ exactly.
        let key = |&(weight, ends): &(Number, _)| {
            (weight.to_f64(), if let Number::Integer(exact) = weight { exact } else { 0 }, ends)
        };
        edges.sort_by(|a, b| key(a).partial_cmp(&key(b)).expect("no weight is NaN"));

        let above = spanning_forest(order.len(), &Vec::from_iter(edges.iter().map(|edge| edge.1)));
        let nodes = above
            .into_iter()
            .map(|link| (link.map(|link| link.0), edges[link.map_or(0, |link| link.1)].0));
        let names: Vec<_> = order.iter().map(usize::to_string).collect();
        Some(Case { text: text.into(), options, expected: described(Over::Edges, &names, nodes) })
    }
}

/// The spanning forest of heights in row-major order, unless all are void.
pub(super) fn described_grid(heights: &[Option<f64>], columns: usize) -> Option<Described> {
    let cells: Vec<_> =
        (0..).zip(heights).filter_map(|(cell, height)| Some((cell, (*height)?))).collect();
    cells.first()?;

    let mut edges = Vec::new();
    for (a, &(cell, height)) in cells.iter().enumerate() {
        for (b, &(other, other_height)) in cells.iter().enumerate().skip(a).take(columns + 1) {
            if (other / columns - cell / columns) + (other % columns).abs_diff(cell % columns) == 1
            {
                edges.push(((height - other_height).abs(), [a, b]));
            }
        }
    }
    edges.sort_by(|a, b| a.partial_cmp(b).expect("no cost is NaN"));
    let above = spanning_forest(cells.len(), &Vec::from_iter(edges.iter().map(|edge| edge.1)));
    let nodes =
        above.iter().zip(&cells).map(|(link, cell)| (link.map(|link| link.0), cell.1.into()));
    let names: Vec<_> =
        cells.iter().map(|(cell, _)| format!("{}:{}", cell / columns, cell % columns)).collect();
    Some(described(Over::Nodes, &names, nodes))
}

#[derive(Debug, Arbitrary)]
pub(super) struct Grid {
    seed: u64,
    is_tile: bool,
    sides: [u8; 2],
    sigma: u8,
    /// Of 512 cells, so many are void.
    voids: u8,
    void_mark: u8,
    wrap: u8,
}

impl Recipe for Grid {
    const FORMATS: &[Format] = &[Format::Asc, Format::Hgt];

    fn case(&self) -> Option<Case> {
        let [rows, columns] = [0, usize::from(!self.is_tile)]
            .map(|side| usize::from(self.sides[side]) % size(9, 40) + 1);
        let mut rng = SmallRng::seed_from_u64(self.seed);
        let unit = if self.is_tile { 700.0 } else { 0.1 };
        let mut height = |_| {
            let height = f64::from(rng.random_range(-2..=i32::from(self.sigma % 16))) * unit;
            (!rng.random_ratio(self.voids.into(), 512)).then_some(height)
        };
        let heights: Vec<_> = (0..rows * columns).map(&mut height).collect();
        let expected = described_grid(&heights, columns)?;

        let mut options = Options::default();
        if self.is_tile {
            options.format = Some(Format::Hgt);
            let text = heights
                .iter()
                .flat_map(|height| height.map_or(i16::MIN, |h| h as i16).to_be_bytes());
            return Some(Case { text: text.collect(), options, expected });
        }
        const MARKS: [[&str; 2]; 4] = [
            ["-9999", "-9.999e3"],
            ["nan", "NaN"],
            ["null", "NULL"],
            ["-3.4028234663852886e+38", "-3.40282e38"],
        ];
        let [declared, void] = MARKS[usize::from(self.void_mark) % MARKS.len()];
        let mut text = format!(
            "NRows {rows}\ndx 1\nNODATA_value {declared}\nxllcenter -0.5\nncols\t{columns}\n"
        );
        for (cell, height) in heights.iter().enumerate() {
            text += &height.map_or(void.into(), |height| height.to_string());
            text.push(if cell % (usize::from(self.wrap) + 1) == 0 { '\n' } else { ' ' });
        }
        Some(Case { text: text.into(), options, expected })
    }
}

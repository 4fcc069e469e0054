//! A forest written out as a neuron, with steps whose lengths are known.

use arbitrary::Arbitrary;
use pathq::input::{Format, Number, Options};
use pathq::{Node, Over};
use rand::SeedableRng;
use rand::rngs::SmallRng;
use rand::seq::SliceRandom;

use super::model::described;
use super::{Case, Recipe};
use crate::paths::ForestRecipe;

/// A step in space, and its length.
const STEPS: [([f64; 3], f64); 5] = [
    ([0.0, 0.0, 0.0], 0.0),
    ([3.0, -4.0, 0.0], 5.0),
    ([-0.5, 1.0, 1.0], 1.5),
    ([2.0, 3.0, -6.0], 7.0),
    ([-0.25, -1.0, 2.0], 2.25),
];

#[derive(Debug, Arbitrary)]
pub(super) struct Neuron {
    separator: u8,
    /// One less than the step between two ids.
    gap: u8,
    has_header: bool,
    has_float_ids: bool,
    forest: ForestRecipe,
}

impl Recipe for Neuron {
    const FORMATS: &[Format] = &[Format::Swc];

    fn case(&self) -> Option<Case> {
        let forest =
            Some(self.forest.forest_to_write()).filter(|forest| forest.node_count() > 0)?;
        let id = |node: Node| (i64::from(node) + 1) * (i64::from(self.gap) + 1);
        let (mut places, mut rows, mut nodes) = (Vec::<[f64; 3]>::new(), Vec::new(), Vec::new());
        for node in 0..forest.node_count() as Node {
            let (parent, (step, length)) =
                (forest.parent(node), STEPS[forest.rank(node) as usize % STEPS.len()]);
            let from = parent.map_or([0.0; 3], |parent| places[parent as usize]);
            let [x, y, z] = [0, 1, 2].map(|axis| from[axis] + step[axis]);
            let (own, above) = (id(node), parent.map_or(-1, id));
            let zeros = if self.has_float_ids { ".000000" } else { "" };
            rows.push(format!("{own}{zeros} 3 {x} {y} {z} 0.5 {above}{zeros}\n"));
            places.push([x, y, z]);
            nodes.push((parent.map(|parent| parent as usize), Number::from(length)));
        }
        rows.shuffle(&mut SmallRng::seed_from_u64(self.forest.seed));
        let header = if self.has_header { "n type x y z radius parent\n" } else { "# traced\n" };
        let separator = [" ", "\t", "   ", ",", ", ", ";"][usize::from(self.separator) % 6];
        let text = (header.to_owned() + &rows.concat()).replace(' ', separator);

        let mut options = Options::default();
        options.format = Some(Format::Swc);
        let names = Vec::from_iter((0..nodes.len() as Node).map(|node| id(node).to_string()));
        Some(Case { text: text.into(), options, expected: described(Over::Edges, &names, nodes) })
    }
}

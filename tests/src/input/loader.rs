//! Stored indexes that are damaged and then given the right checksums.

use arbitrary::{Arbitrary, Unstructured};
use pathq::input::{self, AnyTree, Input, Options};
use pathq::{
    Handle, NamedIndex, Names, Node, Order, Over, Path, Stored, Structure, Verify, WeightedTree,
};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use super::model::Naming;
use crate::harness::may_panic;
use crate::on_every_backend;
use crate::paths::ForestRecipe;
use crate::sampling::some;

const HEADER: usize = 32;

#[derive(Debug, Arbitrary)]
struct Recipe {
    structure: u8,
    twig_size: Option<u8>,
    /// Without one, the tree is that of a grid.
    naming: Option<Naming>,
    /// Each is applied to what the ones before it left, and then the index is tried.
    damages: [Damage; 6],
    forest: ForestRecipe,
}

#[derive(Clone, Copy, Debug, Arbitrary)]
struct Damage {
    word: u16,
    change: Change,
}

#[derive(Clone, Copy, Debug, Arbitrary)]
enum Change {
    Flip(u8),
    Add(i8),
    Set(u64),
    Small(u8),
    /// Sets so many words to zeros.
    Clear(u8),
    /// Sets so many words to ones.
    Fill(u8),
    CopyFrom(u16),
}

/// Damages a stored index, repairs its checksums, opens it and asks it everything. It may be
/// refused, panic in a query or answer wrongly. Opening must not panic, and all must end.
pub fn fuzz_loader(bytes: &[u8]) {
    let Ok(recipe) = Recipe::arbitrary_take_rest(Unstructured::new(bytes)) else { return };
    let succinct: Vec<_> =
        Structure::ALL.iter().filter(|structure| structure.is_succinct()).collect();
    let (input, seed) = (recipe.input(), recipe.forest.seed);
    let index = match (*succinct[usize::from(recipe.structure) % succinct.len()], recipe.twig_size)
    {
        (Structure::ExtTrunk, Some(twig_size)) => {
            NamedIndex::with_twig_size(&input, twig_size.into())
        }
        (structure, _) => NamedIndex::new(&input, structure),
    };
    let index = if seed % 2 == 1 { index.with_sums() } else { index };
    let mut file = index.to_bytes().to_vec();
    for damage in some(2, recipe.damages) {
        let mut damaged = file.clone();
        damage.apply(damaged[HEADER..].as_chunks_mut().0);
        repair_checksums(&mut damaged);
        if let Ok(opened) = NamedIndex::from_bytes(damaged[..].into(), Verify::Checksum) {
            on_every_backend(|| ask_everything(&opened, &input.names, seed));
            file = damaged;
        }
    }
}

/// Gives the bytes of a stored structure the checksums that fit them.
pub fn repair_checksums(file: &mut [u8]) {
    let body = crc32fast::hash(&file[HEADER..]);
    file[24..28].copy_from_slice(&body.to_le_bytes());
    let header = crc32fast::hash(&file[..28]);
    file[28..HEADER].copy_from_slice(&header.to_le_bytes());
}

impl Recipe {
    fn input(&self) -> Input {
        let forest = self.forest.forest_to_write();
        let heights =
            (0..forest.node_count() as Node).map(|node| f64::from(forest.rank(node)) * 0.75);
        let Some(naming) = self.naming else {
            let rows = forest.node_count() / 20 + 1;
            let cells = heights.chain([0.0; 20]).take(20 * rows).map(|height| format!("{height} "));
            let grid = format!("ncols 20\nnrows {rows}\n") + &String::from_iter(cells);
            return input::read_from(grid.as_bytes(), "", &Options::default())
                .expect("it is a grid");
        };
        let mut input = Input::from(match self.structure {
            ..128 => AnyTree::Unsigned(forest.weighted()),
            _ => {
                AnyTree::Float(WeightedTree::new(forest.shape(), heights).expect("the weights fit"))
            }
        });
        input.names = Names::from_labels(&naming.names(forest.node_count()));
        input
    }
}

impl Damage {
    fn apply(self, words: &mut [[u8; 8]]) {
        let at = usize::from(self.word) % words.len();
        let word = u64::from_le_bytes(words[at]);
        let (value, len) = match self.change {
            Change::Flip(bit) => (word ^ 1 << (bit % 64), 1),
            Change::Add(step) => (word.wrapping_add_signed(step.into()), 1),
            Change::Set(value) => (value, 1),
            Change::Small(value) => (value.into(), 1),
            Change::Clear(len) => (0, len % 16 + 1),
            Change::Fill(len) => (u64::MAX, len % 16 + 1),
            Change::CopyFrom(other) => {
                (u64::from_le_bytes(words[usize::from(other) % words.len()]), 1)
            }
        };
        words[at..].iter_mut().take(len.into()).for_each(|word| *word = value.to_le_bytes());
    }
}

fn ask_everything(index: &NamedIndex, names: &Names, seed: u64) {
    let (ranked, mut rng) = (index.ranked(), SmallRng::seed_from_u64(seed));
    let nodes = names.node_count().max(1) as Node;
    let mut query = |over| {
        let ([from, to], low) =
            ([(); 2].map(|()| rng.random_range(0..nodes)), rng.random_range(0..8));
        (Path { from, to, over }, low..low + (1 << rng.random_range(0..12)))
    };
    let queries = [Over::Nodes, Over::Edges, Over::Nodes, Over::Edges].map(&mut query);
    for (path, ranks) in some(1, queries.clone()) {
        may_panic(|| index.names().name(path.from));
        may_panic(|| index.names().find(names.name(path.to)));
        may_panic(|| {
            (ranked.parent(path.from), ranked.lca(path.from, path.to), ranked.path_len(path))
        });
        may_panic(|| ranked.median(path).map(|rank| rank.map(|rank| index.weight(rank))));
        may_panic(|| ranked.count(path, ranks.clone()));
        let [from, to] = [path.from, path.to].map(Handle::from_preorder);
        may_panic(|| (index.sum(from, to), index.sum_batch(&[(from, to)]), index.id(from)));
        may_panic(|| (index.argmax(from, to), index.node_at(from, to, 3), index.depth(from)));
        may_panic(|| ranked.report(path, ranks, &mut Vec::new()));
        may_panic(|| {
            input::Query::parse(format!("count @{} @{} 0.5 9", path.from, path.to), index)
        });
    }
    may_panic(|| {
        ranked.pick_batch(
            &queries.clone().map(|(path, _)| (path, Order::Quantile(0.9))),
            &mut Vec::new(),
        )
    });
    may_panic(|| ranked.count_batch(&queries, &mut Vec::new()));
    may_panic(|| index.rows().take(50).count());
}

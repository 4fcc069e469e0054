//! Holds a [`NamedIndex`], built in each way from shuffled ids, against a walk in those ids.

use std::collections::HashMap;

use arbitrary::{Arbitrary, Unstructured};
use pathq::{
    Answer, Disconnected, Id, NamedHit, NamedIndex, Number, Order, Over, QueryError, Structure,
};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use super::check::some_pair;
use super::way_in::{Form, Model, WayIn, build};
use super::{Forest, ForestRecipe};
use crate::on_every_backend;
use crate::sampling::times;

/// The exact sum, rounded once, by Shewchuk's partial sums: another way than the library's.
fn exact_sum(weights: &[Number]) -> Number {
    let integer = |weight: &Number| if let Number::Integer(it) = weight { Some(*it) } else { None };
    if let Some(sum) = weights.iter().map(integer).sum::<Option<i128>>() {
        return Number::Integer(sum);
    }
    // Floats that do not overlap, rising in size, whose exact sum is that of the weights so far.
    let mut partials: Vec<f64> = Vec::new();
    for mut x in weights.iter().map(|weight| weight.to_f64()) {
        for y in std::mem::take(&mut partials) {
            let (large, small) = if x.abs() < y.abs() { (y, x) } else { (x, y) };
            x = large + small;
            partials.extend(Some(small - (x - large)).filter(|&lost| lost != 0.0));
        }
        partials.push(x);
    }
    let (mut sum, mut lost) = (0.0, 0.0);
    while lost == 0.0
        && let Some(next) = partials.pop()
    {
        (sum, lost) = (sum + next, next - ((sum + next) - sum));
    }
    // If half a unit was lost, the smaller partials decide the tie.
    let tips_over = partials.last().is_some_and(|next| (*next < 0.0) == (lost < 0.0));
    if tips_over && (sum + 2.0 * lost) - sum == 2.0 * lost {
        sum += 2.0 * lost;
    }
    sum.into()
}

fn compare(a: &Number, b: &Number) -> std::cmp::Ordering {
    match (a, b) {
        (Number::Integer(a), Number::Integer(b)) => a.cmp(b),
        _ => a.to_f64().total_cmp(&b.to_f64()),
    }
}

/// All that is asked about one path.
#[derive(Clone, Debug, PartialEq)]
struct Facts {
    sum: Number,
    length: usize,
    lca: Id,
    node_at: Option<Id>,
    /// The least, the median and the greatest.
    picks: [Option<Number>; 3],
    extremes: [Option<NamedHit<Id>>; 2],
    count: usize,
    report: Vec<NamedHit<Id>>,
}

/// Two ends, a number of steps, and a least weight.
type Question = (usize, usize, usize, Number);

fn walked(model: &Model, (from, to, k, low): Question) -> Answer<Facts> {
    let (nodes, lca) = model.walk(from, to)?;
    let hit = |&node: &usize| NamedHit {
        node: model.ids[node].clone(),
        weight: match model.weights[node] {
            Number::Float(float) => float.into(),
            integer => integer,
        },
    };
    let weighed = nodes.iter().filter(|&&node| model.over == Over::Nodes || node != lca);
    let hits: Vec<_> = weighed.clone().map(hit).collect();
    let mut sorted: Vec<_> = hits.iter().map(|hit| hit.weight).collect();
    sorted.sort_by(compare);
    let picks = [sorted.first(), sorted.get(sorted.len() / 2), sorted.last()].map(|it| it.copied());
    let first_with = |weight| hits.iter().find(|hit| Some(hit.weight) == weight).cloned();
    let report =
        Vec::from_iter(hits.iter().filter(|hit| compare(&hit.weight, &low).is_ge()).cloned());
    Ok(Facts {
        sum: exact_sum(&Vec::from_iter(weighed.map(|&node| model.weights[node]))),
        length: hits.len(),
        lca: model.ids[lca].clone(),
        node_at: nodes.get(k).map(|&node| model.ids[node].clone()),
        picks,
        extremes: [picks[0], picks[2]].map(first_with),
        count: report.len(),
        report,
    })
}

fn asked(index: &NamedIndex, u: &Id, v: &Id, k: usize, low: Number) -> Result<Facts, QueryError> {
    Ok(Facts {
        sum: index.sum(u, v)?,
        length: index.length(u, v)?,
        lca: index.lca(u, v)?,
        node_at: index.node_at(u, v, k)?,
        picks: [index.min(u, v)?, index.median(u, v)?, index.max(u, v)?],
        extremes: [index.argmin(u, v)?, index.argmax(u, v)?],
        count: index.count(u, v, low..)?,
        report: index.report(u, v, low..)?,
    })
}

fn asked_at_once(index: &NamedIndex, model: &Model, questions: &[Question]) -> Vec<Answer<Facts>> {
    let pairs = Vec::from_iter(questions.iter().map(|it| (&model.ids[it.0], &model.ids[it.1])));
    let both = || pairs.iter().zip(questions);
    let steps = Vec::from_iter(both().map(|(&(u, v), it)| (u, v, it.2)));
    let ranges = Vec::from_iter(both().map(|(&(u, v), it)| (u, v, it.3..)));
    let orders = Vec::from_iter(pairs.iter().map(|&(u, v)| (u, v, Order::Median)));
    let (sums, lengths) = (index.sum_batch(&pairs).unwrap(), index.length_batch(&pairs).unwrap());
    let (lcas, nodes) = (index.lca_batch(&pairs).unwrap(), index.node_at_batch(&steps).unwrap());
    let picks = [index.min_batch(&pairs), index.median_batch(&pairs), index.max_batch(&pairs)];
    let picks = picks.map(Result::unwrap);
    assert_eq!(index.pick_batch(&orders).unwrap(), picks[1]);
    let extremes = [index.argmin_batch(&pairs), index.argmax_batch(&pairs)].map(Result::unwrap);
    let (counts, reports) =
        (index.count_batch(&ranges).unwrap(), index.report_batch(&ranges).unwrap());
    let facts = |at: usize| {
        Ok(Facts {
            sum: sums[at]?,
            length: lengths[at]?,
            lca: lcas[at].clone()?,
            node_at: nodes[at].clone()?,
            picks: [picks[0][at]?, picks[1][at]?, picks[2][at]?],
            extremes: [extremes[0][at].clone()?, extremes[1][at].clone()?],
            count: counts[at]?,
            report: reports[at].clone()?,
        })
    };
    (0..pairs.len()).map(facts).collect()
}

/// Builds `forest` in the given way, and checks every query on `pairs` seeded pairs of nodes.
pub fn check_named(forest: &Forest, way: WayIn, structure: Structure, seed: u64, pairs: usize) {
    let rng = &mut SmallRng::seed_from_u64(seed);
    let (index, model) = build(forest, way, structure, rng);
    let mut is_there = vec![!matches!(way.form, Form::Edges(..)); forest.node_count()];
    for (node, parent) in model.parents.iter().enumerate() {
        parent.iter().for_each(|&parent| (is_there[node], is_there[parent]) = (true, true));
    }
    assert!(model.ids.iter().map(|id| index.contains(id)).eq(is_there.iter().copied()));
    assert_eq!(index.nodes().len(), is_there.iter().filter(|&&is_there| is_there).count());

    // A row's sum is a walk in the model, so only some are checked.
    let place_of: HashMap<_, _> = model.ids.iter().zip(0..).collect();
    for row in index.rows().step_by(forest.node_count() / 8 + 1) {
        let (id, up) = (index.id(row.node), model.ancestors(place_of[&index.id(row.node)]));
        let facts = walked(&model, (up[0], up[up.len() - 1], 0, Number::Integer(0))).unwrap();
        assert_eq!((row.depth, row.sum), (up.len() - 1, facts.sum), "the row of {id}");
        assert_eq!(row.parent.map(|it| index.id(it)).as_ref(), up.get(1).map(|&it| &model.ids[it]));
        assert_eq!(row.weight, index.weight_of(&id).unwrap());
    }

    let mut questions = Vec::new();
    for _ in 0..if forest.node_count() == 0 { 0 } else { pairs } {
        let (from, to) = some_pair(rng, forest);
        let (from, to) = if rng.random() { (from, to) } else { (to, from) };
        let (from, to) = (from as usize, to as usize);
        let k = rng.random_range(0..=model.walk(from, to).map_or(0, |(nodes, _)| nodes.len()));
        questions.extend((is_there[from] && is_there[to]).then_some((
            from,
            to,
            k,
            model.weights[to],
        )));
    }
    let expected = Vec::from_iter(questions.iter().map(|&question| walked(&model, question)));
    on_every_backend(|| {
        for (&(from, to, k, low), expected) in questions.iter().zip(&expected) {
            let (u, v) = (&model.ids[from], &model.ids[to]);
            let found = asked(&index, u, v, k, low).map_err(|error| match error {
                QueryError::Disconnected { from, to } if (&from, &to) == (u, v) => Disconnected,
                _ => panic!("{error}"),
            });
            assert_eq!(&found, expected, "from {u} to {v} on {structure}, {way:?}");

            let up = model.ancestors(from);
            let root = &model.ids[up[up.len() - 1]];
            assert_eq!(index.parent(u).unwrap().as_ref(), up.get(1).map(|&it| &model.ids[it]));
            assert_eq!((index.depth(u).unwrap(), &index.root(u).unwrap()), (up.len() - 1, root));
            assert_eq!(index.sum("@root", u).unwrap(), index.sum(u, root).unwrap());
        }
        assert_eq!(asked_at_once(&index, &model, &questions), expected, "on {structure}, {way:?}");
    });

    let some = Vec::from_iter(questions.iter().take(4).map(|question| question.0));
    let ids = Vec::from_iter(some.iter().map(|&node| &model.ids[node]));
    let sum = |from, to| Ok(walked(&model, (from, to, 0, Number::Integer(0)))?.sum);
    let matrix = some.iter().flat_map(|&from| some.iter().map(move |&to| sum(from, to)));
    assert_eq!(index.distance_matrix(&ids).unwrap(), Vec::from_iter(matrix));
    let depths = some.iter().map(|&node| model.ancestors(node).len() - 1);
    assert_eq!(index.depth_batch(&ids).unwrap(), Vec::from_iter(depths));
}

/// Decodes a way in, a structure and a [`ForestRecipe`], and checks the index that they give.
pub fn fuzz_named(bytes: &[u8]) {
    let decoded = <(WayIn, u8, ForestRecipe)>::arbitrary_take_rest(Unstructured::new(bytes));
    let Ok((way, choice, recipe)) = decoded else { return };
    // Half of all choices are the default, which has the most code of its own.
    let structure = Structure::ALL.get(usize::from(choice) % (2 * Structure::ALL.len()));
    let structure = structure.copied().unwrap_or_default();
    check_named(&recipe.forest(), way, structure, recipe.seed, times(1, 6));
}

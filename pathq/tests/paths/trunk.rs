//! What only `ext-trunk` has: twigs of any size, and reports that search.

use pathq::generate::{Shape, generate};
use pathq::structures::{ExtTrunk, PlainTrunk};
use pathq::{Layout, Path, PathQueries};
use pathq_tests::paths::{
    Forest, Weights, check_every_path, check_panics, check_some_paths, check_trunk, fuzz_trunk,
    small_forests,
};
use pathq_tests::{on_every_backend, seeded};
use proptest::prelude::*;

fn depths(shape: Shape, nodes: usize) -> Vec<usize> {
    generate(shape, nodes, None, 1).unwrap().ranked().shape().depths().collect()
}

#[test]
fn every_twig_size_on_all_small_forests() {
    for forest in small_forests(5, 2).step_by(3) {
        for twig_size in 0..=5 {
            check_every_path(&ExtTrunk::with_twig_size(&forest.ranked(), twig_size), &forest);
            check_every_path(&PlainTrunk::new(&forest.ranked(), twig_size), &forest);
        }
    }
}

#[test]
fn every_shape_with_several_twig_sizes() {
    for &shape in Shape::ALL.iter() {
        let depths = depths(shape, 3000);
        for weights in [Weights::Equal, Weights::Distinct, Weights::Smooth] {
            let forest = weights.on(&depths, 1);
            for twig_size in [0, 1, 7, 64, 65, 256, 1024] {
                check_trunk(&forest, twig_size, twig_size as u64, 6);
            }
        }
    }
}

#[test]
fn the_plain_version_on_every_shape() {
    for &shape in Shape::ALL.iter() {
        for (weights, twig_size) in
            [(Weights::Distinct, 0), (Weights::Smooth, 9), (Weights::Few(3), 64)]
        {
            let forest = weights.on(&depths(shape, 600), 1);
            check_some_paths(&PlainTrunk::new(&forest.ranked(), twig_size), &forest, 1, 12);
        }
    }
    let forest = Weights::Rising.on(&depths(Shape::Random, 20), 1);
    check_panics(&PlainTrunk::new(&forest.ranked(), 2), &forest);
}

/// The levels that `trunk` has, as the bytes of the 16-ary ones and of the 4-ary ones.
fn level_bytes(trunk: &ExtTrunk) -> [usize; 2] {
    let space = trunk.space();
    let matrices = space.parts().iter().find(|part| part.name() == "twin matrices").unwrap();
    [0, 1].map(|arity| {
        let levels = matrices.parts()[arity].parts().iter().find(|part| part.name() == "levels");
        levels.map_or(0, |levels| levels.bytes())
    })
}

#[test]
fn every_mix_of_arities() {
    let depths = depths(Shape::Terrain, 70_000);
    for bits in 1..=16 {
        let weights = Vec::from_iter((0..depths.len()).map(|node| node * 7919 % (1 << bits)));
        let forest = Forest::new(&depths, &weights);
        let [hex, quad] = level_bytes(&ExtTrunk::with_twig_size(&forest.ranked(), 256));
        assert_eq!([hex > 0, quad > 0], [bits >= 3, matches!(bits % 4, 1 | 2)], "{bits} bits");
        check_trunk(&forest, 256, bits, 8);
    }
    let all_trunk = ExtTrunk::with_twig_size(&Weights::Distinct.on(&depths, 1).ranked(), 0);
    assert_eq!(level_bytes(&all_trunk)[0], 0);
}

/// Equal records are stored once: here those of a bare path, of a star and of a caterpillar.
#[test]
fn frames_that_repeat() {
    for shape in [Shape::Path, Shape::Star, Shape::Caterpillar] {
        for nodes in [63, 64, 65, 640, 700] {
            let twice = depths(shape, nodes).repeat(2);
            for twig_size in [0, 1, 100] {
                check_trunk(&Weights::Equal.on(&twice, 1), twig_size, 1, 10);
                check_trunk(&Weights::Rare(9).on(&twice[..nodes], 1), twig_size, 1, 10);
            }
        }
    }
}

/// Each node of two long legs has seven leaves, so the trunk is small enough for 16-ary levels.
#[test]
fn few_hits_on_a_long_path_with_16_ary_levels() {
    let leg = || (1..20_000).flat_map(|depth| [depth].into_iter().chain([depth + 1; 7]));
    let depths = Vec::from_iter([0].into_iter().chain(leg()).chain(leg()));
    let weights = Vec::from_iter((0..depths.len()).map(|node| node * 7919 % 10_007));
    let forest = Forest::new(&depths, &weights);
    let trunk = ExtTrunk::new(&forest.ranked());
    assert!(level_bytes(&trunk).iter().all(|&bytes| bytes > 0));
    let path = Path::nodes(159_990, depths.len() as u32 - 1);
    let walked = forest.walk(path).unwrap().1;
    for ranks in [0..1, 63..65, 1023..1025, 10_006..10_007] {
        let expected =
            Vec::from_iter(walked.iter().copied().filter(|hit| ranks.contains(&hit.weight)));
        assert!(!expected.is_empty());
        on_every_backend(|| {
            let mut hits = Vec::new();
            trunk.report(path, ranks.clone(), &mut hits).unwrap();
            assert_eq!(hits, expected);
        });
    }
}

#[test]
fn a_tree_with_no_trunk_has_both_ends_in_one_twig() {
    for shape in [Shape::Path, Shape::Random, Shape::Star] {
        let forest = Weights::Distinct.on(&depths(shape, 1024), 1);
        assert_eq!(ExtTrunk::with_twig_size(&forest.ranked(), usize::MAX).trunk_len(), 0);
        check_trunk(&forest, usize::MAX, 1, 40);
    }
}

/// Each leaf is a chain, so their number crosses the ends of the blocks of the LCA table.
#[test]
fn stars_that_are_all_trunk() {
    for leaves in 1..=130 {
        let forest = Weights::Rising.on(&depths(Shape::Star, leaves + 1), 0);
        let trunk = ExtTrunk::with_twig_size(&forest.ranked(), 0);
        assert!((1..leaves as u32).all(|leaf| trunk.lca(leaf, leaves as u32) == Some(0)));
    }
}

#[test]
fn a_batch_of_the_longest_climbs_fits() {
    let depths: Vec<_> = (0..1152).chain(128..1152).chain(1..1025).collect();
    let forest = Weights::Rising.on(&depths, 0);
    let trunk = ExtTrunk::with_twig_size(&forest.ranked(), 1024);
    let mut answers = Vec::new();
    trunk.pick_batch(&[(Path::nodes(1151, 3199), pathq::Order::Median); 32], &mut answers);
    assert_eq!(answers, [Ok(Some(1088)); 32]);
}

#[test]
fn the_twig_size_suits_the_shape() {
    let chosen =
        |shape| ExtTrunk::new(generate(shape, 100_000, None, 1).unwrap().ranked()).twig_size();
    let shapes = [Shape::Path, Shape::Star, Shape::Caterpillar, Shape::Random];
    assert_eq!(shapes.map(chosen), [0, 1, 1, 256]);
}

#[test]
fn the_twigs_are_smaller_if_one_level_holds_the_weights() {
    let tree = |sigma| generate(Shape::Random, 100_000, Some(sigma), 1).unwrap();
    assert_eq!([4, 5].map(|sigma| ExtTrunk::new(tree(sigma).ranked()).twig_size()), [80, 256]);
}

#[test]
fn a_path_takes_at_most_twice_the_bare_tree() {
    let tree = generate(Shape::Path, 200_000, Some(1 << 14), 1).unwrap();
    assert!(ExtTrunk::new(tree.ranked()).space().bits() <= 2 * 16 * 200_000);
}

#[test]
fn few_hits_on_a_long_path_of_several_chains() {
    let depths: Vec<_> =
        (0..50_000).chain(10_000..30_000).chain(20_000..25_000).chain(5..40_000).collect();
    let weights: Vec<_> = (0..depths.len()).map(|node| node * 7919 % 20_011).collect();
    let forest = Forest::new(&depths, &weights);
    let trunk = ExtTrunk::new(&forest.ranked());
    for path in [Path::nodes(74_990, 114_000), Path::edges(114_994, 74_999), Path::nodes(0, 49_999)]
    {
        let (lca, walked) = forest.walk(path).unwrap();
        let (at_lca, at_end) = (forest.rank(lca), forest.rank(path.to));
        for ranks in [at_lca..at_lca + 2, at_end..at_end + 1, 500..503] {
            let expected: Vec<_> =
                walked.iter().copied().filter(|hit| ranks.contains(&hit.weight)).collect();
            assert!(!expected.is_empty());
            on_every_backend(|| {
                let mut hits = Vec::new();
                trunk.report(path, ranks.clone(), &mut hits).unwrap();
                assert_eq!(hits, expected);
            });
        }
    }
}

/// With one weight there is no level, and so none that could rule a range out.
#[test]
fn a_long_path_of_one_weight_has_no_hit_beside_it() {
    let trunk = ExtTrunk::new(&Weights::Equal.on(&depths(Shape::Path, 40_000), 1).ranked());
    for (ranks, expected) in [(0..0, 0), (1..2, 0), (0..1, 40_000)] {
        let mut hits = Vec::new();
        trunk.report(Path::nodes(0, 39_999), ranks, &mut hits).unwrap();
        assert_eq!(hits.len(), expected);
    }
}

/// Whether these are scanned or searched depends on how many hits they have.
#[test]
fn reports_of_every_density_on_long_paths_of_a_stretched_tree() {
    const STRETCH: usize = 2500;
    let short = depths(Shape::Random, 120);
    let stretch = |depth: &usize| depth * STRETCH..(depth + 1) * STRETCH;
    let depths: Vec<_> = short.iter().flat_map(stretch).collect();
    let deepest = (0..depths.len()).max_by_key(|&node| depths[node]).unwrap() as u32;
    for weights in [Weights::Distinct, Weights::Smooth, Weights::Rare(200)] {
        let forest = weights.on(&depths, 1);
        let trunk = ExtTrunk::new(&forest.ranked());
        let walks = (0..forest.node_count() as u32).step_by(9001).map(|node| {
            let path = Path::edges(node, deepest);
            (path, forest.walk(path).unwrap().1)
        });
        let long: Vec<_> = walks.filter(|(_, walked)| walked.len() > 34_000).take(3).collect();
        assert_eq!(long.len(), 3);
        for (path, walked) in long {
            for (hit, span) in walked.iter().step_by(3001).zip((0..).map(|bits| 1 << bits)) {
                let (ranks, mut hits) = (hit.weight..hit.weight + span, Vec::new());
                trunk.report(path, ranks.clone(), &mut hits).unwrap();
                assert!(hits.iter().eq(walked.iter().filter(|hit| ranks.contains(&hit.weight))));
            }
        }
    }
}

#[test]
#[ignore = "ten million nodes"]
fn a_path_and_a_star_of_ten_million_nodes() {
    for shape in [Shape::Path, Shape::Star] {
        check_trunk(&Weights::Rising.on(&depths(shape, 10_000_000), 1), 256, 1, 2);
    }
}

proptest! {
    #![proptest_config(seeded(192))]

    #[test]
    fn any_recipe_and_twig_size(bytes in prop::collection::vec(any::<u8>(), 0..64)) {
        fuzz_trunk(&bytes);
    }
}

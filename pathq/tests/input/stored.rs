//! Saving and opening a [`NamedIndex`].

use pathq::generate::{Shape, generate};
use pathq::input::{self, AnyTree, ErrorKind, Input, Source};
use pathq::structures::ExtTrunk;
use pathq::{Index, NamedIndex, Names, Stored, Structure, Verify, WeightedTree};
use pathq_tests::input::{describe, gzip, repair_checksums};
use pathq_tests::on_every_backend;

use crate::{options, read, refused};

const ROADS: &str = "from,to,weight\nmill,ford,2.5\nford,inn,4\nford,farm,4\nisle,pier,1";

pub(crate) fn succinct() -> impl Iterator<Item = Structure> {
    Structure::ALL.iter().copied().filter(|structure| structure.is_succinct())
}

fn stored_roads() -> Vec<u8> {
    NamedIndex::new(&read(ROADS, ""), Structure::default()).to_bytes().to_vec()
}

#[test]
fn every_succinct_structure_gives_its_tree_back() {
    let (folder, roads) = (tempfile::tempdir().unwrap(), read(ROADS, ""));
    let path = folder.path().join("roads.csv");
    for structure in succinct() {
        NamedIndex::new(&roads, structure).save(&path).unwrap();
        let Source::Index(index) = Source::open(&path, &options("format=edges")).unwrap() else {
            panic!()
        };
        assert_eq!(
            (index.structure(), describe(&index.to_input().unwrap())),
            (structure, describe(&roads))
        );
    }
    assert_eq!(describe(&input::read(&path, &options("")).unwrap()), describe(&roads));
    assert_eq!(describe(&read(gzip(&stored_roads()), "")), describe(&roads));

    let error = NamedIndex::new(&roads, Structure::Nv).save(&path).unwrap_err();
    assert!(error.to_string().contains("nv is not succinct"));
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn a_bare_index_opens_in_its_own_type_of_weight() {
    let tree = WeightedTree::new("(()())".parse().unwrap(), [5i64, -1, 7]).unwrap();
    for structure in succinct() {
        let file = Index::with_structure(&tree, structure).to_bytes();
        assert!(file[32..].starts_with(b"index<i64>"));
        let opened = Index::<i64>::from_bytes(file.clone(), Verify::Checksum).unwrap();
        assert_eq!([0, 1, 2].map(|node| opened.weight(node)), [5, -1, 7]);
        assert!(Index::<u64>::from_bytes(file, Verify::Checksum).is_err());
    }
    let error = Index::with_structure(&tree, Structure::Nv).write_to(Vec::new()).unwrap_err();
    assert!(error.to_string().contains("nv is not succinct"));
}

/// The trunk's four numbers follow its kind. B is the only one that no other part depends on.
#[test]
fn a_trunk_whose_sizes_disagree_is_refused() {
    let tree = generate(Shape::Random, 3000, Some(64), 1).unwrap();
    let file = ExtTrunk::with_twig_size(tree.ranked(), 8).to_bytes();
    let first = (32 + ExtTrunk::kind().len()).next_multiple_of(8);
    for (changes, cause) in [
        (&[(0, 1 << 20)][..], "records"),
        (&[(1, 1)], "twin matrices"),
        (&[(2, 1024)], "sizes contradict"),
        (&[(0, 128), (3, 128)], "packed blocks"),
    ] {
        let mut file = file.to_vec();
        for &(number, step) in changes {
            let word = &mut file[first..].as_chunks_mut().0[number];
            *word = (u64::from_le_bytes(*word) + step).to_le_bytes();
        }
        let error = ExtTrunk::from_bytes(file.into(), Verify::HeaderOnly).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn the_summary_of_edge_weights_leaves_out_the_roots() {
    let summary = *NamedIndex::new(&read(ROADS, ""), Structure::Nv).summary();
    assert_eq!((summary.nodes, summary.trees, summary.sigma, summary.entropy), (6, 2, 3, 1.5));
}

#[test]
fn the_bytes_depend_on_neither_the_back_end_nor_the_threads() {
    let labels: Vec<_> = (0..70_000).map(|node| format!("n{}", node % 60_000)).collect();
    let heights = String::from_iter((0..10_000u32).map(|cell| format!("{} ", cell * cell % 7)));
    let build = || {
        let mut terrain = Input::from(AnyTree::Unsigned(
            generate(Shape::Terrain, labels.len(), Some(300), 1).unwrap(),
        ));
        terrain.names = Names::from_labels(&labels);
        let grid = read(format!("ncols 100\nnrows 100\n{heights}"), "");
        let all = succinct().map(|structure| NamedIndex::new(&grid, structure));
        Vec::from_iter(
            all.chain([NamedIndex::new(&terrain, Structure::default())])
                .map(|index| index.to_bytes().to_vec()),
        )
    };
    let (first, mut threads) = (build(), [1, 5, 3].into_iter().cycle());
    on_every_backend(|| {
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(threads.next().unwrap()).build().unwrap();
        assert!(pool.install(build) == first);
    });
}

#[test]
fn a_truncated_damaged_newer_or_foreign_file_is_refused() {
    let file = stored_roads();
    for len in [1, 7, 31, 32, file.len() - 1] {
        refused(&file[..len], "", ErrorKind::Index, "truncated");
    }
    refused([&file[..], b"x"].concat(), "", ErrorKind::Index, "too long");
    for position in 6..file.len() {
        let mut damaged = file.clone();
        damaged[position] ^= 4;
        refused(
            damaged,
            "",
            ErrorKind::Index,
            if position < 8 { "magic number" } else { "checksum" },
        );
    }
    let mut newer = file.clone();
    newer[8] += 1;
    repair_checksums(&mut newer);
    refused(newer, "", ErrorKind::Index, "use a newer release");
    refused(&*Names::preorder(3).to_bytes(), "", ErrorKind::Index, "holds a \"names\"");
    refused(ROADS, "format=index", ErrorKind::Index, "not a stored index");
    refused(&file, "nodes", ErrorKind::Options, "cannot move the weights");
}

#[test]
fn the_checksum_can_be_skipped() {
    let mut file = stored_roads();
    let name = file.windows(4).position(|text| text == b"farm").unwrap();
    file[name] = b'b';
    let index = NamedIndex::from_bytes(file.into(), Verify::HeaderOnly).unwrap();
    assert_eq!(index.names().name(3), "barm");
}

#[test]
fn a_stream_is_read_no_further_than_its_header_announces() {
    let file = stored_roads();
    let endless = std::io::Read::chain(&file[..], std::io::repeat(0));
    let error = input::read_from(endless, "", &options("")).unwrap_err();
    assert!(error.to_string().contains("too long"), "{error}");
}

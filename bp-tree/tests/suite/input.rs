//! The ways to make `Parentheses`, and what each refuses.

use bp_tree::{BuildError, Event, Parentheses};
use pathq_tests::bp::Motif;
use pathq_tests::seeded;
use proptest::collection::vec;
use proptest::prelude::*;

fn balance(text: &str) -> Result<(), BuildError> {
    let mut depth = 0usize;
    for (position, c) in text.chars().enumerate() {
        let next = depth.checked_add_signed(if c == '(' { 1 } else { -1 });
        depth = next.ok_or(BuildError::UnmatchedClose { position })?;
    }
    if depth == 0 {
        Ok(())
    } else {
        Err(BuildError::Unclosed { position: text.len(), missing: depth })
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn text_and_events_fail_at_the_first_fault(runs in vec(0..90usize, 0..8), mend: bool) {
        let mut text: String = runs.iter().zip(["(", ")"].iter().cycle()).map(|(&n, c)| c.repeat(n)).collect();
        if let (true, Err(BuildError::Unclosed { missing, .. })) = (mend, balance(&text)) {
            text += &")".repeat(missing);
        }
        let events = text.chars().map(|c| if c == '(' { Event::Open } else { Event::Close });
        let parsed = text.parse::<Parentheses>();
        prop_assert_eq!(&Parentheses::from_events(events), &parsed);
        prop_assert_eq!(parsed.map(|shape| shape.to_string()), balance(&text).map(|()| text));
    }

    #[test]
    fn a_parent_array_in_any_order_keeps_its_edges(
        places in Just((0..60).collect::<Vec<usize>>()).prop_shuffle(),
        seed: u8,
    ) {
        let mut parents = vec![None; places.len()];
        for (node, parent) in Motif::Random(seed).shape(places.len()).parents().enumerate() {
            parents[places[node]] = parent.map(|parent| places[parent]);
        }
        let (shape, order) = Parentheses::from_parents(parents.clone()).unwrap();
        let mut last_child = std::collections::HashMap::new();
        prop_assert_eq!((shape.node_count(), order.len()), (60, 60));
        for (parent, &index) in shape.parents().zip(&order) {
            prop_assert_eq!(parent.map(|parent| order[parent] as usize), parents[index as usize]);
            prop_assert!(last_child.insert(parent, index) < Some(index), "siblings keep their order");
        }
    }
}

#[test]
fn each_refusal_names_its_place_and_cause() {
    let text = |text: &str| text.parse::<Parentheses>().unwrap_err().to_string();
    assert_eq!(text("())"), "unbalanced: the ')' at position 2 closes nothing");
    assert_eq!(text("((()"), "unbalanced: 2 '(' still open at the end, position 4");
    assert_eq!(text("(é)"), "'é' at position 1 is not a parenthesis");

    let parents =
        |parents: &[_]| Parentheses::from_parents(parents.to_vec()).unwrap_err().to_string();
    assert_eq!(parents(&[None, Some(2)]), "node 1 has parent 2, but there are only 2 nodes");
    assert_eq!(parents(&[Some(0)]), "node 0 is its own ancestor");
    assert_eq!(parents(&[None, Some(2), Some(3), Some(2)]), "node 2 is its own ancestor");
}

#[test]
fn too_long_a_parent_array_is_refused_before_it_is_read() {
    let found = u32::MAX as usize;
    let refusal = Parentheses::from_parents(std::iter::repeat_n(None, found));
    assert_eq!(refusal, Err(BuildError::TooManyNodes { limit: found - 1, found }));
}

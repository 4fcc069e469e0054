//! Subtree sizes, and from them the choice of B and the trunk.

use bp_tree::Parentheses;

use crate::Node;
use crate::structures::ExtTrunk;

/// Beyond this B a climb costs more time than the smaller trunk saves space.
const LARGEST_SUITABLE: usize = 256;

/// The same where the matrix has one level. The trunk is then cheap, and the climb most of a query.
const LARGEST_FOR_ONE_LEVEL: usize = 80;

/// Each node's subtree size, in preorder; one more than the largest twig stands for all above.
pub(super) fn capped_sizes(shape: &Parentheses) -> Vec<u16> {
    let mut sizes = vec![0; shape.node_count()];
    // Going backwards, a node's size is the number of nodes met between its two parentheses.
    // Every step does both the push and the pop, and one of them is undone: there is no branch.
    let mut left_at_close = vec![0u32; 2];
    let (mut left, mut depth) = (sizes.len(), 0);
    for open in shape.bits().iter().rev() {
        if depth + 1 == left_at_close.len() {
            left_at_close.push(0);
        }
        let size = left_at_close[depth].wrapping_sub(left as u32 - 1);
        sizes[left - 1] = size.min(ExtTrunk::MAX_TWIG_SIZE as u32 + 1) as u16;
        left_at_close[depth + 1] = left as u32;
        left -= usize::from(open);
        depth = depth + 1 - 2 * usize::from(open);
    }
    sizes
}

/// The largest suitable B, halved for as long as that adds at most 1/128 of the nodes to the trunk.
/// A path so gets no twigs at all, and a caterpillar only its legs.
pub(super) fn suitable_twig_size(sizes: &[u16], sigma: usize) -> usize {
    let largest = if sigma <= 4 { LARGEST_FOR_ONE_LEVEL } else { LARGEST_SUITABLE };
    let mut histogram = [0usize; ExtTrunk::MAX_TWIG_SIZE + 2];
    sizes.iter().for_each(|&size| histogram[usize::from(size)] += 1);
    let extra_trunk = |twig_size: usize| histogram[twig_size + 1..=largest].iter().sum::<usize>();
    let mut twig_size = largest;
    while twig_size > 0 && extra_trunk(twig_size / 2) <= sizes.len() / 128 {
        twig_size /= 2;
    }
    twig_size
}

/// The trunk's nodes in preorder, and their depths. A twig is passed over in one step.
pub(super) fn trunk(shape: &Parentheses, sizes: &[u16], twig_size: usize) -> (Vec<Node>, Vec<u32>) {
    let (mut nodes, mut depths) = (Vec::new(), Vec::new());
    let (mut node, mut position) = (0, 0);
    while let Some(&size) = sizes.get(node) {
        let size = usize::from(size);
        while !shape.bits().get(position) {
            position += 1;
        }
        if size > twig_size {
            nodes.push(node as Node);
            depths.push((2 * node - position) as u32);
            (node, position) = (node + 1, position + 1);
        } else {
            (node, position) = (node + size, position + 2 * size);
        }
    }
    (nodes, depths)
}

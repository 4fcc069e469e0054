//! The minimum spanning forest of a grid of heights.
//!
//! Memory follows the cells that are there, never what a header claims.

use super::Forest;
use super::spanning::{Edge, kruskal, shape_of};
use super::weights::Weights;
use crate::Names;
use crate::input::error::fault;
use crate::input::{GridSize, InputError, Number, Provenance};

/// The cells that are not void, in row-major order.
#[derive(Default)]
pub(crate) struct Grid {
    cells: Vec<u32>,
    heights: Weights,
}

impl Grid {
    #[inline]
    pub(crate) fn push(&mut self, cell: usize, height: Number) -> Result<(), InputError> {
        self.cells.push(cell as u32);
        self.heights.push(height)
    }

    /// The forest. The grid's size and the edges that the forest leaves out go into `provenance`.
    pub(crate) fn into_forest(
        self,
        rows: usize,
        columns: usize,
        provenance: &mut Provenance,
    ) -> Result<Forest, InputError> {
        let Self { cells, heights } = self;
        if cells.is_empty() {
            return Err(fault!(Shape, "every cell is void"));
        }
        let mut edges = Vec::with_capacity(2 * cells.len());
        let mut south = 0;
        for (node, &cell) in cells.iter().enumerate() {
            let (cell, height) = (cell as usize, heights.get(node).to_f64());
            let is_at = |node: usize, cell| cells.get(node).is_some_and(|&at| at as usize == cell);
            while cells.get(south).is_some_and(|&at| (at as usize) < cell + columns) {
                south += 1;
            }
            let has_east = (cell + 1) % columns != 0 && is_at(node + 1, cell + 1);
            for (other, exists) in [(node + 1, has_east), (south, is_at(south, cell + columns))] {
                if exists {
                    // Floats that are not negative order as their bits do.
                    let cost = (height - heights.get(other).to_f64()).abs().to_bits();
                    edges.push(Edge::new(cost, [node as u32, other as u32], ()));
                }
            }
        }
        let all_edges = edges.len();
        let forest = kruskal(cells.len(), &mut edges);
        provenance.dropped_edges = Some(all_edges - edges.len());
        provenance.grid =
            Some(GridSize { rows, columns, void_cells: rows * columns - cells.len() });
        drop(edges);
        let (shape, mut order) = shape_of(&forest.into_parents())?;
        let weights = heights.gather(order.iter().map(|&node| node as usize));
        order.iter_mut().for_each(|node| *node = cells[*node as usize]);
        Ok(Forest { shape, weights, names: Names::from_cells(&order, rows, columns) })
    }
}

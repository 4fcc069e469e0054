//! What a reader saw and chose on its way to the tree.

/// How a file was read. What does not apply to its format is `None` or empty.
///
/// ```
/// let file = "Cables of 2024\nfrom,to,km\na,b,1\nb,c,5\na,c,3\n";
/// let mut options = pathq::input::Options::default();
/// options.mst = true;
/// let read = pathq::input::read_from(file.as_bytes(), "", &options)?.provenance;
/// assert_eq!((read.columns[2].number, read.columns[2].name.as_deref()), (3, Some("km")));
/// assert_eq!((read.skipped_rows, read.dropped_edges), (Some(1), Some(1)));
/// # Ok::<(), pathq::input::InputError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Provenance {
    /// What the content was packed in, from the outside inwards: `gzip`, `tar` or `zip`.
    pub containers: Vec<&'static str>,
    /// The file that was read from an archive.
    pub member: Option<String>,
    /// The encoding of a text file, by its name in the WHATWG Encoding Standard.
    pub encoding: Option<&'static str>,
    /// What stands between a table's fields. A space stands for any run of blanks.
    pub delimiter: Option<u8>,
    /// The line of a table's header, from 1.
    pub header_line: Option<usize>,
    /// The columns of a table that were read.
    pub columns: Vec<ChosenColumn>,
    /// The titles and comments that were passed over in a table or a neuron.
    pub skipped_rows: Option<usize>,
    /// Which tree of a Newick or NEXUS file was read, from 1.
    pub tree: Option<usize>,
    /// The size of a grid.
    pub grid: Option<GridSize>,
    /// If the tree is the minimum spanning forest of a graph or a grid, the edges that it leaves
    /// out. Paths then follow that forest, and are not the shortest routes in the graph.
    pub dropped_edges: Option<usize>,
}

/// A column that was read, and what for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ChosenColumn {
    /// The field of [`Options`](super::Options) that would choose it, such as `weight`.
    pub role: &'static str,
    /// Its place, from 1.
    pub number: usize,
    /// What the header calls it.
    pub name: Option<String>,
}

/// The size of a grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GridSize {
    /// The cells from top to bottom.
    pub rows: usize,
    /// The cells from left to right.
    pub columns: usize,
    /// The cells that are no nodes.
    pub void_cells: usize,
}

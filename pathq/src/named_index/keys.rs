//! The ways to name a node in a query, and the errors for naming none.

use std::borrow::Cow;

use super::NamedIndex;
use crate::{Id, Names, Node, Path};

/// As one end of a path, this is the root of the other end's tree, unless a node has the name.
pub(crate) const ROOT: &str = "@root";

/// Why that name can be unknown.
pub(crate) const ROOT_ALONE: &str = "@root needs a node as the path's other end, to tell the tree";

/// A node that has been looked up once, by [`NamedIndex::find`], so that queries need not do it again.
///
/// No integer converts to a handle by accident: an integer in a query is always one of your own
/// ids. A handle is good for its index, and for that index's clones and stored copies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Handle(pub(super) Node);

impl Handle {
    /// The node's rank in preorder, by which [`Index`](crate::Index) and the structures know it.
    #[inline]
    pub const fn preorder(self) -> Node {
        self.0
    }

    /// The inverse of [`preorder`](Self::preorder). A query refuses a rank that its tree does not have.
    #[inline]
    pub const fn from_preorder(rank: Node) -> Self {
        Self(rank)
    }
}

/// Whatever names a node: an integer, a string, a grid's `(row, column)`, an [`Id`] or a [`Handle`].
///
/// Ids are compared as they are spelt, so `7` and `"7"` are the same node, and `"007"` is another.
pub trait NodeKey: Sealed {
    /// How an answer names a node: by [`Handle`] if the query did, and else by [`Id`].
    type Answer: NodeKey + Clone + Send + FromNode;
}

use sealed::Integer;
pub(crate) use sealed::{FromNode, Key, Sealed};

mod sealed {
    use super::{Names, Node};

    /// A [`NodeKey`](super::NodeKey) with its type forgotten.
    #[derive(Clone, Copy)]
    pub enum Key<'a> {
        Integer(i128),
        Text(&'a str),
        Cell(i128, i128),
        Handle(Node),
    }

    pub trait Sealed {
        fn to_key(&self) -> Key<'_>;
    }

    pub trait Integer {
        fn widened(&self) -> i128;
    }

    pub trait FromNode {
        fn from_node(node: Node, names: &Names) -> Self;
    }
}

impl Key<'_> {
    #[inline(always)]
    fn find(self, names: &Names) -> Option<Node> {
        match self {
            Self::Integer(number) => names.find_integer(number),
            Self::Text(text) => names.find(text),
            Self::Cell(row, column) => names.find_cell(row, column),
            Self::Handle(node) => ((node as usize) < names.node_count()).then_some(node),
        }
    }

    /// The name as the command spells it.
    pub(crate) fn spelt(self) -> String {
        match self {
            Self::Integer(number) => number.to_string(),
            Self::Text(text) => text.into(),
            Self::Cell(row, column) => format!("{row}:{column}"),
            Self::Handle(node) => format!("@{node}"),
        }
    }
}

/// All integers share one implementation. With one each, the compiler could not tell the type of the
/// answer to `tree.lca(1, 2)?`, whose literals have no type yet.
impl<T: Integer> NodeKey for T {
    type Answer = Id;
}

impl<T: Integer> Sealed for T {
    #[inline(always)]
    fn to_key(&self) -> Key<'_> {
        Key::Integer(self.widened())
    }
}

macro_rules! integers {
    ($($type:ty),+) => {$(
        impl Integer for $type {
            #[inline(always)]
            fn widened(&self) -> i128 {
                *self as i128
            }
        }
    )+};
}
integers!(u8, u16, u32, u64, usize, i8, i16, i32, i64, i128, isize);

impl<T: Integer> Integer for &T {
    #[inline(always)]
    fn widened(&self) -> i128 {
        (**self).widened()
    }
}

/// Makes each type and a reference to it a [`NodeKey`], given how it becomes a [`Key`] and what answers it.
macro_rules! keys {
    (@one $type:ty => $answer:ty, |$key:ident| $to_key:expr) => {
        impl NodeKey for $type {
            type Answer = $answer;
        }

        impl Sealed for $type {
            #[inline(always)]
            fn to_key(&self) -> Key<'_> {
                let $key = self;
                $to_key
            }
        }
    };
    ($($type:ty),+ => $answer:ty, |$key:ident| $to_key:expr) => {$(
        keys!(@one $type => $answer, |$key| $to_key);
        keys!(@one &$type => $answer, |reference| (**reference).to_key());
    )+};
}
keys!(&str, String, Box<str>, Cow<'_, str> => Id, |text| Key::Text(text));
keys!(Handle => Handle, |handle| Key::Handle(handle.0));
keys!(Id => Id, |id| match *id {
    Id::Integer(number) => Key::Integer(number),
    Id::Text(ref text) => Key::Text(text),
    Id::Cell(row, column) => Key::Cell(row.into(), column.into()),
});

impl<T: Integer> NodeKey for (T, T) {
    type Answer = Id;
}

impl<T: Integer> Sealed for (T, T) {
    #[inline(always)]
    fn to_key(&self) -> Key<'_> {
        Key::Cell(self.0.widened(), self.1.widened())
    }
}

impl<T: Integer> NodeKey for &(T, T) {
    type Answer = Id;
}

impl<T: Integer> Sealed for &(T, T) {
    #[inline(always)]
    fn to_key(&self) -> Key<'_> {
        (**self).to_key()
    }
}

impl FromNode for Handle {
    #[inline]
    fn from_node(node: Node, _: &Names) -> Self {
        Self(node)
    }
}

impl FromNode for Id {
    #[inline]
    fn from_node(node: Node, names: &Names) -> Self {
        names.id(node)
    }
}

/// No node has some name.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}{cause}", position.map_or(String::new(), |at| format!("at position {at}: ")))]
pub struct UnknownNode {
    name: String,
    position: Option<usize>,
    cause: String,
}

impl UnknownNode {
    /// The name, as the command spells it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// In a batch, the position of the first query that has an unknown name.
    pub fn position(&self) -> Option<usize> {
        self.position
    }

    /// Adds the [nearest](Names::nearest) of `names` to the message. That reads all names.
    #[must_use]
    pub fn with_nearest(self, names: &Names) -> Self {
        Self { cause: names.suggest(&self.name).unwrap_or(self.cause), ..self }
    }

    pub(super) fn at(self, position: usize) -> Self {
        Self { position: Some(position), ..self }
    }
}

/// Why a query has no answer.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum QueryError {
    /// One end names no node.
    #[error(transparent)]
    UnknownNode(#[from] UnknownNode),
    /// There is no path.
    #[error("no path leads from {from} to {to}: they are in different trees")]
    Disconnected {
        /// The first end.
        from: Id,
        /// The second end.
        to: Id,
    },
}

/// From ids to handles and back.
///
/// ```
/// let tree = pathq::NamedIndex::from_edges([("mill", "ford", 2.5), ("ford", "inn", 4.0)])?;
/// let stops = tree.find_all(["inn", "ford"])?;
/// assert_eq!(tree.lca(stops[0], stops[1])?, stops[1]);
/// assert_eq!(tree.id(stops[1]), "ford");
/// assert_eq!(tree.find_all(["inn", "pub"]).unwrap_err().position(), Some(1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl NamedIndex {
    /// Looks a node up.
    ///
    /// # Errors
    ///
    /// Fails if no node has that name.
    #[inline]
    pub fn find(&self, node: impl NodeKey) -> Result<Handle, UnknownNode> {
        let key = node.to_key();
        key.find(&self.names).map(Handle).ok_or_else(|| self.unknown(key))
    }

    /// Looks many nodes up.
    ///
    /// # Errors
    ///
    /// Fails at the first name that no node has.
    pub fn find_all(
        &self,
        nodes: impl IntoIterator<Item: NodeKey>,
    ) -> Result<Vec<Handle>, UnknownNode> {
        let find = |(position, node)| self.find_at(position, &node);
        nodes.into_iter().enumerate().map(find).collect()
    }

    /// [`find_all`](Self::find_all) for a slice of any key.
    pub(super) fn find_each(&self, nodes: &[impl NodeKey]) -> Result<Vec<Handle>, UnknownNode> {
        nodes.iter().enumerate().map(|(position, node)| self.find_at(position, node)).collect()
    }

    #[inline]
    fn find_at(&self, position: usize, node: &impl NodeKey) -> Result<Handle, UnknownNode> {
        let key = node.to_key();
        key.find(&self.names).map(Handle).ok_or_else(|| self.unknown(key).at(position))
    }

    /// Whether some node has this name.
    pub fn contains(&self, node: impl NodeKey) -> bool {
        node.to_key().find(&self.names).is_some()
    }

    /// The id of a node.
    ///
    /// # Panics
    ///
    /// Panics if the handle comes from a larger tree.
    #[inline]
    pub fn id(&self, node: Handle) -> Id {
        self.names.id(node.0)
    }

    /// All nodes, in preorder: each comes after its parent.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Handle> + ExactSizeIterator + use<> {
        (0..self.names.node_count() as Node).map(Handle)
    }

    /// The path between two named nodes, either of which may be `"@root"`.
    #[inline(always)]
    pub(super) fn path_between(&self, from: Key<'_>, to: Key<'_>) -> Result<Path, UnknownNode> {
        match (from.find(&self.names), to.find(&self.names)) {
            (Some(from), Some(to)) => Ok(self.path(from, to)),
            found => {
                let is_root = |key| matches!(key, Key::Text(ROOT));
                (self.path_with_root([found.0, found.1], [is_root(from), is_root(to)]))
                    .map_err(|end| self.unknown([from, to][end]))
            }
        }
    }

    /// The path between two ends that were not both `found`, if those missing are called `@root`.
    /// Else the error tells which end is unknown. With two such ends, the tree must be the only one.
    pub(crate) fn path_with_root(
        &self,
        found: [Option<Node>; 2],
        is_root: [bool; 2],
    ) -> Result<Path, usize> {
        if let Some(end) = (0..2).find(|&end| found[end].is_none() && !is_root[end]) {
            return Err(end);
        }
        let root = match found[0].or(found[1]) {
            _ if self.summary.trees == 1 => 0,
            Some(other) => self.ranked().root(other),
            None => return Err(0),
        };
        Ok(self.path(found[0].unwrap_or(root), found[1].unwrap_or(root)))
    }

    #[cold]
    fn unknown(&self, key: Key<'_>) -> UnknownNode {
        let name = key.spelt();
        let cause =
            if name == ROOT { ROOT_ALONE.into() } else { self.names.why_unknown(name.as_bytes()) };
        UnknownNode { cause, name, position: None }
    }
}

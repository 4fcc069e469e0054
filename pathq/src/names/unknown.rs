//! What to say about a name that no node has.

use super::Names;
use crate::Node;

impl Names {
    /// The message that no node is called `name`, with a hint at what the names look like.
    pub(crate) fn why_unknown(&self, name: &[u8]) -> String {
        let why = match (self.why_no_cell(name), self.node_count().checked_sub(1)) {
            (Some(why), _) => format!("that cell is {why}"),
            (None, None) => "the tree is empty".into(),
            (None, Some(last)) => {
                let [first, last] = [0, last as Node].map(|node| shown(self.name(node).as_bytes()));
                format!("the names are {}, such as {first} and {last}", self.description())
            }
        };
        format!("no node is called {}; {why}", shown(name))
    }

    /// That message with the [nearest](Self::nearest) names, if there are any.
    pub(crate) fn suggest(&self, name: &str) -> Option<String> {
        // Not cut short, since the end may be where they differ.
        let quoted = |node| format!("{:?}", self.name(node));
        let nearest = Vec::from_iter(self.nearest(name).into_iter().map(quoted)).join(" or ");
        let start = match self.why_no_cell(name.as_bytes()) {
            Some(_) => self.why_unknown(name.as_bytes()),
            None => format!("no node is called {}", shown(name.as_bytes())),
        };
        (!nearest.is_empty()).then(|| format!("{start}; did you mean {nearest}?"))
    }
}

/// A piece of input as a message shows it: quoted, escaped and cut short.
pub(crate) fn shown(text: &[u8]) -> String {
    const LONGEST: usize = 60;
    let dots = if text.len() > LONGEST { "..." } else { "" };
    format!("{:?}{dots}", String::from_utf8_lossy(&text[..text.len().min(LONGEST)]))
}

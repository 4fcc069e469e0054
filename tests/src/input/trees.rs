//! A forest written out as `.puu`, as a table, as Newick and as NEXUS.

use arbitrary::Arbitrary;
use pathq::input::{Column, Format, Options};
use pathq::{Node, Over};
use rand::SeedableRng;
use rand::rngs::SmallRng;
use rand::seq::SliceRandom;

use super::model::{Naming, Scale, described};
use super::{Case, Described, Recipe};
use crate::paths::{Forest, ForestRecipe};

fn expected(forest: &Forest, over: Over, names: &[String], scale: Scale) -> Described {
    let node =
        |node| (forest.parent(node).map(|parent| parent as usize), scale.weight(forest.rank(node)));
    described(over, names, (0..forest.node_count() as Node).map(node))
}

fn over(is_on_edges: bool) -> Over {
    if is_on_edges { Over::Edges } else { Over::Nodes }
}

#[derive(Debug, Arbitrary)]
pub(super) struct Puu {
    scale: Scale,
    is_on_edges: bool,
    /// A line break stands after every so many weights.
    wrap: u8,
    forest: ForestRecipe,
}

impl Recipe for Puu {
    const FORMATS: &[Format] = &[Format::Puu];

    fn case(&self) -> Option<Case> {
        let forest =
            Some(self.forest.forest_to_write()).filter(|forest| forest.node_count() > 0)?;
        let mut text = forest.shape().to_string();
        for node in 0..forest.node_count() as Node {
            text.push(if node % (Node::from(self.wrap) + 1) == 0 { '\n' } else { ' ' });
            text += &self.scale.weight(forest.rank(node)).to_string();
        }
        let mut options = Options::default();
        options.weights = Some(over(self.is_on_edges));
        let names: Vec<_> = (0..forest.node_count()).map(|node| node.to_string()).collect();
        let expected = expected(&forest, over(self.is_on_edges), &names, self.scale);
        Some(Case { text: (text + "\n").into(), options, expected })
    }
}

#[derive(Debug, Arbitrary)]
pub(super) struct Table {
    scale: Scale,
    naming: Naming,
    separator: u8,
    root_mark: u8,
    is_edge_list: bool,
    is_on_edges: bool,
    has_header: bool,
    has_title: bool,
    has_extra_column: bool,
    is_reversed: bool,
    is_all_quoted: bool,
    is_padded: bool,
    forest: ForestRecipe,
}

impl Table {
    fn separator(&self) -> char {
        [',', '\t', ';', '|', ' '][usize::from(self.separator) % 5]
    }

    fn row(&self, fields: [&str; 3], extra: &str) -> String {
        let mut fields =
            Vec::from_iter(fields.into_iter().chain(self.has_extra_column.then_some(extra)));
        if self.is_reversed {
            fields.reverse();
        }
        let spelt = |field: &str| {
            let needs_quotes = field.contains([self.separator(), '"', '#'])
                || self.separator() == ' ' && (field.is_empty() || field.contains('\t'));
            let field = if needs_quotes || self.is_all_quoted {
                format!("\"{}\"", field.replace('"', "\"\""))
            } else {
                field.into()
            };
            if self.is_padded { format!(" {field} ") } else { field }
        };
        Vec::from_iter(fields.into_iter().map(spelt)).join(&self.separator().to_string()) + "\n"
    }

    fn options(&self) -> Options {
        let mut options = Options::default();
        options.weights = (!self.is_edge_list).then_some(over(self.is_on_edges));
        if !self.has_header {
            let last = 3 + usize::from(self.has_extra_column);
            let [first, second, weight] = [1, 2, 3]
                .map(|at| Some(Column::Number(if self.is_reversed { last + 1 - at } else { at })));
            options.weight = weight;
            match self.is_edge_list {
                true => (options.from, options.to) = (first, second),
                false => (options.node, options.parent) = (first, second),
            }
            // With no header, names full of other separators can be split in more than one way.
            options.delimiter =
                matches!(self.naming, Naming::Awkward).then_some(self.separator() as u8);
        }
        options
    }
}

impl Recipe for Table {
    const FORMATS: &[Format] = &[Format::Parents, Format::Edges];

    fn case(&self) -> Option<Case> {
        // A list of edges cannot hold a lone root.
        let forest = Some(self.forest.forest_to_write())
            .filter(|forest| forest.node_count() > 1 && forest.parent(1).is_some())?;
        let (names, over) =
            (self.naming.names(forest.node_count()), over(self.is_edge_list || self.is_on_edges));
        let mut expected = expected(&forest, over, &names, self.scale);
        let nodes = forest.node_count() as Node;
        let is_lone = |node: Node| {
            forest.parent(node).is_none()
                && (node + 1 == nodes || forest.parent(node + 1).is_none())
        };

        let mut rows = Vec::new();
        for (node, name) in (0..).zip(&names) {
            let weight = self.scale.weight(forest.rank(node)).to_string();
            let weight = if self.separator() == ';' { weight.replace('.', ",") } else { weight };
            let mark = ["", "-1", "0", "NA", "NULL", name][usize::from(self.root_mark) % 6];
            match forest.parent(node) {
                Some(parent) => rows.push(self.row([name, &names[parent as usize], &weight], "x")),
                None if self.is_edge_list => expected.retain(|line| !is_lone(node) || line != name),
                None => rows.push(self.row(
                    [name, mark, if over == Over::Edges && !is_lone(node) { "" } else { &weight }],
                    "x",
                )),
            }
        }
        rows.shuffle(&mut SmallRng::seed_from_u64(self.forest.seed));
        rows.insert(rows.len() / 2, "\n# a \"remark\n".into());

        let mut text = String::from(if self.has_title { "A survey\n\n" } else { "" });
        if self.has_header {
            text += &self.row(
                if self.is_edge_list {
                    ["Source", "to", "WEIGHT"]
                } else {
                    ["ID", "Parent", "weight"]
                },
                "note",
            );
        }
        Some(Case { text: (text + &rows.concat()).into(), options: self.options(), expected })
    }
}

#[derive(Debug, Arbitrary)]
pub(super) struct Newick {
    scale: Scale,
    naming: Naming,
    /// One more than this is how often a node has no label, or one that another has too.
    unnamed: u8,
    filler: u8,
    forest: ForestRecipe,
}

impl Recipe for Newick {
    const FORMATS: &[Format] = &[Format::Newick];

    fn case(&self) -> Option<Case> {
        self.written(|label| label)
    }
}

impl Newick {
    /// The tree, with what `for_leaf` makes of each leaf's label as that is spelt.
    fn written(&self, mut for_leaf: impl FnMut(String) -> String) -> Option<Case> {
        let forest = self.forest.forest_to_write();
        let nodes = (1..forest.node_count() as Node)
            .take_while(|&node| forest.parent(node).is_some())
            .count()
            + 1;
        (nodes > 1).then_some(())?;
        let mut labels = self.naming.names(nodes);
        for (node, label) in labels.iter_mut().enumerate().step_by(usize::from(self.unnamed) + 1) {
            *label = if node % 2 == 0 { "" } else { "100" }.into();
        }
        // A number on an inner node gives way to the same on a leaf.
        let is_leaf = |node: usize| {
            node + 1 == nodes || forest.parent(node as Node + 1) != Some(node as Node)
        };
        let twins = Vec::from_iter((0..nodes).filter(|&node| labels[node] == "100"));
        let leaves = Vec::from_iter(twins.iter().copied().filter(|&node| is_leaf(node)));
        let heirs = if leaves.is_empty() { twins } else { leaves };
        let name = |(node, label): (usize, &String)| match label.is_empty()
            || label == "100" && heirs != [node]
        {
            true => format!("@{node}"),
            false => label.clone(),
        };
        let names: Vec<_> = labels.iter().enumerate().map(name).collect();

        let gap = ["", " ", "\n", "[&&NHX:S=it's,(x)]", "[a[b]]"][usize::from(self.filler) % 5];
        let (mut text, mut open, mut opened, mut before) = (String::new(), Vec::new(), 0, ' ');
        for bracket in forest.shape().to_string().chars().take(2 * nodes) {
            text += match (before, bracket) {
                ('(', '(') => "(",
                (')', '(') => ",",
                (')', ')') => ")",
                _ => "",
            };
            before = bracket;
            if bracket == '(' {
                open.push(opened);
                opened += 1;
                continue;
            }
            let node = open.pop().expect("the shape is balanced");
            let label = match (self.naming, &labels[node]) {
                (Naming::Awkward, label) => format!("'{}'", label.replace('\'', "''")),
                (_, label) => label.clone(),
            };
            let label =
                if is_leaf(node) && !labels[node].is_empty() { for_leaf(label) } else { label };
            text += &format!(
                "{gap}{label}{gap}:{gap}{}{gap}",
                self.scale.weight(forest.rank(node as Node))
            );
        }
        let expected = expected(&forest, Over::Edges, &names, self.scale);
        Some(Case { text: (text + ";\n").into(), options: Options::default(), expected })
    }
}

#[derive(Debug, Arbitrary)]
pub(super) struct Nexus {
    is_translated: bool,
    is_upper_case: bool,
    has_data: bool,
    is_second: bool,
    tree: Newick,
}

impl Recipe for Nexus {
    const FORMATS: &[Format] = &[Format::Nexus];

    fn case(&self) -> Option<Case> {
        let mut table = Vec::new();
        let mut case = self.tree.written(|label| {
            if !self.is_translated {
                return label;
            }
            table.push(format!("{} {label}", table.len() + 1));
            table.len().to_string()
        })?;
        let cased =
            |words: &str| if self.is_upper_case { words.to_uppercase() } else { words.into() };
        let mut start = cased("#nexus\n");
        if self.has_data {
            start += &cased("begin data;\n matrix\n 'tree = (a;' ac(gt) [tree;]\n;\nend;\n");
        }
        start += &cased("begin trees;\n");
        if !table.is_empty() {
            start += &format!("{}\n{}\n;\n", cased("translate"), table.join(",\n"));
        }
        if self.is_second {
            start += &cased("tree first = (x,'y;');\n");
            case.options.tree = 2.try_into().ok();
        }
        start += &cased("tree * wanted [&p=1] = [&r] ");
        case.text = [start.as_bytes(), &case.text, cased("end;\n").as_bytes()].concat();
        Some(case)
    }
}

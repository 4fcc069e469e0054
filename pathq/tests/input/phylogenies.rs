//! Newick as programs really write it, and NEXUS.

use pathq::input::ErrorKind::{Ambiguous, Shape, Syntax, Weight};
use pathq::input::Format;

use crate::{holds, quietly, read, refused, warned};

const PAIR: &str = "@0 @0--a=1 @0--b=2 a b";

#[test]
fn a_decimal_comma_is_named() {
    let tree = "((a:0,12,b:0,34):0,56,c:0,78);";
    warned(
        tree,
        "missing=0",
        "line 1: 0,12 is read as a length and a leaf; if that is a decimal comma",
    );
    refused(tree, "", Weight, "decimal comma");
    warned("(a:1,5E-3,b:2);", "missing=0", "decimal comma");
    for tree in ["(1:1,2:2);", "(1,2,3);", "(a:0.5,7);"] {
        assert!(read(tree, "missing=1").warnings.is_empty());
    }
}

#[test]
fn a_leaf_keeps_its_number_beside_an_equal_support() {
    let tree = read("((99:1,100:2)100:3,(101:4,102:5)95:6);", "");
    assert_eq!(
        (tree.names.find("100"), tree.names.find("95"), tree.warnings.len()),
        (Some(3), Some(4), 0)
    );
    warned("((100:1,100:2)100:3,a:1);", "", "several nodes have the label \"100\"");
}

#[test]
fn a_backslash_escapes_only_a_quote_that_cannot_end_the_label() {
    let names = read(r"('Ta\'a':1,'5\' end':1,'dir\':1,'x\''y' :1);", "").names;
    assert_eq!([1, 2, 3, 4].map(|node| names.name(node)), ["Ta'a", "5' end", r"dir\", r"x\'y"]);
}

#[test]
fn a_title_may_have_brackets_but_no_piece_of_a_tree() {
    quietly("Final tree (run 4) [ML]\n(a:1,b:2);", "format=newick", PAIR);
    assert_eq!(read("Final tree (run 4)\n((a:1):2);", "").format, Format::Newick);
    refused("first (x:1,y:1);\n(a:1,b:2);", "format=newick", Syntax, "line 1");
}

#[test]
fn two_numbers_on_a_branch_are_not_guessed_between() {
    refused("((a:1,b:2):0.95:3,c:4);", "", Ambiguous, "column 16: this branch has a second ':'");
}

#[test]
fn an_option_chooses_the_tree() {
    let newick = "(x,'y;');\n[;](a:1,b:2);\n(c:1);\n";
    let nexus = "#NEXUS\nbegin trees; tree one = (x,'y;'); end;\n\
                 begin trees; translate 1 a, 2 b; tree two = (1:1,2:2); tree three = (c:1); end;";
    for file in [newick, nexus] {
        quietly(file, "tree=2", PAIR);
        assert_eq!(read(file, "tree=3").provenance.tree, Some(3));
        warned(
            file,
            "missing=1",
            "more follows the first tree, and is not read; `Options::tree = N`",
        );
        refused(file, "tree=4", Syntax, "there is no tree 4; the file ends after tree 3");
    }
}

#[test]
fn every_layout_of_a_nexus_file_reads_alike() {
    for file in [
        "#NEXUS\nbegin trees;\n translate 1 a, 2 b;\n tree t = (1:1,2:2);\nend;\n",
        "#nexus[it's]BEGIN TREES;TRANSLATE[x]1\t'a',\n2[y] b,\n;UTREE * 'a=b;'[&lnP=-1]=[&U](1:1,2:[&r=3]2);ENDBLOCK;",
        "A title\n#NEXUS\nbegin taxa; taxlabels a 'b'; end; begin trees; tree t=(1:1,b:2);",
        "#NEXUS\nbegin data; matrix 'tree; x' AC(GT)[;]\n; end; begin paup; tree x = (q:1); end;\n\
         begin trees; title t; link taxa = x; translate k1 a, k2 b; tree t = (k1:1,b:2); end;\n\
         begin figtree; set a.b=\"c;\"; end;",
        "#NEXUS\nÉva's run (4) [begin x;]\nbegin trees; tree t = (a:1,b:2); end; 'stray",
        "begin trees;\ntree t = (a:1,b:2);\nend;",
    ] {
        quietly(file, "", PAIR);
        assert_eq!(read(file, "").format, Format::Nexus);
    }
}

#[test]
fn only_taxa_are_translated() {
    let file = |tree: &str| {
        format!("#NEXUS\nbegin trees; translate 1 Homo_sapiens, 2 1, x inner; tree t = {tree};")
    };
    assert_eq!(
        holds(file("((1:1)2:2,2:3)x"), ""),
        "1 1--inner=3 2 2--Homo_sapiens=1 2--inner=2 Homo_sapiens inner"
    );
    assert_eq!(read(file("(1:1)"), "").names.find("Homo sapiens"), Some(1));
    warned(file("(1:1,3:1)"), "", "gives the leaf \"3\" no name");
    quietly(
        "#NEXUS\nbegin taxa; taxlabels 2 1; end; begin trees; tree t = (1:1,2:2);",
        "",
        "1 1--@0=1 2 2--@0=2 @0",
    );
}

#[test]
fn nexus_faults_are_named() {
    let file = |commands: &str| format!("#NEXUS\nbegin trees;\n{commands}");
    refused("#NEXUS\nbegin data; matrix a ACGT; end;", "", Syntax, "holds no tree");
    refused(
        file("translate 1 a, 1 b;"),
        "",
        Syntax,
        "line 3, column 16: the key \"1\" of the Translate table is repeated",
    );
    refused(file("translate 1, 2 b;"), "", Syntax, "has no name");
    refused(file("translate 1 a\n2 b;"), "", Syntax, "has no ',' or ';' after its name");
    refused(file("tree t (a:1);"), "", Syntax, "expected `tree NAME = ...`");
    refused(file("tree t = (a:1,b:2)"), "", Syntax, "ends before the tree's ';'");
    refused(file("tree t = (a:1,b:2"), "", Shape, "still open");
    refused(file("tree t = (a,b);"), "", Weight, "line 3, column 12: the branch above \"a\"");
}

"""Tree files, stored indexes, and the manual's examples."""

import doctest
import inspect
import io
import os
import re
import subprocess
from pathlib import Path

import pytest

import pathq

PROJECT = Path(__file__).parents[3]
SAMPLES = PROJECT / "pathq/samples"
QUIETLY = pytest.mark.filterwarnings("ignore::pathq.InputWarning")


def command(*arguments):
    """`check` sets PATHQ to the command of this checkout."""
    run = [os.environ.get("PATHQ", "pathq"), *map(str, arguments)]
    return subprocess.run(run, check=True, stdout=subprocess.PIPE, text=True).stdout


@QUIETLY
@pytest.mark.parametrize(
    "name",
    "apes.nex apes.zip cables.tsv neuron.swc primates.nwk rivers.csv roads.gr small.puu "  # noqa: SIM905
    "valley.asc valley.tif".split(),
)
def test_a_stored_index_is_the_commands_own(name, tmp_path):
    ours, theirs = tmp_path / "ours.pathq", tmp_path / "theirs.pathq"
    tree = pathq.read(SAMPLES / name)
    tree.save(ours)
    command("build", SAMPLES / name, "-o", theirs)
    assert ours.read_bytes() == theirs.read_bytes()
    tree.save(ours, sums=True)
    assert ours.stat().st_size > theirs.stat().st_size
    opened = pathq.read(ours, open="memory")
    assert opened.sum(tree.nodes, "@root").tolist() == tree.sum(tree.nodes, "@root").tolist()


def test_read_has_every_input_option_of_the_command():
    flags = set(re.findall(r"^ +--(?:no-)?([a-z-]+)", command("info", "-h"), re.MULTILINE))
    keywords = {name.strip("_") for name in inspect.signature(pathq.read).parameters}
    assert {flag.replace("-", "_") for flag in flags} - keywords == {"json", "threads"}


@QUIETLY
@pytest.mark.parametrize(
    ("text", "options", "ends", "distance"),
    [
        ("(a:1,b:2);(a:3,b);", dict(tree=2, missing_weight=0.5), "ab", 3.5),
        ("(a:1,b:2);", dict(root="b", structure="nv"), ("a", "@root"), 3),
        ("x;y;z\na;;1\nb;a;2,5\n", dict(node="x", parent=2, weight="z"), "ab", 3.5),
        ("a,,1\nb,a,2\n", dict(format="parents", header=False, weights="edges"), "ab", 2),
        ("p|q|w\na|b|9\nb|a|1,234", dict(from_="p", to="q", weight=3, mst=True, delimiter="|", decimal_comma=True), "ab", 1.234),
        ("ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 1\n7 1\n", dict(nodata=1, twig_size=4), ["@root", "@root"], 7),
        ("(я:1,b:2);".encode("cp1251"), dict(encoding="windows-1251"), "яb", 3),
    ],
)  # fmt: skip
def test_options(text, options, ends, distance):
    stream = io.StringIO(text) if isinstance(text, str) else io.BytesIO(text)
    assert pathq.read(stream, **options).distance(*ends) == distance


def test_faults_and_warnings(tmp_path):
    file = tmp_path / "tree.nwk"
    with pytest.raises(FileNotFoundError):
        pathq.read(file)
    file.write_text("(a,b);")
    with pytest.raises(ValueError, match=r"tree.nwk: line 1.*missing_weight=W"):
        pathq.read(file)
    for option in [{"format": "x"}, {"tree": 0}, {"twig_size": 10**6}, {"delimiter": '"'}]:
        with pytest.raises(ValueError, match=f"^{next(iter(option))}: "):
            pathq.read(file, **option)
    with pytest.warns(pathq.InputWarning, match="forest of 2 trees"):
        forest = pathq.read(io.StringIO("source,target,weight\na,b,1\nc,d,2\n"))
    with pytest.raises(FileNotFoundError):
        forest.save(tmp_path / "no" / "folder")


def test_a_damaged_index_never_panics(tmp_path, capfd):
    pathq.read(SAMPLES / "primates.nwk").save(tmp_path / "whole")
    whole, messages = (tmp_path / "whole").read_bytes(), []
    for at in range(0, len(whole), 3):
        damaged = whole[:at] + bytes([whole[at] ^ 0x55]) + whole[at + 1 :]
        with pytest.raises(ValueError):
            pathq.read(io.BytesIO(damaged))
        try:
            tree = pathq.read(io.BytesIO(damaged), verify=False)
            for query in (tree.median, tree.lca, tree.sum, tree.report):
                query(tree.nodes[:, None], tree.nodes, fill=None)
        except (ValueError, KeyError) as error:
            messages.append(str(error))
    assert any("contradicts itself" in message for message in messages)
    assert capfd.readouterr().err == ""


def test_the_examples(monkeypatch):
    monkeypatch.chdir(PROJECT)
    page = (PROJECT / "docs/python.md").read_text().replace("\n```\n", "\n\n")
    examples = doctest.DocTestParser().get_doctest(page, {}, "python.md", None, 0)
    for results in [doctest.DocTestRunner().run(examples), doctest.testmod(pathq)]:
        assert results.attempted > 0 and results.failed == 0

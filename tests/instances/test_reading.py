"""Guessing ends in a `Reading`, a parser does what that says, and the count check watches over both."""

import ast
import json
from pathlib import Path

import pytest

from vobench import read_graph
from vobench.instances import reading
from vobench.instances.reading import cells, formats
from vobench.instances.reading.layout import Reading
from vobench.instances.reading.source import Source

FOLDER = Path(reading.__file__).parent
FILES = Path(__file__).with_name("files")


def imported(path):
    return {node.module for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, ast.ImportFrom)}


def test_no_parser_imports_from_the_guesser():
    shared = [FOLDER / f"{name}.py" for name in ("cells", "columnar", "layout", "parsed", "source", "assembling")]
    for path in [*FOLDER.glob("formats/*.py"), *shared]:
        assert not any("guessing" in module for module in imported(path)), path


def test_the_count_check_imports_only_the_records():
    assert imported(FOLDER / "counting.py") == {f"{reading.__name__}.layout", f"{reading.__name__}.parsed"}


def test_a_parser_does_what_the_reading_says():
    source = Source("g.csv", "source;target;weight\nash;box;1,5\nbox;cob;2\n")
    told = Reading("edgelist", delimiter=";", decimal=",", width=3, left_out={1: "the header", 3: "a note"})
    told.columns = {"ends": [1, 0], "weight": [2]}
    graph = formats.parse(source, told)
    assert (graph.labels, graph.tails.tolist(), graph.weights.tolist()) == (["box", "ash"], [0], [1.5])


@pytest.mark.parametrize("name", ["pecks.csv", "scorelines.csv", "predecessors.csv", "ranks.csv", "tuples.adjlist"])
def test_the_count_check_catches_a_parser_that_loses_a_row(name, monkeypatch):
    whole = cells.rows
    monkeypatch.setattr(cells, "rows", lambda *how: whole(*how)[:-1])
    with pytest.raises(ValueError, match="lines do not add up"):
        read_graph(FILES / name)


def test_inspect_shows_each_line_that_is_left_out(here, command):
    text = 'Pecks;;;\n# May\nwinner;loser;weight;note\nash;box;3;"two\nlines"\n;;;\n\nbox;cob;4;\ndun;;;\nTotal;;7;\n'
    (here / "g.csv").write_text(text)
    facts = json.loads(command("inspect g.csv --json")[1])
    assert facts["left_out"] == {
        "a title": [1],
        "a comment": [2],
        "the header": [3],
        "the rest of a quoted cell": [5],
        "an empty row": [6],
        "a lone vertex": [9],
        "totals": [10],
    }
    shown = " ".join(command("inspect g.csv")[1].split())
    assert "direction directed delimiter semicolon header winner | loser | weight | note" in shown
    assert "left out line 1: a title line 2: a comment" in shown


def test_inspect_says_that_a_direction_is_not_stated(here, command):
    (here / "g.txt").write_text("# note\n" * 10 + "a b\nb c\n")
    shown = command("inspect g.txt")[1]
    assert "not stated, so taken as directed" in shown
    assert "lines 1, 2, 3, 4, 5, 6, 7, 8 and 2 more: a comment" in shown


@pytest.mark.parametrize("block", [1, 7, 1000])
def test_the_count_does_not_depend_on_its_blocks(block, tmp_path, monkeypatch):
    monkeypatch.setattr("vobench.instances.reading.counting._BLOCK", block)
    (tmp_path / "g.gr").write_text("C é\np tw 3 2\n\n 1 2\n\u00a0\n  c note\n2 3", encoding="utf-8")
    assert list(read_graph(tmp_path / "g.gr").edges) == [(1, 2), (2, 3)]

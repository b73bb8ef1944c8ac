"""A large file is read by columns, which must give just what reading it line by line gives."""

import random
from itertools import combinations

import numpy as np
import pytest

from vobench import evaluate, read_graph
from vobench.instances.reading import columnar, parsed

N = 90
M = 400
WEIGHTS = {"whole": ["1", "7", "40"], "mixed": ["1", "2.0", "0.1", "1.234", "1e-3"], "floats": ["0.25", "0.1"]}
# The header, and one line.
LAYOUTS = {
    "bare.txt": ("", "{u} {v}"),
    "snap.txt": ("# Undirected graph\n# FromNodeId\tToNodeId\n", "{u}\t{v}"),
    "weighted.edges": ("", "{u} {v} {w}"),
    "names.csv": ("weight,note,target,source\n", "{w},x{u},é{v},é{u}"),
    "quoted.csv": ('"from","to"\n', '"n {u}","n {v}"'),
    "zeros.tsv": ("source\ttarget\n", "0{u}\t0{v}"),
    "counted.txt": (f"{N} {M}\n", "{u} {v} {w}"),
    "arcs.d": (f"c made up\np sp {N} {M}\n", "a {u} {v} {w}"),
    "edges.gr": (f"p tw {N} {M}\n", "{u} {v}"),
    "sparse.mtx": (f"%%MatrixMarket matrix coordinate real symmetric\n{N} {N} {M}\n", "{u} {v} {w}"),
}


@pytest.fixture(autouse=True)
def short_sample(monkeypatch):
    """So that a small file goes on past the lines from which its layout is told."""
    monkeypatch.setattr("vobench.instances.reading.guessing.edges.SAMPLE_LINES", M // 2)


def written(folder, name, weights, last_line=None):
    header, line = LAYOUTS[name]
    rng = random.Random(name)
    lines = [line.format(u=rng.randint(1, N), v=rng.randint(1, N), w=rng.choice(WEIGHTS[weights])) for _ in range(M)]
    lines[-1] = last_line or lines[-1]
    (folder / name).write_text(header + "\n".join(lines) + "\n", encoding="utf-8")
    return folder / name


def outcome(path, **flags):
    try:
        graph = read_graph(path, **flags)
    except ValueError as error:
        return str(error)
    return repr((graph.graph, list(graph), list(graph.edges(data=True))))


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("name", LAYOUTS)
def test_both_paths_give_one_graph(name, weights, tmp_path, monkeypatch):
    path = written(tmp_path, name, weights)
    careful = [outcome(path), outcome(path, weighted=False)]
    monkeypatch.setattr(columnar, "LARGE", 0)
    monkeypatch.setattr(parsed.ParsedGraph, "of", lambda *_: pytest.fail("It was read line by line."))
    assert [outcome(path), outcome(path, weighted=False)] == careful
    assert careful[0].startswith("({")


@pytest.mark.parametrize(
    "last_line", ["5", "5 6 7 8", "5 6 -1", "# end", "5  6", "a 5 999 1", "from,to", "5,,6,7", "x y 1"]
)
@pytest.mark.parametrize("name", LAYOUTS)
def test_both_paths_agree_on_an_odd_last_line(name, last_line, tmp_path, monkeypatch):
    path = written(tmp_path, name, "whole", last_line)
    careful = outcome(path)
    monkeypatch.setattr(columnar, "LARGE", 0)
    assert outcome(path) == careful


def test_too_many_arcs_are_refused_before_they_are_parsed(tmp_path, monkeypatch):
    monkeypatch.setattr(columnar, "LARGE", 0)
    monkeypatch.setattr(parsed, "MAX_EDGES", M - 1)
    monkeypatch.setattr("pyarrow.csv.read_csv", None)
    with pytest.raises(ValueError, match="400 edges are past the limit"):
        read_graph(written(tmp_path, "bare.txt", "whole"))


@pytest.mark.parametrize("seed", range(10))
def test_the_fas_of_a_crossing_instance_counts_its_crossings(seed, tmp_path):
    rng = random.Random(seed)
    edges = [(a, b) for a in range(1, 7) for b in range(7, 14) if rng.random() < seed / 12]
    (tmp_path / "g.gr").write_text(f"c x\np ocr 6 7 {len(edges)}\n" + "".join(f"{a} {b}\n" for a, b in edges))
    order = rng.sample(range(7, 14), 7)
    crossings = sum((a - c) * (order.index(b) - order.index(d)) < 0 for (a, b), (c, d) in combinations(edges, 2))
    assert evaluate(read_graph(tmp_path / "g.gr"), order) == crossings


def test_too_many_free_vertices_are_refused(tmp_path):
    (tmp_path / "g.gr").write_text("p ocr 1 5001 0\n")
    with pytest.raises(ValueError, match="5,001 free vertices"):
        read_graph(tmp_path / "g.gr")


def test_a_large_edge_list_is_never_split_into_lines(tmp_path, monkeypatch):
    rng = np.random.default_rng(0)
    np.savetxt(tmp_path / "web.txt", rng.integers(10_000, size=(120_000, 2)), "%d")
    monkeypatch.setattr("vobench.runtime.memory.check", lambda _, what: "one by one" in what and pytest.fail(what))
    assert len(read_graph(tmp_path / "web.txt")) == 10_000


@pytest.mark.parametrize(
    ("notes", "cause"),
    [({300: '"5 in'}, "never closed"), ({M - 1: '"5 in'}, "never closed"), ({300: '"5', 350: '"6'}, "like rows")],
)
@pytest.mark.parametrize("large", [0, 10**9])
def test_a_stray_quote_loses_no_rows(notes, cause, large, tmp_path, monkeypatch):
    monkeypatch.setattr(columnar, "LARGE", large)
    rows = "".join(f"v{v},v{(v + 1) % M},{notes.get(v, 'fine')}\n" for v in range(M))
    (tmp_path / "g.csv").write_text("source,target,note\n" + rows)
    with pytest.raises(ValueError, match=f"line {min(notes) + 2}: .*{cause}"):
        read_graph(tmp_path / "g.csv")


@pytest.mark.parametrize("name", ["bare.txt", "names.csv"])
def test_the_count_check_catches_a_columnar_reader_that_loses_rows(name, tmp_path, monkeypatch):
    monkeypatch.setattr(columnar, "LARGE", 0)
    whole = columnar.read_columns
    monkeypatch.setattr(columnar, "read_columns", lambda *how: [column[:-1] for column in whole(*how)])
    with pytest.raises(ValueError, match=f"do not add up.*{M - 1} gave arcs"):
        read_graph(written(tmp_path, name, "whole"))


def test_stray_quotes_that_are_far_apart_are_named(tmp_path):
    (tmp_path / "g.csv").write_text('source,target,note\na,b,"5\n' + f"b,c,{'x' * 999}\n" * 140 + 'c,a,6"\n')
    with pytest.raises(ValueError, match="line 2: the quotes from here to line 143"):
        read_graph(tmp_path / "g.csv")

"""What other libraries write reads back the same, or is refused. What is mangled is a graph or a ValueError."""

import json
import random
import shutil
import subprocess
from collections import Counter
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from scipy import io, sparse

from vobench import read_graph
from vobench.instances.reading.formats import FORMATS

ROUNDS = 20  # of mangling, for each sample
PLAIN = ["ash", "box", "cob", "dun", "elm", "fig", "gum", "hop"]
AWKWARD = [
    "NA",
    "007",
    "1.5",
    "a,b",
    "c;d",
    "é中",
    "x&y<z>",
    "it's",
    "source",
    "#1",
    "%",
    "a|b",
    "-",
    "p",
    "c",
    "node",
    "{",
]
SPACED = ["New York", 'say "hi"', "a, b"]


def by_igraph(method):
    def write(graph, path):
        theirs = pytest.importorskip("igraph").Graph.from_networkx(graph, "name")
        theirs.vs["label"] = theirs.vs["name"]
        getattr(theirs, method)(str(path))

    return write


def dense(graph):
    return nx.to_numpy_array(graph, dtype=int)


# The file's name: its writer, whether it can hold spaces, and what it loses.
WRITERS = {
    "g.graphml": (nx.write_graphml, True, ""),
    "g.gexf": (nx.write_gexf, True, ""),
    "g.gml": (nx.write_gml, True, ""),
    "g.net": (nx.write_pajek, False, ""),
    "g.json": (lambda g, path: path.write_text(json.dumps(nx.node_link_data(g, edges="links"))), True, ""),
    "dicts.txt": (nx.write_edgelist, False, "direction lone"),
    "weighted.txt": (nx.write_weighted_edgelist, False, "direction lone"),
    "g.adjlist": (nx.write_adjlist, False, "direction weights"),
    "edges.csv": (lambda g, path: nx.to_pandas_edgelist(g).to_csv(path), True, "direction lone"),
    "edges.tsv": (lambda g, path: nx.to_pandas_edgelist(g).to_csv(path, sep="\t", index=False), True, "direction lone"),
    "matrix.csv": (lambda g, path: nx.to_pandas_adjacency(g).to_csv(path), True, ""),
    "matrix.txt": (lambda g, path: np.savetxt(path, dense(g)), True, "labels"),
    "g.mtx": (lambda g, path: io.mmwrite(path, sparse.coo_array(dense(g))), True, "labels"),
    "dense.mtx": (lambda g, path: io.mmwrite(path, dense(g)), True, "labels"),
    "g.npy": (lambda g, path: np.save(path, dense(g)), True, "labels"),
    "g.npz": (lambda g, path: sparse.save_npz(path, sparse.csr_array(dense(g))), True, "labels"),
    "g.s6": (
        lambda g, path: nx.write_sparse6(nx.convert_node_labels_to_integers(g), path),
        True,
        "labels weights arcs",
    ),
    "igraph.dot": (by_igraph("write_dot"), True, "labels"),
    "igraph.gml": (by_igraph("write_gml"), True, ""),
    "igraph.graphml": (by_igraph("write_graphml"), True, "labels"),
    "igraph.net": (by_igraph("write_pajek"), True, "labels"),
    "igraph.ncol": (by_igraph("write_ncol"), False, "direction lone"),
}


def arcs(graph, name=str, weighted=True):
    return {(name(u), name(v)): w if weighted else 1 for u, v, w in graph.to_directed().edges(data="weight")}


@pytest.mark.parametrize("name", WRITERS)
def test_round_trip(tmp_path, name):
    (write, spaces, loses), path, read = WRITERS[name], tmp_path / name, 0
    for seed in range(80):
        rng = random.Random(seed)
        labels = rng.sample(PLAIN + (AWKWARD + SPACED * spaces) * (seed % 2), rng.randint(3, 8))
        directed = "direction" in loses or ("arcs" not in loses and rng.random() < 0.6)
        graph = nx.relabel_nodes(nx.gnp_random_graph(len(labels), 0.6, seed, directed), dict(enumerate(labels)))
        nx.set_edge_attributes(graph, {edge: rng.randint(1, 60) for edge in graph.edges}, "weight")
        if not graph.number_of_edges():
            continue
        if name.endswith(".ncol") and "é中" in labels:
            continue  # igraph refuses to write it
        write(graph, path)
        try:
            back = read_graph(path)
        except ValueError:
            assert seed % 2 or len(labels) < 4, path.read_bytes()
            continue
        read += 1
        expected = arcs(graph, weighted="weights" not in loses)
        assert arcs(back, dict(zip(back, labels, strict=False)).get if "labels" in loses else str) == expected, (
            path.read_bytes()
        )
        assert "lone" in loses or len(back) == len(graph), path.read_bytes()
    assert read > 50


def random_dot(rng):
    def statements(depth):
        return rng.choice(["; ", "\n"]).join(statement(depth) for _ in range(rng.randint(0, 4)))

    def end(depth):
        if depth and rng.random() < 0.35:
            return f"{rng.choice(['', 'subgraph ', 'subgraph s ', 'subgraph t '])}{{ {statements(depth - 1)} }}"
        names = ["a", "b:n", '"c"', '"a" + "b"', "-1", "2.5", "d:p:s", '"x\\"y"', "é", "e /* f */"]
        return ", ".join(rng.sample(names, rng.choice([1, 1, 1, 2])))

    def statement(depth):
        edge = f" {arrow} ".join(end(depth) for _ in range(rng.randint(1, 3)))
        attributes = rng.choice(
            ["", "", f"[weight={rng.randint(2, 9)}]", '[color=red; weight="7"][x=y]', "[color=red]"]
        )
        return rng.choice(
            [f"{edge} {attributes}"] * 4 + [f"edge [weight={rng.randint(2, 9)}]", "rank=same", "node [weight=5]"]
        )

    kind, arrow = rng.choice([("digraph", "->"), ("graph", "--")])
    return f"{rng.choice(['', 'strict '])}{kind} {{ z; {statements(3)} }}"


@pytest.mark.skipif(not shutil.which("gvpr"), reason="needs Graphviz")
def test_dot_agrees_with_graphviz(tmp_path):
    listing = 'N { print($.name) } E { print($.tail.name, "\t", $.head.name, "\t", $.weight) }'
    for seed in range(300):
        (path := tmp_path / "g.dot").write_text(text := random_dot(random.Random(seed)))
        rows = [
            line.split("\t") for line in subprocess.check_output(["gvpr", "-q", listing, path], text=True).splitlines()
        ]
        graph, theirs = read_graph(path), Counter()
        pair = tuple if graph.is_directed() else frozenset
        for *ends, weight in (row for row in rows if len(row) == 3):
            theirs[pair(ends)] += int(weight or 1)
        assert set(graph) == {row[0] for row in rows if len(row) == 1}, text
        assert {pair((u, v)): w for u, v, w in graph.edges(data="weight")} == theirs, text


def test_dot_of_any_depth(tmp_path):
    (tmp_path / "g.dot").write_text("digraph {" + "{" * 20_000 + "a -> b" + "}" * 20_001)
    assert list(read_graph(tmp_path / "g.dot").edges) == [("a", "b")]


@pytest.mark.parametrize("sample", sorted(Path(__file__).with_name("files").iterdir()), ids=lambda path: path.name)
def test_a_mangled_file_is_a_graph_or_a_value_error(sample, tmp_path):
    rng, pieces = (
        random.Random(sample.name),
        [*(bytes([c]) for c in b'\n\t ,;"#%{}[]<>-:=*0\xff'), b"9" * 30, b"1e999", "²".encode(), b""],
    )
    for _ in range(ROUNDS):
        data = bytearray(sample.read_bytes())
        for _ in range(rng.randint(1, 4)):
            at, other = rng.randrange(len(data) + 1), rng.randrange(len(data) + 1)
            data[at : at + rng.choice([0, 1, 1, 8, 99])] = rng.choice([*pieces, data[other : other + 12]])
        (path := tmp_path / rng.choice([sample.name, "g.txt", "g.csv"])).write_bytes(data)
        how = rng.choice([{}, {}, {"weighted": False}, {"columns": "1,2,3"}, {"format": rng.choice(list(FORMATS))}])
        try:
            assert isinstance(read_graph(path, **how), nx.Graph)
        except ValueError as error:
            assert str(error).startswith(str(path)), data

import bz2
import gzip
import lzma

import networkx as nx
import pandas as pd
import pytest

from vobench import read_graph, solve

CYCLE = {(1, 2): 5, (2, 3): 6, (3, 4): 7, (4, 1): 8}
UNIT = dict.fromkeys(CYCLE, 1)
FROM_0 = {(u - 1, v - 1): weight for (u, v), weight in CYCLE.items()}
ROWS = "0 5 0 0\n0 0 6 0\n0 0 0 7\n8 0 0 0\n"

# name: (text, directed, arcs)
SAMPLES = {
    "plain.txt": ("1 2\n2 3\n3 4\n4 1\n", True, UNIT),
    "weighted.edges": ("# a cycle\n1 2 5\n2 3 6\n3 4 7\n4 1 8\n", True, CYCLE),
    "header.csv": ("weight,target,source\n5,2,1\n6,3,2\n7,4,3\n8,1,4\n", True, CYCLE),
    "tabs.tsv": ("to\tfrom\n2\t1\n3\t2\n4\t3\n1\t4\n", True, UNIT),
    "lists.txt": ("1 2 3 4\n2 3\n3\n4\n", True, {(1, 2): 1, (1, 3): 1, (1, 4): 1, (2, 3): 1}),
    "bare.txt": (ROWS, True, FROM_0),
    "lolib": ("4\n9" + ROWS[1:], True, FROM_0),
    "labelled.csv": (",a,b,c\na,NA,1,0\nb,0,NA,2\nc,3,0,NA\n", True, {("a", "b"): 1, ("b", "c"): 2, ("c", "a"): 3}),
    "arcs.d": ("c note\np x 4 4\na 1 2 5 0\na 2 3 6 0\na 3 4 7 0\na 4 1 8 0\n", True, CYCLE),
    "edges.col": ("p edge 4 4\ne 1 2\ne 2 3\ne 3 4\ne 4 1\n", False, UNIT),
    "pace.gr": ("p tw 4 4\n1 2\n2 3\n3 4\n4 1\n", False, UNIT),
    "metis.graph": ("4 4 1\n2 5 4 8\n1 5 3 6\n2 6 4 7\n3 7 1 8\n", False, CYCLE),
    "cmplib.mtx.rnd": ("Nombre del problema: c4\n4 4 4\n1 2\n2 3\n3 4\n4 1\n", False, UNIT),
    "petit.gra": ("4\n4\n2 2 2 2\n1 3 0 2 1 3 2 0 -1\n0 2 4 6 8\n", False, dict.fromkeys(FROM_0, 1)),
    "market.mtx": (
        "%%MatrixMarket matrix coordinate integer general\n4 4 4\n1 2 5\n2 3 6\n3 4 7\n4 1 8\n",
        True,
        CYCLE,
    ),
    "g.graphml": ("\n".join(nx.generate_graphml(nx.DiGraph(list(CYCLE)))) + "\n", True, UNIT),
    "g.gml": ("\n".join(nx.generate_gml(nx.Graph(list(CYCLE)))) + "\n", False, UNIT),
    "g.dot": ("digraph { 1 -> 2 -> 3 -> 4; 4 -> 1 [weight=8] }\n", True, {**UNIT, (4, 1): 8}),
    "g.g6": ("Cl\n", False, dict.fromkeys(FROM_0, 1)),
    "g.d6": ("&DI?AO?\n", True, {(0, 2): 1, (0, 4): 1, (3, 1): 1, (3, 4): 1}),
    "votes.toc": (
        "# NUMBER ALTERNATIVES: 3\n# NUMBER VOTERS: 5\n3: 1,2,3\n2: 3,{1,2}\n",
        True,
        {(1, 2): 3, (1, 3): 3, (2, 3): 3, (3, 1): 2, (3, 2): 2},
    ),
}
SAVED = {
    "clean": lambda text: text.encode(),
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.fixture
def read(tmp_path):
    def read(content, name="g.csv", **how):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_graph(tmp_path / name, **how)

    return read


def arcs(graph):
    return {(u, v): weight for u, v, weight in graph.to_directed().edges(data="weight")}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("name", SAMPLES)
def test_each_format_however_it_is_saved(read, name, saved):
    text, directed, expected = SAMPLES[name]
    graph = read(SAVED[saved](text), name.upper() if saved == "cr" else name + ".gz" * (saved == "gzip"))
    mirrored = {} if directed else {(v, u): weight for (u, v), weight in expected.items()}
    assert (graph.is_directed(), arcs(graph)) == (directed, expected | mirrored)


@pytest.mark.parametrize(
    "content",
    [
        "source,target,weight\nNA,007,1.5\n007,São Paulo,2\n",
        "SOURCE;Target;WEIGHT\nNA;007;1,5\n007;São Paulo;2\n".encode("cp1252"),
        "Flights in May,,\n,,\nsource,target,weight\nNA,007,1.5\n,,\n007,São Paulo,2\n\n",
        ",source,target,weight\n0,NA,007,1.5\n1,007,São Paulo,2.0\n",
        '"NA" "007" 1.5\n"007" "São Paulo" 2\n',
    ],
)
def test_spreadsheets_keep_their_labels(read, content):
    assert arcs(read(content)) == {("NA", "007"): 1.5, ("007", "São Paulo"): 2}


def test_a_symmetric_matrix_is_two_way_arcs_for_fas(read):
    graph = read("7 1 1 0\n1 7 1 0\n1 1 7 2\n0 0 2 7\n", "g.mat")
    assert not graph.is_directed()
    assert solve(graph, "fas").value == 5


def test_negative_numbers_can_be_ignored(read):
    assert arcs(read("a,b,-1\nb,c,2\n", weighted=False)) == {("a", "b"): 1, ("b", "c"): 1}


@pytest.mark.parametrize(
    ("name", "content", "advice"),
    [
        ("g.csv", "a,b,2\nb,c,-1\n", "(?s)line 2.*--unweighted"),
        ("g.txt", "1 2 3\n2 3 1\n3 1 2\n", "--format"),
        ("g.csv", "a;b;1.234\nb;c;2\n", "--decimal"),
        ("g.gr", "p tw 4 4\n1 2\n2 3\n", "line 3.*promises 4 edges"),
        ("g.gr", "p tw 4 1\n1 5\n", "line 2.*outside"),
        ("g.gr", "p tw 99999999999 0\n", "limit"),
        ("lolib", "4\n" + ROWS[:-9], "truncated"),
        ("g.csv", "source,target,weight\na,b,1\nb,c", "line 3.*truncated"),
        ("g.mtx", "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n", "promises"),
        ("g.graphml", "<graphml>\n<graph>\n<node id='a'", "line 3.*truncated"),
        ("g.graphml", '<!DOCTYPE g [<!ENTITY x SYSTEM "secret.txt">]><graphml>&x;</graphml>', "entities"),
        pytest.param("g.csv.gz", gzip.compress(b"a,b\n" * 99, mtime=0)[:-9], "truncated", id="cut gzip"),
        pytest.param("g.xz", lzma.compress(b"a,b\n" * 99)[:-20], "truncated", id="cut xz"),
        pytest.param("g.bz2", bz2.compress(b"a,b\n" * 99)[:14] + b"x" * 40, "damaged", id="damaged bzip2"),
        ("g.txt", "4\n" + ROWS[:-8], "truncated"),
        ("g.json", '{"links": [{"source": "a", "tar', "truncated"),
        ("g.csv", "\n", "empty"),
    ],
)
def test_a_bad_file_names_the_cause(read, name, content, advice):
    with pytest.raises(ValueError, match=advice):
        read(content, name)


@pytest.mark.parametrize(("suffix", "pack"), [("gz", gzip.compress), ("xz", lzma.compress), ("bz2", bz2.compress)])
def test_a_compressed_file_keeps_its_suffix_and_the_size_limit(read, suffix, pack, monkeypatch):
    assert len(read(pack(b"Cl\n"), f"g.g6.{suffix}")) == 4
    monkeypatch.setattr("vobench.instances.reading.source.MAX_BYTES", 1000)
    with pytest.raises(ValueError, match="past the limit"):
        read(pack(b"a,b\n" * 1000), f"g.csv.{suffix}")


@pytest.mark.parametrize(("names", "times"), [(6000, 1), (3000, 3)])
def test_too_many_arcs_in_dot_are_refused_before_any_is_made(read, names, times, monkeypatch):
    monkeypatch.setattr("vobench.instances.reading.formats.dot.Arc", None)
    group = " ".join(map(str, range(names)))
    with pytest.raises(ValueError, match="edges are past the limit"):
        read("digraph {" + f"{{{group}}} -> {{{group}}};" * times + "}", "g.dot")


@pytest.mark.parametrize("names", [["u", "v", "w"], ["one", "other", "km"], [0, 1, 2]])
@pytest.mark.parametrize("grouped", [False, True])
@pytest.mark.filterwarnings("ignore:The DataFrame has")
def test_parquet_has_a_header_and_its_index_first(read, names, grouped):
    frame = pd.DataFrame([(u, v, weight) for (u, v), weight in CYCLE.items()], columns=names)
    if grouped:
        frame = frame.groupby(names[:2]).sum()
    assert arcs(read(frame.to_parquet(), "g.parquet")) == CYCLE


def test_the_default_names_of_two_columns_are_no_arc(read):
    assert arcs(read(pd.DataFrame(list(CYCLE)).to_parquet(), "g.parquet")) == UNIT


@pytest.mark.parametrize(
    ("lines", "expected"), [("0,1,5\n1,2,6", "ab bc"), ("1,2,5\n2,3,6", "ab bc"), ("1,2,5\n2,1,6", "bc cb")]
)
def test_the_old_wmd_counts_from_0_unless_it_names_n(read, lines, expected):
    graph = read(f"3,2\n1,a\n2,b\n3,c\n{lines}\n", "g.wmd")
    assert [u + v for u, v in graph.edges] == expected.split()


def test_a_last_vertex_named_total_is_kept_with_a_warning(read):
    with pytest.warns(UserWarning, match="'Total' taken for a vertex"):
        graph = read(",a,b,Total\na,0,5,0\nb,3,0,1\nTotal,2,0,0\n")
    assert arcs(graph) == {("a", "b"): 5, ("b", "a"): 3, ("b", "Total"): 1, ("Total", "a"): 2}


def test_opposite_arcs_that_are_added_up_are_named(read):
    graph = read("a b\nb a\nb c\n", "g.edges", directed=False)
    assert graph["a"]["b"]["weight"] == 2
    assert "1 pair(s) of opposite arcs added up" in graph.graph["description"]


def test_a_quote_at_the_end_of_a_label_is_a_likely_slip(tmp_path):
    (tmp_path / "g.csv").write_text('source,target,weight\na,b,2\nb",c,3\nc,a,4\n')
    with pytest.warns(UserWarning, match="similar labels"):
        read_graph(tmp_path / "g.csv")

"""Random graphs in each layout, with one stray row, column or mark. Only the same graph or a refusal will do."""

import random

import networkx as nx
import pytest

from vobench import read_graph

NAMES = ["ash", "box", "cob", "dun", "elm", "fig", "gum", "hop", "ivy"]


def matrix(graph, entry, arranged=list):
    heads = arranged(graph)
    return [["", *heads], *([u, *(entry(graph[u].get(v, {}).get("weight", 0)) for v in heads)] for u in graph)]


def edges(graph):
    return [[u, v, str(weight)] for u, v, weight in graph.edges(data="weight")]


def indexed(rows):
    return [["", "name", *rows[0][1:]], *([str(i), *row] for i, row in enumerate(rows[1:]))]


# Each layout's rows, and whether it keeps the weights.
LAYOUTS = {
    "edges": (lambda graph: [row[:2] for row in edges(graph)], False),
    "weighted edges": (edges, True),
    "edges under a header": (lambda graph: [["source", "target", "weight"], *edges(graph)], True),
    "matches": (lambda graph: [["left", "right", "winner"], *([v, u, u] for u, v in graph.edges)], False),
    "lists": (lambda graph: [[u, *graph[u]] for u in graph], False),
    "dependencies": (lambda graph: [["name", "dependencies"], *([u, " ".join(graph[u])] for u in graph)], False),
    "matrix": (lambda graph: matrix(graph, str), True),
    "sorted columns": (lambda graph: matrix(graph, str, sorted), True),
    "lists first": (lambda graph: [["dependencies", "name"], *([" ".join(graph[u]), u] for u in graph)], False),
    "dashes": (lambda graph: matrix(graph, lambda weight: str(weight or "--")), True),
    "marks": (lambda graph: matrix(graph, lambda weight: "X" if weight else ""), False),
    "no corner": (lambda graph: [list(graph), *matrix(graph, str)[1:]], True),
    "labels on the right": (lambda graph: [row[::-1] for row in matrix(graph, str)], True),
    "labels at the side": (lambda graph: matrix(graph, str)[1:], True),
    "under an index": (lambda graph: indexed(matrix(graph, str)), True),
    "scores": (
        lambda graph: [["home", "away", "home goals", "away goals"], *([v, u, "0", "2"] for u, v in graph.edges)],
        False,
    ),
    "ballots": (lambda graph: [["votes", "first", "second"], *([w, u, v] for u, v, w in edges(graph))], True),
}


def total(cells):
    return str(sum(int(cell) for cell in cells if cell.isdecimal()) + list(cells).count("X"))


def with_stray(rows, stray, rng):
    width = max(map(len, rows))
    middle = rng.randrange(2, len(rows))
    if stray == "note":
        return [*rows, ["Source: our own survey", *[""] * (width - 1)]]
    if stray == "end":
        return [*rows, ["END"]]
    if stray == "header again":
        return [*rows[:middle], rows[0], *rows[middle:]] if rows[0][-1].isalpha() and rows[0][0] not in NAMES else rows
    if stray == "title":
        return [["Counted in the spring", *[""] * (width - 1)], *rows]
    if stray == "rule":
        return [*rows[:middle], ["----"] * width, *rows[middle:]]
    if stray == "arrows":
        return [[row[0], "-->", *row[1:]] for row in rows]
    if stray == "remarks":
        return [[*row, "remark" if i == 0 else "checked by hand"] for i, row in enumerate(rows)]
    if stray == "mark":
        return [
            [*row[:-1], rng.choice(["-->", "|", "?", "#REF!"])] if i == middle else row for i, row in enumerate(rows)
        ]
    summed = [[*row, total(row) if i else "Yhteensä"] for i, row in enumerate(rows)]
    return [*summed, ["Yhteensä", *map(total, list(zip(*summed, strict=False))[1:])]]


@pytest.mark.parametrize(
    "stray", ["note", "end", "header again", "title", "rule", "arrows", "remarks", "mark", "totals"]
)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_stray_never_changes_the_graph(layout, stray, tmp_path):
    write, keeps_weights = LAYOUTS[layout]
    path = tmp_path / "g.csv"
    for seed in range(15):
        rng = random.Random(seed)
        names = rng.sample(NAMES, rng.randint(4, 9))
        graph = nx.relabel_nodes(nx.gnp_random_graph(len(names), 0.4, seed, True), dict(enumerate(names)))
        nx.add_cycle(graph, names)
        nx.set_edge_attributes(
            graph, {edge: rng.randint(1, 60) if keeps_weights else 1 for edge in graph.edges}, "weight"
        )
        for rows in (write(graph), with_stray(write(graph), stray, rng)):
            path.write_text("".join(",".join(row) + "\n" for row in rows), encoding="utf-8")
            try:
                found = read_graph(path)
            except ValueError:
                assert rows != write(graph), path.read_text("utf-8")
            else:
                same = set(found) == set(graph) and sorted(edges(found.to_directed())) == sorted(edges(graph))
                assert same, path.read_text("utf-8")


@pytest.mark.parametrize(
    ("text", "arcs"),
    [
        ("```csv\ntask,predecessors\nA,B\nB,\n```\n", ["B A 1"]),
        ("WINNER,LOSER\nash,box\nwinner,loser\nbox,elm\n", ["ash box 1", "box elm 1"]),
        ('note,source,target\n"two\nlines",ash,box\n', ["ash box 1"]),
        (
            ",a,b,c,All\na,,0.1,0.2,0.30000000000000004\nb,7.7,,0.1,7.8\nc,4.4,,,4.4\nAll,12.1,0.1,0.3,12.5\n",
            ["a b 0.1", "a c 0.2", "b a 7.7", "b c 0.1", "c a 4.4"],
        ),
        ("c,b,a,\n0,2,0,a\n3,0,0,b\n0,0,5,c\n", ["a b 2", "b c 3", "c a 5"]),
        (
            ",a,b,c,All\na,0,3,1,4\nb,1,0,0,1\nc,4,0,0,4\nAll,5,3,1,9\nTotal,10,6,2,18\n",
            ["a b 3", "a c 1", "b a 1", "c a 4"],
        ),
    ],
)
def test_ordinary_variations_are_read(text, arcs, tmp_path):
    (tmp_path / "g.csv").write_text(text)
    found = read_graph(tmp_path / "g.csv")
    assert sorted(f"{u} {v} {weight}" for u, v, weight in found.edges(data="weight", default=1)) == arcs
    assert not nx.number_of_isolates(found)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("source;target\n1;2,0\n2;3\n3;1\n", "also comes as 2,0"),
        ("source,target\n1,1234567890123456.0\n1234567890123456,3\n3,1\n", "also comes as 1234567890123456.0"),
        (",a,b,c,d,e\na,0,1,1,1,3\nb,1,0,1,1,3\nc,1,1,0,1,3\nd,1,1,1,0,3\ne,3,3,3,3,0\n", "may be totals"),
        ("source,target\n1,2E+00\n2,3\n3,1\n", "also comes as 2E"),
        (",a,b,c,All\na,,,1,4\nb,1,,2,3\nc,4,,,4\nAll,5,3,3,11\n", "may be totals"),
    ],
)
def test_a_doubt_is_named(text, cause, tmp_path):
    (tmp_path / "g.csv").write_text(text)
    with pytest.raises(ValueError, match=cause):
        read_graph(tmp_path / "g.csv")


def test_similar_labels_stay_apart_and_are_named(tmp_path):
    (tmp_path / "g.csv").write_text("source,target\nlynx,orca\norca,LYNX\n")
    with pytest.warns(UserWarning, match="'lynx' and 'LYNX'"):
        found = read_graph(tmp_path / "g.csv")
    assert len(found) == 3
    assert "'lynx' and 'LYNX'" in found.graph["description"]


@pytest.mark.parametrize(
    ("text", "slip", "arcs"),
    [("1 2\n2 3\n3 1\n-1 -1\n", "lone loop at -1", 4), ("winner,loser\nash,box\nbox,NA\n", "missing value", 2)],
)
def test_a_likely_slip_is_kept_with_a_warning(text, slip, arcs, tmp_path):
    (tmp_path / "g.csv").write_text(text)
    with pytest.warns(UserWarning, match=slip):
        found = read_graph(tmp_path / "g.csv")
    assert found.number_of_edges() == arcs

"""Random graphs in each layout, with one stray row, column or mark. Only the same graph or a refusal will do."""

import random

import networkx as nx
import pytest

from vobench import read_graph

NAMES = ["ash", "box", "cob", "dun", "elm", "fig", "gum", "hop", "ivy"]


def matrix(graph, entry):
    return [["", *graph], *([u, *(entry(graph[u].get(v, {}).get("weight", 0)) for v in graph)] for u in graph)]


def edges(graph):
    return [[u, v, str(weight)] for u, v, weight in graph.edges(data="weight")]


# Each layout's rows, and whether it keeps the weights.
LAYOUTS = {
    "edges": (lambda graph: [row[:2] for row in edges(graph)], False),
    "weighted edges": (edges, True),
    "edges under a header": (lambda graph: [["source", "target", "weight"], *edges(graph)], True),
    "matches": (lambda graph: [["left", "right", "winner"], *([v, u, u] for u, v in graph.edges)], False),
    "lists": (lambda graph: [[u, *graph[u]] for u in graph], False),
    "dependencies": (lambda graph: [["name", "dependencies"], *([u, " ".join(graph[u])] for u in graph)], False),
    "matrix": (lambda graph: matrix(graph, str), True),
    "dashes": (lambda graph: matrix(graph, lambda weight: str(weight or "--")), True),
    "marks": (lambda graph: matrix(graph, lambda weight: "X" if weight else ""), False),
}


def total(cells):
    return str(sum(int(cell) for cell in cells if cell.isdecimal()) + list(cells).count("X"))


def with_stray(rows, stray, rng):
    width = max(map(len, rows))
    middle = rng.randrange(2, len(rows))
    if stray == "note":
        return [*rows, ["Source: our own survey", *[""] * (width - 1)]]
    if stray == "title":
        return [["Counted in the spring", *[""] * (width - 1)], *rows]
    if stray == "rule":
        return [*rows[:middle], ["----"] * width, *rows[middle:]]
    if stray == "arrows":
        return [[row[0], "-->", *row[1:]] for row in rows]
    if stray == "remarks":
        return [[*row, "remark" if i == 0 else "checked by hand"] for i, row in enumerate(rows)]
    if stray == "mark":
        return [[*row[:-1], rng.choice(["-->", "|"])] if i == middle else row for i, row in enumerate(rows)]
    summed = [[*row, total(row) if i else "Yhteensä"] for i, row in enumerate(rows)]
    return [*summed, ["Yhteensä", *map(total, list(zip(*summed, strict=False))[1:])]]


@pytest.mark.parametrize("stray", ["note", "title", "rule", "arrows", "remarks", "mark", "totals"])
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

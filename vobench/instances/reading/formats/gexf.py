"""Gephi's GEXF. networkx's reader is not used: it refuses mixed graphs, and expands XML entities."""

from vobench.instances.reading.formats.xml_tree import only_graph
from vobench.instances.reading.parsed import Arc, ParsedGraph, check_ends, named, two_way
from vobench.instances.reading.source import Source


def gexf(source: Source) -> ParsedGraph:
    _, graph = only_graph(source)
    default = graph.get("defaultedgetype", "undirected")
    titles = {
        column.get("id"): column.get("title", "") for column in graph.iterfind("attributes[@class='edge']/attribute")
    }
    weights = {"weight", *(key for key, title in titles.items() if title.lower() == "weight")}
    edges = []
    for edge in graph.iter("edge"):
        given = [value.get("value", "") for value in edge.iter("attvalue") if value.get("for") in weights]
        weight = sum(source.weight(text, None) for text in given or [edge.get("weight", "1")])
        edges.append((Arc(edge.get("source"), edge.get("target"), weight), edge.get("type", default) == "directed"))
    labels = {node.get("id"): node.get("label") for node in graph.iter("node")}
    arcs, directed = two_way(edges, default == "directed")
    check_ends(arcs, labels)
    source.ignoring("edge attributes", (title for key, title in titles.items() if key not in weights))
    if graph.get("mode") == "dynamic":
        source.notes.append("all times taken together")
    return named(labels, arcs, directed)

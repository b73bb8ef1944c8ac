"""GraphML. networkx's reader is not used: it merges edges that share an id, and skips a key's default weight."""

import re
from xml.etree.ElementTree import Element

from vobench.instances.reading.formats.xml_tree import only_graph
from vobench.instances.reading.parsed import Arc, BadFile, ParsedGraph, check_ends, named, two_way
from vobench.instances.reading.source import Source


def graphml(source: Source) -> ParsedGraph:
    root, top = only_graph(source)
    if root.find(".//hyperedge") is not None:
        raise BadFile("the graph has hyperedges.")
    names = {key.get("id"): key.get("attr.name", key.get("id", "")) for key in root.findall("key")}
    weights = {key for key, name in names.items() if name.lower() == "weight"}
    declared = [
        key for key in root.findall("key") if key.get("id") in weights and key.get("for", "all") in ("edge", "all")
    ]
    default = declared[0].findtext("default", "1") if declared else "1"

    edges = []
    others = set()
    waiting = [(top, True)]
    while waiting:
        graph, inherited = waiting.pop()
        by_default = graph.get("edgedefault", "directed" if inherited else "").lower() == "directed"
        waiting += [(inner, by_default) for inner in graph.findall("*/graph")]
        for edge in graph.findall("edge"):
            data = {entry.get("key"): entry.text or "" for entry in edge.findall("data")}
            text = next(
                (data[key] for key in data if key in weights or (key not in names and key == "weight")), default
            )
            others |= {names.get(key, key) for key in data if key not in weights and key != "weight"}
            is_arc = edge.get("directed", str(by_default)).lower() in ("true", "1")
            edges.append((Arc(edge.get("source"), edge.get("target"), source.weight(text, None)), is_arc))
    vertices = _labels(source, list(top.iter("node")), names)
    arcs, directed = two_way(edges, top.get("edgedefault", "directed").lower() == "directed")
    check_ends(arcs, vertices)
    source.ignoring("edge attributes", others)
    parsed = named(vertices, arcs, directed)
    parsed.states_direction = "edgedefault" in top.attrib or top.find(".//edge[@directed]") is not None
    return parsed


def _labels(source: Source, nodes: list[Element], names: dict) -> dict[str | None, str | None]:
    """Each node's id, and its attribute `name`. A `label` counts too, where the ids are mere serial numbers."""
    attributes = {}
    for node in nodes:
        own = {names.get(entry.get("key"), entry.get("key")): entry.text for entry in node.findall("data")}
        drawn = node.findtext("data/*/NodeLabel")  # by yEd
        attributes[node.get("id")] = own | {"label": drawn} if drawn else own
    found = {key for own in attributes.values() for key in own}
    are_serial = all(re.fullmatch(r"[A-Za-z]?\d+", key or "") for key in attributes)
    wanted = ("name", "Name", "label", "Label") if are_serial else ("name", "Name")
    chosen = next((key for key in wanted if key in found), None)
    labels = {key: own.get(chosen) for key, own in attributes.items()}
    are_distinct = len(set(filter(None, labels.values()))) == len(labels)
    source.ignoring("node attributes", found - {chosen} if are_distinct else found)
    return labels

"""JSON: the nodes and links of networkx, d3, Gephi and Cytoscape, a list of links, or a map from names to lists."""

import json
import re
from typing import Any

from vobench.instances.reading.formats.dependencies import listed_under_keys
from vobench.instances.reading.parsed import Arc, BadFile, ParsedGraph, UnknownLayout, check_ends, named, two_way
from vobench.instances.reading.source import Source

_ENDS = (("source", "target"), ("from", "to"))
_GRAPH_KEYS = {"nodes", "links", "edges", "elements", "directed", "multigraph", "options"}


class _Decimal(str):
    """A number with a point, kept as it was written."""


def node_link(source: Source) -> ParsedGraph:
    try:
        data = json.loads(source.text, parse_float=_Decimal, parse_constant=_Decimal, object_pairs_hook=_each_key_once)
    except json.JSONDecodeError as error:
        if not source.text[error.pos :].strip() or error.msg.startswith("Unterminated"):
            raise BadFile("the JSON ends early, so it may be truncated.", error.lineno) from None
        raise BadFile(f"the JSON is malformed ({error.msg}).", error.lineno) from None
    except (RecursionError, ValueError):
        raise BadFile("the JSON is nested too deeply, or has too long a number.") from None
    if isinstance(data, list):
        data = {"elements": data}
    if not isinstance(data, dict):
        raise _not_a_graph()
    if isinstance(data.get("graph"), dict) and "nodes" in data["graph"] and len(data) == 1:
        data = data["graph"]
    nodes, links = _nodes_and_links(data)
    if links is None:
        return _dependency_map(source, data)
    source.ignoring("keys", (key for key, value in data.items() if value and key not in _GRAPH_KEYS))
    options = data["options"] if isinstance(data.get("options"), dict) else {}
    directed = data.get("directed", options["type"] != "undirected" if "type" in options else None)
    if directed is None:
        source.notes.append("no `directed`, so taken as arcs")
    edges = _edges(source, links, directed is None or bool(directed))
    arcs, is_directed = two_way(edges, directed is None or bool(directed))
    graph = _graph(source, nodes, arcs, is_directed)
    graph.states_direction = directed is not None or not all(is_arc for _, is_arc in edges)
    return graph


def _graph(source: Source, nodes: list[dict] | None, arcs: list[Arc], is_directed: bool) -> ParsedGraph:
    labels = {} if nodes is None else _labels(source, nodes)
    arcs = [arc._replace(tail=_declared(arc.tail, labels), head=_declared(arc.head, labels)) for arc in arcs]
    if nodes is None:
        return ParsedGraph.of([], arcs, is_directed).with_integer_labels()
    ends = {end for arc in arcs for end in arc[:2]}
    if ends.isdisjoint(labels) and ends <= set(map(str, range(len(labels)))):  # d3 names a node by its place
        labels = {str(place): name or key for place, (key, name) in enumerate(labels.items())}
    elif ends.isdisjoint(labels) and ends <= set(map(str, labels.values())):  # or by its name
        labels = {str(name): name for name in labels.values()}
    check_ends(arcs, labels)
    return named(labels, arcs, is_directed)


def _nodes_and_links(data: dict) -> tuple[list[dict] | None, list[dict] | None]:
    """Each as flat records. There are no links if this is not node-link data."""
    inner = data.get("elements", data)
    if isinstance(inner, list):  # Cytoscape's one list of both, or the links alone
        records = list(map(_flat, inner))
        links = [record for record in records if _ends(record)]
        if not links:
            raise _not_a_graph()
        return [record for record in records if not _ends(record)] or None, links
    if isinstance(inner, dict) and isinstance(inner.get("nodes"), dict):  # JSON Graph Format
        inner = inner | {"nodes": [_flat(node) | {"id": key} for key, node in inner["nodes"].items()]}
    listed = _links(inner) if isinstance(inner, dict) else None
    if not isinstance(listed, list) or ("nodes" not in inner and not all(isinstance(link, dict) for link in listed)):
        return None, None
    links = list(map(_flat, listed))
    if not all(map(_ends, links)) or not isinstance(inner.get("nodes", []), list) or {"links", "edges"} <= set(inner):
        raise _not_a_graph()
    return list(map(_flat, inner["nodes"])) if "nodes" in inner else None, links


def _links(data: dict) -> Any:
    """As records, also where they are pairs or a list for each of the two ends."""
    listed = data.get("links", data.get("edges"))
    if "nodes" in data and isinstance(listed, list) and all(type(link) is list and len(link) < 4 for link in listed):
        return [dict(zip(("source", "target", "weight"), link, strict=False)) for link in listed]
    columns = [column for column in data.values() if isinstance(column, list)]
    is_table = len(columns) == len(data) and len(set(map(len, columns))) == 1
    if is_table and _ends(data) and not any(key in column for key in data for column in columns):
        return [dict(zip(data, row, strict=True)) for row in zip(*columns, strict=True)]
    return listed


def _flat(record: Any) -> dict:
    """Gephi keeps a record's fields under `attributes`, and Cytoscape under `data`."""
    if not isinstance(record, dict):
        return {"id": record}
    nested = [key for key in ("attributes", "data") if isinstance(record.get(key), dict)]
    inner = {name: value for key in nested for name, value in record[key].items()}
    return inner | {name: value for name, value in record.items() if name not in nested}


def _ends(link: dict) -> tuple[str, str] | None:
    return next((pair for pair in _ENDS if link.keys() >= set(pair)), None)


def _edges(source: Source, links: list[dict], directed: bool) -> list[tuple[Arc, bool]]:
    """The weight is `weight`, or else `value`."""
    edges = []
    others = set()
    for link in links:
        tail, head = _ends(link) or _ENDS[0]
        key = next((key for key in ("weight", "Weight", "value") if key in link), None)
        weight = source.weight(str(link[key]) if key else "1", None)
        if link[tail] is None or link[head] is None:
            raise BadFile(f"the edge from {link[tail]!r} to {link[head]!r} lacks an end.")
        is_edge = link.get("undirected") or str(link.get("type", link.get("Type"))).lower() == "undirected"
        edges.append((Arc(_label(link[tail]), _label(link[head]), weight), directed and not is_edge))
        source.roles |= {tail: "source", head: "target"} | ({key: "weight"} if key else {})
        others |= link.keys() - {tail, head, key, "id", "key", "undirected"}
    source.ignoring("edge attributes", others)
    return edges


def _labels(source: Source, nodes: list[dict]) -> dict[str, Any]:
    """Each node's id, and the name that it goes by. An id that is more than a serial number is its name."""
    id_key = next((key for key in ("id", "key") if any(key in node for node in nodes)), None)
    ids = [_label(node.get(id_key, place)) for place, node in enumerate(nodes)]
    if len(set(ids)) < len(ids):
        raise BadFile("each node needs an id of its own, also when read as text.")
    are_serial = all(re.fullmatch(r"[A-Za-z]?\d+", key) for key in ids)
    name_key = next((key for key in ("name", "label") if are_serial and all(key in node for node in nodes)), None)
    source.ignoring("node attributes", (key for node in nodes for key in node if key not in (id_key, name_key)))
    return {key: node.get(name_key) for key, node in zip(ids, nodes, strict=True)} if id_key else _by_place(nodes)


def _declared(end: Any, labels: dict[str, Any]) -> str:
    """In JSON, 1.0 is the number 1."""
    return end.removesuffix(".0") if end not in labels and re.fullmatch(r"\d+\.0", end) else end


def _by_place(nodes: list[dict]) -> dict[str, Any]:
    return {str(place): node.get("name", node.get("label")) for place, node in enumerate(nodes)}


def _dependency_map(source: Source, data: dict) -> ParsedGraph:
    """{"a": ["b", "c"]}, or with weights {"a": {"b": 2}} or {"a": {"b": {"weight": 2}}}."""
    arcs = []
    for name, listed in data.items():
        if isinstance(listed, list) and all(type(other) in (str, int) for other in listed):
            arcs += [Arc(name, str(other)) for other in listed]
        elif isinstance(listed, dict) and all(
            isinstance(link, dict) and other in data for other, link in listed.items()
        ):
            links = [link | {"source": name, "target": other} for other, link in listed.items()]
            arcs += [arc for arc, _ in _edges(source, links, True)]
        elif isinstance(listed, dict) and all(type(weight) in (int, _Decimal) for weight in listed.values()):
            arcs += [Arc(name, other, source.weight(str(weight), None)) for other, weight in listed.items()]
        else:
            raise _not_a_graph()
    return listed_under_keys(source, data, arcs, "node_link")


def _each_key_once(pairs: list[tuple[str, Any]]) -> dict:
    if len(found := dict(pairs)) < len(pairs):
        keys = [key for key, _ in pairs]
        raise BadFile(f"the key {next(key for key in keys if keys.count(key) > 1)!r} comes twice in one object.")
    return found


def _label(value: Any) -> str:
    if isinstance(value, dict):  # a running d3 simulation puts the node itself in the link
        value = value.get("id", value.get("index"))
    return str(tuple(value) if isinstance(value, list) else value)


def _not_a_graph() -> BadFile:
    return UnknownLayout(
        "this JSON is not node-link data, which has `links` or `edges` with `source` and `target`, "
        "and not a map from each name to a list of names."
    )

"""Node-link JSON, as networkx and d3 write it."""

import json
from typing import Any

from vobench.instances.reading.parsed import Arc, BadFile, ParsedGraph, check_ends, named
from vobench.instances.reading.source import Source


def node_link(source: Source) -> ParsedGraph:
    """Ends are the nodes' ids, or their places if they have none. The weight is `weight`, or else `value`."""
    try:
        data = json.loads(source.text, parse_float=str, parse_constant=str)
    except json.JSONDecodeError as error:
        raise BadFile(f"the JSON is malformed or truncated ({error.msg}).", error.lineno) from None
    except (RecursionError, ValueError):
        raise BadFile("the JSON is nested too deeply, or has too long a number.") from None
    nodes, links = (data.get("nodes"), data.get("links", data.get("edges"))) if isinstance(data, dict) else (None, None)
    if not (isinstance(nodes, list) and isinstance(links, list)) or not all(
        isinstance(link, dict) and {"source", "target"} <= link.keys() for link in links
    ):
        raise BadFile(
            "this JSON is not node-link data, which has `nodes`, and `links` or `edges` with `source` and `target`."
        )
    nodes = [node if isinstance(node, dict) else {"id": node} for node in nodes]
    labels = {_label(node.get("id", i)): None if "id" in node else node.get("name") for i, node in enumerate(nodes)}
    if len(labels) < len(nodes):
        raise BadFile("each node needs an id of its own, also when read as text.")
    arcs = []
    others = set()
    for link in links:
        weight = source.weight(str(link.pop("weight") if "weight" in link else link.pop("value", 1)), None)
        arcs.append(Arc(_label(link.pop("source")), _label(link.pop("target")), weight))
        others |= link.keys() - {"id", "key"}
    check_ends(arcs, labels)
    source.ignoring("edge attributes", others)
    if "directed" not in data:
        source.notes.append("no `directed`, so taken as arcs")
    return named(labels, arcs, bool(data.get("directed", True)))


def _label(value: Any) -> str:
    return str(tuple(value) if isinstance(value, list) else value)

"""GML. networkx's reader refuses NaN, repeated edges and a quote in a comment, all of which other programs write."""

import html
import re
from typing import Any

from vobench.instances.reading.parsed import Arc, BadFile, ParsedGraph, ShortLine, check_ends, named
from vobench.instances.reading.source import Source

_TOKEN = re.compile(r'"[^"]*"|#.*|[\[\]]|[^\s\[\]"]+|"|\n')
_KEY = re.compile(r"[A-Za-z_][\w.]*")

Entries = list[tuple[str, Any, int]]  # a key, its text or its own entries, and its line


def gml(source: Source) -> ParsedGraph:
    """Vertices go by their labels if those are distinct. The weight is `weight`, or else `value`."""
    entries = _parse(source.text)
    graphs = [value for key, value, _ in entries if key == "graph" and isinstance(value, list)]
    if len(graphs) != 1:
        raise BadFile(f"expected one graph, and found {len(graphs)}.")
    labels = {}
    arcs = []
    others = set()
    of_nodes = set()
    for key, value, line in graphs[0]:
        if key in ("node", "edge"):
            fields = {name: text for name, text, _ in value if isinstance(text, str)} if isinstance(value, list) else {}
            if key == "node":
                if "id" not in fields or fields["id"] in labels:
                    raise BadFile("each node needs an id of its own.", line)
                labels[fields["id"]] = fields.get("label", fields.get("name"))
                of_nodes |= fields.keys() - {"id", "label", "name"}
            else:
                weight = source.weight(fields.pop("weight") if "weight" in fields else fields.pop("value", "1"), line)
                arcs.append(Arc(fields.pop("source", None), fields.pop("target", None), weight, line))
                others |= fields.keys() - {"id", "key"}
    check_ends(arcs, labels)
    source.ignoring("edge attributes", others)
    source.ignoring("node attributes", of_nodes)
    return named(labels, arcs, _is_directed(entries + graphs[0]))


def _is_directed(entries: Entries) -> bool:
    """OGDF writes `directed 1` before the graph, and others inside it."""
    stated = {(str(value).lower(), line) for key, value, line in entries if key == "directed"}
    for value, line in stated:
        if value not in ("0", "1", "false", "true"):
            raise BadFile(f"`directed` must be 0 or 1, not {value[:40]!r}.", line)
    answers = {value in ("1", "true") for value, _ in stated}
    if len(answers) > 1:
        raise BadFile("the file says both `directed 0` and `directed 1`. Remove one.")
    return True in answers


def _parse(text: str) -> Entries:
    stack: list[Entries] = [[]]
    key = None
    line = 1
    for token in _TOKEN.findall(text):
        if token == "\n" or token[0] == "#":
            pass
        elif key is None and token == "]" and len(stack) > 1:
            stack.pop()
        elif key is None and _KEY.fullmatch(token):
            key = token.lower()
        elif key is None or token in ("]", '"'):
            raise ShortLine(f"the GML is malformed: {token[:40]!r} is out of place.", line)
        elif token == "[":
            stack.append([])
            stack[-2].append((key, stack[-1], line))
            key = None
        else:
            value = re.sub(r"&#?\w{1,9};", lambda entity: html.unescape(entity[0]), token.strip('"'))
            stack[-1].append((key, value, line))
            key = None
        line += token.count("\n")
    if key or len(stack) > 1:
        raise BadFile("the GML ends inside a list. It may be truncated.", line)
    return stack[0]

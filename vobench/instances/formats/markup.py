"""GraphML, GML and DOT."""

import contextlib
import io
import re
from collections.abc import Iterator
from typing import Any

import networkx as nx

from vobench.instances.formats.listing import Arc, BadFile, Listing
from vobench.instances.formats.source import Source


def graphml(source: Source) -> Listing:
    """networkx's reader is not used: it merges edges that share an id, and skips a key's default weight."""
    from defusedxml import DefusedXmlException, ElementTree

    try:
        root = ElementTree.fromstring(re.sub(r"^\s*<\?xml.*?\?>", "", source.text, flags=re.IGNORECASE))
    except DefusedXmlException:
        raise BadFile("the file declares XML entities, which are never expanded or fetched. Remove them.") from None
    except ElementTree.ParseError as error:
        raise BadFile(f"the XML is malformed or truncated ({error}).", error.position[0]) from None
    graphs = root.findall("{*}graph")
    if len(graphs) != 1 or root.find(".//{*}hyperedge") is not None:
        raise BadFile(f"expected one <graph> without hyperedges, and found {len(graphs)} graphs.")
    keys = [key for key in root.findall("{*}key") if key.get("for", "all") in ("edge", "all")]
    keys = [key for key in keys if key.get("attr.name", key.get("id", "")).lower() == "weight"]
    ids, default = {key.get("id") for key in keys}, keys[0].findtext("{*}default", "1") if keys else "1"

    vertices = dict.fromkeys(node.get("id") for node in graphs[0].iterfind(".//{*}node"))
    by_default = graphs[0].get("edgedefault", "directed").lower() == "directed"
    edges = []
    for edge in graphs[0].iterfind(".//{*}edge"):
        tail, head = edge.get("source"), edge.get("target")
        if tail not in vertices or head not in vertices:
            raise BadFile(f"the edge from {tail!r} to {head!r} names a node that the file does not declare.")
        text = next((data.text or "" for data in edge.findall("{*}data") if data.get("key") in ids), default)
        is_arc = edge.get("directed", str(by_default)).lower() in ("true", "1")
        edges.append((Arc(tail, head, source.weight(text, None)), is_arc))
    if None in vertices:
        raise BadFile("a <node> has no id.")
    directed = any(is_arc for _, is_arc in edges) if edges else by_default
    returns = [Arc(arc.head, arc.tail, arc.weight) for arc, is_arc in edges if directed and not is_arc]
    return Listing(vertices, [arc for arc, _ in edges] + returns, directed).with_integer_labels()


def gml(source: Source) -> Listing:
    """Vertices go by their labels if those are distinct. The weight is `weight`, or else `value`."""
    keywords = r'("[^"]*")|\b(graph|node|edge|id|label|source|target|directed|weight|value)\b'
    text = re.sub(keywords, lambda match: match[1] or match[2].lower(), source.text, flags=re.IGNORECASE)
    text = re.sub(r'("[^"]*")|(?<=\s)(\d+)([eE][+-]?\d+)', lambda match: match[1] or f"{match[2]}.0{match[3]}", text)
    if not re.search(r"\bmultigraph\s+1", text):  # networkx refuses repeated edges otherwise
        text = re.sub(r"\bgraph\s*\[", "graph [ multigraph 1 ", re.sub(r"\bmultigraph\s+0", "", text), count=1)
    try:
        graph = nx.parse_gml(text, label=None)
    except (nx.NetworkXError, AttributeError, TypeError, IndexError, RecursionError) as error:
        place = re.search(r"at \((\d+),", str(error))
        line = min(int(place[1]), len(source.lines)) if place else None
        raise BadFile(f"the GML is malformed or truncated ({error}).", line) from None
    names = {v: str(label) for v, label in graph.nodes(data="label") if label is not None}
    if len(set(names.values())) < len(graph):
        names = {v: str(v) for v in graph}
    arcs = [
        Arc(names[u], names[v], source.weight(str(data.get("weight", data.get("value", 1))), None))
        for u, v, data in graph.edges(data=True)
    ]
    return Listing(names.values(), arcs, graph.is_directed()).with_integer_labels()


def dot(source: Source) -> Listing:
    from pydot.dot_parser import GraphParser
    from pyparsing import ParseBaseException

    try:
        with contextlib.redirect_stdout(io.StringIO()):
            graphs = GraphParser.parser.parse_string(source.text, parse_all=True)
    except ParseBaseException as error:
        raise BadFile(f"the DOT is malformed or truncated ({error.msg}).", error.lineno) from None
    if len(graphs) != 1:
        raise BadFile(f"expected one graph, and found {len(graphs)}.")
    top = graphs[0].obj_dict
    directed = top["type"].lower() == "digraph"
    arcs: list[Arc] = []

    def walk(body: Any, default: str) -> Iterator[str]:
        """The vertices that a statement list or an edge's end mentions. Its edges go to `arcs`."""
        if not hasattr(body, "items"):
            yield _dot_name(str(body))
            return
        statements = [
            (item, kind) for kind in ("nodes", "edges", "subgraphs") for items in body[kind].values() for item in items
        ]
        for item, kind in sorted(statements, key=lambda statement: statement[0]["sequence"]):
            attributes = {key.strip('"').lower(): value for key, value in item["attributes"].items()}
            if kind == "subgraphs":
                yield from walk(item, default)
            elif kind == "edges":
                tails, heads = (list(dict.fromkeys(walk(end, default))) for end in item["points"])
                weight = source.weight(str(attributes.get("weight", default)).strip('"'), None)
                arcs.extend(Arc(tail, head, weight) for tail in tails for head in heads)
                yield from tails + heads
            elif item["name"].lower() == "edge":
                default = attributes.get("weight", default)
            elif item["name"].lower() not in ("node", "graph"):
                yield _dot_name(item["name"])

    vertices = list(walk(top, "1"))
    if top.get("strict"):
        arcs = list({arc[:2] if directed else frozenset(arc[:2]): arc for arc in arcs}.values())
    return Listing(vertices, arcs, directed).with_integer_labels()


def _dot_name(text: str) -> str:
    """Without its quotes and its port."""
    quoted = re.match(r'"((?:[^"\\]|\\.)*)"', text, re.DOTALL)
    return quoted[1].replace('\\"', '"') if quoted else text.partition(":")[0]

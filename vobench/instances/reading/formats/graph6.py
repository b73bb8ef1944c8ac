"""graph6, digraph6 and sparse6: a graph a line, at six bits a character."""

import re
from collections.abc import Callable

import networkx as nx

from vobench.instances.reading.parsed import Arc, BadFile, ParsedGraph, check_counts, check_promise
from vobench.instances.reading.source import Source

_HEADER = re.compile("^>>(graph|digraph|sparse)6<<")


def graph6(source: Source) -> ParsedGraph:
    return decode("graph6", *_only_line(source))


def digraph6(source: Source) -> ParsedGraph:
    return decode("digraph6", *_only_line(source))


def sparse6(source: Source) -> ParsedGraph:
    return decode("sparse6", *_only_line(source))


def decode(format: str, text: str, line: int) -> ParsedGraph:
    """The graph on one line of a file in one of the three formats."""
    if format == "digraph6":
        _, n, bits = _unpack(text, line, lambda n: n * n)
        arcs = [Arc(*divmod(one.start(), n)) for one in re.finditer("1", bits[: n * n])]
        return ParsedGraph.of(range(n), arcs, directed=True)
    if format == "sparse6":
        bare, n, _ = _unpack(text, line, None)
        graph = nx.from_sparse6_bytes(f":{bare}".encode())
    else:
        bare, n, _ = _unpack(text, line, lambda n: n * (n - 1) // 2)
        graph = nx.from_graph6_bytes(bare.encode())
    return ParsedGraph.of(range(n), [Arc(u, v) for u, v in graph.edges()], directed=False)


def format_of(text: str) -> str:
    mark = _HEADER.sub("", text)[:1]
    return {"&": "digraph6", ":": "sparse6"}.get(mark, "graph6")


def _only_line(source: Source) -> tuple[str, int]:
    rows = list(source.rows(()))
    if len(rows) != 1:
        raise BadFile(f"the file holds {len(rows)} graphs. A sweep takes each as an instance: instance=files.")
    return " ".join(rows[0].cells), rows[0].line


def _unpack(text: str, line: int, bit_count: Callable[[int], int] | None) -> tuple[str, int, str]:
    """(the bare text, n, the adjacency bits)."""
    text = re.sub("^[&:]", "", _HEADER.sub("", text))
    if not re.fullmatch(r"[?-~]+", text):
        raise BadFile("graph6 and its kin use only the characters from '?' to '~'.", line)
    start, end = (2, 8) if text.startswith("~~") else (1, 4) if text.startswith("~") else (0, 1)
    n = int(_bits(text[start:end]) or "0", 2)
    check_counts(n, line=line)
    length = end + -(-bit_count(n) // 6) if bit_count else max(end, len(text))
    check_promise(length, len(text), f"characters for {n} vertices", line)
    check_counts(n, sum((ord(character) - 63).bit_count() for character in text[end:]), line)
    return text, n, _bits(text[end:])


def _bits(text: str) -> str:
    return "".join(f"{ord(character) - 63:06b}" for character in text)

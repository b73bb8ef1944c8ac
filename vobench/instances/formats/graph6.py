"""graph6 and digraph6: one graph, as six adjacency bits a character."""

import re
from collections.abc import Callable

import networkx as nx

from vobench.instances.formats.listing import Arc, BadFile, Listing, check_counts, check_promise
from vobench.instances.formats.source import Source


def graph6(source: Source) -> Listing:
    text, n, _ = _unpack(source, lambda n: n * (n - 1) // 2)
    return Listing(range(n), [Arc(u, v) for u, v in nx.from_graph6_bytes(text.encode()).edges], directed=False)


def digraph6(source: Source) -> Listing:
    _, n, bits = _unpack(source, lambda n: n * n)
    return Listing(range(n), [Arc(*divmod(one.start(), n)) for one in re.finditer("1", bits[: n * n])], directed=True)


def _unpack(source: Source, bit_count: Callable[[int], int]) -> tuple[str, int, str]:
    """(the bare text, n, the adjacency bits)."""
    rows = list(source.rows(()))
    if len(rows) > 1:
        raise BadFile(f"the file holds {len(rows)} graphs. Put each in a file of its own.", rows[1].line)
    line, text = rows[0].line, re.sub(r"^(>>(di)?graph6<<)?&?", "", " ".join(rows[0].cells))
    if not re.fullmatch(r"[?-~]+", text):
        raise BadFile("graph6 and digraph6 use only the characters from '?' to '~'.", line)
    start, end = (2, 8) if text.startswith("~~") else (1, 4) if text.startswith("~") else (0, 1)
    n = int(_bits(text[start:end]) or "0", 2)
    check_counts(n, line=line)
    check_promise(end + -(-bit_count(n) // 6), len(text), f"characters for {n} vertices", line)
    check_counts(n, sum((ord(character) - 63).bit_count() for character in text[end:]), line)
    return text, n, _bits(text[end:])


def _bits(text: str) -> str:
    return "".join(f"{ord(character) - 63:06b}" for character in text)

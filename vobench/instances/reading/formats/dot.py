"""Graphviz's DOT, in one pass and with no recursion. The tests hold it to Graphviz's own parser."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, product

from vobench.instances.reading.parsed import Arc, BadFile, ParsedGraph, check_counts
from vobench.instances.reading.source import Source

_TOKEN = re.compile(
    r"""(?:\s+|//.*|\#.*|/\*(?s:.*?)\*/)*+(?:
        "(?P<quoted>(?:[^"\\]|\\(?s:.))*+)"
      | (?P<mark>->|--|[{}\[\]=;,:+<])
      | (?P<name>[A-Za-z_\x80-\U0010ffff][\w\x80-\U0010ffff]*|-?(?:\.\d+|\d++(?:\.\d*+)?)(?:[eE][-+]?\d+)?(?![\w.]))
      | (?P<end>\Z) | (?P<stray>.))""",
    re.VERBOSE,
)
_KEYWORDS = {"strict", "graph", "digraph", "subgraph", "node", "edge"}
_ANGLES = re.compile("[<>]")

_Statement = tuple[list[str], list[str], int | float, int, dict[str, str]]  # tails, heads, weight, line, attributes


@dataclass(eq=False)
class _Scope:
    """A graph or subgraph. Opened again by name, it still has its nodes and its own default weight."""

    nodes: list[str] = field(default_factory=list)
    inner: dict[object, "_Scope"] = field(default_factory=dict)
    own_weight: str | None = None
    weight: str = ""
    ends: list["_Scope | list[str]"] = field(default_factory=list)  # of the statement that is being read in it

    def members(self) -> Iterator[str | None]:
        """With repeats, and None for each subgraph, so that the caller can count the work."""
        waiting = [self]
        while waiting:
            scope = waiting.pop()
            yield from (None, *scope.nodes)
            waiting += scope.inner.values()


def dot(source: Source) -> ParsedGraph:
    return _Parser(source).graph()


class _Parser:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.at = 0
        self.start = 0
        self.line = 1
        self.vertices: dict[str, None] = {}
        self.statements: list[_Statement] = []
        self.arc_count = 0
        self.ignored: set[str] = set()
        self.work = 0
        self.kind = ""
        self.text = ""
        self.advance()

    def graph(self) -> ParsedGraph:
        self.strict = self.accept("strict")
        self.directed = self.kind == "digraph"
        self.expect("digraph" if self.directed else "graph")
        if self.kind == "name":
            self.name()
        self.expect("{")
        stack = [_Scope()]
        while stack:
            scope = stack[-1]
            if not scope.ends and self.accept("}"):
                stack.pop()
            elif not scope.ends and (self.accept(";") or self.defaults(scope)):
                pass
            elif scope.ends and not self.accept("->" if self.directed else "--"):
                self.finish(scope)
            elif self.kind in ("subgraph", "{"):
                name = self.name() if self.accept("subgraph") and self.kind == "name" else object()
                self.expect("{")
                stack.append(inner := scope.inner.setdefault(name, _Scope()))
                inner.weight = scope.weight if inner.own_weight is None else inner.own_weight
                scope.ends.append(inner)
            else:
                self.nodes(scope)
        if self.kind != "end":
            raise self.error("the end of the file, after one graph")
        self.source.ignoring("edge attributes", self.ignored)
        return ParsedGraph.of(self.vertices, self.arcs(), self.directed).with_integer_labels()

    def arcs(self) -> list[Arc]:
        """Made last, once their number is known to be within the limit."""
        edges: dict[object, Arc] = {}
        for tails, heads, weight, line, attributes in self.statements:
            for tail, head in product(tails, heads):
                pair = (tail, head) if self.directed else frozenset((tail, head))
                key: object = len(edges)
                if self.strict:
                    key = pair
                elif "key" in attributes:
                    key = pair, attributes["key"]
                if key not in edges or "weight" in attributes:
                    edges[key] = Arc(tail, head, weight, line)
        return list(edges.values())

    def defaults(self, scope: _Scope) -> bool:
        kind = self.kind
        if not (self.accept("node") or self.accept("edge") or self.accept("graph")):
            return False
        if self.kind != "[":
            raise self.error("'['")
        if "weight" in (attributes := self.attributes()) and kind == "edge":
            scope.weight = scope.own_weight = attributes["weight"]
        return True

    def nodes(self, scope: _Scope) -> None:
        """`a:port, b`; or `key = value`."""
        names = [self.name()]
        if not scope.ends and self.accept("="):
            self.name()
            return
        while self.kind in (":", ","):
            is_port = self.kind == ":"
            self.advance()
            names += [self.name()][is_port:]
        self.vertices.update(dict.fromkeys(names))
        scope.nodes += names
        scope.ends.append(names)

    def finish(self, scope: _Scope) -> None:
        line = self.line
        attributes = self.attributes()
        ends = scope.ends
        scope.ends = []
        if len(ends) < 2:
            return
        weight = self.source.weight(attributes.get("weight", scope.weight) or "1", line)
        self.ignored |= attributes.keys() - {"weight", "key"}
        for tails, heads in pairwise(map(self.members, ends)):
            self.arc_count += len(tails) * len(heads)
            check_counts(0, max(self.arc_count, self.work // 4), line)
            self.statements.append((tails, heads, weight, line, attributes))

    def members(self, end: _Scope | list[str]) -> list[str]:
        if isinstance(end, list):
            return end
        found = list(end.members())
        self.work += len(found)
        return [name for name in dict.fromkeys(found) if name is not None]

    def attributes(self) -> dict[str, str]:
        found = {}
        while self.accept("["):
            while not self.accept("]"):
                key = self.name().lower()
                found[key] = self.name() if self.accept("=") else "true"
                _ = self.accept(";") or self.accept(",")
        return found

    def name(self) -> str:
        parts = [self.text]
        self.expect("name")
        while self.accept("+"):
            parts.append(self.text)
            self.expect("name")
        return "".join(parts)

    def accept(self, kind: str) -> bool:
        if found := self.kind == kind:
            self.advance()
        return found

    def expect(self, kind: str) -> None:
        if not self.accept(kind):
            raise self.error("a name" if kind == "name" else repr(kind))

    def error(self, expected: str) -> BadFile:
        found = "the file ends. It may be truncated" if self.kind == "end" else f"found {self.text[:40]!r}"
        return BadFile(f"the DOT is malformed: expected {expected}, but {found}.", self.line)

    def advance(self) -> None:
        text = self.source.text
        token = _TOKEN.match(text, self.at)
        assert token and token.lastgroup
        self.line += text.count("\n", self.start, token.start(token.lastgroup))
        self.start = token.start(token.lastgroup)
        self.at = token.end()
        self.kind = token.lastgroup
        self.text = token[token.lastgroup]
        if self.kind == "quoted":
            unescaped = {'\\"': '"', "\\\n": ""}
            self.kind = "name"
            self.text = re.sub(r"\\(?s:.)", lambda pair: unescaped.get(pair[0], pair[0]), self.text)
        elif self.kind == "mark" and self.text == "<":
            self.html()
        elif self.kind == "mark" or (self.kind == "name" and self.text.lower() in _KEYWORDS):
            self.kind = self.text.lower()

    def html(self) -> None:
        depth = 1
        for angle in _ANGLES.finditer(self.source.text, self.at):
            depth += 1 if angle[0] == "<" else -1
            if not depth:
                self.kind = "name"
                self.text = self.source.text[self.at : angle.start()]
                self.at = angle.end()
                return
        raise BadFile("a '<' is never closed. The file may be truncated.", self.line)

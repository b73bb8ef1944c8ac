"""Tell a file's format on positive evidence: its signature, then its suffix, then the shape of its table."""

import re
from contextlib import suppress
from dataclasses import replace

import numpy as np

from vobench.instances.reading import columnar
from vobench.instances.reading.formats import counted, edgelist, yaml_map
from vobench.instances.reading.guessing import edges, lists, rankings
from vobench.instances.reading.guessing.columns import Columns
from vobench.instances.reading.guessing.roles import are_matches
from vobench.instances.reading.guessing.rules import Verdict, first_answer
from vobench.instances.reading.guessing.trial import edges_or_matches, table_format
from vobench.instances.reading.parsed import BadFile, ParsedGraph, UnknownLayout
from vobench.instances.reading.source import Source

_START = 100_000  # characters, in which a signature is looked for
_SIGNATURES = {
    "matrix_market": r"\s*%+matrixmarket",
    "konect": r"\s*%[ \t]*(sym|asym|bip)\b",
    "gexf": r"\s*(<[?!][^>]*>\s*)*+<gexf",
    "graphml": r"\s*<(\?xml|!|graphml)",
    "gml": r"(\s*+(#|creator|version|comment|directed)[^\n]*\n)*+\s*graph\s*\[",
    "dot": r"(\s*+((#|//)[^\n]*\n|/\*([^*]|\*(?!/))*+\*/))*+\s*(strict\s+)?(di)?graph\b(\s*\"[^\"]*\"|[^\n{,;]*+)\s*\{",
    "pajek": r"(\s*+%[^\n]*\n)*+\s*\*(vertices|network|partition|vector)\b",
    "node_link": r'\s*(\[\s*)?\{\s*"[^"\n]*"\s*:',
    "digraph6": r"\s*(>>digraph6<<|&[?-~]+\s*$)",
    "sparse6": r"\s*(>>sparse6<<|:[?-~]+\s*$)",
    "graph6": r"\s*>>graph6<<",
    "preflib": r"(\s*+#[^\n]*\n)*?\s*+#\s*number alternatives",
    "dimacs": r"(\s*+(c\b|[#%])[^\n]*\n)*+\s*p[ \t]+"
    r"([^\s\d]\S*[ \t]+\d+[ \t]+\d+|\d+[ \t]+\d+\s*\n(\s*+[cn]\b[^\n]*\n)*+\s*([ae][ \t]+)?\d+[ \t]+\d)",
    "cmplib": r"\s*nombre del problema",
    "gra": r"\s*opt[ \t]+\d+\s*\n\s*\d+\s*\n",
}
_SUFFIXES = {
    "edgelist": ".edges .edgelist .el .ncol .arcs",
    "adjlist": ".al .adjlist",
    "dimacs": ".gr .col .clq .dimacs .dgf",
    "metis": ".metis",
    "cmplib": ".rnd",
    "gra": ".gra",
    "matrix_market": ".mtx",
    "graphml": ".graphml",
    "gexf": ".gexf",
    "gml": ".gml",
    "dot": ".dot .gv",
    "node_link": ".json .cyjs",
    "graph6": ".g6 .graph6",
    "digraph6": ".d6 .digraph6",
    "sparse6": ".s6 .sparse6",
    "preflib": ".soc .soi .toc .toi .wmd .cat",
    "matrix": ".mat .matrix .lop",
}
# Formats that are known and not read: their suffixes, and what starts one of their lines.
_OTHERS = {
    "a circuit netlist": (".bench .blif .hgr .v .aag", r"(INPUT|OUTPUT)\(\w|\.(model|inputs) |module \w+ ?\("),
    "Cytoscape's SIF": (".sif", None),
    "LGL": (".lgl", r"\A# \S+\n([^#\s]\S*( [\d.]+)?\n)++# \S+$"),
    "GDF": (".gdf", r"nodedef>"),
    "a Harwell-Boeing matrix": (".rua .rsa .psa .pua .hb .rb", r"[RCPIrcpi][SUHZRsuhzr][AEae] +\d+ +\d+ +\d+.*\n *\("),
    "UCINET's DL": (".dl", r"\A(DL|dl)[ ,\n]+[Nn] ?="),
    "LEDA's format": (".gw .lgr", r"LEDA\.GRAPH"),
    "Trivial Graph Format": (".tgf", r"\A(\d+( .*)?\n)++#\n\d+ \d+"),
    "TSPLIB": (".tsp .atsp .hcp", r"EDGE_(WEIGHT_TYPE|DATA_FORMAT) ?:"),
}


def detect(source: Source, given: str | None) -> Verdict:
    """It does not depend on whether the weights count."""
    if given:
        return Verdict(given.lower(), "it was given")
    source = replace(source, notes=[], roles={})
    return first_answer(_RULES, source) or table_format(_deciding_part(source))


def _signature(source: Source) -> Verdict | None:
    """`%%MatrixMarket`, `p edge 4 4`, `digraph {`"""
    if source.binary:
        return Verdict("numpy", "it starts as numpy's files do", is_declared=True)
    start = source.text[:_START]
    for name, signature in _SIGNATURES.items():
        if re.match(signature, start, re.IGNORECASE):
            return Verdict(name, "it starts as that format does", is_declared=True)
    return None


def _given_columns(source: Source) -> Verdict | None:
    """`--columns a,b`"""
    if not source.columns:
        return None
    return Verdict(edges_or_matches(_deciding_part(source)), "the columns were given")


def _known_and_not_read(source: Source) -> None:
    """`circuit.blif`, or `nodedef>` in a file whose name says nothing."""
    start = "" if _format_of_suffix(source) else source.text[:_START]
    for what, (suffixes, mark) in _OTHERS.items():
        is_marked = mark and re.search(f"^(?:{mark})", start, re.MULTILINE)
        if is_marked or source.suffix in suffixes.split():
            refusal = UnknownLayout(f"this is {what}, which is not read.")
            if source.suffix == ".sif" and all(len(row.cells) == 3 for row in source.rows()):
                refusal.remedies.append({"columns": "1,3"})
            raise refusal


def _suffix(source: Source) -> Verdict | None:
    """`g.metis`. The names of edge lists say less, so they come later."""
    name = _format_of_suffix(source)
    if name is None or name == "edgelist":
        return None
    return Verdict(name, f"its name ends in {source.suffix}")


def _attribute_dicts(source: Source) -> Verdict | None:
    """`a b {'weight': 3}`"""
    if not edges.has_attribute_dicts(source):
        return None
    return Verdict("edgelist", "its lines end in attributes, as networkx writes them")


def _arrows(source: Source) -> Verdict | None:
    """`a --> b`"""
    if not lists.has_arrows(source):
        return None
    return Verdict("arrows", "its lines have an arrow between two names")


def _large_under_counts(source: Source) -> Verdict | None:
    """`8846 31839`, above just so many edges."""
    if not counted.large_counted_edgelist(source):
        return None
    return Verdict("counted_edgelist", "its first line counts the edges")


def _suffix_of_edges(source: Source) -> Verdict | None:
    """`g.edges` is an edge list, which may be under its counts."""
    if _format_of_suffix(source) != "edgelist":
        return None
    part = _deciding_part(source)
    try:
        verdict = table_format(part)
    except BadFile as doubt:
        if {"format": "counted_edgelist"} in doubt.remedies:
            raise
    else:
        if verdict.format == "counted_edgelist":
            return verdict
    return Verdict(edges_or_matches(part), f"its name ends in {source.suffix}")


def _written_ballots(source: Source) -> Verdict | None:
    """`a > b > c`"""
    if not rankings.is_written_out(source):
        return None
    return Verdict("ballots", "its lines are rankings")


def _yaml_lists(source: Source) -> Verdict | None:
    """`a: [b, c]`"""
    if not yaml_map.has_lists(source):
        return None
    return Verdict("yaml", "it has a list under a name, as YAML writes one")


def _lists_after_colons(source: Source) -> Verdict | None:
    """`a: b c`"""
    if not lists.has_colons(source):
        return None
    return Verdict("adjlist", "its lines have a vertex, a colon and other vertices")


_RULES = (
    _signature,
    _given_columns,
    _known_and_not_read,
    _suffix,
    _attribute_dicts,
    _arrows,
    _large_under_counts,
    _suffix_of_edges,
    _written_ballots,
    _yaml_lists,
    _lists_after_colons,
)


def _format_of_suffix(source: Source) -> str | None:
    return next((name for name, suffixes in _SUFFIXES.items() if source.suffix in suffixes.split()), None)


def _deciding_part(source: Source) -> Source:
    """The first lines of a large, regular edge list, if the rest cannot change the verdict. Otherwise the whole."""
    if columnar.is_large(source):
        sample = edges.sample_of(source).on_trial()
        with suppress(BadFile):
            if _speaks_for_the_rest(sample, source):
                return sample
    return source.on_trial()


def _speaks_for_the_rest(sample: Source, source: Source) -> bool:
    if not source.columns and table_format(sample).format != "edgelist":
        return False
    reading = edges.large_reading(source)
    graph = edgelist.by_columns(source, reading) if reading else None
    sheet = Columns.of(sample)
    if graph is None or are_matches(sheet):
        return False
    return bool(sheet.header) or not _may_be_lists_or_counted(graph, sheet)


def _may_be_lists_or_counted(graph: ParsedGraph, sheet: Columns) -> bool:
    counts_rows = str(graph.m - 1) in sheet.rows[0].cells
    return counts_rows or (sheet.width > 2 and np.bincount(graph.tails).max() == 1)

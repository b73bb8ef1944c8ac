"""Tell a file's format on positive evidence: its signature, then its suffix, then the shape of its table."""

import re
from contextlib import suppress
from dataclasses import replace

import numpy as np

from vobench.instances.reading import columnar
from vobench.instances.reading.formats import adjlist, ballots, counted, dependencies, edgelist, yaml_map
from vobench.instances.reading.parsed import BadFile, ParsedGraph
from vobench.instances.reading.source import Source
from vobench.instances.reading.tables.columns import Columns
from vobench.instances.reading.tables.roles import are_matches
from vobench.instances.reading.tables.trial import edges_or_matches, table_format

_SIGNATURES = {
    "matrix_market": r"\s*%+matrixmarket",
    "konect": r"\s*%[ \t]*(sym|asym|bip)\b",
    "gexf": r"\s*(<[?!][^>]*>\s*)*+<gexf",
    "graphml": r"\s*<(\?xml|!|graphml)",
    "gml": r"(\s*+(#|creator|version|comment)[^\n]*\n)*+\s*graph\s*\[",
    "dot": r"(\s*+((#|//)[^\n]*\n|/\*([^*]|\*(?!/))*+\*/))*+\s*(strict\s+)?(di)?graph\b(\s*\"[^\"]*\"|[^\n{,;]*+)\s*\{",
    "pajek": r"(\s*+%[^\n]*\n)*+\s*\*(vertices|network|partition|vector)\b",
    "node_link": r'\s*(\[\s*)?\{\s*"[^"\n]*"\s*:',
    "digraph6": r"\s*(>>digraph6<<|&[?-~]+\s*$)",
    "sparse6": r"\s*(>>sparse6<<|:[?-~]+\s*$)",
    "graph6": r"\s*>>graph6<<",
    "preflib": r"(\s*+#[^\n]*\n)*?\s*+#\s*number alternatives",
    "dimacs": r"(\s*+(c\b|[#%])[^\n]*\n)*+\s*p[ \t]+[^\s\d]\S*[ \t]+\d+[ \t]+\d+",
    "cmplib": r"\s*nombre del problema",
    "gra": r"\s*opt[ \t]+\d+\s*\n\s*\d+\s*\n",
}
_SUFFIXES = {
    "edgelist": ".edges .edgelist .el .ncol .arcs",
    "adjlist": ".al .adjlist",
    "dimacs": ".gr .col .clq .dimacs",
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


def detect(source: Source) -> tuple[str, str]:
    """The format, and the reason for it. It does not depend on whether the weights count."""
    source = replace(source, notes=[], roles={})
    if source.binary:
        return "numpy", "it starts as numpy's files do"
    start = source.text[:100_000]
    for name, signature in _SIGNATURES.items():
        if re.match(signature, start, re.IGNORECASE):
            return name, "it starts as that format does"
    if source.columns:
        return edges_or_matches(_deciding_part(source)), "the columns were given"
    by_suffix = next((name for name, suffixes in _SUFFIXES.items() if source.suffix in suffixes.split()), None)
    for what, (suffixes, mark) in _OTHERS.items():
        is_marked = mark and not by_suffix and re.search(f"^(?:{mark})", start, re.MULTILINE)
        if is_marked or source.suffix in suffixes.split():
            remedies = (
                [{"columns": "1,3"}]
                if source.suffix == ".sif" and all(len(row.cells) == 3 for row in source.rows())
                else []
            )
            raise BadFile(f"this is {what}, which is not read. Write it as an edge list or GraphML.", None, remedies)
    if by_suffix and by_suffix != "edgelist":
        return by_suffix, f"its name ends in {source.suffix}"
    if edgelist.has_attribute_dicts(source):
        return "edgelist", "its lines end in attributes, as networkx writes them"
    if dependencies.has_arrows(source):
        return "arrows", "its lines have an arrow between two names"
    if columnar.is_large(source) and counted.large_counted_edgelist(source):
        return "counted_edgelist", "its first line counts the edges"
    if by_suffix:
        part = _deciding_part(source)
        with suppress(BadFile):
            found = table_format(part)
            if found[0] == "counted_edgelist":
                return found
        return edges_or_matches(part), f"its name ends in {source.suffix}"
    if ballots.is_written_out(source):
        return "ballots", "its lines are rankings"
    if yaml_map.has_lists(source):
        return "yaml", "it has a list under a name, as YAML writes one"
    if adjlist.has_colons(source):
        return "adjlist", "its lines have a vertex, a colon and other vertices"
    return table_format(_deciding_part(source))


def _deciding_part(source: Source) -> Source:
    """The first lines of a large, regular edge list, if the rest cannot change the verdict. Otherwise the whole."""
    sample = source.head(edgelist.SAMPLE_LINES).on_trial()
    with suppress(BadFile):
        if columnar.is_large(source) and (source.columns or table_format(sample)[0] == "edgelist"):
            found = edgelist.large_edgelist(source)
            sheet = Columns.of(sample)
            if found and not are_matches(sheet) and (sheet.header or not _may_be_lists_or_counted(found[2], sheet)):
                return sample
    return source.on_trial()


def _may_be_lists_or_counted(graph: ParsedGraph, sheet: Columns) -> bool:
    counts_rows = str(graph.m - 1) in sheet.rows[0].cells
    return counts_rows or (sheet.width > 2 and np.bincount(graph.tails).max() == 1)

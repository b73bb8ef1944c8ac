"""Tell a file's format on positive evidence: its signature, then its suffix, then the shape of its table."""

import re

from vobench.instances.reading import sniffing
from vobench.instances.reading.formats import adjlist, ballots, edgelist
from vobench.instances.reading.parsed import BadFile
from vobench.instances.reading.source import Source

_SIGNATURES = {
    "matrix_market": r"\s*%+matrixmarket",
    "konect": r"\s*%[ \t]*(sym|asym|bip)\b",
    "gexf": r"\s*(<[?!][^>]*>\s*)*+<gexf",
    "graphml": r"\s*<(\?xml|!|graphml)",
    "gml": r"(\s*+(#|creator|version|comment)[^\n]*\n)*+\s*graph\s*\[",
    "dot": r"(\s*+((#|//)[^\n]*\n|/\*([^*]|\*(?!/))*+\*/))*+\s*(strict\s+)?(di)?graph\b(\s*\"[^\"]*\"|[^\n{,;]*+)\s*\{",
    "pajek": r"(\s*+%[^\n]*\n)*+\s*\*(vertices|network)\b",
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
    "node_link": ".json",
    "graph6": ".g6 .graph6",
    "digraph6": ".d6 .digraph6",
    "sparse6": ".s6 .sparse6",
    "preflib": ".soc .soi .toc .toi .wmd .cat",
    "matrix": ".mat .matrix .lop",
}
# Formats that are known and not read: their suffixes, and what starts one of their lines.
_OTHERS = {
    "a circuit netlist": (".bench .blif .hgr .v .aag", r"(INPUT|OUTPUT)\(\w|\.(model|inputs) |module \w+ ?\("),
    "Cytoscape's SIF (for the edges alone, one a line, use --columns 1,3)": (".sif", None),
    "LGL": (".lgl", r"\A# \S+\n([^#\s]\S*( [\d.]+)?\n)++# \S+$"),
    "GDF": (".gdf", r"nodedef>"),
    "a Harwell-Boeing matrix": (".rua .rsa .psa .pua .hb .rb", r"[RCPIrcpi][SUHZRsuhzr][AEae] +\d+ +\d+ +\d+.*\n *\("),
    "UCINET's DL": (".dl", r"\A(DL|dl)[ ,\n]+[Nn] ?="),
    "LEDA's format": (".gw .lgr", r"LEDA\.GRAPH"),
    "Trivial Graph Format": (".tgf", r"\A(\d+( .*)?\n)++#\n\d+ \d+"),
    "TSPLIB": (".tsp .atsp .hcp", r"EDGE_(WEIGHT_TYPE|DATA_FORMAT) ?:"),
}


def detect(source: Source) -> str:
    if source.binary:
        return "numpy"
    start = source.text[:100_000]
    for name, signature in _SIGNATURES.items():
        if re.match(signature, start, re.IGNORECASE):
            return name
    if source.columns:
        return sniffing.by_columns(source)
    by_suffix = next((name for name, suffixes in _SUFFIXES.items() if source.suffix in suffixes.split()), None)
    for what, (suffixes, mark) in _OTHERS.items():
        if source.suffix in suffixes.split() or (
            mark and not by_suffix and re.search(f"^(?:{mark})", start, re.MULTILINE)
        ):
            raise BadFile(f"this is {what}, which is not read. Write the graph as an edge list or GraphML.")
    if by_suffix and by_suffix != "edgelist":
        return by_suffix
    if edgelist.has_attribute_dicts(source):
        return "edgelist"
    if by_suffix:
        return sniffing.of_edge_list(source)
    if ballots.is_written_out(source):
        return "ballots"
    return "adjlist" if adjlist.has_colons(source) else sniffing.of_table(source)

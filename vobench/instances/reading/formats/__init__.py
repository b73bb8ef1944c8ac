"""One parser for each file format. None imports from the guesser."""

from collections.abc import Callable

from vobench.instances.reading.formats import (
    adjlist,
    arrays,
    ballots,
    counted,
    dependencies,
    dimacs,
    dot,
    edgelist,
    gexf,
    gml,
    gra,
    graph6,
    graphml,
    konect,
    matches,
    matrix,
    matrix_market,
    metis,
    node_link,
    pajek,
    preflib,
    yaml_map,
)
from vobench.instances.reading.layout import Reading
from vobench.instances.reading.parsed import ParsedGraph
from vobench.instances.reading.source import COMMENTS, Source

# A parser gives every cell, token or key a role, or raises BadFile. What it leaves out goes into the source's notes.
# A table could be laid out in many ways, so its parser is told which.
TABLES: dict[str, Callable[[Source, Reading], ParsedGraph]] = {
    "edgelist": edgelist.edgelist,
    "adjlist": adjlist.adjlist,
    "dependencies": dependencies.dependencies,
    "arrows": dependencies.arrows,
    "matches": matches.matches,
    "ballots": ballots.ballots,
    "ranks": ballots.ranks,
    "matrix": matrix.matrix,
    "lolib": matrix.matrix,
}
# These formats fix their own layout.
FIXED: dict[str, Callable[[Source], ParsedGraph]] = {
    "counted_edgelist": counted.counted_edgelist,
    "konect": konect.konect,
    "preflib": preflib.preflib,
    "matrix_market": matrix_market.matrix_market,
    "numpy": arrays.arrays,
    "dimacs": dimacs.dimacs,
    "pace": dimacs.dimacs,
    "metis": metis.metis,
    "cmplib": counted.cmplib,
    "gra": gra.gra,
    "graphml": graphml.graphml,
    "gexf": gexf.gexf,
    "gml": gml.gml,
    "dot": dot.dot,
    "pajek": pajek.pajek,
    "node_link": node_link.node_link,
    "yaml": yaml_map.yaml_map,
    "graph6": graph6.graph6,
    "digraph6": graph6.digraph6,
    "sparse6": graph6.sparse6,
}
FORMATS = (*TABLES, *FIXED)
# What starts a comment, in those of the fixed formats that hold one edge or one vertex a line.
LINE_COMMENTS = {
    **dict.fromkeys(("counted_edgelist", "konect", "matrix_market", "metis", "cmplib"), COMMENTS),
    **dict.fromkeys(("dimacs", "pace"), dimacs.COMMENTS),
}


def parse(source: Source, reading: Reading) -> ParsedGraph:
    if reading.format in TABLES:
        return TABLES[reading.format](source, reading)
    return FIXED[reading.format](source)


def goes_by_lines(format: str) -> bool:
    """Whether its lines can be counted against its arcs."""
    return format in TABLES or format in LINE_COMMENTS

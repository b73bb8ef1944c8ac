"""One reader for each file format."""

from typing import Protocol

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
from vobench.instances.reading.parsed import ParsedGraph
from vobench.instances.reading.source import Source


class Reader(Protocol):
    """Gives every cell, token or key of a file a role, or raises BadFile. What it leaves out goes into the notes."""

    def __call__(self, source: Source) -> ParsedGraph: ...


FORMATS: dict[str, Reader] = {
    "edgelist": edgelist.edgelist,
    "counted_edgelist": counted.counted_edgelist,
    "adjlist": adjlist.adjlist,
    "dependencies": dependencies.dependencies,
    "arrows": dependencies.arrows,
    "konect": konect.konect,
    "matches": matches.matches,
    "ballots": ballots.ballots,
    "ranks": ballots.ranks,
    "preflib": preflib.preflib,
    "matrix": matrix.matrix,
    "lolib": matrix.matrix,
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

"""One parser for each file format: a function from a `Source` to a `Listing`."""

from collections.abc import Callable

from vobench.instances.formats import counted, graph6, lists, markup, matrix, matrix_market, preflib
from vobench.instances.formats.detection import detect
from vobench.instances.formats.listing import Listing
from vobench.instances.formats.source import Source

__all__ = ["FORMATS", "detect"]

FORMATS: dict[str, Callable[[Source], Listing]] = {
    "edgelist": lists.edgelist,
    "counted_edgelist": counted.counted_edgelist,
    "adjlist": lists.adjlist,
    "matrix": matrix.matrix,
    "lolib": matrix.matrix,
    "dimacs": counted.dimacs,
    "pace": counted.dimacs,
    "metis": counted.metis,
    "cmplib": counted.cmplib,
    "gra": counted.gra,
    "matrix_market": matrix_market.matrix_market,
    "graphml": markup.graphml,
    "gml": markup.gml,
    "dot": markup.dot,
    "graph6": graph6.graph6,
    "digraph6": graph6.digraph6,
    "preflib": preflib.preflib,
}

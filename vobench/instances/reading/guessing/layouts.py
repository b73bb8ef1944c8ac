"""Once the format is known, make the rest of the `Reading`."""

from collections.abc import Callable

from vobench.instances.reading.formats import LINE_COMMENTS
from vobench.instances.reading.guessing import contests, edges, lists, matrices, rankings
from vobench.instances.reading.layout import Reading
from vobench.instances.reading.parsed import BadFile
from vobench.instances.reading.source import Source

_LAYOUTS: dict[str, Callable[[Source], Reading]] = {
    "edgelist": edges.edge_reading,
    "adjlist": lists.adjacency_reading,
    "dependencies": lists.dependency_reading,
    "arrows": lists.arrow_reading,
    "matches": contests.match_reading,
    "ballots": rankings.ballot_reading,
    "ranks": rankings.rank_reading,
    "matrix": matrices.matrix_reading,
    "lolib": matrices.matrix_reading,
}


def guess_layout(source: Source, format: str) -> Reading:
    _check_fit(source, format)
    if format not in _LAYOUTS:
        return Reading(format, comments=LINE_COMMENTS.get(format, ()))
    reading = _LAYOUTS[format](source)
    reading.format = format
    return reading


def _check_fit(source: Source, format: str) -> None:
    if source.binary and format != "numpy":
        raise BadFile(f"this is a file of numpy's, so it cannot be read as {format}.")
    if format == "numpy" and not source.binary:
        raise BadFile("this is no file of numpy's, so it cannot be read as numpy.")
    most_columns = {"matches": 4, "edgelist": 3}.get(format, 0)
    if source.columns and len(source.columns) > most_columns:
        raise BadFile(f"--columns {','.join(source.columns)} does not apply to the format {format}.")

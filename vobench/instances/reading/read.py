"""`read_graph`: decode a file, guess its `Reading`, parse it, and check that its lines add up."""

from __future__ import annotations

import os
import warnings
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from vobench.core.adapters import to_networkx
from vobench.core.errors import unknown
from vobench.core.labelled import LabelledGraph
from vobench.core.problems import Problem
from vobench.instances.reading import columnar, formats, own_reader, refusing
from vobench.instances.reading.assembling import assemble
from vobench.instances.reading.counting import check_lines
from vobench.instances.reading.formats import FORMATS, graph6, parquet, records
from vobench.instances.reading.guessing import doubts
from vobench.instances.reading.guessing.detection import detect
from vobench.instances.reading.guessing.layouts import guess_layout
from vobench.instances.reading.layout import Reading
from vobench.instances.reading.parsed import BadFile, Flags, ParsedGraph
from vobench.instances.reading.source import Source

if TYPE_CHECKING:
    import networkx as nx

DIRECTION_NOTE = "direction not stated, so taken as arcs"  # a sweep's warning looks for it in stored rows
_TEXT_FLAGS = ("format", "encoding", "decimal", "columns")  # which a user's reader has no use for


class ReadFile(NamedTuple):
    """A graph, how its file was read, the role of each column or key, and what was dropped or assumed."""

    graph: LabelledGraph
    reading: Reading
    roles: dict[str, str]
    notes: list[str]


def read_graph(
    path: str | os.PathLike,
    format: str | None = None,
    directed: bool | None = None,
    weighted: bool = True,
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    columns: Sequence[str | int] | str | None = None,
    reverse: bool = False,
    reader: own_reader.OwnReader | None = None,
) -> nx.Graph:
    """Read a graph file. By default, the format is told from the file's name and content.

    Parameters
    ----------
    path : path
        The file, which may be compressed with gzip, xz or bzip2.
    format : str, optional
        One of the formats in ``vobench list``.
    directed : bool, optional
        Overrides the direction that the file gives. If neither gives one, the graph is directed; a problem other
        than ``fas`` then refuses it if it is acyclic, and warns if it would have another value as undirected.
    weighted : bool
        If false, the numbers on the arcs are ignored. Repeated arcs add up either way.
    encoding : str, optional
        The text encoding, such as "cp1252".
    decimal : {".", ","}, optional
        The decimal mark.
    columns : sequence or str, optional
        A table's source, target and perhaps weight, by name or by number from 1.
    reverse : bool
        If true, every arc is turned round.
    reader : callable or str, optional
        Your own function, or its name as ``"module.function"``, for a layout that no format fits. It gets the file as
        a `pathlib.Path`, and returns a networkx or igraph graph, or a square matrix. `directed`, `weighted` and
        `reverse` apply to what it returns.

    Returns
    -------
    networkx.Graph or networkx.DiGraph
        ``graph.graph["description"]`` says what the file was taken for, and what was left out.

    Raises
    ------
    ValueError
        If no reading accounts for the whole file, or several do. The message shows the options that work.
    OSError
        If the file cannot be opened.

    Warns
    -----
    UserWarning
        If labels look like slips, such as ``Lynx`` beside ``lynx``. They are kept as typed.

    Examples
    --------
    >>> import pathlib, vobench
    >>> _ = pathlib.Path("games.csv").write_text("loser,winner\\nbox,ash\\ncob,box\\n")
    >>> list(vobench.read_graph("games.csv").edges)
    [('ash', 'box'), ('box', 'cob')]

    >>> import networkx as nx
    >>> def walk(path):
    ...     return nx.path_graph(path.read_text().split("/"))
    >>> _ = pathlib.Path("walk.txt").write_text("ash/box/cob")
    >>> list(vobench.read_graph("walk.txt", reader=walk).edges)
    [('ash', 'box'), ('box', 'cob')]
    """
    flags = {
        "format": format,
        "directed": directed,
        "weighted": weighted,
        "encoding": encoding,
        "decimal": decimal,
        "columns": columns,
        "reverse": reverse,
        "reader": reader,
    }
    return to_networkx(read_and_warn(path, flags))


def read_and_warn(path: str | os.PathLike, flags: Flags) -> LabelledGraph:
    file = read(path, flags)
    for slip in file.reading.slips:
        warnings.warn(f"{path}: {slip}.", stacklevel=3)
    return file.graph


def read(path: str | os.PathLike, flags: Flags) -> ReadFile:
    """`flags` are the arguments of `read_graph`."""
    if flags.get("format") is not None and str(flags["format"]).lower() not in FORMATS:
        raise unknown("format", flags["format"], FORMATS)
    if flags.get("decimal") not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', not {flags['decimal']!r}.")
    try:
        if flags.get("reader") is not None:
            return _read_with_own_reader(Path(path), flags)
        return _read(Path(path), flags)
    except BadFile as error:
        refusal = error.with_traceback(None)  # which would keep the whole text in memory

    def attempt(remedy: Flags) -> tuple[LabelledGraph, list[str]]:
        file = _read(Path(path), flags | remedy)
        return file.graph, file.notes

    raise refusal.at(path, refusing.advice(refusal, attempt))


def read_line(text: str, line: int, flags: Flags) -> LabelledGraph:
    """One of the graphs of a graph6, digraph6 or sparse6 file."""
    format = graph6.format_of(text)
    try:
        parsed = graph6.decode(format, text, line)
    except BadFile as error:
        raise ValueError(f"This is no {format} graph: {error}") from None
    return _graph(parsed, Reading(format, "by its first character"), flags, [])


def how_read(graph: LabelledGraph, problem: Problem) -> str:
    """What a file was taken for under this problem."""
    description = graph.attributes["description"]
    if problem.needs_direction and not graph.directed and graph.attributes.get("symmetric_matrix"):
        return f"{description}, taken as two-way arcs"
    if graph.direction_matters(problem):
        return f"{description}, {DIRECTION_NOTE}"
    return description


def _read(path: Path, flags: Flags) -> ReadFile:
    source = _open(path, flags)
    reading, parsed = _parse(source, flags.get("format"))
    notes = source.notes + reading.slips
    roles = source.roles
    is_large = columnar.is_large(source)
    del source  # and with it the text
    if is_large:
        columnar.release_memory()
    return ReadFile(_graph(parsed, reading, flags, notes), reading, roles, notes)


def _read_with_own_reader(path: Path, flags: Flags) -> ReadFile:
    for name in _TEXT_FLAGS:
        if flags.get(name) is not None:
            raise ValueError(f"{name} does not apply with a reader, which opens the file itself.")
    parsed = own_reader.parse(path, flags["reader"])
    reading = Reading(f"reader {own_reader.name_of(flags['reader'])}", "it was given")
    notes: list[str] = []
    return ReadFile(_graph(parsed, reading, flags, notes), reading, {}, notes)


def _open(path: Path, flags: Flags) -> Source:
    columns = _column_names(flags.get("columns"))
    weighted = flags.get("weighted", True)
    source = Source.open(path, flags.get("encoding"), weighted=weighted, decimal=flags.get("decimal"), columns=columns)
    source.strict = not flags.get("format") and not columns
    if source.binary.startswith(b"PAR1"):
        return parquet.as_text(source)
    if str(flags.get("format")).lower() == "node_link":
        return source
    return records.as_text(source)


def _parse(source: Source, given: str | None) -> tuple[Reading, ParsedGraph]:
    verdict = None
    try:
        verdict = detect(source, given)
        reading = guess_layout(source, verdict.format)
        reading.reason = verdict.reason
        parsed = formats.parse(source, reading)
        if formats.goes_by_lines(reading.format):
            check_lines(source.text, reading, parsed)
        doubts.review(source, reading, parsed)
    except BadFile as error:
        refusing.explain(error, source, verdict)
        raise
    return reading, parsed


def _graph(parsed: ParsedGraph, reading: Reading, flags: Flags, notes: list[str]) -> LabelledGraph:
    """It also completes the reading, with what only the parser could find."""
    if flags.get("reverse"):
        parsed = replace(parsed, tails=parsed.heads, heads=parsed.tails)
        notes.append("then every arc reversed")
    graph = assemble(parsed, flags.get("directed"), flags.get("weighted", True), notes)
    reading.left_out |= parsed.other_lines
    reading.directed = None if graph.attributes.get("direction_unstated") else graph.directed
    direction = "directed" if graph.directed else "undirected"
    weights = "weighted" if (graph.weights != 1).any() else "unweighted"
    graph.attributes["format"] = reading.format
    graph.attributes["description"] = ", ".join([reading.format, direction, weights, *notes])
    return graph


def _column_names(columns: Sequence[str | int] | str | None) -> list[str] | None:
    if columns is None:
        return None
    names = [str(name).strip() for name in (columns.split(",") if isinstance(columns, str) else columns)]
    if not (2 <= len(names) <= 4 and all(names)):
        raise ValueError(
            f"columns must be SOURCE,TARGET[,WEIGHT], or for matches NAME,NAME,SCORE,SCORE, not {columns!r}."
        )
    return names

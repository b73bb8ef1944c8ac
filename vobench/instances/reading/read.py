"""`read_graph`: decode a file, tell its format, read it, and if that fails, find the flags that would work."""

from __future__ import annotations

import os
import shlex
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from vobench.core.adapters import to_networkx
from vobench.core.errors import unknown
from vobench.core.labelled import LabelledGraph
from vobench.instances.reading import columnar
from vobench.instances.reading.assembling import assemble
from vobench.instances.reading.detection import detect
from vobench.instances.reading.formats import FORMATS, parquet, records
from vobench.instances.reading.parsed import BadFile, Flags, ParsedGraph
from vobench.instances.reading.source import Source
from vobench.instances.reading.tables.doubts import LabelDoubt, check_labels, likely_slips

if TYPE_CHECKING:
    import networkx as nx

# In these, nothing but its place makes a cell a label, so a stray cell could pass for a vertex.
_PLAIN_TABLES = ("edgelist", "counted_edgelist", "adjlist", "dependencies", "matches", "ballots")
_MOST_REMEDIES = 6


class Reading(NamedTuple):
    """A graph, why its format was chosen, the role of each column or key, and what was dropped or assumed."""

    graph: LabelledGraph
    reason: str
    roles: dict[str, str]
    notes: list[str]
    slips: list[str]  # those of the notes that may mean a mistake in the file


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
) -> nx.Graph:
    """Read a graph file. By default, the format is told from the file's name and content.

    Parameters
    ----------
    path : path
        The file, which may be gzipped.
    format : str, optional
        One of the formats in ``vobench list``.
    directed : bool, optional
        Overrides the direction that the format gives.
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
    """
    flags = {
        "format": format,
        "directed": directed,
        "weighted": weighted,
        "encoding": encoding,
        "decimal": decimal,
        "columns": columns,
        "reverse": reverse,
    }
    return to_networkx(read_and_warn(path, flags))


def read_and_warn(path: str | os.PathLike, flags: Flags) -> LabelledGraph:
    reading = read(path, flags)
    for slip in reading.slips:
        warnings.warn(f"{path}: {slip}.", stacklevel=3)
    return reading.graph


def read(path: str | os.PathLike, flags: Flags) -> Reading:
    """`flags` are the arguments of `read_graph`."""
    if flags.get("format") is not None and str(flags["format"]).lower() not in FORMATS:
        raise unknown("format", flags["format"], FORMATS)
    if flags.get("decimal") not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', not {flags['decimal']!r}.")
    try:
        return _read(Path(path), flags)
    except BadFile as error:
        refusal = error.with_traceback(None)  # which would keep the whole text in memory
    tried = "".join(f"\n  {line}" for line in dict.fromkeys(_working(Path(path), flags, {}, refusal)))
    raise refusal.at(path, f"\nWhat each of these would give:{tried}" if tried else "")


def how_read(graph: LabelledGraph, taken: LabelledGraph) -> str:
    """What a file was taken for, once a problem has taken its graph."""
    description = graph.attributes["description"]
    return f"{description}, taken as two-way arcs" if taken.directed and not graph.directed else description


def _read(path: Path, flags: Flags) -> Reading:
    weighted = flags.get("weighted", True)
    columns = _column_names(flags.get("columns"))
    source = Source.open(path, flags.get("encoding"), weighted=weighted, decimal=flags.get("decimal"), columns=columns)
    source.strict = not flags.get("format") and not columns
    if source.binary.startswith(b"PAR1"):
        source = parquet.as_text(source)
    elif str(flags.get("format")).lower() != "node_link":
        source = records.as_text(source)
    name, reason = (flags["format"].lower(), "it was given") if flags.get("format") else detect(source)
    if bool(source.binary) != (name == "numpy"):
        raise BadFile(f"this is {'a' if source.binary else 'no'} file of numpy's, so it cannot be read as {name}.")
    if columns and not (name == "matches" or (name == "edgelist" and len(columns) < 4)):
        raise BadFile(f"--columns {','.join(columns)} does not apply to the format {name}.")
    parsed = _parse(source, name)
    slips = likely_slips(parsed) if name in _PLAIN_TABLES else []
    notes = source.notes + slips
    roles = source.roles
    is_large = columnar.is_large(source)
    del source  # and with it the text
    if is_large:
        columnar.release_memory()
    if flags.get("reverse"):
        parsed = replace(parsed, tails=parsed.heads, heads=parsed.tails)
        notes.append("then every arc reversed")
    graph = assemble(parsed, flags.get("directed"), weighted, notes)
    kind = [name, "directed" if graph.directed else "undirected"]
    kind.append("weighted" if (graph.weights != 1).any() else "unweighted")
    graph.attributes.update(format=name, description=", ".join(kind + notes))
    return Reading(graph, reason, roles, notes, slips)


def _parse(source: Source, name: str) -> ParsedGraph:
    parsed = None
    try:
        parsed = FORMATS[name](source)
        if name in _PLAIN_TABLES:
            check_labels(parsed)
    except LabelDoubt as doubt:
        if source.strict or parsed is None:
            doubt.remedies = [{"format": name}]
            raise
        source.notes.append(f"doubtful: {str(doubt).partition('. If')[0]}")
    return parsed


def _column_names(columns: Sequence[str | int] | str | None) -> list[str] | None:
    if columns is None:
        return None
    names = [str(name).strip() for name in (columns.split(",") if isinstance(columns, str) else columns)]
    if not (2 <= len(names) <= 4 and all(names)):
        raise ValueError(
            f"columns must be SOURCE,TARGET[,WEIGHT], or for matches NAME,NAME,SCORE,SCORE, not {columns!r}."
        )
    return names


def _working(path: Path, flags: Flags, added: Flags, refusal: BadFile) -> Iterator[str]:
    """Each remedy that reads the file, with what it gives. One may need a second, such as a decimal mark."""
    for remedy in refusal.remedies[:_MOST_REMEDIES]:
        if remedy.keys() & added.keys():
            continue
        try:
            graph, _, _, notes, _ = _read(path, flags | added | remedy)
        except BadFile as error:
            yield from () if added else _working(path, flags, remedy, error)
        except ValueError:
            continue
        else:
            doubts = [note for note in notes if note.startswith("doubtful")]
            if not doubts or isinstance(refusal, LabelDoubt):
                size = f"{graph.n:,} vertices, {graph.m:,} {'arcs' if graph.directed else 'edges'}"
                yield f"`{_as_flags(added | remedy)}`: {size}{_remark(graph, notes)}"


def _remark(graph: LabelledGraph, notes: list[str]) -> str:
    """What a remedy would assume or leave out."""
    if any(note.startswith("doubtful") for note in notes):
        return ", with that label as a vertex"
    total = [f"of total weight {sum(graph.weights.tolist())}"] if (graph.weights != 1).any() else []
    assumed = [note for note in notes if note.startswith(("taking", "columns ignored"))]
    return "".join(f", {remark}" for remark in total + assumed)


def _as_flags(flags: Flags) -> str:
    return " ".join(
        "--unweighted" if name == "weighted" else f"--{name} {shlex.quote(value)}" for name, value in flags.items()
    )

"""Files with a graph on each line, as nauty's generators write them."""

from pathlib import Path

from vobench.instances.reading.formats import graph6
from vobench.instances.reading.parsed import BadFile, Flags
from vobench.instances.reading.source import Source

_FORMATS = ("graph6", "digraph6", "sparse6")
_ENDINGS = {".g6", ".d6", ".s6", *(f".{name}" for name in _FORMATS)}
_SNIFFED = 2**12  # bytes


def graphs_in(path: Path, flags: Flags) -> list[tuple[int, str]]:
    """Each line's number and text, if the file holds several graphs. Otherwise nothing."""
    if "reader" in flags or not _may_hold_graph6(path, flags.get("format")):
        return []
    try:
        lines = Source.open(path).text.splitlines()
    except BadFile:
        return []  # its rows will say why
    graphs = [(number, line.strip()) for number, line in enumerate(lines, 1) if line.strip()]
    graphs = [(number, text) for number, text in graphs if not text.startswith((">A ", ">Z "))]  # nauty's own messages
    return graphs if len(graphs) > 1 else []


def _may_hold_graph6(path: Path, format: str | None) -> bool:
    if format is not None:
        return format in _FORMATS
    if _ENDINGS.intersection(suffix.lower() for suffix in path.suffixes):
        return True
    try:
        with path.open("rb") as file:
            first, second, *_ = file.read(_SNIFFED).decode("ascii").splitlines()
        for text in (first, second):
            graph6.decode(graph6.format_of(text), text, 1)
    except (OSError, ValueError, BadFile):
        return False
    return True

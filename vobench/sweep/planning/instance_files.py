"""`instance=files`: find the files, and the values that a CSV says they have."""

import glob
import os
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import takewhile
from pathlib import Path
from typing import Any

from vobench.core.parameters import Parameter, choice, flag
from vobench.core.problems import FAS, PROBLEMS
from vobench.instances.benchmarks.sets import BenchmarkFile
from vobench.instances.reading.collections import graphs_in
from vobench.instances.reading.formats import FORMATS
from vobench.instances.reading.guessing.delimited import DelimitedText
from vobench.instances.reading.parsed import BadFile, Flags, Row
from vobench.instances.reading.read import read
from vobench.instances.reading.source import Source
from vobench.runtime import plugins
from vobench.sweep.planning.case_graph import total_weight
from vobench.sweep.records import Published

_TEXT = Parameter(None, "text", lambda value: type(value) in (str, int), str)
FILE_PARAMETERS = {
    "path": _TEXT,
    "format": choice(None, *FORMATS),
    "directed": flag(None),
    "weighted": flag(None),
    "encoding": _TEXT,
    "decimal": choice(None, ".", ","),
    "columns": _TEXT,
    "reverse": flag(False),
    "reader": _TEXT,
    "known": _TEXT,
    "only_known": flag(False),
}
_READING_KEYS = ("format", "directed", "encoding", "decimal", "columns", "reverse", "reader")
_VALUE_COLUMNS = ("optimum", "best_known", "maximum")
_NOT_GRAPHS = (".md", ".rst", ".py", ".pyc", ".ipynb", ".yaml", ".pdf", ".png", ".html")

Known = dict[tuple[Path, str], dict[bool, Published]]  # by file and problem, then by whether the weights count


class _Maximum(Published):
    """The forward weight, as the tables of linear ordering give it."""


@dataclass(frozen=True)
class File:
    """One file as one problem takes it. `reading` holds the arguments of `read_graph` that were set.

    `place` identifies it in the store, and `group` is the folder or set by which tables group it.
    """

    path: Path
    name: str
    problem: str
    reading: dict[str, Any]
    known: Published | None
    place: str
    group: str
    download: BenchmarkFile | None = None


def select(settings: Sequence[Mapping[str, Any]], problems: list[str], output: Path) -> Iterator[File]:
    """Each file under each of the grid points of `instance.files`."""
    if any("path" not in given for given in settings):
        raise ValueError("instance=files needs instance.files.path=DIR_OR_GLOB.")
    patterns = [os.path.abspath(os.path.expanduser(given["path"])) for given in settings]
    root = os.path.commonpath([_fixed_folder(pattern) for pattern in patterns]) if patterns else ""
    for given, pattern in zip(settings, patterns, strict=True):
        if given.get("only_known") and "known" not in given:
            raise ValueError("instance.files.only_known needs instance.files.known=CSV.")
        known = read_known(Path(given["known"]).expanduser()) if "known" in given else {}
        reading = {key: given[key] for key in _READING_KEYS if key in given}
        if "reader" in reading:
            plugins.check(reading["reader"], ["path"], {})
        paths = _find(pattern, output)
        if known and not any((path.resolve(), problem) in known for path in paths for problem in problems):
            raise ValueError(
                f"{given['known']} lists none of these files for {', '.join(problems)}. "
                "Its file column is relative to its own folder."
            )
        for path in paths:
            name = os.path.relpath(path, root)
            group = Path(name).parent.as_posix().removesuffix(".") or "files"
            # Named from the output, a file keeps its identity when the project moves or the pattern widens.
            place = os.path.relpath(path.resolve(), output.resolve())
            if lines := graphs_in(path, reading):
                yield from _each_graph(File(path, name, "", reading, None, place, name), lines, problems)
                continue
            for problem in problems:
                optima = known.get((path.resolve(), problem), {})
                for weighted in [given["weighted"]] if "weighted" in given else optima or [True]:
                    if weighted in optima or not given.get("only_known"):
                        how = reading if weighted else {**reading, "weighted": False}
                        published = optima.get(weighted)
                        if isinstance(published, _Maximum):
                            published = _as_minimum(published, path, how)
                        yield File(path, name, problem, how, published, place, group)


def _each_graph(file: File, lines: list[tuple[int, str]], problems: list[str]) -> Iterator[File]:
    """A graph's text goes with it, so that no run has to open the file, and its row shows which graph it is."""
    for number, text in lines:
        reading = {**file.reading, "line": number, "graph6": text}
        for problem in problems:
            yield replace(file, name=f"{file.name}:{number}", problem=problem, reading=reading)


def _as_minimum(maximum: _Maximum, path: Path, flags: Flags) -> Published | None:
    try:
        total = total_weight(read(path, flags).graph.for_problem(FAS))
    except (ValueError, OSError):
        return None  # its rows will say why
    if maximum.value > total:
        raise ValueError(f"{path}: its known maximum, {maximum.value}, is more than its arcs weigh in all, {total}.")
    return Published(total - maximum.value, maximum.proven)


def read_known(path: Path) -> Known:
    known: Known = {}
    try:
        table = DelimitedText.of(Source.open(path))
        header = _known_header(table)
        if header is None:
            raise BadFile(
                "a table of known values needs the columns file, problem, and optimum, best_known or maximum."
            )
        names = [name.lower() for name in header.cells]
        for line, cells in table.rows[table.rows.index(header) + 1 :]:
            row = defaultdict(str, zip(names, cells, strict=False))
            problem = row["problem"] if "." in row["problem"] else row["problem"].lower()
            column = next((name for name in _VALUE_COLUMNS if row[name]), None)
            if column is None:
                continue
            value = table.number(row[column], line)
            if (problem not in PROBLEMS and "." not in problem) or value < 0:
                raise BadFile(f"expected one of {', '.join(PROBLEMS)}, and an optimum of at least 0.", line)
            is_proven = column == "optimum" or _truth("proven", row["proven"] or "false", line)
            published = Published(value, is_proven)
            if column == "maximum":
                if problem != FAS.name:
                    raise BadFile(f"a maximum is the forward weight under fas, and means nothing for {problem}.", line)
                published = _Maximum(value, is_proven)
            optima = known.setdefault(((path.parent / row["file"]).resolve(), problem), {})
            if optima.setdefault(_truth("weighted", row["weighted"], line), published) != published:
                raise BadFile(f"{row['file']} is listed above with another value.", line)
    except BadFile as error:
        raise error.at(path) from None
    return known


def _known_header(table: DelimitedText) -> Row | None:
    for row in table.rows[:10]:
        if any({cell.lower() for cell in row.cells} >= {"file", "problem", value} for value in _VALUE_COLUMNS):
            return row
    return None


def _truth(column: str, text: str, line: int) -> bool:
    if text.lower() not in ("", "true", "1", "yes", "false", "0", "no"):
        raise BadFile(f"{column} must be true or false, not {text!r}.", line)
    return text.lower() in ("", "true", "1", "yes")


def _fixed_folder(pattern: str) -> Path:
    path = Path(pattern)
    if path.exists():
        return path if path.is_dir() else path.parent
    return Path(*takewhile(lambda part: not glob.has_magic(part), path.parent.parts))


def _find(pattern: str, output: Path) -> list[Path]:
    if os.path.isfile(pattern):
        return [Path(pattern)]
    found: set[Path] = set()
    for match in [pattern] if os.path.isdir(pattern) else glob.glob(pattern, recursive=True):
        inside = glob.glob(os.path.join(glob.escape(match), "**"), recursive=True) if os.path.isdir(match) else [match]
        found.update(Path(name) for name in inside if os.path.isfile(name))
    results = output.resolve()
    inside_output = _fixed_folder(pattern).resolve().is_relative_to(results)
    paths = [path for path in found if (inside_output or results not in path.resolve().parents) and _may_be_graph(path)]
    if not paths:
        raise ValueError(f"instance.files.path: no graph files match {pattern}.")
    return sorted(paths)


def _may_be_graph(path: Path) -> bool:
    if path.suffix.lower() in _NOT_GRAPHS or path.stem.lower() in ("readme", "license", "licence", "copying"):
        return False
    if path.suffix.lower() == ".csv":
        with suppress(BadFile):
            return _known_header(DelimitedText.of(Source.open(path).head(50))) is None
    return True

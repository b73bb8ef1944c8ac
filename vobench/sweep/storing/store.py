"""The result store: in `output/runs`, one append-only file of JSON lines for each writer.

The format is in docs/reference/results.md.

No two processes ever write to one file, so a shared filesystem needs no locks, and a crash can tear only a last line.
"""

import gzip
import json
import os
import socket
import sys
import time
import uuid
import warnings
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from itertools import chain
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from vobench.sweep.records import ROW_FIELDS, Row, as_dict
from vobench.sweep.storing.field_types import has_right_types

FORMAT = 1
_SYNC_SECONDS = 0.25

Header = dict[str, Any]  # the format and the provenance

_CONTAINERS = {"tuple": tuple, "frozenset": frozenset}


class Writer:
    """A record reaches the system at once, so it outlives this process, and the disk within a quarter second."""

    def __init__(self, output: Path, header: Header) -> None:
        stamp = time.strftime("%Y%m%dT%H%M%S", time.gmtime())
        self._path = output / "runs" / f"{stamp}-{uuid.uuid4().hex[:8]}.jsonl"
        self._header = {"format": FORMAT, "host": socket.gethostname(), **header}
        self._file: int | None = None
        self._unsynced_since: float | None = None
        with self._plain_errors():
            self._path.parent.mkdir(parents=True, exist_ok=True)

    def append(self, row: Row) -> None:
        with self._plain_errors():
            if self._file is None:
                self._file = os.open(self._path, os.O_WRONLY | os.O_CREAT | os.O_EXCL | os.O_APPEND, 0o666)
                self._write(self._file, self._header)
            self._write(self._file, {**as_dict(row), "finished": round(time.time(), 3)})
        self._unsynced_since = self._unsynced_since or time.monotonic()
        self.sync()

    def sync(self) -> None:
        """Call this often. It flushes to the disk when that is due."""
        if self._file is not None and self._unsynced_since and time.monotonic() > self._unsynced_since + _SYNC_SECONDS:
            with self._plain_errors():
                os.fsync(self._file)
            self._unsynced_since = None

    def close(self) -> None:
        if self._file is not None:
            with self._plain_errors():
                os.fsync(self._file)
                os.close(self._file)

    @staticmethod
    def _write(file: int, record: dict[str, Any]) -> None:
        data = (dumps(record) + "\n").encode()
        while data:
            data = data[os.write(file, data) :]

    @contextmanager
    def _plain_errors(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            advice = "Finished rows are kept. Once this is mended, the same command carries on."
            raise OSError(f"Cannot write to {self._path.parent}: {error.strerror or error}. {advice}") from error


def read(output: Path) -> Iterator[tuple[Header, Iterator[Row]]]:
    """Each writer's header and rows. A row may be followed by later attempts with the same key.

    Damage costs only the lines that it touches. It is warned of, and the file is left as it is.
    """
    for path in sorted([*output.glob("runs/*.jsonl"), *output.glob("runs/*.jsonl.gz")]):
        entries = _entries(path)
        if (first := next(entries, None)) is None:
            continue
        header = first
        if "format" not in first:
            _warn(f"{path} has lost its header, so the provenance of its rows is unknown.")
            header = {"format": FORMAT}
            entries = chain([first], entries)
        if header["format"] != FORMAT:
            raise ValueError(
                f"{path} has store format {header['format']}, and this vobench reads format {FORMAT}. "
                "If the file is whole, upgrade vobench."
            )
        yield {"writer": path.name.partition(".")[0], **header}, map(_row, entries)


def _row(entry: dict[str, Any]) -> Row:
    if entry.keys() <= ROW_FIELDS:
        return Row(**entry)
    return Row(**{name: value for name, value in entry.items() if name in ROW_FIELDS})  # a later release may add some


def _is_row(entry: dict[str, Any]) -> bool:
    if not {"key", "kind", "finished", "status", "problem"} <= entry.keys():
        return False
    if not has_right_types(entry):
        return False
    is_answer = entry["status"] == "ok" and entry["kind"] != "known"
    return not is_answer or all(entry.get(name) is not None for name in ("value", "graph", "lower_bound"))


def _entries(path: Path) -> Iterator[dict[str, Any]]:
    for number, line in enumerate(_lines(path), 1):
        entry = None
        with suppress(ValueError, TypeError, ZeroDivisionError):
            entry = loads(line.decode())
        if isinstance(entry, dict) and (_is_row(entry) or (number == 1 and type(entry.get("format")) is int)):
            yield entry
        elif line.endswith(b"\n") and line.strip():  # a torn last line is expected, and this is not one
            _warn(f"{path}, line {number} is damaged and left out. If it was a row, a resume runs it again.")


def _lines(path: Path) -> Iterator[bytes]:
    if path.suffix != ".gz":
        with path.open("rb") as file:
            yield from file
        return
    lines = []
    try:
        with gzip.open(path) as unpacked:
            for line in unpacked:
                lines.append(line)
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        if "CRC" in str(error):  # some byte has changed, and it may be a digit of any value
            lines = []
        _warn(f"{path} is cut off or damaged ({error}). {len(lines):,} lines are whole, and a resume runs the rest.")
    yield from lines


def _warn(message: str) -> None:
    warnings.warn(message, stacklevel=3)


def portable(value: Any) -> Any:
    """A vertex label or a number as JSON can hold it. A label of any other type becomes its repr."""
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, Fraction):
        return {"$fraction": str(value)}
    if isinstance(value, Real):
        return int(value) if isinstance(value, Integral) else float(value)
    for name, container in _CONTAINERS.items():
        if isinstance(value, container):
            return {f"${name}": [portable(item) for item in value]}
    return repr(value)


def _restored(entry: dict[str, Any]) -> Any:
    if len(entry) == 1:
        [(tag, content)] = entry.items()
        if tag == "$fraction":
            return Fraction(content)
        if tag[:1] == "$" and tag[1:] in _CONTAINERS:
            return _CONTAINERS[tag[1:]](content)
    return dict(zip(map(sys.intern, entry), entry.values(), strict=True))  # or each line would hold its own key strings


dumps = json.JSONEncoder(separators=(",", ":"), default=portable).encode
loads = json.JSONDecoder(object_hook=_restored).decode

"""The result store: in `output/runs`, one append-only file of JSON lines for each writer. See docs/results.md.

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
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from numbers import Integral, Real
from pathlib import Path
from typing import Any

FORMAT = 1
_SYNC_SECONDS = 0.25

Record = dict[str, Any]

# What a worker needs to know, and a reader does not.
_PLANNED_ONLY = frozenset(("given", "module", "path", "variant", "known", "randomised", "first_seed"))
_CONTAINERS = {"tuple": tuple, "frozenset": frozenset}


class Writer:
    """A record reaches the system at once, so it outlives this process, and the disk within a quarter second."""

    def __init__(self, output: Path, header: Record) -> None:
        stamp = time.strftime("%Y%m%dT%H%M%S", time.gmtime())
        self._path = output / "runs" / f"{stamp}-{uuid.uuid4().hex[:8]}.jsonl"
        self._header = {"format": FORMAT, "host": socket.gethostname(), **header}
        self._file: int | None = None
        self._unsynced_since: float | None = None
        with self._plain_errors():
            self._path.parent.mkdir(parents=True, exist_ok=True)

    def append(self, record: Record) -> None:
        stored = {key: value for key, value in record.items() if value not in (None, {}) and key not in _PLANNED_ONLY}
        with self._plain_errors():
            if self._file is None:
                self._file = os.open(self._path, os.O_WRONLY | os.O_CREAT | os.O_EXCL | os.O_APPEND, 0o666)
                self._write(self._file, self._header)
            self._write(self._file, {**stored, "finished": round(time.time(), 3)})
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
    def _write(file: int, record: Record) -> None:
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


def read(output: Path) -> Iterator[tuple[Record, Iterator[Record]]]:
    """Each writer's header and records. A record may be followed by later attempts with the same key."""
    for path in sorted([*output.glob("runs/*.jsonl"), *output.glob("runs/*.jsonl.gz")]):
        records = _lines(path)
        if header := next(records, None):
            if header.get("format") != FORMAT:
                raise ValueError(
                    f"{path} has store format {header.get('format')}, and this vobench reads format {FORMAT}. "
                    "If the file is whole, upgrade vobench."
                )
            yield {"writer": path.name.partition(".")[0], **header}, records


def age(record: Record) -> tuple[int, float]:
    """Of two records with one key, the greater counts. Attempts come first, because hosts' clocks may differ."""
    return record.get("attempt", 0), record["finished"]


def _lines(path: Path) -> Iterator[Record]:
    with gzip.open(path) if path.suffix == ".gz" else path.open("rb") as file:
        for number, line in enumerate(file, 1):
            record = None
            with suppress(ValueError):
                record = loads(line.decode())
            if isinstance(record, dict) and (number == 1 or {"key", "kind", "finished"} <= record.keys()):
                yield record
            elif line.endswith(b"\n") and line.strip():  # a torn last line is expected, and this is not one
                warnings.warn(f"{path}, line {number} is damaged and left out. A resume runs it again.", stacklevel=2)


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


def _restored(entry: Record) -> Any:
    if len(entry) == 1:
        [(tag, content)] = entry.items()
        if tag == "$fraction":
            return Fraction(content)
        if tag[:1] == "$" and tag[1:] in _CONTAINERS:
            return _CONTAINERS[tag[1:]](content)
    return dict(zip(map(sys.intern, entry), entry.values(), strict=True))  # or each line would hold its own key strings


dumps = json.JSONEncoder(separators=(",", ":"), default=portable).encode
loads = json.JSONDecoder(object_hook=_restored).decode

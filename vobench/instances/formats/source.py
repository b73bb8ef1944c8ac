"""From a file's bytes to its text: the one place that knows about gzip, encodings and line ends."""

import codecs
import gzip
import re
import unicodedata
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from vobench.instances.formats.listing import BadFile, Row, number

MAX_BYTES = 2**28  # after unpacking

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "cp950", "cp1252"]


@dataclass
class Source:
    """`notes` collects the guesses that were made, to show to the user."""

    name: str
    text: str
    weighted: bool = True
    decimal: str | None = None
    notes: list[str] = field(default_factory=list)

    @classmethod
    def open(
        cls, path: Path, weighted: bool = True, encoding: str | None = None, decimal: str | None = None
    ) -> "Source":
        data = _read(path)
        if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            raise BadFile("this is a workbook or an archive. Save the sheet as CSV, or unpack it.")
        guessed = None if encoding else _guess_encoding(data)
        try:
            text = data.decode(encoding or guessed or "utf-8")
        except (UnicodeError, LookupError) as error:
            raise BadFile(f"cannot decode it ({error}). Name the right one with --encoding.") from None
        if "\0" in text:
            raise BadFile("this is not a text file. If it is one, name its encoding with --encoding.")
        text = re.sub(r"\r*\n|\r", "\n", text.replace("\ufeff", "").rstrip("\x1a"))
        text = unicodedata.normalize("NFC", text)  # so that é is one label, however it was typed
        if not text.strip():
            raise BadFile("the file is empty.")
        notes = [f"encoding {guessed}"] if guessed else []
        return cls(path.name.lower().removesuffix(".gz"), text, weighted, decimal, notes)

    @property
    def suffix(self) -> str:
        return Path(self.name.removesuffix(".txt")).suffix if not self.name.endswith(".graph.txt") else ""

    @cached_property
    def lines(self) -> list[str]:
        return self.text.removesuffix("\n").split("\n")

    def rows(self, comments: tuple[str, ...] = ("#", "%"), keep_blank: bool = False) -> Iterator[Row]:
        """The lines that are not comments, split at white space."""
        for line, text in enumerate(self.lines, 1):
            cells = text.split()
            if not cells[0].lower().startswith(comments) if cells else keep_blank:
                yield Row(line, cells)

    def weight(self, cell: str, line: int | None) -> int | float:
        """The number on a listed arc, which need not even be one if weights are ignored."""
        return number(cell.strip(), line) if self.weighted else 1


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            stream = gzip.open(file) if file.peek(2)[:2] == b"\x1f\x8b" else file  # noqa: SIM115
            data = stream.read(MAX_BYTES + 1) if path.stat().st_size <= MAX_BYTES else None
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise BadFile(f"the gzip data is truncated or damaged ({error}).") from None
    if data is None or len(data) > MAX_BYTES:
        raise BadFile(f"the file is past the limit of {MAX_BYTES >> 20} MiB.")
    return data


def _guess_encoding(data: bytes) -> str | None:
    """None for UTF-8."""
    if marked := next((name for mark, name in _MARKS.items() if data.startswith(mark)), None):
        return marked
    if 4 * data[:4096].count(0) > len(data[:4096]):
        return "utf-16-le" if data[1:4096:2].count(0) > data[:4096:2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
        return None
    except UnicodeDecodeError:
        pass
    if declared := re.match(rb"<\?xml[^>]*encoding=[\"'](?!utf)([\w-]+)", data, re.IGNORECASE):
        return declared[1].decode()
    # Western text has its accents one or two at a time, and is too much like its neighbours for statistics.
    if re.search(rb"[\x80-\xff]{3}", data):
        from charset_normalizer import from_bytes

        words = b" ".join(dict.fromkeys(re.findall(rb"[A-Za-z]*[\x80-\xff][^\s,;\"]*", data)))
        if best := from_bytes(words, cp_isolation=_CODE_PAGES).best():
            return best.encoding
    return "latin-1" if re.search(rb"[\x81\x8d\x8f\x90\x9d]", data) else "cp1252"

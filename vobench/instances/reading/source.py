"""From a file's bytes to its text: the one place that knows about compression, encodings and line ends."""

import bz2
import codecs
import gzip
import lzma
import re
import unicodedata
import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Any

from vobench.instances.reading.parsed import BadFile, Row, number
from vobench.runtime import memory

MAX_BYTES = 2**30  # after unpacking
COMMENTS = ("#", "%", "```")  # what starts one, in most formats

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_LAST_HANGUL = 0xC8  # of the first bytes in EUC-KR
_CODE_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "cp950", "cp1252"]
# How each kind of compressed file starts, and what opens it.
_PACKERS: dict[str, tuple[bytes, Callable[..., Any]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "xz": (rb"\xfd7zXZ\x00", lzma.open),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2.open),
}
_ARRAYS = b"\x93NUMPY", b"PK\x03\x04"
_OTHER_ENCODINGS = [{"encoding": name} for name in ("utf-8", "cp1252", "utf-16")]
_BYTES_PER_CELL = 400  # of memory, once a cell has been split off and has become a part of an arc
_SNIFFED_LINES = 5000  # more than any test of a format looks at
_LINES_SHOWN = 4
_MOST_NAMED = 40  # of the things that were ignored


@dataclass
class Source:
    """A file's text, the user's flags, and the account of how it was read. `binary` holds numpy's and Parquet files.

    `notes` says what was dropped or assumed, and `roles` what each column or key was taken for.
    `strict` is set unless the user named the format or the columns. A reader then refuses what is merely doubtful.
    """

    name: str
    text: str
    weighted: bool = True
    decimal: str | None = None
    columns: list[str] | None = None
    strict: bool = False
    has_header: bool = False  # as a table from Parquet, or of JSON records, always has
    notes: list[str] = field(default_factory=list)
    roles: dict[str, str] = field(default_factory=dict)
    binary: bytes = b""
    parsed: dict[str, Any] = field(default_factory=dict)  # what one reading has worked out, for the others to use

    @classmethod
    def open(cls, path: Path, encoding: str | None = None, **how: Any) -> "Source":
        data = _read(path)
        name = re.sub(r"\.(gz|xz|bz2)$", "", path.name.lower())
        is_numpy = data.startswith(_ARRAYS) and (data.startswith(_ARRAYS[0]) or b".npy" in data[:300])
        if is_numpy or (data.startswith(b"PAR1") and b"\0" in data):
            return cls(name, "", binary=data, **how)
        if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")) or data[257:263] in (b"ustar\0", b"ustar "):
            raise BadFile("this is a workbook or an archive. Save the sheet as CSV, or unpack it.")
        marked = None if encoding else _marked_encoding(data)
        guessed = None if encoding or marked else _guess_encoding(data)
        try:
            text = data.decode(encoding or marked or guessed or "utf-8")
        except (UnicodeError, LookupError) as error:
            raise BadFile(f"cannot decode it ({error}).", remedies=_OTHER_ENCODINGS) from None
        if "\0" in text:
            raise BadFile("this is not a text file, or its encoding is not known.")
        text = text.replace("\ufeff", "").rstrip("\x1a")
        if "\r" in text:
            text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        text = unicodedata.normalize("NFC", text)  # so that é is one label, however it was typed
        if not text or text.isspace():
            raise BadFile("the file is empty.")
        notes = [f"encoding {marked}"] if marked else []
        notes += [f"encoding {guessed} (a guess: if labels look wrong, use --encoding)"] if guessed else []
        return cls(name, text, notes=notes, **how)

    def on_trial(self) -> "Source":
        """For detection, which no option of weights may sway and which leaves no notes."""
        return replace(self, weighted=False, notes=[], roles={})

    def head(self, count: int) -> "Source":
        """Its first lines alone."""
        parsed = self.parsed.setdefault(f"first {count}", {})
        return replace(self.rewritten(self.text[: self.offset_after(count)], parsed), notes=[], roles={})

    def offset_after(self, count: int) -> int:
        """Where the text goes on after so many lines."""
        offset = 0
        for _ in range(count):
            offset = self.text.find("\n", offset) + 1 or len(self.text)
        return offset

    def first_lines(self) -> str:
        """For a message."""
        filled = [(line, text) for line, text in enumerate(self.head(50).lines, 1) if text.strip()]
        return "".join(f"\n  line {line}: {text.strip()[:100]}" for line, text in filled[:_LINES_SHOWN])

    def rewritten(self, text: str, parsed: dict[str, Any] | None = None) -> "Source":
        return replace(self, text=text, parsed={} if parsed is None else parsed)

    def ignoring(self, what: str, names: Iterable[object]) -> None:
        if listed := sorted({str(name) for name in names}):
            more = f" and {len(listed) - _MOST_NAMED:,} more" if len(listed) > _MOST_NAMED else ""
            note = f"{what} ignored: {' '.join(listed[:_MOST_NAMED])}{more}"
            if note not in self.notes:
                self.notes.append(note)
            self.roles |= {name: "ignored" for name in listed if name not in self.roles}

    @property
    def suffix(self) -> str:
        return Path(self.name.removesuffix(".txt")).suffix if not self.name.endswith(".graph.txt") else ""

    @cached_property
    def line_count(self) -> int:
        return self.text.count("\n") + (not self.text.endswith("\n"))

    @cached_property
    def lines(self) -> list[str]:
        if self.line_count > 100_000:
            memory.check(3 * _BYTES_PER_CELL * self.line_count, f"Reading {self.line_count:,} lines one by one")
        return self.text.removesuffix("\n").split("\n")

    def rows(self, comments: tuple[str, ...] = COMMENTS, keep_blank: bool = False) -> Iterator[Row]:
        """The lines that are not comments, split at white space."""
        for line, text in enumerate(self._lines_on_demand(), 1):
            cells = text.split()
            if not cells[0].lower().startswith(comments) if cells else keep_blank:
                yield Row(line, cells)

    def _lines_on_demand(self) -> Iterator[str]:
        """A reader that needs only the header should not pay for splitting a huge file."""
        first = self.head(_SNIFFED_LINES).lines
        yield from first
        if self.line_count > len(first):
            yield from islice(self.lines, len(first), None)

    def weight(self, cell: str, line: int | None) -> int | float:
        """The number on a listed arc, which need not even be one if weights are ignored."""
        return number(cell.strip(), line) if self.weighted else 1


def _read(path: Path) -> bytes:
    too_large = BadFile(f"the file is past the limit of {MAX_BYTES >> 20} MiB.")
    if path.stat().st_size > MAX_BYTES:
        raise too_large
    with path.open("rb") as file:
        data = _unpacked(file)
    if len(data) > MAX_BYTES:
        raise too_large
    return data


def _unpacked(file: Any) -> bytes:
    for packer, (start, opener) in _PACKERS.items():
        if re.match(start, file.peek(10)):
            try:
                return _up_to_limit(opener(file))
            except EOFError:
                raise BadFile(f"the {packer} data ends early, so the file is truncated.") from None
            except (zlib.error, lzma.LZMAError, OSError) as error:
                raise BadFile(f"the {packer} data is damaged ({error}).") from None
    return _up_to_limit(file)


def _up_to_limit(stream: Any) -> bytes:
    """In parts, because one large read would reserve the whole limit."""
    return b"".join(islice(iter(lambda: stream.read(2**24), b""), MAX_BYTES // 2**24 + 1))


def _marked_encoding(data: bytes) -> str | None:
    if marked := next((name for mark, name in _MARKS.items() if data.startswith(mark)), None):
        return marked
    if 4 * data[:4096].count(0) > len(data[:4096]):
        return "utf-16-le" if data[1:4096:2].count(0) > data[:4096:2].count(0) else "utf-16-be"
    declared = re.match(rb"<\?xml[^>]*encoding=[\"'](?!utf)([\w-]+)", data, re.IGNORECASE)
    return declared[1].decode() if declared and not _decodes(data, "utf-8") else None


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _guess_encoding(data: bytes) -> str | None:
    """None for UTF-8."""
    if data.isascii() or _decodes(data, "utf-8"):
        return None
    # Western text has its accents one or two at a time, and is too much like its neighbours for statistics.
    if re.search(rb"[\x80-\xff]{3}", data):
        # On a few names, statistics take Russian and Chinese for Korean. Their byte ranges tell more.
        runs = re.findall(rb"[\x80-\xff]+", data)
        if all(re.fullmatch(rb"[\xc0-\xdf\xa8]?[\xe0-\xff\xb8]*", run) for run in runs):
            return "cp1251"
        if _decodes(data, "gb2312") and any(max(run[::2]) > _LAST_HANGUL for run in runs):
            return "gb18030"
        from charset_normalizer import from_bytes

        words = b" ".join(dict.fromkeys(re.findall(rb"[A-Za-z]{0,20}[\x80-\xff][^\s,;\"]*", data)))
        if best := from_bytes(words, cp_isolation=_CODE_PAGES).best():
            return best.encoding
    return "latin-1" if re.search(rb"[\x81\x8d\x8f\x90\x9d]", data) else "cp1252"

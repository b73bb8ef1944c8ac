"""Text as people and spreadsheets save it, split into rows of cells: delimiters, quotes, titles and decimal marks."""

import csv
import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from vobench.instances.formats.listing import NUMBER, BadFile, Row, number
from vobench.instances.formats.source import Source

_NUMERIC = re.compile(r"[+−-]?[.,]?\d[\d.,'’\u00a0\u202f]*([eE][+-]?\d+)?|[+-]?\d{1,3}( \d{3})+([.,]\d+)?")
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ".,"}


def is_numeric(cell: str) -> bool:
    return cell.isdigit() or bool(_NUMERIC.fullmatch(cell))


@dataclass
class Table:
    """`delimiter` is None for white space. Empty rows, and columns that are empty throughout, are gone."""

    source: Source
    rows: list[Row]
    delimiter: str | None

    @classmethod
    def of(cls, source: Source) -> "Table":
        lines = [(line, text) for line, text in enumerate(source.lines, 1) if text.strip()]
        declared = re.fullmatch(r'"?sep=(.)"?', lines[0][1].strip(" "), re.IGNORECASE)
        lines = lines[bool(declared) :]
        delimiter = declared[1] if declared else _delimiter([text for _, text in lines if not _is_comment(text)][:2000])
        # Past the top of a delimited file, '#a,b' is data.
        top = next((line for line, text in lines if not _is_comment(text)), 0)
        lines = [
            (line, text)
            for line, text in lines
            if not _is_comment(text)
            or (delimiter and line > top > 0 and delimiter in text and text.lstrip()[1:2].isalnum())
        ]
        rows = [row for line, text in lines if any((row := Row(line, _split(text, delimiter, line))).cells)]
        if not rows:
            raise BadFile("the file holds no data.")
        if delimiter:
            used = sorted({i for row in rows for i, cell in enumerate(row.cells) if cell})
            rows = [Row(line, cells[used[0] : used[-1] + 1]) for line, cells in rows]
        return cls(source, rows, delimiter)

    def without_title(self) -> list[Row]:
        """The rows below any lines of free text at the top."""
        rows = self.rows
        for _ in range(5):
            if len(rows) < 2 or not self._is_title(rows[0], rows[1:]):
                break
            rows = rows[1:]
        return rows

    def _is_title(self, row: Row, below: list[Row]) -> bool:
        words = [cell for cell in row.cells if cell]
        if all(map(is_numeric, words)) or any(words[0] in other.cells for other in below):
            return False
        width = Counter(len(other.cells) for other in below).most_common(1)[0][0]
        if self.delimiter:
            return len(words) == 1 or (len(words) < width - 1 and not all(map(is_numeric, below[0].cells)))
        if len(words) == width:
            return any(word.endswith(":") for word in words)
        if all(is_numeric(cell) for other in below[1:] for cell in other.cells):
            return True
        uniform = all(len(other.cells) == width for other in below[1:])
        is_column_names = all(word in (other.cells[0] for other in below) for word in words)
        return uniform and not is_column_names and not any(word in other.cells for word in words for other in below)

    def number(self, cell: str, line: int) -> int | float:
        if cell.isdigit() or not is_numeric(cell):
            return number(cell, line)
        cell = re.sub(r"['’\s]", "", cell).replace("−", "-")
        if "." not in cell and "," not in cell:
            return number(cell, line)
        decimal = self._decimal_mark
        if decimal is None:
            raise BadFile(
                f"{cell} may hold a decimal mark or a thousands separator. Say which mark is decimal with --decimal.",
                line,
            )
        group = "," if decimal == "." else "."
        integral, mark, fraction = cell.partition(decimal)
        if _GROUPED[group].fullmatch(integral):
            integral = integral.replace(group, "")
        plain = integral + "." * len(mark) + fraction
        if group in integral + fraction or not NUMBER.fullmatch(plain):
            raise BadFile(f"{cell!r} is not a number with {decimal!r} as its decimal mark (see --decimal).", line)
        return number(plain, line)

    @cached_property
    def _decimal_mark(self) -> str | None:
        """From the numbers that can be read only one way; failing those, from the delimiter's custom."""
        if self.source.decimal:
            return self.source.decimal
        marked = [cell for row in self.rows for cell in row.cells[1:] if re.search("[.,]", cell) and is_numeric(cell)]
        votes: Counter = Counter()
        for cell in marked:
            last = max(".,", key=cell.rfind)
            if not _GROUPED[last].fullmatch(cell):
                votes[last] += cell.count(last) == 1
            elif cell.count(last) > 1:
                votes["," if last == "." else "."] += 1
        if +votes:
            return votes.most_common(1)[0][0]
        commas = any("," in cell for cell in marked)
        if self.delimiter == ";":
            return "," if commas else None
        return "." if self.delimiter == "," or not commas else None


def _is_comment(text: str) -> bool:
    return text.lstrip().startswith(("#", "%", "//"))


def _delimiter(lines: list[str]) -> str | None:
    bare = [re.sub(r'"[^"]*"', "q", text).strip(" ") for text in lines]
    for delimiter in "\t;,|":
        holders = [text for text in bare if delimiter in (text.rstrip("\t") if delimiter == "\t" else text)]
        others_split = any(len(text.split()) > 1 for text in bare[3:] if delimiter not in text)
        if not holders or (
            2 * len(holders) < len(bare) and (others_split or bare[-1].count(" ") or holders == bare[:1])
        ):
            continue
        words = [text.split() for text in holders]
        if delimiter == "\t" and any(" " in text.strip() for text in holders) and _only_numbers(words):
            return None  # tabs and spaces mixed
        if delimiter == "," and _decimal_commas(words):
            return None
        return delimiter
    return None


def _only_numbers(rows: list[list[str]]) -> bool:
    return all(is_numeric(word) for row in rows for word in row)


def _decimal_commas(rows: list[list[str]]) -> bool:
    """Whether the commas are all inside the last numbers of rows that white space already splits."""
    return all(len(row) > 2 and all(re.fullmatch(r"-?[\d.]+,\d+", word) for word in row if "," in word) for row in rows)


def _split(text: str, delimiter: str | None, line: int) -> list[str]:
    if '"' not in text:
        return [cell.strip() for cell in text.split(delimiter)]
    if text.count('"') % 2 and re.search(rf'(^|[{re.escape(delimiter or " ")}]) *"[^"]*$', text):
        raise BadFile("a quote is never closed. The file may be truncated.", line)
    text = text if delimiter else text.strip().replace("\t", " ")
    try:
        return [cell.strip() for cell in next(csv.reader([text], delimiter=delimiter or " ", skipinitialspace=True))]
    except csv.Error as error:
        raise BadFile(str(error), line) from None

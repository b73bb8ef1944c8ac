"""Text as people and spreadsheets save it, split into rows of cells: delimiters, quotes, titles and decimal marks."""

import csv
import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import dropwhile

from vobench.instances.reading.parsed import NUMBER, BadFile, Row, number
from vobench.instances.reading.source import Source

_NUMERIC = re.compile(r"[+−-]?[.,]?\d[\d.,'’\u00a0\u202f]*([eE][+-]?\d+)?|[+-]?\d{1,3}( \d{3})+([.,]\d+)?")
_TUPLE = re.compile(r"(?<![^\s,;])\([^()\n]{1,80}, [^()\n]{1,80}\)(?![^\s,;])")  # networkx writes such labels bare
_RULE = re.compile(r":?[-=]{3,}:?|:-+:?|-+:")  # under the header of a Markdown or plain-text table
_DECIMAL_MARKS = [{"decimal": mark} for mark in ".,"]
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ".,"}


def is_numeric(cell: str) -> bool:
    return (cell.isdigit() and cell.isascii()) or bool(_NUMERIC.fullmatch(cell))


@dataclass
class DelimitedText:
    """`delimiter` is None for white space. Empty rows, and columns that are empty throughout, are gone."""

    source: Source
    rows: list[Row]
    delimiter: str | None
    number_columns: slice | None = None  # those whose cells say which mark is decimal; by default all but the first

    @classmethod
    def of(cls, source: Source) -> "DelimitedText":
        if "table" not in source.parsed:
            source.parsed["table"] = _parse(source)
        return cls(source, *source.parsed["table"])

    def shown(self) -> str:
        """The first rows as they were split, for a message."""
        cells = (" | ".join(row.cells)[:100] for row in self.rows[:3])
        return "".join(f"\n  line {row.line}: {text}" for row, text in zip(self.rows, cells, strict=False))

    def body(self) -> list[Row]:
        """`without_title`, with a note of it."""
        rows = list(self.without_title())
        self.note_title(len(self.rows) - len(rows))
        return rows

    def note_title(self, count: int) -> None:
        """Name the first rows as left out."""
        self.source.notes += [f"title ignored: {' '.join(row.cells).strip()[:60]!r}" for row in self.rows[:count]]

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
            raise BadFile(f"{cell} may hold a decimal mark or a thousands separator.", line, _DECIMAL_MARKS)
        group = "," if decimal == "." else "."
        integral, mark, fraction = cell.partition(decimal)
        if _GROUPED[group].fullmatch(integral):
            integral = integral.replace(group, "")
        plain = integral + "." * len(mark) + fraction
        if group in integral + fraction or not NUMBER.fullmatch(plain):
            raise BadFile(f"{cell!r} is not a number with {decimal!r} as its decimal mark.", line, _DECIMAL_MARKS)
        return number(plain, line)

    @cached_property
    def _decimal_mark(self) -> str | None:
        """From the numbers that can be read only one way; failing those, from the delimiter's custom."""
        if self.source.decimal:
            return self.source.decimal
        marked = self._marked_numbers(self.number_columns or slice(1, None)) or self._marked_numbers(slice(1))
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

    def _marked_numbers(self, columns: slice) -> list[str]:
        cells = (cell for row in self.rows for cell in row.cells[columns])
        return [cell for cell in cells if re.search("[.,]", cell) and is_numeric(cell)]


def _parse(source: Source) -> tuple[list[Row], str | None]:
    text = _TUPLE.sub(r'"\g<0>"', source.text) if "(" in source.text and '"' not in source.text else source.text
    lines = _records(source.lines if text is source.text else text.split("\n"))
    declared = re.fullmatch(r'"?sep=(.)"?', lines[0][1].strip(" "), re.IGNORECASE) if lines else None
    lines = lines[bool(declared) :]
    plain = [(line, text) for line, text in lines if not _is_comment(text)]
    delimiter = declared[1] if declared else _delimiter([text for _, text in plain[:2000]])
    rows = [Row(line, _split(text, delimiter, line)) for line, text in plain]
    if len(plain) < len(lines):
        rows = sorted(rows + _data_among_comments([line for line in lines if _is_comment(line[1])], rows, delimiter))
    rows = [row for row in rows if any(row.cells)]
    if not rows:
        raise BadFile("the file holds no data.")
    if len(rows) > 2 and _is_rule(rows[1]) and not any(map(is_numeric, rows[0].cells[:2])):
        del rows[1]
    if delimiter:
        used = sorted({i for row in rows for i, cell in enumerate(row.cells) if cell})
        rows = [Row(line, cells[used[0] : used[-1] + 1]) for line, cells in rows]
    return rows, delimiter


def _records(lines: list[str]) -> list[tuple[int, str]]:
    """The lines that are not blank, with their numbers. A quoted cell of a CSV file may go on over several."""
    records = []
    numbered = enumerate(lines, 1)
    for line, text in numbered:
        if text.count('"') % 2 and re.search(r'(^|[,;\t])"[^"]*(""[^"]*)*$', text) and not _is_comment(text):
            parts = [text]
            for _, more in numbered:
                parts.append(more)
                if more.count('"') % 2:
                    break
            text = "\n".join(parts)
        if text.strip():
            records.append((line, text))
    return records


def _is_rule(row: Row) -> bool:
    return all(_RULE.fullmatch(cell) for cell in row.cells if cell)


def _data_among_comments(comments: list[tuple[int, str]], rows: list[Row], delimiter: str | None) -> list[Row]:
    """A label may start as a comment does. `#a b` is data if #a is a label elsewhere, and a comment if a is."""
    labels = {cell for row in rows for cell in row.cells}
    widths = {len(row.cells) for row in rows}
    found = []
    split = [(line, text, _split(text, delimiter, line) or [""]) for line, text in comments if text.count('"') % 2 == 0]
    labels |= {cell for _, _, cells in split if cells[0] in labels for cell in cells}
    for line, text, cells in split:
        bare = cells[0].lstrip("#%/")
        is_corner = text.startswith(f"#{delimiter}") and len(cells) in widths and line < rows[0].line
        if is_corner or (cells[0] and cells[0] in labels and len(cells) > 1):
            found.append(Row(line, cells))
        elif bare not in labels and not bare.startswith(" ") and len(cells) > 1:
            if len(cells) not in widths and not (len(widths) > 1 and labels.issuperset(cells[1:]) and cells[0] != "#"):
                continue
            names_a_label = cells[1] in labels and (bool(bare) or not is_numeric(cells[1]))
            if delimiter and bare and line > rows[0].line:
                found.append(Row(line, cells))
            elif names_a_label or (bare and len(cells) > 2 and is_numeric(cells[2])):
                advice = "Put the label in double quotes, or remove the line."
                raise BadFile(f"{text.strip()[:60]!r} may be a comment or an edge. {advice}", line)
    return found


def _is_comment(text: str) -> bool:
    return text.lstrip().startswith(("#", "%", "//", "```"))


def _delimiter(lines: list[str]) -> str | None:
    bare = [re.sub(r'"[^"]*"', "q", text).strip(" ") for text in lines]
    evenness: dict[str, tuple[int, int]] = {}  # how often it most usually stands in a line, and in how many lines
    for delimiter in "\t;,|":
        holders = [text for text in bare if delimiter in (text.rstrip("\t") if delimiter == "\t" else text)]
        others_split = any(len(text.split()) > 1 for text in bare[3:] if delimiter not in text)
        if not holders or (
            2 * len(holders) < len(bare) and (others_split or bare[-1].count(" ") or holders == bare[:1])
        ):
            continue
        words = [text.split() for text in holders]
        if (
            delimiter == "\t"
            and any(" " in text.strip() for text in (*holders, *filter(_is_numbers, bare)))
            and _only_numbers(words)
        ):
            break  # tabs and spaces mixed
        if (delimiter == "," and _decimal_commas(words)) or (delimiter != "\t" and _is_in_labels(delimiter, bare)):
            continue
        evenness[delimiter] = Counter(text.count(delimiter) for text in holders).most_common(1)[0]
    # The earlier ones are rarer in labels and numbers, so they win unless a later one is in clearly more lines.
    most = max((lines for _, lines in evenness.values()), default=0)
    for delimiter, (count, held) in evenness.items():
        if held == most or (held >= max(2, most - 2) and count >= max(evenness.values())[0]):
            return delimiter
    return None


def _is_in_labels(delimiter: str, lines: list[str]) -> bool:
    """Whether splitting at white space gives the smaller vocabulary; if every line has it alike, by far."""

    def vocabulary(separator: str | None) -> int:
        return sum(len(cell) + 1 for cell in {cell.strip() for text in lines for cell in text.split(separator)})

    counts = [text.count(delimiter) for text in lines]
    titled = len({len(text.split()) for text in lines}) > 1 and len(lines) > 3
    is_even = len(set(dropwhile(lambda count: titled and not count, counts))) == 1
    holders = [word for text in lines for word in text.split() if delimiter in word.strip(delimiter)]
    one_label = len(holders) == sum(counts) > 1 == len(set(holders))
    spaced = (all if is_even and counts[0] else any)(len(text.split()) > 1 for text in lines)
    return spaced and (one_label or (1 + is_even) * vocabulary(None) < vocabulary(delimiter))


def _is_numbers(text: str) -> bool:
    return _only_numbers([text.split()])


def _only_numbers(rows: list[list[str]]) -> bool:
    return all(is_numeric(word) for row in rows for word in row)


def _decimal_commas(rows: list[list[str]]) -> bool:
    """Whether the commas are all inside the last numbers of rows that white space already splits."""
    return all(len(row) > 2 and all(re.fullmatch(r"-?[\d.]+,\d+", word) for word in row if "," in word) for row in rows)


def _split(text: str, delimiter: str | None, line: int) -> list[str]:
    if not delimiter and " # " in text and '"' not in text:
        text = text.partition(" # ")[0]
    if '"' not in text:
        return [cell.strip() for cell in text.split(delimiter)]
    if text.count('"') % 2 and re.search(rf'(^|[{re.escape(delimiter or " ")}]) *"[^"]*$', text):
        raise BadFile("a quote is never closed. The file may be truncated.", line)
    text = text if delimiter else text.strip().replace("\t", " ")
    try:
        return [cell.strip() for cell in next(csv.reader([text], delimiter=delimiter or " ", skipinitialspace=True))]
    except csv.Error as error:
        raise BadFile(str(error), line) from None

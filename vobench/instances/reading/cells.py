"""From a table's lines to cells, and from a cell to its value, in the way that a `Reading` says."""

import csv
import re

from vobench.instances.reading.layout import Reading, Syntax
from vobench.instances.reading.parsed import NUMBER, BadFile, Row, ShortLine, number
from vobench.instances.reading.source import Source

MARK = re.compile(r"[x×✗✘✓✔√•●■*]|true|yes", re.IGNORECASE)  # in a matrix, an arc with no weight
BLANK = re.compile(r"|na|nan|n/a|#n/a|[-–—]+|\.+|…|·|false|no", re.IGNORECASE)  # in a matrix, no arc
DRAWS = {"draw", "drawn", "tie", "tied", "tie (bothbad)", "1/2-1/2", "½-½"}
DRAWS |= {"both_bad", "both bad", "bothbad", "both_good", "both good", "neither", "equal", "tievote", "bothbad_vote"}
GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ".,"}
ATTRIBUTES = re.compile(r"[ \t,;]\{((?:['\"].*)?)\}[ \t]*$", re.MULTILINE)

_NUMERIC = re.compile(r"[+−-]?[.,]?\d[\d.,'’\u00a0\u202f]*([eE][+-]?\d+)?|[+-]?\d{1,3}( \d{3})+([.,]\d+)?")
_TUPLE = re.compile(r"(?<![^\s,;])\([^()\n]{1,80}, [^()\n]{1,80}\)(?![^\s,;])")  # networkx writes such labels bare
_OPEN_CELL = re.compile(r'(^|[,;\t])"[^"]*(""[^"]*)*$')
_DECIMAL_MARKS = [{"decimal": mark} for mark in ".,"]
_NEVER_CLOSED = "a quote opens here, and is never closed."


def rows(source: Source, reading: Reading) -> list[Row]:
    """Those that the reading does not leave out."""
    source = as_cells(source, reading.syntax)
    kept = [line for line in records(source) if line not in reading.left_out]
    return within(split_rows(source, kept, reading.delimiter), reading.span)


def within(rows: list[Row], span: slice) -> list[Row]:
    if span == slice(None):
        return rows
    return [Row(line, cells[span]) for line, cells in rows]


def as_cells(source: Source, syntax: Syntax) -> Source:
    """With each line rewritten as plain cells. It keeps its number."""
    if syntax == "cells":
        return source
    if syntax not in source.parsed:
        if syntax == "colons":
            separator = "," if "," in source.text else " "
            text = re.sub(r"^([^:#\n]*):", rf"\1{separator}", source.text, flags=re.MULTILINE)
        else:
            text = ATTRIBUTES.sub(_weight_cell, source.text)
        source.parsed[syntax] = text, {}
    return source.rewritten(*source.parsed[syntax])


def _weight_cell(attributes: re.Match) -> str:
    separator = attributes[0][0]
    weight = re.search(r"""['"]weight['"]:\s*(?:np\.\w+\()?([^,)\s]+)""", attributes[1])
    return separator + (weight[1] if weight else "1")


def records(source: Source) -> dict[int, str]:
    """The lines that are not blank, by number. A quoted cell of a CSV file may go on over several."""
    if "records" not in source.parsed:
        source.parsed["records"] = _records(source)
    return source.parsed["records"]


def _records(source: Source) -> dict[int, str]:
    lines = source.lines
    if '"' not in source.text:
        if "(" in source.text:
            lines = [_TUPLE.sub(r'"\g<0>"', text) for text in lines]
        return {line: text for line, text in enumerate(lines, 1) if text.strip()}
    found = {}
    numbered = enumerate(lines, 1)
    for line, text in numbered:
        if has_odd_quotes(text) and _OPEN_CELL.search(text) and not is_comment(text):
            parts = [text]
            for _, more in numbered:
                parts.append(more)
                if has_odd_quotes(more):
                    break
            else:
                raise ShortLine(_NEVER_CLOSED, line)
            text = "\n".join(parts)
        if text.strip():
            found[line] = text
    return found


def split_rows(source: Source, lines: list[int], delimiter: str | None) -> list[Row]:
    """Each line is split once, however many readings are tried."""
    texts = records(source)
    known = source.parsed.setdefault(f"rows at {delimiter}", {})
    for line in lines:
        if line not in known:
            known[line] = Row(line, split(texts[line], delimiter, line))
    return [known[line] for line in lines]


def split(text: str, delimiter: str | None, line: int) -> list[str]:
    if '"' not in text:
        if delimiter is None:
            return text.partition(" # ")[0].split()
        return [cell.strip() for cell in text.split(delimiter)]
    if delimiter is None:
        text = text.strip().replace("\t", " ")
        delimiter = " "
    if has_odd_quotes(text) and re.search(rf'(^|{re.escape(delimiter)}) *"[^"]*$', text):
        raise ShortLine(_NEVER_CLOSED, line)
    try:
        cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        last_line = line + text.count("\n")
        raise BadFile(f"the quotes from here to line {last_line} enclose no valid cell ({error}).", line) from None
    return [cell.strip() for cell in cells]


def has_odd_quotes(text: str) -> bool:
    return text.count('"') % 2 == 1


def is_comment(text: str) -> bool:
    return text.lstrip().startswith(("#", "%", "//", "```"))


def without_columns(cells: list[str], columns: list[int]) -> list[str]:
    inner = list(cells)
    for column in sorted(columns, reverse=True):
        del inner[column : column + 1]
    return inner


def is_numeric(cell: str) -> bool:
    return (cell.isdigit() and cell.isascii()) or bool(_NUMERIC.fullmatch(cell))


def is_entry(cell: str) -> bool:
    """Of a matrix."""
    return is_numeric(cell) or bool(BLANK.fullmatch(cell) or MARK.fullmatch(cell))


def is_draw(cell: str) -> bool:
    return cell.lower() in DRAWS


def value(cell: str, line: int, decimal: str | None) -> int | float:
    """A number as a spreadsheet writes it, with its thousands perhaps set apart."""
    if cell.isdigit() or not is_numeric(cell):
        return number(cell, line)
    cell = re.sub(r"['’\s]", "", cell).replace("−", "-")
    if "." not in cell and "," not in cell:
        return number(cell, line)
    if decimal is None:
        raise BadFile(f"{cell} may hold a decimal mark or a thousands separator.", line, _DECIMAL_MARKS)
    group = other_mark(decimal)
    integral, mark, fraction = cell.partition(decimal)
    if GROUPED[group].fullmatch(integral):
        integral = integral.replace(group, "")
    plain = f"{integral}.{fraction}" if mark else integral
    if group in integral + fraction or not NUMBER.fullmatch(plain):
        raise BadFile(f"{cell!r} is not a number with {decimal!r} as its decimal mark.", line, _DECIMAL_MARKS)
    return number(plain, line)


def other_mark(mark: str) -> str:
    return "," if mark == "." else "."

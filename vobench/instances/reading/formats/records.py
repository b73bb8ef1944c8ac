"""JSON that holds a table: a list of records, a record a line, or a list of rows. It is read as a CSV file would be."""

import csv
import io
import json
import re
from dataclasses import replace
from typing import Any

from vobench.instances.reading.source import Source

_RECORDS = re.compile(r"\s*\[\s*\{")
_RECORD_LINES = re.compile(r"\s*\{.*\}\s*\n\s*\{")
_ROWS = re.compile(r"\s*\[\s*\[")  # in other files than .json, these are the buckets of a ballot


def as_text(source: Source) -> Source:
    """The same source if it holds no table. Then the reader of node-link data says what is wrong with it."""
    try:
        rows = _rows(source)
    except (ValueError, RecursionError):
        return source
    if not rows:
        return source
    written = io.StringIO()
    csv.writer(written, lineterminator="\n", quoting=csv.QUOTE_ALL).writerows(map(_cell, row) for row in rows)
    source.notes.append("from JSON")
    has_header = not _ROWS.match(source.text)
    return replace(source, name="table.csv", text=written.getvalue(), has_header=has_header, parsed={})


def _rows(source: Source) -> list[list]:
    if _RECORD_LINES.match(source.text):
        records = [_load(line) for line in source.lines if line.strip()]
    elif _RECORDS.match(source.text):
        records = _load(source.text)
    else:
        rows = _load(source.text) if source.suffix == ".json" and _ROWS.match(source.text) else []
        return rows if all(isinstance(row, list) and all(map(_is_plain, row)) for row in rows) else []
    if not all(isinstance(record, dict) and not isinstance(record.get("data"), dict) for record in records):
        return []  # Cytoscape's elements
    keys = list(dict.fromkeys(key for record in records for key in record))
    columns = [key for key in keys if all(_is_cell(record.get(key)) for record in records)]
    if sum(all(key in record for record in records) for key in columns) < 2:
        return []
    source.ignoring("nested keys", set(keys) - set(columns))
    return [columns, *([record.get(key) for key in columns] for record in records)]


def _load(text: str) -> Any:
    return json.loads(text, parse_float=str, parse_constant=str)  # numbers stay as they were written


def _is_plain(value: Any) -> bool:
    return not isinstance(value, list | dict)


def _is_cell(value: Any) -> bool:
    return _is_plain(value) or (isinstance(value, list) and all(isinstance(name, str) for name in value))


def _cell(value: Any) -> str:
    if isinstance(value, list):
        return ";".join(value)
    return "" if value is None else str(value)

"""Parquet. Its table is read as the same table in a CSV file would be."""

import re
from dataclasses import replace
from typing import Any

from vobench.instances.reading.parsed import BadFile, check_counts
from vobench.instances.reading.source import Source


def as_text(source: Source) -> Source:
    import pyarrow
    from pyarrow import csv, parquet

    written = pyarrow.BufferOutputStream()
    try:
        file = parquet.ParquetFile(pyarrow.BufferReader(source.binary))
        check_counts(0, file.metadata.num_rows)
        table = file.read()
        nested = [column.name for column in table.schema if pyarrow.types.is_nested(column.type)]
        table = table.drop_columns(nested)
        index = [name for name in _index_columns(file) if name in table.column_names]
        table = table.select(index + [name for name in table.column_names if name not in index])
        names = [re.sub(r"^__index_level_\d+__$", "", name) for name in table.column_names]
        csv.write_csv(table.rename_columns(names), written)
    except (pyarrow.ArrowException, OSError, ValueError, KeyError) as error:
        raise BadFile(f"this parquet file cannot be read ({error}).") from None
    source.notes.append("from parquet")
    source.ignoring("nested columns", nested)
    text = written.getvalue().to_pybytes().decode(errors="replace")
    return replace(source, name="table.csv", text=text, binary=b"", has_header=True)


def _index_columns(file: Any) -> list[str]:
    """pandas stores its index last, and writes it first in a CSV file. After `groupby`, it holds the two ends."""
    schema = file.schema_arrow
    listed = (schema.pandas_metadata or {}).get("index_columns", [])
    stored = [name for name in listed if isinstance(name, str)]  # a plain range is described, and has no column
    return stored or [name for name in schema.names if name.startswith("__index_level_")]

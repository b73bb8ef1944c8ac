"""Parquet. Its table is read as the same table in a CSV file would be."""

from dataclasses import replace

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
        index = [
            name for name in table.column_names if name.startswith("__index_level_")
        ]  # pandas's, which it puts last
        table = table.select(index + [name for name in table.column_names if name not in index])
        csv.write_csv(table.rename_columns(["" if name in index else name for name in table.column_names]), written)
    except (pyarrow.ArrowException, OSError, ValueError, KeyError) as error:
        raise BadFile(f"this parquet file cannot be read ({error}).") from None
    source.notes.append("from parquet")
    source.ignoring("nested columns", nested)
    return replace(source, name="table.csv", text=written.getvalue().to_pybytes().decode(errors="replace"), binary=b"")

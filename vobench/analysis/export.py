"""Write results to a file, whole or not at all."""

import os
import re
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pandas as pd

from vobench.analysis.tables import as_json, to_csv


def export_results(results: pd.DataFrame, path: str | os.PathLike) -> None:
    """Write rows to a CSV or Parquet file, whole or not at all.

    Orderings become JSON text, and so do integers that Parquet's 64 bits cannot hold.

    Parameters
    ----------
    results : pandas.DataFrame
        Rows from `vobench.load_results` or `vobench.run`.
    path : path
        A name that ends in ``.csv`` or ``.parquet``.

    Returns
    -------
    None

    Raises
    ------
    ValueError
        If the name has another ending.

    Examples
    --------
    >>> import vobench
    >>> results = vobench.load_results("results/reference/quickstart")
    >>> vobench.export_results(results, "rows.parquet")
    """
    path = Path(path)
    if path.suffix.lower() not in (".csv", ".parquet"):
        raise ValueError(f"Cannot export to {path}: the name must end in .csv or .parquet.")
    if path.suffix.lower() == ".csv":
        return write_text(path, to_csv(results))
    plain = results.copy()
    for name in plain.columns[plain.dtypes == "object"]:
        values = [value if value is None or isinstance(value, str) else as_json(value) for value in plain[name]]
        plain[name] = pd.Series(values, index=plain.index, dtype="string")
    with replacing(path) as temporary:
        plain.to_parquet(temporary, index=False)


def write_text(path: Path, text: str) -> None:
    with replacing(path) as temporary:
        temporary.write_text(text, encoding="utf-8", errors="backslashreplace")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary name to write to. A reader sees the old file or the new, and a full disk spoils neither."""
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f".{uuid.uuid4().hex[:8]}{path.suffix}")
    try:
        yield temporary
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def file_stem(name: str) -> str:
    """A name that is safe as one part of a path."""
    return re.sub(r"[^\w.-]+", "_", name).strip("_.")[-100:] or "_"

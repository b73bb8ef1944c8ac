"""Write results to a file, whole or not at all."""

import os
from pathlib import Path

import pandas as pd

from vobench.analysis.tables import as_json, to_csv
from vobench.runtime.files import replacing, write_text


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
    >>> from importlib.resources import files
    >>> import vobench
    >>> results = vobench.load_results(files("vobench") / "example")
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

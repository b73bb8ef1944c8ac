"""numpy's .npy and .npz, with one dense matrix or one of scipy's sparse ones. Nothing is ever unpickled."""

import io
import math
import zipfile
from typing import Any

import numpy as np

from vobench.core.adapters import matrix_entries
from vobench.core.numbers import weight_array
from vobench.instances.reading.parsed import BadFile, ParsedGraph, check_counts, number
from vobench.instances.reading.source import MAX_BYTES, Source


def arrays(source: Source) -> ParsedGraph:
    try:
        matrix = _load(source.binary)
    except BadFile:
        raise
    except Exception as error:  # numpy, zipfile and scipy raise a dozen kinds on damaged data
        raise BadFile(f"numpy cannot read it ({error}).") from None
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or matrix.dtype.kind not in "biuf":
        raise BadFile(f"expected a square matrix of real numbers, not {matrix.dtype} in the shape {matrix.shape}.")
    check_counts(matrix.shape[0])
    tails, heads, values = matrix_entries(matrix)
    if values.dtype.kind == "f" or values.dtype == np.uint64:  # as if they were written out, so that 2.0 is 2
        distinct, which = np.unique(values, return_inverse=True)
        weights = weight_array([number(str(value), None) for value in distinct.tolist()])[which]
    else:
        weights = values.astype(np.int64)
    graph = ParsedGraph(list(range(matrix.shape[0])), tails, heads, weights, directed=True, matrix=True)
    graph.states_direction = not graph.is_triangular
    return graph


def _load(data: bytes) -> Any:
    if not zipfile.is_zipfile(io.BytesIO(data)) or data.startswith(b"\x93NUMPY"):
        return _array(data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
            raise BadFile(f"the file is past the limit of {MAX_BYTES >> 20} MiB.")
        held = {name.removesuffix(".npy"): _array(archive.read(name)) for name in archive.namelist()}
    if len(held) == 1:
        return held.popitem()[1]
    if not {"format", "shape", "data"} <= held.keys():
        raise BadFile(f"the archive holds {', '.join(held)}. Save the matrix alone.")
    from scipy import sparse

    check_counts(int(held["shape"].max()))
    matrix = sparse.load_npz(io.BytesIO(data))
    if hasattr(matrix, "check_format"):
        matrix.check_format()  # or a damaged index would be followed in compiled code
    return matrix


def _array(data: bytes) -> np.ndarray:
    file = io.BytesIO(data)
    npy = np.lib.format
    shape, _, kind = (npy.read_array_header_1_0 if npy.read_magic(file) == (1, 0) else npy.read_array_header_2_0)(file)
    if kind.hasobject:
        raise BadFile("it holds pickled Python objects, which are never loaded. Save plain numbers.")
    if math.prod(shape) * kind.itemsize > len(data):
        raise BadFile(f"the header promises the shape {shape}. The file may be truncated.")
    return np.load(io.BytesIO(data), allow_pickle=False)

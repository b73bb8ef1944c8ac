"""The graphs that a user's code makes, kept as data in the sweep's `graphs/`. They can be checked without that code."""

import gzip
import hashlib
import zlib
from pathlib import Path

import numpy as np

from vobench.core.labelled import LabelledGraph
from vobench.core.numbers import weight_array
from vobench.runtime.files import file_stem, replacing
from vobench.sweep.storing.store import dumps, loads, portable

FOLDER = "graphs"


def digest_labels(graph: LabelledGraph) -> str:
    """Of what an ordering or a user's function may rest on beyond the fingerprint: labels and attributes."""
    digest = hashlib.sha256(dumps(list(map(portable, graph.labels))).encode())
    if (original := graph.original) is not None:
        digest.update(repr([original.graph, list(original.nodes(data=True)), list(original.edges(data=True))]).encode())
    return digest.hexdigest()[:16]


def path(output: Path | str, fingerprint: str | None, labels: str | None) -> Path:
    return Path(output, FOLDER, f"{file_stem(f'{fingerprint}-{labels}')}.json.gz")


def packed(graph: LabelledGraph) -> bytes:
    content = {"directed": graph.directed, "labels": list(map(portable, graph.labels)), "arcs": graph.arcs()}
    return gzip.compress(dumps(content).encode(), compresslevel=3, mtime=0)


def save(graph: LabelledGraph, file: Path) -> None:
    if not file.exists():
        with replacing(file) as temporary:
            temporary.write_bytes(packed(graph))


def load(file: Path) -> LabelledGraph:
    try:
        content = loads(gzip.decompress(file.read_bytes()).decode())
        tails, heads = (np.array([arc[end] for arc in content["arcs"]], np.int64) for end in (0, 1))
        weights = weight_array([arc[2] for arc in content["arcs"]])
        return LabelledGraph(content["labels"], tails, heads, weights, content["directed"], has_parallel_arcs=True)
    except (ValueError, KeyError, IndexError, TypeError, EOFError, zlib.error, gzip.BadGzipFile):
        raise ValueError(f"{FOLDER}/{file.name} is damaged.") from None

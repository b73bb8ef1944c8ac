"""An ordering as a file."""

import json
import re
from collections.abc import Hashable, Iterable
from contextlib import suppress
from pathlib import Path

from vobench.core.errors import InvalidOrdering
from vobench.instances.reading.parsed import BadFile
from vobench.instances.reading.source import Source

_WORD = re.compile(r'"(?:[^"\\]|\\.)*"|[^\s,;]+')


def quoted(label: object) -> str:
    text = str(label)
    if type(label) is int:
        return text
    plain = text.isprintable() and _WORD.fullmatch(text) and text[0] not in '"#[{'
    return text if plain else json.dumps(text, ensure_ascii=False)


def to_text(ordering: Iterable[Hashable]) -> str:
    return "".join(f"{quoted(label)}\n" for label in ordering)


def read(path: Path, labels: list[Hashable], first: int | None = None) -> list[Hashable]:
    """Labels: one a line, apart by spaces or commas, or as JSON. With `first`, numbers for the graph's vertices."""
    try:
        source = Source.open(path)
    except BadFile as error:
        raise error.at(path) from None
    names = {str(label if first is None else i): label for i, label in enumerate(labels, first or 0)}
    words = _words(source, names)
    for word in words:
        if word not in names:
            numbered = first is None and all(other.isdigit() for other in words)
            hint = f" If it numbers them in the file's order, add --first {min(map(int, words))}." if numbered else ""
            raise InvalidOrdering(f"{path} is not an ordering: {word!r} is not a vertex of the graph.{hint}")
    return [names[word] for word in words]


def _words(source: Source, names: dict[str, Hashable]) -> list[str]:
    with suppress(ValueError, RecursionError):
        data = json.loads(source.text)
        if isinstance(listed := data.get("ordering") if isinstance(data, dict) else data, list):
            return [str(tuple(item) if isinstance(item, list) else item) for item in listed]
    words = []
    for line in map(str.strip, source.lines):
        if line in names:
            words.append(line)
        elif not line.startswith("#") and not (line.split()[:1] == ["c"] and "c" not in names):
            words += [_unquoted(word) for word in _WORD.findall(line)]
    return words


def _unquoted(word: str) -> str:
    with suppress(ValueError):
        return json.loads(word) if word.startswith('"') else word
    return word

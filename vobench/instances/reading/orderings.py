"""An ordering as a file."""

import json
import re
from collections.abc import Hashable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from vobench.core.errors import InvalidOrdering
from vobench.instances.reading.parsed import BadFile, all_whole
from vobench.instances.reading.source import Source

_WORD = re.compile(r'"(?:[^"\\]|\\.)*"|[^\s,;]+')


class _Word(NamedTuple):
    text: str
    line: int | None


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
    strangers = [word for word in words if word.text not in names]
    if not strangers:
        return [names[word.text] for word in words]
    # Among numbers that count from the wrong start, a token that is no number is the one to name.
    stranger = next((word for word in strangers if not word.text.isdecimal()), strangers[0])
    place = f" (line {stranger.line})" if stranger.line else ""
    cause = f"{path} is not an ordering: {stranger.text[:60]!r} is not a vertex of the graph{place}."
    if first is None and all_whole([word.text for word in words]):
        cause += f" If it numbers them in the file's order, add --first {min(int(word.text) for word in words)}."
    raise InvalidOrdering(cause)


def _words(source: Source, names: dict[str, Hashable]) -> list[_Word]:
    with suppress(ValueError, RecursionError):
        data = json.loads(source.text)
        if isinstance(listed := data.get("ordering") if isinstance(data, dict) else data, list):
            return [_Word(str(tuple(item) if isinstance(item, list) else item), None) for item in listed]
    words = []
    for line, text in enumerate(map(str.strip, source.lines), 1):
        if text in names:
            words.append(_Word(text, line))
        elif not text.startswith("#") and not (text.split()[:1] == ["c"] and "c" not in names):
            words += [_Word(_unquoted(word), line) for word in _WORD.findall(text)]
    return words


def _unquoted(word: str) -> str:
    with suppress(ValueError):
        return json.loads(word) if word.startswith('"') else word
    return word

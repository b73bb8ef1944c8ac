"""What a program prints: orderings as vertex numbers, comments, and reports of the form `c vobench NAME VALUE`."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress

from vobench.core.errors import InvalidOrdering

_LONGEST_WORD = 100  # bytes of output with no white space
_LONGEST_COMMENT = 1000  # bytes that are kept of one
_REPORT = [b"c", b"vobench"]


class Output:
    """Takes the output in chunks of any size. `report` is called with each name and value."""

    def __init__(self, n: int, first_vertex: int, report: Callable[[str, int | float | str], None]) -> None:
        self._n = n
        self._first = first_vertex
        self._report = report
        self._word = b""  # whose end has not come yet
        self._comment: bytes | None = None
        self._at_line_start = True
        self._order: list[int] = []
        self._seen: set[int] = set()

    def orderings(self, chunk: bytes) -> Iterator[list[int]]:
        """Those that this chunk completes. Raises InvalidOrdering at a word that cannot come next."""
        text = self._word + chunk
        for line in text.splitlines(keepends=True):
            self._word = b""
            is_whole = line.endswith((b"\n", b"\r"))
            if self._at_line_start and line.lstrip()[:1] in (b"c", b"#"):
                self._comment = b""
            self._at_line_start = is_whole or (self._at_line_start and line.isspace())
            if self._comment is not None:
                self._comment = (self._comment + line)[:_LONGEST_COMMENT]
                if is_whole:
                    self._end_comment(self._comment)
                continue
            words = line.split()
            if not line[-1:].isspace() and len(words[-1]) <= _LONGEST_WORD:
                self._word = words.pop()
            yield from self._placed(words)

    def last(self, is_cut_off: bool) -> Iterator[list[int]]:
        """If the program was cut off, its last line may be torn. A torn number that completes an ordering is right."""
        if not is_cut_off:
            yield from self.orderings(b"\n")
        elif self._word:
            with suppress(InvalidOrdering):
                yield from self._placed([self._word])

    def _placed(self, words: list[bytes]) -> Iterator[list[int]]:
        for word in words:
            v = int(word) - self._first if word.isdigit() and len(word) < 19 else -1
            if not 0 <= v < self._n or v in self._seen:
                raise self._fault(word, v)
            self._seen.add(v)
            self._order.append(v)
            if len(self._order) == self._n:
                yield self._order
                self._order = []
                self._seen = set()

    def _fault(self, word: bytes, v: int) -> InvalidOrdering:
        last = self._first + self._n - 1
        cause = "comes twice" if v in self._seen else f"is not a vertex from {self._first} to {last}"
        return InvalidOrdering(f"The output is not an ordering: {word[:40].decode(errors='replace')!r} {cause}.")

    def _end_comment(self, comment: bytes) -> None:
        self._comment = None
        words = comment.split(maxsplit=3)
        if words[:2] == _REPORT and len(words) == 4:
            name, value = (word.strip().decode(errors="replace") for word in words[2:])
            self._report(name, _number_or_text(value))


def _number_or_text(text: str) -> int | float | str:
    with suppress(ValueError):
        return int(text)
    with suppress(ValueError):
        if math.isfinite(number := float(text)):
            return number
    return text

"""The count check: every line of a file is blank, gave arcs, or is left out by name.

It counts on the text itself, and shares no code with the guesser or the parsers, so that it catches a slip of either.
"""

import numpy as np

from vobench.instances.reading.layout import Reading
from vobench.instances.reading.parsed import BadFile, ParsedGraph

_BLOCK = 2**18  # characters that are looked at together, so that a huge file is never split whole


def check_lines(text: str, reading: Reading, graph: ParsedGraph) -> None:
    filled = _filled_lines(text, reading.comments)
    named = len(reading.left_out.keys() | graph.other_lines.keys())
    if filled != graph.data_lines + named:
        counts = (
            f"The file has {filled:,} lines to read, but {graph.data_lines:,} gave arcs and {named:,} are left out."
        )
        raise BadFile(f"its lines do not add up as {reading.format}. {counts}")


def _filled_lines(text: str, comments: tuple[str, ...]) -> int:
    """How many are neither blank nor comments."""
    filled = 0
    start = 0
    while start < len(text):
        end = text.find("\n", start + _BLOCK) + 1 or len(text)
        filled += _filled_in_block(text[start:end], comments)
        start = end
    return filled


def _filled_in_block(block: str, comments: tuple[str, ...]) -> int:
    """In most blocks of a large file, the first character of each line shows that all are filled."""
    codes = np.frombuffer(f"\n{block}".encode(errors="replace"), np.uint8)
    firsts = codes[np.flatnonzero(codes[:-1] == ord("\n")) + 1]
    seen = [chr(code).lower() for code in np.flatnonzero(np.bincount(firsts))]
    marks = {comment[0] for comment in comments}
    if all(first.isascii() and not first.isspace() and first not in marks for first in seen):
        return len(firsts)
    lines = (line.lstrip().lower() for line in block.split("\n"))
    return sum(1 for line in lines if line and not line.startswith(comments))

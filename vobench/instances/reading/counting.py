"""The count check: every line of a file is blank, gave arcs, or is left out by name.

It counts on the text itself, and shares no code with the guesser or the parsers, so that it catches a slip of either.
"""

import re

from vobench.instances.reading.layout import Reading
from vobench.instances.reading.parsed import BadFile, ParsedGraph


def check_lines(text: str, reading: Reading, graph: ParsedGraph) -> None:
    filled = _filled_lines(text, reading.comments)
    named = len(reading.left_out.keys() | graph.other_lines.keys())
    if filled != graph.data_lines + named:
        counts = (
            f"The file has {filled:,} lines to read, but {graph.data_lines:,} gave arcs and {named:,} are left out."
        )
        raise BadFile(f"its lines do not add up as {reading.format}. {counts}")


def _filled_lines(text: str, comments: tuple[str, ...]) -> int:
    """How many are neither blank nor comments. The text is never split, as it may be huge."""
    ends = [r"\n", r"\Z", *map(re.escape, comments)]
    nothing = rf"[^\S\n]*+(?=(?i:{'|'.join(ends)}))"
    empty = sum(1 for _ in re.finditer(r"\n" + nothing, text))
    if re.match(nothing, text):
        empty += 1
    return text.count("\n") + 1 - empty

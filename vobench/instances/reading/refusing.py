"""What a refusal says beyond its cause: whether the file seems cut short, how it starts, and what would read it."""

import shlex
from collections.abc import Callable, Iterator

from vobench.core.labelled import LabelledGraph
from vobench.instances.reading.guessing.doubts import LabelDoubt
from vobench.instances.reading.guessing.rules import Verdict
from vobench.instances.reading.parsed import BadFile, Flags, PastLimit, ShortLine, TooFew, UnknownLayout
from vobench.instances.reading.source import Source

Attempt = Callable[[Flags], tuple[LabelledGraph, list[str]]]  # reads with more flags, for the graph and its notes

_MOST_REMEDIES = 6
_OWN_READER = (
    "\nFor a layout that vobench does not know, write a function from a path to a graph, and give it with "
    "--reader MODULE.FUNCTION"
)


def explain(refusal: BadFile, source: Source, verdict: Verdict | None) -> None:
    """Add to its cause, while the text is at hand. There is no verdict if the format itself was in doubt."""
    if isinstance(refusal, PastLimit) or source.binary:
        return
    if _seems_cut_short(refusal, source):
        refusal.cause += " The file may be truncated."
    elif verdict and verdict.is_nearest:
        refusal.cause = f"no format fits this layout as it stands. Read as {verdict.format}, {refusal.cause}"
    if isinstance(refusal, UnknownLayout) or not (verdict and verdict.is_declared):
        refusal.cause += f" It starts:{source.first_lines()}"
        refusal.may_be_own_layout = True


def _seems_cut_short(refusal: BadFile, source: Source) -> bool:
    last_line = source.text.count("\n", 0, len(source.text.rstrip())) + 1
    if refusal.line is None or refusal.line < last_line:
        return False
    if isinstance(refusal, ShortLine):
        return not source.text.endswith("\n")
    return isinstance(refusal, TooFew)


def advice(refusal: BadFile, attempt: Attempt) -> str:
    """The flags that work, and the way out if none does."""
    text = ""
    if working := dict.fromkeys(_working(refusal, attempt, {})):
        text += "\nWhat each of these would give:"
        text += "".join(f"\n  {line}" for line in working)
    if refusal.may_be_own_layout:
        text += _OWN_READER
    return text


def _working(refusal: BadFile, attempt: Attempt, added: Flags) -> Iterator[str]:
    """Each remedy that reads the file, with what it gives. One may need a second, such as a decimal mark."""
    for remedy in refusal.remedies[:_MOST_REMEDIES]:
        if remedy.keys() & added.keys():
            continue
        try:
            graph, notes = attempt(added | remedy)
        except BadFile as error:
            if not added:
                yield from _working(error, attempt, remedy)
            continue
        except ValueError:
            continue
        if graph.m and (isinstance(refusal, LabelDoubt) or not _is_doubtful(notes)):
            edges = "arcs" if graph.directed else "edges"
            yield f"`{_as_flags(added | remedy)}`: {graph.n:,} vertices, {graph.m:,} {edges}{_remark(graph, notes)}"


def _is_doubtful(notes: list[str]) -> bool:
    return any(note.startswith("doubtful") for note in notes)


def _remark(graph: LabelledGraph, notes: list[str]) -> str:
    """What a remedy would assume or leave out."""
    if _is_doubtful(notes):
        return ", with that label as a vertex"
    remarks = [note for note in notes if note.startswith(("taking", "columns ignored"))]
    if (graph.weights != 1).any():
        remarks.insert(0, f"of total weight {sum(graph.weights.tolist())}")
    return "".join(f", {remark}" for remark in remarks)


def _as_flags(flags: Flags) -> str:
    return " ".join(
        "--unweighted" if name == "weighted" else f"--{name} {shlex.quote(value)}" for name, value in flags.items()
    )

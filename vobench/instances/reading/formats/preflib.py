"""PrefLib: ballots, which count as in `ballots.py`; or in a `.wmd` file, weighted arcs."""

import re

from vobench.instances.reading.formats.ballots import pairwise_counts
from vobench.instances.reading.parsed import (
    Arc,
    BadFile,
    ParsedGraph,
    Row,
    ShortLine,
    check_counts,
    check_promise,
    need_fields,
    vertex,
    whole,
)
from vobench.instances.reading.source import Source

MAX_ALTERNATIVES = 3_000  # a ballot makes an arc of every pair
_BALLOT = re.compile(r"(?:(?:\d+|\{(?:\d+(?:,\d+)*)?\})(?:,(?!$)|$))*")


def preflib(source: Source) -> ParsedGraph:
    rows = [(line, text.strip()) for line, text in enumerate(source.lines, 1) if text.strip()]
    header = {}
    for _, text in rows:
        if text.startswith("#"):
            key, _, value = text[1:].partition(":")
            header[" ".join(key.upper().split())] = value.strip()
    body = [(line, text) for line, text in rows if not text.startswith("#")]
    is_wmd = header.get("DATA TYPE", source.suffix[1:]).lower() == "wmd"
    is_old = "NUMBER ALTERNATIVES" not in header
    if is_old:
        header, body = _old_header(body, is_wmd)

    n = whole(header["NUMBER ALTERNATIVES"], None)
    check_counts(n)
    if n > MAX_ALTERNATIVES and not is_wmd:
        raise BadFile(f"{n:,} alternatives are past the limit of {MAX_ALTERNATIVES:,}.")
    first = 0 if "ALTERNATIVE NAME 0" in header else 1
    if is_wmd:
        listed = [Row(line, text.replace(" ", "").split(",")) for line, text in body]
        # The old files number their names from 1, and the ends of their arcs from 0.
        shift = int(is_old and first == 1 and not any(str(n) in row.cells[:2] for row in listed))
        arcs = [_arc(source, row, n, first, shift) for row in listed]
        found = {"NUMBER EDGES": len(arcs)}
    else:
        arcs, voters = _pairwise_counts(body, n, first)
        found = {"NUMBER UNIQUE ORDERS": len(body), "NUMBER UNIQUE PREFERENCES": len(body), "NUMBER VOTERS": voters}
    for key, count in found.items():
        if key in header:
            check_promise(whole(header[key], None), count, key.removeprefix("NUMBER ").lower(), source.line_count)
    if not is_wmd and header.get("DATA TYPE", source.suffix[1:]).lower() in ("soc", "toc"):
        for line, text in body:
            check_promise(n, len(re.findall(r"\d+", text)) - 1, "alternatives on each ballot", line)

    numbers = range(first, first + n)
    names: dict = {v: header.get(f"ALTERNATIVE NAME {v}") for v in numbers}
    if len(set(filter(None, names.values()))) < n:
        names = {v: v for v in numbers}
    return ParsedGraph.of(
        names.values(), [Arc(names[u], names[v], weight, line) for u, v, weight, line in arcs], directed=True
    )


def _old_header(body: list[tuple[int, str]], is_wmd: bool) -> tuple[dict[str, str], list[tuple[int, str]]]:
    """n, then `number,name` lines, then `voters,their sum,distinct ballots`. A `.wmd` starts with `n,m` instead."""
    if not body:
        raise BadFile("the header gives no NUMBER ALTERNATIVES.")
    count, _, edges = body[0][1].partition(",")
    n = whole(count.strip(), body[0][0])
    check_counts(n, line=body[0][0])
    if len(body) < n + 2 - is_wmd:
        raise BadFile(f"the header promises {n:,} alternatives, but the file ends. It may be truncated.", body[-1][0])
    header = {"NUMBER ALTERNATIVES": str(n)}
    for _, text in body[1 : n + 1]:
        label, _, name = text.partition(",")
        header[f"ALTERNATIVE NAME {label.strip()}"] = name.strip()
    if is_wmd:
        return header | {"NUMBER EDGES": edges.strip()}, body[n + 1 :]
    totals = body[n + 1][1].replace(" ", "").split(",")
    if len(totals) != 3:
        raise BadFile("expected 'VOTERS,SUM,DISTINCT BALLOTS'.", body[n + 1][0])
    header |= {"NUMBER VOTERS": totals[1], "NUMBER UNIQUE ORDERS": totals[2]}
    return header, [(line, text.replace(",", ":", 1)) for line, text in body[n + 2 :]]


def _pairwise_counts(body: list[tuple[int, str]], n: int, first: int) -> tuple[list[Arc], int]:
    cast = []
    for line, text in body:
        count, colon, ballot = "".join(text.split()).partition(":")
        if not colon or not _BALLOT.fullmatch(ballot):
            raise ShortLine(f"expected a ballot like '3: 1,{{2,4}},3', not {text[:60]!r}.", line)
        tiers = (re.findall(r"\d+", tier) for tier in re.findall(r"\{[^}]*\}|\d+", ballot))
        cast.append((line, whole(count, line), [[vertex(cell, n, line, first) for cell in tier] for tier in tiers]))
    return pairwise_counts(cast), sum(voters for _, voters, _ in cast)


def _arc(source: Source, row: Row, n: int, first: int, shift: int) -> Arc:
    need_fields(row, 3, 3, "'SOURCE,TARGET,WEIGHT'")
    tail, head = (vertex(cell, n, row.line, first - shift) + shift for cell in row.cells[:2])
    return Arc(tail, head, source.weight(row.cells[2], row.line), row.line)

"""Match results: two names, with two scores or a result. Each win is an arc from the winner to the loser."""

from vobench.instances.reading import cells
from vobench.instances.reading.layout import Reading
from vobench.instances.reading.parsed import Arc, BadFile, ParsedGraph, Row
from vobench.instances.reading.source import Source

_UNPLAYED = {"", "na", "nan", "-", "*"}
_OUTCOME_ROLES = ("wins", "score", "winner", "result")


def matches(source: Source, reading: Reading) -> ParsedGraph:
    [role] = reading.columns.keys() & _OUTCOME_ROLES
    last_column = max(column for columns in reading.columns.values() for column in columns)
    vertices = []
    arcs = []
    dropped = {}
    for row in cells.rows(source, reading):
        first, second = map(row.cell, reading.columns["side"])
        if len(row.cells) <= last_column or any(row.cells[reading.width :]) or not first or not second:
            raise BadFile(f"expected a match in {reading.width} columns, not {' '.join(row.cells)[:60]!r}.", row.line)
        vertices += [first, second]
        won, lost = _wins(row, reading, role)
        if won:
            arcs.append(Arc(first, second, won, row.line))
        if lost:
            arcs.append(Arc(second, first, lost, row.line))
        if not won and not lost:
            dropped[row.line] = "drawn or unplayed"
    if dropped:
        source.notes.append(f"{len(dropped):,} drawn or unplayed dropped")
    graph = ParsedGraph.of(vertices, arcs, directed=True)
    graph.other_lines = dropped
    return graph.with_integer_labels()


def _wins(row: Row, reading: Reading, role: str) -> tuple[int | float, int | float]:
    """How often the first side won, and how often the second."""
    sides = [row.cells[i] for i in reading.columns["side"]]
    outcome = [row.cells[i] for i in reading.columns[role]]
    if all(cell.lower() in _UNPLAYED and cell not in sides for cell in outcome):
        return 0, 0
    if role == "wins":
        won, lost = (cells.value(cell or "0", row.line, reading.decimal) for cell in outcome)
        return won, lost
    lead = _lead(sides, outcome, row.line, reading)
    count = reading.column("count")
    times = 1 if count is None else cells.value(row.cells[count], row.line, reading.decimal)
    if lead > 0:
        return times, 0
    if lead < 0:
        return 0, times
    return 0, 0


def _lead(sides: list[str], outcome: list[str], line: int, reading: Reading) -> float:
    """How far the first side is ahead."""
    if "score" in reading.columns:
        first, second = (cells.value(cell, line, reading.decimal) for cell in outcome)
        return first - second
    [result] = outcome
    if "winner" in reading.columns:
        return (result == sides[0]) - (result == sides[1])
    if result not in reading.outcomes:
        raise BadFile(f"the result {result[:40]!r} does not say who won. Give the winner's name, or two scores.", line)
    return reading.outcomes[result]

"""What a report shows: the user's choice of rows, names, measures and figures, from flags or an experiment's YAML."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from vobench.core.errors import unknown

PLOTS = ("ratio", "time", "distribution", "tradeoff", "profile", "anytime", "scatter", "solved")


@dataclass(frozen=True)
class FigureSpec:
    """One figure, with a panel for each value of the columns `by`. The other fields go to its plot function."""

    name: str
    plot: str
    by: tuple[str, ...] = ("problem",)
    query: str | None = None
    algorithms: tuple[str, ...] = ()
    measure: str | None = None
    x: str | None = None

    @classmethod
    def parse(cls, given: Any) -> "FigureSpec":
        given = {"plot": given} if isinstance(given, str) else given
        _check_keys("figure key", given, cls)
        if given.get("plot") not in PLOTS:
            raise unknown("plot", given.get("plot"), PLOTS)
        lists = {key: _listed(given[key]) for key in ("by", "algorithms") if key in given}
        figure = cls(**{"name": given["plot"], **given, **lists})
        if figure.plot == "scatter" and len(figure.algorithms) != 2:
            raise ValueError(f"The figure {figure.name} is a scatter plot, so it needs algorithms: [FIRST, SECOND].")
        return figure


@dataclass(frozen=True)
class Selection:
    """Empty fields choose nothing, and leave the defaults."""

    algorithms: tuple[str, ...] = ()
    names: Mapping[str, str] = field(default_factory=dict)
    columns: tuple[str, ...] = ()
    query: str | None = None
    figures: tuple[FigureSpec, ...] = ()

    @classmethod
    def parse(cls, given: Any) -> "Selection":
        """From the config's `report`. A list may also be text with commas, and `names` text like `mine=Ours`."""
        given = given or {}
        _check_keys("report key", given, cls)
        figures = given.get("figures") or ()
        return cls(
            _listed(given.get("algorithms")),
            _names(given.get("names") or {}),
            _listed(given.get("columns")),
            given.get("query") or None,
            tuple(map(FigureSpec.parse, [figures] if isinstance(figures, str | Mapping) else figures)),
        )


def _check_keys(what: str, given: Any, record: Any) -> None:
    if not isinstance(given, Mapping):
        raise ValueError(f"Expected keys and values, such as {next(iter(record.__dataclass_fields__))}, not {given!r}.")
    for key in given.keys() - record.__dataclass_fields__.keys():
        raise unknown(what, key, record.__dataclass_fields__)


def _listed(given: Any) -> tuple[str, ...]:
    if not isinstance(given, str):
        return tuple(dict.fromkeys(map(str, given or ())))
    return tuple(dict.fromkeys(filter(None, map(str.strip, _outside_brackets(given, ",")))))


def _names(given: Any) -> dict[str, str]:
    if isinstance(given, Mapping):
        return {str(old): str(new) for old, new in given.items()}
    names: dict[str, str] = {}
    for entry in _listed(given):
        old, *new = _outside_brackets(entry, "=")
        if not "=".join(new).strip():
            raise ValueError(f"A name is written OLD=NEW, as in mine=Ours, not {entry!r}.")
        names[old.strip()] = "=".join(new).strip()
    return names


def _outside_brackets(text: str, separator: str) -> list[str]:
    """Split, but not inside a setting such as boosted(level=2, prefix=1)."""
    parts = [""]
    depth = 0
    for character in text:
        depth += {"(": 1, ")": -1}.get(character, 0)
        if character == separator and depth <= 0:
            parts.append("")
        else:
            parts[-1] += character
    return parts

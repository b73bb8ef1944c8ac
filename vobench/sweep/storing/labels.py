"""The labels `setting` and `family`, which tables group by."""

import re
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from vobench.algorithms.catalogue import ALGORITHMS
from vobench.sweep.records import Row


def label(name: str, shown: Mapping[str, Any]) -> str:
    listed = ", ".join(f"{key}={_short(value)}" for key, value in shown.items())
    return f"{name}({listed})" if listed else name


def spell_out(runs: list[Row]) -> None:
    """A stored label leaves out the defaults. Put one in wherever a sibling has another value: it was swept.

    Rows from before there were trials keep the labels that their users know.
    """
    if not any(run.trial is not None for run in runs):
        return
    built_in = [run for run in runs if run.algorithm in ALGORITHMS and run.is_built_in]
    _complete(built_in, "setting", "algorithm", None)
    _complete([run for run in runs if not run.file], "family", "instance", "instance_params")
    _complete(runs, "family", "weights", "weight_params")


def _complete(runs: list[Row], column: str, owner: str, params: str | None) -> None:
    groups: dict[str, dict[str, list[Row]]] = defaultdict(lambda: defaultdict(list))
    for run in runs:
        groups[getattr(run, owner) or ""][getattr(run, column)].append(run)
    for name, by_label in groups.items():
        pattern = re.compile(rf"(?:^|(?<=, )){re.escape(name)}(?:\((.*?)\))?(?=$|, )")
        found = {text: match for text in by_label if (match := pattern.search(text))}
        shown = {text: dict(re.findall(r"(\w+)=([^,]*)", match[1] or "")) for text, match in found.items()}
        swept = {key for own in shown.values() for key in own}
        for text, match in found.items():
            own = shown[text]
            values = getattr(by_label[text][0], params) if params else _defaults(name, own)
            if (swept - own.keys()) & values.keys():
                whole = {key: own.get(key, value) for key, value in values.items() if key in swept} | own
                for run in by_label[text]:
                    setattr(run, column, text[: match.start()] + label(name, whole) + text[match.end() :])


def _defaults(algorithm: str, own: Mapping[str, str]) -> dict[str, Any]:
    """Those in force beside these parameters."""
    entry = ALGORITHMS[algorithm]
    idle = {entry.epsilon_sets if "epsilon" in own else entry.epsilon_sets and "epsilon"}
    idle |= {"cut_epsilon"} if own.get("cut") != "rounded" else set()
    return {key: spec.default if key != "seed" else None for key, spec in entry.parameters.items() if key not in idle}


def _short(value: Any) -> str:
    if type(value) is int and value >= 10**4 and value == 10 ** (len(str(value)) - 1):
        return f"1e{len(str(value)) - 1}"
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)

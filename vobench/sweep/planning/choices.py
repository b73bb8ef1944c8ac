"""Expand a config group, such as `algorithm`, into its grid points."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import product
from typing import Any

from vobench import plugins
from vobench.catalogue import ALGORITHMS
from vobench.errors import unknown
from vobench.instances.families import FAMILIES
from vobench.instances.weights import WEIGHT_MODELS
from vobench.parameters import Parameter, at_least, resolve
from vobench.sweep.planning.instance_files import FILE_PARAMETERS
from vobench.sweep.planning.options import MAX_RUNS, axis

# In a sweep, a random algorithm's seed defaults to the instance's.
_RUN_SEED = {"seed": Parameter(None, "an integer of at least 0", lambda seed: type(seed) is int and seed >= 0)}

GROUPS: dict[str, dict[str, Mapping[str, Parameter]]] = {
    "instance": {**{name: family.parameters for name, family in FAMILIES.items()}, "files": FILE_PARAMETERS},
    "weights": {name: model.parameters for name, model in WEIGHT_MODELS.items()},
    "algorithm": {
        name: {**entry.parameters, **(_RUN_SEED if "seed" in entry.parameters else {})}
        for name, entry in ALGORITHMS.items()
    },
}
_ARGUMENTS = {"instance": ("n", "seed"), "algorithm": ("graph", "problem")}
_STANDS_IN = {"degree": "p", "epsilon": "level alpha"}


@dataclass(frozen=True)
class Choice:
    """`given` holds the parameters that differ from their defaults, and `params` all that are in force."""

    name: str
    given: dict[str, Any] = field(default_factory=dict)
    params: dict[str, Any] = field(default_factory=dict)
    function: str | None = None
    guarantee: float | None = None

    @property
    def identity(self) -> list[Any]:
        return [self.name, self.function, self.given]

    def label(self, *always: str) -> str:
        shown = {name: value for name, value in self.params.items() if name in self.given or name in always}
        listed = ", ".join(f"{name}={_short(value)}" for name, value in shown.items())
        return f"{self.name}({listed})" if listed else self.name


def expand(group: str, config: Mapping[str, Any]) -> list[Choice]:
    selected = config.get(group)
    if not isinstance(selected, dict) or not selected:
        raise ValueError(f"No {group} is selected. Add {group}=NAME. Valid choices: {', '.join(GROUPS[group])}.")
    choices: dict[str, Choice] = {}
    for name, body in selected.items():
        if not isinstance(body, dict | None):
            raise ValueError(f"{group}.{name} must hold parameters, as in {group}.{name}.KEY=VALUE, not {body!r}.")
        axes = {key: axis(f"{group}.{name}.{key}", value) for key, value in (body or {}).items()}
        if (points := math.prod(map(len, axes.values()))) > MAX_RUNS:
            raise ValueError(f"{group}.{name} has {points:,} settings, and a sweep holds at most {MAX_RUNS:,} runs.")
        for values in product(*axes.values()):
            point = dict(zip(axes, values, strict=True))
            choice = _own(group, str(name), point) if "function" in point else _built_in(group, name, point)
            choices[repr(choice.identity)] = choice
    return list(choices.values())


def _built_in(group: str, name: str, point: dict[str, Any]) -> Choice:
    if name not in GROUPS[group]:
        raise unknown(group, name, GROUPS[group])
    declared = GROUPS[group][name]
    params = resolve(name, declared, point)
    if params.get("cut") != "rounded":
        params.pop("cut_epsilon", None)  # it has no effect, so its values are all one run
    given = {key: value for key, value in params.items() if value != declared[key].default}
    for chooser in given.keys() & _STANDS_IN:
        for chosen in params.keys() & _STANDS_IN[chooser].split():
            if chosen in given:
                raise ValueError(f"{name}: {chooser} chooses {chosen}, so give only one of the two.")
            del params[chosen]
    return Choice(name, given, {key: value for key, value in params.items() if value is not None})


def _own(group: str, name: str, point: dict[str, Any]) -> Choice:
    if group not in _ARGUMENTS:
        raise ValueError("Weights take no function. Set them in a generator of your own: +instance.NAME.function=...")
    if name in GROUPS[group]:
        raise ValueError(f"{name} is a built-in {group}. Give your function another name.")
    function = point.pop("function")
    guarantee = at_least(None, 1).check("guarantee", point.pop("guarantee", None)) if group == "algorithm" else None
    plugins.check(function, _ARGUMENTS[group], point)
    return Choice(name, point, point, function, guarantee)


def _short(value: Any) -> str:
    if type(value) is int and value >= 10**4 and value == 10 ** (len(str(value)) - 1):
        return f"1e{len(str(value)) - 1}"
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)

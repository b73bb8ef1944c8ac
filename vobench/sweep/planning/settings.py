"""Expand a config group, such as `algorithm`, into its settings: a name with one value for each parameter."""

import glob
import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

from vobench.algorithms.catalogue import ALGORITHMS
from vobench.algorithms.external.function import arguments_for
from vobench.algorithms.external.program import Program
from vobench.core.errors import unknown
from vobench.core.parameters import Parameter, at_least, resolve
from vobench.instances.generating.families import FAMILIES
from vobench.instances.generating.weights import WEIGHT_MODELS
from vobench.runtime import plugins
from vobench.sweep.planning.benchmark_files import BENCHMARK_PARAMETERS
from vobench.sweep.planning.instance_files import FILE_PARAMETERS
from vobench.sweep.planning.options import MAX_RUNS, axis
from vobench.sweep.records import cut_function
from vobench.sweep.storing.labels import label

# In a sweep, a random algorithm's seed defaults to the instance's.
_RUN_SEED = {"seed": Parameter(None, "an integer of at least 0", lambda seed: type(seed) is int and seed >= 0)}

GROUPS: dict[str, dict[str, Mapping[str, Parameter]]] = {
    "instance": {
        **{name: family.parameters for name, family in FAMILIES.items()},
        "files": FILE_PARAMETERS,
        "benchmark": BENCHMARK_PARAMETERS,
    },
    "weights": {name: model.parameters for name, model in WEIGHT_MODELS.items()},
    "algorithm": {
        name: {**entry.parameters, **(_RUN_SEED if "seed" in entry.parameters else {})}
        for name, entry in ALGORITHMS.items()
    },
}
_ARGUMENTS = {"instance": ("n", "seed"), "algorithm": ("graph", "problem")}
# Users may have given these names to their own algorithms and generators, before they were ours.
_NEWER_NAMES = ("anytime", "igraph", "sage", "set_aside", "nested_cuts", "benchmark")
_STANDS_IN = {"degree": "p", "epsilon": "level alpha"}


@dataclass(frozen=True)
class Setting:
    """`given` holds the parameters that differ from their defaults, and `params` all that are in force.

    `first_seed` is the default of a function's own parameter `seed`.
    """

    name: str
    given: dict[str, Any] = field(default_factory=dict)
    params: dict[str, Any] = field(default_factory=dict)
    function: str | None = None
    guarantee: float | None = None
    program: Program | None = None
    depends: list[str] = field(default_factory=list)
    randomised: bool = False
    first_seed: int | None = None

    @property
    def identity(self) -> list[Any]:
        return [self.name, [self.program.command, self.program.input] if self.program else self.function, self.given]

    @property
    def cut_function(self) -> str | None:
        return None if self.function or self.program else cut_function(self.given)

    def label(self, *always: str) -> str:
        return label(self.name, {name: value for name, value in self.params.items() if name in (*self.given, *always)})


def expand(group: str, config: Mapping[str, Any], may_be_empty: bool = False) -> list[Setting]:
    selected = config.get(group)
    if may_be_empty and not selected:
        return []
    if not isinstance(selected, dict) or not selected:
        raise ValueError(f"No {group} is selected. Add {group}=NAME. Valid choices: {', '.join(GROUPS[group])}.")
    settings: dict[str, Setting] = {}
    for name, body in selected.items():
        if not isinstance(body, dict | None):
            raise ValueError(f"{group}.{name} must hold parameters, as in {group}.{name}.KEY=VALUE, not {body!r}.")
        body = dict(body or {})
        own = "function" in body or "command" in body
        depends = _depends(body.pop("depends", None) or []) if own and group == "algorithm" else []
        if "function" not in body and isinstance(body.get("command"), list):
            raise ValueError(f"{group}.{name}.command must be one line of text. Give each command a name of its own.")
        if name == "files" and isinstance(columns := body.get("columns"), list):  # one choice, and no axis
            body["columns"] = ",".join(map(str, columns))
        axes = {key: axis(f"{group}.{name}.{key}", value) for key, value in body.items()}
        if (points := math.prod(map(len, axes.values()))) > MAX_RUNS:
            raise ValueError(f"{group}.{name} has {points:,} settings, and a sweep holds at most {MAX_RUNS:,} runs.")
        for values in product(*axes.values()):
            point = dict(zip(axes, values, strict=True))
            setting = replace(_own(group, str(name), point), depends=depends) if own else _built_in(group, name, point)
            settings[repr(setting.identity)] = setting
    return list(settings.values())


def _built_in(group: str, name: str, point: dict[str, Any]) -> Setting:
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
    if group == "algorithm":
        ALGORITHMS[name].resolve({})  # an optional library may be missing
        if cut := cut_function(given):
            plugins.check(cut, ("graph", "k"), {})
        else:  # it has no effect either
            given.pop("cut_factor", None)
            params.pop("cut_factor", None)
    in_force = {key: value for key, value in params.items() if value is not None}
    return Setting(name, given, in_force, randomised="seed" in declared)


def _own(group: str, name: str, point: dict[str, Any]) -> Setting:
    if group not in _ARGUMENTS:
        raise ValueError("Weights take no function. Set them in a generator of your own: +instance.NAME.function=...")
    if name in GROUPS[group] and name not in _NEWER_NAMES and not name.startswith("tight_"):
        raise ValueError(f"{name} is a built-in {group}. Give yours another name.")
    guarantee = at_least(None, 1).check("guarantee", point.pop("guarantee", None)) if group == "algorithm" else None
    if "function" not in point:
        if group != "algorithm":
            raise ValueError("Only an algorithm can be a command. For graphs, use +instance.NAME.function=...")
        program = Program(point.pop("command"), point.pop("input", "edgelist"))
        program.check(point)
        return Setting(name, point, point, None, guarantee, program, randomised="seed" in program.fields)
    function = point.pop("function")
    if group != "algorithm":
        plugins.check(function, _ARGUMENTS[group], point)
        return Setting(name, point, point, function)
    seed = plugins.parameters(function).get("seed")
    arguments = arguments_for(plugins.load(function), point)
    plugins.check(function, _ARGUMENTS[group], {"seed": 0, **arguments} if seed else arguments)
    first_seed = seed.default if seed and type(seed.default) is int else None
    return Setting(name, point, point, function, guarantee, randomised=bool(seed), first_seed=first_seed)


def _depends(listed: Any) -> list[str]:
    patterns = [os.path.expanduser(str(pattern)) for pattern in (listed if isinstance(listed, list) else [listed])]
    for pattern in patterns:
        if not (os.path.exists(pattern) or glob.glob(pattern, recursive=True)):
            raise ValueError(f"depends: nothing matches {pattern} in {os.getcwd()}.")
    return patterns

"""`vobench run`: the Hydra app."""

import argparse
import math
import os
import sys
from collections.abc import Sequence
from itertools import islice, product
from unittest import mock

import hydra
from hydra._internal.utils import get_args_parser
from hydra.core.global_hydra import GlobalHydra
from hydra.core.hydra_config import HydraConfig
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Override, RangeSweep
from omegaconf import DictConfig

from vobench.runtime.machine import cores
from vobench.sweep import main_loop
from vobench.sweep.planning import config
from vobench.sweep.planning.grid import Plan
from vobench.sweep.planning.options import KEYS, unknown_key

_MOST_JOBS = 10_000  # Hydra takes a tenth of a second for each, before and apart from its runs


def main(arguments: Sequence[str]) -> None:
    with (
        mock.patch.object(sys, "argv", ["vobench run", *map(config.as_typed, arguments)]),
        mock.patch.dict(os.environ, HYDRA_FULL_ERROR="1"),  # so that errors come to us, and are not printed at length
        mock.patch.object(argparse.ArgumentParser, "_check_help", create=True),  # Python 3.14's refuses Hydra's help
        config.plain_errors(),
    ):
        _refuse_keys_as_flags(arguments)
        options = get_args_parser().parse_args()
        _refuse_stored_config(options)
        multirun = options.multirun or "hydra.mode=MULTIRUN" in options.overrides
        if multirun and not (options.help or options.cfg or options.config_path) and (axes := _axes(options)):
            first, *_ = [_compose(options, overrides) for overrides in _each_value_once(axes)]
            if first["dry_run"]:  # here, as any launcher would leave files
                for overrides in product(*axes):
                    main_loop.sweep(_compose(options, overrides))
                return
            if not any(override.startswith("hydra.sweep.dir=") for override in options.overrides):
                # Hydra would work out ${output} before it knows the swept values.
                folder = os.path.join(os.path.expanduser(str(first["output"])), "hydra").replace("'", "\\'")
                sys.argv.insert(
                    sys.argv.index(options.overrides[0]) if options.overrides else 1, f"hydra.sweep.dir='{folder}'"
                )
        hydra.main(str(config.CONF), "config", version_base="1.3")(_job)()


def _refuse_keys_as_flags(arguments: Sequence[str]) -> None:
    """Hydra would take --experiment for its own --experimental-rerun, and answer any other with its usage."""
    hydra_flags = [flag for flag in get_args_parser()._option_string_actions if flag.startswith("--")]
    for argument, following in zip(arguments, [*arguments[1:], ""], strict=False):
        flag, _, value = argument.partition("=")
        key = flag.removeprefix("--").replace("-", "_")
        is_key = key in ("experiment", *KEYS)
        if not flag.startswith("--") or flag in hydra_flags:
            continue
        if is_key:
            has_value = following and not following.startswith("-") and "=" not in following
            value = value or (following if has_value else "true" if key in ("dry_run", "retry") else "VALUE")
            raise ValueError(f"`vobench run` takes KEY=VALUE, not flags. Write {key}={value} in place of {flag}.")
        if not any(own.startswith(flag) for own in hydra_flags):
            raise ValueError(f"`vobench run` takes KEY=VALUE, not flags such as {flag}. {unknown_key(key)}")


def _refuse_stored_config(options: argparse.Namespace) -> None:
    """Hydra finds vobench's own config.yaml first, and would run the default sweep without a word."""
    folder = options.config_dir
    if not folder or not os.path.isfile(os.path.join(folder, "config.yaml")):
        return
    is_named = options.config_name in ("config", "config.yaml")
    if os.path.isdir(os.path.join(folder, "runs")) and (is_named or not options.config_name):
        raise ValueError(f"{folder} holds a sweep's results. To repeat it: vobench rerun {folder} --output NEW")
    if is_named:
        raise ValueError(
            f"--config-name config is vobench's own config, and not {folder}/config.yaml. Give yours another name."
        )


def _job(composed: DictConfig) -> None:
    state = HydraConfig.get()
    main_loop.sweep(config.resolve(composed, state.overrides.task), _neighbours(state.launcher))


def _neighbours(launcher: DictConfig) -> int:
    """joblib runs jobs side by side on this machine. A negative n_jobs counts back from all cores."""
    jobs = launcher.get("n_jobs") or 1
    return max(1, cores() + 1 + jobs) if jobs < 0 else jobs


def _axes(options: argparse.Namespace) -> list[list[str]]:
    """Each override's values. None at all if only a sweeper plugin knows them."""
    with config.hydra_context():
        parsed = OverridesParser.create(GlobalHydra.instance().config_loader()).parse_overrides(options.overrides)
        axes = [
            [
                f"{override.get_key_element()}={value}"
                for value in islice(override.sweep_string_iterator(), _MOST_JOBS + 1)
            ]
            if override.is_discrete_sweep()
            else [str(override.input_line)]
            for override in map(_unshuffled, parsed)
        ]
    if math.prod(map(len, axes)) > _MOST_JOBS:
        raise ValueError(
            f"-m would start more than {_MOST_JOBS:,} jobs. Use fewer values, or a list, as in 'n=[10,12]'."
        )
    return [] if any(override.is_interval_sweep() for override in parsed) else axes


def _unshuffled(override: Override) -> Override:
    """Hydra would list a whole range in order to shuffle it."""
    if isinstance(sweep := override.value(), RangeSweep):
        sweep.shuffle = False
    return override


def _each_value_once(axes: list[list[str]]) -> list[list[str]]:
    return [[values[index % len(values)] for values in axes] for index in range(max(map(len, axes)))]


def _compose(options: argparse.Namespace, overrides: Sequence[str]) -> config.Config:
    """And plan it, so that a mistake in the last job stops the first."""
    folder = [config.search_path(options.config_dir)] if options.config_dir else []
    with config.hydra_context():
        settings = config.resolve(hydra.compose(options.config_name or "config", [*folder, *overrides]), overrides)
    Plan(settings)
    return settings

"""`vobench run`: the Hydra app."""

import argparse
import os
import sys
from collections.abc import Sequence
from unittest import mock

import hydra
from hydra._internal.utils import get_args_parser
from hydra.core.global_hydra import GlobalHydra
from hydra.core.hydra_config import HydraConfig
from hydra.core.override_parser.overrides_parser import OverridesParser
from omegaconf import DictConfig

from vobench.machine import cores
from vobench.sweep import main_loop
from vobench.sweep.planning import config
from vobench.sweep.planning.grid import Plan


def main(arguments: Sequence[str]) -> None:
    with (
        mock.patch.object(sys, "argv", ["vobench run", *arguments]),
        mock.patch.dict(os.environ, HYDRA_FULL_ERROR="1"),  # so that errors come to us, and are not printed at length
        mock.patch.object(argparse.ArgumentParser, "_check_help", create=True),  # Python 3.14's refuses Hydra's help
        config.plain_errors(),
    ):
        options = get_args_parser().parse_args()
        if options.multirun and not (options.help or options.cfg or options.config_path):
            _check_jobs(options)
        hydra.main(str(config.CONF), "config", version_base="1.3")(_job)()


def _job(composed: DictConfig) -> None:
    state = HydraConfig.get()
    main_loop.sweep(config.resolve(composed, state.overrides.task), _neighbours(state.launcher))


def _neighbours(launcher: DictConfig) -> int:
    """joblib runs jobs side by side on this machine. A negative n_jobs counts back from all cores."""
    jobs = launcher.get("n_jobs") or 1
    return max(1, cores() + 1 + jobs) if jobs < 0 else jobs


def _check_jobs(options: argparse.Namespace) -> None:
    """Try each swept value once, so that a mistake in the last job stops the first."""
    with config.hydra_context():
        parsed = OverridesParser.create(GlobalHydra.instance().config_loader()).parse_overrides(options.overrides)
        axes = [
            [f"{override.get_key_element()}={value}" for value in override.sweep_string_iterator()]
            if override.is_discrete_sweep()
            else [str(override.input_line)]
            for override in parsed
        ]
        if any(override.is_interval_sweep() for override in parsed):
            return  # only a sweeper plugin knows the values
        folder = [f"hydra.searchpath=['file://{os.path.abspath(options.config_dir)}']"] if options.config_dir else []
        for index in range(max(map(len, axes), default=1)):
            overrides = [values[index % len(values)] for values in axes]
            composed = hydra.compose(options.config_name or "config", [*folder, *overrides])
            Plan(config.resolve(composed, overrides))

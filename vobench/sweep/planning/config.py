"""From Hydra overrides to a plain dict, with errors that name the valid choices."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from hydra import compose, initialize_config_dir
from hydra.core.global_hydra import GlobalHydra
from hydra.errors import HydraException, MissingConfigException, OverrideParseException
from hydra.initialize import get_gh_backup, restore_gh_from_backup
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import MissingMandatoryValue, OmegaConfBaseException

from vobench.core.errors import unknown
from vobench.sweep.planning.options import unknown_key
from vobench.sweep.planning.settings import GROUPS

_PACKAGE = Path(__file__).resolve().parents[2]
CONF = _PACKAGE / "conf" if (_PACKAGE / "conf").is_dir() else _PACKAGE.parent / "conf"  # a wheel, or a checkout

_PATH_KEYS = re.compile(r"\+{0,2}(output|instance\.files\.(path|known)|algorithm\.\w+\.depends)")

Config = dict[str, Any]


@contextmanager
def hydra_context() -> Iterator[None]:
    """Hydra on our configs. The caller may be a Hydra app itself, so its state is put back."""
    callers = get_gh_backup()
    GlobalHydra.instance().clear()
    try:
        with initialize_config_dir(str(CONF), version_base="1.3"):
            yield
    finally:
        restore_gh_from_backup(callers)


def as_typed(override: str) -> str:
    """Quote a path, which Hydra would take for a number if it looked like one, or refuse for a bracket in it."""
    key, equals, value = override.partition("=")
    if not (equals and _PATH_KEYS.fullmatch(key)) or re.search(
        r"""['"]|^(range|choice|glob)\(|^null$|^\?\?\?$""", value
    ):
        return override
    opening, listed, closing = (value[0], value[1:-1], value[-1]) if re.fullmatch(r"\[.*\]", value) else ("", value, "")
    if "${" in value and "," in value:
        return override
    return f"{key}={opening}{','.join(_quoted(part.strip()) for part in listed.split(',') if part)}{closing}"


def load(overrides: Sequence[str], folder: str | os.PathLike | None = None, without: Sequence[str] = ()) -> Config:
    """`folder` has further configs. The groups `without` lose their default selection."""
    first = [f"{group}=[]" for group in without]
    if folder is not None:
        if not os.path.isdir(folder):
            raise ValueError(f"There is no folder of configs {folder}.")
        first.append(search_path(folder))
    with hydra_context(), plain_errors():
        return resolve(compose("config", [*first, *map(as_typed, overrides)]), overrides)


def search_path(folder: str | os.PathLike) -> str:
    path = os.path.abspath(folder).replace("'", "\\'")
    return f"hydra.searchpath=['file://{path}']"


def resolve(composed: DictConfig, overrides: Sequence[str]) -> Config:
    config: Any = OmegaConf.to_container(composed, resolve=True, throw_on_missing=True)
    if any(override.startswith("experiment=") for override in overrides):
        for group in GROUPS:
            _narrow(config, group, overrides)
    if "experiment=records" in overrides:
        _sets_or_folder(config["instance"])
    return config


def _sets_or_folder(instances: Config) -> None:
    """The experiment `records` runs on the named sets, unless it is given a folder."""
    if {"benchmark", "files"} <= instances.keys():
        del instances["files" if instances["files"]["path"] is None else "benchmark"]


def _quoted(path: str) -> str:
    return f"'{path}'"


def _narrow(config: Config, group: str, overrides: Sequence[str]) -> None:
    """After `experiment=x algorithm=y`, the parameters that x sets for other algorithms must not select those."""
    for override in overrides:
        key, _, value = override.partition("=")
        chosen = set(re.findall(r"[\w-]+", value))
        if key == group and chosen <= config.get(group, {}).keys():
            chosen |= {found[1] for other in overrides if (found := re.match(rf"\+*{group}\.(\w+)", other))}
            config[group] = {name: body for name, body in config.get(group, {}).items() if name in chosen}


@contextmanager
def plain_errors() -> Iterator[None]:
    try:
        yield
    except (HydraException, OmegaConfBaseException) as error:
        raise _explain(error) from None


def _explain(error: Exception) -> ValueError:
    text = str(error).strip()
    if isinstance(error, MissingConfigException) and "/" in (error.missing_cfg_file or ""):
        group, _, name = str(error.missing_cfg_file).rpartition("/")
        choices = error.options or sorted(path.stem for path in (CONF / group).glob("*.yaml"))
        own = f" For your own alone, write '{group}=[]' +{group}.NAME.function=..." if group != "weights" else ""
        own = own if group in GROUPS else ""
        return ValueError(f"{unknown(group, name, choices)}{own}")
    if isinstance(error, OverrideParseException):
        return ValueError(
            f"Cannot parse {error.override!r}. Write key=value, a list as 'key=[a,b]', "
            "and text with special characters as \"key='text'\"."
        )
    if isinstance(error, MissingMandatoryValue):
        return ValueError(f"This sweep needs a value for {error.full_key}. Add {error.full_key}=... to the command.")
    if found := re.match(r"Could not override '([\w.-]+)'\.", text):
        return _unknown_key(*found[1].split(".")) or ValueError(text)
    return ValueError(text.split("\n    full_key")[0])


def _unknown_key(key: str, name: str = "", parameter: str = "", *_: str) -> ValueError | None:
    if key == "report":
        if name == "names":
            return ValueError(f"To add a name, write +report.names.{parameter}=...")
        return unknown("report key", name, ("algorithms", "names", "columns", "query", "figures"))
    if key not in GROUPS:
        return None if key == "hydra" else unknown_key(key)
    if name not in GROUPS[key]:
        return ValueError(f"{unknown(key, name, GROUPS[key])} To add your own, write +{key}.{name}.function=...")
    if parameter and parameter not in GROUPS[key][name]:
        return unknown(f"{name} parameter", parameter, GROUPS[key][name])
    return ValueError(f"{name} is not selected, so its parameters cannot be set. Add {key}={name}.")

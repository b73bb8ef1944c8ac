"""The top-level keys of a config, checked."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from vobench.algorithms.catalogue import ALGORITHMS
from vobench.core.parameters import at_least, choice, flag, integer, positive
from vobench.instances.generating.families import FAMILIES
from vobench.instances.generating.generate import check_size
from vobench.instances.generating.weights import WEIGHT_MODELS
from vobench.runtime import memory
from vobench.runtime.machine import cores, free_memory

MAX_RUNS = 1_000_000
OWN = "own"  # as the problem: for each tight family or benchmark set, the one that it is made for

_SCALARS = {
    "timeout": positive(None),
    "reference_timeout": at_least(None, 0),
    "memory_gb": positive(None),
    "workers": integer(1, 1),
    "repeats": integer(1, 1),
    "trials": integer(1, 1),
    "stop_after_timeout": flag(False),
    "part": choice(None, "train", "test"),
    "retry": flag(False),
    "dry_run": flag(False),
    "shard": integer(0),
    "shards": integer(1, 1),
}
KEYS = (
    "instance",
    "weights",
    "algorithm",
    "problem",
    "k",
    "n",
    "seeds",
    "threads",
    "output",
    "rerun",
    "report",
    *_SCALARS,
)


@dataclass(frozen=True)
class Options:
    """`memory` is the bytes that all workers may use together, and `memory_limit` what one run may."""

    problems: list[str]
    ks: list[int | None]
    sizes: list[int]
    seeds: Sequence[int]
    threads: list[int]
    output: Path
    timeout: float | None
    reference_timeout: float | None
    proves_benchmarks: bool  # most of their files are far too hard, so only on request
    memory: int
    memory_limit: int | None
    workers: int
    repeats: int
    trials: int
    rerun: list[str]
    stop_after_timeout: bool
    part: str | None
    retry: bool
    dry_run: bool
    shard: int
    shards: int
    notes: list[str]

    @classmethod
    def parse(cls, config: Mapping[str, Any], neighbours: int = 1) -> "Options":
        """`neighbours` is the number of sweeps that share this machine."""
        for key in config:
            if key not in KEYS:
                raise unknown_key(key)
        values = {key: spec.check(key, config.get(key, spec.default)) for key, spec in _SCALARS.items()}
        if values["shard"] >= values["shards"]:
            raise ValueError(f"shard must be from 0 to {values['shards'] - 1}, as shards is {values['shards']}.")
        values["proves_benchmarks"] = values["reference_timeout"] is not None
        if values["reference_timeout"] is None:
            values["reference_timeout"] = values["timeout"]
        problems = axis("problem", config.get("problem"))
        if OWN in problems and len(problems) > 1:
            raise ValueError(f"problem={OWN} chooses the problem, so it cannot be one of a list.")
        if config.get("output") in (None, "") or isinstance(config["output"], list | dict):
            raise ValueError("output must name one folder.")
        if isinstance(config["output"], float):
            raise ValueError(f"output was read as the number {config['output']}. Put the folder's name in quotes.")

        notes = []
        available = max(1, cores() // neighbours)
        asked = [integer(1, 1).check("threads", threads) for threads in axis("threads", config.get("threads", 1))]
        threads = sorted({min(count, available) for count in asked})
        workers = min(values["workers"], available // threads[-1])
        if (workers, threads[-1]) != (values["workers"], max(asked)):
            notes.append(f"This sweep has {available} core(s), so it uses workers={workers}, threads={threads[-1]}.")
        memory_gb = values.pop("memory_gb")
        return cls(
            problems=problems,
            ks=[integer(None).check("k", k) for k in axis("k", config.get("k"))],
            sizes=sorted({check_size(n) for n in axis("n", config.get("n"))}),
            seeds=_seeds(config.get("seeds")),
            threads=threads,
            output=Path(str(config["output"])).expanduser(),
            memory=_memory() // neighbours,
            memory_limit=memory_gb and int(memory_gb * memory.GIB),
            rerun=[str(name) for name in axis("rerun", config.get("rerun") or None) if name is not None],
            notes=notes,
            **{**values, "workers": workers},
        )


def unknown_key(key: str) -> ValueError:
    """The error for a top-level key, which may be a misspelt one, or a parameter that lacks its group and name."""
    owners: dict[str, Mapping[str, Any]] = {"algorithm": ALGORITHMS, "instance": FAMILIES, "weights": WEIGHT_MODELS}
    homes = {"path": "instance.files", "format": "instance.files", "set": "instance.benchmark"}
    for group, entries in owners.items():
        homes |= {parameter: f"{group}.NAME" for entry in entries.values() for parameter in entry.parameters}
    keys = ("experiment", *KEYS)
    [nearest] = get_close_matches(key.lower().replace("-", "_"), [*keys, *homes], n=1, cutoff=0)
    if nearest in homes and nearest != "seed":
        return ValueError(
            f"Unknown key {key!r}. Did you mean {homes[nearest]}.{nearest}? `vobench list` has the names."
        )
    nearest = "seeds" if nearest == "seed" else nearest
    return ValueError(f"Unknown key {key!r}. Did you mean {nearest!r}? Valid choices: {', '.join(keys)}.")


def axis(key: str, value: Any) -> list[Any]:
    """The distinct values of a list, or a single value as a list of one."""
    if not isinstance(value, list):
        return [value]
    if not value:
        raise ValueError(f"{key} is an empty list, so there is nothing to run.")
    return list({repr(item): item for item in value}.values())


def _memory() -> int:
    """Most of what is free, in whole GiB so that it is the same from one start to the next."""
    usable = int(0.9 * free_memory())
    return usable // memory.GIB * memory.GIB or usable


def _seeds(value: Any) -> Sequence[int]:
    if isinstance(value, list):
        return list(dict.fromkeys(integer(0).check("A seed", seed) for seed in axis("seeds", value)))
    count = integer(1, 1).check("seeds", value)
    if count > MAX_RUNS:
        raise ValueError(f"seeds is {count:,}, and a sweep holds at most {MAX_RUNS:,} runs.")
    return range(count)

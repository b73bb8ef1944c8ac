"""The grid: which graphs and problems (cases), crossed with which algorithms (runs)."""

import os
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import product
from pathlib import PurePath
from typing import Any
from unittest import mock

from vobench.algorithms.registry import module_name
from vobench.core.errors import unknown
from vobench.instances.generating.families import FAMILIES
from vobench.runtime.digests import digest, digest_command, digest_file, digest_module, digest_paths
from vobench.sweep.planning import instance_files
from vobench.sweep.planning.options import MAX_RUNS, OWN, Options
from vobench.sweep.planning.settings import Setting, expand
from vobench.sweep.storing.store import Record

_TRIAL_STRIDE = 1_000_003  # between the seeds of one instance's trials, so that they are no other instance's
_REFERENCE_SHARE = 0.8  # of its time limit, so that the reference returns its bound before it is killed


class Plan:
    """Cases come smallest first and are made as they are needed. A run is a case with an algorithm added."""

    def __init__(self, config: Mapping[str, Any], neighbours: int = 1) -> None:
        self.options = options = Options.parse(config, neighbours)
        with mock.patch.dict(os.environ):  # this imports users' modules, whose settings no other worker should inherit
            self._weights = expand("weights", config)
            self._algorithms = expand("algorithm", config)
            instances = expand("instance", config)
        self._families = [choice for choice in instances if choice.name != "files"]
        for family, name in product(instances, options.problems):
            _problem(name, family)
        self._problems = [(name, k) for name in options.problems for k in (options.ks if name == "min_cut" else [None])]
        listed = [choice.given for choice in instances if choice.name == "files"]
        self._files = list(
            {
                (file.path, file.problem, repr(file.reading), k): (file, k)
                for file in instance_files.select(list(listed), options.problems, options.output)
                for problem, k in self._problems
                if problem == file.problem
            }.values()
        )
        generated = len(self._families) * len(self._weights) * len(options.sizes) * len(options.seeds)
        self._cases = generated * len(self._problems) + len(self._files) * sum(
            map(len, map(self._seeds, self._weights))
        )
        self._runs_per_case = sum(len(self._trials(choice)) for choice in self._algorithms) * len(options.threads)
        names = dict.fromkeys(choice.name for choice in self._algorithms)
        for name in set(options.rerun) - names.keys():
            raise unknown("algorithm to rerun", name, names)
        for choice in self._algorithms:
            if choice.program and "time_limit" in choice.program.fields and not self._time_limit(choice):
                raise ValueError(f"The command has {{time_limit}}. Add +algorithm.{choice.name}.time_limit=SECONDS.")
        if (runs := self._cases * self._runs_per_case) > MAX_RUNS:
            raise ValueError(f"This grid has {runs:,} runs, and a sweep holds at most {MAX_RUNS:,}. Split it up.")
        self._code = cache(digest_module)
        self._file_digest = cache(digest_file)

    def __len__(self) -> int:
        whole, left_over = divmod(self._cases, self.options.shards)
        dealt = range(self.options.shard, left_over * self._runs_per_case, self.options.shards)
        return whole * self._runs_per_case + len(dealt)

    def __iter__(self) -> Iterator[tuple[Record, list[Record]]]:
        """Each case of this shard, with its runs.

        Shards take whole cases in turn, so that an optimum is computed once. The turn rotates, lest a shard always get
        the same problem. The cases left over are dealt out run by run.
        """
        shard = self.options.shard
        shards = self.options.shards
        whole = self._cases // shards * shards
        variants = [
            self._variant(choice, threads, trial)
            for choice, threads in product(self._algorithms, self.options.threads)
            for trial in self._trials(choice)
        ]
        for index, case in enumerate(self._all_cases()):
            if index >= whole:
                own = variants[(shard - (index - whole) * len(variants)) % shards :: shards]
            else:
                own = variants if (index + index // shards) % shards == shard else []
            if own:
                yield case, [_run(case, variant) for variant in own]

    def reference(self, case: Record) -> Record:
        """The run that proves a case's optimum."""
        limit = self.options.reference_timeout
        given = {"time_limit": _REFERENCE_SHARE * limit} if limit and case["problem"] != "min_cut" else {}
        variant = self._variant(Setting("exact", given, given), self.options.threads[-1])
        return {**case, **variant, "key": case["case"], "kind": "reference", "timeout": limit, "repeats": 1}

    def _trials(self, algorithm: Setting) -> range:
        return range(self.options.trials if algorithm.randomised else 1)

    def _time_limit(self, algorithm: Setting) -> float | None:
        return algorithm.given.get("time_limit") or self.options.timeout

    def _variant(self, algorithm: Setting, threads: int, trial: int = 0) -> Record:
        options = self.options
        program = algorithm.program
        module = algorithm.function.rpartition(".")[0] if algorithm.function else None
        if program:
            # What a parameter names comes after a hyphen, as it outdates only the setting that has it.
            as_typed, in_full = (digest_command(program.words(values)) for values in ({}, algorithm.given))
            code = digest([as_typed, program.input, digest_paths(algorithm.depends)]) + f"-{in_full}" * (
                in_full != as_typed
            )
        else:
            module = module or module_name(algorithm.name)
            code = (
                digest([self._code(module), digest_paths(algorithm.depends)])
                if algorithm.depends
                else self._code(module)
            )
        # Built-in algorithms wait for room before a large table. A user's cannot, so it gets one worker's share.
        share = options.memory // options.workers if algorithm.function or program else options.memory
        return {
            "kind": "run",
            "variant": digest([algorithm.identity, threads]),
            "algorithm": algorithm.name,
            "setting": algorithm.label("level"),
            "params": algorithm.params,
            "given": algorithm.given,
            "trial": trial,
            "randomised": algorithm.randomised,
            "first_seed": algorithm.first_seed,
            "function": algorithm.function,
            "command": program and program.command,
            "input": program and program.input,
            "guarantee": algorithm.guarantee,
            "module": None if algorithm.depends else module,  # for the worker to digest what it really loads
            "code": code,
            "threads": threads,
            "timeout": options.timeout,
            "memory_limit": min(options.memory_limit or share, options.memory),
            "repeats": options.repeats,
        }

    def _all_cases(self) -> Iterator[Record]:
        for n, family, weights in product(self.options.sizes, self._families, self._weights):
            module = family.function.rpartition(".")[0] if family.function else "vobench.instances.generating.generate"
            origin = {"instance": family.name, "n": n, "generator": family.function, "source": self._code(module)}
            for seed in self.options.seeds:
                for problem, k in self._problems:
                    yield origin | _case([family.identity, n], family, weights, seed, _problem(problem, family), k)
        for (file, k), weights in product(self._files, self._weights):
            # Named from the output, a file keeps its identity when the project moves or the pattern widens.
            place = os.path.relpath(file.path.resolve(), self.options.output.resolve())
            family = Setting(PurePath(file.name).parent.as_posix().removesuffix(".") or "files", {}, file.reading)
            known = file.known if weights.name == "unit" or file.problem == "pathwidth" else None
            source = digest([self._file_digest(file.path), self._code("vobench.instances.reading.read")])
            origin = {"instance": file.name, "path": str(file.path), "file": place, "source": source, "known": known}
            for seed in self._seeds(weights):
                yield origin | _case([place, file.reading], family, weights, seed, file.problem, k)

    def _seeds(self, weights: Setting) -> list[int]:
        """A file is one graph, unless its weights are drawn anew."""
        return [0] if weights.name == "unit" else list(self.options.seeds)


def _problem(name: str, family: Setting) -> str:
    own = FAMILIES[family.name].problem if family.name in FAMILIES else None
    if name == OWN and not own:
        raise ValueError(f"problem={OWN} is for the tight families, and {family.name} is made for no one problem.")
    return own if own and name == OWN else name


def _run(case: Record, variant: Record) -> Record:
    """The first trial has the seed given, or else a function's own default, or else the instance's."""
    trial = variant["trial"]
    given = variant["given"]
    run = {**case, **variant, "key": digest([case["case"], variant["variant"], *[trial] * bool(trial)])}
    if variant["randomised"] and (trial or "seed" not in given):
        first = next(seed for seed in (given.get("seed"), variant["first_seed"], case["seed"]) if type(seed) is int)
        seed = {"seed": (first + trial * _TRIAL_STRIDE) % 2**31 if trial else first}
        run |= {"given": given | seed, "params": variant["params"] | seed}
    return run


def _case(origin: list[Any], family: Setting, weights: Setting, seed: int, problem: str, k: int | None) -> Record:
    label = family.label() + ("" if weights.name == "unit" else f", {weights.label()}")
    return {
        "case": digest([origin, weights.identity, seed, problem, k]),
        "problem": problem,
        "k": k,
        "seed": seed,
        "family": label + ("" if k is None else f", k={k}"),
        "instance_params": family.params,
        "weights": weights.name,
        "weight_params": weights.params,
    }

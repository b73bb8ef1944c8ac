"""The grid: cases (a graph and a problem), crossed with settings (an algorithm and its parameters)."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache
from itertools import product
from typing import Any
from unittest import mock

from vobench.algorithms.catalogue import MOST_ENUMERATED
from vobench.core.errors import unknown
from vobench.core.problems import FAS, PROBLEMS
from vobench.instances.generating.families import FAMILIES
from vobench.runtime import plugins
from vobench.runtime.digests import digest, digest_file
from vobench.runtime.objects import Content
from vobench.sweep.planning import benchmark_files, in_memory, instance_files, parts
from vobench.sweep.planning.code import CodeDigests
from vobench.sweep.planning.instance_files import File
from vobench.sweep.planning.options import MAX_RUNS, OWN, Options
from vobench.sweep.planning.settings import Setting, expand
from vobench.sweep.records import Task

_FILE_KINDS = ("files", "benchmark")
_TRIAL_STRIDE = 1_000_003  # between the seeds of one instance's trials, so that they are no other instance's
_REFERENCE_SHARE = 0.8  # of its time limit, so that the reference returns its bound before it is killed


class Plan:
    """Cases come smallest first and are made as they are needed. A case is a task that has no algorithm yet.

    `downloads` are the benchmark files that it needs.
    """

    def __init__(self, config: Mapping[str, Any], neighbours: int = 1) -> None:
        self._digests = CodeDigests()
        self._file_digest = cache(digest_file)
        self._graph_digest = cache(lambda name: Content(in_memory.graphs[name]).digest)
        with mock.patch.dict(os.environ):  # this imports users' modules, whose settings no other worker should inherit
            self.options = Options.parse(config, neighbours)
            self._problems = {name: plugins.load_problem(name) for name in self.options.problems if name != OWN}
            self._weights = expand("weights", config)
            algorithms = expand("algorithm", config)
            instances = expand("instance", config, may_be_empty=bool(in_memory.graphs))
        self._problems |= PROBLEMS
        self._check(algorithms)
        self.may_report_details = any(one.function or one.program or one.name == "set_aside" for one in algorithms)
        self._families = [setting for setting in instances if setting.function or setting.name not in _FILE_KINDS]
        for family, name in product(instances, self.options.problems):
            if family.function or family.name != "benchmark":
                _own_problem(name, family)
        self._seeds = parts.of_seeds(self.options.seeds, self.options.part) if self._families else []
        self._files = self._select_files(instances)
        self.downloads = list(dict.fromkeys(file.download for file in self._files if file.download))
        self._runs = [
            (algorithm, threads, trial)
            for algorithm, threads in product(algorithms, self.options.threads)
            for trial in range(self.options.trials if algorithm.randomised else 1)
        ]
        self._case_count = self._count_cases()
        if (runs := self._case_count * len(self._runs)) > MAX_RUNS:
            raise ValueError(f"This grid has {runs:,} runs, and a sweep holds at most {MAX_RUNS:,}. Split it up.")

    def __len__(self) -> int:
        whole, left_over = divmod(self._case_count, self.options.shards)
        dealt = range(self.options.shard, left_over * len(self._runs), self.options.shards)
        return whole * len(self._runs) + len(dealt)

    def __iter__(self) -> Iterator[tuple[Task, list[Task]]]:
        """Each case of this shard, with its tasks."""
        for case, runs in self._own_share():
            yield case, [self._task(case, *run) for run in runs]

    def cases(self) -> Iterator[Task]:
        for case, _ in self._own_share():
            if in_memory.holds_problem(case.problem):  # a worker finds the problem by the end of `code`
                case.code = self._digests.of_name(case.problem)
            yield case

    def save_inputs(self) -> None:
        """Write what exists only in memory to where the workers find it."""
        output = self.options.output
        for algorithm in {algorithm.name: algorithm for algorithm, _, _ in self._runs}.values():
            if algorithm.function and in_memory.holds(algorithm.function):
                code = self._digests.of(algorithm, FAS.name)
                in_memory.save(algorithm.name, plugins.load(algorithm.function), in_memory.path(output, code))
        for name in filter(in_memory.holds_problem, self._problems):
            in_memory.save(name, self._problems[name], in_memory.path(output, self._digests.of_name(name)))
        for name, graph in in_memory.graphs.items():
            in_memory.save(name, graph, in_memory.path(output, self._graph_digest(name)))

    def _own_share(self) -> Iterator[tuple[Task, list[tuple[Setting, int, int]]]]:
        """Shards take whole cases in turn, so that an optimum is computed once.

        The turn rotates, or a shard could always get the same problem. The cases left over are dealt out run by run.
        """
        shard = self.options.shard
        shards = self.options.shards
        whole = self._case_count // shards * shards
        for index, case in enumerate(self._cases()):
            if index >= whole:
                own = self._runs[(shard - (index - whole) * len(self._runs)) % shards :: shards]
            else:
                own = self._runs if (index + index // shards) % shards == shard else []
            if own:
                yield case, own

    def reference(self, case: Task, n: int) -> Task | None:
        """The task that proves a case's optimum, if there is a way to."""
        problem = self._problems[case.problem]
        if not (problem.has_steps or problem.takes_k) and n > MOST_ENUMERATED:
            return None
        if (case.file or "").startswith(benchmark_files.PLACE_PREFIX) and not self.options.proves_benchmarks:
            return None
        limit = self.options.reference_timeout
        given = {"time_limit": _REFERENCE_SHARE * limit} if limit and not problem.takes_k else {}
        task = self._task(case, Setting("exact", given, given), self.options.threads[-1], 0)
        return replace(task, key=case.case, kind="reference", timeout=limit, repeats=1)

    def _check(self, algorithms: list[Setting]) -> None:
        names = dict.fromkeys(algorithm.name for algorithm in algorithms)
        for name in set(self.options.rerun) - names.keys():
            raise unknown("algorithm to rerun", name, names)
        for algorithm in algorithms:
            has_limit = algorithm.given.get("time_limit") or self.options.timeout
            if algorithm.program and "time_limit" in algorithm.program.fields and not has_limit:
                raise ValueError(f"The command has {{time_limit}}. Add +algorithm.{algorithm.name}.time_limit=SECONDS.")

    def _select_files(self, instances: list[Setting]) -> list[File]:
        folders = [setting.given for setting in instances if setting.name == "files"]
        sets = [setting.params for setting in instances if setting.name == "benchmark" and not setting.function]
        files = [
            *instance_files.select(folders, self.options.problems, self.options.output),
            *benchmark_files.select(sets, self.options.problems),
            *self._graphs_in_memory(),
        ]
        distinct = {(file.path, file.problem, repr(file.reading)): file for file in files}
        return parts.of_files(list(distinct.values()), self.options.part)

    def _graphs_in_memory(self) -> Iterator[File]:
        for name, problem in product(in_memory.graphs, self.options.problems):
            path = in_memory.path(self.options.output, self._graph_digest(name)).absolute()
            key = name.removeprefix(in_memory.PREFIX)
            yield File(path, key, _own_problem(problem, Setting(key)), {}, None, name, "graphs")

    def _count_cases(self) -> int:
        graphs = len(self._families) * len(self._weights) * len(self.options.sizes) * len(self._seeds)
        questions = sum(len(self._ks(name)) for name in self.options.problems)
        weightings = sum(len(self._file_seeds(weights)) for weights in self._weights)
        return graphs * questions + weightings * sum(len(self._ks(file.problem)) for file in self._files)

    def _ks(self, problem: str) -> list[int | None]:
        return self.options.ks if problem != OWN and self._problems[problem].takes_k else [None]

    def _file_seeds(self, weights: Setting) -> list[int]:
        """A file is one graph, unless its weights are drawn anew."""
        return [0] if weights.name == "unit" else list(self.options.seeds)

    def _source(self, file: File) -> str:
        """A digest of all that makes its graph. Once that changes, the graph is built again to see if it has."""
        if in_memory.holds(file.place):
            return self._graph_digest(file.place)
        if "graph6" in file.reading:  # its text is a part of its key
            return self._digests.of_reading()
        content = file.download.sha256 if file.download else self._file_digest(file.path)
        reader = file.reading.get("reader")
        return digest([content, self._digests.of_reading(), reader and self._digests.of_name(reader)])

    def _cases(self) -> Iterator[Task]:
        output = str(self.options.output.absolute())
        for n, family, weights in product(self.options.sizes, self._families, self._weights):
            source = self._digests.of_name(family.function) if family.function else self._digests.of_generating()
            graph = Task(instance=family.name, n=n, generator=family.function, source=source, output=output)
            graph.size = n if family.function else None
            for seed, name in product(self._seeds, self.options.problems):
                for k in self._ks(name):
                    case = replace(graph, seed=seed, problem=_own_problem(name, family), k=k)
                    yield _named(case, [family.identity, n], family, weights)
        for file in self._files:
            graph = Task(instance=file.name, path=str(file.path), file=file.place, problem=file.problem, output=output)
            graph.source = self._source(file)
            for k, weights in product(self._ks(file.problem), self._weights):
                keeps_value = weights.name == "unit" or not self._problems[file.problem].weighted
                for seed in self._file_seeds(weights):
                    case = replace(graph, seed=seed, k=k, known=file.known if keeps_value else None)
                    yield _named(case, [file.place, file.reading], Setting(file.group, {}, file.reading), weights)

    def _task(self, case: Task, algorithm: Setting, threads: int, trial: int) -> Task:
        options = self.options
        program = algorithm.program
        setting_key = digest([algorithm.identity, threads])
        seed = _seed(algorithm, case, trial)
        # Built-in algorithms wait for room before a large table. A user's cannot, so it gets one worker's share.
        share = options.memory // options.workers if algorithm.function or program else options.memory
        return replace(
            case,
            key=digest([case.case, setting_key, trial] if trial else [case.case, setting_key]),
            setting_key=setting_key,
            algorithm=algorithm.name,
            setting=algorithm.label("level"),
            params=algorithm.params | seed,
            given=algorithm.given | seed,
            trial=trial,
            function=algorithm.function,
            command=program.command if program else None,
            input=program.input if program else None,
            guarantee=algorithm.guarantee,
            module=_watched_module(algorithm),
            code=self._digests.of(algorithm, case.problem),
            threads=threads,
            timeout=options.timeout,
            memory_limit=min(options.memory_limit or share, options.memory),
            repeats=options.repeats,
        )


def _watched_module(algorithm: Setting) -> str | None:
    """A user's module, if it is all that the algorithm's digest is of. It may be edited before a worker loads it."""
    if not algorithm.function or algorithm.depends or in_memory.holds(algorithm.function):
        return None
    return algorithm.function.rpartition(".")[0]


def _own_problem(name: str, family: Setting) -> str:
    if name != OWN:
        return name
    if family.name not in FAMILIES or not (own := FAMILIES[family.name].problem):
        raise ValueError(
            f"problem={OWN} is for the tight families and benchmark sets, and {family.name} is made for no one problem."
        )
    return own


def _seed(algorithm: Setting, case: Task, trial: int) -> dict[str, int]:
    """The first trial has the seed given, or else a function's own default, or else the instance's."""
    if not algorithm.randomised or (not trial and "seed" in algorithm.given):
        return {}
    first = next(seed for seed in (algorithm.given.get("seed"), algorithm.first_seed, case.seed) if type(seed) is int)
    return {"seed": (first + trial * _TRIAL_STRIDE) % 2**31 if trial else first}


def _named(case: Task, origin: list[Any], family: Setting, weights: Setting) -> Task:
    """Fill in its key and its labels."""
    case.case = digest([origin, weights.identity, case.seed, case.problem, case.k])
    case.family = family.label()
    if weights.name != "unit":
        case.family += f", {weights.label()}"
    if case.k is not None:
        case.family += f", k={case.k}"
    case.instance_params = family.params
    case.weights = weights.name
    case.weight_params = weights.params
    return case

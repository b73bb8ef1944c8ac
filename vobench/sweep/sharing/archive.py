"""One zip with all that a referee needs to verify a sweep and to run it again."""

import json
import os
import zipfile
from collections import defaultdict
from contextlib import chdir
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from omegaconf import OmegaConf

import vobench
from vobench.runtime.files import replacing
from vobench.sweep.planning import in_memory
from vobench.sweep.planning.code import CodeDigests
from vobench.sweep.records import Row, as_dict
from vobench.sweep.sharing import stored
from vobench.sweep.sharing.packing import Packing
from vobench.sweep.sharing.stored import StoredSweep
from vobench.sweep.sharing.zipped import FORMAT, MANIFEST, RESULTS, WORK
from vobench.sweep.storing import saved_graphs
from vobench.sweep.storing.store import dumps, portable

_TEXTS = ("instance", "family", "setting", "read_as", "message", "log", "details")
_MOST_LISTED = 6  # files of one kind
_README = """\
# Results of a vobench sweep

{contents}

The runs were made with vobench {version}. With vobench {archiver} or later:

    vobench verify {name}                # rebuilds the graphs and scores every ordering; runs no code from here
    vobench rerun {name} --output again  # repeats the runs; this does run the code in here
    unzip {name} -d unpacked && vobench report unpacked/{results}

`{results}/` has the rows and the configs, and `{work}/` the graphs and solvers. `{manifest}` has the versions.
"""


@dataclass(frozen=True)
class Contents:
    """Sentences on what went in, and on what the user should know before handing it over."""

    included: list[str]
    cautions: list[str]


def archive(folder: Path, target: Path) -> Contents:
    if target.suffix != ".zip":
        raise ValueError(f"--output must end in .zip, not {target}.")
    sweep = StoredSweep(folder.expanduser().resolve())
    if not sweep.runs:
        raise ValueError(f"{folder} holds no runs.")
    target = target.expanduser().absolute()
    with chdir(sweep.working_folder):
        builder = _Builder(sweep)
        contents = builder.contents()
    readme = _README.format(
        contents="\n".join(f"- {sentence}" for sentence in (*contents.included, *builder.changed)),
        version=" or ".join(dict.fromkeys(str(header.get("vobench")) for header in sweep.headers.values())),
        archiver=vobench.__version__,
        name=target.name,
        results=RESULTS,
        work=WORK,
        manifest=MANIFEST,
    )
    with (
        replacing(target) as temporary,
        zipfile.ZipFile(temporary, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as zipped,
    ):
        zipped.writestr("README.md", readme)
        zipped.writestr(MANIFEST, json.dumps(builder.manifest(), indent=1))
        zipped.mkdir(WORK)
        for name, content in builder.members.items():
            zipped.writestr(name, content)
        for name, file in builder.packing.files.items():
            zipped.write(file, f"{WORK}/{name}")
    return contents


class _Builder:
    """It runs in the sweep's working folder. `members` are the archive's own files, by name."""

    def __init__(self, sweep: StoredSweep) -> None:
        self._sweep = sweep
        self.packing = Packing(Path.cwd())
        self.members: dict[str, bytes | str] = {}
        self._checksums: dict[str, str] = {}
        self._commands: dict[str, str] = {}
        self._depends: dict[tuple[str | None, str], list[str]] = {}
        self._saved_graphs = 0
        self._functions: set[str] = set()
        self.changed = self._add_solvers()
        for records in sweep.by_graph():
            self._add_graph(records[0])
        self._add_stores()

    def manifest(self) -> dict[str, Any]:
        keys = ("vobench", "git_commit", "python", "versions", "system", "cpu")
        versions = [{key: header.get(key) for key in keys} for header in self._sweep.headers.values()]
        return {
            "format": FORMAT,
            "archived_by": vobench.__version__,
            "runs": len(self._sweep.runs),
            "ran_with": list({repr(entry): entry for entry in versions}.values()),
            "benchmark_files": self._checksums,
            **{kind.replace(" ", "_"): list(names) for kind, names in self.packing.kinds.items()},
        }

    def contents(self) -> Contents:
        runs = self._sweep.runs
        orderings = sum(run.ordering is not None for run in runs)
        included = [
            f"{len(runs):,} runs with {orderings:,} orderings, their configs, and the versions that they ran with."
        ]
        for kind, names in self.packing.kinds.items():
            shown = ", ".join(list(names)[:_MOST_LISTED])
            more = ", ..." if len(names) > _MOST_LISTED else "."
            included.append(f"{kind.capitalize()} ({len(names):,}): {shown}{more}")
        if self._functions:
            included.append(
                f"Functions from memory, pickled, with a listing to read: {', '.join(sorted(self._functions))}."
            )
        if self._saved_graphs:
            included.append(f"{self._saved_graphs:,} graph(s) that the user's code made, as data.")
        if self._checksums:
            included.append(f"{len(self._checksums):,} file(s) of named benchmark sets, by checksum only.")
        if self.packing.needed:
            included.append(f"Not included, and needed for a rerun: {', '.join(self.packing.needed)}.")
        cautions = list(self.changed)
        if revealing := self.packing.revealing(self.members):
            cautions.append(f"A folder of this machine is named inside {', '.join(revealing)}. Files go in unchanged.")
        return Contents(included, cautions)

    def _add_solvers(self) -> list[str]:
        """Returns a sentence on each whose code is no longer what ran."""
        digests = CodeDigests()
        changed = set()
        samples = {(run.output, run.writer, run.setting, run.problem): run for run in self._sweep.runs}
        for run in samples.values():
            for name in (run.function, run.cut_function, run.problem if "." in run.problem else None):
                if name and not in_memory.holds(name):
                    self.packing.add_module(name)
            if in_memory.holds(run.function):
                self._functions.add(run.algorithm)
                self._add_pickle(run, run.code)
            if in_memory.holds_problem(run.problem):
                self._functions.add(run.problem)
                self._add_pickle(run, run.code.rpartition("-")[2])
            if run.is_built_in:
                continue
            setting = self._sweep.setting(run)
            added = [name for pattern in setting.depends for name in self.packing.add_matches(pattern, "depends")]
            self._depends[run.writer, run.algorithm] = added
            if run.command:
                self._commands[run.command] = self.packing.add_command(run.command)
            is_checkable = not (run.stale or in_memory.holds(run.function) or in_memory.holds_problem(run.problem))
            if is_checkable and digests.of(setting, run.problem) != run.code:
                changed.add(run.algorithm)
        return [
            f"The code of {name} has changed or moved since its rows ran, so a rerun may differ." for name in changed
        ]

    def _add_pickle(self, record: Row, digest: str) -> None:
        pickle = in_memory.path(stored.origin(record), digest)
        for file in filter(Path.is_file, (pickle, pickle.with_suffix(".py"))):
            self.members[f"{self._folder(record)}/{in_memory.FOLDER}/{file.name}"] = file.read_bytes()

    def _add_graph(self, record: Row) -> None:
        if not record.is_users_graph:
            return
        name = saved_graphs.path(self._folder(record), record.graph, record.labels).as_posix()
        if name in self.members:
            return
        try:
            self.members[name] = saved_graphs.packed(stored.rebuild(record, may_run_code=True))
            self._saved_graphs += 1
        except ValueError as error:
            if not record.stale:
                raise ValueError(f"Cannot archive {stored.name_of(record)}: {error}") from None

    def _add_stores(self) -> None:
        lines = defaultdict(list)
        places: dict[tuple, str | None] = {}
        for record in self._sweep.records:
            if (key := (record.output, record.case, record.source, record.file)) not in places:
                places[key] = self._add_input(record)
            lines[self._folder(record), record.writer].append(dumps(self._entry(record, places[key])))
        for (folder, writer), entries in lines.items():
            header = self._header(writer or "", folder)
            self.members[f"{folder}/runs/{writer}.jsonl"] = "\n".join([dumps(header), *entries, ""])
            if config := header.get("config"):
                self.members[f"{folder}/configs/{writer}.yaml"] = OmegaConf.to_yaml(config)
        for output in self._sweep.outputs:
            if (output / "config.yaml").is_file():
                config = self.packing.scrubbed(OmegaConf.to_container(OmegaConf.load(output / "config.yaml")))
                self.members[f"{self._folder(Row(output=str(output)))}/config.yaml"] = OmegaConf.to_yaml(config)

    def _add_input(self, record: Row) -> str | None:
        """What its graph is made from. Returns its `file` in the archive."""
        for name in filter(None, (record.generator, record.instance_params.get("reader"))):
            self.packing.add_module(name)
        if file := stored.benchmark_file(record):
            self._checksums[f"{file.set_name}/{file.name}"] = file.sha256
        elif in_memory.holds(record.file):
            self._add_pickle(record, record.source or "")
        elif record.file:
            path = stored.origin(record) / record.file
            if record.graph and not record.stale and not path.is_file():
                raise ValueError(f"Cannot archive {stored.name_of(record)}: its file {path.resolve()} is missing.")
            return os.path.relpath(f"{WORK}/{self.packing.add(path.resolve(), 'graph files')}", self._folder(record))
        return record.file

    def _entry(self, record: Row, file: str | None) -> dict[str, Any]:
        as_stored = replace(record, file=file, stale=None, writer=None, host=None, output=None)
        as_stored.ordering = record.ordering and list(map(portable, record.ordering))
        if record.generator:
            as_stored.instance_params = self._with_files(record.instance_params)
        if not record.is_built_in:
            as_stored.params = self._with_files(record.params)
            as_stored.command = self._commands.get(record.command or "")
        entry = as_dict(as_stored)
        return entry | {name: self.packing.scrubbed(entry[name]) for name in _TEXTS if name in entry}

    def _with_files(self, params: dict[str, Any]) -> dict[str, Any]:
        """A parameter may name a file."""
        return {name: self.packing.add_word(value) for name, value in params.items()}

    def _header(self, writer: str, folder: str) -> dict[str, Any]:
        header = self.packing.scrubbed({**self._sweep.headers[writer], "host": "archived", "slurm_job": None})
        del header["writer"]
        header["working_folder"] = os.path.relpath(WORK, folder)
        for (own, algorithm), depends in self._depends.items():
            if own == writer and depends:
                header["config"]["algorithm"][algorithm]["depends"] = depends
        return header

    def _folder(self, record: Row) -> str:
        outputs = list(map(str, self._sweep.outputs))
        return RESULTS if len(outputs) == 1 else f"{RESULTS}/{outputs.index(record.output or '') + 1}"

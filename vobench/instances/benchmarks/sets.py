"""Each set: whose it is, where its files are, and their best-known values. `files.csv` lists the files."""

import csv
import os
from dataclasses import dataclass
from functools import cache
from pathlib import Path, PurePosixPath

from vobench.core.errors import unknown
from vobench.core.problems import CUTWIDTH, FAS, OLA, Problem


@dataclass(frozen=True)
class BenchmarkFile:
    """`path` is its place in the set's repository."""

    set_name: str
    path: str
    sha256: str
    best_known: int | None
    proven: bool

    @property
    def name(self) -> str:
        return PurePosixPath(self.path).name

    @property
    def cached_path(self) -> Path:
        return cache_folder() / self.set_name / self.name


@dataclass(frozen=True)
class BenchmarkSet:
    """`weighted` says whether its values count the numbers on the arcs. `repository` is on GitHub.

    A set that is partial has the `full_size` of the published one, and the `gap` says why if that is known.
    """

    name: str
    summary: str
    problem: Problem
    format: str
    weighted: bool
    repository: str
    commit: str
    citation: str
    values_from: str
    full_size: int | None = None
    gap: str = ""

    @property
    def shortfall(self) -> str:
        """A sentence that says so if the set is partial."""
        if self.full_size is None:
            return ""
        reason = f": {self.gap}" if self.gap else ""
        return f"{self.name} has {len(self.files)} of the {self.full_size} published files{reason}."

    @property
    def files(self) -> list[BenchmarkFile]:
        return [file for file in _files() if file.set_name == self.name]


_LOLIB = (
    "Martí, Reinelt and Duarte, "
    "A benchmark library and a comparison of heuristic methods for the linear ordering problem, 2012"
)
_LOLIB_VALUES = "LOLIB's tables, and Lugo, Segura and Miranda; subtracted from the sum off the diagonal"
_SETS = [
    BenchmarkSet(
        name="petit",
        summary="meshes, circuits and random graphs",
        problem=OLA,
        format="gra",
        weighted=False,
        repository="vcoppe/mdd-solver",
        commit="f085a55728e1ca85b4734c75b01a191188adb020",
        citation="Petit, Experiments on the minimum linear arrangement problem, 2003",
        values_from="those in common use, at second hand; for mesh33x33, Fishburn, Tetali and Winkler",
        full_size=22,
    ),
    BenchmarkSet(
        name="harwell_boeing",
        summary="the patterns of sparse matrices (CMPLIB)",
        problem=CUTWIDTH,
        format="cmplib",
        weighted=False,
        repository="dudami43/cutwidth-minimization",
        commit="903b077e972062b507dd62d965b27313a3ba5b9c",
        citation="Martí, Pantrigo, Duarte and Pardo, Branch and bound for the cutwidth minimization problem, 2013",
        values_from="13 optima, from the solver at algebravic/kobayashi-pw",
    ),
    BenchmarkSet(
        name="iscas",
        summary="sequential circuits",
        problem=FAS,
        format="adjlist",
        weighted=False,
        repository="krzysg/FaspHeuristic",
        commit="1929c40e3fbc49e68b04acfc5522539a18758031",
        citation="Brglez, Bryan and Kozminski, "
        "Combinational profiles of sequential benchmark circuits, 1989; graphs by Dasdan",
        values_from="Hecht, Gonciarz and Horvát; Xiong et al.",
        full_size=33,
    ),
    BenchmarkSet(
        name="lolib_io",
        summary="input-output tables",
        problem=FAS,
        format="lolib",
        weighted=True,
        repository="mrpritt/lop-instances",
        commit="e8e1a00003b62fcc4e603d0936230050dcc6a941",
        citation=_LOLIB,
        values_from=_LOLIB_VALUES,
    ),
    BenchmarkSet(
        name="sgb",
        summary="input-output tables from Knuth's Stanford GraphBase",
        problem=FAS,
        format="lolib",
        weighted=True,
        repository="mrpritt/lop-instances",
        commit="e8e1a00003b62fcc4e603d0936230050dcc6a941",
        citation=_LOLIB,
        values_from=_LOLIB_VALUES,
    ),
    BenchmarkSet(
        name="xlolib",
        summary="enlarged input-output tables",
        problem=FAS,
        format="lolib",
        weighted=True,
        repository="mrpritt/lop-instances",
        commit="e8e1a00003b62fcc4e603d0936230050dcc6a941",
        citation="Schiavinotto and Stützle, The linear ordering problem: instances, "
        "search space analysis and algorithms, 2004",
        values_from=_LOLIB_VALUES,
    ),
    BenchmarkSet(
        name="mb",
        summary="nearly acyclic random matrices",
        problem=FAS,
        format="lolib",
        weighted=True,
        repository="mrpritt/lop-instances",
        commit="e8e1a00003b62fcc4e603d0936230050dcc6a941",
        citation="Mitchell and Borchers, Solving linear ordering problems with a combined "
        "interior point/simplex cutting plane algorithm, "
        "2000",
        values_from=_LOLIB_VALUES,
    ),
    BenchmarkSet(
        name="rand_a1",
        summary="random matrices",
        problem=FAS,
        format="lolib",
        weighted=True,
        repository="mrpritt/lop-instances",
        commit="e8e1a00003b62fcc4e603d0936230050dcc6a941",
        citation=_LOLIB,
        values_from=_LOLIB_VALUES,
        full_size=100,
        gap="most of the largest are corrupt at the source",
    ),
    BenchmarkSet(
        name="rand_a2",
        summary="sums of random rankings",
        problem=FAS,
        format="lolib",
        weighted=True,
        repository="mrpritt/lop-instances",
        commit="e8e1a00003b62fcc4e603d0936230050dcc6a941",
        citation=_LOLIB,
        values_from=_LOLIB_VALUES,
        full_size=75,
    ),
    BenchmarkSet(
        name="rand_b",
        summary="small random matrices",
        problem=FAS,
        format="lolib",
        weighted=True,
        repository="mrpritt/lop-instances",
        commit="e8e1a00003b62fcc4e603d0936230050dcc6a941",
        citation=_LOLIB,
        values_from=_LOLIB_VALUES,
    ),
    BenchmarkSet(
        name="pace2024",
        summary="one-sided crossing minimisation, exact track",
        problem=FAS,
        format="pace",
        weighted=True,
        repository="pauljngr/PACE2024",
        commit="ed0506065271b6f4dec48443b479a3440c826420",
        citation="Kindermann, Klute and Terziadis, The PACE 2024 parameterized algorithms and computational "
        "experiments challenge: one-sided crossing minimization, 2024",
        values_from="the crossing numbers of the track's winner, mppeg",
        full_size=100,
    ),
]
SETS = {benchmark.name: benchmark for benchmark in _SETS}


def find_set(name: object) -> BenchmarkSet:
    if not isinstance(name, str) or name not in SETS:
        raise unknown("benchmark set", name, SETS)
    return SETS[name]


def cache_folder() -> Path:
    if chosen := os.environ.get("VOBENCH_CACHE"):
        return Path(chosen).expanduser().absolute()
    from platformdirs import user_cache_path

    return user_cache_path("vobench")


@cache
def _files() -> list[BenchmarkFile]:
    files = []
    with Path(__file__).with_name("files.csv").open(encoding="utf-8") as table:
        for row in csv.DictReader(table):
            value = int(row["best_known"]) if row["best_known"] else None
            files.append(BenchmarkFile(row["set"], row["path"], row["sha256"], value, row["proven"] == "true"))
    return files

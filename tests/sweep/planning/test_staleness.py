"""A row runs again when, and only when, its result could differ."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import vobench
from vobench.algorithms.catalogue import ALGORITHMS
from vobench.core.parameters import integer
from vobench.runtime import digests
from vobench.sweep.planning.code import CodeDigests
from vobench.sweep.planning.settings import Setting

NEW_PROBLEM = """
def _longest(placement):
    return 0
BANDWIDTH = Problem("bandwidth", "", _longest)
ORDERING_PROBLEMS = (BANDWIDTH, """


def codes():
    own = CodeDigests()
    return {name: own.of(Setting(name), entry.problems[0].name) for name, entry in ALGORITHMS.items()}


@pytest.mark.parametrize(
    ("file", "old", "new", "outdated"),
    [
        ("algorithms/min_cut/tropical.py", "\ndef ", "\nFASTER = True\ndef ", {"boosted"}),
        ("kernels/subsets.py", "\n@kernel", "\nFASTER = True\n@kernel", {"boosted", "held_karp"}),
        ("theory.py", "saving = 1 - ", "saving = 1.0 - ", {"boosted"}),
        ("core/instance.py", "ROUNDING_BITS = 31", "ROUNDING_BITS = 30", {"boosted", "held_karp", "random"}),
        ("core/problems.py", "ORDERING_PROBLEMS = (", NEW_PROBLEM, set()),
        ("runtime/memory.py", "Use a smaller graph", "Try a smaller graph", set()),
        ("algorithms/catalogue.py", "a random ordering", "any ordering", set()),
    ],
)
def test_an_edit_outdates_just_the_algorithms_that_rest_on_it(file, old, new, outdated, here, monkeypatch):
    shutil.copytree(Path(vobench.__file__).parent, here / "vobench", ignore=shutil.ignore_patterns("__pycache__"))
    monkeypatch.setattr(digests, "_ROOT", here)
    before = codes()
    path = here / "vobench" / file
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new, 1))
    changed = {name for name, code in codes().items() if code != before[name]}
    assert (changed & {"boosted", "held_karp", "random"} if outdated else changed) == outdated


def test_a_changed_default_outdates_the_settings_that_took_it(monkeypatch):
    def code(**given):
        return CodeDigests().of(Setting("local_search", given), "fas")

    before = code(), code(restarts=5)
    entry = ALGORITHMS["local_search"]
    monkeypatch.setitem(ALGORITHMS, entry.name, replace(entry, parameters={**entry.parameters, "restarts": integer(0)}))
    assert (code() == before[0], code(restarts=5) == before[1]) == (False, True)


def test_rows_on_a_file_stand_as_long_as_its_graph_does(sweep, here, monkeypatch):
    grid = "instance=files instance.files.path=g.edges instance.files.known=known.csv algorithm=greedy"
    (here / "known.csv").write_text("file,problem,best_known\ng.edges,fas,1\n")
    (here / "g.edges").write_text("a b\nb c\nc a\n")
    first = sweep(f"{grid} reference_timeout=0")

    (here / "g.edges").write_text("# a triangle\na b\nb c\nc a\n")
    monkeypatch.setattr(CodeDigests, "of_reading", lambda self: "reworded")
    again = sweep(f"{grid} reference_timeout=0")
    assert again[["writer", "best_known", "stale"]].equals(first[["writer", "best_known", "stale"]])

    (here / "g.edges").write_text("x y\ny z\nz x\n")
    renamed = sweep(f"{grid} reference_timeout=0")
    assert (renamed["graph"][0], sorted(renamed["ordering"][0])) == (first["graph"][0], ["x", "y", "z"])

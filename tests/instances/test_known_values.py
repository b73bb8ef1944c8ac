"""The CSV of known values, with LOLIB's maxima."""

import pytest

from vobench import run

# The arcs weigh 21 in all. The least fas is 9, so the greatest forward weight is 12.
MATRIX = "3\n9 5 1\n2 9 6\n4 3 9\n"
SWEEP = ["instance=files", "instance.files.path=g.mat", "instance.files.known=known.csv", "algorithm=held_karp"]


@pytest.fixture
def sweep(here, blank_figures):
    def sweep(table):
        (here / "g.mat").write_text(MATRIX)
        (here / "known.csv").write_text(table)
        return run(SWEEP)

    return sweep


def test_a_maximum_becomes_a_minimum_and_a_blank_is_skipped(sweep):
    rows = sweep("file,problem,maximum\ng.mat,fas,12\ng.mat,ola,\nother.mat,fas,\n")
    assert (list(rows.value), list(rows.best_known), rows.attrs["warnings"]) == ([9], [9], [])


def test_a_maximum_in_another_column_is_pointed_out(sweep):
    with pytest.warns(UserWarning, match="NEW BEST|looks like a maximum") as warned:
        sweep("file,problem,best_known\ng.mat,fas,12\n")
    assert any("g.mat looks like a maximum" in str(warning.message) for warning in warned)


@pytest.mark.parametrize(("row", "cause"), [("fas,22", "more than its arcs weigh in all, 21"), ("ola,5", "for ola")])
def test_an_impossible_maximum_is_refused(sweep, row, cause):
    with pytest.raises(ValueError, match=cause):
        sweep(f"file,problem,maximum\ng.mat,{row}\n")

"""A file that does not state its direction never gives a layout problem its value in silence."""

import pytest

from vobench import read_graph, solve
from vobench.cli.solve import main

pytestmark = pytest.mark.filterwarnings("error:.*does not say whether")


@pytest.fixture
def read(here):
    def read(text, **flags):
        (here / "g.txt").write_text(text)
        return read_graph("g.txt", **flags)

    return read


@pytest.mark.parametrize(
    "text",
    [
        "a b\nb c\na c\n",
        "a b\nb c\na c\nc c\n",
        "source,target\na,b\nb,c\na,c\n",
        "3 3\n0 1\n1 2\n0 2\n",
        "a: b c\nb: c\nc:\n",
        '{"a": ["b", "c"], "b": ["c"]}',
        '{"links": [{"source": 0, "target": 1}, {"source": 1, "target": 2}, {"source": 0, "target": 2}]}',
        "0 1 1\n0 0 1\n0 0 0\n",
        '<graphml><graph><node id="a"/><node id="b"/><node id="c"/><edge source="a" target="b"/>'
        '<edge source="b" target="c"/><edge source="a" target="c"/></graph></graphml>',
    ],
)
def test_an_acyclic_graph_is_refused_unless_a_flag_settles_it(read, text):
    with pytest.raises(ValueError, match="--undirected or --directed"):
        solve(read(text), "ola")
    assert solve(read(text), "fas").optimal
    assert solve(read(text, directed=False), "ola").value == 4
    assert solve(read(text, directed=True), "ola").value == 0


@pytest.mark.parametrize(
    "text",
    [
        "winner,loser\na,b\nb,c\n",
        "# Directed graph: g\n1 2\n2 3\n",
        "digraph { a -> b }",
        "p sp 2 1\na 1 2\n",
        "a --> b\n",
    ],
)
def test_a_stated_direction_is_believed(read, text):
    assert solve(read(text), "pathwidth").value == 0


def test_a_warning_comes_only_if_the_two_readings_differ(read):
    with pytest.warns(UserWarning, match="does not say whether its graph is directed"):
        assert solve(read("a b\nb c\nc a\n"), "cutwidth").value == 1
    assert solve(read("from,to,weight\na,b,2\nb,a,2\n"), "cutwidth").value == 2
    assert solve(read("from,to,weight\na,b,2\nb,a,3\n"), "pathwidth").value == 1


def test_the_command_warns_once(here):
    (here / "g.txt").write_text("a b\nb c\nc a\n")
    with pytest.warns(UserWarning, match="Give --undirected or --directed") as warned:
        main(["g.txt", "--problem", "ola"])
    assert len(warned) == 1


def test_the_warning_reaches_the_summary_and_the_report(here, command, blank_figures):
    (here / "graphs").mkdir()
    (here / "graphs" / "cycle.txt").write_text("a b\nb c\nc a\n")
    (here / "graphs" / "path.txt").write_text("a b\nb c\n")
    _, out, err = command("run instance=files instance.files.path=graphs problem=ola algorithm=greedy output=out")
    warning = "The direction is not stated in cycle.txt."
    assert warning in out + err
    assert "ola would be 0" in out + err
    command("report out")
    assert warning in (here / "out" / "report.html").read_text()

import shlex
import shutil
import sys
import time
from pathlib import Path
from unittest import mock

import networkx as nx
import psutil
import pytest
from waiting import wait_for

import vobench
from vobench import Program, generate, read_graph, solve
from vobench.core.instance import Instance
from vobench.runtime import supervisor

TRIANGLE = nx.DiGraph([("a b", "$(x)", {"weight": 2}), ("$(x)", 7, {"weight": 3}), (7, "a b", {"weight": 4})])


@pytest.fixture
def script(here):
    def script(code, arguments=""):
        (here / "s.py").write_text(f"import os, signal, subprocess, sys, time\n{code}")
        return f"{shlex.quote(sys.executable)} -uS s.py {arguments}"

    return script


def test_the_best_whole_ordering_counts_and_each_gain_is_traced(script):
    result = solve(TRIANGLE, "fas", script("print('c 9 9\\n# x\\n0 1 2 1\\n2\\n0 2 1 0\\n1 2', end='')"))
    assert (result.value, result.ordering) == (2, ["$(x)", 7, "a b"])
    assert [value for _, value in result.trace] == [4, 2]
    assert result.cpu_seconds > 0


@pytest.mark.parametrize("format", ["edgelist", "dimacs", "pace", "metis", "matrix"])
@pytest.mark.parametrize("family", ["digraph", "gnp"])
def test_each_input_holds_the_graph_in_its_own_numbering(script, format, family):
    graph = generate(family, 9, p=0.5, weights="unit" if format == "pace" else "uniform")
    first = int(format not in ("edgelist", "matrix"))
    command = script(
        f"t = sys.stdin.read(); assert t == open(sys.argv[1]).read(); open('seen', 'w').write(t); "
        f"print(*range({first}, {first + 9}))",
        "{file}",
    )
    assert solve(graph, "ola", Program(command, format)).ordering == list(graph)
    name = {"edgelist": "counted_edgelist", "pace": "metis" if family == "digraph" else "pace"}.get(format, format)
    seen = nx.relabel_nodes(read_graph("seen", name, graph.is_directed()), lambda v: v - first)
    assert (nx.to_numpy_array(seen, range(9)) == nx.to_numpy_array(graph)).all()


def test_a_value_never_becomes_syntax(script, here):
    command = script(
        "open('seen', 'w').write(repr(sys.argv[1:])); print(0, 1, 2)", "--x={x} {problem} '{{other}}' {seed}"
    )
    solve(TRIANGLE, "fas", Program(command), x="a b; touch {seed} '", seed=5)
    assert (here / "seen").read_text() == repr(["--x=a b; touch {seed} '", "fas", "{other}", "5"])


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("print(0, 1)", "no whole ordering"),
        ("print(0, 1, 1)", "twice"),
        ("print(1, 2, 3)", "not a vertex"),
        ("while True: print('x' * 999, end='')", "not a vertex"),
        ("while True: print(0)", "twice"),
        ("print(0, 1, 2); sys.exit('out of cheese')", "status 1.*out of cheese"),
        ("os.abort()", "SIGABRT"),
        ("time.sleep(99)", "within 1 s"),
        ("while True: print('c', flush=False)", "within 1 s"),
    ],
)
def test_a_fault_is_named(script, code, message):
    with pytest.raises(ValueError, match=message):
        solve(TRIANGLE, "fas", script(code), time_limit=1)


@pytest.mark.parametrize("handler", ["lambda *_: (print(1, 2, 0), sys.exit(143))", "signal.SIG_IGN"])
def test_at_the_limit_it_may_answer_and_leaves_nothing_behind(script, here, handler):
    code = f"signal.signal(15, {handler}); print(0, 1, 2); "
    code += "open('pid', 'w').write(str(subprocess.Popen(['sleep', '99']).pid)); time.sleep(99)"
    result = solve(TRIANGLE, "fas", script(code), time_limit=1.5)
    assert (result.value, result.stopped) == (4 if "IGN" in handler else 2, True)
    pid = int((here / "pid").read_text())
    wait_for(lambda: not psutil.pid_exists(pid) or psutil.Process(pid).status() == psutil.STATUS_ZOMBIE)


def test_a_function_may_yield_orderings_or_vertices():
    def improving(graph, problem):
        order = [7, "$(x)", "a b"]
        yield order
        order.reverse()
        yield order
        while True:
            order.append(order.pop(0))
            yield order

    result = solve(TRIANGLE, "fas", improving, time_limit=0.1)
    assert ([value for _, value in result.trace], result.stopped) == ([5, 4, 2], True)
    grid = nx.grid_2d_graph(2, 2)
    assert solve(grid, "ola", lambda graph, problem: iter(graph)).ordering == list(grid)


def test_igraph_as_a_graph_and_as_an_algorithm():
    igraph = pytest.importorskip("igraph")
    theirs = igraph.Graph(
        [(0, 1), (1, 0), (1, 0)], directed=True, vertex_attrs={"name": ["a", "b"]}, edge_attrs={"weight": [3, 1, 1]}
    )
    assert (solve(theirs).value, solve(theirs).ordering) == (2, ["a", "b"])
    graph = generate("digraph", 14, weights="uniform")
    assert (
        solve(graph, "fas", "igraph").value == solve(graph).value < solve(graph, "fas", "igraph", method="eades").value
    )


@pytest.mark.parametrize(("family", "problem"), [("gnp", "cutwidth"), ("gnp", "pathwidth"), ("digraph", "pathwidth")])
def test_sage(family, problem):
    pytest.importorskip("sage.all__sagemath_graphs")
    for seed in range(5):
        graph = generate(family, 14, seed, p=0.2)
        assert solve(graph, problem, "sage").value == solve(graph, problem).value
    with pytest.raises(vobench.NotApplicable):
        solve(generate("digraph", 5, p=1), "cutwidth", "sage")


def test_the_time_of_a_shell_scripts_children_counts(script):
    burner = script("while time.process_time() < 0.3: pass\nprint(0, 1, 2)")
    result = solve(TRIANGLE, "fas", f"sh -c {shlex.quote(f'{burner} | cat')}")
    assert result.cpu_seconds + result.system_seconds >= 0.3


@pytest.mark.parametrize("wrapper", ["timeout 100", "setsid -w", "setsid -f"])
def test_nothing_survives_a_run_however_it_was_started(script, here, wrapper):
    if not shutil.which(wrapper.split()[0]):
        pytest.skip(f"needs {wrapper}")
    stubborn = script(
        "signal.signal(signal.SIGTERM, signal.SIG_IGN)\nopen('seen', 'w').write(f'{os.getpid()} {sys.argv[1]}')\n"
        "print(0, 1, 2)\ntime.sleep(100)",
        "{file}",
    )
    solve(TRIANGLE, "fas", f"sh -c {shlex.quote(f'{wrapper} {stubborn}; sleep 100')}", time_limit=1.5)
    pid, file = (here / "seen").read_text().split()
    assert not psutil.pid_exists(int(pid))
    assert not Path(file).parent.exists()


def test_a_misspelt_placeholder_is_refused_and_double_braces_are_literal(script):
    with pytest.raises(ValueError, match=r"\{sed\}.*seed.*\{\{sed\}\}"):
        solve(TRIANGLE, "fas", script("print(0, 1, 2)", "{sed}"))
    assert solve(TRIANGLE, "fas", script("assert sys.argv[1] == '{sed}'; print(0, 1, 2)", "{{sed}}")).value == 4


@pytest.mark.parametrize("torn", ["1 1", "1 2 0 2 1 2"])
def test_a_number_that_is_torn_at_the_limit_loses_no_ordering(script, torn):
    code = f"signal.signal(15, lambda *_: os._exit(143)); print('0 1 2\\n{torn}', end=''); time.sleep(99)"
    result = solve(TRIANGLE, "fas", script(code), time_limit=0.7)
    assert (result.value, result.stopped) == (4 if torn == "1 1" else 2, True)


def test_a_flood_waits_for_its_orderings_to_be_checked(script, here):
    code = "for blocks in range(10**6): os.write(1, b'0 1 2\\n' * 1000); open('sent', 'w').write(f'{blocks:9}')"
    checked = []

    def cost(instance, order):
        checked.append(order)
        if len(checked) == 2:
            time.sleep(0.5)  # in which it could print megabytes
            checked.append(int((here / "sent").read_text() or 0))
            raise KeyboardInterrupt
        return 0

    with mock.patch.object(Instance, "cost", cost), pytest.raises(KeyboardInterrupt):
        solve(TRIANGLE, "fas", script(code))
    assert checked[-1] * 6000 < 2**18


def test_where_orphans_cannot_be_adopted_a_solver_in_a_script_keeps_its_answer_and_time(script, here, monkeypatch):
    source = Path(supervisor.__file__).read_text()
    as_on_macos = source.replace('ADOPTS_ORPHANS = sys.platform == "linux"', "ADOPTS_ORPHANS = False")
    assert as_on_macos != source
    (here / "supervisor.py").write_text(as_on_macos)
    monkeypatch.setattr(supervisor, "__file__", str(here / "supervisor.py"))
    solver = script(
        "def answer(*_):\n    open('seen', 'w').write(f'{os.getpid()} {time.process_time()}')\n"
        "    time.sleep(0.2); print(1, 2, 0); time.sleep(99)\nsignal.signal(15, answer)\nwhile True: pass"
    )
    result = solve(TRIANGLE, "fas", f"sh -c {shlex.quote(f'{solver}; true')}", time_limit=1)
    pid, seconds = (here / "seen").read_text().split()
    assert result.value == 2
    assert result.cpu_seconds + result.system_seconds >= float(seconds) - 0.05
    wait_for(lambda: not psutil.pid_exists(int(pid)) or psutil.Process(int(pid)).status() == psutil.STATUS_ZOMBIE)

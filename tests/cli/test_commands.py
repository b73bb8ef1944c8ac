import csv
import json
import signal
import subprocess
import sys

import pytest

import vobench

TWO_JOBS = "run -m instance=tournament,digraph algorithm=greedy n=6 seeds=2 output=out"
TRIANGLE = "source,target,weight\nNA,007,2\n007,New York,3\nNew York,NA,4\n"


@pytest.fixture
def triangle(here):
    (here / "g.csv").write_text(TRIANGLE)


def test_solve_says_what_it_read(command, triangle):
    status, out, _ = command("solve g.csv --problem fas --arcs --plot g.png")
    assert status == 0
    for words in ("edgelist, directed, weighted", "2 (optimal)", '007 "New York" NA', "NA -> 007"):
        assert words in out


def test_solve_as_json(command, triangle):
    result = json.loads(command("solve g.csv --algorithm boosted level=3 --unweighted --json")[1])
    assert (result["value"], result["n"], result["m"], result["guarantee"]) == (1, 3, 3, pytest.approx(4 / 3))
    assert len(result["feedback_arcs"]) == 1


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("slove g.csv", "solve"),
        ("solve missing.csv", "missing.csv"),
        ("solve .", "directory"),
        ("solve g.csv --algorithm gready", "greedy"),
        ("solve g.csv --algorithm boosted level=0", "at least 1"),
        ("solve g.csv --algorithm prefix_split", "pathwidth"),
        ("solve g.csv --undirected", "directed"),
        ("solve g.csv --format nope", "edgelist"),
        ("report .", "no sweep results"),
        ("run algorithm=nope", "held_karp"),
        ("run n=[3", "Cannot parse"),
        ("run n=3,4", "multirun"),
        ("run -m n=4,-1", "n must"),
        ("run -m 'n=range(1,100000000)'", "10,000 jobs"),
        ("solve g.csv --command ./nothing", "no such program"),
        ("solve g.csv --columns source,goal", "target"),
        ("worst-case --n 99", "at most"),
    ],
)
def test_a_mistake_gets_a_short_message(command, triangle, here, line, advice):
    status, _, error = command(line)
    assert status == 1
    assert advice in error
    assert len(error) < 600
    assert not (here / "results").exists()


def test_list_names_everything(command):
    out = command("list")[1]
    assert all(name in out for name in ("held_karp", "planted", "heavy_tailed", "table1", "preflib"))


def test_commands_import_only_what_they_use(triangle):
    def modules(*arguments):
        program = "import sys; from vobench.cli import main; main(sys.argv[1:]); print(*sys.modules)"
        return set(subprocess.check_output([sys.executable, "-c", program, *arguments], text=True).split())

    assert not modules("--help") & {"numpy", "hydra", "networkx"}
    assert not modules("solve", "g.csv") & {"matplotlib", "pandas", "highspy", "vobench.kernels.bisection"}


def test_run_leaves_its_files(command, here):
    status, out, _ = command("run n=[6,8] seeds=2 output=out")
    assert status == 0
    assert "boosted(level=2)" in out
    for name in ("results.csv", "config.yaml", "summary.md", "figures/ratio.png", "figures/time.pdf"):
        assert (here / "out" / name).stat().st_size
    assert [path.name for path in here.iterdir()] == ["out"]


def test_hydras_flags_work(command, here):
    (here / "mine" / "experiment").mkdir(parents=True)
    (here / "mine" / "experiment" / "tiny.yaml").write_text("# @package _global_\nseeds: 77\n")
    assert "seeds: 77" in command("run --config-dir mine experiment=tiny --cfg job")[1]


def test_multirun_jobs_share_one_output(command, blank_figures):
    assert command(TWO_JOBS)[0] == 0
    assert list(vobench.load_results("out").status) == ["ok"] * 4


def test_parallel_jobs_share_one_output(here):
    line = f"{TWO_JOBS} hydra/launcher=joblib hydra.launcher.n_jobs=2"
    subprocess.run([sys.executable, "-m", "vobench", *line.split()], check=True)
    assert list(vobench.load_results("out").status) == ["ok"] * 4


@pytest.mark.parametrize(("algorithm", "least"), [("balanced_cut", 1.9), ("boosted level=2", 1.45)])
def test_worst_case_comes_near_the_factor_and_solve_confirms_it(command, algorithm, least):
    found = json.loads(command(f"worst-case --algorithm {algorithm} --json")[1])
    value, optimum = (
        json.loads(command(f"solve {found['path']} --algorithm {name} --json")[1])["value"]
        for name in (algorithm, "exact")
    )
    assert least <= value / optimum == found["ratio"] <= found["guarantee"]


@pytest.mark.parametrize("name", ["2031_04_05", "1.10", "1e3", "true", "a (b)"])
def test_a_path_is_used_as_typed(command, here, name, blank_figures):
    (here / name).mkdir()
    (here / name / "g.edges").write_text("a b\n")
    assert command(f"run algorithm=greedy instance=files 'instance.files.path={name}' 'output={name}'")[0] == 0
    assert [path.name for path in here.iterdir()] == [name]
    assert list(vobench.load_results(name).instance) == ["g.edges"]


def test_a_multirun_leaves_only_its_outputs(command, here, blank_figures):
    assert command("run -m n=6,8 dry_run=true")[0] == 0
    assert not list(here.iterdir())
    assert command("run -m n=6,8 'output=r${n}' algorithm=greedy seeds=1")[0] == 0
    assert sorted(path.name for path in here.iterdir()) == ["r6", "r8"]


@pytest.mark.parametrize("format", ["graphml", "dimacs"])
def test_what_is_exported_checks(command, triangle, here, format, blank_figures):
    grid = "instance=[de_bruijn,files] instance.files.path=g.csv weights=[unit,uniform]"
    rows = vobench.run(f"{grid} problem=[fas,ola] algorithm=[greedy,exact] n=7 seeds=1 output=out")
    assert command(f"export out --output shared --format {format}")[0] == 0
    index = list(csv.DictReader((here / "shared" / "index.csv").read_text().splitlines()))
    assert sorted(int(row["best_known"]) for row in index) == sorted(rows[rows.algorithm == "exact"].value)
    for row in index:
        checked = command(f"check shared/{row['file']} shared/{row['ordering']} --problem {row['problem']} --json")[1]
        assert (json.loads(checked)["value"], row["proven"]) == (int(row["best_known"]), "True")


@pytest.mark.parametrize(
    ("text", "flags", "answer"),
    [
        ("007\nNew York\nNA\n", "", "fas        2"),
        ('# mine\n007, "New York", NA', "", "fas        2"),
        ('{"ordering": ["NA", "007", "New York"]}', "", "fas        4"),
        ("c by a program\n1 2 0", "--first 0", "fas        2"),
        ("1 2 0", "", "--first 0"),
        ("007 NA", "", "lacks 'New York'"),
    ],
)
def test_check_takes_an_ordering_from_anywhere(command, triangle, here, text, flags, answer):
    (here / "order").write_text(text)
    assert answer in "".join(command(f"check g.csv order {flags}")[1:])


def test_solve_and_worst_case_take_a_program(command, triangle):
    assert json.loads(command("solve g.csv --command 'echo 1 2 0' --json")[1])["value"] == 2
    assert json.loads(command("worst-case --command 'echo 0 1 2' --n 3 --steps 30 --json")[1])["ratio"] > 1


@pytest.mark.parametrize("algorithm", ["exact", "ilp"])
def test_a_long_solve_shows_its_progress_and_answers_ctrl_c(here, algorithm):
    graph = vobench.generate("tournament", 80)
    (here / "g.edges").write_text("".join(f"{u} {v}\n" for u, v in graph.edges))
    line = [sys.executable, "-m", "vobench", "solve", "g.edges", "--time-limit", "600", "--json"]
    line += ["--algorithm", algorithm]
    process = subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    assert "lower bound" in next(line for line in process.stderr if "best" in line)
    process.send_signal(signal.SIGINT)
    result = json.loads(process.communicate()[0])
    assert process.returncode == 130
    assert 0 < result["lower_bound"] < result["value"] == vobench.evaluate(graph, result["ordering"])


@pytest.mark.parametrize(
    ("line", "advice"),
    [("run seds=3", "seeds"), ("run --experiment table1", "experiment=table1"), ("run report.colums=best", "columns")],
)
def test_run_names_the_right_spelling(command, line, advice):
    status, _, errors = command(line)
    assert status
    assert advice in errors


def test_inspect_shows_each_columns_role_and_what_is_left_out(command, here):
    (here / "g.csv").write_text("source,target,weight,colour\na,b,2,red\nb,c,1,blue\nc,a,4,red\n")
    status, text, _ = command("inspect g.csv")
    assert status == 0
    assert all(word in text for word in ("edgelist", "weight", "colour"))
    assert "colour" in json.dumps(json.loads(command("inspect g.csv --json")[1]))


def test_a_terminal_that_lacks_a_letter_still_gets_the_answer(here, monkeypatch):
    (here / "g.csv").write_text("source,target\nZoë,Bob\n", encoding="utf-8")
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    assert rb"Zo\xeb Bob" in subprocess.check_output([sys.executable, "-m", "vobench", "solve", "g.csv"])

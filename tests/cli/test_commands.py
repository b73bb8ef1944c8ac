import json
import subprocess
import sys

import pytest

import vobench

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


@pytest.mark.parametrize("launcher", ["", "hydra/launcher=joblib hydra.launcher.n_jobs=2"])
def test_multirun_jobs_share_one_output(here, launcher):
    line = f"run -m instance=tournament,digraph algorithm=greedy n=6 seeds=2 output=out {launcher}"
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

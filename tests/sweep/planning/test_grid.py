import pandas as pd
import pytest

import vobench
from vobench.sweep.planning import config
from vobench.sweep.planning.grid import Plan


def test_rows_agree_with_the_python_api(sweep):
    rows = sweep(
        "instance=[digraph,gnp] weights=[unit,uniform] n=[7,9] seeds=2 algorithm.boosted.level=[2,3] workers=2"
    )
    assert len(rows) == 2 * 2 * 2 * 2 * 4
    undirected = rows[rows.instance == "gnp"]
    assert set(undirected.status) == {"skipped"}
    assert undirected.message.str.contains("directed").all()
    for row in rows[rows.instance == "digraph"].itertuples():
        graph = vobench.generate("digraph", row.n, row.seed, weights=row.weights)
        params = {"level": row.level} if row.algorithm == "boosted" else {}
        assert row.ordering == vobench.solve(graph, "fas", row.algorithm, **params).ordering
        assert row.value == vobench.evaluate(graph, row.ordering)
        assert row.optimum == vobench.solve(graph).value
        assert row.ratio == (row.value / row.optimum if row.optimum else 1) <= row.guarantee


def test_the_optimum_is_proved_once_and_never_guessed(sweep, here):
    grid = "algorithm=[greedy,random] n=12 seeds=2"
    unproved = sweep(f"{grid} reference_timeout=0")
    assert unproved.optimum.isna().all()
    assert unproved.ratio.isna().all()
    assert sweep(grid).optimum.notna().all()
    sweep(grid)
    assert sum(path.read_text().count('"kind":"reference"') for path in here.glob("out/runs/*")) == 2


def test_a_reference_that_runs_out_of_time_leaves_a_bound(sweep):
    [row] = sweep("algorithm=greedy n=70 seeds=1 reference_timeout=3").itertuples()
    assert pd.isna(row.optimum)
    assert 1 < row.ratio_bound < 3


def test_a_formula_gives_true_ratios_beyond_reach(sweep):
    [row] = sweep("instance=planted algorithm=greedy n=200 seeds=1").itertuples()
    assert (row.optimum, row.optimum_source, row.ratio) == (200, "formula", row.value / 200)


def test_cuts_are_swept_by_k(sweep):
    rows = sweep("instance=digraph problem=min_cut k=[2,4,11] n=10 seeds=1 algorithm=[branch,rounded]")
    assert set(rows[rows.k == 11].status) == {"skipped"}
    for row in rows[rows.k < 11].itertuples():
        assert row.optimum == vobench.min_cut(vobench.generate("digraph", 10), row.k).value


@pytest.mark.parametrize(
    ("mistake", "advice"),
    [
        ("algorithm=boostd", "boosted"),
        ("algorithm=[greedy,nope]", "held_karp"),
        ("instance=turnament", "tournament"),
        ("experiment=tabel1", "table1"),
        ("seed=3", "seeds"),
        ("+seed=3", "seeds"),
        ("algorithm.boosted.levl=3", "level"),
        ("+algorithm.boosted.levl=3", "level"),
        ("algorithm.boosted.level=[2,0]", "at least 1"),
        ("algorithm.boosted.cut=fast", "tropical"),
        ("instance=digraph instance.digraph.p=1.5", "0 to 1"),
        ("problem=fvs", "cutwidth"),
        ("n=-1", "n must"),
        ("timeout=0", "timeout must"),
        ("shard=2 shards=2", "0 to 1"),
        ("instance=files", "instance.files.path"),
        ("instance=files instance.files.path=nowhere", "nowhere"),
        ("+algorithm.mine.function=missing.order", "Cannot import"),
        ("+algorithm.mine.function=unruly.order +algorithm.mine.falt=1", "fault"),
        ("seeds=1000000", "1,000,000"),
    ],
)
def test_a_mistake_stops_the_sweep_before_any_run(sweep, here, mistake, advice):
    with pytest.raises(ValueError, match=advice):
        sweep(mistake)
    assert not (here / "out").exists()


def test_a_dry_run_lists_runs_and_reasons(sweep, here, capsys):
    rows = sweep("algorithm=[held_karp,prefix_split] n=[8,50] seeds=1 dry_run=true")
    assert list(rows.status) == ["planned", "skipped", "skipped", "skipped"]
    printed = capsys.readouterr().out
    assert "2^50 subsets needs" in printed
    assert "not fas" in printed
    assert not (here / "out").exists()


@pytest.mark.parametrize("shards", [2, 3, 12])
def test_shards_split_the_grid_evenly(shards):
    def keys(*overrides):
        plan = Plan(config.load(["n=[5,6]", "seeds=5", *overrides]))
        found = [run.key for _, runs in plan for run in runs]
        assert len(found) == len(plan)
        return found

    parts = [keys(f"shards={shards}", f"shard={shard}") for shard in {*range(shards)}]
    assert sorted(key for part in parts for key in part) == sorted(keys())
    assert max(map(len, parts)) - min(map(len, parts)) <= 1


@pytest.mark.parametrize("name", sorted(path.stem for path in (config.CONF / "experiment").glob("*.yaml")))
def test_each_experiment_plans(here, name):
    (here / "g.edges").write_text("a b\n")
    for table in ("known.csv", "records.csv"):
        (here / table).write_text("file,problem,optimum\ng.edges,fas,0\n")
    folder = ["instance.files.path=."] * (name in ("known_optima", "records"))
    assert len(Plan(config.load([f"experiment={name}", *folder])))


def test_group_files_hold_the_declared_defaults():
    from omegaconf import OmegaConf

    from vobench.sweep.planning.settings import GROUPS

    for group, choices in GROUPS.items():
        for name, declared in choices.items():
            written = OmegaConf.to_container(OmegaConf.load(config.CONF / group / f"{name}.yaml"))
            defaults = {key: "???" if key in ("path", "set") else spec.default for key, spec in declared.items()}
            assert written == {name: defaults}


def test_the_log_says_what_a_file_lost_or_may_have_gained(sweep, here, capfd):
    (here / "graphs").mkdir()
    (here / "graphs/column.csv").write_text("source,target,weight,colour\na,b,2,red\n")
    (here / "graphs/totals.csv").write_text(",a,b,Total\na,0,3,3\nb,1,0,1\n")
    (here / "graphs/loop.txt").write_text("1 2\n2 3\n3 1\n-1 -1\n")
    (here / "graphs/map.yml").write_text("a: [b]\nb: [a]\n")
    (here / "graphs/plain.txt").write_text("a b\nb c\n")
    sweep("instance=files instance.files.path=graphs algorithm=greedy")
    log = "".join(capfd.readouterr())
    for note in ("columns ignored: colour", "totals dropped", "lone loop at -1", "--reverse"):
        assert note in log
    assert "plain.txt is read as" not in log

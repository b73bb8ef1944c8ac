"""Other people's files, against their published optima."""

import csv

import pytest

from vobench import evaluate, read_graph, run, solve


def test_every_file_is_read_with_no_flags(public):
    files = [path for path in public.glob("*/**/*") if path.is_file()]
    assert len(files) > 222
    for path in files:
        try:
            assert read_graph(path).number_of_edges(), path
        except ValueError as error:
            assert "--unweighted" in str(error)
            assert read_graph(path, weighted=False).number_of_edges(), path


def test_held_karp_gives_the_published_optima_of_tournaments(public):
    with open(public / "known.csv") as file:
        rows = [row for row in csv.DictReader(file) if row["file"].startswith("hecht") and "tour" in row["file"]]
    graphs = [(read_graph(public / row["file"]), int(row["optimum"])) for row in rows]
    small = [(graph, optimum) for graph, optimum in graphs if len(graph) <= 27]
    assert small
    assert [solve(graph, "fas", "held_karp").value for graph, _ in small] == [optimum for _, optimum in small]


def test_exact_proves_a_quick_subset(public, here, blank_figures):
    folders = ",".join(f"'{public / name}'" for name in ("flowsheets", "rome", "iscas"))
    files = [f"instance.files.path=[{folders}]", f"instance.files.known='{public / 'known.csv'}'"]
    rows = run(["experiment=known_optima", *files, "algorithm.exact.time_limit=null"])
    with open(public / "known.csv") as file:
        published = {(row["file"], row["problem"]): int(row["optimum"]) for row in csv.DictReader(file)}
    assert len(rows) > 20
    assert rows.optimal.all()
    assert list(rows.value) == [published[row.instance, row.problem] for row in rows.itertuples()]


def test_a_list_under_its_exact_counts_needs_no_flag(field):
    graph = read_graph(field / "snap" / "p2p-Gnutella05.txt.gz")
    assert (len(graph), graph.number_of_edges()) == (8846, 31839)


@pytest.mark.filterwarnings("ignore:Below the reference")
def test_records_are_valid_on_a_file_of_each_set(field, here, blank_figures):
    with open(field / "records.csv") as file:
        listed = sorted(csv.DictReader(file), key=lambda row: -(field / row["file"]).stat().st_size)
    smallest = {row["file"].partition("/")[0]: row for row in listed}.values()
    paths = ",".join(f"'{field / row['file']}'" for row in smallest)
    files = [f"instance.files.path=[{paths}]", f"instance.files.known='{field / 'records.csv'}'"]
    limits = [f"algorithm.{name}.time_limit=0.3" for name in ("anytime", "exact")]
    rows = run(["experiment=records", "algorithm=[anytime,exact]", *files, *limits])
    assert list(rows.status) == ["ok"] * 2 * len(smallest)
    assert (rows.lower_bound <= rows.best_known).all()
    for row in rows.itertuples():
        weighted = next(entry["weighted"] for entry in smallest if entry["file"] == row.instance) == "true"
        assert evaluate(read_graph(field / row.instance, weighted=weighted), row.ordering, row.problem) == row.value
    assert "mean dev. %" in (here / "results" / "records" / "instances.md").read_text()


@pytest.mark.parametrize(("name", "crossings"), [("52", 152556), ("67", 317718), ("76", 286207)])
def test_a_dense_crossing_instance_is_proved(field, name, crossings):
    result = solve(read_graph(field / "pace2024" / f"{name}.gr.gz"))
    assert (result.value, result.optimal) == (crossings, True)

"""The examples in the manual, and the notebooks."""

import re
import shlex
import shutil
import subprocess
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import vobench
from vobench import analysis, theory

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(\w+)(?: file=(\S+))?\n(.*?)^```", re.MULTILINE | re.DOTALL)
WITH_EXAMPLES = [page for page in PAGES if re.search(r"^```(sh|python)", page.read_text("utf-8"), re.MULTILINE)]


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.name)
def test_examples_run(page, command, here):
    (here / "graphs").mkdir()  # for the examples that take a folder
    (here / "graphs" / "g.edges").write_text("a b\n")
    for table in ("known.csv", "records.csv"):
        (here / "graphs" / table).write_text("file,problem,optimum\ng.edges,fas,0\n")
    names = {}
    for language, file, code in BLOCK.findall(page.read_text("utf-8")):
        if file:
            (here / file).write_text(code)
        elif language == "python":
            exec(code, names)
        elif language in ("sh", "shell"):
            for line in code.replace("\\\n", " ").splitlines():
                program, *arguments = shlex.split(line, comments=True)
                if program == "make":
                    assert f"\n{arguments[0]}:" in (ROOT / "Makefile").read_text()
                elif program == "cc":
                    subprocess.run([shutil.which("cc") or pytest.skip("needs a C compiler"), *arguments], check=True)
                elif program == "vobench":
                    status, _, error = command(shlex.join(arguments if language == "sh" else planned(arguments)))
                    assert status == 0, error
    for results in here.glob("results/*/runs"):
        assert set(vobench.load_results(results.parent).status) == {"ok"}


def planned(arguments):
    """The same sweep as one small dry run on this machine."""
    local = [word for word in arguments if word != "-m" and not word.startswith(("hydra", "shard="))]
    return [word if "[" in word else word.partition(",")[0] for word in local] + ["seeds=1", "dry_run=true"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]+)(?:#([^)]+))?\)", page.read_text("utf-8")):
        assert (page.parent / target).exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", (page.parent / target).read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


@pytest.mark.parametrize(
    ("result", "algorithm", "problem", "params"),
    [
        ("Lemma 1", "balanced_cut", "fas", {"cut": "strassen"}),
        ("Theorem 1", "boosted", "fas", {}),
        ("Theorem 1", "boosted", "fas", {"cut": "strassen"}),
        ("Theorem 2", "prefix_split", "pathwidth", {}),
        ("Theorem 2", "prefix_split", "pathwidth", {"depth": 3000}),
        ("Proposition 8", "balanced_cut", "ola", {"cut": "rounded"}),
    ],
)
def test_the_map_of_the_paper_shows_the_computed_bases(result, algorithm, problem, params):
    row = re.search(rf"^\| {result} \|.*", (ROOT / "docs" / "algorithms.md").read_text("utf-8"), re.MULTILINE)[0]
    claim = theory.claim(algorithm, problem, **params)
    for base, cell in zip((claim.paper_base, claim.base), row.split("|")[-3:-1], strict=True):
        assert f"{base:.3f}".removesuffix(".000") in cell


def test_the_readme_shows_the_reference_table():
    table = analysis.table1(vobench.load_results(ROOT / "results" / "reference" / "table1"))
    shown = table[["row", "setting", "guarantee", "ratio_mean", "ratio_max", "baseline_ratio"]]
    assert analysis.to_markdown(shown) in (ROOT / "README.md").read_text("utf-8")


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.name)
def test_notebooks_run_and_show_their_outputs(path, tmp_path):
    notebook = nbformat.read(path, 4)
    assert any("image/png" in output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", []))
    shutil.copytree(ROOT / "results" / "reference", tmp_path / "results" / "reference")
    (tmp_path / "notebooks").mkdir()
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path / "notebooks"}}).execute()

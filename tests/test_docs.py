"""The examples in the manual and in the docstrings, and the notebooks."""

import doctest
import inspect
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import nbformat
import pytest
from matplotlib import pyplot
from nbclient import NotebookClient

import vobench
from vobench import analysis, theory
from vobench.instances.benchmarks.sets import SETS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/**/*.md"))]
BLOCK = re.compile(r"^```(\w+)(?: file=(\S+))?\n(.*?)^```", re.MULTILINE | re.DOTALL)
PUBLIC = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in (vobench, analysis, theory)
    for name in module.__all__
    if callable(getattr(module, name))
}
WITH_FIGURES = ("tutorial", "tables-and-figures")
WITH_EXAMPLES = [page for page in PAGES if re.search(r"^```(sh|python)", page.read_text("utf-8"), re.MULTILINE)]


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: str(page.relative_to(ROOT)))
def test_examples_run(page, command, here, monkeypatch, request):
    if page.stem not in WITH_FIGURES:
        request.getfixturevalue("blank_figures")
    (here / "graphs").mkdir()  # for the examples that take a folder
    (here / "graphs" / "g.edges").write_text("a b\n")
    for table in ("known.csv", "records.csv"):
        (here / "graphs" / table).write_text("file,problem,optimum\ng.edges,fas,0\n")
    monkeypatch.setattr("pooch.Pooch.fetch", lambda *_, **__: pytest.fail("an example tried to download"))
    names = {}
    for language, file, code in BLOCK.findall(page.read_text("utf-8")):
        if file:
            (here / file).parent.mkdir(parents=True, exist_ok=True)
            (here / file).write_text(code)
        elif language == "python":
            exec(code, names)
        elif language in ("sh", "shell"):
            for line in code.replace("\\\n", " ").splitlines():
                program, *arguments = shlex.split(line, comments=True)
                if program == "make":
                    assert f"\n{arguments[0]}:" in (ROOT / "Makefile").read_text()
                elif program in ("cc", "pdflatex"):
                    found = shutil.which(program) or pytest.skip(f"needs {program}")
                    log = subprocess.check_output([found, *arguments], stdin=subprocess.DEVNULL)
                    assert not re.search(b"Overfull|Float too large", log)
                elif arguments[0] == "fetch":  # no test talks to the public host
                    assert arguments[1] in SETS
                elif program == "vobench":
                    status, _, error = command(shlex.join(arguments if language == "sh" else planned(arguments)))
                    assert status == 0, error
    for results in here.glob("results/*/runs"):
        assert set(vobench.load_results(results.parent).status) == {"ok"}


def planned(arguments):
    """The same sweep as one small dry run on this machine."""
    local = [word for word in arguments if word != "-m" and not word.startswith(("hydra", "shard="))]
    return [word if "[" in word else word.partition(",")[0] for word in local] + ["seeds=1", "dry_run=true"]


@pytest.mark.parametrize("name", PUBLIC)
def test_each_public_name_has_an_example_that_runs(name, here, blank_figures):
    public = PUBLIC[name]
    if inspect.isfunction(public):
        assert all(word in public.__doc__ for word in ("Returns", *inspect.signature(public).parameters))
    example = doctest.DocTestParser().get_doctest(public.__doc__, {}, name, None, None)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example)
    pyplot.close("all")
    assert attempted
    assert not failed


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
    row = re.search(
        rf"^\| {result} \|.*", (ROOT / "docs" / "reference" / "algorithms.md").read_text("utf-8"), re.MULTILINE
    )[0]
    claim = theory.claim(algorithm, problem, **params)
    for base, cell in zip((claim.paper_base, claim.base), row.split("|")[-3:-1], strict=True):
        assert f"{base:.3f}".removesuffix(".000") in cell


def test_the_readme_shows_the_reference_table():
    table = analysis.table1(vobench.load_results(ROOT / "results" / "reference" / "table1"))
    assert analysis.to_markdown(table) in (ROOT / "README.md").read_text("utf-8")
    assert (table["baseline_ratio"] < table["ratio_mean"]).all()  # as the findings say


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.name)
def test_notebooks_run_and_show_their_outputs(path, tmp_path):
    notebook = nbformat.read(path, 4)
    assert any("image/png" in output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", []))
    shutil.copytree(ROOT / "results" / "reference", tmp_path / "results" / "reference")
    (tmp_path / "notebooks").mkdir()
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path / "notebooks"}}).execute()

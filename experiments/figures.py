"""Draw the manual's own figures into docs/figures/, from the theory and from results/reference/.

python experiments/figures.py
"""

import warnings
from pathlib import Path

import networkx as nx
import numpy as np
from matplotlib import pyplot

import vobench
from vobench import analysis, theory

ROOT = Path(__file__).resolve().parents[1]
REFERENCE = ROOT / "results" / "reference"


def save(figure: pyplot.Figure, name: str) -> None:
    figure.savefig(ROOT / "docs" / "figures" / f"{name}.png", dpi=150, bbox_inches="tight")


def objectives() -> None:
    graph = nx.DiGraph(["ab", "bc", "cd", "de", "ca", "da", "eb"])
    figure, panels = pyplot.subplots(2, 2, figsize=(8, 5), layout="constrained")
    for ax, problem in zip(panels.flat, ("fas", "cutwidth", "ola", "pathwidth"), strict=True):
        analysis.plot_ordering(graph, list("abcde"), problem, ax=ax)
    save(figure, "objectives")


def paper_ratios() -> None:
    rows = vobench.load_results(REFERENCE / "table1").query("problem == 'fas' and instance == 'digraph' and n <= 32")
    rows = rows[rows["algorithm"].isin(["balanced_cut", "boosted", "greedy", "local_search"])]
    figure, (left, right) = pyplot.subplots(1, 2, figsize=(7.5, 2.5))
    analysis.plot_ratio(rows, ax=left)
    analysis.plot_time(rows, ax=right)
    figure.subplots_adjust(wspace=0.3)
    save(figure, "ratios")


def scheme_bases() -> None:
    epsilons = np.geomspace(0.05, 1, 200).round(4).tolist()
    figure, ax = pyplot.subplots(figsize=(6, 3.4))
    curves = [
        ("ola, undirected", "ola", False, {}, ":"),
        ("fas", "fas", True, {}, "-"),
        ("cutwidth, directed", "cutwidth", True, {}, "--"),
        ("cutwidth, undirected", "cutwidth", False, {}, "-."),
        ("pathwidth, depth 3000", "pathwidth", True, {"depth": 3000}, (0, (5, 1, 1, 1, 1, 1))),
    ]
    for label, problem, directed, params, dashes in curves:
        bases = [theory.claim("set_aside", problem, directed=directed, epsilon=e, **params).base for e in epsilons]
        ax.plot(epsilons, bases, linestyle=dashes, label=f"ours: {label}")
    levels = range(1, 21)
    paper = [theory.claim("boosted", "fas", level=level).paper_base for level in levels]
    ax.plot([1 / level for level in levels], paper, "ko", markersize=4, label="the paper: fas")
    ax.plot(
        1,
        theory.claim("balanced_cut", "cutwidth").paper_base,
        "ks",
        markersize=8,
        fillstyle="none",
        label="the paper: cutwidth",
    )
    ax.plot(1, theory.claim("prefix_split", "pathwidth").paper_base, "k^", label="the paper: pathwidth")
    ax.set(xscale="log", xlabel="ε", ylabel="proved base b of O*(bⁿ)")
    ax.set_xticks([0.05, 0.1, 0.25, 0.5, 1], ["0.05", "0.1", "0.25", "0.5", "1"])
    ax.minorticks_off()
    ax.legend(fontsize=8, frameon=False, loc="center left", bbox_to_anchor=(1, 0.5))
    save(figure, "bases")


def on_public_graphs() -> None:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Below the reference")
        records = vobench.load_results(REFERENCE / "records")
    figure, ax = pyplot.subplots(figsize=(5.5, 2.6))
    sets = records.groupby(records["family"].str.partition("/")[0])["deviation"]
    for place, (_, deviations) in enumerate(sets):
        ax.plot(100 * deviations, [place] * len(deviations), "o", markersize=4, alpha=0.6, color="#0072B2")
    ax.set_yticks(range(sets.ngroups), list(sets.groups))
    ax.set_xscale("symlog", linthresh=1)
    ax.set_xticks([-30, -10, -1, 0, 1], ["−30", "−10", "−1", "0", "1"])
    ax.axvline(0, color="grey", linewidth=0.7)
    ax.set_xlabel("% above the published value, after 10 s of anytime")
    save(figure, "records")
    save(analysis.plot_solved(vobench.load_results(REFERENCE / "known_optima"), goal="proved").figure, "proofs")


if __name__ == "__main__":
    objectives()
    paper_ratios()
    scheme_bases()
    on_public_graphs()

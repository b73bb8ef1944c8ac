"""Tables and figures from the DataFrame of `load_results`. Nothing here calls a solver."""

from vobench.analysis.comparison import compare
from vobench.analysis.growth import crossover, fit_growth, speedups
from vobench.analysis.instances import instance_table
from vobench.analysis.latex import to_latex
from vobench.analysis.paper_table import table1
from vobench.analysis.plots.anytime import plot_anytime
from vobench.analysis.plots.head_to_head import plot_scatter, plot_solved
from vobench.analysis.plots.ordering import plot_ordering
from vobench.analysis.plots.quality import plot_ratio, plot_ratio_distribution
from vobench.analysis.plots.speed import plot_profile, plot_time, plot_tradeoff
from vobench.analysis.report import write_report
from vobench.analysis.summary import summarise
from vobench.analysis.tables import to_csv, to_markdown

__all__ = [
    "compare",
    "crossover",
    "fit_growth",
    "instance_table",
    "plot_anytime",
    "plot_ordering",
    "plot_profile",
    "plot_ratio",
    "plot_ratio_distribution",
    "plot_scatter",
    "plot_solved",
    "plot_time",
    "plot_tradeoff",
    "speedups",
    "summarise",
    "table1",
    "to_csv",
    "to_latex",
    "to_markdown",
    "write_report",
]

"""Write the tables, figures and HTML page for stored results. The sweep may still be running."""

import gc
from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from vobench.core.measures import INSTANCE_MEASURES
from vobench.core.selection import Selection

_MOST_PRINTED = 40  # rows of the summary


def main(arguments: Sequence[str]) -> None:
    parser = ArgumentParser("vobench report", description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path, metavar="DIR", help="the output of a sweep")
    parser.add_argument("--output", type=Path, metavar="DIR", help="where to write (default: the sweep's folder)")
    choice = parser.add_argument_group("what to show", "Each replaces its key under `report` in the sweep's config.")
    choice.add_argument("--algorithms", metavar="A,B", help="only these, in this order")
    choice.add_argument("--names", metavar="OLD=NEW,...", help="show algorithms under other names")
    choice.add_argument("--columns", metavar="M,N", help=f"measures, such as {', '.join(INSTANCE_MEASURES)}")
    choice.add_argument("--query", metavar="CONDITION", help='only the rows that meet it, as in "n <= 30"')
    options = parser.parse_args(arguments)
    if len(options.folders) > 1 and not options.output:
        raise ValueError("A report on several folders needs --output DIR.")

    flags = {key: getattr(options, key) for key in ("algorithms", "names", "columns", "query")}
    report = _stored_choice(options.folders) | {key: value for key, value in flags.items() if value is not None}
    selection = Selection.parse(report)

    gc.set_threshold(100_000)  # the imports and figures make many objects and little garbage
    from vobench.analysis import write_report
    from vobench.analysis.choosing import select
    from vobench.analysis.page import count_runs
    from vobench.analysis.report import summary_table
    from vobench.analysis.tables import to_text
    from vobench.sweep.storing.loading import copy_stores, load_provenance, load_results

    results = load_results(options.folders)
    rows = select(results, selection)
    summary = summary_table(rows, selection)
    if options.output:
        copy_stores(options.folders, options.output)
    page = write_report(results, options.output or options.folders[0], load_provenance(options.folders), report)
    if 0 < len(summary) <= _MOST_PRINTED:
        print(f"{to_text(summary)}\n")
    print(f"The report on {count_runs(rows)} is {page}, beside tables/, figures/, results.csv and results.parquet.")
    long = [path.name for path in sorted(page.parent.glob("tables/*.tex")) if "{longtable}" in path.read_text("utf-8")]
    if long:
        print(
            f"Too tall for a float: {', '.join(long)}. Add \\usepackage{{longtable}}, and input them outside a table."
        )


def _stored_choice(folders: list[Path]) -> dict[str, Any]:
    """The key `report` of the sweep's config. Several sweeps have no common one."""
    from omegaconf import OmegaConf

    config = folders[0].expanduser() / "config.yaml"
    if len(folders) > 1 or not config.is_file():
        return {}
    settings: Any = OmegaConf.to_container(OmegaConf.load(config))
    return dict(settings.get("report") or {})

"""Write the tables, figures and HTML page for stored results. The sweep may still be running."""

from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path


def main(arguments: Sequence[str]) -> None:
    parser = ArgumentParser("vobench report", description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path, metavar="DIR", help="the output of a sweep")
    parser.add_argument("--output", type=Path, metavar="DIR", help="where to write (default: the sweep's folder)")
    options = parser.parse_args(arguments)
    if len(options.folders) > 1 and not options.output:
        raise ValueError("A report on several folders needs --output DIR.")

    from vobench.analysis import write_report
    from vobench.sweep.storing.loading import copy_stores, load_provenance, load_results

    results = load_results(options.folders)
    if options.output:
        copy_stores(options.folders, options.output)
    page = write_report(results, options.output or options.folders[0], load_provenance(options.folders))
    print(f"The report on {len(results):,} runs is {page}, beside tables/, figures/, results.csv and results.parquet.")

"""Repeat a sweep's runs, and set old beside new. This runs the code in the archive, so trust its author first."""

import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path
from typing import Any

_MOST_NAMED = 20  # runs that differ


def main(arguments: Sequence[str]) -> None:
    parser = ArgumentParser("vobench rerun", description=__doc__)
    parser.add_argument("path", type=Path, metavar="DIR_OR_ZIP", help="the output of a sweep, or its archive")
    parser.add_argument("--output", type=Path, metavar="NEW", required=True, help="the folder for the new rows")
    parser.add_argument("--case", help="only the runs on this instance, from the column `case`")
    options = parser.parse_args(arguments)

    from vobench.analysis.tables import to_csv, to_text
    from vobench.runtime.files import write_text
    from vobench.sweep.sharing import rerun
    from vobench.sweep.sharing.zipped import open_sweep

    sweep, _ = open_sweep(options.path, options.output.expanduser() / "unpacked")
    runs = rerun.chosen_runs(sweep, options.case)
    code = ", ".join(rerun.users_code(runs)) or "these runs name none but vobench's own"
    print(
        f"A rerun runs the code that comes with {options.path}, with your rights: {code}.", file=sys.stderr, flush=True
    )
    pairs = rerun.rerun(sweep, runs, options.output)
    write_text(options.output.expanduser() / "rerun.csv", to_csv(pairs))

    print(f"\nOld beside new:\n{to_text(rerun.by_setting(pairs))}\n")
    differing = pairs[pairs["differs"].astype(bool)]
    for pair in differing.head(_MOST_NAMED).itertuples():
        print(f"  {pair.run}: {_outcome(pair, 'old')} then, {_outcome(pair, 'new')} now{_cause(pair)}.")
    if not pairs["same_graph"].all():
        print(f"{(~pairs['same_graph'].astype(bool)).sum():,} run(s) had another graph than before.")
    if not pairs["same_code"].all():
        changed = pairs.loc[~pairs["same_code"].astype(bool), "setting"].unique()
        print(f"The code, or the executable that runs it, is not the same for {', '.join(changed)}.")
    print(f"{len(differing):,} of {len(pairs):,} runs differ. {options.output / 'rerun.csv'} has each run.")


def _outcome(pair: Any, age: str) -> object:
    status = getattr(pair, f"{age}_status")
    return getattr(pair, f"{age}_value") if status == "ok" else status


def _cause(pair: Any) -> str:
    if not pair.same_graph:
        return ", on another graph"
    return ", under a time limit" if pair.time_limited else ""

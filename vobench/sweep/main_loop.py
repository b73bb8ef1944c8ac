"""Run a sweep from start to finish."""

from __future__ import annotations

import os
import shlex
from collections.abc import Sequence
from contextlib import closing
from typing import TYPE_CHECKING

from vobench.core.errors import unknown
from vobench.core.measures import INSTANCE_MEASURES, MEASURES
from vobench.core.selection import Selection
from vobench.instances.benchmarks.fetching import fetch
from vobench.sweep.planning import config
from vobench.sweep.planning.grid import Plan
from vobench.sweep.planning.scheduler import Scheduler
from vobench.sweep.records import Row
from vobench.sweep.running.pool import Pool
from vobench.sweep.running.progress import Progress, say
from vobench.sweep.storing import provenance
from vobench.sweep.storing.store import Writer

if TYPE_CHECKING:
    import pandas as pd


def run(overrides: Sequence[str] | str = ()) -> pd.DataFrame:
    """Run a sweep, as ``vobench run`` does. Runs that its output folder already holds are not repeated.

    Parameters
    ----------
    overrides : list of str, or str
        Hydra overrides, as on the command line.

    Returns
    -------
    pandas.DataFrame
        The rows of this grid, as from `load_results`.

    Raises
    ------
    ValueError
        If a key, name or value is wrong. This comes before any run.

    Examples
    --------
    >>> import vobench
    >>> rows = vobench.run("algorithm=greedy n=8 seeds=2 output=results/example")  # doctest: +ELLIPSIS
    <BLANKLINE>
    ...
    >>> list(rows["status"])
    ['ok', 'ok']
    """
    return sweep(config.load(shlex.split(overrides) if isinstance(overrides, str) else overrides))


def sweep(settings: config.Config, neighbours: int = 1) -> pd.DataFrame:
    """`neighbours` is the number of sweeps that share this machine."""
    if os.name != "posix":
        raise OSError("Sweeps need Linux or macOS to enforce their limits. On Windows, use WSL.")
    plan = Plan(settings, neighbours)
    _check_report(settings, plan)
    for note in plan.options.notes:
        say(note)
    if plan.options.dry_run:
        from vobench.sweep.dry_run import dry_run
        from vobench.sweep.storing.frame import to_frame

        return to_frame(dry_run(plan))
    fetch(plan.downloads)
    scheduler = Scheduler(plan)
    execute(plan, scheduler, settings)

    from vobench.sweep.finalise import finalise

    return finalise(plan.options.output, settings, scheduler.keys)


def _check_report(settings: config.Config, plan: Plan) -> None:
    """A mistake in it must not wait until the sweep is over. Only a run can tell which details it reports."""
    for name in Selection.parse(settings.get("report")).columns:
        if name not in MEASURES and not plan.may_report_details:
            raise unknown("column", name, INSTANCE_MEASURES)


def execute(plan: Plan, scheduler: Scheduler, settings: config.Config) -> None:
    options = plan.options
    header = {**provenance.collect(), "workers": options.workers, "config": settings}
    with (
        closing(Writer(options.output, header)) as writer,
        closing(Progress(len(plan))) as progress,
        closing(Pool(options)) as pool,
    ):

        def keep(record: Row) -> None:
            writer.append(record)
            scheduler.finish(record)
            if record.kind == "run":
                progress.count(record)

        while True:
            while pool.has_room() and (planned := scheduler.next()):
                if isinstance(planned, Row):
                    keep(planned)
                else:
                    pool.start(planned)
            progress.show(scheduler.tally["stored"], pool.is_proving)
            if not pool.busy:
                break
            for record in pool.poll():
                keep(record)
            writer.sync()
    if changed := scheduler.tally["changed"]:
        say(f"{changed:,} stored run(s) were repeated, because their algorithm or their instance has changed.")

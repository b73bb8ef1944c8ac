"""Run a sweep from start to finish."""

from __future__ import annotations

import os
import shlex
from collections.abc import Mapping, Sequence
from contextlib import closing
from typing import TYPE_CHECKING, Any

from vobench.core.errors import unknown
from vobench.core.measures import INSTANCE_MEASURES, MEASURES
from vobench.core.selection import Selection
from vobench.instances.benchmarks.fetching import fetch
from vobench.sweep.planning import config, from_python
from vobench.sweep.planning.grid import Plan
from vobench.sweep.planning.scheduler import Schedule, Scheduler
from vobench.sweep.records import Row
from vobench.sweep.running.pool import Pool
from vobench.sweep.running.progress import Progress, say
from vobench.sweep.storing import provenance
from vobench.sweep.storing.store import Writer

if TYPE_CHECKING:
    import pandas as pd


def run(
    overrides: Sequence[str] | str = (),
    *,
    algorithms: Mapping[str, Any] | None = None,
    graphs: Mapping[str, Any] | None = None,
    config_dir: str | os.PathLike | None = None,
) -> pd.DataFrame:
    """Run a sweep, as ``vobench run`` does. Runs that its output folder already holds are not repeated.

    Parameters
    ----------
    overrides : list of str, or str
        Hydra overrides, as on the command line.
    algorithms : dict, optional
        Your functions or `Program` objects by name. A function may come from a notebook's cell. Its rows run again when
        its code changes, or a helper or global that it names. Give it parameters as ``+algorithm.NAME.KEY=VALUE``.
    graphs : dict, optional
        Graphs or matrices by name, which becomes their ``instance``. Like `algorithms`, they replace the default
        selection, and add to one that the overrides give.
    config_dir : path, optional
        A folder of your own configs, as for ``--config-dir``.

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
    >>> def as_given(graph, problem):
    ...     return list(graph)
    >>> graphs = {"ring": vobench.generate("cycle", 6)}
    >>> rows = vobench.run("problem=cutwidth output=results/own", algorithms={"mine": as_given}, graphs=graphs)
    <BLANKLINE>
    ...
    >>> rows[["instance", "algorithm", "optimum"]].values.tolist()
    [['ring', 'mine', 2]]
    """
    overrides = shlex.split(overrides) if isinstance(overrides, str) else list(overrides)
    with from_python.selected(overrides, algorithms or {}, graphs or {}, config_dir) as settings:
        try:
            return sweep(settings)
        except KeyboardInterrupt:
            say("Interrupted. Finished rows are kept, and the same call carries on.")
            raise


def sweep(settings: config.Config, neighbours: int = 1) -> pd.DataFrame:
    """`neighbours` is the number of sweeps that share this machine."""
    check_system()
    plan = Plan(settings, neighbours)
    _check_report(settings, plan)
    for note in plan.options.notes:
        say(note)
    if plan.options.dry_run:
        from vobench.sweep.dry_run import dry_run
        from vobench.sweep.storing.frame import to_frame

        return to_frame(dry_run(plan))
    fetch(plan.downloads)
    plan.save_inputs()
    return carry_out(plan, settings)


def carry_out(plan: Schedule, settings: config.Config) -> pd.DataFrame:
    check_system()
    scheduler = Scheduler(plan)
    execute(plan, scheduler, settings)

    from vobench.sweep.finalise import finalise

    return finalise(plan.options.output, settings, scheduler.keys)


def check_system() -> None:
    if os.name != "posix":
        raise OSError("Sweeps need Linux or macOS to enforce their limits. On Windows, use WSL.")


def _check_report(settings: config.Config, plan: Plan) -> None:
    """A mistake in it must not wait until the sweep is over. Only a run can tell which details it reports."""
    for name in Selection.parse(settings.get("report")).columns:
        if name not in MEASURES and not plan.may_report_details:
            raise unknown("column", name, INSTANCE_MEASURES)


def execute(plan: Schedule, scheduler: Scheduler, settings: config.Config) -> None:
    options = plan.options
    header = {**provenance.collect(), "workers": options.workers, "config": settings}
    header["working_folder"] = os.path.relpath(os.getcwd(), options.output.resolve())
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

        for record in pool.each(scheduler.graphs_in_doubt()):
            if record.status == "built":
                writer.append(record)
                scheduler.note_graph(record)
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
        say(f"{changed:,} stored run(s) were repeated, because their algorithm, settings or graph changed.")

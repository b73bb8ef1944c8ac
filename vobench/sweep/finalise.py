"""What a finished sweep leaves in its folder, and what it prints."""

import fcntl
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import pandas as pd
from omegaconf import OmegaConf

from vobench.analysis.choosing import select
from vobench.analysis.filters import applicable, unfinished
from vobench.analysis.report import summary_table, write_overview
from vobench.analysis.tables import to_text
from vobench.core.numbers import FLOAT_TOLERANCE
from vobench.core.selection import Selection
from vobench.instances.reading import orderings
from vobench.runtime.digests import digest
from vobench.runtime.files import file_stem, write_text
from vobench.sweep.planning.config import Config
from vobench.sweep.running.progress import say
from vobench.sweep.storing.loading import read_results


def finalise(output: Path, settings: Config, keys: set[str]) -> pd.DataFrame:
    """The files cover the whole folder. The table printed and the rows returned are those with these keys."""
    with _taking_turns(output):
        everything, alarms = read_results([output])
        _save_config(output, settings, everything.loc[~everything["stale"], "key"].isin(keys).all())
        _save_beaten(output, everything)
        selection = Selection.parse(settings.get("report"))
        try:
            table1 = write_overview(everything, output, selection)
        except ValueError as error:  # every row is stored, and a mistake in the choice must not hide them
            alarms.append(f"The key `report` was not applied. {error}")
            selection = Selection()
            table1 = write_overview(everything, output, selection)
    own = everything[everything["key"].isin(keys)].reset_index(drop=True)
    chosen = select(everything, selection)
    if len(summary := summary_table(chosen[chosen["key"].isin(keys)], selection)):
        print(f"\n{to_text(summary)}\n", flush=True)
    if table1 is not None:
        print(f"Table 1, also in {output / 'table1.md'} and .tex:\n{to_text(table1)}\n", flush=True)
    worth_telling = unfinished(own) if len(applicable(own)) else own["status"] != "ok"
    for (status, message), count in own[worth_telling].value_counts(["status", "message"]).head(6).items():
        say(f"{count:,} {status}: {message}")
    for alarm in alarms:
        warnings.warn(alarm, stacklevel=4)
    others = f" ({len(everything) - len(own):,} of them from other grids)" if len(everything) > len(own) else ""
    rows = "1 row is" if len(everything) == 1 else f"{len(everything):,} rows{others} are"
    print(f"{rows} in {output}: results.csv, summary.md, config.yaml and figures/.")
    print(f"For all tables and figures: vobench report {output}", flush=True)
    return own


def _save_config(output: Path, settings: Config, covers_all: bool) -> None:
    """config.yaml stays that of the whole sweep. A grid that is only a part of the folder gets a file beside it."""
    settings = {**settings, "rerun": None, "shard": 0, "shards": 1}
    text = OmegaConf.to_yaml(settings)
    main = output / "config.yaml"
    is_main = covers_all or not main.exists() or main.read_text(encoding="utf-8") == text
    write_text(main if is_main else output / "configs" / f"{digest(settings)}.yaml", text)


def _save_beaten(output: Path, rows: pd.DataFrame) -> None:
    """The orderings that beat a published value, for `vobench check`."""
    beaten = rows[rows["deviation"] < -2 * FLOAT_TOLERANCE].sort_values("deviation")
    for row in beaten.drop_duplicates(["instance", "problem"]).itertuples():
        name = f"{file_stem(row.instance)}.{row.problem}.{row.value}.txt"
        write_text(output / "beaten" / name, orderings.to_text(row.ordering))


@contextmanager
def _taking_turns(output: Path) -> Iterator[None]:
    """So that the last job to finish writes the files, with every job's rows in them."""
    with open(output / ".lock", "w") as lock:
        with suppress(OSError):  # some network filesystems have no locks; `vobench report` then rewrites the files
            fcntl.flock(lock, fcntl.LOCK_EX)
        yield

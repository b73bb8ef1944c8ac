"""What a report opens with, for each problem.

The ranking, the headline and the test use one measure: the deviation of an instance's mean value from its best known
value. Quality is compared only where there are values. Who gave a value is a statement of its own.
"""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from vobench.analysis import instances
from vobench.analysis.cells import MISSING, Column, FormattedTable, cell, listed
from vobench.analysis.filters import CLOCKS, attempted, by_setting, is_above, places, split, time_column
from vobench.analysis.references import BEST_KNOWN, HAS_REFERENCE, named_sets, with_deviations

LEVEL = 0.05
_MOST_NAMED = 4  # of the settings that lack values


@dataclass(frozen=True)
class Answer:
    """`ranking` has a row for each setting, the best first. `compared` are the rows that its means are over."""

    problem: str
    headline: str
    sentences: list[str]
    ranking: FormattedTable
    compared: pd.DataFrame


def answers(results: pd.DataFrame, pairs: pd.DataFrame) -> list[Answer]:
    """`pairs` is from `compare`, by deviation and with failures apart."""
    rows = with_deviations(results)
    rows = rows.assign(seconds=rows[time_column(rows)], has_trials=_has_trials(results))
    found = []
    for key, group in split(rows[attempted(rows)], ["problem"]):
        if (group["status"] == "ok").any():
            field = Field(group, pairs[pairs["problem"] == key["problem"]])
            headline, sentences = field.verdict()
            found.append(Answer(key["problem"], headline, sentences, field.ranking(), field.compared()))
    return found


def _has_trials(results: pd.DataFrame) -> bool:
    return "trial" in results and bool((results["trial"] > 0).any())


class Field:
    """The settings that ran on one problem. Its tables have an instance a row and a setting a column."""

    def __init__(self, rows: pd.DataFrame, pairs: pd.DataFrame) -> None:
        self._rows = rows.assign(place=places(rows), name=instances.names(rows))
        self._pairs = pairs
        self._instances = self._rows.drop_duplicates("place").set_index("place").sort_index()
        self._answers = {
            setting: runs[runs["status"] == "ok"].drop_duplicates("place", keep="last").set_index("place")
            for setting, runs in by_setting(self._rows)
        }
        self._deviations = self._table("deviation")
        self._has_reference = self._instances[HAS_REFERENCE]
        self._is_unproved = self._has_reference & ~self._is_optimum()
        self._common = self._comparable()
        self._ranked = sorted(self._common, key=self._score)

    def verdict(self) -> tuple[str, list[str]]:
        if len(self._ranked) > 1:
            headline, sentences = self._contest()
        else:
            headline, sentences = self._no_contest()
        partial = [benchmark.shortfall for benchmark in named_sets(self._instances) if benchmark.shortfall]
        return headline, [*sentences, *self._caveats(), *partial, self._coverage(), *self._measure()]

    def ranking(self) -> FormattedTable:
        settings = [*self._ranked, *(setting for setting in self._answers if setting not in self._ranked)]
        own = [self._answers[setting] for setting in settings]
        seconds = self._table("seconds")
        if self._is_measured():
            common = self._common.reindex(columns=settings)
            seconds = seconds.loc[common.index, self._ranked].reindex(columns=settings)
        else:
            seconds = seconds.dropna(how="all")[settings]
            common = pd.DataFrame(index=seconds.index, columns=settings, dtype=float)
        clock = CLOCKS[time_column(self._rows)]
        columns = [
            Column("algorithm", [cell("setting", setting) for setting in settings], False),
            Column("mean dev. %", [cell("deviation", mean) for mean in common.mean().tolist()]),
            Column(
                "median s",
                [cell("seconds", median) for median in seconds.median().tolist()],
                legend=f"Means and medians are over {self._share(len(common))}, in {clock} time. "
                "The other columns cover all the instances on which that algorithm gave a value.",
            ),
            Column("with a value", [f"{len(runs):,} of {len(self._instances):,}" for runs in own]),
            Column("proved optimal", [f"{int(runs['optimal'].sum()):,}" for runs in own]),
            *self._reference_columns(settings),
            *self._worst_columns(own),
        ]
        return FormattedTable.of([column for column in columns if set(column.texts) - {MISSING, ""}])

    def compared(self) -> pd.DataFrame:
        is_compared = self._rows["setting"].isin(self._ranked) & self._rows["place"].isin(self._common.index)
        return self._rows[is_compared & self._is_measured()]

    def _table(self, measure: str) -> pd.DataFrame:
        columns = {setting: runs[measure].astype(float) for setting, runs in self._answers.items()}
        return pd.DataFrame(columns).reindex(self._instances.index)

    def _is_optimum(self) -> pd.Series:
        """Whether an instance's best known value is its optimum. A published value may be above it."""
        optima = self._rows.groupby("place")["optimum"].first().tolist()
        pairs = zip(self._instances[BEST_KNOWN].tolist(), optima, strict=True)
        marks = [pd.notna(optimum) and not is_above(known, optimum) for known, optimum in pairs]
        return pd.Series(marks, self._instances.index, bool)

    def _comparable(self) -> pd.DataFrame:
        """The deviations of the settings that are ranked, on the instances on which they all have one.

        A setting with few values would shrink those to the easy ones. So the one with the fewest is left out, until
        half of the instances remain, or only two settings.
        """
        deviations = self._deviations.dropna(axis=1, how="all").dropna(how="all")
        while len(deviations.columns) > 2 and 2 * len(deviations.dropna()) < len(deviations):
            deviations = deviations.drop(columns=deviations.count()[::-1].idxmin())
        common = deviations.dropna()
        return common if len(common) else common[[]]

    def _score(self, setting: str) -> tuple[int, float]:
        """The mean deviation. Infinite means are ordered by how many of their terms are infinite."""
        deviations = self._common[setting]
        is_finite = np.isfinite(deviations)
        return int((~is_finite).sum()), math.fsum(deviations[is_finite]) / len(deviations)

    def _ties(self, setting: str, other: str) -> bool:
        own_misses, own_mean = self._score(setting)
        other_misses, other_mean = self._score(other)
        return own_misses == other_misses and math.isclose(own_mean, other_mean)

    def _contest(self) -> tuple[str, list[str]]:
        first = self._ranked[0]
        leaders = [setting for setting in self._ranked if self._ties(setting, first)]
        mean = self._common[first].mean()
        where = self._share(len(self._common))
        if len(self._common) < len(self._instances):
            who = "all" if len(self._ranked) == len(self._answers) else "all that are ranked"
            where = f"the {where} on which {who} gave a value"
        if math.isinf(mean):
            headline = f"Every ranked algorithm has an infinite mean deviation over {where}"
        elif len(leaders) > 1:
            headline = f"{listed(leaders)} tie for the lowest mean deviation, {_percent(mean)}, over {where}"
        else:
            headline = f"{first} has the lowest mean deviation, {_percent(mean)}, over {where}"

        sentences = []
        if len(leaders) < len(self._ranked):
            rival = self._ranked[len(leaders)]
            pair = self._pair(first, rival)
            sentences += [self._head_to_head(first, rival, pair), _test(pair)]
            if pair["favours"] == rival and pair["p_value"] < LEVEL:
                headline += f", but the test favours {rival}"
        if self._is_unproved.any():
            sentences.append(self._against_references(first))
        return f"{headline}.", sentences

    def _no_contest(self) -> tuple[str, list[str]]:
        givers = [setting for setting, runs in self._answers.items() if len(runs)]
        if len(givers) > 1:
            return "No instance has a value from two algorithms that can be ranked, so none is compared.", []
        [setting] = givers
        own = self._answers[setting]
        proofs = f"proved {int(own['optimal'].sum()):,} optimal"
        referenced = own[own[HAS_REFERENCE]]
        if referenced["optimal"].all():  # then it is measured by its own proofs, and is sure to meet them
            headline = f"{setting} gave a value on {self._share(len(own))}, and {proofs}."
            if len(referenced) == len(own):
                return headline, []
            return headline, [f"On {_count(len(own) - len(referenced))} there is no reference value to measure it by."]
        mean = _percent(referenced["deviation"].mean())
        return self._against_references(setting), [f"Its mean deviation from them is {mean}. It {proofs}."]

    def _pair(self, setting: str, other: str) -> dict:
        """Their row of `compare`, as seen by the first."""
        both = [setting, other]
        pair = self._pairs[self._pairs["setting"].isin(both) & self._pairs["other"].isin(both)].iloc[0].to_dict()
        if pair["setting"] != setting:
            pair["wins"], pair["losses"] = pair["losses"], pair["wins"]
        return pair

    def _head_to_head(self, first: str, rival: str, pair: dict) -> str:
        both = self._deviations[[first, rival]].dropna()
        means = listed([_percent(mean) for mean in both.mean()])
        return (
            f"{first} is better than the next, {rival}, on {pair['wins']:,}, equal on {pair['ties']:,} and worse on "
            f"{pair['losses']:,} of the {_count(len(both))} on which both gave a value. "
            f"Their mean deviations there are {means}."
        )

    def _signs(self, setting: str) -> tuple[int, int, int]:
        """On how many instances it is better than the reference value, equal and worse."""
        deviations = self._deviations.loc[self._has_reference, setting]
        return int((deviations < 0).sum()), int((deviations == 0).sum()), int((deviations > 0).sum())

    def _against_references(self, setting: str) -> str:
        better, equal, worse = self._signs(setting)
        return (
            f"Against the reference values of {self._share(better + equal + worse)}, "
            f"{setting} is better on {better:,}, equal on {equal:,} and worse on {worse:,}."
        )

    def _caveats(self) -> list[str]:
        published = self._instances[self._is_unproved]
        if not len(published):
            return []
        sentences = [
            f"On {_count(len(published))} the reference value is not a proved optimum. "
            "Better values may have been published, so one below it need not be a record."
        ]
        for benchmark in named_sets(published):
            sentences.append(f"The values of {benchmark.name} are {benchmark.values_from.rstrip('.')}.")
        return sentences

    def _coverage(self) -> str:
        total = len(self._instances)
        short = {setting: len(runs) for setting, runs in self._answers.items() if len(runs) < total}
        if not short:
            return "Every run gave a value."
        parts = [f"{setting} on {count:,}" for setting, count in list(short.items())[:_MOST_NAMED]]
        if len(short) > _MOST_NAMED:
            parts.append(f"{len(short) - _MOST_NAMED} more that the table shows")
        sentence = f"Of the {_count(total)}, some algorithms gave a value on only a part: {listed(parts)}."
        unranked = [setting for setting in short if setting not in self._ranked]
        if unranked and len(self._ranked) > 1:
            sentence += f" That is too few to rank {listed(unranked)}."
        return sentence

    def _measure(self) -> list[str]:
        if not self._is_measured():
            return []
        sentences = ["A deviation is the value over the best known value, less 1."]
        if self._rows["has_trials"].any():
            sentences.append("The value on an instance is the mean of its trials.")
        is_rated = self._deviations.notna().any(axis=1)
        if lacking := int((is_rated & ~self._has_reference).sum()):
            sentences.append(f"On {_count(lacking)} with no reference value, the best known is the best of this sweep.")
        if np.isinf(self._deviations).any(axis=None):
            sentences.append(
                "A miss of a best known value of 0 is an infinite deviation, and fewer misses rank higher."
            )
        return sentences

    def _is_measured(self) -> bool:
        """Whether any deviation is from something other than the setting's own proof."""
        rated = pd.concat(self._answers.values()).dropna(subset="deviation")
        return len(self._ranked) > 1 or not rated["optimal"].all()

    def _reference_columns(self, settings: list[str]) -> list[Column]:
        if not (self._has_reference.any() and self._is_measured()):
            return []
        better, equal, worse = (
            [f"{count:,}" for count in own] for own in zip(*map(self._signs, settings), strict=True)
        )
        group = "against the reference"
        columns = [
            Column("equal", equal, group=group, legend="A reference value is a published value or a known optimum."),
            Column("worse", worse, group=group),
        ]
        if self._is_unproved.any():
            columns.insert(0, Column("better", better, group=group))
        return columns

    def _worst_columns(self, answers: list[pd.DataFrame]) -> list[Column]:
        deviations = []
        names = []
        for runs in answers:
            worst = runs.nlargest(1, "deviation").query("deviation > 0")
            deviations.append(cell("deviation", float(worst["deviation"].max())))
            names.append(cell("instance", worst["name"].iloc[0]) if len(worst) else MISSING)
        return [Column("dev. %", deviations, group="worst"), Column("instance", names, False, "worst")]

    def _share(self, count: int) -> str:
        if count == len(self._instances):
            return f"all {_count(count)}" if count > 1 else "the one instance"
        return f"{count:,} of {_count(len(self._instances))}"


def _test(pair: dict) -> str:
    test = "Wilcoxon's signed-rank test on those deviations"
    p_value = f"p = {pair['p_value']:.3g}, {pair['method']}, with Holm's correction"
    if pd.isna(pair["favours"]):
        return f"{test} favours neither ({p_value})."
    strength = "significantly" if pair["p_value"] < LEVEL else "but not significantly"
    return f"{test} favours {pair['favours']}, {strength} at the {LEVEL:.0%} level ({p_value})."


def _percent(deviation: float) -> str:
    return "infinite" if math.isinf(deviation) else f"{cell('deviation', float(deviation))}%"


def _count(instances: int) -> str:
    return "1 instance" if instances == 1 else f"{instances:,} instances"

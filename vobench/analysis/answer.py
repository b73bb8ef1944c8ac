"""What a report opens with: who is best, by how much, on how many instances, and whether that could be chance."""

from dataclasses import dataclass

import pandas as pd

from vobench.analysis import instances
from vobench.analysis.filters import CLOCKS, split

LEVEL = 0.05


@dataclass(frozen=True)
class Answer:
    """`ranking` has a row for each setting, the best first."""

    problem: str
    headline: str
    sentences: list[str]
    ranking: pd.DataFrame


def answers(table: pd.DataFrame, pairs: pd.DataFrame, problem: str) -> list[Answer]:
    """One for each problem of an instance table. `pairs` is from `compare`, and `problem` is for a table of one."""
    found = []
    for key, rows in split(table, ["problem"] if "problem" in table else []):
        name = key.get("problem", problem)
        ranking = _ranking(rows)
        if len(ranking) and ranking["solved"].any():
            headline, sentences = _verdict(rows, ranking, pairs[pairs["problem"] == name])
            ranking = ranking.assign(solved=[f"{count:,} of {len(rows):,}" for count in ranking["solved"]])
            clock = CLOCKS[table.attrs["clock"]]
            ranking.attrs["note"] = (
                "Means and medians are over the instances solved. Dev.: from the best known value. "
                f"Seconds are {clock} time."
            )
            found.append(Answer(name, headline, sentences, ranking))
    return found


def _ranking(table: pd.DataFrame) -> pd.DataFrame:
    """By the number of instances on which no other did better, so that a failed run counts against a setting."""
    bests = instances.bests(table).sum()
    rows = [
        {
            "setting": setting,
            "bests": int(bests[setting]),
            "solved": int(table[f"{setting}: best"].count()),
            "deviation": table[f"{setting}: deviation"].mean(),
            "proved": int(table[f"{setting}: proved"].sum()),
            "seconds_median": table[f"{setting}: seconds"].median(),
        }
        for setting in instances.settings_of(table)
        if table[f"{setting}: status"].notna().any()
    ]
    rows.sort(key=lambda row: (-row["bests"], -row["solved"], row["deviation"], row["seconds_median"]))
    return pd.DataFrame(rows)


def _verdict(table: pd.DataFrame, ranking: pd.DataFrame, pairs: pd.DataFrame) -> tuple[str, list[str]]:
    total = len(table)
    best = ranking.iloc[0]
    if len(ranking) == 1:
        headline = f"{best['setting']} solved {best['solved']:,} of {total:,} instances."
        return headline, [f"It proved {best['proved']:,} optimal. There is no other algorithm to compare it with."]
    first, second = ranking["setting"].iloc[:2]
    pair = pairs[pairs["setting"].isin([first, second]) & pairs["other"].isin([first, second])].iloc[0]
    wins = pair["wins"] if pair["setting"] == first else pair["losses"]
    losses = pair["wins"] + pair["losses"] - wins
    both = table.dropna(subset=[f"{first}: best", f"{second}: best"])
    shared = f"the {len(both):,} of {total:,} instances that both solved"
    if not wins and not losses:
        headline = f"{first} and {second} tie: each has the best value on {best['bests']:,} of {total:,} instances."
        times = [f"{both[f'{setting}: seconds'].median():.3g} s" for setting in (first, second)]
        return headline, [f"Their median times are {times[0]} and {times[1]}, on {shared}."] if len(both) else []

    headline = f"{first} has the best value on {best['bests']:,} of {total:,} instances."
    sentences = [f"Against the next best, {second}, it wins {wins:,}, ties {pair['ties']:,} and loses {losses:,}."]
    if len(both):
        means = [f"{both[f'{setting}: deviation'].mean():.2%}" for setting in (first, second)]
        sentences.append(f"Their mean deviations from the best known value are {means[0]} and {means[1]}, on {shared}.")
    verdict = "significant" if pair["p_value"] < LEVEL else "not significant"
    sentences.append(
        f"The difference is {verdict} at the {LEVEL:.0%} level: p = {pair['p_value']:.3g}, by Wilcoxon's signed-rank "
        f"test ({pair['method']}) with Holm's correction. A failed run counts as a loss."
    )
    return headline, sentences

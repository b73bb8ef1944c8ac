"""Rebuild each graph, score every ordering, and check guarantees and bounds. No code from the archive runs."""

from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path

_MOST_NAMED = 50  # mismatches


def main(arguments: Sequence[str]) -> None:
    parser = ArgumentParser("vobench verify", description=__doc__)
    parser.add_argument("path", type=Path, metavar="DIR_OR_ZIP", help="the output of a sweep, or its archive")
    path = parser.parse_args(arguments).path

    from vobench.sweep.sharing.verify import verify

    findings = verify(path)
    checked = findings.checked
    print(f"Rebuilt {checked['graphs']:,} graph(s) with the right fingerprint.")
    print(f"Scored {checked['orderings']:,} ordering(s) at their stored value.")
    print(f"Held {checked['guarantees']:,} guarantee(s) and {checked['bounds']:,} bound(s) against all values.")
    print("Could not check:")
    for reason, count in findings.unchecked.items():
        print(f"  {count:,} row(s), because {reason}")
    if checked["bounds"]:
        print(
            f"  that the lower bounds are true, and so the proofs of optimality on {checked['proofs']:,} instance(s)."
        )
    print("  the times, the published values, or which algorithm found an ordering. `vobench rerun` repeats the runs.")
    for mismatch in findings.mismatches[:_MOST_NAMED]:
        print(f"MISMATCH: {mismatch}")
    if findings.mismatches:
        raise ValueError(f"{len(findings.mismatches):,} mismatch(es) in {path}.")
    print("No mismatch in what was checked.")

"""The catalogue, in words."""

from vobench.algorithms.catalogue import ALGORITHMS, find


class _Text(str):
    """Shows as plain lines at a prompt and in a notebook."""

    def __repr__(self) -> str:
        return str(self)


def describe(algorithm: str | None = None) -> str:
    """Explain a built-in algorithm. ``vobench list NAME`` prints the same.

    Parameters
    ----------
    algorithm : str, optional
        Its name. Without one, every algorithm gets a line.

    Returns
    -------
    str
        The problems that it solves, its guarantee, its options with their defaults, and its reference.

    Raises
    ------
    ValueError
        If there is no such algorithm.

    Examples
    --------
    >>> import vobench
    >>> vobench.describe("certified")
    certified: heuristics and lower bounds, until proved within 1 + epsilon
    problems   fas, cutwidth, ola, pathwidth
    guarantee  1 + epsilon
    options
      epsilon=0.1 (a number of at least 0)
    ...
    """
    if algorithm is None:
        return _Text("\n".join(f"{name:19}{entry.summary}" for name, entry in ALGORITHMS.items()))
    entry = find(algorithm)
    lines = [
        f"{entry.name}: {entry.summary}",
        f"problems   {', '.join(map(str, entry.problems))}",
        f"guarantee  {entry.promise}",
        "options" if entry.parameters else "options    none",
    ]
    for name, parameter in entry.parameters.items():
        lines.append(f"  {name}={parameter.default} ({parameter.expected})")
        lines.append(f"      {parameter.help}")
    lines.append(f"reference  {entry.reference or 'none; the manual describes it'}")
    return _Text("\n".join(lines))

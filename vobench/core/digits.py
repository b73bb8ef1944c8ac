"""Ways to write a float in a table. Rounding never makes a value look perfect."""

from vobench.core.numbers import FLOAT_TOLERANCE


def three_figures(value: float) -> str:
    if 999.5 <= abs(value) < 1e9:
        return f"{value:.0f}"
    return f"{value:.3g}"


def three_decimals(value: float) -> str:
    return f"{value:.3f}"


def unknown_kind(value: float) -> str:
    """A number just above 1 may be a ratio, whose third decimal matters."""
    if 1 < value < 1.1:
        return three_decimals(value)
    return three_figures(value)


def objective(value: float) -> str:
    """An objective value loses no digit."""
    if value.is_integer() and abs(value) <= 2**53:
        return str(int(value))
    return f"{value:.12g}"


def mean_objective(value: float) -> str:
    if abs(value) >= 10:
        return f"{value:.1f}"
    return f"{value:.4g}"


def percent(value: float) -> str:
    if 0 < value < 5e-5:
        return "0.00+"
    return f"{100 * value:.2f}"


def share(value: float) -> str:
    if 0 < value < 0.005:
        return "<1%"
    if 0.99 < value < 1:
        return "99%"
    return f"{value:.0%}"


def worst_ratio(value: float) -> str:
    if 1 + 2 * FLOAT_TOLERANCE < value < 1.0005:
        return "1.000+"
    return three_decimals(value)


def hundredths(seconds: float) -> str:
    """Always two decimals, so that a column of times lines up."""
    if seconds < 0.005:
        return "<0.01"
    return f"{seconds:.2f}"

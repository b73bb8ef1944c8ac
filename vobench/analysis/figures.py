"""Figures as files. No window opens, and pyplot's state is left alone."""

import math
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from vobench.analysis.export import replacing
from vobench.analysis.plots.style import HEIGHT, WIDTH

Panel = Callable[..., Axes]  # called with ax=

_LEGEND_LINE = 0.15  # inches


def save(panels: Sequence[Panel], paths: Sequence[Path], dpi: int = 200) -> str:
    """One figure, with its panels two or three abreast, in each of the files. Returns its caption."""
    across = len(panels) if len(panels) <= 3 else 2 if len(panels) == 4 else 3
    down = math.ceil(len(panels) / across)
    # Journals refuse Type 3 fonts. A glyph that the font lacks shows as a box, which says as much as the warning.
    with rc_context({"pdf.fonttype": 42, "text.usetex": False}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        figure = Figure()
        drawn = [panel(ax=figure.add_axes((0, 0, 1, 1))) for panel in panels]
        lines = max((sum(1 + t.get_text().count("\n") for t in _entries(ax)) for ax in drawn), default=0)
        cell = HEIGHT + 0.45 + _LEGEND_LINE * lines
        width = across * (WIDTH + 0.2)
        height = down * cell
        figure.set_size_inches(width, height)
        for index, ax in enumerate(drawn):
            left = 0.55 + index % across * (WIDTH + 0.2)
            top = height - 0.35 - index // across * cell
            ax.set_position(
                (left / width, (top - HEIGHT + 0.6) / height, (WIDTH - 0.6) / width, (HEIGHT - 0.6) / height)
            )
        box = figure.get_tightbbox().padded(0.04)
        for path in paths:
            with replacing(path) as temporary:
                undated = {"CreationDate": None} if path.suffix == ".pdf" else None
                figure.savefig(temporary, dpi=dpi, bbox_inches=box, metadata=undated)
    return " ".join(dict.fromkeys(str(ax.get_label()) for ax in drawn))


def _entries(ax: Axes) -> list:
    legend = ax.get_legend()
    return legend.get_texts() if legend else []

"""Figures as files, each of one column's width. No window opens, and pyplot's state is left alone."""

import math
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox
from PIL import Image

from vobench.analysis.plots.style import HEIGHT, WIDTH
from vobench.runtime.files import file_stem, replacing

Panel = Callable[..., Axes]  # called with ax=

_DPI = 180
_ABREAST = 3
_UNDATED = {"CreationDate": None}


@dataclass(frozen=True)
class Drawn:
    """One panel's files: `png`, and a PDF beside it."""

    title: str
    png: Path
    caption: str


def save(name: str, panels: Sequence[tuple[str, Panel]], folder: Path) -> list[Drawn]:
    """Write NAME.pdf and NAME.png. Several panels get files of their own, and are the pages and tiles of those two."""
    stem = file_stem(name)
    drawn: list[Drawn] = []
    with _journal_fonts(), ExitStack() as stack:
        pages = None
        if len(panels) > 1:
            pages = stack.enter_context(
                PdfPages(stack.enter_context(replacing(folder / f"{stem}.pdf")), metadata=_UNDATED)
            )
        for title, panel in panels:
            own = f"{stem}-{file_stem(title)}" if pages else stem
            while any(earlier.png.stem == own for earlier in drawn):
                own += "_"
            figure, box, caption = _draw(panel)
            with replacing(folder / f"{own}.png") as temporary:
                figure.savefig(temporary, dpi=_DPI, bbox_inches=box, pil_kwargs={"compress_level": 3})
            with replacing(folder / f"{own}.pdf") as temporary:
                figure.savefig(temporary, bbox_inches=box, metadata=_UNDATED)
            if pages:
                pages.savefig(figure, bbox_inches=box)
            drawn.append(Drawn(title, folder / f"{own}.png", caption))
    if len(drawn) > 1:
        _tile([panel.png for panel in drawn], folder / f"{stem}.png")
    return drawn


def save_as(panel: Panel, path: Path) -> None:
    """In the format that the name's ending says."""
    with _journal_fonts(), replacing(path) as temporary:
        figure, box, _ = _draw(panel)
        figure.savefig(temporary, dpi=300, bbox_inches=box, metadata=_UNDATED if path.suffix == ".pdf" else None)


@contextmanager
def _journal_fonts() -> Iterator[None]:
    """Journals refuse Type 3 fonts. A glyph that the font lacks shows as a box, which says as much as the warning."""
    with rc_context({"pdf.fonttype": 42, "text.usetex": False}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        yield


def _draw(panel: Panel) -> tuple[Figure, Bbox, str]:
    figure = Figure(figsize=(WIDTH, HEIGHT))
    ax = panel(ax=figure.add_axes((0.16, 0.16, 0.8, 0.74)))
    return figure, figure.get_tightbbox().padded(0.04), str(ax.get_label())


def _tile(pictures: list[Path], target: Path) -> None:
    images = [Image.open(path) for path in pictures]
    abreast = 2 if len(images) == 4 else min(len(images), _ABREAST)
    width = max(image.width for image in images)
    height = max(image.height for image in images)
    sheet = Image.new("RGB", (abreast * width, math.ceil(len(images) / abreast) * height), "white")
    for number, image in enumerate(images):
        with image:
            sheet.paste(image, (number % abreast * width, number // abreast * height))
    with replacing(target) as temporary:
        sheet.save(temporary)

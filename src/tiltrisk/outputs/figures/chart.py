"""A figure with its caption, and its saving as PNG and PDF."""

import textwrap
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from tiltrisk.core.files import written_whole
from tiltrisk.outputs.figures.labels import left_to_right, outside_figure
from tiltrisk.outputs.figures.png import as_png
from tiltrisk.outputs.figures.style import BLACK, DPI, GREY, WIDTH, rc_params

FIGURE_SUFFIXES = (".png", ".pdf")

_CAPTION_POINTS = 6.5
_CAPTION_LINE = _CAPTION_POINTS * 1.35 / 72  # inches
_CHARACTERS_TO_THE_INCH = 20
_LEGEND_CHARACTERS, _HANDLE_CHARACTERS = 128, 7  # across the figure; a mark with its gaps
_TITLE_HEIGHT = 0.3
_MARGIN = 0.07


@dataclass(frozen=True)
class Chart:
    """The caption says what is shown, and names the data's sources. A line is a paragraph."""

    figure: Figure
    caption: str
    credits: Sequence[str] = ()
    """In full, for the file's metadata. The caption has them in short."""

    @property
    def description(self) -> str:
        lines = [self.caption, *(f"Credit: {line}" for line in self.credits)]
        return outside_figure("\n".join(lines))


def new_figure(height: float = 3.6) -> Figure:
    """An empty figure of the full width, in the shared style, with a constrained layout."""
    matplotlib.rcParams.update(rc_params())  # type: ignore[arg-type]
    return Figure(figsize=(WIDTH, height), dpi=DPI, layout="constrained")


def nothing_to_show(reason: str) -> Chart:
    """Stands in for a figure that this run has no data for."""
    figure = new_figure(0.9)
    figure.set_layout_engine("none")
    figure.text(0.5, 0.5, textwrap.fill(reason, 100), ha="center", va="center", color=GREY)
    return Chart(figure, "")


def add_legend(figure: Figure, handles: Sequence[Artist]) -> None:
    """Above the drawing, in as few rows as the labels allow. The figure grows by its height."""
    widths = [len(str(handle.get_label())) + _HANDLE_CHARACTERS for handle in handles]
    for rows in range(1, len(widths) + 1):
        columns = np.array_split(widths, -(-len(widths) // rows))
        if sum(column.max() for column in columns) <= _LEGEND_CHARACTERS:
            break
    figure.legend(handles=handles, loc="outside upper center", ncols=len(columns))
    figure.set_figheight(figure.get_figheight() + 0.1 + 0.145 * rows)


def labelled(*panels: Axes) -> list[Artist]:
    """What these axes hold for a legend."""
    return [handle for axes in panels for handle in axes.get_legend_handles_labels()[0]]


def add_colour_bar(
    figure: Figure,
    panels: Sequence[Axes],
    scale: ScalarMappable,
    label: str,
    extend: str = "neither",
) -> None:
    """Below these panels."""
    place = {"location": "bottom", "shrink": 0.5, "aspect": 35, "pad": 0.02}
    figure.colorbar(scale, ax=list(panels), label=label, extend=extend, **place)  # type: ignore[arg-type]


def save_chart(chart: Chart, stem: Path, title: str = "") -> None:
    """Writes stem.png and stem.pdf, with the title above and the caption below."""
    finish_chart(chart, title, [stem.with_name(stem.name + suffix) for suffix in FIGURE_SUFFIXES])


def finish_chart(chart: Chart, title: str, paths: Sequence[Path]) -> None:
    """Adds the title and caption to the figure, and writes it to each .png or .pdf path."""
    figure = chart.figure
    with warnings.catch_warnings():
        # A name in a script with no installed font shows as boxes; the tables have it right.
        warnings.filterwarnings("ignore", message="Glyph .* missing from")
        _add_title_and_caption(figure, title, chart.caption)
        if not paths:
            return
        pdf, title = BytesIO(), outside_figure(title)
        about = {"Title": title, "Subject": chart.description, "CreationDate": None}
        figure.savefig(pdf, format="pdf", dpi=DPI, metadata=about)
    for path in paths:
        with written_whole(path) as partial:
            is_pdf = path.suffix.lower() == ".pdf"
            texts = {"Title": title, "Description": chart.description}
            partial.write_bytes(pdf.getvalue() if is_pdf else as_png(pdf.getvalue(), texts))


def _pin_empty_labels(figure: Figure) -> None:
    """To place even an empty axis label, each drawing would measure all the ticks' labels."""
    for axes in figure.axes:
        for axis in axes.xaxis, axes.yaxis:
            if not axis.get_label_text():
                axis.set_label_coords(0.5, 0.5)


def _add_title_and_caption(figure: Figure, title: str, caption: str) -> None:
    width, drawing = figure.get_size_inches()
    lines = [
        left_to_right(line)
        for paragraph in caption.splitlines()
        for line in textwrap.wrap(paragraph, int(width * _CHARACTERS_TO_THE_INCH))
    ]
    below = len(lines) * _CAPTION_LINE + 2 * _MARGIN if lines else 0.0
    above = _TITLE_HEIGHT if title else 0.0
    height = below + drawing + above
    figure.set_size_inches(width, height)
    _pin_empty_labels(figure)
    layout = figure.get_layout_engine()
    if isinstance(layout, ConstrainedLayoutEngine):
        layout.set(rect=(0, below / height, 1, drawing / height))
        layout.execute(figure)
    figure.set_layout_engine(None)  # else each saving lays it out, and draws it, once more
    # Legends "outside" the axes are anchored to the figure, and must move with the drawing.
    for legend in figure.legends:
        legend.set_bbox_to_anchor((0, below / height, 1, drawing / height))
    for text in figure.texts:
        text.set_y((below + text.get_position()[1] * drawing) / height)

    left = _MARGIN / width
    # Not bold: embedding a second font would add a sixth to the time of every figure.
    figure.text(left, 1 - _MARGIN / height, title, va="top", size=11, color=BLACK)
    figure.text(
        left, _MARGIN / height, "\n".join(lines), va="bottom", size=_CAPTION_POINTS, color="#555555"
    )

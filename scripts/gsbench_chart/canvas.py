"""Figures with a fixed layout. Measuring text to lay a figure out would take longer than drawing it."""

import io
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import matplotlib as mpl
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import NullLocator

from .style import WARNING_COLOUR, fit, look_of, short

mpl.rcParams.update(
    {
        "text.parse_math": False,  # a `$` in a name stays a `$`
        "svg.fonttype": "none",
        "svg.hashsalt": "gsbench",
        "font.size": 9,
        "axes.titlesize": 9,
        "axes.titley": 1.0,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.axisbelow": True,
        "grid.color": "#e6e6e6",
    }
)
warnings.filterwarnings("ignore", "Glyph .* missing")  # the SVG keeps such a letter as text

WIDTH = 9.0  # inches


@dataclass(frozen=True)
class Chart:
    name: str  # of its files, without the extension
    title: str
    device: str
    draw: Callable[["Canvas"], None]
    warning: str = ""  # under the device's name

    @property
    def svg_file(self) -> str:
        return f"charts/{self.name}.svg"

    @property
    def png_file(self) -> str:
        return f"charts/{self.name}.png"


class Canvas:
    def __init__(self, chart: Chart) -> None:
        self._chart = chart
        self.figure = Figure(figsize=(WIDTH, 4))

    def panels(
        self,
        count: int,
        columns: int,
        height: float,
        left: float = 0.8,
        right: float = 0.3,
        gap: float = 0.85,
        legend_rows: int = 0,
    ) -> list[Axes]:
        """`count` axes of `height` inches in rows, under the title and above room for a legend."""
        rows = -(-count // columns)
        top, between, bottom = 1.05 + (0.1 if self._chart.warning else 0), 1.0, 0.6 + 0.22 * legend_rows
        total = top + rows * height + (rows - 1) * between + bottom
        self.figure.set_size_inches(WIDTH, total)
        self.figure.text(
            0.012, 1 - 0.1 / total, fit(self._chart.title, 95).split("\n")[0], va="top", size=11, weight="bold"
        )
        self.figure.text(0.012, 1 - 0.33 / total, fit(self._chart.device, 135), va="top", size=8, color="#555555")
        if self._chart.warning:
            self.figure.text(
                0.012, 1 - 0.5 / total, fit(self._chart.warning, 150), va="top", size=8, color=WARNING_COLOUR
            )
        width = (WIDTH - left - right - gap * (columns - 1)) / columns
        all_axes = []
        for i in range(count):
            x = left + i % columns * (width + gap)
            y = total - top - height - i // columns * (height + between)
            axes = self.figure.add_axes((x / WIDTH, y / total, width / WIDTH, height / total))
            # Fixed places for the labels, which matplotlib would otherwise work out by measuring every tick.
            axes.xaxis.set_label_coords(0.5, -0.28 / height)
            axes.yaxis.set_label_coords(-0.55 / width, 0.5)
            all_axes.append(axes)
        return all_axes

    def legend(self, handles: Sequence[Artist]) -> None:
        if handles:
            self.figure.legend(
                handles=handles, loc="lower center", ncols=5, frameon=False, borderaxespad=0.1, handlelength=3
            )


def render(chart: Chart) -> dict[str, bytes]:
    """Returns the content of each of the chart's files."""
    canvas = Canvas(chart)
    chart.draw(canvas)
    svg, png = io.BytesIO(), io.BytesIO()
    canvas.figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    canvas.figure.savefig(png, format="png", dpi=100, pil_kwargs={"compress_level": 3})
    return {chart.svg_file: svg.getvalue(), chart.png_file: png.getvalue()}


def technique_handle(technique: str) -> Line2D:
    look = look_of(technique)
    return Line2D([], [], color=look.colour, marker=look.marker, linestyle=look.dash, label=fit(technique, 22))


def set_ticks(axis: Axis, values: Sequence[float], most: int = 7) -> None:
    shown = values[:: -(-len(values) // most)] if values else []
    axis.set_ticks(shown, [short(value) for value in shown])
    axis.set_minor_locator(NullLocator())


def round_numbers(low: float, high: float) -> list[float]:
    """Ticks for a logarithmic axis: the coarsest kind of round number that gives at least three."""
    ticks: list[float] = []
    for steps in (
        (1,),
        (1, 3),
        (1, 2, 5),
        (1, 1.5, 2, 3, 5, 7),
        (1, 1.1, 1.2, 1.4, 1.6, 1.8, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 9),
    ):
        every = (float(f"{step}e{power}") for power in range(-9, 13) for step in steps)
        ticks = [tick for tick in every if low <= tick <= high]
        if len(ticks) >= 3:
            break
    return ticks


def log_range(axes: Axes, values: Sequence[float], vertical: bool, most: int = 7) -> None:
    positive = [value for value in values if value > 0] or [1.0]
    low, high = min(positive) / 1.15, max(positive) * 1.15
    (axes.set_yscale if vertical else axes.set_xscale)("log")
    (axes.set_ylim if vertical else axes.set_xlim)(low, high)
    set_ticks(axes.yaxis if vertical else axes.xaxis, round_numbers(low, high), most)

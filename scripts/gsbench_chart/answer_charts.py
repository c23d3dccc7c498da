"""The decisions as charts: each rival's speed against the geometry shader, where the advice was taken."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from .canvas import Canvas, log_range
from .report import Balanced, Basis, Decision, Report
from .style import (
    ADVICE_COLOURS,
    FAMILY_COLOURS,
    WARNING_COLOUR,
    bar_colour,
    fit,
    graphics_text,
    look_of,
    milliseconds,
    short,
)

_HEADLINE_WIDTH = 38
_BALANCED_RANGE: dict[str, Any] = {"fill": False, "hatch": "//////", "edgecolor": "#222222", "linewidth": 0.4}


def bases_of(report: Report) -> dict[str, Basis]:
    return {each.name: each.decision.basis for each in report.effects if each.decision and each.decision.basis}


def _ranked(report: Report) -> list[tuple[str, Decision]]:
    """Those with most to gain first."""

    def best(decision: Decision) -> float:
        return max((each.value for each in decision.basis.rivals.values()), default=0) if decision.basis else 0

    return sorted(((e.name, e.decision) for e in report.effects if e.decision), key=lambda each: -best(each[1]))


def _frame(axes: Axes, rows: int, ends: list[float], most_ticks: int) -> None:
    for row in range(0, rows, 2):
        axes.axhspan(row - 0.5, row + 0.5, color="#f4f4f4", zorder=0, linewidth=0)
    axes.axvline(1, color=FAMILY_COLOURS["geometry shader"], linewidth=1.6, zorder=4)
    log_range(axes, ends, vertical=False, most=most_ticks)
    axes.set(ylim=(rows - 0.5, -0.5), yticks=[])
    axes.spines["left"].set_visible(False)
    axes.tick_params(axis="y", length=0)


def _draw_row(axes: Axes, row: int, basis: Basis, balanced: Balanced | None, rivals: list[str]) -> list[float]:
    """Returns the ends of the intervals."""
    ends: list[float] = []
    thickness = 0.84 / len(rivals)
    for number, technique in enumerate(rivals):
        y = row + (number + 0.5) * thickness - 0.42
        if (speed := basis.rivals.get(technique)) is None:
            axes.text(1, y, f" {technique}: no time", va="center", size=6.5, color="#777777")
            continue
        axes.barh(y, speed.value - 1, left=1, height=0.9 * thickness, color=bar_colour(technique), linewidth=0)
        axes.plot([speed.low, speed.high], [y, y], color="#222222", linewidth=0.7, solid_capstyle="butt")
        low, high = speed.low, speed.high
        if balanced and technique in balanced.ranges:
            low, high = balanced.ranges[technique]
            axes.barh(y, high - low, left=low, height=0.9 * thickness, **_BALANCED_RANGE)
        end, side, gap = (high, "left", 3) if speed.value >= 1 else (low, "right", -3)
        label = axes.annotate(f"{speed.value:.2f}×", (end, y), (gap, 0), textcoords="offset points")
        label.set(va="center", ha=side, size=6.5, color="#333333")
        ends += [low, high]
    return ends


def draw_answers(report: Report, canvas: Canvas) -> None:
    rows, rivals = _ranked(report), report.rivals
    # A headline of two lines may have the line on a lopsided device below it.
    is_crowded = bool(report.lopsided) and any(len(decision.headline) > _HEADLINE_WIDTH for _, decision in rows)
    height = max(0.125 * len(rivals), 0.52 if is_crowded else 0.34) * len(rows)
    (axes,) = canvas.panels(
        1, 1, height, left=1.55, right=2.55, legend_rows=1 + (len(rivals) > 3 and bool(report.lopsided))
    )
    ends = [0.7, 1.4]
    beside = axes.get_yaxis_transform()
    for row, (name, decision) in enumerate(rows):
        axes.text(-0.015, row - 0.14, name[:20], transform=beside, ha="right", va="center")
        colour = ADVICE_COLOURS.get(decision.kind, "#444444")
        otherwise = graphics_text(decision.balanced) if decision.balanced and decision.balanced.matters else ""
        y = row - 0.14 if otherwise else row
        headline = fit(decision.headline, _HEADLINE_WIDTH)
        axes.text(1.02, y, headline, transform=beside, va="center", size=8.5, color=colour)
        axes.text(1.02, row + 0.28, otherwise, transform=beside, va="center", size=6.5, color=WARNING_COLOUR)
        if basis := decision.basis:
            facts = f"{short(basis.workload.input_primitives)} in, GS {milliseconds(basis.gs_ms)}"
            axes.text(-0.015, row + 0.24, facts, transform=beside, ha="right", va="center", size=6.5, color="#666666")
            ends += _draw_row(axes, row, basis, decision.balanced, rivals)
    margin = (max(ends) / min(ends)) ** 0.06  # for the figures at the bars' ends
    _frame(axes, len(rows), [min(ends) / margin, max(ends) * margin], 9)
    bare = all(basis.workload.geometry_only for basis in bases_of(report).values())
    axes.set_xlabel("speed against the geometry shader (×), with 95% bounds" + ("; geometry alone" if bare else ""))
    axes.set_title("← the GS is faster", loc="left", color="#555555")
    axes.set_title("the rival is faster →", loc="right", color="#555555")
    gs = Line2D([], [], color=FAMILY_COLOURS["geometry shader"], linewidth=1.6, label="geometry shader")
    handles = [gs, *(Patch(facecolor=bar_colour(each), label=fit(each, 22)) for each in rivals)]
    if any(decision.balanced for _, decision in rows):
        handles.append(Patch(label="compute on a balanced GPU", **_BALANCED_RANGE))
    canvas.legend(handles)


def draw_devices(reports: list[Report], canvas: Canvas) -> None:
    """A panel for each rival, with a marker for each device."""
    bases = [bases_of(report) for report in reports]
    names = list(dict.fromkeys(name for report in reports for name, _ in _ranked(report) if name in bases_of(report)))
    rivals = list(dict.fromkeys(technique for report in reports for technique in report.rivals))
    height = max(0.13 * len(names) * (len(reports) + 0.3), 1)
    panels = canvas.panels(len(rivals), len(rivals), height, left=1.3, gap=0.3, legend_rows=len(reports))
    ends = [end for own in bases for b in own.values() for s in b.rivals.values() for end in (s.low, s.high)]
    for axes, technique in zip(panels, rivals, strict=True):
        colour = look_of(technique).colour
        for number, own in enumerate(bases):
            for name, basis in own.items():
                if speed := basis.rivals.get(technique):
                    y = names.index(name) + 0.7 * ((number + 0.5) / len(reports) - 0.5)
                    axes.plot([speed.low, speed.high], [y, y], color=colour, linewidth=1)
                    axes.add_line(device_marker(number, colour, [speed.value], [y]))
        _frame(axes, len(names), [1, *ends], 6)
        axes.set_xlabel("speed against the GS (×)")
        axes.set_title(fit(technique, 22), loc="left")
    panels[0].set_yticks(range(len(names)), [name[:20] for name in names])
    device_legend(reports, canvas)


def device_marker(number: int, colour: str, xs: list[float], ys: list[float]) -> Line2D:
    face = "white" if number % 2 else colour
    return Line2D(xs, ys, marker="osD^vPX*"[number % 8], markersize=5, color=colour, markerfacecolor=face, linestyle="")


def device_legend(reports: list[Report], canvas: Canvas) -> None:
    handles = [device_marker(number, "#333333", [], []) for number in range(len(reports))]
    labels = [report.label[:130] for report in reports]
    canvas.figure.legend(handles, labels, loc="lower center", frameon=False, borderaxespad=0.1)

"""Charts across effects, and across reports."""

from dataclasses import dataclass

from matplotlib.patches import Rectangle

from .answer_charts import device_legend, device_marker
from .canvas import Canvas, log_range
from .report import Report
from .style import FAMILY_COLOURS, fit, verdict_colour


@dataclass(frozen=True)
class HeatMap:
    baseline: str
    techniques: list[str]
    rows: dict[str, list[tuple[float, str] | None]]  # by effect


def heat_map(report: Report) -> HeatMap | None:
    """The effects that share the first one's baseline."""
    effects = [effect for effect in report.effects if effect.speedups]
    effects = [effect for effect in effects if effect.baseline == effects[0].baseline]
    if not effects:
        return None
    techniques = list(dict.fromkeys(t for effect in effects for t in effect.techniques if t in effect.speedups))
    return HeatMap(effects[0].baseline, techniques, {e.name: [e.speedups.get(t) for t in techniques] for e in effects})


def draw_heat_map(heat: HeatMap, canvas: Canvas) -> None:
    (axes,) = canvas.panels(1, 1, 0.28 * len(heat.rows), left=1.5, legend_rows=1)
    for row, cells in enumerate(heat.rows.values()):
        for column, cell in enumerate(cells):
            value, verdict = cell or (0, "")
            hatch = "////" if verdict == "unclear" else ""
            axes.add_patch(
                Rectangle(
                    (column - 0.49, row - 0.46),
                    0.98,
                    0.92,
                    facecolor=verdict_colour(value, verdict),
                    edgecolor="#d5d5d5",
                    hatch=hatch,
                    linewidth=0,
                )
            )
            suffix = "" if verdict in ("faster", "slower") else f" {verdict}"
            axes.text(column, row, f"{value:.2f}×{suffix}" if cell else "–", ha="center", va="center", size=8)
    axes.set_xticks(range(len(heat.techniques)), [fit(technique, 12) for technique in heat.techniques])
    axes.set_yticks(range(len(heat.rows)), [effect[:20] for effect in heat.rows])
    axes.set(xlim=(-0.5, len(heat.techniques) - 0.5), ylim=(len(heat.rows) - 0.5, -0.5), frame_on=False)
    axes.tick_params(length=0)
    axes.set_title(
        "Geometric mean of each effect's workloads. Purple is faster, orange slower; mixed: the workload decides.",
        loc="left",
        size=8,
    )


def has_standing(reports: list[Report]) -> bool:
    return sum(any(effect.gs_cost for effect in report.effects) for report in reports) > 1


def draw_standing(reports: list[Report], canvas: Canvas) -> None:
    """For each effect, what the geometry shader costs against each other family on each device.

    This serves reports whose decisions have no basis to show.
    """
    names = list(dict.fromkeys(effect.name for report in reports for effect in report.effects if effect.gs_cost))
    families = [
        family for family in FAMILY_COLOURS if any(family in e.gs_cost for report in reports for e in report.effects)
    ]
    panels = canvas.panels(
        len(families),
        len(families),
        max(0.15 * len(names) * (len(reports) + 0.5), 1),
        left=1.5,
        gap=0.4,
        legend_rows=len(reports),
    )
    for axes, family in zip(panels, families, strict=True):
        ends = [1.0]
        for number, report in enumerate(reports):
            for effect in report.effects:
                if cost := effect.gs_cost.get(family):
                    y = names.index(effect.name) + 0.7 * ((number + 0.5) / len(reports) - 0.5)
                    colour = FAMILY_COLOURS[family]
                    axes.plot([cost.low, cost.high], [y, y], color=colour, linewidth=1, alpha=0.5)
                    axes.add_line(device_marker(number, colour, [cost.value], [y]))
                    ends += [cost.low, cost.high]
        for row in range(0, len(names), 2):
            axes.axhspan(row - 0.5, row + 0.5, color="#f4f4f4", zorder=0)
        axes.axvline(1, color=FAMILY_COLOURS["geometry shader"])
        log_range(axes, ends, vertical=False, most=5)
        axes.set(ylim=(len(names) - 0.5, -0.5), yticks=[], xlabel="its speed-up over the GS (×)")
        axes.set_title(f"the best {family} technique", loc="left")
    panels[0].set_yticks(range(len(names)), [name[:20] for name in names])
    device_legend(reports, canvas)

"""Charts along an effect's swept axes."""

import math
from collections.abc import Callable
from itertools import combinations

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle

from .canvas import Canvas, log_range, set_ticks, technique_handle
from .report import Case, Effect, Interval, Series, Workload
from .style import axis_title, fit, look_of, short

MOST_PANELS = 6


def sweeps_to_draw(effect: Effect) -> list[Series]:
    """The longest sweep for each axis, target size and mode. The table has the others."""
    best: dict[tuple[object, ...], Series] = {}
    for series in effect.series:
        timed = [workload for workload in series.workloads if workload.timed]
        if not series.axis or len(timed) < 2:
            continue
        modes = [value for value in timed[0].params.values() if isinstance(value, bool | str)]
        key = (series.axis, timed[0].size, timed[0].input_name, *modes)
        if key not in best or len(timed) >= len(best[key].workloads):
            best[key] = Series(series.axis, series.condition, timed, series.crossovers)
    longest = sorted(best.values(), key=lambda series: -len(series.workloads))[:MOST_PANELS]
    return [series for series in best.values() if any(series is kept for kept in longest)]


def _draw_lines(
    axes: Axes, series: Series, techniques: list[str], measure: Callable[[Case], Interval | None]
) -> list[float]:
    """Returns the ends of every interval drawn."""
    xs = [float(workload.params[series.axis]) for workload in series.workloads]
    gap = Interval(math.nan, math.nan, math.nan)
    ends: list[float] = []
    for technique in techniques:
        cases = [workload.case(technique) for workload in series.workloads]
        points = [(case and measure(case)) or gap for case in cases]
        look = look_of(technique)
        axes.plot(
            xs,
            [p.value for p in points],
            color=look.colour,
            marker=look.marker,
            linestyle=look.dash,
            markersize=5,
            linewidth=1.3,
        )
        outline = [(x, p.low, p.high) for x, p in zip(xs, points, strict=True) if p is not gap]
        if outline:
            x, low, high = zip(*outline, strict=True)
            axes.fill([*x, *x[::-1]], [*low, *high[::-1]], color=look.colour, alpha=0.13, linewidth=0)
            ends += [*low, *high]
    if xs[0] > 0 and xs[-1] / xs[0] >= 4:
        axes.set_xscale("log")
    set_ticks(axes.xaxis, xs)
    axes.set_xlabel(fit(axis_title(series.axis), 50))
    axes.grid(True)
    return ends


def _mark_crossovers(axes: Axes, series: Series) -> None:
    for crossover in series.crossovers:
        low, high = crossover.between
        middle = math.sqrt(low * high) if axes.get_xscale() == "log" else (low + high) / 2
        colour = look_of(crossover.technique).colour
        axes.plot([low, high], [1, 1], color=colour, linewidth=5, alpha=0.25, solid_capstyle="butt")
        axes.plot([middle], [1], marker="o", markersize=12, markerfacecolor="none", markeredgecolor=colour)


def draw_sweeps(effect: Effect, sweeps: list[Series], canvas: Canvas) -> None:
    """A row for each sweep: the times, and beside them the speed-ups."""
    compared = any(case.speedup for series in sweeps for workload in series.workloads for case in workload.cases)
    columns = 2 if compared else 1
    handles = [technique_handle(technique) for technique in effect.techniques]
    if any(series.crossovers for series in sweeps):
        handles.append(
            Line2D(
                [],
                [],
                marker="o",
                markersize=11,
                markerfacecolor="none",
                color="#333333",
                linestyle="",
                label="crossover",
            )
        )
    panels = iter(canvas.panels(len(sweeps) * columns, columns, 2.5, legend_rows=-(-len(handles) // 5)))
    for series in sweeps:
        times = next(panels)
        log_range(times, _draw_lines(times, series, effect.techniques, lambda case: case.time_ms), vertical=True)
        times.set_ylabel("time a frame (ms)")
        times.set_title(fit(series.condition or series.workloads[0].size, 55), loc="left")
        if not compared:
            continue
        speedups = next(panels)
        log_range(
            speedups, [1, *_draw_lines(speedups, series, effect.techniques, lambda case: case.speedup)], vertical=True
        )
        baseline = series.workloads[0].cases[0].technique
        speedups.axhline(1, color=look_of(baseline).colour, linewidth=1.3)
        _mark_crossovers(speedups, series)
        speedups.set_ylabel(fit(f"speed-up over {baseline} (×)", 40))
        speedups.set_title("above the line is faster", loc="left", color="#555555")
    canvas.legend(handles)


Plane = tuple[str, str, list[Workload]]


def find_planes(effect: Effect) -> list[Plane]:
    """For each pair of axes that were swept together, the largest grid of workloads."""
    ranked = [workload for workload in effect.workloads if workload.leaders]
    varying = [name for name in effect.workloads[0].params if len({w.params.get(name) for w in ranked}) > 1]
    planes = []
    for x, y in combinations(varying, 2):
        groups: dict[tuple[object, ...], list[Workload]] = {}
        for workload in ranked:
            if x in workload.params and y in workload.params:
                rest = [value for name, value in workload.params.items() if name not in (x, y)]
                groups.setdefault((workload.size, workload.input_name, *rest), []).append(workload)
        grids = [group for group in groups.values() if _has_rectangle(group, x, y)]
        if grids:
            planes.append((x, y, max(grids, key=len)))
    return sorted(planes, key=lambda plane: -len(plane[2]))[:2]


def _has_rectangle(group: list[Workload], x: str, y: str) -> bool:
    rows: dict[object, set[object]] = {}
    for workload in group:
        rows.setdefault(workload.params[y], set()).add(workload.params[x])
    return any(len(a & b) > 1 for a, b in combinations(rows.values(), 2))


def draw_winners(effect: Effect, planes: list[Plane], canvas: Canvas) -> None:
    leaders = {workload.leaders[0] for _, _, grid in planes for workload in grid}
    handles = [technique_handle(technique) for technique in effect.techniques if technique in leaders]
    handles.append(
        Line2D(
            [],
            [],
            marker="s",
            markersize=11,
            markerfacecolor="white",
            color="#999999",
            linestyle="",
            label="white: a tie",
        )
    )
    for axes, (x, y, grid) in zip(
        canvas.panels(len(planes), 1, 2.2, legend_rows=-(-len(handles) // 5)), planes, strict=True
    ):
        xs, ys = (sorted({workload.params[name] for workload in grid}) for name in (x, y))
        for workload in grid:
            column, row = xs.index(workload.params[x]), ys.index(workload.params[y])
            look, tied = look_of(workload.leaders[0]), len(workload.leaders) > 1
            face = "white" if tied else look.colour + "44"
            axes.add_patch(Rectangle((column - 0.48, row - 0.46), 0.96, 0.92, facecolor=face, edgecolor="#bbbbbb"))
            if len(xs) <= 5 and len(ys) <= 6:
                text = workload.leaders[0] + (f"\ntied with {len(workload.leaders) - 1} more" if tied else "")
                axes.text(column, row, text, ha="center", va="center", size=8)
            else:
                axes.plot([column], [row], marker=look.marker, color=look.colour)
        for axis, values in ((axes.xaxis, xs), (axes.yaxis, ys)):
            shown = range(0, len(values), -(-len(values) // 10))
            axis.set_ticks(shown, [short(values[i])[:8] for i in shown])
        axes.set(
            xlim=(-0.5, len(xs) - 0.5), ylim=(-0.5, len(ys) - 0.5), xlabel=axis_title(x), ylabel=fit(axis_title(y), 36)
        )
        axes.set_title(f"target {grid[0].size}", loc="left")
    canvas.legend(handles)

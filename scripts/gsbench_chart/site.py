"""Decides which charts a set of reports gets, draws them, and writes the page."""

import os
import re
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from functools import partial

import jinja2

from . import answer_charts, detail_charts, exports, overview_charts, style, sweep_charts
from .canvas import Chart, render
from .devices import compare_decisions
from .folder import OutputFolder
from .inline import data_url
from .report import Effect, Report


@dataclass(frozen=True)
class EffectSection:
    anchor: str
    effect: Effect
    charts: list[Chart]


@dataclass(frozen=True)
class ReportSection:
    report: Report
    answers: Chart | None
    heat: overview_charts.HeatMap | None
    effects: list[EffectSection]

    def anchor_of(self, name: str) -> str:
        return next(section.anchor for section in self.effects if section.effect.name == name)


def _file_name(text: str, taken: set[str]) -> str:
    stem = re.sub(r"[^a-z0-9]+", "-", text.lower()).strip("-")[:60] or "effect"
    name, number = stem, 1
    while name in taken:
        number += 1
        name = f"{stem}-{number}"
    taken.add(name)
    return name


def _effect_charts(effect: Effect, stem: str, device: str) -> list[Chart]:
    charts = []
    if sweeps := sweep_charts.sweeps_to_draw(effect):
        title = f"{effect.name}: time and speed-up, with 95% intervals"
        charts.append(Chart(f"{stem}.time", title, device, partial(sweep_charts.draw_sweeps, effect, sweeps)))
    if planes := sweep_charts.find_planes(effect):
        title = f"{effect.name}: the fastest technique"
        charts.append(Chart(f"{stem}.winners", title, device, partial(sweep_charts.draw_winners, effect, planes)))
    if workload := detail_charts.largest_workload(effect):
        title = f"{effect.name} at {workload.label}"
        charts.append(Chart(f"{stem}.details", title, device, partial(detail_charts.draw_details, workload)))
    return charts


def _devices_chart(reports: list[Report]) -> Chart | None:
    title = "The geometry shader's standing on each device"
    if len(reports) > 1 and all(answer_charts.bases_of(report) for report in reports):
        note = "Each effect where its advice was taken, with 95% bounds. Right of the line, the rival is faster."
        return Chart("devices", title, note, partial(answer_charts.draw_devices, reports))
    if overview_charts.has_standing(reports):
        note = "The marker is the geometric mean of an effect's clear verdicts, and the line their range."
        return Chart("devices", title, note, partial(overview_charts.draw_standing, reports))
    return None


def _render_all(charts: list[Chart]) -> list[dict[str, bytes]]:
    if len(charts) <= 3:
        return [render(chart) for chart in charts]
    with ProcessPoolExecutor(min(os.cpu_count() or 1, 8)) as pool:
        return list(pool.map(render, charts))


def write_site(reports: list[Report], folder: OutputFolder) -> None:
    charts: list[Chart] = []
    sections = []
    taken: set[str] = set()
    for number, report in enumerate(reports, 1):
        prefix = f"{number}-" if len(reports) > 1 else ""
        first_chart = len(charts)
        answers = None
        if answer_charts.bases_of(report):
            title = "What would replacing the geometry shader gain?"
            answers = Chart(f"{prefix}answers", title, report.label, partial(answer_charts.draw_answers, report))
            charts.append(answers)
        heat = overview_charts.heat_map(report)
        if heat:
            title = f"Speed-up over {heat.baseline}"
            charts.append(Chart(f"{prefix}heat-map", title, report.label, partial(overview_charts.draw_heat_map, heat)))
        effects = []
        for effect in report.effects:
            stem = _file_name(prefix + effect.name, taken)
            effects.append(EffectSection(f"effect-{stem}", effect, _effect_charts(effect, stem, report.label)))
            charts += effects[-1].charts
        charts[first_chart:] = [replace(chart, warning=report.lopsided) for chart in charts[first_chart:]]
        sections.append(ReportSection(report, answers, heat, effects))
    if standing := _devices_chart(reports):
        charts.append(standing)
    texts = {"results.csv": exports.results_csv(reports), "summary.md": exports.summary_markdown(reports)}
    pictures = [name for chart in charts for name in (chart.svg_file, chart.png_file)]
    folder.require_replaceable(["index.html", *texts, *pictures])
    files = {name: content for rendered in _render_all(charts) for name, content in rendered.items()}

    def inline(chart: Chart) -> str:
        return data_url(files[chart.svg_file].decode())

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("gsbench_chart"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.globals.update(inline=inline, style=style, warnings_of=exports.warnings_of)
    comparison = compare_decisions(reports) if len(reports) > 1 else None
    page = environment.get_template("page.html").render(sections=sections, standing=standing, comparison=comparison)
    folder.write(files | {name: text.encode() for name, text in {**texts, "index.html": page}.items()})

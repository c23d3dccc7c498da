"""Reads a report into typed records. Only the keys that every report has are required."""

import json
import math
import re
import shlex
from pathlib import Path
from typing import Any

from .report import (
    Balanced,
    Basis,
    Case,
    Crossover,
    Decision,
    Effect,
    Gain,
    Interval,
    Replacement,
    Report,
    Series,
    Value,
    Workload,
)

FORMAT = 1
MAX_FILE_BYTES = 1 << 30

Json = dict[str, Any]


class ReportError(Exception):
    """The file is no report that this version reads. The text is one line."""


def _text(value: Any) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{value!r:.40} is not text")
    return re.sub("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]", "\ufffd", value)


def _number(value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
        raise TypeError(f"{value!r:.40} is not a finite number")
    return float(value)


def _optional(data: Json, key: str) -> float | None:
    return None if data.get(key) is None else _number(data[key])


def _interval(value: Any, ends: Any) -> Interval:
    low, high = ends
    return Interval(_number(value), _number(low), _number(high))


def _case(data: Json) -> Case:
    timed = data["status"] == "ok" and "median_ms" in data
    speedup = data.get("speedup") if timed else None
    remarks = [*(["translated"] if data.get("translated") else []), *data.get("flags", []), *data.get("notes", [])]
    remarks += ["the driver: " + message for message in data.get("driver_messages", [])]
    if speedup and "to_settle" in speedup:
        remarks.append("to settle: " + speedup["to_settle"])
    counts = [_optional(data, key) if data["status"] == "ok" else None for key in ("primitives", "buffer_bytes")]
    return Case(
        technique=_text(data["technique"]),
        status=_text(data["status"]),
        reason=_text(data.get("reason", "")),
        primitives=None if counts[0] is None else int(counts[0]),
        buffer_bytes=None if counts[1] is None else int(counts[1]),
        time_ms=_interval(data["median_ms"], data["ci95_ms"]) if timed else None,
        samples_ms=[_number(sample) for sample in data.get("samples_ms", [])],
        wall_ms=_optional(data, "wall_median_ms"),
        dispatch_ms=_optional(data, "dispatch_ms"),
        draw_ms=_optional(data, "draw_ms"),
        speedup=_interval(speedup["value"], speedup["ci95"]) if speedup else None,
        verdict=_text(speedup["verdict"]) if speedup else "",
        remarks=[_text(remark) for remark in remarks],
        skipped=bool(data.get("skipped")),
        translated=bool(data.get("translated")),
        needs=[_text(need) for need in data.get("needs", [])],
        targets=[_text(target) for target in data.get("targets", [])],
        compile_ms=_optional(data, "compile_ms"),
        first_draw_ms=_optional(data, "first_draw_ms"),
    )


def _workload(data: Json) -> Workload:
    params: dict[str, Value] = {
        _text(name): value if isinstance(value, int | float) else _text(value) for name, value in data["params"].items()
    }
    width, height = data["size"]
    picture = data.get("picture", "")
    return Workload(
        effect=_text(data["effect"]),
        label=_text(data.get("label", "/".join(f"{name}:{value}" for name, value in params.items()))),
        params=params,
        size=f"{int(width)}x{int(height)}" + (", geometry only" if data.get("geometry_only") else ""),
        input_name=_text(data["input"]["name"]),
        input_primitives=int(_number(data["input"].get("primitives", 0))),
        geometry_only=bool(data.get("geometry_only")),
        vertices_per_triangle=_optional(data["input"].get("vertex_reuse", {}), "vertices_per_triangle"),
        cases=[_case(case) for case in data["results"]],
        leaders=[_text(name) for name in data.get("leaders", [])],
        picture=picture if re.fullmatch(r"data:image/(jpeg|png);base64,[A-Za-z0-9+/=]+", picture) else "",
    )


def _series(data: Json, workloads: list[Workload]) -> Series:
    members = [workloads[int(position)] for position in data["workloads"]]
    axis = _text(data["axis"] or "")
    for workload in members if axis else []:
        _number(workload.params[axis])
    crossovers = [
        Crossover(_text(each["technique"]), (_number(each["between"][0]), _number(each["between"][1])))
        for each in data["crossovers"]
    ]
    return Series(axis, _text(data["condition"]), members, crossovers)


def _unsummarised_series(members: list[Workload]) -> list[Series]:
    """For the report of a run that was killed before it wrote its summary."""
    varying = [name for name in members[0].params if len({each.params.get(name) for each in members}) > 1]
    series = []
    for axis in varying:
        groups: dict[str, list[Workload]] = {}
        for each in members:
            if not isinstance(each.params.get(axis, ""), bool | str):
                others = [f"{name}={each.params.get(name)}" for name in varying if name != axis]
                groups.setdefault(", ".join([*others, each.input_name, each.size]), []).append(each)
        series += [
            Series(axis, condition, sorted(group, key=lambda each: each.params[axis]))
            for condition, group in groups.items()
            if len(group) > 1
        ]
    swept = {id(workload) for each in series for workload in each.workloads}
    return series + [Series("", each.label, [each]) for each in members if id(each) not in swept]


def _gain(data: Json) -> Gain:
    return Gain(
        _interval(data["ratio"], data["ci95"]),
        _number(data["ms_per_frame"]),
        int(_number(data["extra_bytes"])),
        _text(data["over"]),
    )


def _replacement(data: Json) -> Replacement:
    targets = [_text(target) for target in data.get("targets", [])]
    return Replacement(_text(data["technique"]), _gain(data), _text(data["code"]), targets)


def _basis(data: Json, workloads: list[Workload]) -> Basis:
    rivals = {_text(name): _interval(each["ratio"], each["ci95"]) for name, each in data["rivals"].items()}
    if not all(0 < each.low <= each.value <= each.high for each in rivals.values()):
        raise ValueError("a speed-up is not positive, or lies outside its interval")
    return Basis(workloads[int(data["workload"])], _number(data["gs_ms"]), rivals)


def _balanced(data: Json) -> Balanced:
    ranges = {_text(name): (_number(low), _number(high)) for name, (low, high) in data["ranges"].items()}
    if not all(0 < low <= high for low, high in ranges.values()):
        raise ValueError("a range on a balanced device is not positive")
    best = data.get("graphics")
    graphics = (_text(best["technique"]), _interval(best["ratio"], best["ci95"])) if best else None
    return Balanced(ranges, graphics, bool(data["matters"]))


def _decision(data: Json, workloads: list[Workload]) -> Decision:
    built_once = data.get("built_once", {})
    return Decision(
        kind=_text(data["decision"]),
        headline=_text(data["headline"]),
        text=_text(data["text"]),
        technique=_text(data.get("technique", "")),
        clear=int(_number(data["clear"])),
        workloads=int(_number(data["workloads"])),
        gain=_gain(data["gain"]) if "gain" in data else None,
        code=_text(data.get("code", "")),
        settle=_text(data.get("settle", "")),
        basis=_basis(data["basis"], workloads) if "basis" in data else None,
        absent={_text(each["technique"]): _text(each["status"]) for each in data.get("absent", [])},
        replacement=_replacement(data["replacement"]) if "replacement" in data else None,
        time_prebuilt="" if "ratio" in built_once else _text(built_once.get("command", "")),
        balanced=_balanced(data["balanced"]) if "balanced" in data else None,
    )


def _effects(data: Json) -> list[Effect]:
    workloads = [_workload(workload) for workload in data["workloads"]]
    summaries = {_text(each["effect"]): each for each in data.get("summary", {}).get("effects", [])}
    decisions = {
        _text(each["effect"]): _decision(each, workloads) for each in data.get("summary", {}).get("decisions", [])
    }
    effects = []
    for name in dict.fromkeys(workload.effect for workload in workloads):
        members = [workload for workload in workloads if workload.effect == name]
        summary = summaries.get(name, {})
        series = [_series(each, workloads) for each in summary.get("series", [])]
        effects.append(
            Effect(
                name=name,
                description=_text(data.get("effects", {}).get(name, {}).get("description", "")),
                baseline=members[0].cases[0].technique,
                workloads=members,
                series=series or _unsummarised_series(members),
                speedups={
                    _text(technique): (_number(each["value"]), _text(each["verdict"]))
                    for technique, each in summary.get("speedups", {}).items()
                },
                gs_cost={
                    _text(family): _interval(cost["value"], (cost["min"], cost["max"]))
                    for family, cost in summary.get("gs_cost", {}).items()
                    if cost
                },
                decision=decisions.get(name),
            )
        )
    return effects


def _report(data: Json, name: str) -> Report:
    device, timer, run, summary = data["device"], data["timer"], data.get("run", {}), data.get("summary", {})
    facts = {label: _text(run[key]) for label, key in _RUN_FACTS.items() if key in run}
    if "balance" in device:
        facts["Arithmetic in compute over that in the vertex stage"] = (
            f"{_number(device['balance']['compute_over_vertex']):.2f}×"
        )
    if "arguments" in run:
        facts["Command"] = _text(run.get("command") or shlex.join(["gsbench", *run["arguments"]]))
    return Report(
        name=name,
        renderer=_text(device["renderer"]),
        version=_text(device["version"]),
        software=bool(device["software"]),
        translated=bool(device.get("translated")),
        complete=bool(data["complete"]),
        timer=_text(timer["method"]),
        timer_trusted=bool(timer.get("trusted", True)),
        timer_evidence=[
            (_text(row["method"]), _text(row["work"]), _number(row["query_ms"]), _number(row["wall_ms"]), row["agrees"])
            for row in timer.get("evidence", [])
        ],
        facts=facts,
        overall=[_text(line) for line in summary.get("overall", [])],
        frames=[_text(frame["text"]) for frame in summary.get("frames", [])],
        effects=_effects(data),
        target=_text(run.get("target", {}).get("title", "")),
        target_caveat=_text(run.get("target", {}).get("caveat", "")),
        lopsided=_text(device.get("balance", {}).get("text", "")),
    )


_RUN_FACTS = {"gsbench": "version", "Started": "started", "System": "os", "CPU": "cpu"}


def _read_json(path: Path) -> Json:
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise ReportError(f"{path}: over the file size limit of 1 GiB")
        raw = path.read_bytes()
        text = raw.decode(json.detect_encoding(raw), errors="replace")
        if "\0" in text:
            raise ReportError(f"{path}: not a gsbench report: not text: it contains zero bytes")
        data = json.loads(text.strip("\ufeff\x1a"))
    except OSError as error:
        raise ReportError(f"{path}: {error.strerror}") from error
    except (ValueError, RecursionError) as error:
        if isinstance(error, json.JSONDecodeError) and re.search(
            r",\s*[]}]", error.doc[max(error.pos - 99, 0) : error.pos + 99]
        ):
            raise ReportError(f"{path}:{error.lineno}: not valid JSON: remove the trailing comma") from error
        raise ReportError(f"{path}: not a gsbench report: not valid JSON ({error})") from error
    if not isinstance(data, dict) or "gsbench_format" not in data:
        raise ReportError(f'{path}: not a gsbench report: it has no "gsbench_format"')
    if isinstance(data["gsbench_format"], str):
        raise ReportError(f"{path}: 'gsbench_format' is written as text: it must be a number, without the quotes")
    if data["gsbench_format"] != FORMAT:
        raise ReportError(f"{path}: is in report format {data['gsbench_format']!r}; this tool reads format {FORMAT}")
    return data


def load_reports(paths: list[Path]) -> list[Report]:
    """Each report is named after its renderer, with a number where two have the same."""
    reports: list[Report] = []
    for path in paths:
        data = _read_json(path)
        try:
            renderer = _text(data["device"]["renderer"])
            namesakes = sum(report.renderer == renderer for report in reports)
            reports.append(_report(data, f"{renderer} #{namesakes + 1}" if namesakes else renderer))
        except KeyError as error:
            raise ReportError(f"{path}: the report is damaged: the key {error} is missing") from error
        except (TypeError, ValueError, IndexError, AttributeError, OverflowError) as error:
            raise ReportError(f"{path}: the report is damaged: {error}") from error
    return reports

"""What users have stored with gsbench 0.3.0 opens whole."""

import html
import json
import shutil
import sys
from pathlib import Path

import pytest
from helpers import FIXTURES, cases, gsbench, read_report, report_of, run

SUITE = FIXTURES / "suite-format-1-0.3.0.json"
REPORT = FIXTURES / "report-format-1-0.3.0.json"


def drawn(report):
    keys = ("effect", "label", "params", "expected_primitives", "language")
    return [[each.get(key) for key in keys] for each in report["workloads"]]


def test_a_suite_and_an_effect_in_each_language_draw_what_they_drew():
    report = report_of("verify", "--suite", SUITE)
    assert drawn(report) == drawn(read_report(REPORT))
    assert [case["status"] for case in cases(report)] == ["ok"] * 15
    assert report["workloads"][-1]["input"]["capture"]["matches"]
    assert [report["run"]["settings"][key] for key in ("worth", "total_time_s")] == [0.15, 2]


@pytest.mark.parametrize("path", [REPORT, FIXTURES / "report-format-1-0.3.0-frame.json"], ids=lambda path: path.name)
def test_a_report_is_compared_and_charted(path):
    report = read_report(path)
    shutil.copy(path, "copy.json")
    compared = json.loads(gsbench("compare", path, "copy.json", "--format", "json").stdout)
    assert [each["outcome"] for each in compared["cases"]] == ["unchanged"] * len(cases(report))
    run(sys.executable, "-m", "gsbench_chart", path, "-o", "out")
    page = html.unescape(Path("out/index.html").read_text())
    for said in (*report["summary"]["decisions"], *report["summary"].get("frames", [])):
        assert said["text"] in page

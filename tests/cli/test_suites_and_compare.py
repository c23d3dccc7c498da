"""Suite files, stored reports, and `compare`."""

import json
import re
import shutil
from pathlib import Path

import pytest
from helpers import FIXTURES, ROOT, SMALL, fault, gsbench, read_report, refusal, report_of, validate
from meshes import obj, save

REPORT = FIXTURES / "report-format-1.json"


def without_comments(path):
    return json.loads(re.sub(r"(?m)^\s*//.*", "", path.read_text()))


def case_names(*arguments, **options):
    return gsbench("run", *arguments, "--benchmark_list_tests", **options).stdout.split()


@pytest.mark.parametrize(("name", "techniques"), [("quick", 4), ("standard", 9), ("full", 9)])
def test_built_in_suites_are_ordinary_files_that_touch_every_effect(name, techniques):
    path = ROOT / "suites" / f"{name}.json"
    validate(without_comments(path), "suite")
    names = case_names("--suite", name)
    assert names == case_names("--suite", path)
    assert [len({each.split("/")[part] for each in names}) for part in (0, 1)] == [21, techniques]
    assert re.search(
        rf"\d+ workloads, {len(names)} cases. At most \d+", gsbench("run", "--suite", name, "--dry-run").stdout
    )
    assert not Path("results").exists()


def test_the_published_workloads_have_their_sources_sizes():
    validate(without_comments(ROOT / "suites" / "published.json"), "suite")
    assert case_names("--suite", "published", "--technique", "gs") == [
        "boxes/gs/count:250000",
        "bare-triangles/gs/count:1000000/fill:off",
        "billboard/gs/count:1000000/size:0.004/facing:camera/target:1920x1080",
    ]


def test_a_stored_suite_keeps_its_own_folder_named_boxes():
    Path("suite.json").write_text('{"sweeps": [{"effect": "boxes", "set": {"count": 3}, "techniques": "gs"}]}')
    assert report_of("verify", "--suite", "suite.json")["effects"]["boxes"]["built_in"]
    shutil.copytree(ROOT / "examples" / "sprites", "boxes")
    assert not report_of("verify", "--suite", "suite.json")["effects"]["boxes"]["built_in"]
    assert "your folder of that name is ./boxes" in gsbench("run", "--effect", "boxes", "--dry-run").stderr


def test_every_manifest_fits_the_schema():
    manifests = [*ROOT.glob("shaders/**/effect.json"), *FIXTURES.glob("*/effect.json")]
    assert len(manifests) == 27
    for path in manifests:
        validate(without_comments(path), "effect")


def test_a_format_1_suite_and_effect_open_whole():
    report = report_of("run", "--suite", FIXTURES / "suite-format-1.json", "--timer", "wall")
    assert [(each["effect"], each["label"], len(each["results"]), each["rounds"]) for each in report["workloads"]] == [
        ("effect-format-1", "count:10/rays:3/target:64x64", 2, 2),
        ("effect-format-1", "count:10/rays:6/target:64x64", 2, 2),
        ("prism", "mesh:triangle.obj/target:32x16", 9, 2),
    ]
    assert [report["run"]["settings"][key] for key in ("precision", "max_time_s", "max_frame_ms")] == [0.05, 1, 9000]


def test_a_suite_saved_by_windows_finds_files_beside_itself():
    save("é dir/t.obj", obj())
    save(
        "é dir/suite.json",
        '// café\r\n{"techniques": "gs", "sweeps": [{"effect": "prism", '
        '"meshes": ".\\\\t.obj", "set": {"height": 0.5}}]}'.encode("utf-16"),
    )
    assert case_names("--suite", "é dir/suite.json", env={"LC_ALL": "de_DE.UTF-8"}) == [
        "prism/gs/mesh:t.obj/height:0.5"
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"sweeps": [\n{"effect": "prism", "sets": {}}]}', "s.json:2: unknown key 'sets'; did you mean 'set'?"),
        ('{"sweeps": [{"effect": "prism",\n\n"set": {"hieght": 1}}]}', "s.json:3: unknown parameter 'hieght'"),
        ('{"gsbench_suite": 2, "new": 1}', "later format"),
        ('{"rounds": 1, "rounds": 2}', "rounds"),
        ("[" * 100_000, "limit of 64"),
    ],
    ids=["key", "parameter", "version", "twice", "deep"],
)
def test_a_mistake_in_a_suite(text, message):
    assert message in refusal("run", "--suite", save("s.json", text))


def test_a_format_1_report_opens_whole_even_as_powershell_saves_it():
    report = read_report(REPORT)
    save("saved.json", json.dumps(report, indent=4).replace("\n", "\r\n").encode("utf-16"))
    comparison = json.loads(gsbench("compare", REPORT, "saved.json", "--format", "json").stdout)
    timed = [case for workload in report["workloads"] for case in workload["results"] if "median_ms" in case]
    assert comparison["counts"] == {"unchanged": len(timed)}
    assert [case["new_ms"] for case in comparison["cases"]] == pytest.approx(
        [case["median_ms"] for case in timed], rel=1e-4
    )


def test_a_technique_made_twice_as_slow_is_a_regression_in_every_format():
    report = read_report(REPORT)
    case = report["workloads"][0]["results"][2]
    case["samples_ms"] = [2 * ms for ms in case["samples_ms"]]
    save("slow.json", json.dumps(report))
    assert re.search(r"regressed +billboard/compute/", gsbench("compare", REPORT, "slow.json", status=1).stdout)
    assert gsbench("compare", REPORT, "slow.json", "--format", "markdown", status=1).stdout.count("| regressed |") == 1
    assert "No regression" in gsbench("compare", REPORT, "slow.json", "--threshold", "150").stdout


def test_a_case_that_begins_to_fail_is_a_regression():
    arguments = ("run", *SMALL, "--rounds", "1", "--timer", "wall")
    gsbench(*arguments, "-o", "old.json")
    gsbench(*arguments, "-o", "new.json", env=fault("drop"), status=1)
    assert re.search(r"began to fail +billboard/instanced", gsbench("compare", "old.json", "new.json", status=1).stdout)
    assert "no workload in common" in refusal("compare", "old.json", REPORT)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"gsbench_format": 2}', "report format 2"),
        ('{"benchmarks": []}', "not a gsbench report"),
        ('{"gsbench_format": 1}', "damaged"),
    ],
)
def test_compare_refuses_what_it_cannot_read(text, message):
    assert message in refusal("compare", REPORT, save("r.json", text))

"""What real drivers answer, and no driver here does. tests/faults/pretend_gpu.cpp gives those answers."""

import shutil

from helpers import BRIEF, ROOT, SMALL, cases, edit, fault, gsbench, pretend, refusal, report_of, statuses


def test_an_apu_may_use_the_systems_memory_and_a_card_may_not():
    words = ("verify", "--effect", "pyramid", "--set", "triangles=40k", "--size", "64x64", "--technique", "gs,compute")
    assert statuses(report_of(*words, env=pretend("apu"))) == {"gs": "ok", "compute": "ok"}
    assert statuses(report_of(*words, env=pretend("small-card"))) == {"gs": "ok", "compute": "unsupported"}


def test_what_llvmpipe_says_is_free_is_not_believed():
    words = ("verify", "--effect", "pyramid", "--set", "triangles=40k", "--size", "64x64", "--technique", "gs,compute")
    report = report_of(*words, env=pretend("small-cpu"))
    assert statuses(report) == {"gs": "ok", "compute": "ok"} and "free_memory_bytes" not in report["device"]


def test_sizes_are_gauged_on_a_gpu_that_is_awake():
    words = ("verify", "--effect", "billboard", "--technique", "gs", "--geometry-only", "--size", "64x64")
    (sizes,) = report_of(*words, "--fit-ms", "40", env=pretend("idle-gpu"))["run"]["sizes"].values()
    assert sizes[-1] > 1000  # while it idles, 250 take that long


def test_radeonsi_is_asked_to_finish_its_shaders_before_it_draws():
    assert report_of("run", *SMALL, *BRIEF, env=fault("radeonsi"))["device"]["renderer"] == "final shaders"


def test_nvidias_warnings_do_not_crowd_out_the_error():
    gsbench("new", "mine")
    line = edit("mine/shade.glsl", "return", "return undeclared +")
    message = refusal("verify", "--effect", "./mine", env=fault("nvidia-log"))
    assert f"shade.glsl:{line}:" in message and "undeclared" in message and "C7555" not in message


def test_a_geometry_shader_that_is_too_slow_is_never_given_the_whole_input():
    shutil.copytree(ROOT / "examples" / "sprites", "sprites")
    words = ("verify", "--effect", "./sprites", "--set", "count=8k", "--size", "16x16", "--max-frame-ms", "1000")
    report = report_of(*words, "--technique", "gs,compute", env=fault("watchdog"))
    assert [case.get("skipped", False) for case in cases(report)] == [True, False]
    assert (
        cases(report)[1]["primitives"]
        == report_of(*words[:-2], "--technique", "gs")["workloads"][0]["expected_primitives"]
    )
    assert statuses(report_of(*words, "--technique", "compute", env=fault("watchdog"))) == {"compute": "ok"}

    edit("sprites/sprite.geom", "void main() {", "void main() {\n  if (gl_PrimitiveIDIn == 0) return;")
    (case,) = cases(report_of(*words, "--technique", "compute", env=fault("watchdog")))
    assert case["skipped"] and "gl_PrimitiveIDIn" in case["reason"]

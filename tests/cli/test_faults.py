"""Nothing is lost to a driver's fault, a kill or a full disk."""

import contextlib
import json
import os
import resource
import signal
from pathlib import Path

import pytest
from helpers import (
    BRIEF,
    DRIVERS,
    GSBENCH,
    SMALL,
    cases,
    fault,
    gsbench,
    read_report,
    refusal,
    report_of,
    statuses,
    wait_for,
)

SWEEP = (
    "run",
    "--effect",
    "billboard",
    "--set",
    "count=1:5:+1",
    "--size",
    "64x64",
    "--technique",
    "gs,pulling",
    "--timer",
    "wall",
    "--rounds",
    "50",
)


def blocks_on_disk(path="r.json"):
    pending = json.loads(Path(path).read_text()).get("pending", []) if Path(path).exists() else []
    return sum(len(workload["block_rounds"]) for workload in pending)


def finished_workloads(path="r.json"):
    return json.loads(Path(path).read_text())["workloads"] if Path(path).exists() else []


def workers_of(process):
    return [int(pid) for pid in Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()]


def stop_worker(process):
    """Each pass has another one."""
    for worker in workers_of(process):
        with contextlib.suppress(ProcessLookupError):
            os.kill(worker, signal.SIGSTOP)
            return worker
    return None


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().split()[2] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


@pytest.mark.parametrize(
    ("kind", "words"),
    [
        ("crash", "driver: assertion failed"),
        ("lost", "reset"),
        ("out-of-memory", "OUT_OF_MEMORY"),
        ("compile", "out of registers"),
    ],
)
def test_a_drivers_fault_fails_one_case_in_its_own_words(kind, words):
    report = report_of(
        "run", *SMALL, "--set", "count=60", "--technique", "gs,instanced,pulling", *BRIEF, env=fault(kind), status=1
    )
    assert report["complete"]
    assert [case["status"] for case in cases(report)] == ["ok", "failed", "ok"] * 2
    assert words in cases(report)[1]["reason"]


@pytest.mark.parametrize(("kind", "words"), [("no-dispatch", "wrote nothing"), ("no-draw", "changed no pixel")])
@pytest.mark.parametrize("command", ["run", "verify", "render", "shaders"])
def test_a_device_that_executes_nothing_is_named_and_not_timed(command, kind, words):
    result = gsbench(command, *SMALL, "--technique", "gs", "-o", "out.png", env=fault(kind), status=3)
    assert "accepts work and produces no result" in result.stderr and words in result.stderr
    assert "geometry.glsl" not in result.stderr
    assert result.stdout == "" and not Path("out.png").is_file()


def test_the_list_of_devices_marks_one_that_executes_nothing():
    assert "EXECUTES NOTHING" in gsbench("devices", env=fault("no-draw")).stdout
    assert "EXECUTES NOTHING" not in gsbench("devices").stdout


@pytest.mark.parametrize(("kind", "words"), [("kill", "signal 9"), ("hang", "hung")])
def test_a_killed_or_stopped_worker_fails_one_case(kind, words):
    arguments = ("--technique", "gs,instanced", "--timeout", "4")
    report = report_of("run", *SMALL, *BRIEF, *arguments, env=fault(kind), status=1)
    assert statuses(report) == {"gs": "ok", "instanced": "failed"}
    assert words in cases(report)[1]["reason"]


def test_resuming_after_kill_9_keeps_what_was_finished(start):
    process = start(GSBENCH, *SWEEP, "-o", "r.json")
    wait_for(lambda: blocks_on_disk() > 5)
    worker = wait_for(lambda: stop_worker(process))  # even one that cannot notice must go with its parent
    process.kill()
    process.wait()
    wait_for(lambda: not is_running(worker), 10)
    partial = read_report("r.json")
    assert not partial["complete"] and len(partial["workloads"]) < 5
    assert "other arguments" in refusal(*SWEEP, "--seed", "2", "-o", "r.json", "--resume")
    assert "another device" in refusal(*SWEEP, "-o", "r.json", "--resume", env=DRIVERS["zink"])
    assert read_report("r.json") == partial
    whole = report_of(*SWEEP, "--resume", output="r.json")
    assert whole["complete"] and [each["params"]["count"] for each in whole["workloads"]] == [1, 2, 3, 4, 5]
    assert len(partial["pending"]) == 5 and "pending" not in whole
    for before, after in zip(cases({"workloads": partial["pending"]}), cases(whole), strict=True):
        assert after["samples_ms"][: len(before["samples_ms"])] == before["samples_ms"]
        assert len(after["samples_ms"]) == 50
    assert sorted(path.name for path in Path().iterdir()) == ["log", "r.json"]


def test_ctrl_c_keeps_the_results_and_resume_finds_them(start):
    process = start(GSBENCH, *SWEEP, start_new_session=True)
    (path,) = wait_for(lambda: list(Path().glob("results/*/report.json")))
    wait_for(lambda: finished_workloads(path))
    wait_for(lambda: stop_worker(process))  # so that only a prompt stop can end the run in time
    os.killpg(process.pid, signal.SIGINT)
    assert process.wait(20) == 130
    partial = read_report(path)
    assert not partial["complete"] and partial["summary"]["effects"]
    gsbench(*SWEEP, "--resume")
    whole = read_report(path)
    assert whole["complete"] and whole["workloads"][: len(partial["workloads"])] == partial["workloads"]


def test_each_block_has_a_process_of_its_own(start):
    process = start(GSBENCH, *SWEEP, "-o", "r.json")
    seen = set()
    wait_for(lambda: seen.update(workers_of(process)) or process.poll() is not None)
    assert [len(each["block_rounds"]) for each in read_report("r.json")["workloads"]] == [6] * 5
    assert len(seen) >= 6


def test_a_full_disk_leaves_the_last_good_report():
    # Past a file size limit, writes fail part of the way, as they do on a full disk.
    arguments = ("run", *SMALL, "--set", "count=1:30:+1", "--technique", "gs", *BRIEF, "-o", "r.json")
    result = gsbench(
        *arguments,
        status=2,
        env={"MESA_SHADER_CACHE_DISABLE": "true"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (12000, 12000)),
    )
    report = read_report("r.json")
    assert (
        f"r.json: File too large; it keeps the results of its last update ({len(report['workloads'])} " in result.stderr
    )
    assert not report["complete"] and 0 < len(report["workloads"]) < 31


def test_default_output_never_overwrites(start):
    assert [process.wait(60) for process in [start(GSBENCH, "run", *SMALL, *BRIEF) for _ in range(2)]] == [0, 0]
    assert [read_report(path)["complete"] for path in Path("results").glob("*/report.json")] == [True, True]


def test_no_output_replaces_an_input():
    Path("suite.json").write_text(text := '{"sweeps": [{"effect": "billboard"}]}')
    assert "suite.json" in refusal("run", "--suite", "suite.json", "-o", "./suite.json")
    assert Path("suite.json").read_text() == text

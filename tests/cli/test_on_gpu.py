"""scripts/on-gpu, with Mesa standing in for the GPU."""

import json
import re
import shutil
import sys
import tarfile
from pathlib import Path

import pytest
from helpers import BUILD, ROOT, fault, run
from meshes import obj, save

ON_GPU = (ROOT / "scripts" / "on-gpu", "--build", BUILD, "-o", "out.tar.gz")


def outcomes(result):
    return dict(re.findall(r"^(\w+) +(passed|FAILED|skipped|STOPPED) ", result.stdout, re.MULTILINE))


def archived():
    with tarfile.open("out.tar.gz") as archive:
        assert not any(member.uname or member.uid for member in archive)
        return {
            member.name.split("/", 1)[1]: archive.extractfile(member).read() for member in archive if member.isfile()
        }


def test_it_needs_no_python_compiler_or_home_and_names_no_folder():
    Path("bin").mkdir()
    for tool in [
        "bash",
        "cat",
        "cp",
        "date",
        "dirname",
        "find",
        "grep",
        "gzip",
        "mkdir",
        "mktemp",
        "mv",
        "realpath",
        "rm",
        "sed",
        "tail",
        "tar",
        "timeout",
    ]:
        Path("bin", tool).symlink_to(shutil.which(tool))
    mesh = save("a mesh.obj", obj([(0, 0, 0), (1, 0, 0), (0, 1, 0)], [(0, 1, 2)]))
    words = (*ON_GPU, "--python", "absent", "--mesh", mesh, "doctor", "mesh", "timer")
    result = run("env", "-u", "HOME", f"PATH={Path('bin').resolve()}", *words)
    assert outcomes(result) == {"doctor": "passed", "mesh": "passed", "timer": "skipped"}
    assert "SOFTWARE RENDERER" in result.stdout
    files = archived()
    assert json.loads(files["mesh.json"])["summary"]["decisions"][0]["headline"] in result.stdout
    assert b"Balance:" in files["doctor.log"] and files["summary.txt"].decode() in result.stdout
    for folder in (ROOT, Path.cwd()):
        assert not any(str(folder).encode() in content for content in files.values())


@pytest.mark.slow
def test_it_goes_on_after_a_failure_and_keeps_the_pictures():
    result = run(*ON_GPU, "published", "doctor", env=fault("drop"), status=1)
    assert outcomes(result) == {"published": "FAILED", "doctor": "passed"}
    files = archived()
    assert any(name.endswith("instanced-actual.png") for name in files)
    assert b"drew the wrong picture" in files["published-page/index.html"]


def test_a_step_that_takes_too_long_is_stopped():
    result = run(*ON_GPU, "--seconds", "1", "quick", "mesh", status=1)
    assert outcomes(result) == {"quick": "STOPPED", "mesh": "skipped"} and "quick.log" in archived()


def test_it_refuses_before_it_measures():
    assert "unknown step 'qick'" in run(*ON_GPU, "doctor", "qick", status=2).stderr
    Path("out.tar.gz").write_text("earlier results")
    assert "exists" in run(*ON_GPU, "doctor", status=2).stderr
    assert Path("out.tar.gz").read_text() == "earlier results"


def test_tests_on_a_device_cannot_run_in_parallel():
    words = (sys.executable, "-m", "pytest", "-n", "2", ROOT / "tests" / "cli" / "test_stored.py")
    assert "one at a time" in run(*words, env={"GSBENCH_TEST_ON_DEVICE": 1}, status=4).stderr


@pytest.mark.slow
def test_the_steps_that_hold_the_method_against_another_run():
    result = run(*ON_GPU, "fill", "confined")
    assert outcomes(result) == {"fill": "passed", "confined": "skipped"}
    assert "8 ratios" in result.stdout


@pytest.mark.long
def test_a_confined_dispatch_does_the_work_of_all_its_groups():
    words = ("verify", "--effect", "dissolve", "--set", "triangles=3k", "--technique", "gs,compute")
    assert "Cases: 2 ok" in run(BUILD / "gsbench-experiments", *words, env={"GSBENCH_CONFINE": 1}).stdout


@pytest.mark.long
def test_the_tests_run_on_a_device():
    assert outcomes(run(*ON_GPU, "tests")) == {"tests": "passed"}

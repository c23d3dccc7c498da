"""gsbench.exe under Wine. scripts/test-windows builds it and runs this."""

import contextlib
import json
import os
import pty
import re
import shutil
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest
from helpers import BRIEF, FIXTURES, ROOT, SMALL, cases, environment, read_report, run, usable, wait_for
from meshes import obj, ply, save

BUILD = ROOT / "build-windows"
EXE = Path(os.environ.get("GSBENCH_EXE") or BUILD / "gsbench.exe")
CTRL_C = b"\x03"
SWEEP = ("run", *SMALL, "--set", "count=1,2", "--technique", "gs,pulling", "--timer", "wall", "--rounds", "60")


@pytest.fixture
def exe(wine):
    def call(*arguments, env=None, **options):
        return run("wine", EXE, *arguments, env={**wine, **(env or {})}, **options)

    return call


@pytest.fixture
def start(wine):
    processes = []

    def start_one(program, *arguments):
        streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        processes.append(subprocess.Popen(["wine", program, *arguments], env=environment(wine), text=True, **streams))
        return processes[-1]

    yield start_one
    for process in processes:
        process.kill()
        process.wait()


class Console:
    """A program on a terminal of its own, which Wine makes its console. Ctrl-C reaches no other kind."""

    def __init__(self, wine, *arguments):
        self.wine = wine
        self.keys, theirs = pty.openpty()
        command = ["setsid", "--ctty", "wine", EXE, *arguments]
        self.process = subprocess.Popen(command, env=environment(wine), stdin=theirs, stdout=theirs, stderr=theirs)
        os.close(theirs)
        self.received = b""
        threading.Thread(target=self.receive, daemon=True).start()

    def receive(self):
        with contextlib.suppress(OSError):
            while data := os.read(self.keys, 4096):
                self.received += data

    def text(self):
        return re.sub(r"\x1b\[[?\d;]*\w", "", self.received.decode(errors="replace"))

    def status_after(self, keys):
        os.write(self.keys, keys)
        return self.process.wait(30)

    def status_after_ctrl_c(self):
        """Wine can lose a Ctrl-C, or deadlock on it, while it forks. A stopped worker keeps the run from forking."""
        wait_for(self.stop_worker)
        return self.status_after(CTRL_C)

    def stop_worker(self):
        stopped = [pid for pid in workers(self.wine) if seconds_used(pid) > 0.1]
        with contextlib.suppress(ProcessLookupError):
            for pid in stopped:
                os.kill(pid, signal.SIGSTOP)
        time.sleep(0.5)  # one that had already answered is replaced
        return stopped and stopped == workers(self.wine)


@pytest.fixture
def console(wine):
    consoles = []
    yield lambda *arguments: consoles.append(Console(wine, *arguments)) or consoles[-1]
    for each in consoles:
        each.process.kill()
        each.process.wait()


def workers(wine):
    """Those of this prefix alone."""
    found = []
    for folder in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError):
            is_worker = b"internal-worker" in (folder / "cmdline").read_bytes()
            if is_worker and os.fsencode(wine["WINEPREFIX"]) in (folder / "environ").read_bytes():
                found.append(int(folder.name))
    return found


def has_samples(path="r.json"):
    return Path(path).exists() and json.loads(Path(path).read_text()).get("pending")


def test_native_tests_that_do_not_draw(wine):
    assert "PASSED" in run("wine", BUILD / "gsbench-tests.exe", "--gtest_filter=-Gl*:Simulation.*", env=wine).stdout


@pytest.mark.long
def test_the_other_native_tests(wine):
    output = run("wine", BUILD / "gsbench-tests.exe", "--gtest_filter=Gl*:Simulation.*", env=wine)
    assert "PASSED" in output.stdout


@pytest.mark.long
def test_every_effect_verifies(exe):
    exe("verify", "--suite", ROOT / "tests" / "suites" / "conformance.json", "--debug", "-o", "r.json")
    report = read_report("r.json")
    assert len(report["effects"]) == 21 and {case["status"] for case in usable(cases(report))} == {"ok"}


def test_a_unity_shader_goes_in_and_comes_back(exe):
    Path("Активы").mkdir()
    text = (ROOT / "examples" / "shatter" / "Shatter.shader").read_bytes()
    Path("Активы/Осколки.shader").write_bytes(text.replace(b"\n", b"\r\n"))
    assert "It draws" in exe("new", "mine", "--from", "Активы\\Осколки.shader").stdout
    exe("shaders", "--effect", ".\\mine", "--language", "unity", "--technique", "compute", "-o", "out")
    assert "GsbMain" in Path("out/Осколки.compute").read_text() and any(Path("out").glob("EffectDrawer_*.cs"))


def test_own_shaders_and_a_mesh_under_awkward_names(exe):
    shutil.copytree(ROOT / "examples" / "normals", "мои шейдеры é")
    Path("网格 1.obj").write_text(Path(save("t.obj", obj())).read_text())
    for file in [*Path("мои шейдеры é").iterdir(), Path("网格 1.obj")]:
        file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
    words = ("--effect", ".\\мои шейдеры é", "--mesh", "网格 1.obj", "--size", "128x128", *BRIEF)
    result = exe("run", *words, env={"GSBENCH_RESULTS": "résultats ü"})
    assert "Decision for мои шейдеры é" in result.stdout
    assert ("pip install" in result.stderr) == (EXE.parent != BUILD)
    (path,) = Path("résultats ü").glob("*/report.json")
    report = read_report(path)
    assert [case["primitives"] for case in cases(report)] == [12] * 4 and report["run"]["os"].startswith("Wine")
    assert len(json.loads(exe("compare", path, path, "--format", "json").stdout)["cases"]) == 4
    run(sys.executable, "-m", "gsbench_chart", path, FIXTURES / "report-format-1.json", "-o", "both")
    assert "Wine" in Path("both/index.html").read_text()
    assert "нет.obj: no such file" in exe("run", "--effect", "pyramid", "--mesh", "нет.obj", status=2).stderr


@pytest.mark.parametrize(
    ("name", "kind"), [("t.glb", "glb2"), ("t.fbx", "fbx"), ("t.dae", "collada"), ("t.3mf", "3mf")]
)
def test_mesh_formats(exe, name, kind):
    run("assimp", "export", save("t.obj", obj()) if kind == "3mf" else save("t.ply", ply()), name, f"-f{kind}")
    exe("export", "--effect", "passthrough", "--mesh", name, "-o", "out.obj")
    assert Path("out.obj").read_text().count("\nf ") == 4


def test_ctrl_c_and_resume(exe, console, wine):
    running = console(*SWEEP, "-o", "r.json")
    wait_for(has_samples)
    assert running.status_after_ctrl_c() == 130
    assert not read_report("r.json")["complete"]
    wait_for(lambda: not workers(wine), 20)  # Wine takes a moment to remove a stopped process
    exe(*SWEEP, "-o", "r.json", "--resume")
    assert {len(case["samples_ms"]) for case in cases(read_report("r.json"))} == {60}


def test_a_worker_goes_with_its_parent(start, wine):
    process = start(EXE, *SWEEP, "-o", "r.json")
    wait_for(lambda: has_samples() and workers(wine))
    process.kill()
    wait_for(lambda: not workers(wine), 20)
    assert not read_report("r.json")["complete"]


@pytest.mark.parametrize(("number", "words"), [(signal.SIGKILL, "exited"), (signal.SIGSTOP, "hung")])
def test_a_killed_or_hung_worker_fails_one_case(console, wine, number, words):
    endless = "--technique gs,pulling --timer wall --rounds 3000 --timeout 4 -o r.json"
    heavy = "--effect billboard --set count=10000 --size 128x128"  # so that a block far outlasts a worker's start
    running = console("run", *heavy.split(), *endless.split())
    wait_for(has_samples)
    os.kill(worker_in_mid_block(wine), number)
    wait_for(lambda: words in Path("r.json").read_text())
    assert running.status_after_ctrl_c() == 130
    report = read_report("r.json")
    found = cases({"workloads": report["workloads"] + report.get("pending", [])})
    assert sorted(case["status"] for case in found) == ["failed", "ok"]


def worker_in_mid_block(wine):
    """One that is lost as it starts is only replaced. Each block has its own, so those before it give the measure."""
    used = {}

    def is_halfway():
        for pid in workers(wine):
            used[pid] = max(used.get(pid, 0), seconds_used(pid))
        *before, last = used.values() or [0]
        return 0 < max(before, default=0) < 2 * last

    wait_for(is_halfway)
    return [*used][-1]


def seconds_used(pid):
    with contextlib.suppress(OSError):
        return sum(map(int, Path(f"/proc/{pid}/stat").read_text().rsplit(")")[-1].split()[11:13])) / 100
    return 0


@pytest.mark.parametrize("for_good", [False, True])
def test_a_report_that_another_program_holds(exe, start, for_good):
    Path("r.json").write_text("old")
    holder = start(BUILD / "hold.exe", "r.json", "600000" if for_good else "3000")
    assert holder.stdout.readline().strip() == "holding"
    words = ("--technique", "gs", "--rounds", "1", "--timer", "wall", "--force")
    result = exe("run", *SMALL, *words, "-o", "r.json", status=2 * for_good)
    assert read_report("r-2.json" if for_good else "r.json")["complete"]
    assert ("r-2.json" in result.stderr) == for_good == (Path("r.json").read_text() == "old")


def test_the_viewer_opens_and_closes(start, wine):
    process = start(EXE, "view", "--effect", "pyramid")
    search = ["xdotool", "search", "--name", "pyramid / gs$"]
    window = wait_for(lambda: subprocess.run(search, env=environment(wine), capture_output=True).stdout.split())[0]
    run("xdotool", "windowfocus", window.decode(), "sleep", "1", "key", "Escape", env=wine)
    assert process.wait(30) == 0


@pytest.mark.long
def test_a_double_click_runs_the_quick_suite_and_waits(console):
    """As the only process of its console, with no arguments."""
    running = console()
    wait_for(lambda: "Enter" in running.text(), 600)
    (path,) = Path("results").glob("*/report.json")
    assert len(read_report(path)["summary"]["decisions"]) == 21
    assert path.parent.name in running.text() and running.process.poll() is None
    assert running.status_after(b"\r") == 0


def test_a_run_keeps_the_machine_awake(exe):
    log = exe("run", *SMALL, "--technique", "gs", *BRIEF, env={"WINEDEBUG": "-all,warn+ntdll"}).stderr
    assert re.search(r"NtSetThreadExecutionState.*0x80000003", log)


def test_a_command_is_quoted_for_the_shell_that_started_the_run(exe, wine):
    name = "it's $5 `x` & é.obj"
    Path(name).write_text(Path(save("t.obj", obj())).read_text())
    words = ("run", "--effect", "pyramid", "--mesh", name, "--size", "64x64", *BRIEF)
    assert "'it''s $5 `x` & é.obj'" in exe(*words).stdout

    def paste(command):
        Path("pasted.bat").write_text(command.replace("gsbench", f'"Z:{EXE}"'.replace("/", "\\"), 1) + "\r\n")
        return run("wine", "cmd", "/c", "pasted.bat", env=wine).stdout

    Path(name).rename("it's $5 `x` & more.obj")
    printed = paste(f'gsbench run --effect pyramid --mesh "it\'s $5 `x` & more.obj" --size 64x64 {" ".join(BRIEF)}')
    (settle,) = re.findall(r"To settle it: (.*)", printed)
    assert "mesh:it's $5 `x` & more.obj" in paste(f"{settle.strip()} --dry-run")


def test_the_gamepad_library_stays_loaded(exe):
    """Wine unloads it while its thread still runs, which now and then kills the process."""
    log = exe("devices", env={"WINEDEBUG": "-all,+loaddll"}).stderr.lower().splitlines()
    events = [line for line in log if "xinput1_4" in line]
    assert events and not [line for line in events if "unloaded" in line]


def test_a_report_has_one_writer(exe, start):
    first = start(EXE, "run", *SMALL, "--technique", "gs", "--rounds", "100000", "--timer", "wall", "-o", "r.json")
    wait_for(Path("r.json").exists)
    assert "another gsbench is writing it" in exe("run", *SMALL, "-o", "r.json", status=2).stderr
    first.kill()
    wait_for(lambda: not Path(".r.json.lock").exists())

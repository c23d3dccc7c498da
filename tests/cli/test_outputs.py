"""No result is lost on its way out, and a name stays text wherever it is written."""

import json
import os
import re
import resource
import shutil
import signal
import subprocess
from pathlib import Path

import pytest
from helpers import BRIEF, FIXTURES, GSBENCH, ROOT, SMALL, edit, environment, gsbench, read_report, refusal, wait_for
from meshes import obj, save

REPORT = FIXTURES / "report-format-1.json"
RUN = ("run", *SMALL, *BRIEF)


def redirected(redirection, *arguments, **options):
    command = ["sh", "-c", f'exec "$@" {redirection}', "sh", GSBENCH, *arguments]
    return subprocess.run(command, stderr=subprocess.PIPE, text=True, env=environment(), timeout=120, **options)


@pytest.mark.parametrize(
    "arguments",
    [("compare", REPORT, REPORT), ("list", "--json"), ("--help",), ("run", "--dry-run"), ("verify", *SMALL)],
    ids=lambda words: words[0],
)
def test_a_full_standard_output_is_an_error(arguments):
    done = redirected(">/dev/full", *arguments)
    assert done.returncode == 2 and "cannot write to standard output: No space left" in done.stderr


@pytest.mark.parametrize("redirection", [">/dev/full", ">&-"])
def test_a_report_that_standard_output_does_not_take_goes_to_a_file(redirection):
    done = redirected(redirection, *RUN, "-o", "-")
    assert done.returncode == 2
    assert read_report(re.search("the results are in (.*) instead", done.stderr)[1])["complete"]


def test_a_reader_that_has_gone_matters_only_if_it_was_to_get_the_results():
    reader, writer = os.pipe()
    os.close(reader)
    assert redirected("", *RUN, "-o", "r.json", stdout=writer).returncode == 0
    assert redirected("", *RUN, "-o", "r.json", "--benchmark_out=-", stdout=writer).returncode == 2
    os.close(writer)
    assert read_report("r.json")["complete"]
    assert json.loads(next(Path("results").glob("*/benchmark.json")).read_text())["benchmarks"]


@pytest.mark.parametrize("output", [("-o", "out/r.json"), ()], ids=["named", "default"])
def test_a_report_has_one_writer(start, output):
    words = (*RUN, "--set", "count=10:60:+10", *output)
    first = start(GSBENCH, *words)
    path = wait_for(lambda: next(Path().glob("**/r*.json"), None))
    first.send_signal(signal.SIGSTOP)
    Path("link.json").symlink_to(path)
    for second in ((*words, "--resume"), (*RUN, "-o", "link.json"), (*RUN, f"--benchmark_out={path}")):
        assert "another gsbench is writing it" in refusal(*second)
    first.send_signal(signal.SIGCONT)
    assert first.wait(60) == 0 and len(read_report(path)["workloads"]) == 6
    assert list(path.parent.iterdir()) == [path]
    gsbench(*RUN, "-o", path)


def limited(size, *arguments):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    return gsbench(*arguments, status=2, env={"MESA_SHADER_CACHE_DISABLE": "true"}, preexec_fn=limit).stderr


def test_under_a_limit_on_file_size_the_message_is_true():
    assert limited(500, *RUN, "-o", "r.json").endswith("r.json: File too large; no result was saved\n")
    assert "File too large" in limited(50, "compare", REPORT, REPORT, "-o", "c.txt")
    assert not any(Path().iterdir())
    Path("r.json").write_text("earlier")
    assert "no result was saved, and the earlier file is as it was" in limited(500, *RUN, "-o", "r.json", "--force")
    assert list(Path().iterdir()) == [Path("r.json")] and Path("r.json").read_text() == "earlier"


def test_a_meshs_name_stays_text():
    words = ("--effect", "pyramid", "--mesh", save("<script>[a](b)\nv 9 9 9\n.obj", obj()))
    gsbench("shaders", *words, "--technique", "pulling", "-o", "port")
    title = Path("port/README.md").read_text().splitlines()[0]
    assert title == r"# pyramid/pulling/mesh:\<script\>\[a\](b) v 9 9 9 .obj"
    gsbench("export", *words, "-o", "out.obj")
    assert [line for line in Path("out.obj").read_text().splitlines() if "9 9 9" in line] == [
        "# gsbench pyramid/gs/mesh:<script>[a](b) v 9 9 9 .obj"
    ]


def test_a_unity_shaders_names_stay_text():
    shutil.copytree(ROOT / "examples" / "shatter", "mine")
    edit("mine/Shatter.shader", "gsbench/Shatter", "`<b>")
    edit("mine/Shatter.shader", "Pass\n        {", 'Pass\n        { Name "<i>|"')
    gsbench("shaders", "--effect", "./mine", "--language", "unity", "-o", "out")
    readme = Path("out/README.md").read_text()
    assert re.search(r"`` `<b> \(no GS, \w+\) ``", readme) and r"(\<i\>\|)" in readme and "<i>" not in readme

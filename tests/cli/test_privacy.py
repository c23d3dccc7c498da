"""What is handed on has no private path, and nothing from a file commands the terminal."""

import json
import os
import re
import shutil
import sys
from pathlib import Path

import pytest
from helpers import BRIEF, BUILD, FIXTURES, ROOT, edit, gsbench, read_report, run
from meshes import obj, save
from unity_shaders import unity_shader, write_unity

from programs import SMALL, square_program, write_files, write_own

PROJECT = "mnt/c/Users/someone/Secret"
PRIVATE = re.compile("someone|Secret|mnt/|pytest-")
CONTROL = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\u202e]")
NASTY = "a\x1b]0;title\x07\x1b[2J\x9b31m\x7f\r\u202ez"


def assert_public(*paths):
    for path in map(Path, paths):
        for file in [path] if path.is_file() else [each for each in path.rglob("*") if each.is_file()]:
            text = re.sub('data:image[^"]+', "", file.read_text(errors="replace"))
            assert not PRIVATE.search(f"{file}\n{text}"), file


@pytest.mark.parametrize("is_absolute", [False, True])
def test_a_report_names_files_from_the_effects_folder(is_absolute):
    endless = "void spin() { float x = gl_in[0].gl_Position.x; while (x < 100.0) x *= 0.5; gl_Position.x = x; }"
    write_own(square_program(head=f"uniform mat4 camera;\n{endless}", before="spin();"))
    write_files({"spin.glsl": endless}, f"{PROJECT}/lib")
    shutil.copytree("mine", f"{PROJECT}/inside")
    shutil.move("mine", f"{PROJECT}/outside")
    edit(f"{PROJECT}/outside/a.geom", endless, '#include "../lib/spin.glsl"')
    Path("work").mkdir()
    project = Path(PROJECT).resolve() if is_absolute else Path("..", PROJECT)
    words = ("run", "--effect", f"{project}/inside,{project}/outside", f"--allow={project.parent}", *BRIEF)
    words += ("--mesh", project / Path(save(f"{PROJECT}/a.obj", obj())).name, "--size", "64x64")
    gsbench(*words, "-o", project / "r.json", "--benchmark_out", "b.json", cwd="work", status=1)
    shutil.move(f"{PROJECT}/r.json", "r.json")
    inside, outside = (each["doubt"] for each in read_report("r.json")["workloads"])
    assert " inside/a.geom:5 " in inside and " .../spin.glsl:1 " in outside
    assert_public("r.json", "work/b.json")


@pytest.mark.parametrize("name", ["size.glsl", "{engine}/size.glsl", "../../../../../../opt/engine/size.glsl"])
def test_new_copies_files_from_far_apart_without_the_way_between_them(name):
    write_files({"size.glsl": "const float SIZE = 0.03;"}, "opt/engine")
    head = f'uniform mat4 camera;\n#include "{name.format(engine=Path("opt/engine").resolve())}"'
    files = square_program(head=head, position="camera * (gl_in[0].gl_Position + SIZE * corner)")
    gsbench("new", "mine", "--from", *write_files(files, f"{PROJECT}/shaders"), "-I", "opt/engine")
    for folder in ("mnt", "opt"):
        shutil.rmtree(folder)
    gsbench("verify", "--effect", "./mine", *SMALL, "--technique", "gs")
    assert_public("mine")


def test_a_unity_shader_with_an_include_from_elsewhere_goes_home_without_its_path():
    write_files({"Common.cginc": "#define SIDE 0.03"}, "opt/engine")
    shader = unity_shader(head='#include "Common.cginc"', size="SIDE")
    gsbench("new", "made", "--from", *write_files({"a.shader": shader}, f"{PROJECT}/Assets"), "-I", "opt/engine")
    gsbench("shaders", "--effect", "./made", "--language", "unity", "-o", "out")
    assert {"Assets/a.shader", "engine/Common.cginc"} < {str(path)[4:] for path in Path("out").rglob("*")}
    write_unity(shader, shaders={"include": str(Path("opt/engine").resolve())})
    effect = Path(shutil.move("mine", PROJECT)).resolve()
    gsbench("shaders", "--effect", effect, "--allow", "opt", "--language", "unity", "-o", "allowed")
    assert '#include "../engine/Common.cginc"' in Path("allowed/mine/a.shader").read_text()
    assert_public("made", "out", "allowed")


@pytest.mark.parametrize(
    ("effect", "language"),
    [
        (FIXTURES / "effect-format-1", "glsl"),
        (FIXTURES / "effect-format-1-glsl", "vulkan"),
        (FIXTURES / "effect-format-1-hlsl", "hlsl"),
        (FIXTURES / "effect-format-1-capture", "glsl"),
        (ROOT / "tests/programs/streamlines", "msl"),
    ],
)
def test_exports_have_no_path(effect, language):
    words = ("--effect", Path(shutil.copytree(effect, f"{PROJECT}/fx")).resolve(), "--technique", "compute")
    gsbench("shaders", *words, "--language", language, "-o", "out")
    if language == "glsl":
        gsbench("export", *words, "-o", "out/a.obj")
    assert_public("out")


def test_an_effect_that_is_the_home_folder_does_not_take_the_users_name():
    gsbench("new", "someone")
    words = ("verify", "--effect", "someone", *SMALL, "--technique", "gs", "-o", "r.json")
    gsbench(*words, env={"HOME": Path("someone").resolve()})
    assert_public("r.json")


def test_no_command_prints_a_control_character():
    def said(*words, status=0):
        result = gsbench(*words, status=status)
        assert not CONTROL.search(result.stdout + result.stderr)
        return result

    write_own(square_program(), description=NASTY)
    said("list", "--effect", "./mine")
    assert json.loads(said("list", "--effect", "./mine", "--json").stdout)["effects"][0]["description"] == NASTY
    Path("mine").rename(NASTY)
    words = ("run", "--effect", f"./{NASTY}", *SMALL, *BRIEF, "--technique", "gs,pulling")
    said(*words, "--benchmark_list_tests")
    report = json.loads(said(*words, "-o", "-").stdout)
    assert report["workloads"][0]["effect"] == NASTY
    report["device"]["renderer"] = NASTY
    Path("r.json").write_text(json.dumps(report))
    said("compare", "r.json", "r.json")
    assert "\\u001b[2J" in said("list", NASTY, status=2).stderr
    Path(NASTY, "effect.json").write_text(json.dumps({NASTY: 1}))
    assert "\\u001b[2J" in said(*words, status=2).stderr
    charted = run(sys.executable, "-m", "gsbench_chart", f"{NASTY}/effect.json", "-o", "out", status=2)
    assert not CONTROL.search(charted.stderr)


def test_a_printed_command_runs_whatever_control_characters_its_folder_has():
    command = gsbench("new", f"./{NASTY}").stdout.splitlines()[-1]
    assert not CONTROL.search(command)
    run("sh", "-c", f"{command} --dry-run", env={"PATH": f"{BUILD}:{os.environ['PATH']}"})

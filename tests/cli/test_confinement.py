"""An effect reads only its own folder, and what the command line allows; and a run reads it once."""

import json
import os
import re
import shutil
import signal
from pathlib import Path

import pytest
from helpers import (
    BRIEF,
    BUILD,
    FIXTURES,
    GSBENCH,
    cases,
    edit,
    gsbench,
    read_report,
    refusal,
    report_of,
    run,
    wait_for,
)
from meshes import gltf, gltf_buffer, obj, save
from PIL import Image
from unity_shaders import unity_shader, write_unity

from programs import SMALL, square_program, write_files, write_own

STAGES = {"vertex": "a.vert", "geometry": "a.geom", "fragment": "a.frag"}
LIST = ("list", "--effect", "./mine")


def assert_needs_allowing(*words, file):
    """The refusal names the file, and the option that it offers is enough."""
    message = refusal(*words)
    assert file in message and message.endswith(f"add --allow {Path('private').resolve()}\n")
    gsbench(*words, "--allow", "private")


def with_include(name, folder="private"):
    write_files({"size.glsl": "const float SIZE = 0.03;"}, folder)
    return square_program(head=f'uniform mat4 camera;\n#include "{name}"')


@pytest.mark.parametrize(
    ("name", "keys"),
    [
        ("../private/size.glsl", {}),
        ("{here}/private/size.glsl", {}),
        ("..\\PRIVATE\\Size.glsl", {}),
        ("size.glsl", {"include": "../private"}),
        ("linked/size.glsl", {}),
        ("linked/../private/size.glsl", {}),
        ("inside.glsl", {"prefix": "../private/size.glsl"}),
    ],
)
def test_glsl_includes_nothing_outside(name, keys):
    write_own(with_include(name.format(here=Path.cwd())) | {"inside.glsl": ""}, shaders=STAGES | keys)
    Path("mine/linked").symlink_to("../private")
    assert_needs_allowing(*LIST, file="size.glsl")


@pytest.mark.parametrize("kind", ["", "-glsl", "-hlsl", "-unity", "-capture"])
def test_no_file_of_an_effect_may_be_a_link_to_outside(kind):
    shutil.copytree(FIXTURES / f"effect-format-1{kind}", "mine")
    shutil.copytree("mine", "private")
    for file in [path for path in Path("mine").rglob("*") if path.is_file()]:
        file.rename("kept")
        file.symlink_to(Path("private", *file.parts[1:]).resolve())
        assert f"{file}: a link leads to " in refusal(*LIST)
        gsbench(*LIST, "--allow", "private")
        Path("kept").replace(file)


def test_a_texture_is_not_read_from_outside():
    write_files({"a.bin": "1234"}, "private")
    files = square_program(fragment_head="uniform sampler2D t;", fragment="result = texture(t, ink.xy);")
    write_own(files, {"t": {"texture": {"file": "../private/a.bin", "format": "r8", "size": [4, 1]}}})
    assert_needs_allowing("verify", "--effect", "./mine", *SMALL, "--technique", "gs", file="private/a.bin")


def test_a_port_and_its_includes_are_not_read_from_outside():
    shutil.copytree(FIXTURES / "effect-format-1", "private")
    write_own(square_program(), port="../private")
    assert_needs_allowing(*LIST, file="private/effect.json")
    shutil.copytree("private", "mine/port")
    write_own(square_program(), port="port")
    gsbench(*LIST)
    Path("mine/port/shade.glsl").write_text('#include "../../private/shade.glsl"')
    assert_needs_allowing(*LIST, file="private/shade.glsl")


def test_an_include_of_one_keyword_is_refused_when_that_is_on():
    write_files({"b.cginc": ""}, "private")
    write_unity(unity_shader(head='#pragma shader_feature BIG\n#ifdef BIG\n#include "../private/b.cginc"\n#endif'))
    words = ("--effect", "./mine", *SMALL, "--technique", "pulling")
    gsbench("verify", *words)
    assert_needs_allowing("verify", *words, "--set", "BIG=true", file="b.cginc")
    assert_needs_allowing("shaders", *words, "--language", "unity", "-o", "out", file="b.cginc")


def test_a_neighbour_whose_name_begins_alike_is_outside_and_a_linked_folder_is_not():
    write_own(with_include("../mine2/size.glsl", "mine2"))
    assert "outside the effect's folder" in refusal(*LIST)
    assert "--allow nowhere: no such folder" in refusal(*LIST, "--allow", "nowhere")
    write_own(with_include("../mine/size.glsl", "mine"))
    Path("link").symlink_to("mine")
    gsbench("list", "--effect", "./link")


def test_a_folder_of_effects_links_to_none_outside():
    gsbench("new", "private")
    Path("sent").mkdir()
    Path("sent/one").symlink_to("../private")
    assert_needs_allowing("list", "--effect", "./sent", file="sent/one")


def test_a_gltfs_buffer_is_not_read_from_outside():
    save("private/b.bin", gltf_buffer())
    mesh = save("sent/a.gltf", gltf("../private/b.bin"))
    assert_needs_allowing("run", "--effect", "prism", "--mesh", mesh, "--dry-run", file="b.bin")


def test_a_suite_brings_nothing_back_from_outside():
    def suite(effect, **keys):
        sweep = {"effect": effect, "techniques": "gs", "sizes": "64x64", **keys}
        return ("verify", "--suite", save("sent/suite.json", json.dumps({"sweeps": [sweep]})))

    def has_picture(*words):
        return "picture" in report_of(*words)["workloads"][0]

    save("private/a.obj", obj())
    gsbench("new", "private/effect")
    gsbench("new", "sent/effect")
    assert_needs_allowing(*suite("./effect", meshes="../private/a.obj"), file="a.obj")
    for effect, keys in (("prism", {"meshes": "../private/a.obj"}), ("../private/effect", {"set": {"count": 9}})):
        assert not has_picture(*suite(effect, **keys)) and has_picture(*suite(effect, **keys), "--allow", "private")


def test_printed_commands_and_resuming_keep_what_was_allowed():
    def paste(command):
        return run("bash", "-c", command, env={"PATH": f"{BUILD}:{os.environ['PATH']}"}).stdout

    write_own(with_include("../my lib/size.glsl", "my lib"))
    words = ("run", "--effect", "./mine", *SMALL, *BRIEF, "--technique", "gs,pulling", "--worth", "900", "-o", "r.json")
    option = refusal(*words).split(" add ")[-1].strip()
    (settle,) = re.findall(r"To settle it: (.*)", paste(f"gsbench {' '.join(words)} --max-time 0.01 {option}"))
    (code,) = re.findall(r"The code: (.*)", paste(f"{settle} --total-time 1"))
    paste(code)
    assert list(Path().glob("mine-*/README.md"))
    gsbench(*words, "--max-time", "0.01", "--resume", "--allow", "my lib")
    assert "--allow" in refusal(*words, "--resume")  # the report does not grant it


def write_with_keyword():
    head = '#pragma shader_feature BIG\n#ifdef BIG\n#include "b.cginc"\n#endif'
    write_unity(unity_shader(head=head), {"b.cginc": ""})
    return "BIG=false,true"


def write_with_device_macro():
    head = 'uniform mat4 camera;\n#ifndef GL_MESA_shader_integer_functions\n#else\n#include "b.glsl"\n#endif'
    write_own(square_program(head=head) | {"b.glsl": ""})
    return "time=0,1"


def write_in_gsbenchs_format():
    gsbench("new", "mine")
    return "time=0,1"


def write_with_large_data():
    """Enough to go through shared memory."""
    files = square_program(fragment_head="uniform sampler2D t;", fragment="result = texture(t, ink.xy);")
    texture = {"file": "t.bin", "format": "rgba8", "size": [2048, 2048]}
    write_own(files | {"t.bin": "z" * (4 * 2048 * 2048)}, {"t": {"texture": texture}})
    return "time=0,1"


@pytest.mark.parametrize(
    "write", [write_with_keyword, write_with_device_macro, write_in_gsbenchs_format, write_with_large_data]
)
def test_a_run_goes_on_with_the_files_that_it_read(write, start):
    values = write()
    save("mine/a.obj", obj())
    Image.new("RGB", (2, 2), "red").save("mine/a.png")
    words = ("--effect", "./mine", "--mesh", "mine/a.obj", "--repeat", "1", "--texture", "mine/a.png", "--set", values)
    words += ("--technique", "gs,pulling", "--size", "64x64", "--rounds", "8", "--timer", "wall", "--no-page")
    process = start(GSBENCH, "run", *words, "-o", "r.json")
    wait_for(lambda: Path("r.json").exists() or process.poll() is not None)
    process.send_signal(signal.SIGSTOP)
    workers = len(json.loads(Path("r.json").read_text()).get("workers", []))
    for file in Path("mine").iterdir():
        file.write_text("saved meanwhile")
    process.send_signal(signal.SIGCONT)
    assert process.wait(120) == 0, Path("log").read_text()
    report = read_report("r.json")
    assert len(report["workers"]) > workers + 1
    assert [(case["status"], len(case["samples_ms"])) for case in cases(report)] == [("ok", 8)] * 4


def test_resuming_sees_a_change_in_what_only_a_keyword_includes():
    words = ("verify", "--effect", "./mine", *SMALL, "--set", write_with_keyword(), "--technique", "gs", "-o", "r.json")
    gsbench(*words)
    edit("mine/b.cginc", "", "#define UNUSED")
    assert "cannot resume" in refusal(*words, "--resume")


def test_includes_that_never_end_are_refused():
    loop = '#include "x/b.glsl"\n#include "y/b.glsl"\n'
    write_own(square_program(head=f"uniform mat4 camera;\n#if 0\n{loop}#endif") | {"b.glsl": loop})
    for link in "xy":
        Path("mine", link).symlink_to(".")
    assert "over the limit of 20,000 includes" in refusal(*LIST)

"""Effects that are the user's own vertex, geometry and fragment shaders."""

import json
import re
import shutil
import sys
from pathlib import Path

import pytest
from helpers import (
    BRIEF,
    DRIVERS,
    ROOT,
    cases,
    edit,
    gsbench,
    is_mesa_26,
    refusal,
    report_of,
    report_with_validated_shaders,
    run,
    statuses,
    validate,
)
from meshes import obj, save

PROGRAMS = sorted(
    path.parent
    for folder in ("examples", "tests/programs", "bench/experiments/plain")
    for path in (ROOT / folder).glob("*/effect.json")
)
SMALL = ("--set", "triangles=200", "--size", "128x128")


def copy_of(name):
    shutil.copytree(next(path for path in PROGRAMS if path.name == name), "mine")
    return "./mine"


@pytest.mark.parametrize("program", PROGRAMS, ids=lambda path: path.name)
@pytest.mark.parametrize("driver", [{}, pytest.param(DRIVERS["zink"], marks=pytest.mark.long)], ids=["default", "zink"])
def test_every_translation_draws_what_the_original_draws(program, driver):
    if program.name in ("billboard", "thick-line") and driver == DRIVERS["zink"] and is_mesa_26():
        pytest.skip("the driver draws the original's output flat")
    validate(json.loads((program / "effect.json").read_text()), "effect")
    # Naming one port leaves the others out. The plain shaders take all techniques in the benchmark.
    techniques = "gs,compute,pulling,instanced,mesh,port-instanced" if program.parent.name == "plain" else "all"
    words = ("--set", "time=0.5", "--size", "128x128", "--technique", techniques, "--debug")
    least = dict.fromkeys(("vert", "geom", "comp"), 1)
    report = report_with_validated_shaders("verify", "--effect", program, *words, env=driver, least=least)
    original, *others = cases(report)
    translations = [case for case in others if "port-" not in case["technique"] and case["technique"] != "mesh"]
    assert original["primitives"] > 0 and not original.get("translated")
    for case in translations:
        assert (case["status"], case["primitives"], case["translated"]) == ("ok", original["primitives"], True)
    (mesh,) = (case for case in others if case["technique"] == "mesh")
    assert mesh["status"] == "ok" or re.match("needs GL_EXT_mesh_shader|llvmpipe's mesh shaders lose", mesh["reason"])


def test_a_vertex_that_is_emitted_twice_is_stored_once():
    words = ("--effect", ROOT / "bench/experiments/plain/pyramid", "--set", "triangles=200", "--technique", "pulling")
    gsbench("shaders", *words, "-o", "out")
    assert "indices_data[i] = i / 12 * 6 + indices_pattern[i % 12];" in Path("out/README.md").read_text()


def test_gs_runs_the_files_as_they_are():
    gsbench("shaders", "--effect", copy_of("normals"), "-o", "out")
    for name in ("gs.vert", "gs.geom", "shade.frag"):
        assert (Path("out") / name).read_text().strip() == Path("mine/normals" + Path(name).suffix).read_text().strip()


def test_from_three_files_to_a_decision_and_its_page():
    files = sorted((ROOT / "examples" / "normals").glob("normals.*"))
    guesses = gsbench("new", "mine", "--from", *files).stdout
    assert 'aNormal: "normal"' in guesses and "reach: a parameter" in guesses
    result = gsbench("run", "--effect", "./mine", "--mesh", save("t.obj", obj()), *BRIEF, "-o", "r.json")
    assert "translated" in result.stdout and "Decision for mine" in result.stdout
    assert {case["primitives"] for case in cases(json.loads(Path("r.json").read_text()))} == {12}
    run(sys.executable, "-m", "gsbench_chart", "r.json", "-o", "page")
    assert "does not prove the opposite" in Path("page/index.html").read_text()


def test_what_new_cannot_guess_must_be_filled_in():
    edit(Path(copy_of("normals")) / "normals.geom", "uniform mat4 projection;", "uniform mat4 projection, qux;")
    edit("mine/normals.geom", "= projection *", "= qux * projection *")
    edit("mine/effect.json", '"model": "identity"', '"model": "identity", "qux": "?"')
    assert "could not guess 'qux'" in refusal("run", "--effect", "./mine")
    edit("mine/effect.json", '"?"', '"identity"')
    gsbench("verify", "--effect", "./mine", *SMALL)


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        ("effect.json", '"model": "identity", ', "", "nothing sets 'model'"),
        ("effect.json", ', "aNormal": "normal"', "", "nothing feeds the attribute 'aNormal'"),
        ("effect.json", '"model": "identity"', '"model": "eye"', "'model' is"),
        ("effect.json", '"view": "view"', '"view": "veiw"', "effect.json:{line}: 'view': unknown value 'veiw'"),
        ("effect.json", '"vertex":', '"tess_control": "a.tesc", "vertex":', "tessellation"),
        ("normals.geom", "EmitVertex();", "EmitVertex(); oops;", "normals.geom:{line}"),
        ("normals.geom", "EmitVertex();", "EmitStreamVertex(0);", "normals.geom:{line}: 'EmitStreamVertex'"),
        ("normals.geom", "EmitVertex();", "atomicCounterIncrement(n); EmitVertex();", "side effects"),
        ("normals.geom", "EmitVertex();", "gl_Layer = 1; EmitVertex();", '"target"'),
        ("normals.geom", "void main()", "[maxvertexcount(6)] void main()", "HLSL"),
    ],
)
def test_a_mistake_is_named(file, old, new, words):
    line = edit(Path(copy_of("normals")) / file, old, new)
    assert words.format(line=line) in refusal("run", "--effect", "./mine", *SMALL)


@pytest.mark.parametrize(
    ("code", "is_read"),
    [
        ("float spare = styles[1].size; return spare;", False),
        ("Style copy = styles[1]; return copy.size;", False),
        ("return styles[1].size + styles[0].spare[1];", True),
        ("Style copy = styles[1]; return copy.size + copy.spare[0];", True),
        ("return styles[1].size + first().spare[0];", True),
    ],
)
def test_a_member_of_a_struct_in_a_block_needs_a_value_only_if_it_is_read(code, is_read):
    block = "struct Style { float size; vec2 spare; };\nlayout(std140) uniform Look { Style styles[2]; };\n"
    functions = "Style first() { return styles[0]; }\nfloat size_of() { " + code + " }\n#define reach size_of()\n"
    edit(Path(copy_of("normals")) / "normals.geom", "uniform float reach;", block + functions)
    edit("mine/effect.json", '"reach": "reach"', '"styles[0].size": "reach", "styles[1].size": "reach"')
    words = ("verify", "--effect", "./mine", "--technique", "gs,pulling", *SMALL)
    if is_read:
        assert "nothing sets 'Look.styles.spare'" in refusal(*words)
    else:
        assert set(statuses(report_of(*words)).values()) == {"ok"}


def test_a_port_by_hand_is_held_to_the_original():
    copy_of("pyramid")
    shutil.copytree(ROOT / "shaders" / "effects" / "pyramid", "mine/port")
    edit("mine/effect.json", '"port": "pyramid"', '"port": "port"')
    found = statuses(report_of("verify", "--effect", "./mine", *SMALL))
    assert set(found.values()) == {"ok"} and "port-pulling" in found
    edit("mine/effect.json", '"height": 0.12', '"height": 0.3')
    found = statuses(report_of("verify", "--effect", "./mine", *SMALL, status=1))
    assert (found["gs"], found["pulling"], found["port-pulling"]) == ("ok", "ok", "mismatch")

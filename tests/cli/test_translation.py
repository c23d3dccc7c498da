"""What the compiler makes of an author's shaders, as its user sees it."""

import json
import re
import shutil
from pathlib import Path

import pytest
from helpers import BRIEF, ROOT, cases, edit, fault, gsbench, refusal, report_of, statuses

PLAIN = ROOT / "bench" / "experiments" / "plain"
PROGRAMS = ROOT / "tests" / "programs"
SMALL = ("--set", "triangles=200", "--size", "128x128")
SCALED = (
    "for (int i = 0; i < 3; ++i) { gl_Position = camera * vec4(SCALE * gl_in[i].gl_Position.xyz, 1); EmitVertex(); }"
)


def write_effect(head, main=SCALED, **files):
    files |= {
        "a.vert": "#version 330 core\nin vec4 place;\nvoid main() { gl_Position = place; }\n",
        "a.geom": "#version 330 core\nlayout(triangles) in;\nlayout(triangle_strip, max_vertices = 9) out;\n"
        f"uniform mat4 camera;\n{head}\nvoid main() {{\n{main}\n}}\n",
        "effect.json": json.dumps(
            {
                "shaders": {"vertex": "a.vert", "geometry": "a.geom"},
                "inputs": {"place": "position"},
                "uniforms": {"camera": "view_projection"},
            }
        ),
    }
    Path("mine").mkdir()
    for name, text in files.items():
        Path("mine", name).write_text(text)
    return "./mine"


def radius_of(technique, **options):
    gsbench("export", "--effect", "./mine", *SMALL, "--technique", technique, "-o", "a.obj", **options)
    vertices = (line.split()[1:] for line in Path("a.obj").read_text().splitlines() if line.startswith("v "))
    return max(sum(float(x) ** 2 for x in vertex) for vertex in vertices) ** 0.5


@pytest.mark.parametrize(
    "head",
    [
        "#define HAS(bit) ((6 & (bit)) != 0)\n#if HAS(2)\n#define SCALE 0.5\n#else\n#define SCALE 1.0\n#endif",
        '#ifdef NEVER\n#include "half"\n#include "missing"\n#else\n#include "half"\n#endif',
        "#ifdef GL_NV_gpu_shader5\n#extension GL_NV_gpu_shader5 : require\n"
        "#define SCALE 1.0\n#else\n#define SCALE 0.5\n#endif",
        "#define JOIN(a, b) a##b\nconst float sample = 0.5;\n#define SCALE JOIN(sam, ple)",
        '#include "unguarded"\n#include "unguarded"\n#define SCALE kept',
    ],
    ids=["function-macro", "else-branch", "absent-extension", "pasted-keyword", "once"],
)
def test_the_preprocessor_takes_the_drivers_branch(head):
    write_effect(head, half="#define SCALE 0.5\n", unguarded="const float kept = 0.5;\n")
    assert radius_of("gs") == pytest.approx(radius_of("pulling"), abs=1e-3) == pytest.approx(0.5, abs=0.03)


def test_an_extension_is_there_only_if_the_device_has_it():
    write_effect("#ifdef GL_ARB_gpu_shader_int64\n#define SCALE 0.25\n#else\n#define SCALE 0.5\n#endif")
    edit("mine/a.geom", "330", "400")
    assert radius_of("compute") == pytest.approx(0.25, abs=0.02)
    # Mesa's cache of compiled shaders does not know of the override.
    without = {"MESA_EXTENSION_OVERRIDE": "-GL_ARB_gpu_shader_int64", "MESA_SHADER_CACHE_DISABLE": "true"}
    assert radius_of("compute", env=without) == pytest.approx(0.5, abs=0.03)


def test_a_file_is_included_each_time():
    main = '#define SCALE 1.0\n#include "copy"\n#undef SCALE\n#define SCALE 0.5\n#include "copy"'
    report = report_of("verify", "--effect", write_effect("", main, copy=SCALED + " EndPrimitive();\n"), *SMALL)
    assert [case["primitives"] for case in cases(report)] == [400] * 4


@pytest.mark.parametrize(
    "head",
    [
        "#define M0 0.5\n" + "".join(f"#define M{i + 1} (M{i} + M{i})\n" for i in range(40)) + "#define SCALE M40",
        pytest.param(
            "float f0() { return 0.5; }\n"
            + "".join(f"float f{i + 1}() {{ return f{i}() * 0.99999999 + 0.0000001; }}\n" for i in range(53000))
            + "#define SCALE f53000()",
            marks=pytest.mark.long,
        ),
    ],
    ids=["macros", "functions"],
)
def test_a_shader_that_is_too_much_is_refused(head):
    assert "a.geom: the shader is too much for the compiler" in refusal("run", "--effect", write_effect(head), *SMALL)


def test_what_only_the_driver_takes_still_runs_as_it_is():
    write_effect("#define SCALE 0.5\nuniform float unread;")
    edit("mine/a.geom", "#version 330 core", "#version 330 core\n#extension GL_MESA_shader_integer_functions : require")
    original, *translations = cases(report_of("verify", "--effect", "./mine", *SMALL))
    assert (original["status"], original["primitives"]) == ("ok", 200)
    assert all("glslang refuses" in case["reason"] and "a.geom:2" in case["reason"] for case in translations)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["voxels", "fur", "section", "cascades", "namesakes", "split-screen"])
def test_the_general_form_serves_any_program(name):
    shutil.copytree(PROGRAMS / name, "mine")
    vertex = Path("mine") / json.loads(Path("mine/effect.json").read_text())["shaders"]["vertex"]
    endless = "\nvoid main() { inner(); for (int n = gl_VertexID; n > 1; n /= 2) gl_Position.x += 1e-6; }\n"
    vertex.write_text(vertex.read_text().replace("void main()", "void inner()") + endless)
    _, *translations = cases(report_of("verify", "--effect", "./mine", "--size", "128x128"))
    assert {(case["status"], case["general"]) for case in translations} == {("ok", True)}
    assert "the general form" in translations[0]["notes"][0]


@pytest.mark.parametrize(
    ("name", "instanced", "compute"),
    [
        ("shells", "the mesh's own indices", "each shared vertex written once"),
        ("cubemap", "the mesh's own indices", "only the indices"),
        ("cascades", "the mesh's own indices", "only the indices"),
        ("octasphere", "a prebuilt shape", "vertices, at known places"),
    ],
)
def test_a_plain_shader_gets_the_forms_of_its_port(name, instanced, compute):
    report = report_of("verify", "--effect", PLAIN / name, "--size", "128x128", "--technique", "instanced,compute")
    found = {case["technique"]: case for case in cases(report)}
    for technique, form in {"instanced": instanced, "compute": compute}.items():
        ours, theirs = found[technique], found[f"port-{technique}"]
        assert ours["form"] == theirs["form"] and ours["form"].startswith(form)
    assert (
        found["instanced"]["pipeline"]["vertex_invocations"]
        <= found["port-instanced"]["pipeline"]["vertex_invocations"]
    )


def test_copies_stay_in_order_where_that_shows():
    main = "for (int n = 0; n < 2; ++n) { shade = float(n); " + SCALED + " EndPrimitive(); }"
    write_effect(
        "#define SCALE (1.0 - 0.2 * shade)\nout float shade;",
        main,
        **{"a.frag": "#version 330\nin float shade;\nout vec4 c;\nvoid main() { c = vec4(shade); }\n"},
    )
    edit("mine/effect.json", '"a.geom"', '"a.geom", "fragment": "a.frag"')

    def form():
        return cases(report_of("verify", "--effect", "./mine", *SMALL))[-1]["form"]

    assert form().startswith("the mesh's own indices")
    edit("mine/a.geom", "EmitVertex", "gl_Position.z = 0.0; EmitVertex")
    assert form() == "one instance for each element"


def test_an_idle_shader_is_to_be_deleted():
    shutil.copytree(PLAIN / "passthrough", "mine")
    manifest = json.loads(Path("mine/effect.json").read_text())
    Path("mine/effect.json").write_text(json.dumps({key: manifest[key] for key in manifest if key != "port"}))
    words = (
        "run",
        "--effect",
        "./mine",
        "--set",
        "triangles=20k",
        "--geometry-only",
        "--rounds",
        "12",
        "--timer",
        "wall",
    )
    (decision,) = report_of(*words, "--technique", "gs,pulling")["summary"]["decisions"]
    assert decision["delete"] and decision["text"].startswith("Delete the geometry shader")


def test_a_general_form_brings_its_floor():
    report = report_of("run", "--effect", PROGRAMS / "streamlines", "--size", "128x128", *BRIEF)
    assert list(statuses(report).items()) == [
        (name, "ok") for name in ("gs", "compute", "pulling", "instanced", "prebuilt")
    ]


@pytest.mark.parametrize(("command", "output"), [("shaders", "out"), ("export", "out.obj")])
def test_a_translation_that_does_not_verify_is_not_written(command, output):
    words = (command, "--effect", PLAIN / "billboard", "--technique", "instanced", "-o", output)
    message = gsbench(*words, env=fault("drop"), status=1).stderr
    assert re.search("does not verify.*emits 1,000 primitives, not 2,000", message) and not Path(output).exists()

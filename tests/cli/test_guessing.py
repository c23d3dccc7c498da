"""What `new` feeds a user's shaders, and what it and `run` say of a picture that is nonsense."""

import json
import shutil
from pathlib import Path

import pytest
from helpers import BRIEF, ROOT, cases, gsbench, refusal, report_of
from PIL import Image

from programs import SMALL, adopt, square_program, verified, write_own

CORNER = "(gl_in[0].gl_Position + 0.03 * corner)"


def defaults_in(manifest):
    return {name: parameter["default"] for name, parameter in manifest["parameters"].items()}


@pytest.mark.parametrize(
    ("head", "body", "inputs"),
    [
        ("in vec4 a_vertex;", "gl_Position = a_vertex;", {"a_vertex": "position"}),
        (
            "in vec3 a, inNormal;\nin vec2 inTexCoord0;",
            "gl_Position = vec4(0.01 * normalize(inNormal) + a + 1e-3 * sin(inTexCoord0.x), 1.0);",
            {"a": "position", "inNormal": "normal", "inTexCoord0": "uv"},
        ),
    ],
)
def test_the_position_is_what_reaches_gl_position(head, body, inputs):
    assert adopt(square_program(vertex_head=head, vertex=body))[1]["inputs"] == inputs


@pytest.mark.parametrize(
    ("position", "uniforms"),
    [
        (f"proj * cam * {CORNER}", {"proj": "projection", "cam": "view"}),
        (f"viewProj * modelTransform * {CORNER}", {"viewProj": "view_projection", "modelTransform": "identity"}),
        (f"projection * model * {CORNER}", {"projection": "view_projection", "model": "identity"}),
        (f"c * (b * (a * {CORNER}))", {"c": "projection", "b": "view", "a": "identity"}),
        (f"{CORNER} * uMVP", {"uMVP": {"transposed": "view_projection"}}),
        (f"view_to_clip * inverse(pose) * {CORNER}", {"view_to_clip": "projection", "pose": "inverse_view"}),
    ],
)
def test_the_chain_of_matrices_applies_the_camera_once(position, uniforms):
    head = f"uniform mat4 {', '.join(uniforms)}, unread;"
    assert adopt(square_program(head=head, position=position))[1]["uniforms"] == uniforms


def test_switches_counts_and_sizes_become_parameters_that_draw():
    head = "uniform mat4 camera;\nuniform bool shown;\nuniform int every;\nuniform vec2 reach;\nuniform float q;"
    before = "if (!shown || gl_PrimitiveIDIn % every > 5 || length(gl_in[0].gl_Position) > q) return;"
    position = "camera * (gl_in[0].gl_Position + vec4(reach, 0, 0) * corner)"
    said, manifest = adopt(square_program(head=head, before=before, position=position))
    found = defaults_in(manifest)
    assert found["shown"] is True and found["every"] > 0 and found["q"] >= 1.5 and 0.01 <= found["reach"] <= 0.1
    assert "It draws 2,000 triangles from 1,000 points, all in view" in said
    assert Image.open("mine/picture.png").size == (512, 512)
    verified(techniques="gs,pulling")


def test_an_attribute_that_is_a_corner_of_its_own_lies_nearby():
    files = square_program(
        vertex_head="in vec3 a, b;\nout vec4 other;",
        vertex="gl_Position = vec4(a, 1.0); other = vec4(b, 1.0);",
        head="uniform mat4 camera;\nin vec4 other[];",
        position="camera * ((i < 2 ? gl_in[0].gl_Position : other[0]) + 0.01 * corner)",
    )
    assert adopt(files)[1]["inputs"] == {"a": "position", "b": "nearby"}


def test_a_factor_is_found_by_trying():
    vertex = {"vertex_head": "in vec3 spot;\nuniform float k;", "vertex": "gl_Position = vec4(50.0 * k * spot, 1.0);"}
    assert defaults_in(adopt(square_program(**vertex))[1]) == {"k": 0.02}


def test_a_size_in_an_attributes_w_and_a_viewport_of_four():
    files = square_program(
        vertex_head="in vec3 spot;\nin vec4 normal;\nout float r;",
        vertex="r = normal.w; gl_Position = vec4(spot, 1.0);",
        head="uniform mat4 camera;\nuniform vec4 viewport;\nin float r[];",
        position="camera * (gl_in[0].gl_Position + r[0] * corner) + vec4(4.0 * viewport.zw, 0, 0) * corner",
    )
    _, manifest = adopt(files)
    assert manifest["inputs"]["normal"] == ["normal", 0.02]
    assert manifest["uniforms"]["viewport"][-1] == "inverse_viewport"


def test_a_shader_in_other_units_gets_a_larger_scene():
    _, manifest = adopt(square_program(position="camera * (gl_in[0].gl_Position + corner)"))
    assert manifest["scene"]["input_scale"] >= 12


def test_a_mesh_that_is_displaced_by_more_than_its_size_is_made_larger():
    files = square_program()
    files["a.geom"] = (
        "#version 330\nlayout(triangles) in;\nlayout(triangle_strip, max_vertices = 3) out;\nuniform mat4 camera;\n"
        "out vec3 ink;\nvoid main() { for (int i = 0; i < 3; ++i) { ink = vec3(1); gl_Position = camera * "
        "(gl_in[i].gl_Position + vec4(10.0 * sin(gl_PrimitiveIDIn * vec3(1, 2, 3)), 0)); EmitVertex(); } }\n"
    )
    assert adopt(files)[1]["scene"]["input_scale"] >= 40


def test_the_camera_goes_to_cells_whose_place_and_faces_are_bits():
    files = square_program(
        vertex_head="in uint a_pos, a_data;\nout uint faces;",
        vertex="faces = a_data; gl_Position = vec4(100u + (uvec3(a_pos, a_pos >> 4, a_pos >> 8) & 15u), 1.0);",
        head="uniform mat4 camera;\nin uint faces[];",
        before="if ((faces[0] & 0x700000u) == 0u) return;",
        position="camera * (gl_in[0].gl_Position + 0.5 * corner)",
    )
    said, manifest = adopt(files)
    assert manifest["scene"]["centre"] == pytest.approx([107.5] * 3, abs=1.5) and 9 < manifest["scene"]["radius"] < 14
    assert "all in view" in said and "WARNING" not in said


@pytest.mark.parametrize(
    ("head", "column", "section", "feeds"),
    [
        ("in vec4 c0, c1, c2, c3;", "c{}", "inputs", {"c1": [0, 1, 0, 0], "c3": [0, 0, 0, 1], "spot": "position"}),
        (
            "uniform sampler2D all;",
            "texelFetch(all, ivec2({}, 0), 0)",
            "uniforms",
            {"all": [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]},
        ),
    ],
    ids=["attributes", "texture"],
)
def test_a_matrix_that_comes_as_vectors_is_the_identity(head, column, section, feeds):
    body = f"gl_Position = mat4({', '.join(column.format(i) for i in range(4))}) * vec4(spot, 1.0);"
    manifest = adopt(square_program(vertex_head="in vec3 spot;\n" + head, vertex=body))[1]
    assert {name: manifest[section][name] for name in feeds} == feeds


@pytest.mark.parametrize(
    ("head", "view", "invocations", "keys"),
    [
        ("struct L { mat4 faces[6]; };\nuniform L lights[4];", "lights[0].faces", 6, ("cube", None)),
        ("uniform mat4 cascades[16];", "cascades", 3, ("array", 3)),
    ],
)
def test_the_layers_are_those_that_are_drawn(head, view, invocations, keys):
    head = f"layout(invocations = {invocations}) in;\n{head}"
    position = f"{view}[gl_InvocationID] * {CORNER}; gl_Layer = gl_InvocationID"
    manifest = adopt(square_program(version="#version 400", head=head, position=position))[1]
    assert (manifest["target"], manifest.get("layers")) == keys


def test_a_flat_drawing_on_the_far_plane_has_no_depth_test():
    position = "vec4(gl_in[0].gl_Position.xy + (screen * (8.0 * corner.xyz)).xy, 1, 1)"
    said, manifest = adopt(square_program(head="uniform mat3 screen;", position=position))
    assert manifest["uniforms"] == {"screen": "inverse_viewport_matrix"} and manifest["state"] == {"depth_test": False}
    assert "WARNING" not in said
    verified()


def test_new_hides_no_doubt_behind_values_that_only_just_escape_it():
    said, manifest = adopt(square_program(head="", position="gl_in[0].gl_Position * vec4(1, 1, 0, 1) + 0.8 * corner"))
    assert "WARNING: The overdraw is absurd" in said and "scene" not in manifest


def test_a_picture_that_its_author_has_checked_raises_no_doubt():
    files = square_program(fragment="result = vec4(0, 0, 0, 1);")
    write_own(files)
    assert '"picture_checked": true' in report_of("verify", "--effect", "./mine", *SMALL)["workloads"][0]["doubt"]
    write_own(files, picture_checked=True)
    verified(techniques="gs")
    write_own(square_program(before="if (gl_PrimitiveIDIn >= 0) return;"), picture_checked=True)
    assert "emits nothing" in report_of("verify", "--effect", "./mine", *SMALL)["workloads"][0]["doubt"]


def test_new_needs_no_device_to_write_the_folder():
    said, manifest = adopt(square_program(), "--device", "no such thing")
    assert "these guesses are untried" in said and manifest["uniforms"] == {"camera": "view_projection"}


@pytest.mark.parametrize(
    ("changes", "value", "words"),
    [
        ({"before": "if (length(gl_in[0].gl_Position) > k) return;"}, 0.1, "emits nothing"),
        ({"position": f"camera * (vec4(5.0 * k * {CORNER}.xyz, 1.0))"}, 1, "off screen"),
        ({"position": "camera * (gl_in[0].gl_Position + k * corner)"}, 5, "overdraw is absurd"),
        ({"position": "camera * (gl_in[0].gl_Position + 0.03 * corner) + 0.0 * corner / k + sqrt(k - 1.0)"}, -1, "NaN"),
        ({"position": f"camera * vec4(k * {CORNER}.xyz, 1.0)"}, 0.03, "one spot"),
        ({"position": "camera * (gl_in[0].gl_Position * vec4(1, k, k, 1) + 0.01 * corner)"}, 0, "along one line"),
        ({"before": "if (length(gl_in[0].gl_Position.xyz) > k) return;"}, 0.4, "Most points emit nothing"),
        ({"position": f"camera * vec4((i == 1 ? 1.0 : k) * {CORNER}.xyz, 1)"}, 0.03, "Most of what"),
        ({"position": f"camera * vec4((i == 1 ? 1.0 : k) * {CORNER}.xyz, 1)"}, 0.15, "about as large as all"),
    ],
)
def test_run_names_the_likely_value_in_its_decision(changes, value, words):
    parameters = {"k": {"type": "float", "default": value, "min": -100, "max": 100}}
    write_own(
        square_program(head="uniform mat4 camera;\nuniform float k;", **changes), {"k": "k"}, parameters=parameters
    )
    command = ("run", "--effect", "./mine", *SMALL, "--technique", "gs,pulling", *BRIEF, "-o", "r.json")
    said = " ".join(gsbench(*command, status=1 if words == "NaN" else 0).stdout.split())
    (decision,) = json.loads(Path("r.json").read_text())["summary"]["decisions"]
    assert words in decision["doubt"] and "The likely cause is 'k'" in decision["doubt"]
    assert decision["text"].startswith(decision["doubt"]) and decision["doubt"] in said
    assert decision["headline"].startswith("no advice" if words == "emits nothing" else "CHECK THE PICTURE")


@pytest.mark.parametrize(
    ("place", "size", "options", "words"),
    [
        (
            "0.0002 * float(gl_PrimitiveIDIn)",
            0.003,
            ("--geometry-only",),
            "primitives are off screen, though with 1,000",
        ),
        ("0.0", 0.08, (), "the picture is covered about 1"),
        ("0.0", 0.08, ("--geometry-only",), ""),
        ("0.0", 0.01, (), ""),
    ],
    ids=["drifts", "piles-up", "no-fill", "small"],
)
def test_what_only_the_whole_input_shows(place, size, options, words):
    write_own(square_program(position=f"camera * (gl_in[0].gl_Position + vec4({place}, 0, 0, 0) + {size} * corner)"))
    command = ("verify", "--effect", "./mine", "--set", "count=30k", "--size", "128x128", "--technique", "gs")
    doubt = report_of(*command, *options)["workloads"][0].get("doubt", "")
    assert words in doubt and bool(doubt) == bool(words)


def test_the_decision_for_a_new_effect_rests_on_geometry_alone():
    adopt(square_program())
    report = report_of("run", "--effect", "./mine", "--size", "128x128", "--technique", "gs,pulling", *BRIEF)
    assert [each.get("geometry_only", False) for each in report["workloads"]] == [True, True, True, False]
    assert "with fill, which all" not in report["summary"]["decisions"][0]["text"]


def test_a_shader_with_no_emit_vertex_gets_no_advice_and_crashes_no_driver():
    files = square_program()
    files["a.geom"] = files["a.geom"].replace("EmitVertex();", "\n#ifdef SHOWN\nEmitVertex();\n#endif")
    said, _ = adopt(files)
    assert "WARNING: The geometry shader emits nothing" in said
    words = ("--set", "count=20k", "--technique", "gs,compute", "--rounds", "9", "--timer", "wall")
    report = report_of("run", "--effect", "./mine", *words)
    (decision,) = report["summary"]["decisions"]
    assert (decision["decision"], "SHOWN" in decision["text"], "gain" in decision) == ("undecided", True, False)
    assert {case["status"] for case in cases(report)} == {"ok"} and "winner" not in report["workloads"][0]


@pytest.mark.parametrize("stage", ["before", "fragment"])
def test_an_endless_loop_is_named_and_never_timed(stage):
    loop = "float s = 0.0;\nfor (float t = 0.0; t < 1.0; t += stride) s = fract(s + t);\n"
    code = {"before": loop + "if (s > 2.0) return;", "fragment": loop + "result = vec4(ink, s);"}[stage]
    files = square_program(
        head="uniform mat4 camera;\nuniform float stride;", fragment_head="uniform float stride;", **{stage: code}
    )
    write_own(files, {"stride": 0})
    report = report_of("run", "--effect", "./mine", "--size", "128x128", "--fit-ms", "5", *BRIEF, status=1)
    place = "a.geom:9" if stage == "before" else "a.frag:6"
    assert all(f"{place} does not end" in case["reason"] and "median_ms" not in case for case in cases(report))
    assert "The likely cause is 'stride'" in report["summary"]["decisions"][0]["text"]
    assert place in refusal("render", "--effect", "./mine", "-o", "a.png")


def test_a_loop_that_is_endless_only_in_a_large_input_is_never_timed():
    before = "float s = 0.0;\nwhile (gl_PrimitiveIDIn == 5000) s = fract(s + 0.3);\nif (s > 2.0) return;"
    write_own(square_program(before=before))
    verified(techniques="gs")
    command = ("run", "--effect", "./mine", "--set", "count=10k", "--geometry-only", "--technique", "gs,pulling")
    report = report_of(*command, *BRIEF, status=1)
    assert all("a.geom:8 does not end" in case["reason"] and "median_ms" not in case for case in cases(report))


@pytest.mark.slow
@pytest.mark.parametrize("program", sorted((ROOT / "tests" / "programs").iterdir()), ids=lambda path: path.name)
def test_new_draws_each_test_program_without_its_manifest(program):
    shutil.copytree(program, "source")
    shaders = json.loads((program / "effect.json").read_text())["shaders"].values()
    said = gsbench("new", "mine", "--from", *(Path("source", name) for name in shaders)).stdout
    assert "It draws" in said and "WARNING" not in said, said

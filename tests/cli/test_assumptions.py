"""What is true of one run only must reach neither the advice nor the code to take home."""

import re
from pathlib import Path

import pytest
from helpers import cases, edit, gsbench, refusal, report_of, run, usable
from taken_home import export, share_differing
from unity_shaders import write_unity

from programs import adopt, square_program, write_own

MESH = ("--set", "triangles=200", "--size", "128x128")
TIMED = (*MESH, "--rounds", "8", "--timer", "wall", "--technique", "gs,pulling", "--no-page")
HAND_ON = "for (int i = 0; i < 3; ++i) { gl_Position = gl_in[i].gl_Position; MORE; EmitVertex(); } EndPrimitive();"


def triangle_program(main, head="", vertex_head="", vertex="", version="450"):
    return {
        "a.vert": f"#version {version}\nlayout(location = 0) in vec3 spot;\nuniform mat4 camera;\n{vertex_head}\n"
        f"void main() {{ gl_Position = camera * vec4(0.4 * spot, 1.0); {vertex} }}\n",
        "a.geom": f"#version {version}\nlayout(triangles) in;\nlayout(triangle_strip, max_vertices = 24) out;\n"
        f"{head}\nvoid main() {{ {main} }}\n",
        "a.frag": f"#version {version}\nout vec4 colour;\nvoid main() {{ colour = vec4(1, gl_FragCoord.z, 0, 1); }}\n",
    }


def hand_on(more=""):
    return HAND_ON.replace("MORE", more)


def with_number(main, source="gl_InstanceID", version="450"):
    """The geometry shader gets that built-in variable as `n[0]`."""
    return triangle_program(main, "flat in int n[];", "flat out int n;", f"n = {source};", version)


def forms(effect, *words):
    return cases(report_of("verify", "--effect", effect, *MESH, "--technique", "pulling", *words))


def picture(*words):
    gsbench("render", "--effect", "./mine", "--technique", "gs", *MESH, *words, "-o", "original.png")
    return "original.png"


SHIFT = "gl_Position.x += n[0] > 0 ? 1.2 * (2 * n[0] - 3) : 0.0"
INSTANCED = {
    "copies": with_number(hand_on(SHIFT)),
    "numbered": with_number(hand_on(SHIFT + "; gl_Position.y += 0.002 * gl_PrimitiveIDIn")),
    "culled": with_number(f"if (n[0] != 1) {{ {hand_on(SHIFT)} }}"),
    "general": with_number(
        "for (int i = 0; i < 6; ++i) { if (i % 3 == 0 && i >= n[0]) EndPrimitive();"
        f"gl_Position = gl_in[i % 3].gl_Position + vec4(0, 0.1 * (i / 3), 0, 0); {SHIFT}; EmitVertex(); }}"
    ),
}


@pytest.mark.parametrize(
    ("name", "primitives"), [("copies", 600), ("numbered", 600), ("culled", 400), ("general", 1200)]
)
def test_every_technique_draws_each_instance(name, primitives, driver):
    write_own(INSTANCED[name], parameters={"instances": 3})
    words = ("--technique", "all", "--set", "draws=1,2", "--debug")
    report = report_of("verify", "--effect", "./mine", *MESH, *words, env=driver)
    assert {(case["status"], case["primitives"]) for case in usable(cases(report))} == {("ok", primitives)}
    assert not any(case.get("plain_draw") for case in cases(report))


@pytest.mark.parametrize(
    ("name", "technique", "language"),
    [
        ("copies", "gs", "glsl"),
        ("copies", "pulling", "vulkan"),
        ("numbered", "pulling", "essl"),
        ("culled", "compute", "glsl"),
        ("general", "instanced", "hlsl"),
    ],
)
def test_code_that_was_exported_for_one_instance_draws_three_of_another_mesh(name, technique, language):
    write_own(INSTANCED[name])
    export("./mine", technique, "--language", language, "--set", "triangles=50")
    export("./mine", technique, "--language", language, "--set", "triangles=200", to="larger")
    for file in ("vertices.bin", "mesh_indices.bin"):
        Path("out/data", file).write_bytes(Path("larger/data", file).read_bytes())
    edit("out/README.md", "instances = 1;", "instances = 3;")
    assert share_differing(expected=picture("--set", "instances=3"), levels=4) < 0.02


def test_new_gives_each_eye_an_instance_and_a_port_draws_the_mesh_under_its_own_indices():
    files = with_number(hand_on("gl_Layer = n[0]"))
    files["a.vert"] = files["a.vert"].replace("mat4 camera", "mat4 views[2]").replace("camera", "views[gl_InstanceID]")
    _, manifest = adopt(files)
    assert (manifest["parameters"]["instances"], manifest["layers"]) == (2, 2)
    (case,) = forms("./mine")
    assert (case["primitives"], case["form"][:22]) == (400, "the mesh's own indices")


def test_only_a_shader_that_reads_the_instance_has_the_parameter():
    assert "unknown parameter 'instances'" in refusal(
        "verify", "--effect", write_own(triangle_program(hand_on())), "--set", "instances=2"
    )
    own = {"instances": {"type": "float", "default": 0.5, "min": 0, "max": 1}}
    write_own(INSTANCED["copies"], parameters=own)
    assert forms("./mine", "--set", "draw_instances=2")[0]["primitives"] == 400


def test_a_plain_draw_keeps_the_instances_of_the_vertex_shader():
    write_own(triangle_program(hand_on(), vertex="gl_Position.x += gl_InstanceID - 0.5;"), parameters={"instances": 2})
    assert forms("./mine")[0]["plain_draw"]
    assert "gl_Position.x += gl_InstanceID - 0.5;" in export("./mine", "pulling", *MESH[:2])[0].read_text()
    assert share_differing(expected=picture()) == 0


@pytest.mark.parametrize("built_in", ["gl_DrawID", "gl_BaseInstance", "gl_BaseVertex"])
def test_what_a_draw_call_tells_the_shader_stays_an_input(built_in):
    write_own(with_number(hand_on() + f"if (n[0] > 0) {{ {hand_on(SHIFT)} }}", built_in, "460"))
    export("./mine", "pulling", *MESH[:2])
    name = built_in.replace("gl_", "draw_")
    edit("out/README.md", f'"{name}"), 1, INTS(0)', f'"{name}"), 1, INTS(2)')
    write_own(with_number(hand_on() + f"if (n[0] > 0) {{ {hand_on(SHIFT)} }}", "2"))
    assert share_differing(expected=picture()) == 0


OUTLINE = hand_on() + f"if (outline) {{ {hand_on('gl_Position.x += 0.1')} }}"


@pytest.mark.parametrize(
    ("files", "is_idle"),
    [
        (triangle_program(OUTLINE, "uniform bool outline = false;"), False),
        (
            triangle_program(
                f"for (int k = 0; k < n; ++k) {{ {hand_on('gl_Position.x += k')} }}", "uniform int n = 1;"
            ),
            False,
        ),
        (triangle_program(f"if (w > 0.0) {{ {hand_on()} }}", "uniform float w = 1.0;"), False),
        (
            triangle_program(
                OUTLINE.replace("outline", "n[0] > 0"),
                "flat in int n[];",
                "flat out int n; uniform int bones = 0;",
                "n = 0; for (int i = 0; i < bones; ++i) ++n;",
            ),
            False,
        ),
        (
            triangle_program(
                hand_on(), "", "uniform int bones = 2;", "for (int i = 0; i < bones; ++i) gl_Position.x += 0.1;"
            ),
            True,
        ),
    ],
    ids=["switch", "count", "threshold", "by way of the vertex shader", "only the vertex shader's"],
)
def test_deleting_is_advised_only_where_it_holds_for_every_value(files, is_idle):
    assert forms(write_own(files))[0].get("plain_draw", False) == is_idle


def test_nor_is_it_where_a_specialisation_constant_has_a_say():
    files = triangle_program(OUTLINE, "layout(constant_id = 0) const bool outline = false;")
    files["a.vert"] = files["a.vert"].replace("uniform mat4 camera;", "layout(binding = 0) uniform U { mat4 camera; };")
    files["a.frag"] = files["a.frag"].replace("out vec4", "layout(location = 0) out vec4")
    report = report_of(
        "verify", "--effect", write_own(files, {"U.camera": "view_projection"}), *MESH, "--technique", "pulling"
    )
    assert "plain_draw" not in cases(report)[0]
    assert report["workloads"][0]["assumed"] == {"outline": 0}


def unity_program(properties, pragmas, declarations, body):
    return f"""Shader "Test/Layers" {{ Properties {{ {properties} }} SubShader {{ Pass {{ CGPROGRAM
#pragma vertex vert
#pragma geometry geom
#pragma fragment frag
{pragmas}
#include "UnityCG.cginc"
{declarations}
struct V {{ float4 pos : SV_POSITION; }};
V vert(appdata_base v) {{ V o; o.pos = UnityObjectToClipPos(v.vertex); return o; }}
[maxvertexcount(12)] void geom(triangle V p[3], inout TriangleStream<V> s) {{
{body}
}}
fixed4 frag(V i) : SV_Target {{ return fixed4(1, 0.5, 0.2, 1); }}
ENDCG }} }} }}
"""


COPY = "for (int i = 0; i < 3; i++) { V o = p[i]; MORE; s.Append(o); } s.RestartStrip();"


@pytest.mark.parametrize(("test", "is_idle"), [("defined(A) && defined(B)", False), ("0", True)])
def test_nor_where_some_keywords_together_give_it_work(test, is_idle):
    body = f"{COPY.replace('MORE', '')}\n#if {test}\n{{ {COPY.replace('MORE', 'o.pos.x += 0.1')} }}\n#endif"
    adopt({"a.shader": unity_program("", "#pragma shader_feature A\n#pragma shader_feature B", "", body)})
    assert forms("./mine")[0].get("plain_draw", False) == is_idle


def test_the_code_for_unity_has_room_for_every_value_of_a_property():
    body = f"for (int k = 0; k < _Layers; k++) {{ {COPY.replace('MORE', 'if (k > 0) o.pos.x += 0.1 * k')} }}"
    adopt({"a.shader": unity_program('_Layers ("Layers", Range(1, 4)) = 1', "", "float _Layers;", body)})
    for layers in (1, 3):
        export("./mine", "pulling", "--language", "unity", "--set", f"_Layers={layers}", to=f"for{layers}")
    assert Path("for1/a.shader").read_text() == Path("for3/a.shader").read_text()
    assert "own vertices, 4 times over" in Path("for1/a.shader").read_text()


@pytest.mark.parametrize("language", ["unity", "hlsl"])
def test_code_is_checked_with_a_texture_at_which_something_is_emitted(language):
    body = "if (tex2Dlod(_Mask, float4(p[0].pos.xy, 0, 0)).r < 0.5) return;" + COPY.replace("MORE", "")
    effect = write_unity(unity_program('_Mask ("Mask", 2D) = "black" {}', "", "sampler2D _Mask;", body))
    said = gsbench("shaders", "--effect", effect, "--language", language, "-o", "out").stderr
    assert "Chose _Mask" in said
    assert "NOT VERIFIED" not in said


def test_no_code_for_unity_draws_every_instance_as_the_first():
    text = unity_program("", "", "", COPY.replace("MORE", "o.pos.x += p[0].pos.y"))
    text = text.replace("appdata_base v)", "appdata_base v, uint n : SV_InstanceID)").replace(
        "v.vertex", "v.vertex + n"
    )
    adopt({"a.shader": text})
    assert "SV_InstanceID" in refusal("shaders", "--effect", "./mine", "--language", "unity", "-o", "out")
    assert report_of("verify", "--effect", "./mine", *MESH)["workloads"][0]["language"] == "hlsl"


def layered(declaration="uniform int layers;", count="layers"):
    files = triangle_program(
        f"for (int k = 0; k < {count}; ++k) {{ {hand_on(f'gl_Position.x += float(k) / {count}')} }}", declaration
    )
    return files, {"layers": {"type": "int", "default": 3, "min": 1, "max": 8}}


def test_the_headline_names_the_value_that_the_answer_rests_on():
    files, parameters = layered()
    write_own(files, {"layers": "layers"}, parameters=parameters)
    timed = (*TIMED, "--set", "triangles=20000", "--geometry-only")
    (decision,) = report_of("run", "--effect", "./mine", *timed[2:])["summary"]["decisions"]
    assert decision["assumed"] == {"layers": 3}
    assert decision["headline"].endswith(", for layers = 3") == ("gain" in decision)


def compiles(file, language):
    options = {"vulkan": ("-V", "-o", "out.spv"), "hlsl": ("-D", "-V", "-e", "main", "-S", "vert", "-o", "out.spv")}
    try:
        run("glslangValidator", *options.get(language, ()), file)
    except AssertionError:
        return False
    return True


@pytest.mark.parametrize("language", ["glsl", "essl", "vulkan", "hlsl"])
def test_a_count_is_a_constant_at_the_top_that_cannot_be_changed_unnoticed(language):
    files, parameters = layered()
    write_own(files, {"layers": "layers"}, parameters=parameters)
    vertex = export("./mine", "pulling", "--language", language)[0]
    assert re.search(r"const int \w*layers = 3;", "".join(vertex.read_text().splitlines()[:5]))
    assert "uniform int layers" not in vertex.read_text()
    assert compiles(vertex, language)
    edit(vertex, "layers = 3;", "layers = 4;")
    assert not compiles(vertex, language)


def test_so_is_a_constant_of_an_effect_in_the_format():
    vertex = export("polygon-line", "pulling")[0]
    assert compiles(vertex, "glsl")
    edit(vertex, "const int sides = 6;", "const int sides = 7;")
    assert not compiles(vertex, "glsl")


def test_of_a_vector_only_the_component_that_counts_is_built_in():
    files, parameters = layered("uniform vec2 shape;", "int(shape.x)")
    files["a.geom"] = files["a.geom"].replace("EmitVertex", "gl_Position.y += shape.y; EmitVertex")
    write_own(files, {"shape": [3, 0]})
    assert "const float shape_x = 3.0;" in export("./mine", "pulling", *MESH[:2])[0].read_text()
    edit("out/README.md", "FLOATS(3, 0)", "FLOATS(3, 0.5)")
    write_own(files, {"shape": [3, 0.5]})
    assert share_differing(expected=picture()) == 0


@pytest.mark.parametrize("technique", ["pulling", "compute"])
def test_a_size_that_is_tested_against_zero_stays_a_uniform(technique):
    position = "camera * (gl_in[0].gl_Position + abs(size) * corner)"
    files = square_program(
        head="uniform mat4 camera; uniform float size;",
        position=position,
        before="if (size <= 0.0 && gl_in[0].gl_Position.x < 0.0) return;",
    )
    write_own(files, {"size": 0.02})
    export("./mine", technique)
    readme = Path("out/README.md")
    readme.write_text(readme.read_text().replace("FLOATS(0.0199999996)", "FLOATS(-0.04)"))
    write_own(files, {"size": -0.04})
    gsbench("render", "--effect", "./mine", "--size", "128x128", "-o", "original.png")
    assert share_differing(expected="original.png") == 0


@pytest.mark.parametrize(
    ("offset", "is_still"),
    [
        ("(i == 0 ? mat2(1.0) : mat2(now)) * vec2(0.1)", False),
        ("vec2(moves[i % 2].by)", False),
        ("vec2(i < 9 ? 0.1 : now)", True),
        ("vec2(moves[i % 2].size)", True),
    ],
)
def test_geometry_is_still_unless_the_time_can_reach_it(offset, is_still):
    head = "uniform mat4 camera; uniform float now; struct Move { float by, size; }; uniform Move moves[2];"
    files = square_program(
        head=head, position=f"camera * vec4(gl_in[0].gl_Position.xyz + 0.03 * corner.xyz + vec3({offset}, 0), 1.0)"
    )
    write_own(files, {"now": "time", "moves[0].by": 0, "moves[1].by": "time", "moves.size": 0.1})
    report = report_of("verify", "--effect", "./mine", "--set", "count=50", "--technique", "gs")
    assert report["workloads"][0].get("still", False) == is_still

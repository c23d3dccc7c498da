"""`gsbench shaders --language unity`."""

import re
from pathlib import Path

import pytest
from helpers import ROOT, gsbench, refusal
from unity_script import play
from unity_shaders import SQUARE, export, unity_pass, unity_shader, write_unity

from programs import adopt

SHATTER = ROOT / "examples" / "shatter"
PLAIN = ROOT / "bench" / "experiments" / "plain"


def test_every_pass_loses_its_geometry_stage_and_nothing_else(driver):
    readme = export(SHATTER, env=driver)
    before, after = ((folder / "Shatter.shader").read_text().splitlines() for folder in (SHATTER, Path("out")))
    lost = [line.split()[0:2] for line in before if line not in after]
    assert lost == [["Shader", '"gsbench/Shatter"'], ["[maxvertexcount(3)]"], ["void", "Shatter(triangle"]] + 2 * [
        ["#pragma", "vertex"],
        ["#pragma", "geometry"],
    ]
    assert readme.count("| 3 vertices for each primitive, under static indices |") == 2
    assert "Skinned meshes" in readme and "NOT VERIFIED" not in readme


@pytest.mark.parametrize("technique", ["pulling", "compute"])
def test_the_component_draws_the_objects_mesh_as_the_shader_expects(technique, tmp_path):
    export(SHATTER, "--technique", technique)
    frame = play(Path("out/ShatterDrawer.cs"), "quad", tmp_path)["frames"][1]
    (draw,) = frame["draws"]
    assert draw["indices"] == [0, 1, 2, 3, 4, 5]
    text = "".join(file.read_text() for file in Path("out").glob("Shatter.*"))
    given = set(draw["block"]) | {name for each in frame["dispatches"] for name in each["values"]}
    assert set(re.findall(r"\b_Gsb\w+", text)) <= given
    assert set(re.findall(r"#define \w+ (gsb\w+)", text)) <= given
    assert len(frame["dispatches"]) == Path("out/Shatter.compute").exists() == (technique == "compute")
    assert "gsbVertex * 2 + 1].xyz" not in text and draw["block"]["_GsbVertices"]["count"] == 4 * 2


def test_the_kernel_goes_on_where_its_last_dispatch_ended():
    assert "NOT VERIFIED" not in export(SHATTER, "--technique", "compute", "--limit", "work_groups=2")


def test_an_output_that_no_buffer_holds_is_named_as_the_cause():
    words = ("--language", "unity", "--technique", "compute", "--limit", "storage_block_bytes=50000")
    said = gsbench("shaders", "--effect", SHATTER, *words, "-o", "out", status=1).stderr
    assert "a buffer holds 50,000 here" in said and "Try --technique pulling" in said


def test_a_geometry_shader_that_changes_each_vertex_alone_needs_no_script():
    readme = export(PLAIN / "unity-passthrough", "--for", "webgl2")
    assert "It needs no script" in readme and not list(Path("out").glob("*.cs"))
    assert "#pragma target 3.5" in Path("out/plain.shader").read_text()


def test_shells_share_the_meshs_vertices_and_each_runs_one_turn(tmp_path):
    readme = export(PLAIN / "unity-shells", "--set", "shells=4")
    assert "the mesh's own vertices, 32 times over; each vertex runs only its own turn" in readme
    (draw,) = play(Path("out/PlainDrawer.cs"), "quad", tmp_path)["frames"][0]["draws"]
    assert draw["indices"][6:12] == [index + 4 for index in draw["indices"][:6]] and len(draw["indices"]) == 6 * 32


@pytest.mark.parametrize("technique", ["pulling", "compute"])
def test_strips_that_the_input_decides_in_several_invocations(technique):
    geometry = """[instance(2)] [maxvertexcount(6)]
    void geom(point V input[1], uint side : SV_GSInstanceID, inout TriangleStream<F> stream) {
        for (int i = 0; i < 8; i++) {
            F o = {UnityObjectToClipPos(input[0].at + float3(i % 2 + side * 2, i / 2, 0) * 0.02), float2(side, 0.5)};
            if (frac(input[0].at.x * 5 + i * 0.3) < 0.8) stream.Append(o); else stream.RestartStrip();
        }
    }"""
    readme = export(write_unity(unity_shader(state="Cull Off", geometry=geometry)), "--technique", technique)
    assert "24 vertices for each primitive, which is room for all" in readme


def test_a_keyword_that_changes_the_pattern_or_a_struct_still_works():
    head = """#pragma multi_compile _ FEWER
    #pragma multi_compile _ PUSHED
    struct Input { float4 vertex : POSITION;
    #ifdef PUSHED
    float3 normal : NORMAL;
    #endif
    };"""
    vertex = """V vert(Input v) { V o = {v.vertex};
    #ifdef PUSHED
    o.at.xyz += 0.1 * v.normal;
    #endif
    return o; }"""
    geometry = SQUARE.replace("stream.Append(o);", "\n#ifdef FEWER\nif (i > 0)\n#endif\nstream.Append(o);")
    readme = export(write_unity(unity_shader(state="Cull Off", head=head, vertex=vertex, geometry=geometry)))
    assert "room for all" in readme and "#if defined(PUSHED)" in Path("out/a.shader").read_text()


def test_a_procedural_shader_in_an_include_beside_a_pass_that_stays(tmp_path):
    include = "StructuredBuffer<float3> _Places;\nV vert(uint id : SV_VertexID) { V o = {_Places[id].xyzz}; return o; }"
    own = unity_pass(head='#include "Assets/lib/dots.cginc"', vertex="", geometry="")
    plain = "Pass { CGPROGRAM\n#pragma vertex vert_img\n#pragma fragment other\n// as it was\nENDCG }\n"
    files = {"Assets/lib/dots.cginc": include + SQUARE.replace("SIZE", "0.03")}
    effect = write_unity(unity_shader(plain, own), files, buffers={"_Places.data": "position"})
    readme = export(effect, "--technique", "compute")
    assert "reads `_Places`, which you must set" in readme and "set its material, `count` and `bounds`" in readme
    assert plain in Path("out/a.shader").read_text()
    assert '#include "../../GsbStream.hlsl"' in Path("out/Assets/lib/dots.cginc").read_text()
    (draw,) = play(Path("out/ADrawer.cs"), "none:2", tmp_path)["frames"][0]["draws"]
    assert draw["indices"] == [0, 1, 2, 1, 3, 2, 4, 5, 6, 5, 7, 6]


@pytest.mark.parametrize(
    ("factor", "expected"),
    [("1", "pass 0: "), ("(_Grow > 2.9)", "with _Grow=3,"), ("tex2Dlod(_Map, 0).x", "with white textures,")],
)
def test_nothing_is_written_unless_it_verifies(factor, expected):
    """The new #pragma asks for a lower target, which has no geometry stage."""
    head = "float _Grow; sampler2D _Map;\n#if SHADER_TARGET >= 50\n#define MORE 0.01\n#else\n#define MORE 0.03\n#endif"
    properties = '_Grow ("", Range(0, 3)) = 0\n_Map ("", 2D) = "black" {}'
    effect = write_unity(
        unity_shader(properties=properties, state="Cull Off", head=head, size=f"(0.03 + MORE * {factor})")
    )
    done = gsbench("shaders", "--effect", effect, "--language", "unity", "-o", "out", status=1)
    assert "does not verify in pass 0" in done.stderr and expected in done.stderr and not Path("out").exists()


@pytest.mark.parametrize(
    ("effect", "words", "expected"),
    [
        ("billboard", (), "rewrites a .shader"),
        (SHATTER, ("--technique", "gs"), "name pulling or compute"),
        (SHATTER, ("--for", "webgl2"), "structured buffers"),
    ],
)
def test_what_has_no_replacement_is_refused(effect, words, expected):
    assert expected in refusal("shaders", "--effect", effect, "--language", "unity", *words, "-o", "out")


def test_it_writes_over_an_earlier_export_and_never_over_the_projects_own_shader():
    adopt({"a.shader": unity_shader()})
    export("./mine")
    export("./mine")
    assert "source/a.shader: already exists" in refusal(
        "shaders", "--effect", "./mine", "--language", "unity", "-o", "source"
    )
    assert Path("source/a.shader").read_text() == unity_shader() and not Path("source/GsbStream.hlsl").exists()

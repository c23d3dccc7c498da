"""The replacement for Unity is right for every material: for any values, any keywords, and wherever its passes are."""

import re
from pathlib import Path

import pytest
from helpers import gsbench, refusal
from unity_script import play
from unity_shaders import SQUARE, export, unity_pass, unity_shader, write_unity

from programs import write_files

PLAIN = "a plain vertex shader"
SKIPS = "; each vertex runs only its own turn of the loop"


def forms(effect, *words):
    """What has become of each pass."""
    return re.findall(r"^\| (?:pass \d|Fallback).* \| (.*) \|$", export(effect, *words), re.MULTILINE)


def code_is_right_with(effect, *words):
    """Whether the last export is also the one for other values, at which gsbench compares it with the original."""
    code = Path("out/a.shader").read_text()
    assert "NOT VERIFIED" not in export(effect, *words)
    return Path("out/a.shader").read_text() == code


def ribbon(step, count="6", before=""):
    return f"""[maxvertexcount(24)] void geom(point V input[1], inout TriangleStream<F> stream) {{
        float3 at = input[0].at;
        float bend = 0;
        {before}
        for (int i = 0; i < {count}; i++) {{
            F o = {{UnityObjectToClipPos(at + float3(bend, i * 0.02, 0)), float2(0, 1)}};
            stream.Append(o);
            o.pos.x += 0.05;
            stream.Append(o);
            {step}
        }}
    }}"""


def windy(geometry):
    """No value near the defaults, and none at the end of a range, makes any of these winds blow."""
    head = """float _Gust, _ScriptWind; sampler2D _WindMap;
    #define GUST (_Gust > 7 ? 0.05 : 0)
    #define MAPPED (abs(tex2Dlod(_WindMap, 0).x - 0.25) < 0.1 ? 0.05 : 0)
    void Blow(inout float bend) { bend += GUST; }"""
    properties = '_Gust ("", Float) = 0\n_WindMap ("", 2D) = "black" {}'
    return write_unity(unity_shader(properties=properties, state="Cull Off", head=head, geometry=geometry))


@pytest.mark.parametrize("step", ["bend += GUST;", "at = at + GUST;", "bend = bend * 0.5 + GUST;"])
def test_a_vertex_that_skips_iterations_still_gets_what_they_carry(step):
    effect = windy(ribbon(step))
    assert forms(effect) == ["12 vertices for each primitive, under static indices" + SKIPS]
    assert code_is_right_with(effect, "--set", "_Gust=8")


@pytest.mark.parametrize(
    "step",
    [
        "Blow(bend);",
        "bend += i * _ScriptWind;",
        "at.x += MAPPED;",
        "if (_Gust > 7) { bend = 0.1; }",
        "if (_Gust == 7) continue; bend += 0.01;",
        "stream.Append(o); stream.RestartStrip(); if (_Gust == 9 + i) break;",
    ],
)
def test_no_iteration_is_skipped_that_some_material_needs(step):
    (form,) = forms(windy(ribbon(step)))
    assert form.endswith("under static indices")


def test_iterations_are_skipped_where_a_property_counts_them():
    effect = windy(ribbon("o.pos.y += 0.05; stream.Append(o); stream.RestartStrip();", "3 + _Gust"))
    assert forms(effect) == ["24 vertices for each primitive, under static indices" + SKIPS]
    assert code_is_right_with(effect, "--set", "_Gust=20")


def triangles(extra="", uv="0.5", most="9", **parts):
    """It hands on each triangle, and then does `extra`."""
    geometry = f"""void Copy(V input[3], float lift, inout TriangleStream<F> stream) {{
        for (int i = 0; i < 3; i++) {{
            F o = {{UnityObjectToClipPos(input[i].at * lift), (float2)({uv})}};
            stream.Append(o);
        }}
        stream.RestartStrip();
    }}
    [maxvertexcount({most})] void geom(triangle V input[3], inout TriangleStream<F> stream) {{
        Copy(input, 1, stream);
        {extra}
    }}"""
    return unity_pass(geometry=geometry, **parts)


def under(condition, code="Copy(input, 1.1, stream);"):
    return f"\n#if {condition}\n{code}\n#endif\n"


def keywords(names):
    return "".join(f"#pragma multi_compile _ {name}\n" for name in names)


TWICE = "the mesh's own vertices, 2 times over"


@pytest.mark.parametrize(
    ("head", "extra"),
    [
        (keywords("ABC"), under("defined(A) && defined(B) && defined(C)")),
        (
            keywords("AB") + under("A", "#define FIRST") + under("B && defined(FIRST)", "#define BOTH"),
            under("defined(BOTH)"),
        ),
        (keywords("AB") + '#include "rim.cginc"', "if (HasRim()) Copy(input, 1.1, stream);"),
        ('#include_with_pragmas "keywords.hlsl"', under("A && B")),
        ("#pragma multi_compile A B\n#pragma multi_compile A C", under("B && !C")),
        ("#pragma multi_compile_fwdadd\n#pragma multi_compile_fog", under("!defined(DIRECTIONAL) && FOG_EXP2")),
        ("", under("!defined(SHADER_API_DESKTOP)")),
    ],
    ids=["three", "by macros", "by a function", "of an include", "in two sets", "of lighting", "of the platform"],
)
def test_geometry_behind_several_keywords_has_room(head, extra, tmp_path):
    rim = "bool HasRim() {" + under("A", under("B", "return true;")) + "return false; }"
    files = {"rim.cginc": rim, "keywords.hlsl": keywords("AB")}
    assert forms(write_unity(unity_shader(triangles(extra, head=head)), files)) == [TWICE]
    (draw,) = play(Path("out/ADrawer.cs"), "quad", tmp_path)["frames"][0]["draws"]
    assert len(draw["indices"]) == 2 * 6


def test_keywords_may_change_the_most_vertices_the_invocations_and_a_struct_together():
    head = keywords("AB") + "#if A && B\n#define N 2\n#else\n#define N 1\n#endif\n"
    head += "struct Input { float4 vertex : POSITION;" + under("A && B", "float3 normal : NORMAL;") + "};"
    vertex = "V vert(Input v) { V o = {v.vertex};" + under("A && B", "o.at.xyz += 0.1 * v.normal;") + "return o; }"
    geometry = SQUARE.replace("[maxvertexcount(4)]", "[instance(N)] [maxvertexcount(2 + N)]")
    effect = write_unity(unity_shader(state="Cull Off", head=head, vertex=vertex, geometry=geometry))
    for technique, file in (("pulling", "out/a.shader"), ("compute", "out/a.compute")):
        assert forms(effect, "--technique", technique)[0].startswith("12 vertices for each primitive, which is room")
        assert "#if defined(A) && defined(B)" in Path(file).read_text()


def test_many_keywords_of_the_fragment_stage_cost_no_shortcut():
    names = [f"K{i}" for i in range(40)]
    tint = "float Tint() { float sum = 0;" + "".join(under(name, "sum += 0.01;") for name in names) + "return sum; }"
    vertex = "V vert(appdata_base v) { V o = {v.vertex}; return o; }"
    files = {"both.cginc": under("!defined(BOTH)", "#define BOTH\n" + tint + vertex)}
    head = keywords(names) + '#include "both.cginc"'
    shader = unity_shader(triangles(head=head, vertex="", colour="float4(i.uv, Tint(), 1)"))
    assert forms(write_unity(shader, files)) == [PLAIN]


def test_an_output_counts_that_the_fragment_stage_reads_only_under_keywords():
    def wireframe(colour):
        return forms(write_unity(unity_shader(triangles(uv="i == 1", head=keywords("AB"), colour=colour))))

    assert wireframe("1") == [PLAIN]
    assert wireframe(under("A && B", "i.uv.x *") + "1") == ["3 vertices for each primitive, under static indices"]


def test_with_too_many_combinations_it_takes_the_form_that_needs_no_proof():
    names = "ABCDEFGH"
    vertex = "V vert(appdata_base v) { V o = {v.vertex};" + under("A && H", "o.at.xyz += v.normal;") + "return o; }"
    head = keywords(names) + "#if A && B\n#define MOST 6\n#else\n#define MOST 3\n#endif"
    readme = export(
        write_unity(unity_shader(triangles(under(" && ".join(names)), most="MOST", head=head, vertex=vertex)))
    )
    assert "| 12 vertices for each primitive, which is room" in readme and "Too many combinations" in readme
    assert "VertexAttribute.Normal" in Path("out/ADrawer.cs").read_text()


def test_a_combination_that_the_author_refuses_needs_no_proof_and_one_that_cannot_be_read_has_none():
    def with_both(code):
        return export(write_unity(unity_shader(triangles(under("A && B", code + "\nreturn;"), head=keywords("AB")))))

    assert PLAIN in with_both("#error Choose one")
    readme = with_both('#include "lost.cginc"')
    assert "room for all" in readme and "pass 0 with A on and B on, which gsbench cannot read" in readme


def test_a_combination_that_does_not_compile_has_no_proof_either():
    readme = export(write_unity(unity_shader(triangles(under("SHADER_API_METAL", "MetalOnly();")))))
    assert "room for all" in readme and "NOT VERIFIED: pass 0 with SHADER_API_METAL on" in readme


def test_no_compute_shader_is_written_for_geometry_that_depends_on_the_light():
    effect = write_unity(unity_shader(triangles(under("SPOT"), head="#pragma multi_compile_fwdadd")))
    words = ("--language", "unity", "--technique", "compute", "-o", "out")
    assert "which Unity does not set for a compute shader" in refusal("shaders", "--effect", effect, *words)


def test_a_fault_in_the_fragment_function_does_not_hide_a_combination():
    colour = "1;" + under("A", "ONLY_ONE(1, 2);") + "\nreturn 0"
    head = keywords("A") + "#define ONLY_ONE(a) a"
    assert forms(write_unity(unity_shader(triangles(under("A"), head=head, colour=colour)))) == [TWICE]


def test_a_keyword_may_add_invocations_to_copies():
    head = keywords("A") + under("A", "#define N 3\n#else\n#define N 1")
    shader = unity_shader(triangles(head=head)).replace("[maxv", "[instance(N)] [maxv")
    shader = shader.replace("geom(", "geom(uint n : SV_GSInstanceID, ").replace("(input, 1,", "(input, 1 + 0.1 * n,")
    assert forms(write_unity(shader)) == ["the mesh's own vertices, 3 times over"]


def test_a_keyword_of_the_geometry_stage_becomes_one_of_every_stage():
    head = "#pragma shader_feature_local_geometry RIM"
    assert forms(write_unity(unity_shader(triangles(under("RIM"), head=head)))) == [TWICE]
    assert "#pragma shader_feature_local RIM" in Path("out/a.shader").read_text()


def test_copies_keep_their_order_where_a_material_can_turn_blending_on():
    shader = unity_shader(
        triangles("Copy(input, 1.1, stream);", state="Blend [_Source] [_Target]"),
        properties='_Source ("", Float) = 1\n_Target ("", Float) = 0',
    )
    assert forms(write_unity(shader)) == ["6 vertices for each primitive, under static indices"]


@pytest.mark.parametrize("technique", ["pulling", "compute"])
def test_each_call_of_a_stage_begins_with_globals_of_its_own(technique):
    head = "float _Drift; static float calls = 1, lift = 0;\nvoid Raise(inout float by) { by += _Drift; }"
    vertex = "V vert(appdata_base v) { V o = {v.vertex}; o.at.y += calls++ * _Drift; Raise(lift); return o; }"
    geometry = SQUARE.replace("point V input[1]", "triangle V input[3]").replace(
        "input[0].at", "input[i % 3].at + lift"
    )
    geometry = "[instance(2)]" + geometry.replace("o.uv = corner", "Raise(lift); o.uv = input[2].at.xy + corner")
    effect = write_unity(
        unity_shader(properties='_Drift ("", Float) = 0', state="Cull Off", head=head, vertex=vertex, geometry=geometry)
    )
    export(effect, "--technique", technique)
    assert code_is_right_with(effect, "--technique", technique, "--set", "_Drift=0.05")


@pytest.mark.parametrize(
    ("passes", "expected"),
    [
        (
            [triangles(vertex="V vert(appdata_base v) { static int n = 0; V o = {v.vertex + n++}; return o; }")],
            "make it a global",
        ),
        (
            [unity_pass(state="Cull Off"), triangles("Copy(input, 1.1, stream);")],
            "takes a triangle where pass 0 takes a point",
        ),
        (
            [
                triangles(
                    head=keywords("ABCDEFGHI")
                    + under("A+B+C+D+E+F+G+H+I > 8", "#define MOST 6\n#else\n#define MOST 3"),
                    most="MOST",
                )
            ],
            "over 256 combinations",
        ),
        (
            [
                triangles(
                    head=under("SHADER_STAGE_VERTEX", "#define K 2\n#else\n#define K 1"),
                    uv="K",
                    vertex="V vert(appdata_base v) { V o = {v.vertex * K}; return o; }",
                )
            ],
            "gives one name two meanings",
        ),
    ],
    ids=["static", "inputs", "keywords", "stages"],
)
def test_what_cannot_be_right_for_every_material_is_refused_with_its_line(passes, expected):
    said = refusal("shaders", "--effect", write_unity(unity_shader(*passes)), "--language", "unity", "-o", "out")
    assert expected in said and re.search(r"a\.shader:\d+", said)


HEAD = "void geom(point V input[1], inout TriangleStream<F> stream)"
VERTEX = "V vert(appdata_base v) { V o = {v.vertex}; return o; }"


@pytest.mark.parametrize(
    "geometry",
    [
        "#define HALF (0.5)" + SQUARE,
        "#define MAX(a, b) \\\n  max(a, b)" + SQUARE,
        under("!defined(NEVER)", SQUARE),
        SQUARE.replace(HEAD, "#if (1)\n" + HEAD + "\n#endif\n"),
        SQUARE.replace(HEAD + " {", under("defined(NEVER)", HEAD + " {\n#else\n" + HEAD + " {")),
        "#pragma warning(disable : 3206)" + SQUARE,
        "#define STREAM inout TriangleStream<F> stream" + SQUARE.replace("inout TriangleStream<F> stream", "STREAM"),
    ],
    ids=["define", "continued", "if", "after the attribute", "two heads", "pragma", "stream in a macro"],
)
def test_a_directive_may_stand_before_the_geometry_function(geometry):
    assert "4 vertices" in forms(write_unity(unity_shader(state="Cull Off", geometry=geometry)))[0]


@pytest.mark.parametrize(
    ("parts", "technique"),
    [
        ({"geometry": "#ifdef SHADER_STAGE_GEOMETRY" + SQUARE + "\n#endif"}, "pulling"),
        (
            {"vertex": "", "geometry": under("SHADER_STAGE_VERTEX", VERTEX + "\n#elif SHADER_STAGE_GEOMETRY" + SQUARE)},
            "pulling",
        ),
        ({"vertex": "", "geometry": under("!defined(SHADER_STAGE_GEOMETRY)", VERTEX + "\n#else" + SQUARE)}, "compute"),
        (
            {"head": under("SHADER_STAGE_GEOMETRY", "#define WIDTH 0.03\n#else\n#define WIDTH 0"), "size": "WIDTH"},
            "pulling",
        ),
        (
            {"geometry": SQUARE.replace("o.uv =", "\n#ifndef SHADER_STAGE_VERTEX\no.pos.x += 0.1;\n#endif\no.uv =")},
            "compute",
        ),
    ],
    ids=["function", "elif", "else", "macro", "statement"],
)
def test_code_under_a_stages_macro_keeps_its_meaning(parts, technique):
    assert "4 vertices" in forms(write_unity(unity_shader(state="Cull Off", **parts)), "--technique", technique)[0]
    assert "#ifdef SHADER_STAGE_VERTEX\nStructuredBuffer" in Path("out/a.shader").read_text()


def named(name, *subshaders, end=""):
    return f'Shader "{name}" {{\n' + "".join(f"SubShader {{\n{each}\n}}\n" for each in subshaders) + end + "\n}\n"


def test_new_and_the_export_follow_a_use_pass_and_a_fallback():
    rim = triangles(uv="i", state='Name "Rim"', head='#include "rim.cginc"')
    outer = named("Tests/Outer", triangles() + 'UsePass "Tests/Rims/RIM"', end='Fallback "Tests/Middle"')
    files = {
        "Materials/a.shader": outer,
        "Library/rims.shader": named("Tests/Rims", rim),
        "Library/rim.cginc": "// empty",
        "Library/middle.shader": named("Tests/Middle", 'UsePass "Tests/Rims/RIM"', end='Fallback "Diffuse"'),
    }
    write_files(files, "Assets")
    assert (
        'UsePass "Tests/Rims/RIM" is not timed' in gsbench("new", "mine", "--from", "Assets/Materials/a.shader").stdout
    )
    readme = export("./mine")
    assert "| pass 0 (Rim) of Tests/Rims | 3 vertices" in readme and "WARNING" not in readme
    text = "".join(file.read_text() for file in Path("out").rglob("*.shader"))
    used = set(re.findall(r'UsePass "(.*)/RIM"', text) + re.findall(r'Fallback "(.*)"', text))
    assert len(used) == 3 and used - set(re.findall(r'Shader "(.*)"', text)) == {"Diffuse"}


def test_every_subshader_is_rewritten_and_what_cannot_be_followed_is_named():
    second = 'UsePass "Tests/Own/MAIN"\nUsePass "Lost/Wire/EDGES"\nUsePass "Legacy Shaders/VertexLit/SHADOWCASTER"'
    shader = named("Tests/Own", triangles(state='Name "Main"'), second, triangles("Copy(input, 1.1, stream);"))
    done = gsbench("shaders", "--effect", write_unity(shader), "--language", "unity", "-o", "out")
    assert re.findall(r"WARNING: `(.*)` was not followed", done.stderr) == ['UsePass "Lost/Wire/EDGES"']
    text = Path("out/a.shader").read_text()
    assert 'UsePass "{}/MAIN"'.format(*re.findall(r'Shader "(.*)"', text)) in text and "#pragma geometry" not in text
    assert f"| pass 4 in SubShader 2 | {TWICE} |" in Path("out/README.md").read_text()

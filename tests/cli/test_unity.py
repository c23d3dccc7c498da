"""Unity's .shader files, as they are."""

import json
import struct
from pathlib import Path

import numpy as np
import pytest
from helpers import BRIEF, ROOT, cases, refusal, report_of
from unity_shaders import STAGES, picture, unity_pass, unity_shader, vertices, write_unity

from programs import adopt, verified, write_files

ONE = ("--set", "count=1")  # which lies at the origin
PLAIN = ROOT / "bench" / "experiments" / "plain"


def middle(effect, *words):
    return picture(effect, *ONE, *words)[32, 32].tolist()


def line_of(text, word):
    return text[: text.index(word)].count("\n") + 1


def test_properties_are_parameters_with_their_defaults_and_ranges():
    properties = """
        [Header(See http://example.org, and more)] _Size ("Half a side", Range(0.01, 0.5)) = .05
        [IntRange] _Steps("Steps", range (1, 8)) = 3  // a comment
        _Tint ("Tint", Color) = (1, 0.5, 0.25)
        count ("A name of gsbench's", Float) = -2
        _MainTex ("Picture", 2D) = "white" { }"""
    shader = unity_shader(properties=properties, head="float _Size; half3 _Tint;", size="_Size", colour="_Tint.rgbr")
    said, manifest = adopt({"a.shader": shader})
    assert "_Size=0.05 _Steps=3 _Tint.r=1 _Tint.g=0.5 _Tint.b=0.25 _Tint.a=1 my_count=-2" in said
    assert "not Unity's" in said and "simple lighting" in said
    assert manifest["shaders"] == {"unity": "a.shader"} and "uniforms" not in manifest
    assert Path("mine/a.shader").read_text() == shader
    verified()
    assert np.linalg.norm(vertices("./mine", *ONE, "--set", "_Size=0.3"), axis=1) == pytest.approx(0.3 * 2**0.5, 1e-3)
    assert middle("./mine", "--set", "_Tint.b=1") == pytest.approx([255, 128, 255], abs=1)
    assert "0.01 to 0.5" in refusal("verify", "--effect", "./mine", "--set", "_Size=0.6")
    assert "_Steps" in refusal("verify", "--effect", "./mine", "--set", "_Steps=2.5")


def test_a_manifest_changes_a_default_and_cannot_hide_a_property():
    shader = unity_shader(properties='_Size ("", Float) = 0.1', head="float _Size;", size="_Size")
    radius = np.linalg.norm(vertices(write_unity(shader, parameters={"_Size": 0.2}), *ONE), axis=1)
    assert radius == pytest.approx(0.2 * 2**0.5, 1e-3)
    assert "is a property" in refusal("verify", "--effect", write_unity(shader, uniforms={"_Size": 0.2}))


def test_textures_get_their_defaults_and_the_main_one_a_picture():
    properties = '_Mask ("", 2D) = "red" {}\n_MainTex ("", 2D) = "black" {}'
    head = "sampler2D _Mask, _MainTex;\nfloat4 look(sampler2D map, float2 uv) { return tex2D(map, uv); }"
    mask = write_unity(unity_shader(properties=properties, head=head, size="0.9", colour="look(_Mask, i.uv)"))
    assert middle(mask) == [255, 0, 0]
    main = write_unity(unity_shader(properties=properties, head=head, size="0.9", colour="look(_MainTex, i.uv)"))
    assert len(np.unique(picture(main, *ONE)[20:44, 20:44].reshape(-1, 3), axis=0)) > 100


def test_the_report_says_whose_times_they_are_and_names_the_code_for_unity():
    report = report_of(
        "run",
        "--effect",
        write_unity(unity_shader()),
        "--set",
        "count=200",
        "--rounds",
        "8",
        "--timer",
        "wall",
        "--no-page",
    )
    (decision,) = report["summary"]["decisions"]
    assert report["workloads"][0]["language"] == "unity"
    assert "OpenGL's" in decision["text"] and "not Unity's" in decision["text"] and "lighting" in decision["text"]
    assert "--technique pulling --set count=200 --language unity" in json.dumps(decision).replace(
        "instanced", "pulling"
    ).replace("compute", "pulling")


KEYWORDS = """
#pragma multi_compile_local SMALL MEDIUM LARGE
#pragma shader_feature _WIDE_ON
#pragma shader_feature _ _SHAPE_FLAT _SHAPE_TALL
#if defined(SMALL)
#define BASE 1
#elif defined(MEDIUM)
#define BASE 2
#else
#define BASE 3
#endif
float extra;
float side() {
    float all = BASE;
    #ifdef _WIDE_ON
    all += 10 + extra;
    #endif
    #ifdef _SHAPE_TALL
    all += 20;
    #endif
    return all / 100;
}"""


@pytest.mark.parametrize(
    ("settings", "side"),
    [
        ("time=0", 21),
        ("LARGE=true", 23),
        ("SMALL=false", 22),
        ("_Wide=1", 31),
        ("_WIDE_ON=true", 31),
        ("_Shape=0", 1),
        ("_SHAPE_TALL=false", 1),
    ],
)
def test_keywords_are_set_by_name_or_by_their_properties(settings, side):
    properties = '[Toggle] _Wide ("", Float) = 0\n[KeywordEnum(Flat, Tall)] _Shape ("", Float) = 1'
    effect = write_unity(unity_shader(properties=properties, head=KEYWORDS, size="side()"))
    assert np.linalg.norm(vertices(effect, *ONE, "--set", settings)[0]) == pytest.approx(side / 100 * 2**0.5, 1e-3)


def test_a_keyword_is_swept_and_what_it_leaves_unset_is_named():
    effect = write_unity(unity_shader(head=KEYWORDS, size="side()"))
    report = report_of("verify", "--effect", effect, "--set", "count=20", "--set", "_WIDE_ON=false,true")
    assert {case["status"] for case in cases(report)} == {"ok"}
    assert ["Nothing sets extra" in each["caveat"] for each in report["workloads"]] == [False, True]


BACKGROUND = np.array([23, 28, 41])
HALF = "float4(0.8, 0.4, 0.2, 0.5)"
INK = np.array([204, 102, 51])


@pytest.mark.parametrize(
    ("state", "expected"),
    [
        ("", INK),
        ("Cull Front", BACKGROUND),
        ("Cull [_Cull]", BACKGROUND),
        ("Blend SrcAlpha OneMinusSrcAlpha", (INK + BACKGROUND) / 2),
        ("Blend One One, Zero One", INK + BACKGROUND),
        ("Blend DstColor Zero", INK * BACKGROUND / 255),
        ("Blend [_Source] One", INK / 2 + BACKGROUND),
        ("BlendOp Sub Blend 0 One One Blend 1 Zero Zero", INK - BACKGROUND),
        ("Blend One One BlendOp Min", BACKGROUND),
    ],
)
def test_the_pass_keeps_its_state(state, expected):
    properties = '_Cull ("", Float) = 1\n_Source ("", Float) = 5'
    effect = write_unity(unity_shader(properties=properties, state=state, size="0.5", colour=HALF))
    assert picture(effect, *ONE)[0, 0].tolist() == pytest.approx(BACKGROUND, abs=1)
    assert middle(effect) == pytest.approx(expected, abs=2)


@pytest.mark.parametrize(("state", "red"), [("", 255), ("ZTest Less", 0), ("ZTest Less ZWrite Off", 255)])
def test_the_later_of_two_at_one_depth_wins_as_in_unity(state, red):
    twice = """[maxvertexcount(6)] void geom(point V input[1], inout TriangleStream<F> stream) {
        for (int i = 0; i < 6; i++) {
            F o = {float4(i % 3 == 2 ? 1 : -1, i % 3 == 1 ? 2 : -0.5, 0, 1), float2(i / 3, 0)};
            stream.Append(o);
            if (i == 2) stream.RestartStrip();
        }
    }"""
    assert middle(write_unity(unity_shader(state=state, geometry=twice)))[0] == red


def test_state_that_is_not_kept_is_named():
    state = "ZTest Greater AlphaToMask On Offset -1, -1 Stencil { Ref 1 Comp Always Pass Replace }"
    said, _ = adopt({"a.shader": unity_shader(state=state)})
    assert "not kept: ZTest Greater; AlphaToMask On; Offset -1 -1; Stencil." in said


def test_the_axes_are_unitys():
    """From the front, x is to the right and z is away; and in view space the camera looks down -z."""
    dots = """[maxvertexcount(4)] void geom(point V input[1], inout TriangleStream<F> stream) {
        for (int i = 0; i < 4; i++) {
            float3 at = float3(0.3 + 0.4 * (i / 2), 0.3 + 0.4 * (i % 2), 0);
            F o = {UnityObjectToClipPos(at), float2(_WorldSpaceCameraPos.z < 0, UnityObjectToViewPos(at).z < 0)};
            stream.Append(o);
        }
    }"""
    drawn = picture(write_unity(unity_shader(geometry=dots)), *ONE, "--set", "camera_yaw=0", "--set", "camera_pitch=0")
    assert drawn[17, 46].tolist() == [255, 255, 255] and drawn[17, 17].sum() < 120


def test_faces_that_show_only_from_below_turn_the_camera():
    floor = """[maxvertexcount(3)] void geom(point V input[1], inout TriangleStream<F> stream) {
        for (int i = 0; i < 3; i++) {
            F o = {UnityObjectToClipPos(input[0].at + 0.1 * float3(i == 1, 0, i == 2)), float2(1, 1)};
            stream.Append(o);
        }
    }"""
    said, manifest = adopt({"a.shader": unity_shader(geometry=floor)})
    assert manifest["parameters"]["camera_pitch"] < 0 and "WARNING" not in said


def test_a_default_that_draws_nothing_is_changed_by_new_and_named_by_verify():
    properties = '_Ramp ("", Range(0, 1)) = 0\n_Size ("", Float) = 40'
    geometry = unity_pass().split("[maxvertexcount(4)]")[1].split("float4 frag")[0]
    gated = "[maxvertexcount(4)]" + geometry.replace("for (", "if (_Ramp > 0) for (").replace("0.03", "_Size")
    shader = unity_shader(properties=properties, head="float _Ramp, _Size;", geometry=gated)
    assert adopt({"a.shader": shader})[1]["parameters"] == {"_Ramp": 0.5}
    report = report_of("verify", "--effect", write_unity(shader), "--set", "count=1000", "--technique", "gs")
    doubt = report["workloads"][0]["doubt"]
    assert "emits nothing. With --set _Ramp=" in doubt and " --set _Size=" in doubt


def passes():
    plain = "Pass { CGPROGRAM\n#pragma vertex vert_img\n#pragma fragment frag\nENDCG }\n"
    shadow = unity_pass(state='Tags { "LightMode" = "ShadowCaster" }', size="0.01")
    return unity_shader(plain, shadow, unity_pass(state='Name "Main"', size="0.02"), unity_pass(size="0.04"))


@pytest.mark.parametrize(("words", "side"), [((), 0.02), (("--pass", "shadowcaster"), 0.01), (("--pass", "3"), 0.04)])
def test_the_main_pass_is_taken_unless_another_is_named(words, side):
    said, manifest = adopt({"a.shader": passes()}, *words)
    assert np.linalg.norm(vertices("./mine", *ONE)[0]) == pytest.approx(side * 2**0.5, 1e-3)
    if not words:
        assert (
            "pass 2 (Main) is taken; --pass takes another with a geometry shader: pass 1 (ShadowCaster), pass 3" in said
        )


PARTICLES = """struct Particle { float3 at; float3 velocity; float age; float2 drift; };
StructuredBuffer<Particle> _Particles;"""


@pytest.mark.parametrize("number", ["SV_VertexID", "SV_InstanceID"])
def test_a_procedural_draw_reads_a_buffer_that_is_packed_as_unitys(number):
    vertex = f"""V vert(uint id : {number}) {{
        Particle p = _Particles[id];
        V o = {{float4(p.at + p.velocity * p.age + float3(p.drift, 0), 1)}};
        return o;
    }}"""
    shader = unity_shader(head=PARTICLES, vertex=vertex)
    _, manifest = adopt({"a.shader": shader})
    assert manifest["buffers"]["_Particles.data.at"] == "position"
    verified()
    effect = write_unity(shader, buffers={"_Particles": {"file": "particles.bin"}})
    Path("mine/particles.bin").write_bytes(struct.pack("18f", *[0.1] * 9, 0.1, 0.2, 0.3, 1, 0, -1, 0.5, -0.2, 0.1))
    centres = vertices(effect, "--set", "count=2").reshape(2, 6, 3).mean(1)
    assert centres == pytest.approx(np.array([[0.21, 0.21, 0.11], [0.4, 0.3, -0.2]]), abs=1e-3)
    Path("mine/particles.bin").write_bytes(bytes(48))
    assert "48 bytes, and an element of the buffer has 36" in refusal("render", "--effect", effect, "-o", "a.png")


def test_includes_are_found_as_in_a_project_and_copied_for_every_keyword():
    head = """#pragma shader_feature BIG
        #ifdef BIG
        #include "Packages/com.me.sizes/Big.cginc"
        #else
        #include "Assets/lib\\SMALL.cginc"
        #endif"""
    files = {
        "Assets/Shaders/a.shader": unity_shader(head=head, size="SIDE"),
        "Assets/Lib/Small.cginc": "#define SIDE 0.02",
        "Packages/com.me.sizes/Big.cginc": "#define SIDE 0.05",
    }
    adopt(files)
    Path("source").rename("gone")
    assert np.linalg.norm(vertices("./mine", *ONE, "--set", "BIG=true")[0]) == pytest.approx(0.05 * 2**0.5, 1e-3)


def test_the_real_includes_win_over_the_stand_ins():
    real = """float4x4 unity_MatrixV, glstate_matrix_projection;
        #define UNITY_MATRIX_P glstate_matrix_projection
        struct appdata_base { float4 vertex : POSITION; };
        float3 UnityObjectToViewPos(float3 p) { return mul(unity_MatrixV, float4(p + 0.25, 1)); }"""
    write_files({"UnityCG.cginc": real, "HLSLSupport.cginc": "", "UnityShaderVariables.cginc": ""}, "editor")
    said, _ = adopt({"a.shader": unity_shader()}, "-I", "editor")
    assert "stands in" not in said
    assert vertices("./mine", *ONE).mean(0) == pytest.approx([0.25] * 3, abs=1e-3)


URP = """Shader "Tests/URP" { Properties { _BaseMap ("", 2D) = "white" {} }
HLSLINCLUDE
#include "Packages/com.unity.render-pipelines.universal/ShaderLibrary/Core.hlsl"
#include "Packages/com.unity.render-pipelines.universal/ShaderLibrary/Lighting.hlsl"
TEXTURE2D(_BaseMap); SAMPLER(sampler_BaseMap);
CBUFFER_START(UnityPerMaterial)
float4 _BaseMap_ST;
CBUFFER_END
struct Attributes { float4 positionOS : POSITION; float3 normalOS : NORMAL; UNITY_VERTEX_INPUT_INSTANCE_ID };
struct Varyings { float4 positionCS : SV_POSITION; float3 normalWS : TEXCOORD0; UNITY_VERTEX_OUTPUT_STEREO };
ENDHLSL
SubShader { Pass { Tags { "LightMode" = "UniversalForward" }
HLSLPROGRAM
STAGES
Attributes vert(Attributes v) { UNITY_SETUP_INSTANCE_ID(v); return v; }
[maxvertexcount(3)] void geom(triangle Attributes v[3], inout TriangleStream<Varyings> stream) {
    for (int i = 0; i < 3; i++) {
        Varyings o = (Varyings)0;
        o.normalWS = TransformObjectToWorldNormal(v[i].normalOS);
        o.positionCS = TransformWorldToHClip(GetVertexPositionInputs(v[i].positionOS.xyz).positionWS * 0.5);
        stream.Append(o);
    }
}
half4 frag(Varyings i) : SV_Target {
    Light light = GetMainLight();
    return SAMPLE_TEXTURE2D(_BaseMap, sampler_BaseMap, TRANSFORM_TEX(i.normalWS, _BaseMap)) *
           saturate(dot(i.normalWS, light.direction));
}
ENDHLSL } } }""".replace("STAGES\n", STAGES)


def test_a_shader_for_urp():
    said, _ = adopt({"a.shader": URP})
    assert "WARNING" not in said
    size = ("--set", "triangles=200")
    assert vertices("./mine", *size) == pytest.approx(vertices("passthrough", *size) / 2, abs=1e-3)


@pytest.mark.parametrize("name", ["billboard", "dissolve", "passthrough", "pyramid", "shells"])
def test_a_unity_shader_gets_the_forms_of_its_twin_in_glsl(name):
    def forms(folder):
        report = report_of(
            "verify", "--effect", PLAIN / folder, "--size", "64x64", "--technique", "compute,pulling,instanced"
        )
        return [case["form"] for case in cases(report) if not case["technique"].startswith("port-")]

    assert forms(f"unity-{name}") == forms(name)


def test_every_stand_in_can_be_included_beside_its_pipelines_core():
    names = json.loads((ROOT / "shaders/unity/includes.json").read_text())
    built_in = "\n".join(f'#include "{name}"' for name in names if not name.startswith("Packages"))
    assert len(vertices(write_unity(unity_shader(head=built_in)), *ONE)) == 6
    packages = "\n".join(f'#include "{name}"' for name in names if "/ShaderLibrary/" in name)
    assert (
        len(
            vertices(write_unity(URP.replace("CBUFFER_START(", packages + "\nCBUFFER_START(")), "--set", "triangles=20")
        )
        > 0
    )


@pytest.mark.parametrize(
    ("shader", "at", "words"),
    [
        (unity_shader(size="oops"), "oops", "'oops' : unknown variable"),
        (unity_shader(colour="UnityLacks(i.uv)"), "UnityLacks", "give `new` the real ones with -I"),
        (unity_shader(colour="tex2D(1)"), "tex2D", "--entry fragment:none"),
        (unity_shader(head='#include "Lost.cginc"', size="LOST"), "Lost", "Lost.cginc: no such file"),
        (unity_shader(head="#error too old"), "#error", "too old"),
        (unity_shader(head="#pragma hull Hull"), "#pragma hull", "tessellation"),
        (unity_shader("CGPROGRAM\n#pragma surface surf Lambert\nENDCG\n"), "#pragma", "surface shader"),
        (unity_shader(state="Blend One Two"), "Blend", "Two is none of Zero, One"),
        (unity_shader(properties='_A ("", Matrix) = 1'), "_A", "a property's type"),
        (unity_shader().replace("ENDCG", ""), "CGPROGRAM", "has no ENDCG"),
        (unity_shader(geometry="void geom(V input[1]) {}"), "void geom", "needs [maxvertexcount(N)]"),
        (
            unity_shader(head="RWStructuredBuffer<float> _Log;", size="(_Log[0] = 1)"),
            "(_Log[0]",
            "writes to memory",
        ),
        (
            unity_shader(
                head="sampler2D a, b; float4 f(float t) { sampler2D c = a;\nif (t > 0) c = b; return tex2D(c, t); }",
                colour="f(i.uv.x)",
            ),
            "c = b",
            "cannot choose a texture",
        ),
    ],
    ids=lambda value: value if len(value) < 20 else "",
)
def test_errors_name_the_line(shader, at, words):
    message = refusal("new", "mine", "--from", *write_files({"a.shader": shader}))
    assert f"a.shader:{line_of(shader, at)}: " in message and words in message
    assert not Path("mine").exists()


def test_an_error_in_an_include_names_that_file():
    files = {
        "a.shader": unity_shader(head='#include "b.cginc"', size="side()"),
        "b.cginc": "/*\n*/\n#define A \\\n 1\nfloat side() {\n return oops; }",
    }
    assert "b.cginc:6: " in refusal("new", "mine", "--from", *write_files(files))


def test_the_fragment_shader_is_left_out_only_when_asked_and_that_is_said():
    said, manifest = adopt({"a.shader": unity_shader(colour="UnityLacks()")}, "--entry", "fragment:none")
    assert manifest["shaders"]["fragment"] is False and "The fragment shader is left out" in said
    report = report_of("run", "--effect", "./mine", "--set", "count=50", *BRIEF, "--no-page")
    assert "The fragment shader is left out" in report["summary"]["decisions"][0]["text"]


def test_a_black_default_is_answered_with_an_ordinary_colour():
    shader = unity_shader(properties='[HDR] _Tint ("", Color) = (0, 0, 0, 1)', head="half4 _Tint;", colour="_Tint")
    said, _ = adopt({"a.shader": shader})
    assert "The likely cause is '_Tint.r': with 1 it draws" in said

"""Direct3D's HLSL and .fx files, and what HLSL means."""

import json
from pathlib import Path

import numpy as np
import pytest
from helpers import cases, gsbench, refusal, report_of, run
from hlsl_probes import PROBES, SHARED
from unity_shaders import picture, unity_shader, vertices, write_unity

from programs import adopt, square_program, verified, write_files

ONE = ("--set", "count=1")


@pytest.mark.parametrize("technique", ["gs", "pulling"])
def test_hlsl_means_what_microsoft_says(technique):
    functions = "".join(
        f"{head}\nfloat3 probe{i}() {{ {body} }}\n" for i, (head, body, _) in enumerate(PROBES.values())
    )
    appends = "".join(f"o.pos = UnityWorldToClipPos(probe{i}() / 200); stream.Append(o);\n" for i in range(len(PROBES)))
    geometry = f"[maxvertexcount(150)] void geom(point V input[1], inout PointStream<F> stream) {{ F o;\n{appends}}}"
    properties = 'one ("", Float) = 1 _Tint ("", Vector) = (1, 2, 3, 4) _Shade ("", Vector) = (1, 2, 3, 4)'
    properties += ' _Gain ("", Float) = 2 _Other ("", Float) = 5 _Third ("", Float) = 7'
    properties += ' _Full ("", 2D) = "white" {} _Red ("", 2D) = "white" {} _MainTex ("", 2D) = "white" {}'
    effect = write_unity(unity_shader(properties=properties, head=SHARED + functions, geometry=geometry, colour="1"))
    found = dict(zip(PROBES, (200 * vertices(effect, *ONE, "--technique", technique)).tolist(), strict=True))
    assert found == {name: pytest.approx(expected, abs=0.01) for name, (_, _, expected) in PROBES.items()}


def probe_shader(head, value):
    geometry = f"""[maxvertexcount(1)] void geom(point V input[1], inout PointStream<F> stream) {{
        F o; o.pos = UnityWorldToClipPos(({value}) / 200.0); stream.Append(o);
    }}"""
    return unity_shader(head=head, geometry=geometry, colour="1")


ROWS = "#pragma pack_matrix(row_major)\n"


@pytest.mark.parametrize(
    ("head", "floats", "row", "expected"),
    [
        ("struct E { row_major float4x4 m; };", 16, "_E[1].m[1].xyz", (20, 21, 22)),
        ("struct E { float4x4 c; row_major float2x3 m; };", 22, "_E[1].m[1] + _E[0].c[0].xyz", (41, 46, 51)),
        (
            "struct I { row_major float3x3 m[2]; }; struct E { I i; float2x2 c; };",
            22,
            "_E.Load(0).i.m[1][0]",
            (9, 10, 11),
        ),
        (ROWS + "struct E { float3x3 m; column_major float3x3 c; };", 18, "_E[0].m[1] + _E[0].c[0]", (12, 16, 20)),
        (
            f"struct I {{ float3x3 c; }};\n{ROWS}struct E {{ I i; float3x3 m; }};",
            18,
            "_E[0].i.c[0] + _E[0].m[0]",
            (9, 13, 17),
        ),
        (f"#if 0\n{ROWS}#endif\nstruct E {{ float3x3 m; }};", 9, "_E[0].m[0]", (0, 3, 6)),
        (ROWS + "struct E { float4x3 m; };", 12, "_E[0].m[3]", (9, 10, 11)),
    ],
    ids=["rows", "both", "nested", "pragma", "before the pragma", "skipped pragma", "not square"],
)
def test_each_matrix_in_a_buffer_has_its_own_order(head, floats, row, expected):
    shader = probe_shader(f"{head}\nStructuredBuffer<E> _E;", row)
    effect = write_unity(shader, buffers={"_E": {"file": "e.bin"}})
    np.arange(2 * floats, dtype=np.float32).tofile("mine/e.bin")
    assert 200 * vertices(effect, *ONE)[0] == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("row", ["_E[0].m[1]", "second(_E[0])"])
@pytest.mark.parametrize(("value", "expected"), [([1, 2, 3, 4, 5, 6], (4, 5, 6)), ("identity", (0, 1, 0))])
def test_a_manifest_names_a_matrix_whatever_its_order_and_needs_no_unread_one(row, value, expected):
    head = "struct E { float4x4 c; row_major float2x3 m; }; StructuredBuffer<E> _E;"
    shader = probe_shader(head + "\nfloat3 second(E e) { return e.m[1]; }", row)
    assert "nothing sets '_E.data.m'" in refusal("verify", "--effect", write_unity(shader), *ONE)
    effect = write_unity(shader, buffers={"_E.data.m": value})
    assert 200 * vertices(effect, *ONE)[0] == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("return float2(1, 2);", "cannot convert from 'float2' to 'float3'"),
        ("return 1.5 & 1;", "'&' needs integers"),
        ("float3 v = {1, 2, 3, 4}; return v;", "too many values for a float3"),
        ("float3 v = 0; v.xx = 1; return v;", "this float2 cannot be assigned to"),
        ("return either(float4(1, 2, 3, 4));", "'either' : several overloads fit (float4) equally well"),
        ("return ((float2x2)1)._33;", "'_33' : a float2x2 has no such elements"),
        ("if (float2(0, 1)) return 1; return 0;", "a condition must be a scalar"),
        ("struct A { struct B { A a; } b; }; return (float3)(A)1;", "a struct cannot hold itself"),
        ("return 1 1;", "expected ';' before '1'"),
        (f"return {'(' * 5000}1{')' * 5000};", "nested too deeply"),
    ],
    ids=lambda value: value[:24],
)
def test_what_hlsl_does_not_allow_is_refused_with_its_line(body, expected):
    head = (
        "float either(float2 v) { return 2; } float either(float3 v) { return 3; }\nfloat3 probe() {\n" + body + "\n}"
    )
    shader = probe_shader(head, "probe()")
    message = refusal("export", "--effect", write_unity(shader), "-o", "emitted.obj")
    assert f"a.shader:{shader.splitlines().index(body) + 1}: " in message and expected in message


COMMON = """
cbuffer PerView : register(b0) { float4x4 viewProjection : packoffset(c0); float4x4 view : packoffset(c4); };
Texture2D<float4> pattern : register(t0);
SamplerState smooth, sharp;
struct Dot { float3 world : WORLDPOS; };
struct Extras { float2 uv : TEXCOORD0; float weights[2] : WEIGHT; };
struct Pixel { float4 clip : SV_Position; Extras extras; uint number : NUMBER; };
"""
VERTEX = "void VS(in float3 position : POSITION, out Dot dot) { dot.world = position; }\n"
GEOMETRY = """[maxvertexcount(4)]
void GS(point Dot dots[1], uint number : SV_PrimitiveID, inout TriangleStream<Pixel> stream) {
    for (uint i = 0; i < 4; ++i) {
        float2 uv = float2(i >> 1, i & 1);
        Pixel pixel = { mul(float4(dots[0].world + float3(uv - 0.5, 0) * 0.06, 1), viewProjection),
                        {uv, {0.25, 0.5}}, number };
        stream.Append(pixel);
    }
}
"""
PIXEL = """float4 PS(Pixel pixel) : SV_Target {
    float4 both = pattern.Sample(smooth, pixel.extras.uv) + pattern.Sample(sharp, 0.5) + pattern.Load(int3(0, 0, 0));
    return float4(both.rgb * pixel.extras.weights[1] + pixel.number % 2 * 0.1, 1);
}
"""


def test_entry_points_are_found_by_their_signatures():
    helper = "float4 unused(float4 p : POSITION) : SV_Position { return p; }\n"
    said, manifest = adopt({"a.hlsl": COMMON + helper + VERTEX + GEOMETRY + PIXEL})
    assert "the vertex stage: VS(); --entry vertex:NAME takes another: unused" in said and "not Direct3D's" in said
    assert manifest["uniforms"] == {"pattern": "image", "viewProjection": "view_projection"}
    verified()
    assert sorted(set(vertices("./mine", *ONE)[:, 0].round(3))) == [-0.03, 0.03]


def test_stages_in_files_of_their_own_may_each_be_called_main():
    files = {"dots.hlsli": COMMON} | {
        f"{name}.hlsl": '#include "dots.hlsli"\n' + code.replace(f"{name[-2:]}(", "main(")
        for name, code in (("dotsVS", VERTEX), ("dotsGS", GEOMETRY), ("dotsPS", PIXEL))
    }
    write_files(files)
    gsbench("new", "mine", "--from", *sorted(Path("source").iterdir()))
    verified()


def test_column_vectors_get_transposed_matrices_and_the_camera_looks_down_z():
    geometry = GEOMETRY.replace(
        "mul(float4(dots[0].world + float3(uv - 0.5, 0) * 0.06, 1), viewProjection)",
        "mul(projection, mul(view, float4(dots[0].world, 1)) + float4((uv - 0.5) * 0.06, 0, 0))",
    ).replace("0.25, 0.5", "0, mul(view, float4(0, 0, 0, 1)).z > 0")
    pixel = """float4 PS(Pixel p, bool front : SV_IsFrontFace) : SV_Target {
        return float4(p.extras.weights[1], front, 0, 1);
    }"""
    _, manifest = adopt({"a.hlsl": COMMON + "float4x4 projection;\n" + VERTEX + geometry + pixel})
    assert manifest["uniforms"] == {"projection": {"transposed": "projection"}, "view": {"transposed": "view"}}
    assert picture("./mine", *ONE, "--set", "camera_zoom=10")[32, 32].tolist() == [255, 255, 0]


EFFECT = """
float4 tint : COLOUR < string UIName = "Tint"; > = { 0.2f, 0.4f, 0.6f, 1.0f };
SamplerState clamped { Filter = MIN_MAG_MIP_LINEAR; AddressU = Clamp; };
BlendState adding { BlendEnable[0] = TRUE; SrcBlend = ONE; DestBlend = INV_DEST_COLOR; BlendEnable[1] = FALSE; };
RasterizerState wire { FillMode = Wireframe; CullMode = None; };
DepthStencilState reading { DepthWriteMask = ZERO; };
float4 Tinted(Pixel pixel, uniform float by) : SV_Target { return tint * by; }
GeometryShader shared_one = CompileShader(gs_5_0, GS());
technique11 Plain { pass { SetVertexShader(CompileShader(vs_5_0, VS())); SetGeometryShader(NULL); } }
technique11 Dots {
    pass Dim {
        SetVertexShader(CompileShader(vs_5_0, VS()));
        SetGeometryShader(shared_one);
        SetPixelShader(CompileShader(ps_5_0, Tinted(0.5)));
    }
    pass Glow {
        SetBlendState(adding, float4(0, 0, 0, 0), 0xFFFFFFFF);
        SetRasterizerState(wire); SetDepthStencilState(reading, 0);
        SetVertexShader(CompileShader(vs_5_0, VS()));
        SetGeometryShader(CompileShader(gs_5_0, GS()));
        SetPixelShader(CompileShader(ps_5_0, Tinted(max(1, 0))));
    }
}
"""
FX = {"a.fx": COMMON + VERTEX + GEOMETRY + EFFECT}


def test_an_effect_files_pass_gives_the_entry_points_their_arguments():
    said, manifest = adopt(FX)
    assert "the pass Dots.Dim; --pass takes another: Dots.Glow" in said
    manifest.pop("state", None)
    Path("mine/effect.json").write_text(json.dumps(manifest))
    assert picture("./mine", *ONE, "--set", "camera_zoom=10")[32, 32].tolist() == pytest.approx([26, 51, 77], abs=1)


def test_an_effect_files_pass_keeps_its_state():
    said, manifest = adopt(FX, "--pass", "Dots.Glow")
    assert manifest["state"] == {"depth_write": False, "blend": {"source": "one", "destination": "one_minus_dst_color"}}
    assert "fillmode = wireframe is not kept" in said
    verified()


@pytest.mark.parametrize(
    ("text", "words", "expected"),
    [
        (FX["a.fx"], ("--pass", "Plain"), "'Plain' is no pass with a geometry shader; it has Dots.Dim, Dots.Glow"),
        (FX["a.fx"], ("--entry", "vertex:Lost"), "no function 'Lost' for the vertex stage"),
        (
            FX["a.fx"].replace("(shared_one)", '(ConstructGSWithSO(shared_one, "A.x"))'),
            ("--pass", "Dots.Dim"),
            "stream output",
        ),
        (
            FX["a.fx"].replace("pass Dim {", "pass Dim { SetHullShader(CompileShader(hs_5_0, HS()));"),
            ("--pass", "Dots.Dim"),
            "tessellation",
        ),
        (COMMON + GEOMETRY + PIXEL, (), "no vertex shader was found"),
        (COMMON + VERTEX + GEOMETRY + "float4 PS(float4 c : FOG) : SV_Target { return c; }", (), "reads 'c' as FOG0"),
        (COMMON.replace("[2]", "[1 + 1]") + VERTEX + GEOMETRY + PIXEL, (), "a.fx:6: 'weights' needs a plain number"),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) and len(value) < 90 else "",
)
def test_what_cannot_be_run_is_refused_by_name(text, words, expected):
    assert expected in refusal("new", "mine", "--from", *write_files({"a.fx": text}), *words)


def test_stages_link_by_semantic_and_then_by_order():
    vertex = """struct A { float3 p : P; float2 q : Q; };
    A VS(float3 position : POSITION) { A a = {position + 0.25, float2(0, 0)}; return a; }"""
    adopt({"a.hlsl": COMMON + vertex + GEOMETRY.replace("dots[1]", "dots[1] : SV_Unknown") + PIXEL})
    assert vertices("./mine", *ONE).mean(0) == pytest.approx([0.25] * 3, abs=1e-3)


def test_glsl_is_not_taken_for_hlsl_by_a_name():
    files = square_program(vertex_head="in vec3 spot; uniform int maxVertexCount;")
    files["a.fx"] = files.pop("a.frag")
    assert "language" not in adopt(files)[1]["shaders"]
    verified()


def test_without_a_pixel_shader_that_is_said():
    said, _ = adopt({"a.hlsl": COMMON + VERTEX + GEOMETRY})
    assert "WARNING: no pixel shader was found, so only depth is drawn" in said


def test_layers_and_instances():
    text = """float4x4 faceViewProjections[6];
    struct Out { float4 clip : SV_Position; uint face : SV_RenderTargetArrayIndex; };
    float4 VS(float3 position : POSITION) : POSITION { return float4(position, 1); }
    [instance(6)] [maxvertexcount(3)]
    void GS(triangle float4 at[3] : POSITION, uint face : SV_GSInstanceID, inout TriangleStream<Out> stream) {
        for (int i = 0; i < 3; ++i) { Out o = { mul(faceViewProjections[face], at[i]), face }; stream.Append(o); }
    }
    float4 PS(Out o) : SV_Target { return 0.2 + o.face / 8.0; }"""
    _, manifest = adopt({"a.hlsl": text})
    report = report_of("verify", "--effect", "./mine", "--set", "triangles=200", "--size", "64x64")
    assert manifest["target"] == "cube" and {case["status"] for case in cases(report)} == {"ok"}
    assert "the mesh's own indices" in cases(report)[-1]["form"]


def test_another_compilers_spirv_takes_the_place_of_glslangs():
    """glslangValidator stands for DXC, and is given an edited text, so that it shows whose code runs."""
    (shader,) = write_files(
        {"a.shader": unity_shader(properties='_Size ("", Float) = 0.04', head="float _Size;", size="_Size")}
    )
    commands = gsbench("new", "stages", "--write-hlsl", "--from", shader).stdout.splitlines()
    assert commands[1] == "dxc -spirv -HV 2018 -T gs_6_0 -E hlsl_entry stages/geometry.hlsl -Fo stages/geometry.spv"
    text = Path("stages/geometry.hlsl").read_text()
    Path("stages/geometry.hlsl").write_text(text.replace("* _Size", "* _Size * 2"))
    for name, stage in {"vertex": "vert", "geometry": "geom", "fragment": "frag"}.items():
        run("glslangValidator", "-D", "-V", "-S", stage, "-e", "hlsl_entry", f"stages/{name}.hlsl", "-o", f"{name}.spv")
    assert "from SPIR-V" in gsbench("new", "mine", "--from", shader, *Path().glob("*.spv")).stdout
    verified()
    assert abs(vertices("./mine", *ONE)[0] ** 2).sum() == pytest.approx(2 * 0.08**2, 1e-2)

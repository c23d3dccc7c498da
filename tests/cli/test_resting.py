"""An effect that the time, a texture or a property switches off is not timed that way unasked."""

import json
from pathlib import Path

import pytest
from helpers import BRIEF, cases, gsbench, report_of
from PIL import Image
from unity_shaders import STAGES, write_unity

from programs import adopt, square_program, write_own

ON_A_MESH = ("--set", "triangles=500", "--size", "128x128", "--technique", "gs,pulling")


def mesh_program(head, layers="1", moved="p", first="", colour="vec4(uv, 1.0, 1.0)", fragment_head=""):
    """Copies each triangle. `moved` has the corner `p`, the vertex's `n`, the `face` normal and the `layer`."""
    return {
        "a.vert": "#version 330\nin vec3 spot;\nvoid main() { gl_Position = vec4(spot, 1.0); }\n",
        "a.geom": f"""#version 330
layout(triangles) in;
layout(triangle_strip, max_vertices = 24) out;
uniform mat4 camera;
{head}
out vec2 uv;
out float height;
void main() {{
  vec3 a = gl_in[0].gl_Position.xyz;
  vec3 face = normalize(cross(gl_in[1].gl_Position.xyz - a, gl_in[2].gl_Position.xyz - a));
  {first}
  for (int layer = 0; layer < {layers}; ++layer) {{
    for (int i = 0; i < 3; ++i) {{
      vec3 p = gl_in[i].gl_Position.xyz, n = normalize(p);
      uv = 0.5 + 0.5 * p.xy;
      height = layer / 8.0;
      gl_Position = camera * vec4({moved}, 1.0);
      EmitVertex();
    }}
    EndPrimitive();
  }}
}}
""",
        "a.frag": f"#version 330\n{fragment_head}\nin vec2 uv;\nin float height;\nout vec4 result;\n"
        f"void main() {{ result = {colour}; }}\n",
    }


def material(properties, head, layers="1", moved="p", first="", cut=""):
    return f"""Shader "Tests/Layers" {{
Properties {{ _MainTex ("", 2D) = "white" {{}}
{properties} }}
SubShader {{ Pass {{
CGPROGRAM
{STAGES}#include "UnityCG.cginc"
sampler2D _MainTex;
{head}
struct F {{ float4 pos : SV_POSITION; float3 uv : TEXCOORD0; }};
appdata_base vert(appdata_base v) {{ return v; }}
[maxvertexcount(24)]
void geom(triangle appdata_base v[3], inout TriangleStream<F> stream) {{
    float3 face = normalize(v[0].normal + v[1].normal + v[2].normal);
    float4 at = float4(v[0].texcoord.xy, 0, 0);
    {first}
    for (int layer = 0; layer < {layers}; layer++) {{
        for (int i = 0; i < 3; i++) {{
            float3 p = v[i].vertex.xyz, n = v[i].normal;
            F o;
            o.pos = UnityObjectToClipPos({moved});
            o.uv = float3(v[i].texcoord.xy, layer / 8.0);
            stream.Append(o);
        }}
        stream.RestartStrip();
    }}
}}
float4 frag(F i) : SV_Target {{ {cut} return tex2D(_MainTex, i.uv.xy); }}
ENDCG
}} }} }}
"""


GROWING = mesh_program("uniform float time;", layers="1 + int(min(7.0 * time, 7.0))", moved="p + 0.01 * layer * n")
MASK = ('_Mask ("", 2D) = "{}" {{}}', "sampler2D _Mask;")
MASKED = "if (tex2Dlod(_Mask, at).r > 0.5) return;"
NOISE = {"noise": 64}


def verified_workload(effect="./mine", *words):
    report = report_of("verify", "--effect", effect, *ON_A_MESH, *words)
    assert {case["status"] for case in cases(report)} == {"ok"}
    return report["workloads"][0]


def emitted(workload):
    return workload["results"][0]["primitives"]


def test_new_finds_a_time_at_which_more_is_emitted_and_always_the_same():
    said, manifest = adopt(GROWING)
    time = manifest["parameters"]["time"]
    assert f"Chose time = {time}, since otherwise only the plain mesh is emitted" in said
    workload = verified_workload()
    assert workload["params"]["time"] == time and emitted(workload) == 500 * (1 + int(min(7 * time, 7))) > 1000
    gsbench("new", "again", "--from", *Path("source").iterdir())
    assert json.loads(Path("again/effect.json").read_text()) == manifest


@pytest.mark.parametrize(
    ("head", "moved"),
    [
        ("uniform float u_clock = 0.0;", "p + face * max(u_clock - 4.0, 0.0) * 0.3"),
        ("uniform float elapsed;", "p + 0.1 * n * sin(elapsed * 9.0 * p.y)"),
        ("uniform float time;\nuniform int hit;", "hit > 0 ? p + 0.2 * face * time : p"),
        ("uniform float time;", "p + 0.2 * face * time * time / (time + gl_PrimitiveIDIn % 16)"),
    ],
    ids=["delayed", "wave", "switched", "partly-nan"],
)
def test_new_finds_a_time_at_which_the_mesh_has_moved(head, moved):
    _, manifest = adopt(mesh_program(head, moved=moved))
    assert manifest["parameters"]["time"] > (4 if "clock" in head else 0)
    assert "hit" not in head or manifest["parameters"]["hit"]["default"] > 0


@pytest.mark.parametrize(
    ("shader", "changed"),
    [
        (material("", "", moved="p + 0.2 * face * _SinTime.w"), {"time"}),
        (material('_Burst ("", Range(0, 1)) = 0', "float _Burst;", moved="p + 0.4 * face * _Burst"), {"_Burst"}),
        (material('_Left ("", Range(0, 1)) = 1', "float _Left;", first="if (at.y > _Left) return;"), {"_Left"}),
        (
            material(
                MASK[0].format("black") + '\n_Lift ("", Float) = 0\n_Spare ("", Float) = 0',
                MASK[1] + " float _Lift, _Spare;",
                moved="p + face * _Lift * tex2Dlod(_Mask, at).r + _Spare",
            ),
            {"_Mask", "_Lift"},
        ),
    ],
    ids=["sine", "amount", "end", "pair"],
)
def test_new_switches_a_material_on_with_the_fewest_changes(shader, changed):
    said, manifest = adopt({"a.shader": shader})
    assert {*manifest["parameters"], *manifest.get("uniforms", ())} == changed
    assert all(f"Chose {name} = " in said for name in changed) and "WARNING" not in said


@pytest.mark.parametrize(
    "files",
    [
        mesh_program("uniform float time;", moved="p + 0.1 * face * (1.0 + 0.5 * sin(time))"),
        mesh_program(
            "uniform float time;", moved="vec3(mat2(cos(time), sin(time), -sin(time), cos(time)) * p.xy, p.z)"
        ),
        square_program(
            head="uniform mat4 camera;\nuniform float time;",
            position="camera * (gl_in[0].gl_Position + 0.03 * corner + vec4(0.1 * sin(time), 0, 0, 0))",
        ),
        {
            "a.shader": material(
                '_Burst ("", Range(0, 1)) = 0',
                "float _Burst;",
                "4",
                "p + (0.02 * n + _Time.x) * layer + face * _Burst",
            )
        },
    ],
    ids=["pulsing", "turning", "drifting", "shells"],
)
def test_an_effect_that_shows_is_left_alone_and_its_time_is_named(files):
    said, manifest = adopt(files)
    assert "Chose" not in said and "parameters" not in manifest
    assert "depends on the time, which is 0 s" in said


@pytest.mark.parametrize("colour", ["black", "white"])
def test_a_mask_that_leaves_all_or_nothing_gets_noise(colour):
    shader = material(MASK[0].format(colour), MASK[1], moved="p + 0.1 * face", first=MASKED)
    said, manifest = adopt({"a.shader": shader})
    assert manifest["uniforms"] == {"_Mask": NOISE} and "Chose _Mask" in said
    from_new = verified_workload()
    unsaid = verified_workload(write_unity(shader))
    assert 150 < emitted(unsaid) == emitted(from_new) < 350
    assert unsaid["input"]["stand_ins"] == {"_Mask": NOISE} and "stand_ins" not in from_new["input"]
    for workload in (from_new, unsaid):
        assert workload["input"]["depends_on"] == ["_Mask"] and "_Mask (noise)" in workload["caveat"]


def test_a_texture_that_the_manifest_gives_is_kept():
    shader = material(MASK[0].format("white"), MASK[1], first=MASKED)
    black = verified_workload(write_unity(shader, uniforms={"_Mask": 0}))
    assert emitted(black) == 500 and "_Mask (the colour 0)" in black["caveat"]
    Image.new("RGB", (4, 4)).save("mine/mask.png")
    own = verified_workload(write_unity(shader, uniforms={"_Mask": {"image": "mask.png"}}))
    assert emitted(own) == 500 and "_Mask" not in own["caveat"]


def test_fur_gets_hairs_and_keeps_its_colour():
    cut = "clip(tex2D(_Mask, i.uv.xy).r - i.uv.z);"
    shader = material(MASK[0].format("white"), MASK[1], "8", "p + 0.01 * layer * n", cut=cut)
    assert adopt({"a.shader": shader})[1]["uniforms"] == {"_Mask": NOISE}
    assert verified_workload(write_unity(shader))["input"]["stand_ins"] == {"_Mask": NOISE}


def test_fur_that_fades_gets_hairs_and_blending():
    colour = "vec4(texture(coat, uv).rgb, texture(hairs, uv).r * (0.875 - height))"
    files = mesh_program("", "8", "p + 0.01 * layer * n", colour=colour, fragment_head="uniform sampler2D coat, hairs;")
    _, manifest = adopt(files)
    assert (manifest["uniforms"]["coat"], manifest["uniforms"]["hairs"]) == ("image", NOISE)
    assert manifest["state"]["blend"] == "straight"


def test_run_times_a_manifest_without_a_time_in_motion_and_says_so():
    effect = write_own(GROWING, {"time": "time"})
    said = gsbench("run", "--effect", effect, *ON_A_MESH, *BRIEF, "--set", "triangles=200", "-o", "r.json").stdout
    workloads = json.loads(Path("r.json").read_text())["workloads"]
    (time,) = {workload["params"]["time"] for workload in workloads}
    assert [emitted(each) for each in workloads] == [size * (1 + int(min(7 * time, 7))) for size in (200, 500)]
    assert time > 0.2 and all(f"/time:{time}" in each["label"] for each in workloads)
    assert f"depends on the time, which is {time} s" in " ".join(said.split())


@pytest.mark.parametrize(("keys", "words"), [({}, ("--set", "time=0")), ({"parameters": {"time": 0}}, ())])
def test_a_time_that_is_asked_for_is_kept(keys, words):
    workload = verified_workload(write_own(GROWING, {"time": "time"}, **keys), *words)
    assert (workload["params"]["time"], emitted(workload)) == (0, 500)
    assert "Chose" not in workload["caveat"] and workload["input"]["depends_on"] == ["time"]


def test_a_time_that_only_colours_is_not_named():
    files = mesh_program("", colour="vec4(uv, 0.5 + sin(time), 1.0)", fragment_head="uniform float time;")
    workload = verified_workload(write_own(files, {"time": "time"}))
    assert workload["params"]["time"] == 0 and "caveat" not in workload


def test_an_animation_that_counts_primitives_is_doubted_where_it_has_hardly_begun():
    files = mesh_program("uniform float time;", first="if (gl_PrimitiveIDIn >= int(100.0 * time)) return;")
    words = ("--set", "triangles=30k", "--size", "128x128", "--technique", "gs")
    report = report_of("verify", "--effect", write_own(files, {"time": "time"}), *words)
    assert "gl_PrimitiveIDIn" in report["workloads"][0]["doubt"]

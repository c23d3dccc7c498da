"""A texture's size and a sampler's state in HLSL: by name in Unity, and by a block in an effect file."""

import json
from pathlib import Path

import numpy as np
import pytest
from helpers import refusal
from PIL import Image
from taken_home import export, share_differing
from unity_shaders import unity_shader, vertices, write_unity

from programs import adopt, write_files

ONE = ("--set", "count=1")
# The picture is 4 by 2. Red goes by the column, and green by the row, from v = 0 on.
REDS, GREENS = (0, 0.2, 0.4, 1), (0, 0.8)
SCALE = 1000  # of what is probed, to the positions that carry it out
TEXTURES = '_MainTex ("", 2D) = "white" {}\n_Other ("", 2D) = "black" {}'
URP = '#include "Packages/com.unity.render-pipelines.universal/ShaderLibrary/Core.hlsl"\n'


@pytest.fixture(autouse=True)
def ramp(in_scratch_folder):
    texels = np.array([[(red, green, 0, 1) for red in REDS] for green in GREENS])
    Path("mine").mkdir()
    Image.fromarray(np.uint8(255 * texels[::-1])).save("mine/ramp.png")
    Path("mine/ramp.bin").write_bytes(np.uint8(255 * texels).tobytes())


def probing_stage(expressions, to_clip):
    appends = "".join(
        f"o.pos = {to_clip.format(f'float4(float2({each}) / {SCALE}, 0, 1)')}; stream.Append(o);\n"
        for each in expressions
    )
    head = f"[maxvertexcount({len(expressions)})] void geom(point V input[1], inout PointStream<F> stream)"
    return f"{head} {{\nF o = (F)0;\n{appends}}}\n"


def assert_values(effect, expected, *words, **options):
    emitted = SCALE * vertices(effect, *ONE, *words, **options)[:, :2]
    assert dict(zip(expected, emitted.tolist(), strict=True)) == {
        expression: pytest.approx(value, abs=0.012) for expression, value in expected.items()
    }


def probing_shader(head, expressions, properties=TEXTURES):
    return unity_shader(
        properties=properties, head=head, geometry=probing_stage(expressions, "mul(UNITY_MATRIX_VP, {})")
    )


def read(sampler, u, v, level=0, texture="_MainTex"):
    return f"{texture}.SampleLevel({sampler}, float2({u}, {v}), {level}).rg"


SIZES = """Texture2D _MainTex, _Other, _Global;
float4 _MainTex_TexelSize, _Other_TexelSize, _Global_TexelSize;
float2 size_of(Texture2D map) { float w, h; map.GetDimensions(w, h); return float2(w, h); }"""
GIVEN = {"texture": {"file": "ramp.bin", "format": "rgba8", "size": [4, 2]}}


@pytest.mark.parametrize("is_read", [True, False], ids=["read", "only its size is"])
@pytest.mark.parametrize(
    ("uniforms", "words", "sizes"),
    [
        ({}, (), [(256, 256), (4, 4), (4, 4)]),
        ({"_Global": "image"}, ("--texture", "mine/ramp.png"), [(4, 2), (4, 4), (4, 2)]),
        (
            {"_MainTex": {"image": "ramp.png"}, "_Other": {"noise": 8}, "_Global": GIVEN},
            (),
            [(4, 2), (512, 512), (4, 2)],
        ),
    ],
    ids=["defaults", "--texture", "manifest"],
)
def test_texel_size_is_that_of_the_bound_texture(uniforms, words, sizes, is_read):
    expected = {}
    for name, (width, height) in zip(("_MainTex", "_Other", "_Global"), sizes, strict=True):
        expected |= {f"{name}_TexelSize.zw": (width, height), f"512 * {name}_TexelSize.xy": (512 / width, 512 / height)}
        if is_read:
            expected[f"size_of({name})"] = (width, height)
    assert_values(write_unity(probing_shader(SIZES, expected), uniforms=uniforms), expected, *words)


@pytest.mark.parametrize("technique", ["gs", "pulling", "compute"])
def test_a_count_follows_the_textures_size(technique):
    geometry = """[maxvertexcount(8)] void geom(point V input[1], inout PointStream<F> stream) {
        F o = (F)0;
        for (int i = 0; i < min(_MainTex_TexelSize.z, 8); i++) {
            o.pos = UnityWorldToClipPos(float3(0.1 * i, 0, 0));
            stream.Append(o);
        }
    }"""
    effect = write_unity(unity_shader(properties=TEXTURES, head=SIZES, geometry=geometry))
    assert len(vertices(effect, *ONE, "--technique", technique, "--texture", "mine/ramp.png")) == 4


def test_new_does_not_guess_a_texel_size():
    Path("mine").rename("pictures")
    head = "sampler2D _Global; float4 _Global_TexelSize;"
    _, manifest = adopt({"a.shader": unity_shader(head=head, colour="tex2D(_Global, i.uv + _Global_TexelSize.xy)")})
    assert list(manifest["uniforms"]) == ["_Global"]


# A sampler's name; u, v and the level; and the red and the green there.
INLINE = [
    ("sampler_point_clamp", 0.45, 0.3, 0, (0.2, 0)),
    ("sampler_linear_clamp", 0.5, 0.5, 0, (0.3, 0.4)),
    ("my_POINT_CLAMP_sampler", 1.3, -0.2, 0, (1, 0)),
    ("SmpRepeatPoint", 1.3, -0.2, 0, (0.2, 0.8)),
    ("SmpMirrorPoint", 1.3, -1.8, 0, (0.4, 0)),
    ("SmpMirrorOncePoint", -0.3, -1.8, 0, (0.2, 0.8)),
    ("Smp_ClampU_RepeatV_Point", 1.3, -0.2, 0, (1, 0.8)),
    ("_point_clamp_mirrorV", -0.3, -0.7, 0, (0, 0.8)),
    ("s__point_MirrorOnceU_ClampV_RepeatW", -0.6, -0.2, 0, (0.4, 0)),
    ("sampler_linear_repeat", 0.25, 0.25, 0.25, (0.1, 0)),  # the nearest level alone
    ("sampler_trilinear_repeat", 0.25, 0.25, 0.25, (0.1, 0.1)),
    ("sampler_point_repeat", 0.7, 0.25, 0.75, (0.7, 0.4)),
    ("sampler_MainTex", 1, 0.25, 0, (0.5, 0)),
]


@pytest.mark.parametrize("technique", ["gs", "pulling", "compute"])
def test_one_texture_through_samplers_of_every_name(technique, driver):
    head = "Texture2D _MainTex;\n" + "".join(f"SamplerState {name};\n" for name, *_ in INLINE)
    head += "float2 through(Texture2D map, SamplerState state) { return map.SampleLevel(state, 1.3, 0).rg; }"
    expected = {read(*arguments): value for *arguments, value in INLINE}
    expected |= {"through(_MainTex, sampler_point_clamp)": (1, 0.8), "through(_MainTex, SmpRepeatPoint)": (0.2, 0)}
    expected["_MainTex.Load(int3(2, 1, 0)).rg"] = (0.4, 0.8)
    effect = write_unity(probing_shader(head, expected))
    assert_values(effect, expected, "--technique", technique, "--texture", "mine/ramp.png", env=driver)


def test_a_sampler_takes_the_state_of_the_texture_that_it_is_named_after():
    head = "UNITY_DECLARE_TEX2D(_MainTex); UNITY_DECLARE_TEX2D(_Other);"
    expected = {
        f"UNITY_SAMPLE_TEX2D_SAMPLER_LOD({texture}, {owner}, float2(1.5, 0.25), 0).rg": value
        for texture in ("_MainTex", "_Other")
        for owner, value in (("_MainTex", (0.3, 0)), ("_Other", (1, 0)))
    }
    uniforms = {"_MainTex": {"image": "ramp.png"}, "_Other": {"texture": {**GIVEN["texture"], "wrap": "clamp_to_edge"}}}
    assert_values(write_unity(probing_shader(head, expected), uniforms=uniforms), expected)


def test_a_sampler_reads_a_texture_without_mipmaps_and_compares_depths():
    head = """Texture2D _MainTex, _Other; SamplerState sampler_point_clamp;
        SamplerComparisonState sampler_linear_clamp_compare, sampler_MainTex;"""
    compared = "_MainTex.SampleCmpLevelZero({0}, 0.5, 0.2), _MainTex.SampleCmpLevelZero({0}, 0.5, 0.3)"
    expected = {
        read("sampler_point_clamp", 0.5, 0.5, texture="_Other"): (3, 3),
        read("sampler_point_clamp", 0.5, 0.5): (0.25, 0.25),
        compared.format("sampler_linear_clamp_compare"): (1, 0),
        compared.format("sampler_MainTex"): (1, 0),
    }
    assert_values(write_unity(probing_shader(head, expected), uniforms={"_MainTex": 0.25, "_Other": 3}), expected)


def test_a_volume_an_array_and_a_gather_have_their_samplers_state():
    head = """Texture3D _Volume; Texture2D _MainTex, _Maps[2]; float4 _Volume_TexelSize;
        SamplerState point_clamp_repeatW, point_clamp;"""
    at = "float3(0.01, 0.25, {})"  # each layer has the picture, moved along by half a side and its depth
    expected = {
        f"_Volume.SampleLevel(point_clamp_repeatW, {at.format(1.3)}, 0).rg": (1, 0),
        f"_Volume.SampleLevel(point_clamp, {at.format(1.3)}, 0).rg": (0.4, 0),
        "_Volume_TexelSize.zw": (64, 64),
        "_MainTex.Gather(point_clamp, float2(1, 0.5)).xy": (1, 1),
        read("point_clamp", 1.3, 0, texture="_Maps[0]"): (0.5, 0.5),
        read("point_clamp", 1.3, 0, texture="_Maps[1]"): (1, 0),
    }
    uniforms = {**dict.fromkeys(("_Volume", "_MainTex", "_Maps[1]"), {"image": "ramp.png"}), "_Maps": 0.5}
    assert_values(write_unity(probing_shader(head, expected), uniforms=uniforms), expected)


def test_urps_macros_and_global_samplers():
    expected = {
        f"SAMPLE_TEXTURE2D_LOD(_MainTex, {sampler}, float2(1.45, 0.25), 0).rg": (red, 0)
        for sampler, red in (("sampler_PointClamp", 1), ("sampler_PointRepeat", 0.2), ("sampler_LinearRepeat", 0.26))
    }
    shader = unity_shader(
        properties=TEXTURES,
        head="TEXTURE2D(_MainTex); SAMPLER(sampler_PointRepeat);",  # as a shader for an older URP must declare it
        vertex="V vert(V v) { return v; }",
        geometry=probing_stage(expected, "mul(UNITY_MATRIX_VP, {})"),
    )
    shader = shader.replace('#include "UnityCG.cginc"\n', URP).replace("CGPROGRAM", "HLSLPROGRAM")
    assert_values(write_unity(shader.replace("ENDCG", "ENDHLSL")), expected, "--texture", "mine/ramp.png")


@pytest.mark.parametrize(
    ("declaration", "message"),
    [
        ("SamplerState smooth", "has no meaning in Unity"),
        ("SamplerState sampler_point", "has no meaning in Unity"),
        ("SamplerState sampler_MianTex", "has no meaning in Unity"),
        ("SamplerState point_linear_clamp", "names two filters"),
        ("SamplerState point_clampU_repeatU", "names two wrap modes"),
        ("SamplerState linear_clamp_aniso3", "must say aniso2"),
        ("SamplerState linear_clamp_compare", "must have `compare` in its name if"),
    ],
)
def test_a_name_without_a_meaning_is_refused_with_its_line(declaration, message):
    name = declaration.split()[1]
    shader = probing_shader(f"Texture2D _MainTex;\nSamplerState unused;\n{declaration};", [read(name, 0, 0)])
    line = shader.splitlines().index(declaration + ";") + 1
    assert f"a.shader:{line}: the sampler '{name}' {message}" in refusal("verify", "--effect", write_unity(shader))


def two_samplers(second="sampler_linear_mirror"):
    """Squares whose size and colour each show the samplers' state."""
    return write_unity(
        unity_shader(
            properties=TEXTURES,
            head=f"Texture2D _MainTex; float4 _MainTex_TexelSize; SamplerState sampler_point_clamp, {second};",
            size=f"0.4 * _MainTex_TexelSize.x * {read('sampler_point_clamp', 1.1, 0)}.r",
            colour=f"(_MainTex.Sample(sampler_point_clamp, 2 * i.uv) + _MainTex.Sample({second}, 2 * i.uv)) / 2",
        ),
        uniforms={"_MainTex": {"image": "ramp.png"}},
    )


@pytest.mark.parametrize("language", ["glsl", "essl", "vulkan", "hlsl"])
def test_code_to_take_home_says_the_same_state(language):
    export(two_samplers(), "pulling", "--language", language, "--set", "count=20")
    assert "| `set_sampler` |" in Path("out/README.md").read_text()
    assert share_differing(levels=3) < 0.02


def test_anisotropy_is_asked_of_the_driver():
    export(two_samplers("sampler_trilinear_repeat_Aniso8"), "gs", *ONE)
    assert "GL_TEXTURE_MAX_ANISOTROPY, 8);" in Path("out/README.md").read_text()


@pytest.mark.parametrize("technique", ["pulling", "compute"])
def test_the_replacement_for_unity_verifies_with_inline_samplers(technique):
    export(two_samplers(), technique, "--language", "unity", "--set", "count=20")
    assert "_MainTex_sampler" not in Path("out/README.md").read_text()


BLOCKS = """Texture2D map : register(t3);
SamplerState sharp { Filter = MIN_MAG_MIP_POINT; AddressU = Wrap; };
SamplerState framed { Filter = MIN_POINT_MAG_MIP_LINEAR; AddressU = BORDER; BorderColor = float4(0.5f, 1, 0, 1); };
SamplerState bare;
float4x4 camera;
struct V { float4 at : POSITION; };
struct F { float4 pos : SV_Position; };
V vert(V v) { return v; }
float4 frag(F i) : SV_Target { return 1; }
"""
OF_BLOCKS = {
    read("sharp", 1.3, 1.2, texture="map"): (0.2, 0.8),
    read("framed", 1.5, 0.5, texture="map"): (0.5, 1),
    read("framed", 0.5, 1.2, texture="map"): (0.3, 0.8),
    read("bare", 1.5, 0.25, texture="map"): (0.3, 0),
}


def effect_file(text):
    manifest = {
        "shaders": {"language": "hlsl", **dict.fromkeys(("vertex", "geometry", "fragment"), "a.fx")},
        "inputs": {"POSITION": "position"},
        "uniforms": {"camera": "view_projection", "map": {"image": "ramp.png"}},
    }
    write_files(
        {"a.fx": text + probing_stage(OF_BLOCKS, "mul({}, camera)"), "effect.json": json.dumps(manifest)}, "mine"
    )
    return "./mine"


def test_an_effect_files_sampler_has_the_state_of_its_block():
    assert_values(effect_file(BLOCKS), OF_BLOCKS)


def test_a_register_is_kept_for_one_of_a_textures_samplers():
    code = "".join(file.read_text() for file in export(effect_file(BLOCKS), "pulling", "--language", "hlsl", *ONE))
    assert code.count("register(t3)") == 1 and code.count("Texture2D<") == 3


def test_a_block_that_cannot_be_read_is_refused_with_its_line():
    message = refusal("verify", "--effect", effect_file(BLOCKS.replace("Wrap", "(mode)")))
    assert "a.fx:2: the sampler 'sharp' has addressu = (mode)" in message

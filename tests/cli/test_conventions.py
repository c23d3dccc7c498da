"""Code to take home keeps the author's bindings and clip space, and has only calls that its target has."""

import re
import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest
from helpers import GSBENCH, gsbench, refusal, report_of, run
from taken_home import EXAMPLES, export, pixels, share_differing

from programs import adopt, square_program, write_own

VERSIONS = {
    "gl33": {"MESA_GL_VERSION_OVERRIDE": "3.3", "MESA_GLSL_VERSION_OVERRIDE": "330"},
    "webgl2": {"MESA_GLES_VERSION_OVERRIDE": "3.0"},
}
FEEDS = {"heights": "image", "paint": "image"}

# Each square's two triangles are red and green by their first vertices, and blue and black by their last.
VULKAN = {
    "a.vert": "#version 450\nlayout(location = 0) in vec3 spot;\nvoid main() { gl_Position = vec4(spot, 1.0); }\n",
    "a.geom": """#version 450
layout(points) in;
layout(triangle_strip, max_vertices = 4) out;
layout(set = 1, binding = 3) uniform Scene { mat4 camera; };
layout(set = 0, binding = 2) uniform texture2D heights;
layout(set = 0, binding = 5) uniform sampler smoothly;
layout(push_constant) uniform Push { layout(offset = 16) float size; mat2 turn; } push;
layout(location = 2) flat out vec3 ink;
void main() {
  float size = push.size * (1.0 + textureLod(sampler2D(heights, smoothly), vec2(0.3), 0.0).r);
  for (int i = 0; i < 4; ++i) {
    ink = vec3(i == 0, i == 1, i == 2);
    gl_Position = camera * (gl_in[0].gl_Position + vec4(push.turn * vec2(i % 2, i / 2) * size, 0, 0));
    EmitVertex();
  }
}
""",
    "a.frag": """#version 450
layout(set = 1, binding = 0) uniform sampler2D paint;
layout(push_constant) uniform Tint { float tint; } push;
layout(location = 2) flat in vec3 ink;
layout(location = 0) out vec4 colour;
void main() { colour = vec4(ink * (push.tint + 0.1 * textureLod(paint, vec2(0.3), 0.0).r), 1.0); }
""",
}


def vulkan_effect(files=VULKAN, **keys):
    uniforms = {
        **FEEDS,
        "Scene.camera": "view_projection",
        "push.size": 0.05,
        "push.turn": [1, 0.3, 0, 1],
        "push_fragment.tint": 0.8,
    }
    return write_own(files, uniforms, input_size=100, **keys)


@pytest.mark.parametrize("technique", ["pulling", "compute"])
def test_a_vulkan_shader_keeps_its_sets_its_push_constants_and_its_clip_space(technique):
    maker, *_, fragment = (file.read_text() for file in export(vulkan_effect(), technique, "--for", "vulkan"))
    assert re.search(r"layout\(set = 1, binding = 3, std140\) uniform Scene", maker)
    assert "layout(set = 0, binding = 2) uniform texture2D heights;" in maker
    assert "layout(set = 0, binding = 5) uniform sampler smoothly;" in maker
    assert re.search(r"push_constant.*\n\{\n +layout\(offset = 16\) float size;", maker)
    assert re.search(r"layout\(set = 2, binding = \d, std430\) .*buffer", maker)
    assert "layout(set = 1, binding = 0) uniform sampler2D paint;" in fragment
    assert "layout(location = 2) flat in vec3 ink;" in fragment
    assert not any(re.search(r"gl_Position\.[yz] =", file.read_text()) for file in Path("out").glob("*.vert"))
    assert share_differing(levels=4) < 0.01


def test_a_texture_that_a_function_takes_stays_at_its_binding_with_a_remark():
    fragment = VULKAN["a.frag"].replace("uniform sampler2D paint;", "uniform texture2D paint;\n" + HELPER)
    files = {**VULKAN, "a.frag": fragment.replace("textureLod(paint, vec2(0.3), 0.0)", "read(paint, smoothly)")}
    export(vulkan_effect(files), "pulling", "--for", "vulkan")
    assert "layout(set = 1, binding = 0) uniform sampler2D paint;" in Path("out/shade.frag").read_text()
    assert "`paint` is a combined image sampler" in Path("out/README.md").read_text()
    assert share_differing(levels=4) < 0.01


HELPER = """layout(set = 0, binding = 5) uniform sampler smoothly;
vec4 read(texture2D map, sampler how) { return textureLod(sampler2D(map, how), vec2(0.3), 0.0); }"""


def has_only_first_vertices_colours(picture):
    drawn = picture[(picture != (23, 28, 41)).any(2)]
    return set(map(tuple, drawn > 100)) == {(True, False, False), (False, True, False)}


def known_words(target):
    """From Khronos's headers."""
    if target == "webgl2":
        return set(re.findall(r"\w+", Path("/usr/include/GLES3/gl3.h").read_text()))
    core = Path("/usr/include/GL/glcorearb.h").read_text()
    return set(re.findall(r"\w+", core[: core.index("#ifndef GL_VERSION_4_0")]))


def calls_beyond(target):
    code = "".join(re.findall(r"```cpp\n(.*?)```", Path("out/README.md").read_text(), re.DOTALL))
    return set(re.findall(r"\b(?:gl[A-Z]|GL_)\w+", code)) - known_words(target)


@pytest.mark.parametrize(
    ("target", "technique"), [("webgl2", "pulling"), ("webgl2", "instanced"), ("gl33", "instanced"), ("gl33", "gs")]
)
def test_a_target_without_clip_control_gets_the_same_picture_from_its_own_calls(target, technique):
    state = {"flip_y": True, "cull_back_faces": True, "seamless_cube_maps": True, "depth_range": [0.1, 0.9]}
    # The near plane of Vulkan's clip space cuts through the squares.
    geometry = VULKAN["a.geom"].replace("EmitVertex", "gl_Position.z -= 0.7 * gl_Position.w; EmitVertex")
    export(vulkan_effect({**VULKAN, "a.geom": geometry}, state=state), technique, "--for", target)
    assert calls_beyond(target) == set()
    assert share_differing(env=VERSIONS[target], levels=4) < 0.02
    assert has_only_first_vertices_colours(pixels("replayed.png"))


@pytest.mark.parametrize("key", ["wireframe", "depth_clamp"])
def test_state_that_a_target_has_no_call_for_is_refused(key):
    effect = write_own(square_program(), state={key: True})
    assert key in refusal("shaders", "--effect", effect, "--for", "webgl2", "-o", "out")


@pytest.mark.parametrize(("technique", "language"), [("pulling", "glsl"), ("compute", "glsl"), ("compute", "essl")])
def test_an_opengl_shader_keeps_its_bindings_and_gsbenchs_own_give_way(technique, language):
    head = """layout(std140, binding = 2) uniform Scene { mat4 camera; };
layout(std430, binding = 0) readonly buffer Sizes { float size; };
layout(binding = 5) uniform sampler2D heights;
layout(location = 7) uniform float lift;
uniform Unbound { float more; };"""
    position = "camera * (gl_in[0].gl_Position + (more + size + lift * textureLod(heights, vec2(0.3), 0.0).r) * corner)"
    files = square_program("#version 450", head=head, position=position)
    write_own(files, {"heights": "image", "lift": 0.02, "more": 0.01}, buffers={"size": 0.02})
    maker = export("./mine", technique, "--language", language)[0].read_text()
    readme = Path("out/README.md").read_text()
    assert "glBindBufferBase(GL_UNIFORM_BUFFER, 2, scene);" in readme
    assert "glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, sizes);" in readme
    assert "glActiveTexture(GL_TEXTURE5);" in readme
    assert len(re.findall(r"binding = 0\).*buffer", maker)) == 1
    assert language == "essl" or "layout(location = 7) uniform float lift;" in maker
    assert share_differing(levels=4) < 0.01


HLSL = """struct Tint { float weight; float3 colour; };
cbuffer Scene : register(b3) { float unused; float3 shift; float4x4 viewProjection[VIEWS]; float2 spare; Tint tint; };
Texture2D paint : register(t0);
SamplerState smoothly : register(s0);
struct V { float3 place : POSITION; };
struct G { float4 position : SV_Position; nointerpolation float3 ink : COLOR; LAYER };
V VS(V v) { return v; }
[maxvertexcount(24)] void GS(point V p[1], inout TriangleStream<G> stream) {
  for (int view = 0; view < VIEWS; ++view) {
    for (int i = 0; i < 4; ++i) {
      G g;
      float size = 0.05 + 0.02 * paint.SampleLevel(smoothly, float2(0.3, 0.3), 0).r;
      g.position = mul(viewProjection[view], float4(p[0].place + 0.01 * shift + size * float3(i % 2, i / 2, i % 2), 1));
      g.ink = float3(i == 0, i == 1, i == 2);
      ROUTE
      stream.Append(g);
    }
    stream.RestartStrip();
  }
}
float4 PS(G g) : SV_Target { return float4(g.ink + 0.01 * tint.weight * tint.colour, 1); }
"""


@pytest.mark.parametrize("views", [1, 6])
def test_a_direct3d_shader_keeps_its_registers_and_its_clip_space(views):
    layer, route = ("uint layer : SV_RenderTargetArrayIndex;", "g.layer = view;") if views > 1 else ("", "")
    adopt({"a.hlsl": HLSL.replace("VIEWS", str(views)).replace("LAYER", layer).replace("ROUTE", route)})
    vertex = export("./mine", "pulling", "--language", "hlsl")[0].read_text()
    assert re.search(r"cbuffer \w*Scene : register\(b3\)", vertex)
    assert re.search(r"float3 \w*shift : packoffset\(c0\.y\);\n +column_major float4x4 .* packoffset\(c1\);", vertex)
    assert f"`vec3 tint.colour` at {16 + 64 * views + 16 + 4}" in Path("out/README.md").read_text()
    assert re.search(r"Texture2D<float4> paint : register\(t0\)", vertex)
    assert not re.search(r"gl_Position\.[yz] =", vertex)
    assert has_only_first_vertices_colours(pixels("out/data/expected.png"))
    assert share_differing(levels=4) < 0.02


def test_a_direct3d_shader_keeps_its_order_of_matrices():
    hlsl = HLSL.replace("VIEWS", "1").replace("LAYER", "").replace("ROUTE", "")
    adopt({"a.hlsl": "#pragma pack_matrix(row_major)\n" + hlsl})
    assert "row_major float4x4" in export("./mine", "compute", "--language", "hlsl")[1].read_text()
    assert share_differing(levels=4) < 0.02


def test_a_constant_buffer_may_have_the_name_of_its_member():
    hlsl = HLSL.replace("VIEWS", "1").replace("LAYER", "").replace("ROUTE", "")
    adopt({"a.hlsl": hlsl.replace("cbuffer Scene", "cbuffer shift")})
    assert re.search(
        r"cbuffer shift\w* : register\(b3\)", export("./mine", "pulling", "--language", "hlsl")[0].read_text()
    )
    assert share_differing(levels=4) < 0.02


def test_a_direct3d_cube_map_has_its_faces_where_opengls_has():
    hlsl = HLSL.replace("VIEWS", "6").replace("LAYER", "uint layer : SV_RenderTargetArrayIndex;")
    adopt({"a.hlsl": hlsl.replace("ROUTE", "g.layer = view;")})
    gsbench("render", "--effect", "./mine", "--size", "64x64", "-o", "own.png")
    manifest = Path("mine/effect.json")
    manifest.write_text(manifest.read_text().replace("{", '{"state": {"flip_y": false},', 1))
    gsbench("render", "--effect", "./mine", "--size", "64x64", "-o", "opengl.png")
    assert np.mean((pixels("own.png") != pixels("opengl.png")).any(2)) < 0.01


@pytest.mark.parametrize("target", ["es31", "webgl2", "gl33", "d3d11", "metal", "vulkan"])
@pytest.mark.parametrize("example", ["shatter", "sprites"])
def test_every_command_that_a_decision_prints_runs(example, target):
    size = ("--set", ("triangles" if example == "shatter" else "count") + "=2000", "--geometry-only")
    timed = ("--for", target, "--rounds", "8", "--timer", "wall", "--no-page", *size)
    shutil.copytree(EXAMPLES / example, example)
    (decision,) = report_of("run", "--effect", f"./{example}", *timed)["summary"]["decisions"]
    commands = {decision["replacement"]["code"], decision.get("code")} - {None}
    for command in commands:
        run(GSBENCH, *shlex.split(command)[1:])

"""What a manifest can give a user's shaders: each is seen in the picture, or in what is emitted."""

import sys
from pathlib import Path

import numpy as np
import pytest
from helpers import ROOT, cases, fault, gsbench, refusal, report_of, run
from PIL import Image

from programs import SMALL, adopt, square_program, verified, write_own

V450 = "#version 450"


def picture():
    gsbench("render", "--effect", "./mine", *SMALL, "-o", "a.png")
    return np.asarray(Image.open("a.png").convert("RGB")).astype(int)


def emits_if(test, head="", **keys):
    """A program that emits only if `test` holds."""
    head = "uniform mat4 camera;\nbool near(vec4 a, vec4 b) { return distance(a, b) < 0.01; }\n" + head
    return square_program(version=V450, head=head, before=f"if (!({test})) return;", **keys)


READS = {
    "sampler1D": "textureLod({}, 0.3, 0.0)",
    "sampler3D": "textureLod({}, vec3(0.3), 0.0)",
    "sampler2DArray": "textureLod({}, vec3(0.3), 0.0)",
    "samplerCube": "textureLod({}, vec3(0.3), 0.0)",
    "samplerCubeArray": "textureLod({}, vec4(0.3), 0.0)",
    "sampler2DRect": "texelFetch({}, ivec2(3))",
    "samplerBuffer": "texelFetch({}, gl_PrimitiveIDIn)",
    "sampler2DMS": "texelFetch({}, ivec2(3), 0)",
    "isampler2D": "vec4(texelFetch({}, ivec2(3), 0))",
    "usamplerBuffer": "vec4(texelFetch({}, 3))",
    "layout(rgba16f) readonly image2D": "imageLoad({}, ivec2(3))",
    "layout(rgba32ui) readonly uimage3D": "vec4(imageLoad({}, ivec3(3)))",
}


def test_every_kind_of_sampler_and_image_gets_its_texels():
    head = "".join(f"uniform {kind} s{i};\n" for i, kind in enumerate(READS)) + "uniform sampler2D pair[2];"
    tests = [f"near({read.format(f's{i}')}, vec4({i}, 2, 3, 4))" for i, read in enumerate(READS.values())]
    files = emits_if(" && ".join([*tests, "textureLod(pair[1], vec2(0), 0.0).x == 7.0"]), head)
    write_own(files, {f"s{i}": [i, 2, 3, 4] for i in range(len(READS))} | {"pair": 7})
    verified()


def test_a_shadow_sampler_compares():
    body = "result = vec4(texture(s, vec3(ink.xy, 0.4)), texture(s, vec3(ink.xy, 0.6)), 1, 1);"
    write_own(square_program(fragment_head="uniform sampler2DShadow s;", fragment=body), {"s": 0.5})
    assert (picture() == (255, 0, 255)).all(axis=2).sum() > 1000


def test_other_textures_go_into_the_exported_folder():
    head = "uniform sampler2DArray a;\nuniform samplerCube c;\nuniform samplerBuffer b;"
    body = "result = texture(a, ink) * texture(c, ink) + texelFetch(b, 1);"
    files = square_program(fragment_head=head, fragment=body)
    write_own(files, {"a": "image", "c": "image", "b": {"random": [0, 0.2]}}, state={"cull_back_faces": True})
    gsbench("shaders", "--effect", "./mine", *SMALL, "--technique", "pulling", "-o", "out")
    environment = {"PYOPENGL_PLATFORM": "egl", "EGL_PLATFORM": "surfaceless"}
    run(sys.executable, ROOT / "tests/cli/replay.py", "out", "replayed.png", env=environment)
    assert np.abs(np.asarray(Image.open("replayed.png")).astype(int) - picture()).max() <= 1


def test_structs_their_arrays_and_the_depth_range():
    head = (
        "struct Lamp { vec3 tint; float power; mat4 unread; };\nuniform Lamp lamps[3];\n"
        "struct Item { vec2 pair; float one; };\nlayout(std430) readonly buffer Items { Item items[]; };"
    )
    test = (
        "lamps[0].power == 2.0 && lamps[2].power == 5.0 && lamps[gl_PrimitiveIDIn % 3].tint.y == 0.5"
        " && items[gl_PrimitiveIDIn].pair.y == 4.0 && items[gl_PrimitiveIDIn].one == gl_in[0].gl_Position.y"
    )
    files = emits_if(test, head, fragment="result = vec4(ink * gl_DepthRange.diff, 1.0);")
    uniforms = {"lamps.power": 2, "lamps[2].power": 5, "lamps.tint": [0, 0.5, 0]}
    write_own(files, uniforms, buffers={"Items.items.pair": [3, 4], "Items.items.one": "position.y"})
    verified()


@pytest.mark.parametrize(
    "loop", ["", "for (int n = gl_PrimitiveIDIn; n > 1; n /= 2) sum += 1.0;"], ids=["plain", "general"]
)
def test_booleans_in_a_block_that_the_fragment_shader_has_too(loop):
    block = "struct Lamp { float power; bool on; };\nlayout(std140) uniform Shared { Lamp lamp; bool shown; };"
    files = square_program(
        head="uniform mat4 camera;\n" + block,
        before=f"Lamp copy = lamp; float sum = copy.power; {loop} if (!shown || !copy.on || sum < 0.0) return;",
        fragment_head=block,
        fragment="result = vec4(lamp.on ? ink : vec3(0), 1.0);",
    )
    _, manifest = adopt(files)
    assert (manifest["parameters"]["shown"], manifest["parameters"]["on"]) == ({"type": "bool", "default": True},) * 2
    assert verified()[1].get("general", False) == bool(loop)


@pytest.mark.parametrize(
    "loop", ["", "for (int n = gl_PrimitiveIDIn; n > 1; n /= 2) odd = !odd;"], ids=["plain", "general"]
)
def test_booleans_between_the_stages(loop):
    block = "Marks { flat bool odd; flat bvec2 sides; };"
    files = square_program(
        head="uniform mat4 camera;\nout " + block,
        before=f"odd = gl_PrimitiveIDIn % 2 == 1; {loop} sides = lessThan(gl_in[0].gl_Position.xy, vec2(0));",
        fragment_head="in " + block,
        fragment="result = vec4(odd, sides, 1.0);",
    )
    write_own(files)
    assert verified()[1].get("general", False) == bool(loop)


@pytest.mark.parametrize(
    "head", ["uniform Sheets { sampler2D sheet; };", "uniform uvec2 handle;\n#define sheet sampler2D(handle)"]
)
def test_bindless_handles_are_refused(head):
    head = "#extension GL_ARB_bindless_texture : require\n" + head
    write_own(square_program(version=V450, fragment_head=head, fragment="result = texture(sheet, ink.xy);"))
    assert "a bindless texture's handle" in refusal("verify", "--effect", "./mine", *SMALL)


def test_the_whole_input_has_a_positive_clip_depth():
    write_own(emits_if("(camera * vec4(normalize(gl_in[0].gl_Position.xyz), 1.0)).z > 0.0"))
    verified(techniques="gs")


def test_tangents_and_attributes_of_several_sources():
    test = "abs(dot(t.xyz, n.xyz)) < 1e-3 && distance(cross(n.xyz, t.xyz), b) < 1e-3 && t.w == 1.0 && n.w == 0.25"
    test += " && mixed.xy == spot.zx && mixed.z >= 2.0 && mixed.z <= 3.0"
    files = emits_if(
        "fine[0] > 0.0",
        "in float fine[];",
        vertex_head="in vec3 spot, b, mixed;\nin vec4 n, t;\nout float fine;",
        vertex=f"gl_Position = vec4(spot, 1.0); fine = float({test});",
    )
    mixed = ["position.zx", {"random": [2, 3]}]
    write_own(
        files, inputs={"spot": "position", "n": ["normal", 0.25], "t": "tangent", "b": "bitangent", "mixed": mixed}
    )
    verified()


@pytest.mark.parametrize(("orthographic", "w"), [(True, "== 1.0"), (False, "> 50.0")])
def test_projections_and_the_inputs_scale(orthographic, w):
    test = (
        f"near(back * lens * vec4(1, 2, 3, 1), vec4(1, 2, 3, 1)) && (camera * gl_in[0].gl_Position).w {w}"
        " && near(vec4(1, 2, 3, 1) * turned, camera * vec4(1, 2, 3, 1)) && near(screen * vec4(1, 0, 0, 1), "
        "vec4(size.x, 0.5 / size.w, 0, 1)) && length(gl_in[0].gl_Position.xyz) > 1.0"
    )
    head = "uniform mat4 lens, back, turned, screen;\nuniform vec4 size;"
    uniforms = {"lens": "projection", "back": "inverse_projection", "turned": {"transposed": "view_projection"}}
    uniforms |= {"screen": "viewport_matrix", "size": ["viewport", "inverse_viewport"]}
    files = emits_if(test, head, position="camera * (gl_in[0].gl_Position + 2.0 * corner)")
    write_own(files, uniforms, scene={"input_scale": 50, "orthographic": orthographic})
    verified()


def test_straight_alpha_and_either_face_culled():
    files = square_program(fragment="result = gl_FrontFacing ? vec4(1, 0, 0, 0.5) : vec4(0, 1, 0, 0.5);")
    files["a.geom"] = files["a.geom"].replace("ink =", "corner.x *= gl_PrimitiveIDIn % 2 * 2 - 1;\nink =")
    for key, shown in (("cull_back_faces", (139, 14, 20)), ("cull_front_faces", (11, 141, 20))):
        write_own(files, state={"blend": "straight", key: True})
        pixels = picture()
        assert (np.abs(pixels - shown) <= 1).all(axis=2).sum() > 500
        assert pixels[..., 0 if key == "cull_front_faces" else 1].max() < 30


def test_a_voxeliser_is_verified_by_the_texels_that_it_writes():
    head = "layout(r32ui) uniform uimage3D cells;"
    body = "imageAtomicOr(cells, ivec3(gl_FragCoord.xy / 8.0, 40.0 * ink.x), 1u); discard;"
    write_own(square_program(version=V450, fragment_head=head, fragment=body))
    words = ("verify", "--effect", "./mine", *SMALL, "--technique", "gs,compute,instanced")
    assert [case["status"] for case in cases(report_of(*words))] == ["ok"] * 3
    spoilt = cases(report_of(*words, env=fault("shift"), status=1))[-1]
    assert "written texels are not those of gs" in spoilt["reason"]


def test_other_writes_to_memory_are_refused():
    head = "layout(std430) buffer List { uint n; } list;"
    write_own(square_program(version=V450, fragment_head=head, fragment="atomicAdd(list.n, 1u);"))
    assert "a.frag:5: this line writes to memory" in refusal("verify", "--effect", "./mine", *SMALL)


def test_all_that_is_missing_is_listed_at_once():
    head = "struct S { float a, b, unread; };\nuniform S s[2];\nuniform sampler1D t;\nuniform B { int c, spare; };"
    files = emits_if("s[0].a + s[1].a + s[1].b + float(c) + textureLod(t, 0.0, 0.0).x > 0.0", head)
    write_own(files, {"camera": "eye", "typo": 1}, inputs={})
    message = refusal("verify", "--effect", "./mine", *SMALL)
    assert [message.count(f"'{name}'") for name in ("spot", "camera", "s.a", "s.b", "t", "B.c", "typo")] == [1] * 7
    assert "unread" not in message and "spare" not in message


def test_a_mesh_is_pulled_from_buffers():
    head = (
        "layout(std430) readonly buffer Order { uint order[]; };\nuniform samplerBuffer places;\n"
        "struct Look { float u, v; };\nlayout(std430) readonly buffer Looks { Look looks[]; };"
    )
    body = "uint i = order[gl_VertexID]; gl_Position = vec4(texelFetch(places, int(i)).xyz, 1.0 + 1e-6 * looks[i].v);"
    _, manifest = adopt(square_program(version=V450, vertex_head=head, vertex=body))
    assert manifest["uniforms"]["places"] == "position"
    assert manifest["buffers"] == {"Order.order": "index", "Looks.looks.v": "uv.y"}
    verified()
    pulled = picture()
    Path("mine/effect.json").unlink()
    write_own(square_program())
    assert (pulled != picture()).any(axis=2).mean() < 0.002

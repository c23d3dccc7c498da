"""A manifest's "draw", "framebuffer" and "texture". `gs` has the driver read them, and the others must equal that."""

import json
import re
import shlex
import shutil
import zlib
from pathlib import Path

import numpy as np
import pytest
from draws import COPIES, MARKS, plain_draw, single_draw, write_draw, zigzag
from helpers import BRIEF, FIXTURES, cases, edit, gsbench, refusal, report_of, run, usable
from taken_home import export, pixels, share_differing

RESTARTS = {"type": "uint16", "restart": 99, "numbers": [*range(1, 9), 99, 20, 99, *range(21, 9, -1)]}


def verified(effect, *words, techniques="all", **options):
    """The cases, once all are seen to draw the same."""
    found = usable(
        cases(report_of("verify", "--effect", effect, "--technique", techniques, "--debug", *words, **options))
    )
    assert [(case["technique"], case.get("reason")) for case in found if case["status"] != "ok"] == []
    return found


def picture(effect, *words):
    gsbench("render", "--effect", effect, *words, "-o", "picture.png")
    return pixels("picture.png")


@pytest.mark.parametrize(
    ("topology", "corners", "of_24", "of_8_and_12"),
    [
        ("points", 1, 24, 21),
        ("lines", 2, 12, 10),
        ("line_strip", 2, 23, 18),
        ("line_loop", 2, 24, 20),
        ("lines_adjacency", 4, 6, 5),
        ("line_strip_adjacency", 4, 21, 14),
        ("triangles", 3, 8, 6),
        ("triangle_strip", 3, 22, 16),
        ("triangle_fan", 3, 22, 16),
        ("triangles_adjacency", 6, 4, 3),
        ("triangle_strip_adjacency", 6, 10, 6),
    ],
)
def test_every_technique_draws_every_topology(topology, corners, of_24, of_8_and_12):
    size = {"framebuffer": {"size": [160, 128]}}
    write_draw(single_draw(topology), folder="frame/arrays", **size)
    write_draw(plain_draw(topology, indices=RESTARTS, base_vertex=2), folder="frame/instances", **size)
    counts = [case["primitives"] for case in verified("frame")]
    assert counts == [2 * corners * each for each in (of_24, 3 * of_8_and_12) for _ in range(len(counts) // 2)]


@pytest.mark.parametrize("first_provokes", [False, True])
@pytest.mark.parametrize("loop", ["4", "4 + int(own[0].x > 9.0) * int(log(own[0].y))"], ids=["fixed", "general"])
def test_a_strip_keeps_its_provoking_vertex(driver, first_provokes, loop):
    geometry = MARKS.replace("k < 4", f"k < {loop}")
    effect = write_draw(plain_draw(), geometry, state={"first_provokes": first_provokes})
    assert any(case.get("general") for case in verified(effect, "--size", "128x128", env=driver)) == (loop != "4")


@pytest.mark.parametrize("varies", ["", "if (own[0].w > 0.9)"], ids=["fixed", "culled"])
def test_the_primitives_number_starts_again_in_each_instance(driver, varies):
    geometry = MARKS.replace("tint *", "fract(gl_PrimitiveIDIn * 0.13) * tint *").replace("EACH", varies + " EACH")
    verified(write_draw(plain_draw("line_strip"), geometry), "--size", "128x128", env=driver)


FORMATS = [
    *(
        f"{kind}{bits}x{n}"
        for kind in ("unorm", "snorm", "uscaled", "sscaled", "uint", "sint")
        for bits, n in ((8, 3), (16, 2))
    ),
    *("unorm8", "snorm16x3", "unorm8x4-bgra", "unorm32", "snorm32x2", "sscaled32", "uint32x3", "sint32"),
    *("float16x3", "float32x2", "float64x2", "float11-11-10", "unorm10-10-10-2", "snorm10-10-10-2"),
    *("sscaled10-10-10-2", "unorm10-10-10-2-bgra"),
]


@pytest.mark.parametrize("formats", [FORMATS[:14], FORMATS[14:]], ids=["first", "second"])
def test_the_translations_unpack_each_format_as_the_driver_does(formats):
    """Each attribute colours a square of its own, by a function that shows any bit of eight."""
    random, streams, files, inputs, colours = np.random.default_rng(4), single_draw()["streams"], {}, "", []
    for i, name in enumerate(formats):
        kind = {"uint": "uvec4", "sint": "ivec4"}.get(name[:4], "vec4")
        reals = {"float16x3": "f2", "float32x2": "f4", "float64x2": "f8"}.get(name)
        content = random.random(400).astype(reals).tobytes() if reals else random.bytes(400)
        files[f"{i}.bin"] = bytes(each & 0x7B for each in content) if name == "float11-11-10" else content
        streams.append({"file": f"{i}.bin", "stride": 16, "attributes": {f"in{i}": name}})
        inputs += f"in {kind} in{i};\n"
        colours.append(f"0.5 + 0.5 * sin(log2(abs(vec4(in{i})) + 0.01) * 2.0 + sign(vec4(in{i})))")
    vertex = f"in vec2 place; {inputs} out vec4 own[14]; void main() {{ gl_Position = vec4(place, 0, 1);"
    vertex += "".join(f"own[{i}] = {each};\n" for i, each in enumerate(colours)) + "}"
    vertex = vertex.replace("out vec4 own[14]", "out Own { vec4 own[14]; }")
    geometry = """layout(points) in; layout(triangle_strip, max_vertices = 56) out;
    in Own { vec4 own[14]; } given[]; flat out vec4 colour;
    void square(int i, vec4 tint) {
      for (int k = 0; k < 4; ++k) {
        gl_Position = gl_in[0].gl_Position * vec4(1, 0.3, 1, 1) + vec4(k % 2, k / 2 + i * 2.2 - 12, 0, 0) * 0.05;
        colour = tint; EmitVertex();
      }
      EndPrimitive();
    }"""
    geometry += "void main() {" + "".join(f"square({i}, given[0].own[{i}]);" for i in range(14)) + "}"
    streams[0] = {**streams[0], "stride": 24, "attributes": {"place": "float32x2"}}
    effect = write_draw(single_draw("points") | {"streams": streams}, geometry, vertex, files=files)
    assert len(np.unique(picture(effect).reshape(-1, 3), axis=0)) > 250
    verified(effect, techniques="gs,gs-invocations,pulling,instanced")
    assert (
        "reading textures" in verified(effect, "--limit", "vertex_storage_blocks=0", techniques="gs,pulling")[1]["form"]
    )


def test_a_format_is_not_rescaled_and_gives_what_opengl_says():
    stream = {"file": "v.bin", "attributes": {"place": "sscaled8x2", "tint": "unorm8x4-bgra"}}
    draw = {"topology": "points", "count": 1, "streams": [stream]}
    effect = write_draw(draw, files={"v.bin": bytes([255, 0, 0, 100, 200, 255])}, framebuffer={"size": [200, 200]})
    assert picture(effect)[49, 0].tolist() == [140, 70, 0]  # at x = -1, y = 0.5; its third corner has 0.7 of the tint


def test_copies_of_instances_are_instances_and_repeat_nothing(driver):
    effect = write_draw(plain_draw(), COPIES, state={"keep_order": False})
    found = {case["technique"]: case for case in verified(effect, "--size", "128x128", env=driver)}
    assert found["instanced"]["form"] == "the mesh's own indices, with one instance for each copy"
    assert found["instanced"]["buffer_bytes"] == 0 and found["instanced"]["primitives"] == 22 * 3 * 3


@pytest.mark.parametrize("limit", ["gs_invocations=2", "vertex_storage_blocks=0"])
@pytest.mark.parametrize("keep_order", [False, True])
def test_instances_are_drawn_within_a_smaller_devices_limits(limit, keep_order):
    effect = write_draw(plain_draw(), MARKS, state={"keep_order": keep_order})
    verified(effect, "--size", "128x128", "--limit", limit, techniques="gs,gs-invocations,pulling,instanced")


def test_a_large_draw_is_approached_in_whole_instances_and_timed():
    draw = plain_draw(instances=3000)
    draw["streams"][1]["divisor"] = 1000
    effect = write_draw(
        draw, vertex=Path(write_draw(draw), "a.vert").read_text()[18:].replace("gl_InstanceID", "(gl_InstanceID % 3)")
    )
    report = report_of("run", "--effect", effect, "--size", "64x64", "--geometry-only", *BRIEF)
    assert {(case["status"], case["primitives"]) for case in cases(report)} == {("ok", 22 * 3000 * 6)}
    assert report["workloads"][0]["input"]["draw"] == {"topology": "triangle_strip", "count": 24, "instances": 3000}


def over_a_wall(**state):
    """The left half is nearer than anything drawn, and the right half further."""
    depths = np.float32([[0.1] * 64 + [0.9] * 64] * 128).tobytes()
    files = {"c.zlib": zlib.compress(np.float16([0, 0, 0.5, 1] * 128 * 128).tobytes()), "d.bin": depths}
    framebuffer = {
        "size": [128, 128],
        "color": "rgba16f",
        "depth": "depth24",
        "before": {"color": "c.zlib", "depth": "d.bin"},
    }
    return write_draw(plain_draw(), files=files, framebuffer=framebuffer, state=state)


@pytest.mark.parametrize(
    ("compare", "shows"), [("less", [False, True]), ("greater", [True, False]), ("always", [True, True])]
)
def test_it_is_drawn_over_what_was_there_before(compare, shows):
    drawn = (picture(over_a_wall(depth_compare=compare)) != (0, 0, 128)).any(2)
    assert [drawn[:, :64].any(), drawn[:, 64:].any()] == shows
    verified("./mine")


def test_a_batch_of_frames_keeps_the_depth_and_says_so():
    report = report_of("run", "--effect", over_a_wall(), *BRIEF)
    assert max(case["frames_per_sample"] for case in cases(report)) > 1
    assert "over its own depth" in report["summary"]["decisions"][0]["text"]


def test_the_viewport_and_the_scissor_are_in_pixels():
    framebuffer = {"size": [300, 131], "viewports": [[7, 11, 199, 97]], "scissor": [40, 0, 101, 131]}
    rows, columns = np.nonzero((picture(write_draw(plain_draw(), framebuffer=framebuffer)) != (23, 28, 41)).any(2))
    assert (columns.min(), columns.max()) == (40, 140) and 131 - 108 <= rows.min() < rows.max() < 131 - 11
    verified(write_draw(plain_draw(), framebuffer=framebuffer | {"samples": 4}))


def test_a_texture_keeps_its_format_its_levels_and_its_sampler():
    fragment = """uniform sampler2D paint; flat in vec4 colour; out vec4 result;
    void main() { result = vec4(textureLod(paint, vec2(0.5), 1).r / 100, textureLod(paint, vec2(1.5), 0).g, 0, 1); }"""
    texture = {"file": "t.bin", "format": "r16f", "size": [2, 2], "levels": 2, "min_filter": "nearest_mipmap_nearest"}
    texture |= {"wrap": "clamp_to_border", "border": [0.2, 0, 0, 0], "swizzle": "rr01"}
    files = {"t.bin": np.float16([1, 1, 1, 1, 80]).tobytes()}
    effect = write_draw(plain_draw(), fragment=fragment, files=files, uniforms={"paint": {"texture": texture}})
    assert {tuple(each) for each in picture(effect).reshape(-1, 3)} == {(23, 28, 41), (204, 51, 0)}
    edit("mine/effect.json", "r16f", "r16ui")
    assert "'paint' cannot read the format r16ui" in refusal("verify", "--effect", effect)
    edit("mine/effect.json", '"levels": 2', '"levels": 1')
    assert "t.bin: has 10 bytes, and its format and size need 8" in refusal("verify", "--effect", effect)


def test_each_element_of_an_array_of_samplers_is_taken_home():
    fragment = """uniform sampler2D paint[2]; flat in vec4 colour; out vec4 result;
    void main() { result = texture(paint[0], vec2(0)) + texture(paint[1], vec2(0)); }"""
    files = {"red.bin": bytes([255, 0, 0, 255]), "green.bin": bytes([0, 255, 0, 255])}
    red, green = ({"texture": {"file": name, "format": "rgba8", "size": [1, 1]}} for name in files)
    effect = write_draw(plain_draw(), fragment=fragment, files=files, uniforms={"paint": red, "paint[1]": green})
    assert (255, 255, 0) in {tuple(each) for each in picture(effect).reshape(-1, 3)}
    export(effect, "pulling")
    assert share_differing(levels=1) < 0.02
    shutil.rmtree("out")
    export(effect, "pulling", "--language", "hlsl")
    assert "PSSetShaderResources(1, 1, srv(paint_1_texture))" in Path("out/README.md").read_text()


def test_a_fragment_shader_that_magnifies_rounding_is_allowed_that_and_no_more():
    """The two ways to a pixel's colour differ in their last bits, and a tenth of the pixels show those."""
    geometry = MARKS.replace("flat out", "out").replace("* (1.0 - 0.15 * k)", "").replace("0.035", "0.135")
    geometry = geometry.replace("colour =", "gl_Position *= 1.0 + 0.37 * k; colour =")
    fragment = """in vec4 colour; out vec4 result;
    void main() { result = int(gl_FragCoord.x) % 10 < SHARE ? fract(colour * 3333333.0) : colour; }"""
    found = verified(
        write_draw(plain_draw(), geometry, fragment=fragment.replace("SHARE", "1")),
        "--size",
        "501x499",
        techniques="gs,pulling",
    )
    assert found[1]["differing_pixels"] > 200 and "magnifies rounding" in found[1]["notes"][-1]
    effect = write_draw(plain_draw(), geometry, fragment=fragment.replace("SHARE", "10"))
    report = report_of("verify", "--effect", effect, "--technique", "gs,pulling", "--size", "501x499", status=1)
    assert cases(report)[1]["status"] == "mismatch"


@pytest.mark.parametrize(
    ("technique", "geometry", "language"),
    [
        ("pulling", MARKS, "glsl"),
        ("compute", MARKS, "vulkan"),
        ("instanced", MARKS, "essl"),
        ("instanced-batched", MARKS, "hlsl"),
        ("gs-invocations", MARKS, "glsl"),
        ("instanced", COPIES, "glsl"),
        ("instanced", COPIES, "vulkan"),
    ],
    ids=lambda value: {MARKS: "marks", COPIES: "copies"}.get(value),
)
def test_the_code_to_take_home_draws_packed_instances(technique, geometry, language):
    draw = plain_draw(indices=RESTARTS, base_vertex=2)
    vertices = np.zeros(24, [("place", "f2", 2), ("tint", "u1", 4)])
    vertices["place"], vertices["tint"] = zigzag()[:, :2], zigzag()[:, 2:] * 255
    draw["streams"][0] = {"file": "v.bin", "attributes": {"place": "float16x2", "tint": "unorm8x4"}}
    effect = write_draw(
        draw, geometry, files={"v.bin": vertices.tobytes()}, state={"keep_order": False, "depth_compare": "greater"}
    )
    shaders = export(effect, technique, "--language", language)
    if language in ("glsl", "essl"):
        run("glslangValidator", *shaders)
    assert (
        "`unorm8x4 tint` at 4; then for each instance, every 8 bytes: `vec2 shift` at 0"
        in Path("out/README.md").read_text()
    )
    assert share_differing(levels=1) < 0.02


@pytest.mark.parametrize("language", ["vulkan", "hlsl"])
@pytest.mark.parametrize("flip_y", [False, True])
def test_a_draw_of_vulkans_is_taken_home_with_its_own_conventions(language, flip_y):
    state = {"depth_zero_to_one": True, "first_provokes": True, "flip_y": flip_y, "cull_back_faces": True}
    depths = np.float32([[0.35] * 128] * 40 + [[1] * 128] * 88).tobytes()
    framebuffer = {"size": [128, 128], "top_down": True, "viewports": [[0, 9, 128, 100]], "before": {"depth": "d.bin"}}
    effect = write_draw(plain_draw(), files={"d.bin": depths}, state=state, framebuffer=framebuffer)
    export(effect, "pulling", "--language", language)
    assert share_differing(levels=1) < 0.02


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"count": 25}, "the draw reads items 0 to 24, and the stream has 576 bytes from item 0 on, with 24 to each"),
        ({"instances": 4}, "the draw reads items 1 to 4"),
        ({"count": 2}, "too few vertices for triangle_strip"),
        ({"base_vertex": 1}, "'base_vertex' is for a draw with indices"),
        ({"indices": RESTARTS, "base_vertex": -2}, "vertex numbers must lie within 0"),
        ({"indices": {"type": "uint8", "numbers": [0, 1, 300]}}, "300"),
        ({"indices": {"type": "uint16", "file": "none.bin"}}, "none.bin"),
        ({"instances": 2_000_000_000}, "over the limit of 100,000,000 primitives"),
        ({"streams": [{"numbers": [0] * 99, "attributes": {"place": "vec2"}}]}, "unknown vertex format 'vec2'"),
        ({"streams": [{"numbers": [0] * 99, "attributes": {"place": "unorm8"}}]}, "'place' needs a file"),
        (
            {"streams": [{"numbers": [0] * 99, "attributes": {"place": "float32"}}]},
            "nothing feeds the attribute 'tint'",
        ),
        ({"streams": [{"file": "a.vert", "attributes": {"place": "uint8", "tint": "unorm8"}}]}, "'place' is of floats"),
    ],
)
def test_a_bad_draw_is_refused_with_its_line(change, message):
    effect = write_draw(plain_draw(**change), valid=False)
    said = gsbench("render", "--effect", effect, "-o", "a.png", status=2).stderr
    assert message in said and ("effect.json:" in said or "a.vert:" in said)


def test_a_draw_takes_no_other_input():
    effect = write_draw(plain_draw())
    assert "has its own draw" in refusal("verify", "--effect", effect, "--mesh", FIXTURES / "triangle.obj")
    assert "has its own draw" in refusal("run", "--effect", effect, "--fit-ms", "5")
    assert "triangles" in refusal("verify", "--effect", effect, "--set", "triangles=5")
    edit("mine/effect.json", "triangle_strip", "lines")
    assert "takes triangles, which lines does not give" in refusal("verify", "--effect", effect)


def test_a_captured_draw_of_format_1_needs_no_renderdoc_and_is_held_to_its_capture(driver):
    shutil.copytree(FIXTURES / "effect-format-1-capture", "mine")
    verified("./mine", env=driver)
    proof = json.loads(Path("report.json").read_text())["workloads"][0]["input"]["capture"]
    assert proof["matches"] and proof["primitives"] == 1512 and proof["pixels"] > 15000
    assert "was captured at 320x200" in refusal("run", "--effect", "./mine", "--size", "640x400")
    edit("mine/effect.json", '"cull_back_faces": true', '"cull_back_faces": true, "depth_test": false')
    report = report_of("run", "--effect", "./mine", *BRIEF, env=driver)
    assert report["summary"]["decisions"][0]["headline"].startswith("CHECK THE PICTURE")
    assert re.search("This is not the capture's draw.*picture_checked", report["workloads"][0]["doubt"])
    edit("mine/effect.json", '"gsbench_effect": 1,', '"gsbench_effect": 1, "picture_checked": true,')
    [workload] = report_of("verify", "--effect", "./mine", "--technique", "gs", env=driver)["workloads"]
    assert "doubt" not in workload and not workload["input"]["capture"]["matches"]


def test_the_reports_command_finds_a_draw_in_its_frames_folder():
    write_draw(plain_draw(), folder="frame/draw-007")
    words = ("--technique", "gs,pulling", "--for", "metal", "--size", "64x64", "--rounds", "8", "--timer", "wall")
    [decision] = report_of("run", "--effect", Path("frame").resolve(), *words)["summary"]["decisions"]
    command = shlex.split(decision["replacement"]["code"])
    assert command[1:4] == ["shaders", "--effect", "./frame/draw-007"]
    gsbench(*command[1:])


def test_a_damaged_picture_is_refused():
    shutil.copytree(FIXTURES / "effect-format-1-capture", "mine")
    file = next(Path("mine").glob("color-before*"))
    content = bytearray(file.read_bytes())
    content[len(content) // 2] ^= 1
    file.write_bytes(content)
    assert f"{file.name}: is not a zlib stream of the 512000 bytes" in refusal("verify", "--effect", "./mine")

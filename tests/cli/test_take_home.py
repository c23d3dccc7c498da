"""The folder that `gsbench shaders` writes."""

import difflib
import re
import shutil
from pathlib import Path

import pytest
from helpers import ROOT, edit, gsbench, is_mesa_26, run
from taken_home import EXAMPLES, PROGRAMS, export, share_differing

from programs import adopt, square_program, write_own

ROW = "gl_Position = vec4(0.08 * float(gl_VertexID) - 0.8, 0.0, 0.0, 1.0);"
DEFAULTS = ("gs", "compute", "pulling", "instanced")


def name_of(each):
    return Path(each).name


@pytest.mark.parametrize("technique", DEFAULTS)
@pytest.mark.parametrize("effect", ["billboard", "pyramid", "prism", "triangle-quad"])
def test_the_code_is_short_whole_and_draws_the_verified_picture(effect, technique):
    shaders = export(effect, technique)
    run("glslangValidator", *shaders)
    for shader in shaders:
        text = shader.read_text()
        assert len(text.splitlines()) <= 100 and not re.search(r"#\s*(if|include)|(?i:gsb|chunk)|\bw0\b", text)
        code = re.sub("//.*", "", text)
        for name in re.findall(r"^ *(?:const |struct )?(?!return )\w+ (\w+)(?:\(| =| \{)", code, re.MULTILINE):
            assert name in ("main", "MadeFor") or len(re.findall(rf"\b{name}\b", code)) > 1, (
                f"{shader}: {name} is unused"
            )
    gsbench("render", "--effect", effect, "--technique", technique, "--size", "128x128", "-o", "verified.png")
    assert share_differing(expected="verified.png") == 0


@pytest.mark.parametrize(
    ("effect", "technique", "size"),
    [
        ("billboard", "gs", "count"),
        ("pyramid", "pulling", "triangles"),
        ("cubemap", "compute", "triangles"),
        ("dissolve", "compute", "triangles"),
        ("dissolve", "compute-records", "triangles"),
        ("grass", "instanced-batched", "triangles"),
        ("grass", "compute", "triangles"),
        ("octasphere", "instanced", "count"),
        ("points", "instanced", "triangles"),
        ("shells", "compute", "triangles"),
        ("wave-line", "gs-invocations", "count"),
        ("wireframe", "pulling", "triangles"),
        (EXAMPLES / "sprites", "gs", "count"),
        (EXAMPLES / "sprites", "compute", "count"),
        (EXAMPLES / "normals", "pulling", "triangles"),
        (PROGRAMS / "split-screen", "instanced", "triangles"),
        (PROGRAMS / "mitred-lines", "instanced", "count"),
        (PROGRAMS / "streamlines", "compute", "count"),
        (PROGRAMS / "voxels", "pulling", "count"),
    ],
    ids=name_of,
)
def test_the_code_draws_an_input_of_another_size(effect, technique, size):
    export(effect, technique, "--set", f"{size}=40")
    export(effect, technique, "--set", f"{size}=1501", to="larger")
    assert "indices.bin" not in {path.name for path in Path("out/data").iterdir()} or effect == "wave-line"
    shutil.rmtree("out/data")
    shutil.copytree("larger/data", "out/data")
    assert share_differing() < 0.004


def test_an_input_that_is_drawn_in_pieces_gets_the_same_code():
    small, pieces = (
        export("pyramid", "compute", "--set", "triangles=2k", *words, to=name)
        for name, words in (("out", ()), ("pieces", ("--limit", "storage_block_bytes=20000", "--set", "draws=7")))
    )
    assert [each.read_text() for each in small] == [each.read_text() for each in pieces]
    assert share_differing("pieces") == 0


@pytest.mark.parametrize("technique", ["pulling", "instanced", "compute"])
def test_a_vertexs_number_is_not_read_from_its_buffer(technique):
    export(
        write_own(square_program(vertex_head="", vertex=ROW), inputs={}),
        technique,
        "--set",
        "count=20",
        "--set",
        "camera_zoom=1.4",
    )
    data = Path("out/data/vertices.bin")
    data.write_bytes(bytes(data.stat().st_size))
    assert share_differing() == 0


def test_the_state_in_the_readme_matters():
    export("dissolve", "pulling", "--set", "ramp=0.3")
    assert share_differing() == 0
    edit("out/README.md", "glEnable(GL_BLEND);", "")
    assert share_differing() > 0.01


def test_the_authors_names_and_comments_stay():
    gsbench("new", "mine")
    edit("mine/geometry.glsl", "vec3 corner(", "float unused() { return 1.0; }\n// Mine to keep.\nvec3 corner(")
    text = export("./mine", "pulling")[0].read_text()
    assert "// Mine to keep.\nvec3 corner(" in text and "unused" not in text


def test_a_translation_has_the_authors_names_and_typed_fields():
    text = export(EXAMPLES / "sprites", "pulling")[0].read_text()
    assert "struct Vertex { vec3 a_position; float a_age; };" in text and "vec2 offset = " in text
    assert re.findall(r"^\w+ (\w+)\(", text, re.MULTILINE) == ["main"]


def test_names_that_gsbench_has_too_stay_the_authors():
    head = "uniform mat4 camera;\nuniform float vertices, corner, element, batch;"
    position = "camera * (gl_in[0].gl_Position + vertices * element * batch * corner)"
    files = square_program(head=head.replace("corner, ", ""), position=position)
    write_own(files, {"vertices": 0.5, "element": 0.2, "batch": 0.3})
    for effect, technique in (("./mine", "pulling"), ("./mine", "compute"), (PROGRAMS / "namesakes", "pulling")):
        export(effect, technique, to=technique + name_of(effect))
        assert share_differing(technique + name_of(effect)) == 0


def test_what_passes_share_stands_once():
    shaders = export("dissolve", "compute")
    run("glslangValidator", *shaders)
    texts = [path.read_text() for path in Path("out").iterdir() if path.is_file()]
    for start in ("int prepare(", "vec3 drift(", "uint place_in_group("):
        assert sum(text.count(start) for text in texts) == 1


@pytest.mark.parametrize("technique", ["pulling", "instanced"])
@pytest.mark.parametrize(
    "program",
    [
        *sorted(EXAMPLES.iterdir()),
        *(PROGRAMS / name for name in ("cascades", "explode", "fur", "mitred-lines")),
        *(ROOT / "bench/experiments/plain" / name for name in ("pyramid", "dissolve")),
    ],
    ids=name_of,
)
def test_a_fixed_pattern_is_little_longer_than_the_authors_shaders(program, technique):
    vertex, geometry, _ = (len(each.read_text().splitlines()) for each in export(program, "gs", to="own"))
    assert len(export(program, technique)[0].read_text().splitlines()) <= vertex + geometry + 25


IDLE_VERTEX = """#version 330 core
// The author's own words.
layout(location = 3) in vec3 position;
in vec2 uv;
uniform mat4 mvp;
{outputs}
vec2 tiled(vec2 place) {{ return 3.0 * place; }}
void main() {{
    {lines}
    gl_Position = mvp * vec4(position, 1.0);
}}
"""
IDLE_GEOMETRY = """#version 330 core
layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;
{interface}
void main() {{
    for (int i = 0; i < 3; ++i) {{ {lines} gl_Position = gl_in[i].gl_Position; EmitVertex(); }}
}}
"""


@pytest.mark.parametrize(
    ("outputs", "written", "interface", "passed", "inputs", "colour"),
    [
        ("out vec2 a;", "a = tiled(uv);", "in vec2 a[]; out vec2 b;", "b = a[i];", "in vec2 b;", "b"),
        ("out vec2 a;", "a = tiled(uv);", "in vec2 a[]; flat out vec2 uv;", "uv = a[i];", "flat in vec2 uv;", "uv"),
        (
            "out A { vec2 t; float spare; } a;",
            "a.spare = 2.0; a.t = a.spare * tiled(uv);",
            "in A { vec2 t; float spare; } a[];\nout B { vec2 u; } b;",
            "b.u = a[i].t;",
            "in B { vec2 u; } b;",
            "b.u",
        ),
        (
            "out vec2 a;",
            "a = tiled(uv);",
            "in vec2 a[]; out vec2 b; out vec4 clip;",
            "b = a[i]; clip = gl_in[i].gl_Position;",
            "in vec2 b; in vec4 clip;",
            "b + clip.xy",
        ),
    ],
    ids=["plain", "namesake", "blocks", "position"],
)
def test_an_idle_geometry_shader_comes_back_as_the_vertex_shader(outputs, written, interface, passed, inputs, colour):
    vertex = IDLE_VERTEX.format(outputs=outputs, lines=written)
    fragment = f"#version 330 core\n{inputs}\nout vec4 c;\nvoid main() {{ c = vec4(fract({colour}), 0.5, 1.0); }}\n"
    adopt({"a.vert": vertex, "a.geom": IDLE_GEOMETRY.format(interface=interface, lines=passed), "a.frag": fragment})
    ours, theirs = (each.read_text() for each in export("./mine", "pulling"))
    changed = [line for line in difflib.ndiff(vertex.splitlines(), ours.splitlines()) if line.startswith("+")]
    assert len(changed) <= 5 and "// The author's own words." in ours and theirs == fragment
    assert share_differing() == 0


def test_an_idle_program_whose_outputs_hide_in_a_macro_is_translated():
    vertex = IDLE_VERTEX.format(outputs="#define OUT(n) out vec2 n##_v;\nOUT(a)", lines="a_v = tiled(uv);")
    geometry = IDLE_GEOMETRY.format(interface="in vec2 a_v[]; out vec2 b;", lines="b = a_v[i];")
    fragment = "#version 330 core\nin vec2 b;\nout vec4 c;\nvoid main() { c = vec4(fract(b), 0.5, 1.0); }\n"
    adopt({"a.vert": vertex, "a.geom": geometry, "a.frag": fragment})
    assert "layout(location = 3) in vec3 position;" in export("./mine", "pulling")[0].read_text()
    assert share_differing() == 0


def test_the_readme_shows_what_is_written():
    readme = (ROOT / "README.md").read_text()
    assert export(EXAMPLES / "point-shadows", "instanced")[0].read_text() in readme
    assert re.search(r"glDraw.*\)", Path("out/README.md").read_text())[0] in readme


@pytest.mark.parametrize(
    ("effect", "size"), [("billboard", "count"), ("dissolve", "triangles"), ("shells", "triangles")]
)
def test_mesh_shaders_draw_an_input_of_another_size(effect, size):
    if not is_mesa_26():
        pytest.skip("the driver has no mesh shaders")
    test_the_code_draws_an_input_of_another_size(effect, "mesh", size)

"""Shaders as engines keep them, and in each dialect."""

import json
import shutil
from pathlib import Path

import pytest
from helpers import edit, gsbench, refusal, run

from programs import SMALL, adopt, square_program, verified, write_files, write_own

SIZED = "camera * (gl_in[0].gl_Position + SIZE * corner)"


def bodies():
    return [text.split("\n", 1)[1] for text in square_program().values()]


def test_a_version_macros_and_files_in_front_come_from_the_loader():
    files = square_program(version="", vertex_head="", position=SIZED, fragment="result = vec4(SIZE * ink, 1.0);")
    files |= {"all.h": "#define HALF 0.5\n", "vertex.h": "#version 330\nin vec3 spot;\n"}
    prefixes = ("--prefix", "source/all.h", "--prefix", "vertex:source/vertex.h")
    said, manifest = adopt(files, "-DSIZE=(0.06 * HALF)", "-D", "fragment:SIZE=1.0", *prefixes)
    assert manifest["shaders"]["fragment"]["defines"] == {"SIZE": "1.0"} and "WARNING" not in said
    assert verified()[0]["form"] == "the author's shaders as they are"


@pytest.mark.parametrize("version", ["#version 330", "#version 450"])
def test_a_continued_macro_is_no_directive(version):
    head = "uniform mat4 camera;\n#define JOIN(a, b) a \\\n## b\nconst float JOIN(SI, ZE) = 0.03;"
    write_own(square_program(version=version, head=head, position=SIZED))
    verified(techniques="gs,pulling")


@pytest.mark.parametrize("one", ["(100e-1 / 10.0)", "(1000.0E-1 - 99.)", "(1.00e-1 * 200.e-1 / 2.0)", "(100e-4 * 1e2)"])
def test_a_number_with_zeros_before_its_exponent_keeps_its_value(one):
    write_own(square_program(position=f"camera * (gl_in[0].gl_Position + 0.03 * {one} * corner)"))
    verified(techniques="gs,pulling")


def test_a_preamble_stands_in_for_lines_that_the_engine_writes():
    vertex = {"file": "a.vert", "preamble": ["in vec3 spot;"]}
    shaders = {"vertex": vertex, "geometry": "a.geom", "fragment": "a.frag", "version": "400 core"}
    write_own(square_program(version="#version __CONTEXT__", vertex_head=""), shaders=shaders)
    verified(techniques="gs")


@pytest.mark.parametrize(
    ("line", "options"),
    [
        ("#include <parts/size.glsl>", ()),
        ('#pragma include "parts/size.glsl"', ()),
        ("#include parts/size.glsl", ()),
        ('#extension GL_ARB_shading_language_include : require\n#include "/parts/size.glsl"', ()),
        ("#engine_import(parts/size)", ()),
        ("#include :engine:shaders/parts/size.glsl", ()),
        ('/* a\n*/ #include "size.glsl" /* b\n*/', ("-I", "source/parts")),
        ('#include "source/parts/size.glsl"', ()),
        ('#include "Parts/SIZE.glsl"', ()),
    ],
)
def test_includes_in_their_usual_spellings(line, options):
    files = square_program(position=SIZED) | {"parts/size.glsl": "const float SIZE = 0.03;\n"}
    files["a.geom"] = files["a.geom"].replace("\n", f"\n{line}\n", 1)
    said, _ = adopt(files, *options)
    assert "It draws 2,000 triangles" in said and "WARNING" not in said


def including(line):
    return square_program(head=f"uniform mat4 camera;\n{line}", position=SIZED)


def test_two_dots_after_a_linked_folder_lead_above_its_target():
    write_files(including('#include "../size.glsl"'), "real/shaders")
    write_files({"real/size.glsl": "const float SIZE = 0.03;", "size.glsl": "#error this is beside the link"}, ".")
    Path("link").symlink_to("real/shaders")
    gsbench("new", "mine", "--from", *Path("link").iterdir())
    shutil.rmtree("real")
    verified(techniques="gs")


def test_the_exact_name_of_an_include_wins_and_each_spelling_is_one_file():
    files = including('#include "Size.glsl"\n#include "LIB/size.glsl"') | {"size.glsl": "#error the other case"}
    files["lib/Size.glsl"] = "#pragma once\nconst float SIZE = 0.03;"
    adopt(files, "-I", "source/lib")
    verified(techniques="gs")


def test_gsbenchs_format_includes_a_name_in_any_case():
    gsbench("new", "mine")
    Path("mine/shade.glsl").rename("mine/Colours.glsl")
    Path("mine/shade.glsl").write_text('#include "colours.GLSL"')
    gsbench("verify", "--effect", "./mine", *SMALL, "--technique", "gs")


def test_new_copies_what_only_another_device_includes():
    line = '#ifdef GL_VENDOR_other\n#include "other.glsl"\n#endif\nconst float SIZE = 0.03;'
    adopt(including(line) | {"other.glsl": "// for that device"})
    assert Path("mine/other.glsl").read_text() == "// for that device"


@pytest.mark.parametrize(
    "template",
    [
        "#version 330\n#if defined(ONE)\n{}#elif defined(TWO)\n{}#elif THREE\n{}#endif\n",
        "#ifdef VS\n#pragma shader_stage(vertex)\n{}#endif\n#ifdef GS\n#pragma shader_stage(geometry)\n{}#endif\n"
        "#ifdef FS\n{}#endif\n",
        "#shader vertex\n#version 330\n{}#shader geometry\n#version 330\n{}#shader fragment\n#version 330\n{}",
        "-- Vertex\n{}-- Geometry\n{}-- Fragment\n{}",
        "//settings\nnot GLSL\n//vert\n{}//geom\n{}//frag\n{}",
    ],
    ids=["macros", "pragmas", "sections", "dashes", "comments"],
)
def test_new_finds_the_stages_in_one_file(template):
    said, _ = adopt({"a.glsl": template.format(*bodies())})
    assert "nothing defines" not in said
    verified(techniques="gs,pulling")


def test_one_of_several_programs_in_a_file():
    vertex, geometry, fragment = bodies()
    halved = geometry.replace("void main() {", "void main() { if (gl_PrimitiveIDIn % 2 == 0) return;")
    sections = {"Blit.VS": "junk\n", "Blit.FS": "junk\n", "Dots.VS": vertex, "Dots.GS": geometry, "Notes": "junk\n"}
    sections |= {"Dots.GS.Half": halved, "Dots.Smooth.FS": fragment}
    _, manifest = adopt({"a.glsl": "".join(f"-- {name}\n{text}" for name, text in sections.items())})
    assert [stage["section"] for stage in manifest["shaders"].values()] == ["Dots.VS", "Dots.GS", "Dots.Smooth.FS"]
    verified(techniques="gs")
    shutil.rmtree("mine")
    gsbench("new", "mine", "--from", "source/a.glsl", "--section", "geometry:Dots.GS.Half")
    verified(200, "gs")
    assert "no section called 'Spots'" in refusal("new", "b", "--from", "source/a.glsl", "--section", "geometry:Spots")


def test_an_engines_own_directive_is_left_out_only_where_the_manifest_says_so():
    said, manifest = adopt(square_program(fragment_head="#texture (sheet, 0, sRGB)"))
    assert manifest["shaders"]["ignore"] == ["texture"] and "lines with #texture" in said
    verified(techniques="gs,pulling")
    edit("mine/effect.json", '["texture"]', "[]")
    assert "a.frag:2" in refusal("verify", "--effect", "./mine", *SMALL)


def test_new_finds_the_files_that_the_engine_puts_in_front():
    files = square_program(head="vec4 grown(vec4 corner);", position="seen(gl_in[0].gl_Position + grown(corner))")
    files = {f"dots/{name}": text for name, text in files.items()}
    files["dots/other.glsl"] = "vec4 twice(vec4 p) { return seen(seen(p)); }\n"
    files["dots/grow_120.glsl"] = "#version 120\nvec4 grown(vec4 corner) { return vec4(0); }\n"
    files["dots/grow_330.glsl"] = "#version 330\nvec4 grown(vec4 corner) { return 0.03 * corner; }\n"
    files["common/lens.glsl"] = "vec4 seen(vec4 p) { return camera * p; }\n"
    files["common/uniforms.glsl"] = "uniform mat4 camera;\n"
    said, manifest = adopt(files)
    prefixes = ["common/uniforms.glsl", "common/lens.glsl", "dots/grow_330.glsl"]
    assert manifest["shaders"]["geometry"]["prefix"] == prefixes and "lens.glsl is put in front, for 'seen'" in said
    verified(techniques="gs,pulling")


def test_all_that_the_loader_would_supply_is_named():
    said, _ = adopt(square_program(before="float a = WIDE;\nfloat b = TALL;\nfloat c = lift(1.0);"))
    assert "-D WIDE=VALUE -D TALL=VALUE" in said and "declares lift, give `new` --prefix" in said


def test_an_include_that_is_nowhere_is_left_out_if_nothing_needs_it():
    files = square_program(vertex_head='#include "/options.glsl"\nin vec3 spot;')
    said, manifest = adopt(files)
    assert manifest["shaders"]["absent"] == ["/options.glsl"] and "WARNING: /options.glsl was not found" in said
    verified(techniques="gs")
    needy = write_files(square_program(vertex_head='#include "inputs.glsl"'), "needy")
    assert "a.vert:2: inputs.glsl: no such file" in refusal("new", "other", "--from", *needy)
    assert not Path("other").exists()


def test_a_subroutine_uniform_is_fixed_to_one_function():
    head = "uniform mat4 camera;\nsubroutine bool Test(int id,\n int of);\n"
    head += "layout(location = 0) subroutine uniform Test kept;"
    files = square_program(version="#version 430", head=head, before="if (!kept(gl_PrimitiveIDIn, 2)) return;")
    files["a.geom"] += (
        "subroutine (Test) bool every(int id, int of) { return true; }\n"
        "layout(index = 4) subroutine(Test)\nbool some(int id, int of) { return id % of == 0; }\n"
    )
    assert adopt(files)[1]["shaders"]["subroutines"] == {"kept": "every"}
    assert "subroutine" in verified()[0]["notes"][0]
    edit("mine/effect.json", '"every"', '"some"')
    verified(200)
    edit("mine/effect.json", '"some"', '"none"')
    assert "takes every or some, not 'none'" in refusal("verify", "--effect", "./mine", *SMALL)


def test_other_entry_names_are_found_or_given():
    files = {name: text.replace("main()", f"{name[2:]}_entry()") for name, text in square_program().items()}
    files["a.frag"] = files["a.frag"].replace("frag_entry", "paint") + "void main() { discard; }\n"
    _, manifest = adopt(files, "--entry", "fragment:paint")
    assert [stage["entry"] for stage in manifest["shaders"].values()] == ["vert_entry", "geom_entry", "paint"]
    verified(techniques="gs,pulling")


def test_files_that_are_linked_into_one_stage():
    files = square_program(head="uniform mat4 camera;\nvec4 seen(vec4 p);", position="seen(corner)")
    files["lens.geom"] = (
        "#version 330\nuniform mat4 camera;\nvec4 seen(vec4 p) { return camera * (gl_in[0].gl_Position + 0.03 * p); }\n"
    )
    adopt(files, "--from", "source/lens.geom")
    verified(techniques="gs,pulling")


def test_macros_that_nothing_defines_are_listed_and_named():
    head = "#ifdef FANCY\n#endif\n#ifndef OWN\n#define OWN 1\n#endif\n#if defined(GL_ES) || LEVEL > 1\n#endif\n"
    said, _ = adopt(square_program(vertex_head=head + "layout(location = SLOT) in vec3 spot;"))
    assert "nothing defines: FANCY, LEVEL." in said and "-D SLOT=VALUE" in said
    assert "a.vert:9" in refusal("verify", "--effect", "./mine", *SMALL)


def vulkan_program():
    files = square_program(
        version="#version 450",
        vertex_head="layout(location = 0) in vec3 spot;\n"
        "layout(set = 1, binding = 0) uniform Data { mat4 model; } data;",
        vertex="gl_Position = data.model * vec4(spot, 1.0) + 1e-6 * float(gl_VertexIndex);",
        head="layout(binding = 0) uniform Data { float spare; mat4 camera; };\n"
        "layout(push_constant) uniform Push { float reach; } push;\nlayout(constant_id = 3) const int EVERY = 1;",
        before="if (gl_PrimitiveIDIn % EVERY != 0) return;",
        position="camera * (gl_in[0].gl_Position + push.reach * corner)",
        fragment_head="layout(binding = 1) uniform texture2D sheet;\nlayout(binding = 2) uniform sampler smoothly;",
        fragment="result = texture(sampler2D(sheet, smoothly), ink.xy);",
    )
    for old in ("out vec3 ink", "in vec3 ink", "out vec4 result"):
        files = {name: text.replace(old, "layout(location = 0) " + old) for name, text in files.items()}
    return files


def test_vulkan_with_sets_push_constants_and_specialisation():
    _, manifest = adopt(vulkan_program())
    assert manifest["shaders"]["constants"] == {"EVERY": 1}
    assert verified()[0]["notes"] == ["cross-compiled to GLSL 4.50, since they are written for Vulkan"]
    edit("mine/effect.json", '"EVERY":1', '"EVERY":2')
    verified(200, "gs")


def test_vulkans_array_of_textures_without_a_length():
    files = vulkan_program()
    files["a.frag"] = (
        files["a.frag"]
        .replace("\n", "\n#extension GL_EXT_nonuniform_qualifier : require\n", 1)
        .replace("texture2D sheet;", "texture2D sheet[];")
        .replace("(sheet,", "(sheet[nonuniformEXT(int(ink.x))],")
    )
    assert adopt(files)[1]["uniforms"]["sheet"] == "image"
    verified()


@pytest.mark.parametrize("options", [(), ("-g0", "-Os")], ids=["named", "stripped"])
def test_spirv(options):
    for file in write_files(vulkan_program()):
        run("glslangValidator", "-V", *options, file, "-o", f"{file.suffix[1:]}.spv")
    said = gsbench("new", "mine", "--from", "frag.spv", "geom.spv", "vert.spv").stdout
    assert "WARNING" not in said and "SPIR-V" in verified()[0]["notes"][0]
    Path("mine/geom.spv").write_bytes(Path("geom.spv").read_bytes()[:200])
    assert "geom.spv" in refusal("verify", "--effect", "./mine")


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"version": "#version 320 es\nprecision highp float;"}, "OpenGL ES"),
        ({"version": "#version 310 es\n#extension GL_EXT_geometry_shader : enable\nprecision highp float;"}, "ES"),
        ({"version": "#version 460"}, "4.60"),
        (
            {
                "version": "#version 150 compatibility",
                "vertex": "gl_Position = gl_Vertex; gl_FrontColor = gl_Color;",
                "position": "gl_ModelViewProjectionMatrix * (gl_in[0].gl_Position + 0.03 * corner)",
                "before": "if (gl_in[0].gl_FrontColor.a < 0.5) return;",
            },
            "core OpenGL has no gl_",
        ),
    ],
    ids=["es-3.2", "es-3.1", "4.60", "compatibility"],
)
def test_a_dialect_that_the_driver_lacks_is_cross_compiled(changes, reason):
    adopt(square_program(**changes))
    original = verified(env={"MESA_GLSL_VERSION_OVERRIDE": 450})[0]
    assert "cross-compiled" in original["form"] and reason in original["notes"][0]


def test_glsl_120_has_its_layout_guessed():
    head = "#version 120\n#extension GL_EXT_geometry_shader4 : enable\n"
    files = {
        "a.vert": "#version 120\nattribute float tall;\nvarying float rise;\n"
        "void main() { rise = tall; gl_TexCoord[1] = gl_MultiTexCoord0; gl_Position = ftransform(); }\n",
        "a.geom": head + "varying in float rise[];\nvoid main() { for (int i = 0; i < 2; ++i) {\n"
        "gl_TexCoord[0] = gl_TexCoordIn[0][1];\n"
        "gl_Position = gl_PositionIn[0] + vec4(0, 3.0 * rise[0] * float(i), 0, 0); EmitVertex(); } }\n",
        "a.frag": "#version 120\nuniform sampler2D texture;\n"
        "void main() { gl_FragColor = texture2D(texture, gl_TexCoord[0].xy); }\n",
    }
    _, manifest = adopt(files)
    assert manifest["shaders"]["geometry"]["layout"] == {"input": "points", "output": "line_strip", "max_vertices": 2}
    assert manifest["uniforms"]["texture"] == "image"
    verified(200)


def test_old_sampling_functions_in_a_later_version():
    head, body = "uniform sampler2D sheet;", "result = texture2D(sheet, ink.xy);"
    write_own(square_program(fragment_head=head, fragment=body), {"sheet": "image"})
    verified()


def test_one_stage_alone_may_declare_gl_per_vertex():
    adopt(square_program(version="#version 410", vertex_head="in vec3 spot;\nout gl_PerVertex { vec4 gl_Position; };"))
    verified(techniques="gs,pulling")


@pytest.mark.parametrize(
    ("shaders", "words"),
    [
        ({"defines": {"2X": 1}}, "not a macro's name"),
        ({"defines": {"A": "1\n#error"}}, "one line"),
        ({"version": "newest"}, "not a version"),
        ({"prefix": "gone.h"}, "gone.h"),
        ({"vertex": {"file": "a.vert", "entry": "other"}}, "other"),
    ],
)
def test_a_mistake_in_the_loaders_keys_is_named(shaders, words):
    write_own(square_program())
    manifest = json.loads(Path("mine/effect.json").read_text())
    Path("mine/effect.json").write_text(json.dumps(manifest | {"shaders": manifest["shaders"] | shaders}))
    assert words in refusal("verify", "--effect", "./mine", *SMALL)


def test_room_for_less_than_one_primitive_is_refused(driver):
    effect = write_own(square_program())
    edit("mine/a.geom", "max_vertices = 4", "max_vertices = 2")
    said = gsbench("verify", "--effect", effect, status=2, env=driver).stderr
    assert "a.geom: it may emit 2 vertices, which is too few for any triangles" in said

"""Meshes and textures as users have them."""

import os
import re
import signal
import struct
from pathlib import Path

import numpy as np
import pytest
from helpers import GSBENCH, cases, gsbench, refusal, report_of, run, wait_for
from meshes import (
    FACES,
    POINTS,
    attributes_of,
    binary_fbx,
    binary_off,
    binary_stl,
    collada,
    exported,
    gltf,
    gltf_buffer,
    normalised,
    obj,
    off,
    ply,
    quantized_gltf,
    save,
    text_stl,
    z_up,
)
from PIL import Image

TETRAHEDRON = normalised(np.array(POINTS)[FACES])
(NEWLINE_FIRST,) = struct.unpack("<f", b"\n\0\0\x2f")  # next to nothing, and its first byte is a line end


def with_face_uvs(uvs):
    rows = iter(uvs)
    text = ply().decode().replace("end_header", "property list uchar float texcoord\nend_header")
    return re.sub(r"(?m)^3 .*", lambda face: " ".join(map(str, [face[0], len(uvs[0]), *next(rows)])), text)


SAME = {
    "plain.obj": obj(),
    "bom.obj": "\ufeff" + obj(),
    "utf16.obj": obj().replace("\n", "\r\n").encode("utf-16"),
    "legacy.obj": ("# café\nmtllib gone.mtl\nusemtl é\n" + obj()).encode("cp1252"),
    "mac.obj": obj().replace("\n", "\r"),
    "indented.obj": "\t " + obj().replace("\n", "\n  "),
    "dossier é 語/UPPER.OBJ": obj().rstrip(),
    "far.obj": obj([(x + 5e7, y, z) for x, y, z in POINTS]),
    "strays.obj": obj([*POINTS, (9, 9, 9)]) + "l 1 5\np 5\n",
    "nul.obj": obj() + "\0",
    "crease.obj": "t crease 2/1/0 0 1 5.0\nbmat u 1 0 \\\n 0 1\nusemtl C:\\\n" + obj(),
    "no-vt.obj": re.sub(r"(?m)^f (.) (.) (.)", r"f \1/1 \2/2 \3/3", obj()),
    "nan-normals.obj": "vn -nan(ind) 1.#QNAN NaN\nvn -1.#IND00 0 0\n"
    + re.sub(r"(?m)^f (.) (.) (.)", r"f \1//1 \2//2 \3//1", obj()),
    "nul.ply": ply() + b"\0\0\x1a",
    "nul.stl": text_stl() + "\0" * 9,
    "plain.off": off("OFF\n# a comment\n4 4 0\n"),
    "comment.off": off("OFF # not BINARY\n4 4 # no edges\n", " # a vertex", "#a face"),
    "joined.off": off("OFF4 4 0\n", " 255 0 0", " 0.5 0.5 0.5"),
    "wrapped.off": off().replace("3 1 2 3", "3 1\n 2\n3 7"),
    "free.off": off("OFF\n4\n4\n6\n").replace(".0\n", ".0 "),
    "appearance.off": off("{ appearance {\n+edge # }\n material { } }\n= OFF\n4 4 6\n") + "}",
    "edges.off": off() + "0 1\n" * 6,
    "binary.off": binary_off(),
    "plain.dae": collada(),
    "padded.dae": collada(pad=" \n\t"),
    "miscounted.dae": collada().replace('count="12"', 'count="3"').replace('count="4" stride', 'count="12" stride'),
    "comments.dae": collada(pad="<!-- x -->").encode("utf-16"),
    "big-endian.fbx": binary_fbx(">"),
    "quantized.gltf": quantized_gltf(),
    "text.ply": b"\xef\xbb\xbf" + ply().replace(b"\n", b"\r\n"),
    "utf16.ply": ply().decode().encode("utf-16"),
    "big-double.ply": ply("binary_big_endian", "double"),
    "newline-first.ply": ply("binary_little_endian", points=[(NEWLINE_FIRST, 0, 0), *POINTS[1:]]),
    "text.stl": text_stl().upper().encode("utf-16"),
    "binary.fbx": binary_fbx(),
    "padded.stl": binary_stl() + b"\0" * 7,
    "embedded.gltf": gltf(images=[{"uri": "gone.png"}]).encode("utf-16"),
    "escaped.gltf": gltf("tetra%20data.bin"),
}
REFUSED = {
    "empty.obj": ("", "empty"),
    "lfs.obj": ("version https://git-lfs.github.com/spec/v1\noid sha256:0\n", "Git LFS"),
    "page.obj": ("<!DOCTYPE html><html>", "web page"),
    "nan.obj": (obj().replace("2.0", "nan"), ":2: 'nan' is not a finite number"),
    "index.obj": (obj() + "f 1 2 9\n", "index 9 is out of range"),
    "cut.obj": (obj()[:-3], "truncated"),
    "cut-header.ply": (ply()[:60], "truncated"),
    "cut-body.ply": (ply("binary_little_endian")[:-9], "truncated"),
    "index.ply": (ply(faces=[(0, 1, 4000000)]), "out of range"),
    "boast.ply": (ply().replace(b"vertex 4", b"vertex 4000000000"), "declares 4000000000"),
    "infinite.ply": (ply("binary_little_endian", points=[(float("inf"), 0, 0), *POINTS[1:]]), "finite"),
    "garbled.ply": (ply().replace(b"face", b"face\0"), "not ASCII in 'element face'"),
    "cut.stl": (binary_stl()[:-20], "truncated"),
    "index.gltf": (gltf(faces=[*FACES[:3], (1, 2, 77)]), "out of range"),
    "unknown.gltf": (gltf(extensionsRequired=["EXT_unheard_of"]), "EXT_unheard_of"),
    "comma.gltf": (gltf()[:-2] + ",\n}", "trailing comma"),
    "zeroed.obj": (obj()[:-1] + "\0" * 99, "zero bytes"),
    "capital.obj": (obj().replace("f ", "F "), "'F' is not an OBJ statement"),
    "old.fbx": (binary_fbx().replace(struct.pack("<I", 7400), struct.pack("<I", 6100)), "FBX 6.1 is too old"),
    "old-text.fbx": ("FBXHeaderExtension: {\n FBXVersion: 6100\n}\n", "FBX 6.1 is too old"),
    "lonely.gltf": (gltf("gone.bin"), "gone.bin"),
    "loop.gltf": (gltf(nodes=[{"mesh": 0, "children": [0]}]), "recursive"),
    "cut.off": (off()[:-3], "truncated"),
    "cut-binary.off": (binary_off()[:-20], "truncated"),
    "short-vertex.off": (off().replace(" 1.5", ""), ":6: expected 3 numbers"),
    "beyond.dae": (collada().replace('count="4" stride', 'count="12" stride').replace("3</p>", "9</p>"), "index"),
    "cut.dae": (collada()[:-20], ":9: truncated"),
    "uvs.ply": (with_face_uvs([[0.5] * 4] * 4), "3 corners, but 4 numbers in 'texcoord'"),
    "cut.fbx": (binary_fbx()[:300], "truncated"),
    "noise.fbx": (b"Kaydara FBX Binary  \0\x1a\0" + bytes(range(256)), "damaged"),
    "model.blend": ("BLENDER", "OBJ, PLY, STL"),
    "cloud.ply": (ply(faces=[]), "has no triangles"),
}

UNREAD = {
    "four.off": (off("4OFF\n4 4 0\n", " 1"), "does not read 4OFF"),
    "list.off": ("LIST\n{ = " + off() + "}", "begins with 'LIST'"),
    "hole.dae": (collada('<polygons count="1">{}<ph><p>0 1 2</p><h>1 2 3</h></ph></polygons>'), "polygon with holes"),
    "other.dae": ("<svg/>", "not Collada"),
}


def triangles_of(name, **options):
    return exported("--effect", "passthrough", "--mesh", name, **options)


def input_of(name, effect="passthrough"):
    return report_of("verify", "--effect", effect, "--mesh", name, "--technique", "gs")["workloads"][0]["input"]


@pytest.mark.parametrize("name", SAME)
def test_the_same_mesh_however_it_was_saved(name):
    save("tetra data.bin", gltf_buffer())
    np.testing.assert_allclose(
        triangles_of(save(name, SAME[name]), env={"LC_ALL": "de_DE.UTF-8"}), TETRAHEDRON, atol=1e-5
    )


@pytest.mark.parametrize("name", REFUSED)
def test_a_bad_file_is_named_with_the_cause(name):
    content, cause = REFUSED[name]
    message = refusal("run", "--effect", "pyramid", "--mesh", save(name, content))
    assert name in message and cause in message


@pytest.mark.parametrize("name", UNREAD)
def test_a_whole_file_that_is_not_read_is_not_called_damaged(name):
    content, cause = UNREAD[name]
    message = refusal("run", "--effect", "pyramid", "--mesh", save(name, content))
    assert cause in message and "damaged" not in message


def test_uvs_for_each_face_of_a_ply_split_only_the_vertices_on_a_seam():
    uvs = np.array([(0.125, 0.25), (0.5, 0.25), (0.5, 0.75), (1, 1)])[FACES]
    uvs[3, 0] = (0, 0.875)
    save("t.ply", with_face_uvs(uvs.reshape(4, 6).tolist()))
    np.testing.assert_allclose(attributes_of("t.ply", "uv")[..., :2], uvs, atol=1e-5)
    assert input_of("t.ply")["vertices"] == 5


def test_what_is_left_out_of_an_off_gets_a_note():
    assert input_of(save("t.off", off(after_face=" 1 0 0") + "3 0 1 2\n"))["notes"] == [
        "left out the colours of its faces",
        "left out 1 lines after the faces that the header declares",
    ]


@pytest.mark.parametrize(
    ("name", "kind"), [("t.glb", "glb2"), ("text.fbx", "fbxa"), ("t.dae", "collada"), ("t.3mf", "3mf")]
)
def test_files_from_another_exporter(name, kind):
    run("assimp", "export", save("t.obj", obj()) if kind == "3mf" else save("t.ply", ply()), name, f"-f{kind}")
    found = triangles_of(name)
    np.testing.assert_allclose(z_up(found) if kind == "3mf" else found, TETRAHEDRON, atol=1e-5)  # Assimp turns nothing
    save(name, Path(name).read_bytes()[: Path(name).stat().st_size * 2 // 3])
    assert name in refusal("run", "--effect", "pyramid", "--mesh", name)


def test_a_collada_file_with_z_up_is_turned():
    name = save("t.dae", collada().replace("</asset>", "<up_axis>Z_UP</up_axis></asset>"))
    np.testing.assert_allclose(z_up(triangles_of(name)), TETRAHEDRON, atol=1e-5)


def test_draco():
    run("draco_encoder", "-i", save("t.obj", obj()), "-o", "t.drc", "-cl", "0", "-qp", "20")
    size = Path("t.drc").stat().st_size
    name = "KHR_draco_mesh_compression"
    primitive = {
        "attributes": {"POSITION": 0},
        "indices": 1,
        "extensions": {name: {"bufferView": 0, "attributes": {"POSITION": 0}}},
    }
    document = gltf(
        extensionsUsed=[name],
        extensionsRequired=[name],
        meshes=[{"primitives": [primitive]}],
        accessors=[
            {"componentType": 5126, "count": 4, "type": "VEC3"},
            {"componentType": 5123, "count": 12, "type": "SCALAR"},
        ],
        bufferViews=[{"buffer": 0, "byteLength": size}],
        buffers=[{"byteLength": size, "uri": "t.drc"}],
    )
    np.testing.assert_allclose(triangles_of(save("t.gltf", document)), TETRAHEDRON, atol=1e-4)


@pytest.mark.parametrize("options", [(), ("-cc",)])
def test_what_gltfpack_makes(options):
    run("gltfpack", "-i", save("t.obj", obj()), "-o", "t.glb", *options)
    centres = sorted(triangles_of("t.glb").mean(1).round(2).tolist())
    np.testing.assert_allclose(centres, sorted(TETRAHEDRON.mean(1).round(2).tolist()), atol=0.011)


def test_nodes_are_merged_and_a_mirrored_one_keeps_its_outside():
    nodes = [
        {"mesh": 0, "children": [1], "translation": [0, 3, 0]},
        {"mesh": 0, "scale": [-2, 1, 1], "translation": [-1, 0, 0]},
    ]
    plain = np.array(POINTS)[FACES]
    mirrored = (plain * [-2, 1, 1] + [-1, 0, 0])[:, [0, 2, 1]]
    np.testing.assert_allclose(
        triangles_of(save("t.gltf", gltf(nodes=nodes))), normalised([*plain, *mirrored]), atol=1e-5
    )


def test_a_concave_polygon_is_triangulated_within_its_outline():
    arrow = [(0, 0, 0), (2, 1, 0), (4, 0, 0), (2, 4, 0)]
    a, b, c = triangles_of(save("t.obj", obj(arrow, [(0, 1, 2, 3)]))).transpose(1, 0, 2)
    assert np.cross(b - a, c - a)[:, 2] * 8 / 2 == pytest.approx([3, 3], abs=1e-4)  # scaled by the root of 8


COMB = [(0, 0), (5, 0), (5, 3), (4, 3), (4, 1), (3, 1), (3, 3), (2, 3), (2, 1), (1, 1), (1, 3), (0, 3), (0, 1.5)]
KEYHOLE = [(0, 0), (4, 0), (4, 4), (0, 4), (0, 0), (1, 1), (1, 3), (3, 3), (3, 1), (1, 1)]


@pytest.mark.parametrize(("outline", "area"), [(COMB, 11), (KEYHOLE, 12)])
def test_polygons_stay_within_their_outlines_in_any_plane_and_winding(outline, area):
    random = np.random.default_rng(1)
    points, faces = [], []
    for start in range(2 * len(outline)):
        turn = np.linalg.qr(random.normal(size=(3, 3)))[0] if start > 2 else np.roll(np.eye(3), start, 0)
        faces.append(len(points) + np.roll(np.arange(len(outline)), start)[:: -1 if start % 2 else 1])
        points += [turn @ (x, y, 0) for x, y in outline]
    a, b, c = triangles_of(save("t.obj", obj(points, faces))).transpose(1, 0, 2)
    scale = np.linalg.norm(points - (np.min(points, 0) + np.max(points, 0)) / 2, axis=1).max()
    areas = np.linalg.norm(np.cross(b - a, c - a), axis=1).reshape(len(faces), -1).sum(1) / 2 * scale**2
    np.testing.assert_allclose(areas, area, rtol=1e-4)


def test_an_effect_on_lines_gets_the_files_lines_or_else_its_edges():
    square = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]
    lines = exported(
        "--effect", "thick-line", "--set", "width=0", "--mesh", save("l.obj", obj(square, []) + "l 1 2 3 4\n")
    )
    expected = normalised([square])[0]
    np.testing.assert_allclose(lines[::2, 0], expected[:3], atol=0.01)
    assert input_of(save("quad.obj", obj(square, [(0, 1, 2, 3)])), "thick-line")["primitives"] == 4
    assert input_of(save("t.stl", binary_stl()), "thick-line")["primitives"] == 6
    assert "has no lines" in refusal("run", "--effect", "thick-line", "--mesh", save("c.ply", ply(faces=[])))


def test_a_soup_is_welded_and_gets_usable_normals():
    described = input_of(save("t.stl", binary_stl()))
    assert (described["name"], described["vertices"], described["triangles"]) == ("t.stl", 4, 4)
    plain = input_of(save("t.obj", obj()))
    assert described["geometry_hash"] == plain["geometry_hash"] and described["hash"] != plain["hash"]
    tips = exported("--effect", "pyramid", "--mesh", "t.stl")[::4, 1]
    a, b, c = TETRAHEDRON.transpose(1, 0, 2)
    assert (((tips - (a + b + c) / 3) * np.cross(b - a, c - a)).sum(1) > 0).all()


def test_strays_get_a_note_and_a_cloud_feeds_point_effects():
    assert input_of(save("t.obj", SAME["strays.obj"]))["notes"] == ["left out 2 lines and points"]
    assert input_of(save("t.ply", ply(faces=[])), "billboard")["primitives"] == 4


def test_a_file_over_the_limit_is_refused_unread():
    os.truncate(save("huge.obj", obj()), 3 << 30)
    assert "limit of 2.0 GiB" in refusal("run", "--effect", "pyramid", "--mesh", "huge.obj")


def test_a_crash_of_the_importer_is_a_refusal(start):
    process = start(
        GSBENCH, "verify", "--effect", "pyramid", "--mesh", save("long.obj", obj() + "f 1 2 3\n" * 3_000_000)
    )
    importer = wait_for(Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text)
    os.kill(int(importer), signal.SIGSEGV)
    assert process.wait(30) == 2
    assert re.search("long.obj: could not be read.* killed by signal 11", Path("log").read_text())


def test_a_texture_replaces_the_generated_one():
    Image.new("RGB", (3, 5), (200, 40, 90)).save("pink é.PNG")
    gsbench(
        "render",
        "--effect",
        "billboard",
        "--set",
        "count=1",
        "--set",
        "size=1",
        "--texture",
        "pink é.PNG",
        "-o",
        "out.png",
    )
    assert Image.open("out.png").getpixel((256, 256))[:3] == (200, 40, 90)
    report = report_of("verify", "--effect", "passthrough", "--set", "triangles=50", "--texture", "pink é.PNG")
    assert report["workloads"][0]["input"]["texture"] == "pink é.PNG"
    assert {case["status"] for case in cases(report)} == {"ok"}
    assert "cut.png" in refusal("run", "--texture", save("cut.png", Path("pink é.PNG").read_bytes()[:40]))


@pytest.mark.parametrize(
    ("name", "mode", "options"),
    [
        ("t.tga", "RGB", {}),
        ("rle.tga", "RGBA", {"compression": "tga_rle"}),
        ("palette.tga", "P", {}),
        ("t.bmp", "RGB", {}),
        ("palette.bmp", "P", {}),
        ("t.jpg", "RGB", {}),
        ("t.png", "RGB", {}),
    ],
)
def test_a_truncated_picture_is_refused(name, mode, options):
    noise = np.random.default_rng(1).integers(256, size=(40, 32, 3), dtype=np.uint8)
    Image.fromarray(noise).convert(mode).save(name, **options)
    words = ("run", "--dry-run", "--effect", "billboard", "--texture", name)
    gsbench(*words)
    whole = Path(name).read_bytes().removesuffix(bytes(8) + b"TRUEVISION-XFILE.\0")
    for size in (len(whole) - 1, len(whole) - 128, len(whole) * 2 // 3):
        save(name, whole[:size])
        assert f"{name}: truncated" in refusal(*words)

"""Writes one tetrahedron, and other small meshes, in each format."""

import base64
import json
import struct
import zlib
from pathlib import Path

import numpy as np
from helpers import gsbench

POINTS = [(0.0, 0.0, 0.0), (2.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.5)]
FACES = [(0, 2, 1), (0, 1, 3), (0, 3, 2), (1, 2, 3)]


def obj(points=POINTS, faces=FACES):
    return "".join(
        [
            *(f"v {x} {y} {z}\n" for x, y, z in points),
            *("f " + " ".join(str(i + 1) for i in face) + "\n" for face in faces),
        ]
    )


def ply(encoding="ascii", real="float", points=POINTS, faces=FACES):
    header = f"ply\nformat {encoding} 1.0\nelement vertex {len(points)}\n" + "".join(
        f"property {real} {axis}\n" for axis in "xyz"
    )
    header += (
        f"element face {len(faces)}\nproperty list uchar int vertex_indices\nend_header\n" if faces else "end_header\n"
    )
    if encoding == "ascii":
        return (
            header + "".join(" ".join(map(str, row)) + "\n" for row in [*points, *((3, *face) for face in faces)])
        ).encode()
    order = ">" if "big" in encoding else "<"
    body = [
        *(struct.pack(f"{order}3{real[0]}", *point) for point in points),
        *(struct.pack(f"{order}B3i", 3, *face) for face in faces),
    ]
    return header.encode() + b"".join(body)


def text_stl():
    facets = (
        "facet normal 0 0 0\nouter loop\n"
        + "".join("vertex {} {} {}\n".format(*POINTS[i]) for i in face)
        + "endloop\nendfacet\n"
        for face in FACES
    )
    return "solid t\n" + "".join(facets) + "endsolid t\n"


def binary_stl():
    facets = (struct.pack("<12fH", 0, 0, 0, *(x for i in face for x in POINTS[i]), 0) for face in FACES)
    return b"solid but binary".ljust(80) + struct.pack("<I", len(FACES)) + b"".join(facets)


def binary_fbx(order="<"):
    """Written here because Assimp 5.2.5 cannot read the binary FBX that it writes."""

    def value(item):
        if isinstance(item, str):
            return b"S" + struct.pack(f"{order}I", len(item)) + item.encode()
        if isinstance(item, int | np.int32):
            return (
                struct.pack(f"{order}cq", b"L", item)
                if isinstance(item, int)
                else struct.pack(f"{order}ci", b"I", item)
            )
        data = zlib.compress(item.astype(item.dtype.newbyteorder(order)).tobytes())
        return item.dtype.char.encode() + struct.pack(f"{order}3I", item.size, 1, len(data)) + data

    def records(nodes, offset):
        data = b""
        for name, values, *children in nodes:
            packed = b"".join(map(value, values))
            body = struct.pack(f"{order}IIB", len(values), len(packed), len(name)) + name.encode() + packed
            body += records(children, offset + len(data) + 4 + len(body)) if children else b""
            data += struct.pack(f"{order}I", offset + len(data) + 4 + len(body)) + body
        return data + bytes(13)

    corners = np.array([(a, b, ~c) for a, b, c in FACES], "<i4")
    geometry = (
        "Geometry",
        [1, "t\0\1Geometry", "Mesh"],
        ("Vertices", [np.array(POINTS)]),
        ("PolygonVertexIndex", [corners]),
    )
    nodes = [
        ("FBXHeaderExtension", [], ("FBXVersion", [np.int32(7400)])),
        ("Objects", [], geometry, ("Model", [2, "t\0\1Model", "Mesh"], ("Version", [232]))),
        ("Connections", [], ("C", ["OO", 2, 0]), ("C", ["OO", 1, 2])),
    ]
    return b"Kaydara FBX Binary  \0\x1a" + struct.pack(f"{order}?I", order == ">", 7400) + records(nodes, 27)


def off(head="OFF\n4 4 6\n", after_vertex="", after_face=""):
    vertices = "".join(f"{x} {y} {z}{after_vertex}\n" for x, y, z in POINTS)
    return head + vertices + "".join(f"3 {a} {b} {c}{after_face}\n" for a, b, c in FACES)


def binary_off():
    faces = (struct.pack(">5I3f", 3, *face, 3, 1, 0, 0) for face in FACES)
    return b"OFF BINARY # big-endian\n" + struct.pack(">3I12f", 4, 4, 0, *np.ravel(POINTS)) + b"".join(faces)


def collada(faces=None, pad=""):
    corners = " ".join(map(str, np.ravel(FACES)))
    source = '<input semantic="VERTEX" source="#v" offset="0"/>'
    faces = (faces or '<triangles count="4">{}<p>' + pad + corners + "</p></triangles>").format(source)
    axes = "".join(f'<param name="{axis}" type="float"/>' for axis in "XYZ")
    return f"""<?xml version="1.0"?><COLLADA version="1.4.1"><asset><unit meter="1"/></asset>
<library_effects><effect id="e"><profile_COMMON><technique sid="t"><lambert><diffuse><color>{pad}1 1 1 1</color>
</diffuse></lambert></technique></profile_COMMON></effect></library_effects>
<library_geometries><geometry id="g"><mesh><source id="p">
<float_array id="a" count="12">{pad}{f" {pad}".join(map(str, np.ravel(POINTS)))}</float_array>
<technique_common><accessor source="#a" count="4" stride="3">{axes}</accessor></technique_common></source>
<vertices id="v"><input semantic="POSITION" source="#p"/></vertices>{faces}</mesh></geometry></library_geometries>
<library_visual_scenes><visual_scene id="s"><node><scale>{pad}2 2 2</scale><instance_geometry url="#g"/></node>
</visual_scene></library_visual_scenes><scene><instance_visual_scene url="#s"/></scene></COLLADA>"""


def gltf_buffer(faces=FACES):
    return np.array(POINTS, "<f4").tobytes() + np.array(faces, "<u2").tobytes()


def gltf(uri=None, faces=FACES, **changes):
    uri = uri or "data:application/octet-stream;base64," + base64.b64encode(gltf_buffer(faces)).decode()
    document = {
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3"},
            {"bufferView": 1, "componentType": 5123, "count": 12, "type": "SCALAR"},
        ],
        "bufferViews": [{"buffer": 0, "byteLength": 48}, {"buffer": 0, "byteOffset": 48, "byteLength": 24}],
        "buffers": [{"byteLength": 72, "uri": uri}],
    }
    return json.dumps({**document, **changes}, indent=1)


def save(name, content):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return name


def z_up(points):
    """From gsbench's axes to those of 3MF."""
    return points[..., [0, 2, 1]] * [1, -1, 1]


def normalised(triangles):
    triangles = np.array(triangles, float)
    triangles -= (triangles.min((0, 1)) + triangles.max((0, 1))) / 2
    return triangles / np.linalg.norm(triangles, axis=2).max()


def exported(*arguments, **options):
    """The primitives that the GPU emitted, as an array of their corners."""
    gsbench("export", *arguments, "-o", "exported.obj", **options)
    rows = [line.split() for line in Path("exported.obj").read_text().splitlines()]
    vertices = np.array([row[1:] for row in rows if row[0] == "v"], float)
    return vertices[np.array([row[1:] for row in rows if row[0] in "flp"], int) - 1]


def attributes_of(mesh, source):
    """Each triangle's `uv` or `color`, by way of shaders that emit it as a position."""
    manifest = {
        "shaders": {"vertex": "a.vert", "geometry": "a.geom"},
        "inputs": {"given": source},
        "uniforms": {"camera": "view_projection"},
        "picture_checked": True,
    }
    save("shown/effect.json", json.dumps(manifest))
    save(
        "shown/a.vert",
        "#version 330\nin vec4 given;\nuniform mat4 camera;\nvoid main() { gl_Position = camera * given; }",
    )
    save(
        "shown/a.geom",
        "#version 330\nlayout(triangles) in;\nlayout(points, max_vertices = 3) out;\n"
        "void main() { for (int i = 0; i < 3; ++i) { gl_Position = gl_in[i].gl_Position; EmitVertex(); } }",
    )
    return exported("--effect", "./shown", "--mesh", mesh).reshape(-1, 3, 3)


def quantized_gltf():
    data = np.array([(*point, 0) for point in np.array(POINTS) * 1000 - 500], "<i2").tobytes() + gltf_buffer()[48:]
    return gltf(
        extensionsRequired=["KHR_mesh_quantization"],
        accessors=[
            {"bufferView": 0, "componentType": 5122, "count": 4, "type": "VEC3", "normalized": True},
            {"bufferView": 1, "componentType": 5123, "count": 12, "type": "SCALAR"},
        ],
        bufferViews=[
            {"buffer": 0, "byteLength": 32, "byteStride": 8},
            {"buffer": 0, "byteOffset": 32, "byteLength": 24},
        ],
        buffers=[{"byteLength": 56, "uri": "data:application/octet-stream;base64," + base64.b64encode(data).decode()}],
    )

"""The C# component of a Unity export, played against a stand-in for Unity."""

import math
import re

import pytest
from helpers import ROOT
from unity_script import play


def attributes(*names):
    return ", ".join(f"VertexAttribute.{name}" for name in names)


QUADS = "new Draw(MeshTopology.Triangles, 4, 0, new[] { 0, 1, 2, 2, 1, 3 })"
SPRITES = {"INPUT_VERTICES": 1, "ATTRIBUTES": attributes("Position"), "DRAWS": QUADS, "KEEPS_RENDERER": "false"}
EDGES = {**SPRITES, "INPUT_VERTICES": 2, "DRAWS": "new Draw(MeshTopology.Lines, 2, 0, new int[0])"}
SHELLS = {
    "INPUT_VERTICES": 3,
    "ATTRIBUTES": attributes("Position", "Normal", "Tangent", "Color", "TexCoord0", "TexCoord7"),
    "DRAWS": f"new Draw(MeshTopology.Triangles, 0, 2, new[] {{ 0, 1, 2 }}), {QUADS}",
    "KEEPS_RENDERER": "true",
}
PROCEDURAL = {**EDGES, "ATTRIBUTES": ""}
COMPUTE = {**SHELLS, "DRAWS": QUADS, "OUTPUT_VECTORS": 3}
PARTICLES = {**SPRITES, "ATTRIBUTES": "", "DRAWS": "new Draw(MeshTopology.Points, 1, 0)", "OUTPUT_VECTORS": 15}
OBJECT_TO_WORLD = [[2, 0, 0, 1], [0, 2, 0, 2], [0, 0, 2, 3], [0, 0, 0, 1]]
LINEAR_HALF = pytest.approx(0.214041, abs=1e-6)


@pytest.fixture(scope="module")
def played(tmp_path_factory):
    """Fills the template, with the compute parts if there is OUTPUT_VECTORS, and plays it. Nothing may leak."""
    folder = tmp_path_factory.mktemp("unity")
    template = (ROOT / "shaders" / "export" / "unity" / "Drawer.cs.in").read_text()

    def fill_and_play(values, scene):
        text = re.sub(r"(?ms)^//#compute\n(.*?)^//#end\n", r"\1" if "OUTPUT_VECTORS" in values else "", template)
        text = re.sub(
            r"@(\w+)@", lambda found: str({"CLASS": "Drawer", "ID": "Mine", "INTEGERS": "", **values}[found[1]]), text
        )
        (folder / "Drawer.cs").write_text(text)
        result = play(folder / "Drawer.cs", scene, folder)
        assert (result["leaked_buffers"], result["leaked_meshes"]) == (0, 0)
        assert result["enabled"] == (not result["errors"])
        return result

    return fill_and_play


def only(result, kind):
    (each,) = result["frames"][0][kind]
    return each


@pytest.mark.parametrize("scene", ["quad", "editor"])
def test_a_proxy_is_built_once_and_drawn_in_place_of_the_renderer(played, scene):
    result = played(SPRITES, scene)
    first, second = result["frames"]
    assert first == second
    assert not first["renderer"]["draws"] and result["renderer"] == {"draws": True, "block": {"_Own": 7}}
    corners = [[0, 0, 0, 1], [1, 0, 0, 1], [0, 1, 0, 1], [1, 1, 0, 1]]
    assert only(result, "draws") == {
        "mesh": 0,
        "topology": "Triangles",
        "indices": [0, 1, 2, 2, 1, 3, 4, 5, 6, 6, 5, 7, 8, 9, 10, 10, 9, 11, 12, 13, 14, 14, 13, 15],
        "index_count": 24,
        "vertex_count": 16,
        "bounds": {"center": [0.5, 0.5, 0], "size": [3, 3, 2]},
        "matrix": OBJECT_TO_WORLD,
        "material": "material",
        "layer": 5,
        "camera": None,
        "cast_shadows": "TwoSided",
        "receive_shadows": False,
        "block": {
            "_Own": 7,
            "_GsbVertices": {"id": 0, "count": 4, "stride": 16, "data": corners},
            "_GsbIndices": {"id": 1, "count": 4, "stride": 4, "data": [0, 1, 2, 3]},
            "_GsbVertexCount": 4,
            "_GsbDraw": 1,
        },
    }


@pytest.mark.parametrize(
    ("values", "scene", "indices"),
    [
        (SPRITES, "points", [3, 1, 0]),
        (SPRITES, "submeshes", [0, 1, 2, 3]),
        (EDGES, "lines", [0, 1, 1, 3]),
        (EDGES, "quad", [0, 2, 2, 1, 1, 0, 2, 3, 3, 1, 1, 2]),
        (SHELLS, "submeshes", [2, 3, 1, 0, 2, 1]),
    ],
)
def test_the_input_primitives_come_from_the_mesh(played, values, scene, indices):
    assert played(values, scene)["frames"][0]["draws"][0]["block"]["_GsbIndices"]["data"] == indices


@pytest.mark.parametrize(
    ("scene", "last_vertex"),
    [
        ("quad", [[1, 1, 0, 1], [0, 0, -1, 1], [0, 0, 0, 0], [1, 1, 1, 1], [1, 1, 0, 1], [0, 0, 0, 0]]),
        ("submeshes", [[1, 1, 0, 1], [0, 0, -1, 1], [1, 0, 0, -1], [0, 0, 0, 0.5], [1, 1, 0, 1], [12, 13, 14, 15]]),
    ],
)
def test_attributes_are_interleaved_and_what_is_missing_is_filled_in(played, scene, last_vertex):
    assert played(SHELLS, scene)["frames"][0]["draws"][0]["block"]["_GsbVertices"]["data"][18:] == last_vertex


def test_copies_and_a_second_draw_go_with_a_renderer_that_still_draws(played):
    result = played(SHELLS, "quad")
    frame = result["frames"][1]
    copies, quads = frame["draws"]
    assert (copies["indices"], copies["vertex_count"]) == ([0, 2, 1, 2, 3, 1, 4, 6, 5, 6, 7, 5], 8)
    assert quads["indices"] == [0, 1, 2, 2, 1, 3, 4, 5, 6, 6, 5, 7]
    assert (copies["block"]["_GsbDraw"], quads["block"]["_GsbDraw"]) == (1, 2)
    assert frame["renderer"] == {"draws": True, "block": {**copies["block"], "_GsbDraw": 0}}
    assert result["renderer"] == {"draws": True, "block": {}}


def test_a_procedural_draw_needs_no_mesh(played):
    draw = only(played(PROCEDURAL, "none"), "draws")
    assert draw["topology"] == "Lines"
    assert draw["indices"] == draw["block"]["_GsbIndices"]["data"] == [0, 1, 2, 3, 4, 5]
    assert (draw["block"]["_GsbVertexCount"], draw["block"]["_GsbVertices"]["count"]) == (6, 1)
    assert draw["bounds"] == {"center": [0, 0, 0], "size": [3, 3, 3]}
    assert (draw["cast_shadows"], draw["receive_shadows"]) == ("On", True)


@pytest.mark.parametrize(
    ("values", "scene", "inputs"),
    [
        (SHELLS, "changing", [[0, 2, 1, 2, 3, 1], [2, 3, 1, 0, 2, 1]]),
        (COMPUTE, "empty", [None, [2, 3, 1, 0, 2, 1]]),
        (COMPUTE, "reenabled", [[0, 2, 1, 2, 3, 1]] * 2),
        (PROCEDURAL, "changing", [[0, 1, 2, 3, 4, 5], [0, 1]]),
        (PARTICLES, "changing:0", [None, [0]]),
        (PROCEDURAL, "none:-1", [None, None]),
        (SPRITES, "hidden", [None, None]),
        (COMPUTE, "no-camera", [None, None]),
    ],
)
def test_each_frame_draws_what_is_there_then(played, values, scene, inputs):
    result = played(values, scene)
    draws = [frame["draws"] for frame in result["frames"]]
    assert [each[0]["block"]["_GsbIndices"]["data"] if each else None for each in draws] == inputs
    assert result["errors"] == []


def test_a_mesh_edited_in_place_is_read_again_on_request(played):
    frames = played(SPRITES, "edited")["frames"]
    assert [frame["draws"][0]["block"]["_GsbVertices"]["data"][0][2] for frame in frames] == [0, 9]


@pytest.mark.parametrize(
    ("values", "scene", "reason"),
    [
        (SPRITES, "unreadable", "turn on Read/Write in the import settings of Quad"),
        (SPRITES, "skinned", "a Skinned Mesh Renderer is not supported"),
        (SPRITES, "batched", "turn off Batching Static"),
        (SPRITES, "none", "it needs a Mesh Filter"),
        (EDGES, "points", "Quad is not made of primitives of 2 vertices"),
        (SHELLS, "lines", "Quad is not made of primitives of 3 vertices"),
        (COMPUTE, "no-compute", "assign its compute shader"),
        (PARTICLES, "none:4500000", "the output is too large for one buffer"),
    ],
)
def test_what_cannot_be_drawn_is_one_error(played, values, scene, reason):
    result = played(values, scene)
    assert result["errors"] == [f"Drawer on Thing has disabled itself: {reason}."]
    assert not any(frame["draws"] or frame["dispatches"] for frame in result["frames"])


def test_the_kernel_gets_the_buffers_the_material_and_the_camera(played):
    result = played(COMPUTE, "quad")
    dispatch, block = only(result, "dispatches"), only(result, "draws")["block"]
    assert (dispatch["groups"], dispatch["keywords"]) == ([1, 1, 1], ["_WINDY"])
    assert (block["_GsbOutput"]["count"], block["_GsbOutput"]["stride"]) == (2 * 4 * 3, 16)
    assert result["frames"][0]["renderer"]["block"]["_GsbOutput"] == block["_GsbOutput"]
    assert dispatch["values"] == {
        **{name: block[name] for name in ("_GsbVertices", "_GsbIndices", "_GsbOutput")},
        "_GsbPrimitives": 2,
        "_GsbFirst": 0,
        "_Color": [LINEAR_HALF, 0, 1, 0.5],
        "_Glow": [0.5, 0, 1, 0.5],
        "_Wind": [0.5, 0, 1, 0.5],
        "_Size": 0.5,
        "_Metal": LINEAR_HALF,
        "_Steps": 3,
        "_MainTex": "bricks",
        "_MainTex_ST": [2, 3, 4, 5],
        "_MainTex_TexelSize": [0.125, 0.5, 8, 2],
        "_Bump": "normal",
        "_Mask": "gray",
        **{f"{name}_ST": [1, 1, 0, 0] for name in ("_Bump", "_Mask", "_Sky")},
        **{f"{name}_TexelSize": [0.25, 0.25, 4, 4] for name in ("_Bump", "_Mask")},
        "_FromEvent": "red",
        "gsbunity_ObjectToWorld": OBJECT_TO_WORLD,
        "gsbunity_WorldToObject": [[0.5, 0, 0, -0.5], [0, 0.5, 0, -1], [0, 0, 0.5, -1.5], [0, 0, 0, 1]],
        "gsbunity_MatrixV": [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, -1, -5], [0, 0, 0, 1]],
        "gsbunity_MatrixInvV": [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, -1, -5], [0, 0, 0, 1]],
        "gsbglstate_matrix_projection": [[0.5, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1 / 16, 17 / 16], [0, 0, -1, 0]],
        "gsbunity_MatrixVP": [[0.5, 0, 0, 0], [0, 1, 0, 0], [0, 0, -1 / 16, 0.75], [0, 0, 1, 5]],
        "gsb_WorldSpaceCameraPos": [0, 0, -5, 0],
        "gsb_Time": pytest.approx([0.1, 2, 4, 6]),
        "gsb_SinTime": pytest.approx([math.sin(t) for t in (0.25, 0.5, 1, 2)]),
        "gsb_CosTime": pytest.approx([math.cos(t) for t in (0.25, 0.5, 1, 2)]),
        "gsb_ScreenParams": pytest.approx([256, 128, 1 + 1 / 256, 1 + 1 / 128]),
        "gsb_ProjectionParams": pytest.approx([1, 1, 17, 1 / 17]),
    }
    assert [type(dispatch["values"][name]) for name in ("_Size", "_Steps", "_GsbFirst")] == [float, int, int]
    inverse = [[2, 0, 0, 0], [0, 1, 0, 0], [0, 0, -80 / 17, 12 / 17], [0, 0, 16 / 17, 1 / 17]]
    assert block["_GsbWorldFromClip"] == [pytest.approx(row) for row in inverse]
    assert result["frames"][1]["dispatches"][0]["values"]["gsb_Time"][1] == 3


@pytest.mark.parametrize(
    ("scene", "name", "value"),
    [
        ("gamma", "_Color", [0.5, 0, 1, 0.5]),
        ("urp", "gsb_Time", [0.5, 10, 20, 30]),
        ("own-view", "gsb_WorldSpaceCameraPos", [0, 0, -9, 0]),
    ],
)
def test_the_kernel_follows_the_settings(played, scene, name, value):
    assert only(played(COMPUTE, scene), "dispatches")["values"][name] == value


def test_more_than_65535_groups_take_two_dispatches(played):
    frame = played(PARTICLES, "none:4194305")["frames"][0]
    split = [(each["values"]["_GsbFirst"], each["groups"][0]) for each in frame["dispatches"]]
    assert split == [(0, 65535), (4194240, 2)]
    assert frame["draws"][0]["index_count"] == 4194305

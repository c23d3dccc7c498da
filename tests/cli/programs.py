"""A small program of a user's, which draws a square at each point, with places for what a test adds."""

import json
from pathlib import Path

from helpers import cases, gsbench, report_of, validate

SMALL = ("--set", "count=200", "--size", "128x128")


def square_program(
    version="#version 330 core",
    vertex_head="in vec3 spot;",
    vertex="gl_Position = vec4(spot, 1.0);",
    head="uniform mat4 camera;",
    before="",
    position="camera * (gl_in[0].gl_Position + 0.03 * corner)",
    fragment_head="",
    fragment="result = vec4(ink, 1.0);",
):
    return {
        "a.vert": f"{version}\n{vertex_head}\nvoid main() {{ {vertex} }}\n",
        "a.geom": f"{version}\nlayout(points) in;\nlayout(triangle_strip, max_vertices = 4) out;\n{head}\n"
        f"out vec3 ink;\nvoid main() {{\n{before}\nfor (int i = 0; i < 4; ++i) {{\n"
        "vec4 corner = vec4(2 * (i % 2) - 1, i / 2 * 2 - 1, 0, 0);\nink = 0.6 + 0.4 * corner.xyz;\n"
        f"gl_Position = {position};\nEmitVertex();\n}}\n}}\n",
        "a.frag": f"{version}\n{fragment_head}\nin vec3 ink;\nout vec4 result;\nvoid main() {{ {fragment} }}\n",
    }


def write_files(files, folder="source"):
    for name, text in files.items():
        Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
        Path(folder, name).write_text(text)
    return [Path(folder, name) for name in files if Path(name).stem == "a"]


def adopt(files, *options):
    """What `new` prints for the files whose names begin with "a.", and its manifest."""
    said = gsbench("new", "mine", "--from", *write_files(files), *options).stdout
    manifest = json.loads(Path("mine/effect.json").read_text())
    validate(manifest, "effect")
    return said, manifest


def write_own(files, uniforms=(), **keys):
    manifest = {
        "shaders": {"vertex": "a.vert", "geometry": "a.geom", "fragment": "a.frag"},
        "inputs": {"spot": "position"},
        "uniforms": {"camera": "view_projection", **dict(uniforms)},
        **keys,
    }
    validate(manifest, "effect")
    write_files({**files, "effect.json": json.dumps(manifest, indent=1)}, "mine")
    return "./mine"


def verified(primitives=400, techniques="gs,compute,pulling", **options):
    """The cases, once all are seen to draw that many primitives and to raise no doubt."""
    report = report_of("verify", "--effect", "./mine", *SMALL, "--technique", techniques, "--debug", **options)
    assert {(case["status"], case["primitives"]) for case in cases(report)} == {("ok", primitives)}
    assert "doubt" not in report["workloads"][0]
    return cases(report)

"""Effects whose manifests give the draw, as someone would write them by hand."""

import json
from pathlib import Path

import numpy as np
from helpers import validate

from programs import write_files

VERTEX = """
in vec2 place; in vec4 tint; in vec2 shift; out vec4 own;
void main() {
  gl_Position = vec4(place + shift, 0.5 - 0.1 * gl_InstanceID - 0.001 * gl_VertexID, 1);
  own = tint * (1.0 - 0.2 * gl_InstanceID) + vec4(0, 0, fract(gl_VertexID * 0.37) * 0.3, 0);
}"""
# A small square beside each of its vertices, so that every one shows, and so does their order.
MARKS = """
layout(INPUT) in; layout(triangle_strip, max_vertices = 24) out; in vec4 own[]; flat out vec4 colour;
void mark(int i, vec4 place, vec4 tint) {
  for (int k = 0; k < 4; ++k) {
    gl_Position = place + vec4(i + k % 2, k / 2, 0, 0) * 0.035;
    colour = tint * (1.0 - 0.15 * k); EmitVertex();
  }
  EndPrimitive();
}
void main() { EACH }"""
CORNERS = {"points": 1, "lines": 2, "lines_adjacency": 4, "triangles": 3, "triangles_adjacency": 6}
COPIES = """
layout(triangles) in; layout(triangle_strip, max_vertices = 9) out; in vec4 own[]; flat out vec4 colour;
void main() {
  for (int copy = 0; copy < 3; ++copy) {
    for (int i = 0; i < 3; ++i) {
      gl_Position = gl_in[i].gl_Position + vec4(0, 0.3 * copy, 0.01 * copy, 0); colour = own[i]; EmitVertex();
    }
    EndPrimitive();
  }
}"""
FRAGMENT = "flat in vec4 colour; out vec4 result; void main() { result = colour; }"


def zigzag(count=24):
    """Places and tints."""
    i = np.arange(count)
    return np.c_[i // 2 * 0.13 - 0.9, i % 2 * 0.2 - 0.9, i * 0.7 % 1, i * 0.29 % 1, i * 0 + 0.5, i * 0 + 1]


def plain_draw(topology="triangle_strip", **keys):
    """Three instances, from the second of their stream on."""
    streams = [
        {"numbers": zigzag().ravel().tolist(), "attributes": {"place": "float32x2", "tint": "float32x4"}},
        {"numbers": [9, 9, 0, 0, 0.02, 0.3, 0.04, 1.1], "divisor": 1, "attributes": {"shift": "float32x2"}},
    ]
    count = {} if "indices" in keys else {"count": 24}
    return {"topology": topology, **count, "instances": 3, "base_instance": 1, "streams": streams, **keys}


def single_draw(topology="triangle_strip", **keys):
    """Its manifest needs a constant for `shift`."""
    draw = plain_draw(topology, instances=1, base_instance=0, **keys)
    return {**draw, "streams": draw["streams"][:1]}


def write_draw(draw, geometry=MARKS, vertex=VERTEX, fragment=FRAGMENT, files=(), folder="mine", valid=True, **keys):
    kind = draw["topology"].split("_")[0].rstrip("s") + "s" + "_adjacency" * draw["topology"].endswith("adjacency")
    # Written out, since Mesa 26's llvmpipe crashes on a loop over the input that it does not unroll.
    each = "".join(f"mark({i}, gl_in[{i}].gl_Position, own[{i}]);" for i in range(CORNERS[kind]))
    geometry = geometry.replace("INPUT", kind).replace("EACH", "{" + each + "}")
    stages = {"a.vert": vertex, "a.geom": geometry, "a.frag": fragment}
    has_shift = any("shift" in stream["attributes"] for stream in draw.get("streams", []))
    manifest = {
        "shaders": {"vertex": "a.vert", "geometry": "a.geom", "fragment": "a.frag"},
        "draw": draw,
        **({} if has_shift or "shift" not in vertex else {"inputs": {"shift": [0, 0.5]}}),
        **keys,
    }
    if valid:
        validate(manifest, "effect")
    texts = {name: "#version 450 core\n" + text for name, text in stages.items()}
    write_files({**texts, "effect.json": json.dumps(manifest, indent=1)}, folder)
    for name, content in dict(files).items():
        Path(folder, name).write_bytes(content)
    return f"./{folder}"

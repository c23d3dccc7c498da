"""A small Unity shader, which draws a square at each point, with places for what a test adds."""

import json
import re
from pathlib import Path

import numpy as np
from helpers import gsbench, validate
from PIL import Image

from programs import write_files

SQUARE = """
[maxvertexcount(4)]
void geom(point V input[1], inout TriangleStream<F> stream) {
    for (int i = 0; i < 4; i++) {
        F o;
        float2 corner = float2(i / 2, i % 2) * 2 - 1;  // clockwise, as Unity's front is
        o.pos = mul(UNITY_MATRIX_P, float4(UnityObjectToViewPos(input[0].at) + float3(corner * SIZE, 0), 1));
        o.uv = corner * 0.5 + 0.5;
        stream.Append(o);
    }
}"""
STAGES = "#pragma vertex vert\n#pragma geometry geom\n#pragma fragment frag\n"
STRUCTS = "struct V { float4 at : POSITION; };\nstruct F { float4 pos : SV_POSITION; float2 uv : TEXCOORD0; };\n"


def unity_pass(
    state="",
    head="",
    vertex="V vert(appdata_base v) { V o; o.at = v.vertex; return o; }",
    geometry=SQUARE,
    size="0.03",
    colour="float4(i.uv, 1, 1)",
):
    return (
        f'Pass {{\n{state}\nCGPROGRAM\n{STAGES}#include "UnityCG.cginc"\n{STRUCTS}{head}\n{vertex}\n'
        f"{geometry.replace('SIZE', size)}\nfloat4 frag(F i) : SV_Target {{ return {colour}; }}\nENDCG\n}}\n"
    )


def unity_shader(*passes, properties="", **parts):
    code = "".join(passes or [unity_pass(**parts)])
    return f'Shader "Tests/Squares" {{\nProperties {{\n{properties}\n}}\nSubShader {{\n{code}}}\n}}\n'


def write_unity(shader, files=(), shaders=(), **keys):
    manifest = {"shaders": {"unity": "a.shader", **dict(shaders)}, **keys}
    validate(manifest, "effect")
    write_files({"a.shader": shader, **dict(files), "effect.json": json.dumps(manifest, indent=1)}, "mine")
    return "./mine"


def vertices(effect, *words, **options):
    """What it emits, in the world."""
    gsbench("export", "--effect", effect, *words, "-o", "emitted.obj", **options)
    lines = Path("emitted.obj").read_text().splitlines()
    return np.array([line.split()[1:] for line in lines if line.startswith("v ")], float)


def picture(effect, *words):
    gsbench("render", "--effect", effect, "--size", "64x64", *words, "-o", "drawn.png")
    return np.asarray(Image.open("drawn.png").convert("RGB")).astype(int)


def export(effect, *words, **options):
    """The README, once what holds for every folder is seen to."""
    done = gsbench("shaders", "--effect", effect, "--language", "unity", *words, "-o", "out", **options)
    for file in map(Path, done.stdout.splitlines()):
        assert not re.search(r"#pragma (require )?geometry|maxvertexcount|Stream<", file.read_text())
    readme = Path("out/README.md").read_text()
    assert "None of this has run in Unity" in readme and "times the geometry shader's speed" in readme
    return readme

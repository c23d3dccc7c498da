"""How the time to verify grows with the length of a geometry shader, and whose time it is."""

import collections
import json
import os
import subprocess
from pathlib import Path

from runs import BUILD

LENGTHS = (100, 300, 1000, 3000)  # in statements
SAMPLES_PER_S = 100


# Each of these four gives statements that move `p`, in the syntax that GLSL and HLSL share.
def chain(length: int) -> list[str]:
    return [f"p = p * 0.9999 + p.yzx * {1e-7 * (i + 1):.7f};" for i in range(length)]


def sines(length: int) -> list[str]:
    return [f"p += 0.0001 * sin(p.yzx * {i + 1}.0);" for i in range(length)]


def many_locals(length: int) -> list[str]:
    locals_ = [f"vec3 v{i} = abs(p.yzx - {i / length:.5f});" for i in range(length // 2)]
    return locals_ + [f"p += v{i} * 0.00001;" for i in range(length // 2)]


def many_ifs(length: int) -> list[str]:
    return [f"if (p.{'xyz'[i % 3]} > {i / length:.5f}) p = p * 0.9999 + p.yzx * 0.0001;" for i in range(length)]


GLSL = {
    "long.vert": "#version 450\nin vec3 position;\nvoid main() { gl_Position = vec4(position, 1); }\n",
    "long.frag": "#version 450\nout vec4 colour;\nvoid main() { colour = vec4(1); }\n",
    "long.geom": """#version 450
layout(points) in;
layout(triangle_strip, max_vertices = 4) out;
uniform mat4 to_clip;
void main() {
  vec3 p = gl_in[0].gl_Position.xyz;
STATEMENTS
  for (int i = 0; i < 4; ++i) {
    gl_Position = to_clip * vec4(p + 0.03 * vec3(i % 2, i / 2, 0), 1);
    EmitVertex();
  }
}
""",
}
HLSL = {
    "long.hlsl": """#define vec3 float3
float4x4 to_clip;
struct Point { float4 at : SV_Position; };
Point VS(float3 position : POSITION) { Point o; o.at = float4(position, 1); return o; }
float4 PS(Point i) : SV_Target { return 1; }
[maxvertexcount(4)]
void GS(point Point points[1], inout TriangleStream<Point> stream) {
  vec3 p = points[0].at.xyz;
STATEMENTS
  for (int i = 0; i < 4; ++i) {
    Point o;
    o.at = mul(to_clip, float4(p + 0.03 * vec3(i % 2, i / 2, 0), 1));
    stream.Append(o);
  }
}
"""
}


def write_effect(folder: Path, files: dict[str, str], statements: list[str]) -> None:
    folder.mkdir(exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text.replace("STATEMENTS", "\n".join(statements)), "utf-8")
    stages = {"vertex": "long.vert", "geometry": "long.geom", "fragment": "long.frag"}
    manifest = {
        "shaders": stages if files is GLSL else {**dict.fromkeys(stages, "long.hlsl"), "language": "hlsl"},
        "inputs": {"position": "position"},
        "uniforms": {"to_clip": "view_projection"},
    }
    (folder / "effect.json").write_text(json.dumps(manifest), "utf-8")


def owner_of(library: str, symbol: str) -> str:
    if "LLVM" in library:
        return "LLVM"
    if "_dri" in library or "gallium" in library:
        return "Mesa"
    if "gsbench" not in library:
        return "system"  # the kernel, malloc, and the shaders' machine code
    return "glslang" if "glslang::" in symbol or "spv::Builder" in symbol else "gsbench"


def seconds_to_verify(effect: Path, *words: str) -> str:
    """The CPU time of all its processes, and whose code was running."""
    record = ["perf", "record", "-o", "perf.data", "-F", str(SAMPLES_PER_S)]
    verify = [str(BUILD / "gsbench"), "verify", "--effect", f"./{effect}", "--set", "count=200", "--timeout", "600"]
    cold = {**os.environ, "MESA_SHADER_CACHE_DISABLE": "true"}
    done = subprocess.run([*record, *verify, *words], env=cold, capture_output=True, text=True)
    if done.returncode != 0:
        return done.stderr.partition("\n")[0]
    script = ["perf", "script", "-i", "perf.data", "-F", "ip,sym,dso"]
    lines = subprocess.run(script, check=True, capture_output=True, text=True).stdout.splitlines()
    places = (line.rpartition("(") for line in lines)
    samples = collections.Counter(owner_of(Path(library).name, symbol) for symbol, _, library in places)
    shares = ", ".join(f"{owner} {count / SAMPLES_PER_S:.1f}" for owner, count in samples.most_common())
    return f"{len(lines) / SAMPLES_PER_S:.1f} s ({shares})"


def growth() -> None:
    """The CPU time of `verify` with a cold shader cache, for shaders of 100 to 3,000 statements. It needs `perf`."""
    for language, files in (("glsl", GLSL), ("hlsl", HLSL)):
        for shape in (chain, many_locals, many_ifs, sines):
            for length in LENGTHS[:-1] if shape is sines else LENGTHS:  # which would take LLVM many minutes
                effect = Path(f"{language}-{shape.__name__}-{length}")
                write_effect(effect, files, shape(length))
                alone = seconds_to_verify(effect, "--technique", "gs")
                print(f"{effect}: {seconds_to_verify(effect)}; gs alone: {alone}", flush=True)

"""Puts a draw's effect folder together."""

import hashlib
import json
import shutil
import tempfile
from pathlib import Path
from typing import Any

from .api import VERSION, Json, Refused, rd
from .bindings import bindings
from .draw import Draw
from .program import read_program
from .state import read_state, read_viewports
from .target import Target
from .vertices import read_vertices


def describe_capture(path: str, is_vulkan: bool) -> Json:
    digest = hashlib.sha256()
    with Path(path).open("rb") as file:
        for block in iter(lambda: file.read(1 << 20), b""):
            digest.update(block)
    api = "Vulkan" if is_vulkan else "OpenGL"
    return {"file": Path(path).name, "id": digest.hexdigest()[:16], "api": api, "renderdoc": VERSION}


def has_seamless_cube_maps(draw: Draw, program: Json) -> bool:
    kinds = [
        feed["texture"]["kind"] for feed in program["uniforms"].values() if isinstance(feed, dict) and "texture" in feed
    ]
    stages = [stage for stage in program["shaders"] if stage != "constants"]
    samplers = [each.sampler for stage in stages for each in bindings(draw, stage, "readOnlyResources")]
    return any(kind.startswith("cube") for kind in kinds) and any(each.seamlessCubemaps for each in samplers)


def manifest_of(draw: Draw, capture: Json, primitives: int) -> Json:
    if draw.pipe.IsTessellationEnabled():
        raise Refused("it has tessellation stages, which gsbench cannot run")
    if primitives == 0:
        raise Refused("it emits nothing")
    draw.lacks(
        "that its counts come from a buffer: they are those of this frame", draw.action.flags & rd.ActionFlags.Indirect
    )
    target = Target(draw)
    program, vertices = read_program(draw), read_vertices(draw)
    has_color = "color" in target.views and "fragment" in program["shaders"]
    state = read_state(draw, has_color, "depth" in target.views)
    if has_seamless_cube_maps(draw, program):
        state["seamless_cube_maps"] = True
    framebuffer = {**target.framebuffer(), **read_viewports(draw, target.size)}
    layers = target.keys()
    capture = {**capture, "event": draw.event, "primitives": primitives}
    keys = [key for key, needs in (("color", "color_write"), ("depth", "depth_test")) if state.get(needs, True)]
    if "color" in keys or (keys and state.get("depth_write", True)):
        contents = target.contents(keys, 0 if state.get("depth_compare", "").startswith("greater") else 1)
        framebuffer["before"], capture["after"] = contents["before"], contents["after"]
    else:
        draw.lacks("that it writes neither colour nor depth: here it writes depth, so that it can be verified")
        state = {
            key: value for key, value in state.items() if key not in ("depth_test", "depth_write", "depth_compare")
        }
    sections = {**program, **vertices, **layers, "state": state, "framebuffer": framebuffer}
    return {
        "gsbench_effect": 1,
        "description": f"Event {draw.event} of {capture['file']}",
        **{key: value for key, value in sections.items() if value},
        "capture": {**capture, "unreproduced": draw.unreproduced},
    }


def as_text(value: Any, indent: str = "") -> str:
    """A line for each entry that does not fit on one."""
    line = json.dumps(value, allow_nan=False)
    inner = indent + "  "
    if isinstance(value, dict) and len(indent + line) > 100:
        entries = [f"{inner}{json.dumps(key)}: {as_text(each, inner)}" for key, each in value.items()]
        return "{\n" + ",\n".join(entries) + "\n" + indent + "}"
    if isinstance(value, list) and len(indent + line) > 100 and isinstance(value[0], (dict, str)):
        return "[\n" + ",\n".join(inner + as_text(each, inner) for each in value) + "\n" + indent + "]"
    return line


def write_effect(draw: Draw, capture: Json, primitives: int, folder: Path) -> None:
    """`folder` is new. It appears whole, or not at all."""
    manifest = as_text(manifest_of(draw, capture, primitives)) + "\n"
    folder.parent.mkdir(parents=True, exist_ok=True)
    scratch = Path(tempfile.mkdtemp(prefix="." + folder.name, dir=str(folder.parent)))
    try:
        (scratch / "made").mkdir()
        for name, content in {**draw.files, "effect.json": manifest.encode()}.items():
            (scratch / "made" / name).write_bytes(content)
        (scratch / "made").rename(folder)
    finally:
        shutil.rmtree(str(scratch), ignore_errors=True)

"""RenderDoc's module, which has no types of its own, and what all the others here need of it."""

import importlib
import re
from typing import Any, Dict

rd: Any = importlib.import_module("renderdoc")
Json = Dict[str, Any]

VERSION: str = rd.GetVersionString()
STAGES = {"vertex": rd.ShaderStage.Vertex, "geometry": rd.ShaderStage.Geometry, "fragment": rd.ShaderStage.Pixel}
DIRECT3D = (
    "it is a capture of Direct3D, whose shaders are bytecode that gsbench cannot read. Give it their source instead: "
    "gsbench new DIR --from FILE.hlsl"
)


class Refused(Exception):
    """Why a capture or a draw cannot be exported."""


def is_older_than(major: int, minor: int) -> bool:
    return [int(part) for part in re.findall(r"\d+", VERSION)[:2]] < [major, minor]


def name_of(member: Any, kind: Any) -> str:
    """Of an enumeration's member, which some fields give as a plain number."""
    return str(kind(member).name)


def is_bound(resource: Any) -> bool:
    return bool(resource != rd.ResourceId.Null())

"""The manifest's "draw" and "inputs": the call, and only those bytes of its buffers that it reads."""

import re
from array import array
from typing import Any, Dict, List, NamedTuple, Optional, Sequence, Tuple

from .api import Json, Refused, is_bound, name_of, rd
from .draw import Draw
from .formats import masked, vertex_bytes, vertex_format

TOPOLOGIES = {
    "PointList": "points",
    "LineList": "lines",
    "LineStrip": "line_strip",
    "LineLoop": "line_loop",
    "LineList_Adj": "lines_adjacency",
    "LineStrip_Adj": "line_strip_adjacency",
    "TriangleList": "triangles",
    "TriangleStrip": "triangle_strip",
    "TriangleFan": "triangle_fan",
    "TriangleList_Adj": "triangles_adjacency",
    "TriangleStrip_Adj": "triangle_strip_adjacency",
}


class Attribute(NamedTuple):
    offset: int  # in its buffer
    size: int
    name: str
    format: str


class Source(NamedTuple):
    buffer: Any
    stride: int
    divisor: int


def topology_of(draw: Draw) -> str:
    return TOPOLOGIES.get(name_of(draw.pipe.GetPrimitiveTopology(), rd.Topology), "patches")


def read_buffer(draw: Draw, buffer: Any, offset: int, size: int) -> bytes:
    content: bytes = draw.controller.GetBufferData(buffer, offset, size)
    draw.lacks("what it reads beyond the end of a buffer, which is zeros here", len(content) < size)
    return content.ljust(size, b"\0")


def read_call(draw: Draw) -> Tuple[Json, Sequence[int]]:
    """Also returns the numbers of the vertices that it uses, ascending."""
    action = draw.action
    call: Json = {"topology": topology_of(draw)}
    if not action.flags & rd.ActionFlags.Indexed:
        call.update(count=action.numIndices, first=action.vertexOffset)
        return call, range(action.vertexOffset, action.vertexOffset + action.numIndices)
    bound = draw.pipe.GetIBuffer()
    width = bound.byteStride
    content = read_buffer(
        draw, bound.resourceId, bound.byteOffset + action.indexOffset * width, action.numIndices * width
    )
    call["indices"] = {"file": draw.keep("indices", content), "type": f"uint{8 * width}"}
    call["base_vertex"] = action.baseVertex
    used = set(array({1: "B", 2: "H", 4: "I"}[width], content))
    largest = 2 ** (8 * width) - 1
    restart = largest if draw.pipe.GetRestartIndex() == 2**32 - 1 else draw.pipe.GetRestartIndex()
    if draw.pipe.IsRestartEnabled() and restart <= largest:
        call["indices"]["restart"] = restart
        used.discard(restart)
    return call, sorted(index + action.baseVertex for index in used)


def stream_of(draw: Draw, source: Source, attributes: List[Attribute], vertices: Sequence[int]) -> Json:
    """What lies between its attributes, and the items that the draw skips, become zeros."""
    start, stride = attributes[0].offset, source.stride
    first = draw.action.instanceOffset
    items = range(first, first + (draw.instances - 1) // source.divisor + 1) if source.divisor else vertices
    extent = max(each.offset + each.size for each in attributes) - start
    content = read_buffer(draw, source.buffer, start + items[0] * stride, (items[-1] - items[0]) * stride + extent)
    if extent <= stride:
        read = bytearray(stride)
        for each in attributes:
            read[each.offset - start : each.offset - start + each.size] = b"\xff" * each.size
        mask = bytearray(len(content) + stride)
        for item in items:
            mask[(item - items[0]) * stride : (item - items[0] + 1) * stride] = read
        content = masked(content, bytes(mask))
    return {
        "file": draw.keep("stream", content),
        "stride": stride,
        "divisor": source.divisor,
        "starts_at": items[0] if stride else 0,
        "attributes": {each.name: {"format": each.format, "offset": each.offset - start} for each in attributes},
    }


def name_in_manifest(draw: Draw, parameter: Any) -> Tuple[str, Optional[int]]:
    """With the number of the column, if it is one of a matrix."""
    found = re.fullmatch(r"(.*):(?:col|row)(\d)", parameter.varName)
    name, column = (found.group(1), int(found.group(2))) if found else (parameter.varName, None)
    return f"location{parameter.regIndex - (column or 0)}" if draw.is_vulkan else name, column


def find_attributes(draw: Draw) -> Tuple[Dict[Source, List[Attribute]], Dict[str, List[float]]]:
    """Those in buffers, and the constant ones."""
    parameters = {each.varName: each for each in draw.pipe.GetShaderReflection(rd.ShaderStage.Vertex).inputSignature}
    buffers = draw.pipe.GetVBuffers()
    sources: Dict[Source, List[Attribute]] = {}
    constants: Dict[str, List[float]] = {}
    for each in draw.pipe.GetVertexInputs():
        parameter = parameters.get(each.name)
        if parameter is None or not each.used:
            continue
        name, column = name_in_manifest(draw, parameter)
        if each.genericEnabled:
            as_floats = parameter.varType == rd.VarType.Float
            values = each.genericValue.floatValue if as_floats else [0, 0, 0, 1]
            draw.lacks(f"the constant of the integer attribute '{name}', which RenderDoc does not give", not as_floats)
            constants.setdefault(name, []).extend(values[: parameter.compCount])
            continue
        bound = buffers[each.vertexBuffer]
        stored = vertex_format(each.format, parameter.varType == rd.VarType.Float, draw.is_vulkan)
        if stored is None or not is_bound(bound.resourceId):
            raise Refused(f"its attribute '{each.name}' has no buffer, or a format that OpenGL lacks")
        divisor = (each.instanceRate or draw.instances) if each.perInstance else 0
        key = name if column is None else f"{name}[{column}]"
        attribute = Attribute(bound.byteOffset + each.byteOffset, vertex_bytes(each.format), key, stored)
        sources.setdefault(Source(bound.resourceId, bound.byteStride, divisor), []).append(attribute)
    return sources, constants


def read_vertices(draw: Draw) -> Json:
    call, vertices = read_call(draw)
    if not vertices or vertices[0] < 0:
        raise Refused("it has no vertices, or some before the start of its buffers")
    call.update(instances=draw.instances, base_instance=draw.action.instanceOffset, streams=[])
    sources, constants = find_attributes(draw)
    for source, attributes in sources.items():
        interleaved: List[List[Attribute]] = []
        for each in sorted(attributes):
            if not interleaved or each.offset + each.size - interleaved[-1][0].offset > source.stride:
                interleaved.append([])
            interleaved[-1].append(each)
        call["streams"] += [stream_of(draw, source, group, vertices) for group in interleaved]
    return {"draw": call, "inputs": constants}

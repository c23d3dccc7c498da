"""RenderDoc's formats by gsbench's names, and their bytes in gsbench's order."""

from array import array
from typing import Any, Optional

from .api import is_older_than, name_of, rd
from .draw import Draw

VERTEX_KINDS = {"Float": "float", "UNorm": "unorm", "SNorm": "snorm", "UScaled": "uscaled", "SScaled": "sscaled"}
SUFFIXES = {"UNorm": "", "Typeless": "", "SNorm": "_snorm", "Float": "f", "UInt": "ui", "SInt": "i"}
OTHER_SIGN = {"UNorm": "SNorm", "SNorm": "UNorm", "UInt": "SInt", "SInt": "UInt"}


def vertex_format(stored: Any, as_floats: bool, is_vulkan: bool) -> Optional[str]:
    layout, kind = name_of(stored.type, rd.ResourceFormatType), name_of(stored.compType, rd.CompType)
    if layout == "R10G10B10A2" and stored.BGRAOrder() and not is_vulkan:
        kind = "UNorm" if kind in ("UNorm", "UInt") else ""
    elif layout == "R10G10B10A2" and not is_vulkan and is_older_than(1, 27):  # which had OpenGL's two types swapped
        kind = OTHER_SIGN[kind]
    integers = {"UInt": "uscaled", "SInt": "sscaled"} if as_floats else {"UInt": "uint", "SInt": "sint"}
    name = {**VERTEX_KINDS, **integers}.get(kind)
    regular = f"{8 * stored.compByteWidth}x{stored.compCount}".replace("x1", "")
    bits = {"Regular": regular, "R10G10B10A2": "10-10-10-2" if as_floats else "", "R11G11B10": "11-11-10"}.get(layout)
    if not name or not bits or (stored.BGRAOrder() and (name != "unorm" or stored.compCount != 4)):
        return None
    return name + bits + ("-bgra" if stored.BGRAOrder() else "")


def vertex_bytes(stored: Any) -> int:
    return int(stored.compByteWidth * stored.compCount) if stored.type == rd.ResourceFormatType.Regular else 4


def texel_format(stored: Any) -> Optional[str]:
    layout, kind = name_of(stored.type, rd.ResourceFormatType), name_of(stored.compType, rd.CompType)
    if layout.startswith("BC"):
        without_alpha = "_rgb" if layout == "BC1" and stored.compCount == 3 else ""
        return layout.lower() + without_alpha + {"UNormSRGB": "_srgb", "SNorm": "_snorm"}.get(kind, "")
    if layout == "R10G10B10A2":
        return None if stored.BGRAOrder() else {"UNorm": "rgb10_a2", "UInt": "rgb10_a2ui"}.get(kind)
    if layout != "Regular":
        depths = {"D16S8": "depth16", "D24S8": "depth24", "D32S8": "depth32f"}
        return {"R11G11B10": "r11f_g11f_b10f", "R9G9B9E5": "rgb9_e5", **depths}.get(layout)
    if kind == "Depth":
        return {2: "depth16", 3: "depth24", 4: "depth32f"}.get(stored.compByteWidth)
    if kind == "UNormSRGB":
        return {3: "srgb8", 4: "srgb8_alpha8"}.get(stored.compCount)
    if kind not in SUFFIXES or stored.compByteWidth > (4 if kind in ("Float", "UInt", "SInt") else 2):
        return None
    return f"{'rgba'[: stored.compCount]}{8 * stored.compByteWidth}{SUFFIXES[kind]}"


def format_of(draw: Draw, texture: Any) -> Optional[str]:
    """RenderDoc describes OpenGL's 32-bit whole depths as it does floats, so the call that made them is asked."""
    name = texel_format(texture.format)
    if name != "depth32f" or draw.is_vulkan:
        return name
    resource = next(each for each in draw.controller.GetResources() if each.resourceId == texture.resourceId)
    calls = [draw.controller.GetStructuredFile().chunks[i] for i in resource.initialisationChunks]
    arguments = [call.GetChild(i).AsString() for call in calls for i in range(call.NumChildren())]
    return "depth32" if "GL_DEPTH_COMPONENT32" in arguments else name


def depths_as_floats(content: bytes, name: str, step: int, is_vulkan: bool) -> bytes:
    """`step` is the bytes of a texel, which may have a stencil value. OpenGL has 24 bits at the top of their word."""
    width = {"depth16": 2, "depth24": 3, "depth32": 4, "depth32f": 4}[name]
    first = 1 if width == 3 and not is_vulkan else 0
    words = bytearray(4 * (len(content) // step))
    for i in range(width):
        words[i::4] = content[first + i :: step]
    if name == "depth32f":
        return bytes(words)
    largest = 2 ** (8 * width) - 1
    return array("f", [each / largest for each in array("I", words)]).tobytes()


def read_texels(draw: Draw, texture: Any, level: int, layer: int, sample: int = 0) -> bytes:
    """Of one image; or of a whole level of a 3D texture."""
    content: bytes = draw.controller.GetTextureData(texture.resourceId, rd.Subresource(level, layer, sample))
    stored = texture.format
    name = format_of(draw, texture) or ""
    if name.startswith("depth"):
        step = len(content) // (max(texture.width >> level, 1) * max(texture.height >> level, 1))
        return depths_as_floats(content, name, step, draw.is_vulkan)
    if not (draw.is_vulkan and stored.BGRAOrder()):  # OpenGL reads any texture back as RGBA
        return content
    turned = bytearray(content)
    turned[0 :: stored.compCount] = content[2 :: stored.compCount]
    turned[2 :: stored.compCount] = content[0 :: stored.compCount]
    return bytes(turned)


def masked(content: bytes, mask: bytes) -> bytes:
    """Large whole numbers are the standard library's one fast way."""
    kept = int.from_bytes(content, "little") & int.from_bytes(mask, "little")
    return kept.to_bytes(len(content), "little")

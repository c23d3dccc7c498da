"""A bound texture as a manifest's "texture": its levels in their own format, and its sampler."""

from typing import Any, Optional

from .api import Json, is_bound, name_of, rd
from .bindings import Binding, border_of, kind_of_texture
from .draw import Draw
from .formats import format_of, read_texels, texel_format
from .state import comparison_of

KINDS = {
    "Buffer": "buffer",
    "Texture1D": "1d",
    "Texture1DArray": "1d_array",
    "Texture2D": "2d",
    "TextureRect": "rectangle",
    "Texture2DArray": "2d_array",
    "Texture3D": "3d",
    "TextureCube": "cube",
    "TextureCubeArray": "cube_array",
}
WRAPS = {
    "Wrap": "repeat",
    "Mirror": "mirrored_repeat",
    "MirrorOnce": "mirror_clamp_to_edge",
    "ClampEdge": "clamp_to_edge",
    "ClampBorder": "clamp_to_border",
}
BLACK = [0, 0, 0, 1]  # as OpenGL reads a texture that is missing or incomplete


def sampling_of(draw: Draw, name: str, sampler: Any) -> Json:
    def filter_of(mode: Any) -> str:
        return "nearest" if mode in (rd.FilterMode.Point, rd.FilterMode.NoFilter) else "linear"

    filters = sampler.filter
    between_levels = "" if filters.mip == rd.FilterMode.NoFilter else "_mipmap_" + filter_of(filters.mip)
    wrap = [WRAPS[name_of(each, rd.AddressMode)] for each in (sampler.addressU, sampler.addressV, sampler.addressW)]
    sampling = {"min_filter": filter_of(filters.minify) + between_levels, "mag_filter": filter_of(filters.magnify)}
    rarer = (
        ("compare", comparison_of(sampler.compareFunction), filters.filter == rd.FilterFunction.Comparison),
        ("border", border_of(sampler), "clamp_to_border" in wrap),
        ("anisotropy", min(sampler.maxAnisotropy, 16), sampler.maxAnisotropy > 1),
        ("min_lod", sampler.minLOD, sampler.minLOD > 0),
        ("max_lod", sampler.maxLOD, sampler.maxLOD < 1000),
        ("lod_bias", sampler.mipBias, sampler.mipBias != 0),
    )
    is_usual = filters.filter in (rd.FilterFunction.Normal, rd.FilterFunction.Comparison) and not sampler.unnormalized
    draw.lacks(f"the reduction or the unnormalised coordinates of the sampler for '{name}'", not is_usual)
    return {**sampling, "wrap": wrap, **{key: value for key, value, is_set in rarer if is_set}}


def texel_buffer(draw: Draw, view: Any) -> Optional[Json]:
    if draw.is_vulkan:
        stored = view.format
        content = draw.controller.GetBufferData(view.resource, view.byteOffset, view.byteSize)
    else:
        stored = draw.texture(view.resource).format
        content = draw.controller.GetTextureData(view.resource, rd.Subresource(0, 0, 0))
    texels, name = len(content) // stored.ElementSize(), texel_format(stored)
    if not name or not texels:
        return None
    file = draw.keep("texture", content[: texels * stored.ElementSize()], deflated=True)
    return {"file": file, "kind": "buffer", "format": name, "size": [texels]}


def levels_of(draw: Draw, kind: str, view: Any, has_mipmaps: bool) -> Optional[Json]:
    texture = draw.texture(view.resource)
    name = format_of(draw, texture)
    if draw.is_vulkan and name and not name.startswith("depth"):
        name = texel_format(view.format)
    if not name:
        return None
    first = min(view.firstMip, texture.mips - 1)
    levels = range(first, min(first + (max(view.numMips, 1) if has_mipmaps else 1), texture.mips))
    layers = range(view.firstSlice, texture.arraysize) if draw.is_vulkan else range(texture.arraysize)
    if not kind.endswith("array"):
        layers = layers[: 6 if kind == "cube" else 1]
    elif draw.is_vulkan:
        layers = layers[: view.numSlices]
    size = [max(side >> first, 1) for side in (texture.width, texture.height, texture.depth)]
    if kind != "3d":
        size[1:] = [len(layers), 1] if kind.startswith("1d") else [size[1], len(layers)]
    content = b"".join(read_texels(draw, texture, level, layer) for level in levels for layer in layers)
    file = draw.keep("texture", content, deflated=True)
    return {"file": file, "kind": kind, "format": name, "size": size, "levels": len(levels)}


def texture_feed(draw: Draw, binding: Binding, sampler: Any) -> Any:
    """`sampler` is None for an image, and for a texture that is only fetched from."""
    view, name = binding.view, binding.declared.name
    if not is_bound(view.resource) or not binding.is_complete:
        return BLACK
    kind = KINDS.get(name_of(kind_of_texture(binding.declared), rd.TextureType))
    has_mipmaps = sampler is None or sampler.filter.mip != rd.FilterMode.NoFilter
    texture = kind and (texel_buffer(draw, view) if kind == "buffer" else levels_of(draw, kind, view, has_mipmaps))
    if not texture:
        draw.lacks(f"the texture for '{name}', which has several samples or a format that gsbench lacks: it is black")
        return BLACK
    if kind != "buffer":
        texture.update(sampling_of(draw, name, sampler) if sampler else {"min_filter": "nearest_mipmap_nearest"})
        channels = (view.swizzle.red, view.swizzle.green, view.swizzle.blue, view.swizzle.alpha)
        swizzle = "".join("rgba01"[int(each)] for each in channels)
        texture.update({} if swizzle == "rgba" else {"swizzle": swizzle})
    return {"texture": texture}

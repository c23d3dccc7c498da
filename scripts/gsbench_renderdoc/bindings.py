"""What is bound to a shader's resources. RenderDoc 1.33 gave both APIs descriptors; before, each had its own state."""

from types import SimpleNamespace
from typing import Any, List, NamedTuple

from .api import STAGES, rd
from .draw import Draw

HAS_DESCRIPTORS = hasattr(rd, "UsedDescriptor")
SAMPLING = ("filter", "compareFunction", "maxAnisotropy", "minLOD", "maxLOD")
UNSWIZZLED = rd.TextureSwizzle4()


class Binding(NamedTuple):
    declared: Any  # a ShaderResource or a ConstantBlock
    number: int  # among the stage's of that kind
    slot: str  # under Vulkan
    element: int  # of an array
    view: Any  # with a Descriptor's fields
    sampler: Any = None  # with a SamplerDescriptor's
    is_complete: bool = True


def view_of(resource: Any, **fields: Any) -> Any:
    whole = {"byteOffset": 0, "byteSize": 0, "firstMip": 0, "numMips": 255, "firstSlice": 0, "numSlices": 65535}
    return SimpleNamespace(**{**whole, "format": None, "swizzle": UNSWIZZLED, "resource": resource, **fields})


def fields_of(state: Any, *names: str, **renamed: str) -> Any:
    return {
        **{name: getattr(state, name) for name in names},
        **{new: getattr(state, old) for new, old in renamed.items()},
    }


def old_vulkan_binding(draw: Draw, declared: Any, number: int, point: Any, element: int) -> Binding:
    bound = draw.state.graphics.descriptorSets[point.bindset].bindings[point.bind].binds[element]
    ranges = ("byteOffset", "byteSize", "firstMip", "numMips", "firstSlice", "numSlices")
    view = view_of(bound.resourceResourceId, **fields_of(bound, "swizzle", *ranges, format="viewFormat"))
    sampler = fields_of(bound, *SAMPLING, "addressU", "addressV", "addressW", "mipBias", "unnormalized", "borderColor")
    slot = f"set{point.bindset}_binding{point.bind}"
    return Binding(declared, number, slot, element, view, SimpleNamespace(**sampler, seamlessCubemaps=True))


def old_opengl_binding(draw: Draw, kind: str, declared: Any, number: int, unit: int) -> Binding:
    state = draw.state
    if kind == "readWriteResources" and not declared.isTexture:
        bound = state.shaderStorageBuffers[unit]
        return Binding(declared, number, "", 0, view_of(bound.resourceId, **fields_of(bound, "byteOffset", "byteSize")))
    if kind == "readWriteResources":
        bound = state.images[unit]
        return Binding(declared, number, "", 0, view_of(bound.resourceId, firstMip=bound.mipLevel, numMips=1))
    bound = state.textures[unit]
    renamed = {"addressU": "addressS", "addressV": "addressT", "addressW": "addressR", "mipBias": "mipLODBias"}
    sampler = fields_of(state.samplers[unit], *SAMPLING, "borderColor", seamlessCubemaps="seamlessCubeMap", **renamed)
    view = view_of(bound.resourceId, **fields_of(bound, "swizzle", "firstMip", "numMips"))
    return Binding(
        declared, number, "", 0, view, SimpleNamespace(**sampler, unnormalized=False), not bound.completeStatus
    )


def old_bindings(draw: Draw, stage: Any, kind: str) -> List[Binding]:
    found = []
    points = getattr(draw.pipe.GetBindpointMapping(stage), kind)
    for number, declared in enumerate(getattr(draw.pipe.GetShaderReflection(stage), kind)):
        point = points[declared.bindPoint]
        if not point.used and (draw.is_vulkan or (point.bind < 0 and kind != "constantBlocks")):
            continue
        if kind == "constantBlocks":
            bound = draw.pipe.GetConstantBuffer(stage, number, 0)
            view = view_of(bound.resourceId, **fields_of(bound, "byteOffset", "byteSize"))
            found.append(Binding(declared, number, f"set{point.bindset}_binding{point.bind}", 0, view))
        elif draw.is_vulkan:
            elements = len(draw.state.graphics.descriptorSets[point.bindset].bindings[point.bind].binds)
            found += [
                old_vulkan_binding(draw, declared, number, point, i) for i in range(min(elements, point.arraySize))
            ]
        else:
            found.append(old_opengl_binding(draw, kind, declared, number, point.bind))
    return found


def with_dynamic_offset(draw: Draw, used: Any) -> Any:
    """RenderDoc 1.36 leaves it out of a storage buffer's descriptor, and 1.45 has it there."""
    access, view = used.access, used.descriptor
    sets = [
        each for each in draw.state.graphics.descriptorSets if each.descriptorSetResourceId == access.descriptorStore
    ]
    for offset in sets[0].dynamicOffsets if sets else []:
        if offset.descriptorByteOffset == access.byteOffset:
            stored = draw.controller.GetDescriptors(access.descriptorStore, [rd.DescriptorRange(access)])[0]
            return view_of(
                view.resource, byteOffset=stored.byteOffset + offset.dynamicBufferByteOffset, byteSize=view.byteSize
            )
    return view


def bindings(draw: Draw, stage_name: str, kind: str) -> List[Binding]:
    """`kind` is the list of a ShaderReflection: constantBlocks, readOnlyResources, readWriteResources or samplers.

    Under OpenGL all count as used, since Mesa denies that a stage reads its storage blocks.
    """
    stage = STAGES[stage_name]
    if not HAS_DESCRIPTORS:
        return old_bindings(draw, stage, kind)
    declarations = getattr(draw.pipe.GetShaderReflection(stage), kind)
    faults = [] if draw.is_vulkan else draw.state.textureCompleteness
    incomplete = {each.descriptorByteOffset for each in faults if each.completeStatus}
    found = []
    for used in getattr(draw.pipe, "Get" + kind[0].upper() + kind[1:])(stage, draw.is_vulkan):
        access = used.access
        declared = declarations[access.index]
        slot = f"set{declared.fixedBindSetOrSpace}_binding{declared.fixedBindNumber}"
        view = with_dynamic_offset(draw, used) if draw.is_vulkan else used.descriptor
        is_complete = access.byteOffset not in incomplete
        found.append(Binding(declared, access.index, slot, access.arrayElement, view, used.sampler, is_complete))
    return found


def border_of(sampler: Any) -> List[float]:
    return list(sampler.borderColorValue.floatValue if HAS_DESCRIPTORS else sampler.borderColor)


def kind_of_texture(declared: Any) -> Any:
    return declared.textureType if HAS_DESCRIPTORS else declared.resType


def attachment_view(target: Any) -> Any:
    """Of what GetOutputTargets and GetDepthTarget give."""
    if HAS_DESCRIPTORS:
        return view_of(target.resource, **fields_of(target, "firstMip", "firstSlice"), kind=target.format.compType)
    return view_of(
        target.resourceId, firstMip=max(target.firstMip, 0), firstSlice=max(target.firstSlice, 0), kind=target.typeCast
    )

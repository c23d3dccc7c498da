"""The manifest's "shaders", "uniforms" and "buffers"."""

import math
import re
import struct
from typing import Any, Dict, Iterator, List, Tuple

from .api import STAGES, Json, Refused, is_bound, rd
from .bindings import Binding, bindings
from .draw import Draw
from .textures import texture_feed

EXTENSIONS = {"vertex": "vert", "geometry": "geom", "fragment": "frag"}
LARGEST_FLOAT = 3.4028234e38
MOST_MEMBERS = 512  # of a block that is written out; a larger one stays bytes


def shortest(value: float) -> float:
    """The number with the fewest digits that is the same 32-bit float."""
    tries = (float(f"{value:.{digits}g}") for digits in range(1, 10))
    return next(
        each for each in tries if abs(each) <= LARGEST_FLOAT and struct.pack("f", each) == struct.pack("f", value)
    )


def numbers_of(draw: Draw, variable: Any) -> List[float]:
    """Column after column."""
    places = [row * variable.columns + column for column in range(variable.columns) for row in range(variable.rows)]
    if variable.type != rd.VarType.Float:
        values = variable.value.s32v if variable.type == rd.VarType.SInt else variable.value.u32v
        return [values[i] for i in places]
    floats = [variable.value.f32v[i] for i in places]
    is_finite = all(math.isfinite(each) for each in floats)
    draw.lacks(f"NaN or infinity in '{variable.name}', which is 0 or the largest float here", not is_finite)
    return [0 if math.isnan(each) else shortest(max(-LARGEST_FLOAT, min(each, LARGEST_FLOAT))) for each in floats]


def member_name(variable: Any) -> str:
    """Of SPIR-V without names, as gsbench calls it."""
    return re.sub(r"^_child(\d+)$", r"member\1", variable.name)


def members_of(draw: Draw, variable: Any, name: str) -> Iterator[Tuple[str, List[float]]]:
    """By OpenGL's names, under which an innermost array is one member."""
    members = variable.members
    if len(members) == 0:
        yield name, numbers_of(draw, variable)
    elif not members[0].name.endswith("]"):
        for each in members:
            yield from members_of(draw, each, name + "." + member_name(each))
    elif len(members[0].members) == 0:
        yield name, [number for each in members for number in numbers_of(draw, each)]
    else:
        for i, each in enumerate(members):
            yield from members_of(draw, each, f"{name}[{i}]")


def is_texel_buffer(binding: Binding) -> bool:
    return bool(binding.declared.isReadOnly and len(binding.declared.variableType.members) == 0)


class Feeds:
    def __init__(self, draw: Draw) -> None:
        self.draw = draw
        self.sections: Dict[str, Json] = {"uniforms": {}, "buffers": {}, "constants": {}}

    def add(self, section: str, name: str, feed: Any) -> None:
        if isinstance(feed, list) and len(feed) == 1:
            feed = feed[0]
        differs = self.sections[section].setdefault(name, feed) != feed
        self.draw.lacks(f"the other value that a later stage has for '{name}'", differs)

    def name_of(self, binding: Binding) -> str:
        name = binding.slot if self.draw.is_vulkan else re.sub(r"\[0\]$", "", binding.declared.name)
        return f"{name}[{binding.element}]" if binding.element > 0 else name

    def file_of(self, view: Any, size: int) -> Json:
        content = (
            self.draw.controller.GetBufferData(view.resource, view.byteOffset, size) if is_bound(view.resource) else b""
        )
        return {"file": self.draw.keep("block", content)}

    def add_block(self, stage: str, binding: Binding) -> None:
        draw, block, view = self.draw, binding.declared, binding.view
        pipe, kind = draw.pipe, STAGES[stage]
        shader = (pipe.GetGraphicsPipelineObject(), pipe.GetShader(kind), kind, pipe.GetShaderEntryPoint(kind))
        variables = draw.controller.GetCBufferVariableContents(
            *shader, binding.number, view.resource, view.byteOffset, view.byteSize
        )
        members: Dict[str, List[float]] = {}
        for each in variables:
            members.update(members_of(draw, each, member_name(each)))
        prefix = (binding.slot if draw.is_vulkan else block.name) + "."
        if not block.bufferBacked:
            prefix = "push." if draw.is_vulkan else ""
        if block.compileConstants:
            for name, numbers in members.items():
                self.add("constants", re.sub(r"^specID(\d+)$", r"constant\1", name), numbers)
        elif block.bufferBacked and len(members) > MOST_MEMBERS:
            self.add("uniforms", prefix[:-1], self.file_of(view, block.byteSize))
        else:
            for name, numbers in members.items():
                if not name.startswith("gl_"):
                    self.add("uniforms", name if name.startswith(prefix) else prefix + name, numbers)

    def sampler_for(self, stage: str, binding: Binding) -> Any:
        """Which of Vulkan's separate samplers goes with which texture is known only to the code."""
        apart = bindings(self.draw, stage, "samplers") if self.draw.is_vulkan else []
        if binding.sampler.filter.minify != rd.FilterMode.NoFilter:
            return binding.sampler
        self.draw.lacks(f"which sampler goes with '{binding.declared.name}': it has the first", len(apart) > 1)
        return apart[0].sampler if apart else None

    def add_stage(self, stage: str) -> None:
        draw = self.draw
        for binding in bindings(draw, stage, "constantBlocks"):
            self.add_block(stage, binding)
        for binding in bindings(draw, stage, "readOnlyResources") + bindings(draw, stage, "readWriteResources"):
            declared, view = binding.declared, binding.view
            if not declared.isTexture and declared.variableType.name == "atomic_uint":
                raise Refused("it counts in an atomic counter, and gsbench cannot verify such side effects")
            if declared.isTexture or is_texel_buffer(binding):
                sampler = self.sampler_for(stage, binding) if declared.isReadOnly else None
                self.add("uniforms", self.name_of(binding), texture_feed(draw, binding, sampler))
                draw.lacks(
                    f"the size and the texels of the image '{declared.name}', if it is written",
                    not declared.isReadOnly and stage == "fragment",
                )
            else:
                self.add("buffers", self.name_of(binding), self.file_of(view, view.byteSize))


def draw_constants(draw: Draw, text: str) -> Json:
    """gsbench issues each draw alone, and its translations have draws of their own."""
    action = draw.action
    base_vertex = action.baseVertex if action.flags & rd.ActionFlags.Indexed else action.vertexOffset * draw.is_vulkan
    values = {"gl_DrawID": action.drawIndex, "gl_BaseVertex": base_vertex, "gl_BaseInstance": action.instanceOffset}
    return {
        word: values[word.replace("ARB", "")]
        for word in re.findall(r"\b(?:{})(?:ARB)?\b".format("|".join(values)), text)
    }


def stage_of(draw: Draw, stage: str, reflection: Any) -> Any:
    name = "shader." + EXTENSIONS[stage]
    if draw.is_vulkan:
        draw.files[name + ".spv"] = bytes(reflection.rawBytes)
        parameters = (rd.ShaderBuiltin.DrawIndex, rd.ShaderBuiltin.BaseVertex, rd.ShaderBuiltin.BaseInstance)
        reads_them = any(each.systemValue in parameters for each in reflection.inputSignature)
        draw.lacks("gl_DrawID, gl_BaseVertex and gl_BaseInstance, which are 0 here", reads_them)
        return {"file": name + ".spv", "entry": reflection.entryPoint}
    if reflection.encoding != rd.ShaderEncoding.GLSL:
        raise Refused("its shaders reached OpenGL as SPIR-V; give `gsbench new` their source")
    draw.files[name] = bytes(reflection.rawBytes).rstrip(b"\0")
    text = draw.files[name].decode("utf-8", "replace")
    draw.lacks("the choice of subroutines: each is its first", re.search(r"\bsubroutine\s+uniform\b", text))
    defines = draw_constants(draw, text) if stage == "vertex" else {}
    return {"file": name, "defines": defines} if defines else name


def read_program(draw: Draw) -> Json:
    feeds = Feeds(draw)
    shaders: Json = {}
    for stage in STAGES:
        reflection = draw.reflection(stage)
        if reflection is not None:
            shaders[stage] = stage_of(draw, stage, reflection)
            feeds.add_stage(stage)
    constants = feeds.sections.pop("constants")
    return {"shaders": {**shaders, **({"constants": constants} if constants else {})}, **feeds.sections}

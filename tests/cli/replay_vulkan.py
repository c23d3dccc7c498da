"""The README's helpers for Vulkan; and its Direct3D 11 calls on top of those, with the HLSL compiled by glslang."""

import re
import subprocess
import tempfile
import types
from pathlib import Path

import numpy as np
import vulkan as vk
from replay_device import the_device

STAGES = {
    "vert": vk.VK_SHADER_STAGE_VERTEX_BIT,
    "frag": vk.VK_SHADER_STAGE_FRAGMENT_BIT,
    "comp": vk.VK_SHADER_STAGE_COMPUTE_BIT,
}


def spirv_of(text, stage, *options):
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "out.spv")
        words = ["glslangValidator", "-V", "--stdin", "-S", stage, *options, "-o", output]
        result = subprocess.run(words, input=text, text=True, capture_output=True, check=False)
        assert result.returncode == 0, result.stdout
        return output.read_bytes()


class Vulkan:
    """A pipeline is made at its first draw, when its bindings are known."""

    def __init__(self, folder):
        self.folder = folder
        self.device = the_device()
        self.cmd = self.device.cmd
        self.texture = self.device.texture
        self.set_sampler = self.device.set_sampler
        self.finish = self.device.finish
        self.bound = {}
        self.current = self.pushed = self.colour = self.depth = None

    def names(self, code):
        names = {name: getattr(vk, name) for name in re.findall(r"\b(?:VK_|vkCmd)\w+", code)}
        names |= {name: name for name in re.findall(r"\bGL_\w+", code)}
        for name in names.keys() & {"vkCmdDraw", "vkCmdDrawIndexed", "vkCmdDrawIndexedIndirect", "vkCmdDispatch"}:
            names[name] = lambda _, *arguments, name=name: self.run(name, *arguments)
        return names | {
            "cmd": self.cmd,
            "make_graphics_pipeline": self.make_pipeline,
            "make_compute_pipeline": self.make_pipeline,
            "create": lambda pipeline: pipeline,
            "vkCmdBindPipeline": lambda _, _point, pipeline: self.use(pipeline),
            "bind": lambda _, of, number, kind, thing: self.bound.update({(of, number): (kind, thing)}),
            "push": lambda _, words: setattr(self, "pushed", np.uint32(words)),
            "barrier": lambda _, *accesses: self.device.barrier(*accesses),
            "begin_pass": lambda _, target: self.begin_pass(target),
            "make_target": self.make_target,
            "layer_of": lambda _, layer: layer,
            "clear_target": self.clear_target,
            "fill_target": self.fill_target,
            "VIEWPORT": lambda *numbers: [vk.VkViewport(*numbers)],
            "ARRAY": lambda value: [value],
        }

    def buffer(self, content):
        return self.device.buffer(content)[0]

    def compile(self, file):
        return spirv_of((self.folder / file).read_text(), file.split(".")[1])

    def make_pipeline(self, *files):
        class List(list):
            push_back = list.append

        stages = {STAGES[file.split(".")[1]]: self.compile(file) for file in files}
        lists = {name: List() for name in ("bindings", "attributes", "divisors", "elements")}
        return types.SimpleNamespace(stages=stages, made=None, **lists)

    def use(self, pipeline):
        self.current = pipeline
        self.bound = {}

    def run(self, function, *arguments):
        point = vk.VK_PIPELINE_BIND_POINT_COMPUTE if "Dispatch" in function else vk.VK_PIPELINE_BIND_POINT_GRAPHICS
        ranges = (
            None if self.pushed is None else [vk.VkPushConstantRange(vk.VK_SHADER_STAGE_ALL, 0, self.pushed.nbytes)]
        )
        layout, sets = self.device.descriptor_sets(self.bound, ranges)
        self.current.made = self.current.made or self.device.pipeline(self.current, layout)
        vk.vkCmdBindPipeline(self.cmd, point, self.current.made)
        vk.vkCmdBindDescriptorSets(self.cmd, point, layout, 0, len(sets), sets, 0, None)
        if ranges:
            words = vk.ffi.from_buffer(self.pushed)
            vk.vkCmdPushConstants(self.cmd, layout, vk.VK_SHADER_STAGE_ALL, 0, self.pushed.nbytes, words)
        getattr(vk, function)(self.cmd, *arguments)

    def make_target(self, _, width, height, layers):
        self.colour, self.depth = (self.device.image(each, width, height, layers=layers) for each in ("RGBA8", "DEPTH"))
        return 0

    def clear_target(self, _, *colour):
        pixels = self.colour.size[0] * self.colour.size[1] * self.colour.layers
        self.device.upload(self.colour, bytes(round(255 * each) for each in colour) * pixels)
        self.device.upload(self.depth, np.ones(pixels, np.float32).tobytes())

    def fill_target(self, _, file):
        content = (self.folder / file).read_bytes()
        self.device.upload(self.colour, content[: len(content) // 2])
        self.device.upload(self.depth, content[len(content) // 2 :])

    def begin_pass(self, layer):
        width, height = self.colour.size
        views = [self.colour.views[layer], self.depth.views[layer]]
        render_pass = self.device.render_pass
        framebuffer = self.device.create(
            "Framebuffer", renderPass=render_pass, pAttachments=views, width=width, height=height, layers=1
        )
        area = vk.VkRect2D(vk.VkOffset2D(0, 0), vk.VkExtent2D(width, height))
        info = vk.VkRenderPassBeginInfo(renderPass=render_pass, framebuffer=framebuffer, renderArea=area)
        vk.vkCmdBeginRenderPass(self.cmd, info, vk.VK_SUBPASS_CONTENTS_INLINE)
        vk.vkCmdSetScissor(self.cmd, 0, 1, [area])

    def layers(self):
        return list(self.device.download(self.colour)[..., :3])


DIRECT3D_WORDS = {
    "TRUE": 1,
    "FALSE": 0,
    "nullptr": None,
    "D3D11_KEEP_RENDER_TARGETS_AND_DEPTH_STENCIL": None,
    "D3D11_CULL_NONE": vk.VK_CULL_MODE_NONE,
    "D3D11_CULL_BACK": vk.VK_CULL_MODE_BACK_BIT,
    "D3D11_CULL_FRONT": vk.VK_CULL_MODE_FRONT_BIT,
    "D3D11_DEPTH_WRITE_MASK_ALL": 1,
    "D3D11_DEPTH_WRITE_MASK_ZERO": 0,
    "D3D11_COMPARISON_LESS": vk.VK_COMPARE_OP_LESS,
    "D3D11_COMPARISON_GREATER": vk.VK_COMPARE_OP_GREATER,
    "D3D11_COMPARISON_LESS_EQUAL": vk.VK_COMPARE_OP_LESS_OR_EQUAL,
    "D3D11_BLEND_INV_DEST_COLOR": vk.VK_BLEND_FACTOR_ONE_MINUS_DST_COLOR,
    "D3D11_BLEND_INV_DEST_ALPHA": vk.VK_BLEND_FACTOR_ONE_MINUS_DST_ALPHA,
    "D3D11_BLEND_OP_REV_SUBTRACT": vk.VK_BLEND_OP_REVERSE_SUBTRACT,
    "D3D11_COMPARISON_ALWAYS": vk.VK_COMPARE_OP_ALWAYS,
    "D3D11_BLEND_ZERO": vk.VK_BLEND_FACTOR_ZERO,
    "D3D11_BLEND_ONE": vk.VK_BLEND_FACTOR_ONE,
    "D3D11_BLEND_SRC_ALPHA": vk.VK_BLEND_FACTOR_SRC_ALPHA,
    "D3D11_BLEND_INV_SRC_ALPHA": vk.VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
    "D3D11_INPUT_PER_VERTEX_DATA": vk.VK_VERTEX_INPUT_RATE_VERTEX,
    "D3D11_INPUT_PER_INSTANCE_DATA": vk.VK_VERTEX_INPUT_RATE_INSTANCE,
}
DIRECT3D_FIELDS = {
    "CullMode": "cullMode",
    "DepthEnable": "depthTestEnable",
    "DepthWriteMask": "depthWriteEnable",
    "DepthFunc": "depthCompareOp",
    "RenderTargetWriteMask": "colorWriteMask",
    "BlendEnable": "blendEnable",
    "BlendOp": "colorBlendOp",
    "BlendOpAlpha": "alphaBlendOp",
    "SrcBlend": "srcColorBlendFactor",
    "SrcBlendAlpha": "srcAlphaBlendFactor",
    "DestBlend": "dstColorBlendFactor",
    "DestBlendAlpha": "dstAlphaBlendFactor",
}


def direct3d_word(name):
    if name.startswith("DXGI_FORMAT_"):
        return getattr(vk, "VK_FORMAT_" + name[12:].replace("FLOAT", "SFLOAT"))
    if name.startswith("D3D11_PRIMITIVE_"):
        return getattr(vk, "VK_" + re.sub("(LIST|STRIP)", r"_\1", name[6:]))
    return DIRECT3D_WORDS[name]


def binding_of(stage, register, number):
    return 64 * ("vert", "frag", "comp").index(stage) + 16 * "btsu".index(register) + number


class Direct3D(Vulkan):
    """Bindings outlast programs, each stage has its own, and a buffer that a dispatch may write cannot be read."""

    def __init__(self, folder):
        super().__init__(folder)
        self.slots = {}
        self.streams = {}
        self.program = self.layer = self.viewport = self.indices = None

    def names(self, code):
        words = re.findall(r"\b(?:D3D11_\w+|DXGI_\w+|TRUE|FALSE|nullptr)", code)
        return (
            super().names(code)
            | {name: direct3d_word(name) for name in words}
            | dict.fromkeys(("srv", "uav", "sampler_of", "ARRAY"), lambda thing: thing)
            | {
                "context": self,
                "make_program": self.make_pipeline,
                "make_compute_shader": self.make_pipeline,
                "use": lambda _, program: setattr(self, "program", program),
                "set_target": lambda _, layer: setattr(self, "layer", layer),
                "VIEWPORT": lambda x, y, width, height, *depths: vk.VkViewport(x, y + height, width, -height, *depths),
            }
        )

    def compile(self, file):
        """Vulkan links by numbers where Direct3D has semantics and registers, and needs a point's size."""
        stage = file.split(".")[1]
        text = (self.folder / file).read_text()
        text = re.sub(r"(?m)^( +)(.*: TEXCOORD(\d+);)", r"\1[[vk::location(\3)]] \2", text)
        text = re.sub(
            r"(?m)^.*register\((\w)(\d+)\)",
            lambda match: f"[[vk::binding({binding_of(stage, match[1], int(match[2]))})]] {match[0]}",
            text,
        )
        if stage == "vert":
            text = text.replace(": SV_Position;", ': SV_Position; [[vk::builtin("PointSize")]] float size : PSIZE;')
            text = text.replace("return stage_output;", "stage_output.size = 1; return stage_output;")
        return spirv_of(text, stage, "-D", "-e", "main", "--hlsl-dx-position-w")

    def __getattr__(self, name):
        stage, what = re.fullmatch("([VPC])SSet(.*)", name).groups()
        register = {"ConstantBuffers": "b", "ShaderResources": "t", "Samplers": "s", "UnorderedAccessViews": "u"}[what]
        stage = {"V": "vert", "P": "frag", "C": "comp"}[stage]

        def bind(number, _, thing, *_counters):
            self.slots.pop((stage, register, number), None)
            if thing is not None:
                self.slots[stage, register, number] = thing if register == "u" else self.readable(thing)

        return bind

    def readable(self, thing):
        assert all(key[1] != "u" or other is not thing for key, other in self.slots.items())
        return thing

    def take_slots(self, program, stages):
        self.use(program)
        for (stage, register, number), thing in self.slots.items():
            kind = {"b": vk.VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, "s": vk.VK_DESCRIPTOR_TYPE_SAMPLER}.get(
                register,
                vk.VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE
                if hasattr(thing, "views")
                else vk.VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
            )
            if stage in stages:
                self.bound[0, binding_of(stage, register, number)] = (kind, thing)
        program.made = None  # its layout has whatever else is bound

    def CSSetShader(self, program, *_):
        self.current = program

    def Dispatch(self, *groups):
        self.take_slots(self.current, {"comp"})
        self.run("vkCmdDispatch", *groups)
        self.device.barrier()

    def UpdateSubresource(self, buffer, _part, _box, zeros, *_pitches):
        vk.vkCmdFillBuffer(self.cmd, buffer, 0, len(zeros), 0)
        self.device.barrier()

    def OMSetRenderTargetsAndUnorderedAccessViews(self, _keep, _targets, _depth, number, _, thing, _counters):
        self.slots["frag", "u", number] = thing

    def RSSetViewports(self, _, viewport):
        self.viewport = viewport

    def IASetPrimitiveTopology(self, topology):
        self.program.topology = topology

    def IASetVertexBuffers(self, number, _, buffer, stride, offset):
        self.streams[number] = (self.readable(buffer), stride, offset)

    def IASetIndexBuffer(self, buffer, kind, _):
        is_short = kind == vk.VK_FORMAT_R16_UINT
        self.indices = (self.readable(buffer), 0, vk.VK_INDEX_TYPE_UINT16 if is_short else vk.VK_INDEX_TYPE_UINT32)

    def draw(self, function, *arguments):
        program = self.program
        for theirs, ours in DIRECT3D_FIELDS.items():
            setattr(program, ours, getattr(program, theirs, 0))
        program.frontFace = (vk.VK_FRONT_FACE_CLOCKWISE, vk.VK_FRONT_FACE_COUNTER_CLOCKWISE)[
            program.FrontCounterClockwise
        ]
        program.attributes = [(place, stream, kind, at) for _, place, kind, stream, at, *_ in program.elements]
        rates = {stream: (rate, divisor) for *_, stream, _at, rate, divisor in program.elements}
        program.bindings = [(stream, self.streams[stream][1], rate) for stream, (rate, _) in rates.items()]
        program.divisors = [(stream, divisor) for stream, (_, divisor) in rates.items() if divisor > 1]
        self.take_slots(program, {"vert", "frag"})
        self.begin_pass(self.layer)
        vk.vkCmdSetViewport(self.cmd, 0, 1, [self.viewport])
        for number, (buffer, _, offset) in self.streams.items():
            vk.vkCmdBindVertexBuffers(self.cmd, number, 1, [buffer], [offset])
        if self.indices:
            vk.vkCmdBindIndexBuffer(self.cmd, *self.indices)
        self.run(function, *arguments)
        vk.vkCmdEndRenderPass(self.cmd)
        self.device.barrier()

    def DrawInstanced(self, *arguments):
        self.draw("vkCmdDraw", *arguments)

    def DrawIndexedInstanced(self, *arguments):
        self.draw("vkCmdDrawIndexed", *arguments)

    def DrawIndexedInstancedIndirect(self, commands, offset):
        self.draw("vkCmdDrawIndexedIndirect", self.readable(commands), offset, 1, 20)

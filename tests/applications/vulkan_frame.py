"""vulkan_frame.py OUT.rdc: captures three draws on lavapipe: as they are, with y flipped, and with no names."""

import sys
import types

import numpy as np
import vulkan as vk
from in_app import captured
from replay_device import Device
from replay_vulkan import spirv_of

WIDTH, HEIGHT = 256, 160
RANDOM = np.random.default_rng(2)
# Two stages give one name to different blocks, as Vulkan allows.
SHADERS = {
    "vert": """
    layout(location = 0) in vec3 place; layout(location = 2) in vec4 tint; layout(location = 3) in mat2 turn;
    layout(binding = 0) uniform UBO { mat4 to_clip; } ubo;
    layout(push_constant) uniform Push { vec4 shift; float size; } push;
    layout(location = 0) out vec4 colour;
    void main() {
      gl_Position = ubo.to_clip * vec4(turn * place.xy, place.z, 1) + push.shift;
      gl_Position.x += gl_InstanceIndex * 0.2;
      colour = tint + vec4(gl_VertexIndex * 0.01);
    }""",
    "geom": """
    layout(triangles) in; layout(triangle_strip, max_vertices = 16) out;
    layout(constant_id = 7) const int CORNERS = 3;
    layout(binding = 1) uniform UBO { vec4 steps[2]; int times; } ubo;
    layout(binding = 3) readonly buffer Sizes { float sizes[]; };
    layout(location = 0) in vec4 tint[]; layout(location = 0) flat out vec4 colour; layout(location = 1) out vec2 uv;
    void main() {
      for (int n = 0; n < ubo.times; ++n) {
        for (int i = 0; i < CORNERS; ++i) {
          gl_Position = gl_in[i % 3].gl_Position + ubo.steps[i / 3] * (n + sizes[1]);
          colour = tint[i % 3]; uv = gl_Position.xy; EmitVertex();
        }
        EndPrimitive();
      }
    }""",
    "frag": """
    layout(binding = 2) uniform sampler2D paint;
    layout(location = 0) flat in vec4 colour; layout(location = 1) in vec2 uv; layout(location = 0) out vec4 result;
    void main() { result = colour * texture(paint, uv) * (gl_FrontFacing ? 1.0 : 0.5) + gl_FragCoord.y / 800; }""",
}
STAGES = {
    "vert": vk.VK_SHADER_STAGE_VERTEX_BIT,
    "geom": vk.VK_SHADER_STAGE_GEOMETRY_BIT,
    "frag": vk.VK_SHADER_STAGE_FRAGMENT_BIT,
}


def pipeline_for(device, layout, *options):
    corners = vk.ffi.new("int[]", [4])
    entries = [vk.VkSpecializationMapEntry(7, 0, 4)]
    described = types.SimpleNamespace(
        stages={STAGES[stage]: spirv_of("#version 450\n" + text, stage, *options) for stage, text in SHADERS.items()},
        pSpecializationInfo=vk.VkSpecializationInfo(pMapEntries=entries, dataSize=4, pData=corners),
        bindings=[(0, 16, vk.VK_VERTEX_INPUT_RATE_VERTEX), (1, 16, vk.VK_VERTEX_INPUT_RATE_INSTANCE)],
        attributes=[
            (0, 0, vk.VK_FORMAT_R32G32B32_SFLOAT, 0),
            (2, 0, vk.VK_FORMAT_B8G8R8A8_UNORM, 12),
            (3, 1, vk.VK_FORMAT_R32G32_SFLOAT, 0),
            (4, 1, vk.VK_FORMAT_R32G32_SFLOAT, 8),
        ],
        divisors=[],
        topology=vk.VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP,
        primitiveRestartEnable=1,
        frontFace=vk.VK_FRONT_FACE_COUNTER_CLOCKWISE,
        depthTestEnable=1,
        depthWriteEnable=1,
        depthCompareOp=vk.VK_COMPARE_OP_LESS_OR_EQUAL,
        colorWriteMask=15,
    )
    return device.pipeline(described, layout)


def main(file):
    device = Device()
    cmd = device.cmd

    def buffer(*numbers):
        return device.buffer(b"".join(each.tobytes() for each in numbers))[0]

    vertices = np.zeros(12, [("place", "f4", 3), ("tint", "u1", 4)])
    vertices["place"] = np.c_[np.arange(12) % 2 * 0.15, np.arange(12) // 2 * 0.12, RANDOM.uniform(0.1, 0.9, 12)]
    vertices["tint"] = RANDOM.integers(60, 256, (12, 4))
    streams = [buffer(vertices), buffer(np.float32([[1, a, -a, 1] for a in np.arange(5) / 7]))]
    indices = buffer(np.uint16([9, 9, 0, 1, 2, 3, 4, 0xFFFF, 6, 7, 8, 9]))
    uniforms = vk.VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER
    layout, (descriptors,) = device.descriptor_sets(
        {
            (0, 0): (uniforms, buffer(np.float32([1, 0.2, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -0.9, 0, 0, 1]))),
            (0, 1): (uniforms, buffer(np.float32([0.02, 0, -0.02, 0, 0.07, 0.03, 0, 0]), np.int32([2, 0, 0, 0]))),
            (0, 2): (vk.VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, device.texture(RANDOM.bytes(512), "RGBA8", 16, 8)),
            (0, 3): (vk.VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC, buffer(np.float32([7] * 64 + [9, 0.5, 0, 0]))),
        },
        [vk.VkPushConstantRange(vk.VK_SHADER_STAGE_VERTEX_BIT, 0, 32)],
    )
    named, nameless = pipeline_for(device, layout), pipeline_for(device, layout, "-g0")
    images = [device.image(texel, WIDTH, HEIGHT) for texel in ("RGBA8", "DEPTH")]
    views = [each.views[0] for each in images]
    target = device.create(
        "Framebuffer", renderPass=device.render_pass, pAttachments=views, width=WIDTH, height=HEIGHT, layers=1
    )
    device.upload(images[0], bytes([20, 40, 60, 255]) * WIDTH * HEIGHT)
    device.upload(images[1], np.float32([np.linspace(1, 0.3, WIDTH)] * HEIGHT).tobytes())
    device.finish()
    whole = vk.VkRect2D(extent=vk.VkExtent2D(WIDTH, HEIGHT))
    with captured(file):
        vk.vkCmdBeginRenderPass(
            cmd, vk.VkRenderPassBeginInfo(renderPass=device.render_pass, framebuffer=target, renderArea=whole), 0
        )
        vk.vkCmdBindDescriptorSets(cmd, 0, layout, 0, 1, [descriptors], 1, [256])
        vk.vkCmdBindVertexBuffers(cmd, 0, 2, streams, [0, 0])
        vk.vkCmdBindIndexBuffer(cmd, indices, 0, vk.VK_INDEX_TYPE_UINT16)
        vk.vkCmdSetScissor(cmd, 0, 1, [whole])
        for pipeline, top, shift in ((named, 0, (0, -0.9)), (named, HEIGHT, (0, -0.9)), (nameless, 0, (0.8, -0.4))):
            vk.vkCmdBindPipeline(cmd, 0, pipeline)
            vk.vkCmdSetViewport(cmd, 0, 1, [vk.VkViewport(0, top, WIDTH, HEIGHT - 2 * top, 0, 1)])
            pushed = vk.ffi.new("float[8]", list(shift))
            vk.vkCmdPushConstants(cmd, layout, vk.VK_SHADER_STAGE_VERTEX_BIT, 0, 32, pushed)
            vk.vkCmdDrawIndexed(cmd, 10, 3, 2, 2, 1)
        vk.vkCmdEndRenderPass(cmd)
        device.finish()


if __name__ == "__main__":
    main(sys.argv[1])

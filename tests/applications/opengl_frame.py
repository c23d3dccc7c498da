"""opengl_frame.py OUT.rdc: captures a frame whose draws feed their geometry shaders in many ways.

Each draw is under a marker of its function's name. What no draw reads is filled with SECRET.
"""

import ctypes
import sys

import numpy as np
from in_app import captured
from replay_opengl import EGL, GL, floats, generate, gl, open_context

SECRET = b"top secret bytes"
WIDTH, HEIGHT = 320, 200
RANDOM = np.random.default_rng(1)
COLOURED = "in vec4 colour; out vec4 result; void main() { result = colour; }"
FLAT = "flat in vec4 colour; out vec4 result; void main() { result = colour; }"


def program_of(**stages):
    program = gl.CreateProgram()
    for stage, text in stages.items():
        shader = gl.CreateShader(getattr(GL, f"GL_{stage.upper()}_SHADER"))
        gl.ShaderSource(shader, 1, ctypes.byref(ctypes.c_char_p(f"#version 450 core\n{text}\n".encode())), None)
        gl.CompileShader(shader)
        gl.AttachShader(program, shader)
    gl.LinkProgram(program)
    gl.UseProgram(program)
    gl.BindVertexArray(generate(gl.GenVertexArrays))
    return lambda name: gl.GetUniformLocation(program, name)


def buffer_of(target, content):
    buffer = generate(gl.GenBuffers)
    gl.BindBuffer(target, buffer)
    gl.BufferData(target, len(bytes(content)), bytes(content), GL.GL_STATIC_DRAW)
    return buffer


def attribute(location, size, kind, normalised, stride, offset, divisor=0):
    gl.EnableVertexAttribArray(location)
    if normalised is None:
        gl.VertexAttribIPointer(location, size, kind, stride, offset)
    else:
        gl.VertexAttribPointer(location, size, kind, normalised, stride, offset)
    gl.VertexAttribDivisor(location, divisor)


def texture_of(target, unit=0):
    texture = generate(gl.GenTextures)
    gl.ActiveTexture(GL.GL_TEXTURE0 + unit)
    gl.BindTexture(target, texture)
    return texture


def target_of(color, depth, samples=0):
    gl.BindFramebuffer(GL.GL_FRAMEBUFFER, generate(gl.GenFramebuffers))
    for attachment, stored in ((GL.GL_COLOR_ATTACHMENT0, color), (GL.GL_DEPTH_ATTACHMENT, depth)):
        store = generate(gl.GenRenderbuffers)
        gl.BindRenderbuffer(GL.GL_RENDERBUFFER, store)
        gl.RenderbufferStorageMultisample(GL.GL_RENDERBUFFER, samples, stored, WIDTH, HEIGHT)
        gl.FramebufferRenderbuffer(GL.GL_FRAMEBUFFER, attachment, GL.GL_RENDERBUFFER, store)
    gl.Viewport(0, 0, WIDTH, HEIGHT)


def scenery(farthest=1.0):
    """Stripes, on a slope that hides a part of what follows."""
    gl.ClearBufferfv(GL.GL_COLOR, 0, floats(0.1, 0.2, 0.3, 1))
    gl.ClearBufferfv(GL.GL_DEPTH, 0, floats(farthest))
    gl.Enable(GL.GL_DEPTH_TEST)
    program_of(
        vertex="void main() { vec2 p = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2 - 1;"
        "gl_Position = vec4(p, 0.6 * p.x + 0.35, 1); }",
        fragment="out vec4 result; void main() { result = vec4(fract(gl_FragCoord.xy / 23), 0.4, 1); }",
    )
    gl.DrawArrays(GL.GL_TRIANGLE_STRIP, 0, 4)


def ribbons():
    """Packed attributes in a mapped buffer, a block's range, strips with restart, a base vertex, and instances."""
    at = program_of(
        vertex="""
        layout(location = 0) in vec3 place; layout(location = 1) in vec4 normal; layout(location = 2) in vec4 tint;
        layout(location = 3) in vec2 uv; layout(location = 4) in mat2 turn; layout(location = 6) in uvec2 cell;
        layout(location = 7) in float fade;
        layout(std140, binding = 2) uniform Scene { mat4 to_clip; vec3 light; float push; } scene;
        out Corner { vec3 normal; vec4 colour; vec2 uv; } corner;
        void main() {
          gl_Position = scene.to_clip * vec4(turn * place.xy + vec2(cell) * 0.45 - 0.7, place.z, 1);
          corner.normal = normal.xyz;
          corner.colour = vec4(tint.rgb * (0.6 + 0.4 * dot(normal.xyz, scene.light)), fade + 0.04 * gl_InstanceID);
          corner.uv = uv;
        }""",
        geometry="""
        layout(triangles) in; layout(triangle_strip, max_vertices = 9) out;
        layout(std140, binding = 2) uniform Scene { mat4 to_clip; vec3 light; float push; } scene;
        uniform int shells;
        in Corner { vec3 normal; vec4 colour; vec2 uv; } corner[];
        out vec4 colour; out vec2 uv;
        void main() {
          for (int shell = 0; shell < shells; ++shell) {
            for (int i = 0; i < 3; ++i) {
              gl_Position = gl_in[i].gl_Position + vec4(corner[0].normal * scene.push * shell, 0);
              colour = corner[i].colour; uv = corner[i].uv; EmitVertex();
            }
            EndPrimitive();
          }
        }""",
        fragment="""uniform sampler2D paint[2]; uniform sampler1D ramp; in vec4 colour; in vec2 uv; out vec4 result;
        void main() { result = colour * (texture(paint[0], 3 * uv) + texture(paint[1], uv)) * texture(ramp, uv.x); }""",
    )
    layout = [
        ("place", "f2", 3),
        ("gap", "S2"),
        ("normal", "u4"),
        ("secret", "S16"),
        ("tint", "u1", 4),
        ("uv", "u2", 2),
    ]
    vertices = np.frombuffer(SECRET * 9 * 20, np.dtype(layout)).copy()
    u, v = np.mgrid[:4, :8].reshape(2, -1) / [[3], [7]]
    own = slice(12, 44)
    vertices["place"][own] = np.c_[u * 0.3 - 0.15, v * 0.3 - 0.15, u * v * 0.4 - 0.2]
    vertices["normal"][own] = RANDOM.integers(0, 2**32, 32)
    vertices["tint"][own] = RANDOM.integers(100, 256, (32, 4))
    vertices["uv"][own] = np.c_[u, v] * 65535
    flags = GL.GL_MAP_WRITE_BIT | GL.GL_MAP_PERSISTENT_BIT | GL.GL_MAP_COHERENT_BIT
    gl.BindBuffer(GL.GL_ARRAY_BUFFER, generate(gl.GenBuffers))
    gl.BufferStorage(GL.GL_ARRAY_BUFFER, vertices.nbytes, None, flags)
    with_addresses = ctypes.CFUNCTYPE(*[ctypes.c_size_t] * 5)
    map_range = with_addresses(EGL.eglGetProcAddress(b"glMapBufferRange"))
    mapped = map_range(GL.GL_ARRAY_BUFFER, 0, vertices.nbytes, flags)
    ctypes.memmove(mapped, vertices.tobytes(), vertices.nbytes)
    attribute(0, 3, GL.GL_HALF_FLOAT, 0, 36, 0)
    attribute(1, 4, GL.GL_INT_2_10_10_10_REV, 1, 36, 8)
    attribute(2, GL.GL_BGRA, GL.GL_UNSIGNED_BYTE, 1, 36, 28)
    attribute(3, 2, GL.GL_UNSIGNED_SHORT, 1, 36, 32)
    turns = [[np.cos(a), np.sin(a), -np.sin(a), np.cos(a)] for a in np.arange(6) / 2]
    buffer_of(GL.GL_ARRAY_BUFFER, SECRET * 3 + np.float32(turns).tobytes() + SECRET)
    for column in (0, 1):
        attribute(4 + column, 2, GL.GL_FLOAT, 0, 16, 8 * column, divisor=2)
    buffer_of(GL.GL_ARRAY_BUFFER, bytes(6) + np.uint8([[i % 4, i // 4] for i in range(12)]).tobytes())
    attribute(6, 2, GL.GL_UNSIGNED_BYTE, None, 2, 0, divisor=1)
    gl.VertexAttrib1f(7, 0.5)
    strips = [[2 + 8 * (row + side) + k for k in range(8) for side in (0, 1)] + [0xFFFF] for row in range(3)]
    buffer_of(GL.GL_ELEMENT_ARRAY_BUFFER, SECRET + np.uint16(strips).tobytes() + SECRET)
    scene = np.float32([1, 0.1, 0, 0, 0, 1.2, 0, 0, 0, 0, 1, 0.2, 0, 0.1, 0, 1, 0.6, 0, 0.8, 0.03])
    block = buffer_of(GL.GL_UNIFORM_BUFFER, SECRET * 16 + scene.tobytes() + SECRET * 16)
    gl.BindBufferRange(GL.GL_UNIFORM_BUFFER, 2, block, 256, 256)

    texture_of(GL.GL_TEXTURE_2D, 3)
    gl.TexImage2D(GL.GL_TEXTURE_2D, 0, GL.GL_SRGB8, 21, 10, 0, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, RANDOM.bytes(840))
    gl.GenerateMipmap(GL.GL_TEXTURE_2D)
    sampler = generate(gl.GenSamplers)
    gl.SamplerParameteri(sampler, GL.GL_TEXTURE_MIN_FILTER, GL.GL_LINEAR_MIPMAP_NEAREST)
    gl.SamplerParameteri(sampler, GL.GL_TEXTURE_WRAP_S, GL.GL_MIRRORED_REPEAT)
    gl.SamplerParameteri(sampler, GL.GL_TEXTURE_WRAP_T, GL.GL_CLAMP_TO_BORDER)
    gl.SamplerParameterfv(sampler, GL.GL_TEXTURE_BORDER_COLOR, floats(0.5, 0.1, 0, 1))
    gl.BindSampler(3, sampler)
    texture_of(GL.GL_TEXTURE_2D, 1)
    gl.CompressedTexImage2D(GL.GL_TEXTURE_2D, 0, 0x83F0, 8, 8, 0, 32, RANDOM.bytes(32))  # BC1
    gl.TexParameteri(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_MIN_FILTER, GL.GL_NEAREST)
    texture_of(GL.GL_TEXTURE_1D, 2)
    gl.TexImage1D(GL.GL_TEXTURE_1D, 0, GL.GL_R32F, 3, 0, GL.GL_RED, GL.GL_FLOAT, floats(0.7, 1.4, 0.9))
    gl.TexParameteri(GL.GL_TEXTURE_1D, GL.GL_TEXTURE_MIN_FILTER, GL.GL_LINEAR)
    gl.TexParameteriv(GL.GL_TEXTURE_1D, GL.GL_TEXTURE_SWIZZLE_RGBA, np.int32([GL.GL_RED] * 3 + [GL.GL_ONE]).tobytes())
    texture_of(GL.GL_TEXTURE_2D, 5)
    gl.TexImage2D(GL.GL_TEXTURE_2D, 0, GL.GL_RGBA8, 4, 4, 0, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, SECRET * 4)
    gl.Uniform1iv(at("paint"), 2, np.int32([3, 1]).tobytes())
    gl.Uniform1i(at("ramp"), 2)
    gl.Uniform1i(at("shells"), 3)

    gl.Viewport(20, 10, 280, 170)
    gl.BlendFuncSeparate(GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA, GL.GL_ONE, GL.GL_ONE)
    switches = (GL.GL_BLEND, GL.GL_CULL_FACE, GL.GL_PRIMITIVE_RESTART_FIXED_INDEX)
    for each in switches:
        gl.Enable(each)
    gl.DrawElementsInstancedBaseVertexBaseInstance(GL.GL_TRIANGLE_STRIP, 51, GL.GL_UNSIGNED_SHORT, 16, 12, 10, 3)
    for each in switches:
        gl.Disable(each)
    gl.Viewport(0, 0, WIDTH, HEIGHT)


SHRINK = """
layout(triangles) in; layout(triangle_strip, max_vertices = 3) out; flat out vec4 colour;
void main() {
  for (int i = 0; i < 3; ++i) {
    gl_Position = mix(gl_in[0].gl_Position, gl_in[i].gl_Position, 0.8);
    colour = vec4(fract(gl_PrimitiveIDIn * 0.3), i * 0.5, 1, 1); EmitVertex();
  }
}"""
WHEEL = """uniform vec3 hub; void main() {
  float turn = gl_VertexID * 0.4;
  gl_Position = vec4(hub + (gl_VertexID == 5 ? 0 : 0.3) * vec3(cos(turn), sin(turn), 0), 1);
}"""


def fan(hub=(-0.6, 0.6, -0.9), count=14):
    """No buffer at all, from its sixth vertex on."""
    gl.Uniform3f(program_of(vertex=WHEEL, geometry=SHRINK, fragment=FLAT)("hub"), *hub)
    gl.DrawArrays(GL.GL_TRIANGLE_FAN, 5, count)


def sprites():
    """A storage block's range, a buffer texture, an array of structs, a scissor, and two draws in one call."""
    at = program_of(
        vertex="""#extension GL_ARB_shader_draw_parameters : require
        layout(std430, binding = 1) readonly buffer Places { vec2 places[]; };
        uniform samplerBuffer tints; struct Look { float size; vec2 shift; }; uniform Look looks[2];
        out vec4 tint; out float size;
        void main() {
          gl_Position = vec4(places[gl_VertexID % places.length()] + looks[gl_DrawIDARB].shift, -0.3, 1);
          tint = texelFetch(tints, gl_VertexID); size = looks[gl_DrawIDARB].size;
        }""",
        geometry="""layout(points) in; layout(triangle_strip, max_vertices = 4) out;
        in vec4 tint[]; in float size[]; out vec4 colour;
        void main() {
          for (int i = 0; i < 4; ++i) {
            gl_Position = gl_in[0].gl_Position + vec4(i & 1, i >> 1, 0, 0) * size[0]; colour = tint[0]; EmitVertex();
          }
        }""",
        fragment=COLOURED,
    )
    places = np.float32(RANDOM.uniform(-1, 1, (151, 2))).tobytes()
    block = buffer_of(GL.GL_SHADER_STORAGE_BUFFER, SECRET * 16 + places + SECRET)
    gl.BindBufferRange(GL.GL_SHADER_STORAGE_BUFFER, 1, block, 256, len(places))
    texture_of(GL.GL_TEXTURE_BUFFER)
    gl.TexBuffer(GL.GL_TEXTURE_BUFFER, GL.GL_RGBA8, buffer_of(GL.GL_TEXTURE_BUFFER, RANDOM.bytes(800)))
    for i in (0, 1):
        gl.Uniform1f(at(f"looks[{i}].size"), 0.03 + 0.02 * i)
        gl.Uniform2f(at(f"looks[{i}].shift"), 0.01, 0.1 * i)
    gl.Enable(GL.GL_SCISSOR_TEST)
    gl.Scissor(30, 20, 200, 150)
    gl.MultiDrawArrays(GL.GL_POINTS, np.int32([0, 120]).tobytes(), np.int32([120, 80]).tobytes(), 2)
    gl.Disable(GL.GL_SCISSOR_TEST)


def stencilled():
    gl.Enable(GL.GL_STENCIL_TEST)
    fan((0.6, 0.6, -0.9))
    gl.Disable(GL.GL_STENCIL_TEST)


def masked():
    """What gsbench cannot reproduce shows in the picture."""
    gl.ColorMask(1, 0, 1, 1)
    fan((0.6, -0.6, -0.9))
    gl.ColorMask(1, 1, 1, 1)


def hidden():
    fan((-0.6, 0.0, 0.99), count=300)


def tessellated():
    program_of(
        vertex="void main() {}",
        tess_evaluation="layout(triangles) in; void main() { gl_Position = vec4(gl_TessCoord.xy * 0.1, -1, 1); }",
        geometry=SHRINK,
        fragment=FLAT,
    )
    gl.DrawArrays(GL.GL_PATCHES, 0, 3)


def shadows():
    """Depth alone, with a bias, into a cube map; instances of indexed triangles."""
    gl.BindFramebuffer(GL.GL_FRAMEBUFFER, generate(gl.GenFramebuffers))
    cube = texture_of(GL.GL_TEXTURE_CUBE_MAP)
    gl.TexStorage2D(GL.GL_TEXTURE_CUBE_MAP, 1, GL.GL_DEPTH_COMPONENT16, 128, 128)
    gl.FramebufferTexture(GL.GL_FRAMEBUFFER, GL.GL_DEPTH_ATTACHMENT, cube, 0)
    gl.DrawBuffer(GL.GL_NONE)
    gl.Viewport(0, 0, 128, 128)
    gl.ClearBufferfv(GL.GL_DEPTH, 0, floats(1))
    at = program_of(
        vertex="""layout(location = 0) in vec4 place; layout(location = 1) in vec3 shift;
        void main() { gl_Position = place + vec4(shift, 0); }""",
        geometry="""layout(triangles, invocations = 6) in; layout(triangle_strip, max_vertices = 3) out;
        uniform mat4 faces[6];
        void main() {
          for (int i = 0; i < 3; ++i) {
            gl_Position = faces[gl_InvocationID] * gl_in[i].gl_Position; gl_Layer = gl_InvocationID; EmitVertex();
          }
        }""",
    )
    faces = [np.roll(np.eye(4, 3), i % 3, 1) * (1 - i // 3 * 2) for i in range(6)]
    gl.UniformMatrix4fv(at("faces"), 6, 0, np.float32([np.c_[each, [0, 0, 0, 1]] for each in faces]).tobytes())
    buffer_of(GL.GL_ARRAY_BUFFER, np.float32(RANDOM.uniform(-0.2, 0.2, (9, 3))))
    attribute(0, 3, GL.GL_FLOAT, 0, 12, 0)
    buffer_of(GL.GL_ARRAY_BUFFER, np.int16(RANDOM.integers(-24000, 24000, (7, 4))))
    attribute(1, 3, GL.GL_SHORT, 1, 8, 0, divisor=1)
    buffer_of(GL.GL_ELEMENT_ARRAY_BUFFER, np.uint8([0, 1, 2, 2, 1, 3, 8, 3, 0, 5, 6, 8]))
    gl.Enable(GL.GL_POLYGON_OFFSET_FILL)
    gl.PolygonOffset(2.0, 100.0)
    gl.DrawElementsInstanced(GL.GL_TRIANGLES, 12, GL.GL_UNSIGNED_BYTE, 0, 7)
    gl.Disable(GL.GL_POLYGON_OFFSET_FILL)


def curves():
    """A line strip with neighbours, into four samples of sRGB under reversed depth; the first vertex provokes."""
    target_of(GL.GL_SRGB8_ALPHA8, GL.GL_DEPTH_COMPONENT32, samples=4)
    gl.Enable(GL.GL_FRAMEBUFFER_SRGB)
    gl.ClipControl(GL.GL_LOWER_LEFT, GL.GL_ZERO_TO_ONE)
    gl.DepthFunc(GL.GL_GEQUAL)
    gl.ProvokingVertex(GL.GL_FIRST_VERTEX_CONVENTION)
    scenery(farthest=0.0)
    program_of(
        vertex="in vec2 place; void main() { gl_Position = vec4(place, 0.6, 1); }",
        geometry="""layout(lines_adjacency) in; layout(triangle_strip, max_vertices = 4) out; flat out vec4 colour;
        void main() {
          for (int i = 0; i < 4; ++i) {
            vec2 along = normalize(gl_in[2 + i / 2].gl_Position.xy - gl_in[i / 2].gl_Position.xy);
            gl_Position = gl_in[1 + i / 2].gl_Position + vec4(-along.y, along.x, 0, 0) * (i % 2 - 0.5) * 0.1;
            colour = vec4(i / 3.0, 0.5, 1 - i / 3.0, 1); EmitVertex();
          }
        }""",
        fragment=FLAT,
    )
    x = np.linspace(-1, 1, 40)
    buffer_of(GL.GL_ARRAY_BUFFER, np.float64(np.c_[x, np.sin(5 * x) * 0.6]))
    attribute(0, 2, GL.GL_DOUBLE, 0, 16, 0)
    gl.DrawArrays(GL.GL_LINE_STRIP_ADJACENCY, 0, 40)


if __name__ == "__main__":
    open_context("GLSL 4.50")
    target_of(GL.GL_RGBA16F, GL.GL_DEPTH_COMPONENT24)
    with captured(sys.argv[1]):
        scenery()
        for draw in (ribbons, fan, sprites, stencilled, masked, hidden, tessellated, shadows, curves):
            gl.PushDebugGroup(GL.GL_DEBUG_SOURCE_APPLICATION, 0, -1, draw.__name__)
            draw()
            gl.PopDebugGroup()

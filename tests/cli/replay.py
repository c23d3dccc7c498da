"""Draws the case in a folder from `gsbench shaders`, knowing only what its README.md says: replay.py DIR OUT.png"""

import ctypes
import re
import sys
from pathlib import Path

import numpy as np
from OpenGL import EGL, GL
from PIL import Image

FOLDER = Path(sys.argv[1])
STAGES = {
    ".vert": GL.GL_VERTEX_SHADER,
    ".geom": GL.GL_GEOMETRY_SHADER,
    ".frag": GL.GL_FRAGMENT_SHADER,
    ".comp": GL.GL_COMPUTE_SHADER,
    ".mesh": 0x9559,
    ".task": 0x955A,
}
layers_of = {}
target_textures = []


def open_context():
    display = EGL.eglGetDisplay(EGL.EGL_DEFAULT_DISPLAY)
    EGL.eglInitialize(display, None, None)
    EGL.eglBindAPI(EGL.EGL_OPENGL_API)
    wanted = [EGL.EGL_CONTEXT_MAJOR_VERSION, 4, EGL.EGL_CONTEXT_MINOR_VERSION, 5, EGL.EGL_NONE]
    context = EGL.eglCreateContext(display, EGL.EGLConfig(), None, (EGL.EGLint * 5)(*wanted))
    EGL.eglMakeCurrent(display, None, None, context)


def c_function(name):
    """As C would call it, with none of PyOpenGL's conveniences."""
    function = ctypes.CFUNCTYPE(ctypes.c_int)(EGL.eglGetProcAddress(name.encode()))

    def convert(value):
        if isinstance(value, str):
            return value.encode()
        if isinstance(value, float) or name == "glPointSize":
            return ctypes.c_float(value)
        return ctypes.c_int64(value) if isinstance(value, int) else value

    def call(*arguments):
        result = function(*map(convert, arguments))
        assert GL.glGetError() == 0, (name, arguments)
        return result

    return call


def create(name, *arguments):
    made = ctypes.c_uint()
    c_function(name)(*arguments, 1, ctypes.byref(made))
    return made.value


def make_program(*files, separable=False):
    program = GL.glCreateProgram()
    GL.glProgramParameteri(program, GL.GL_PROGRAM_SEPARABLE, separable)
    for file in files:
        shader = GL.glCreateShader(STAGES[Path(file).suffix])
        GL.glShaderSource(shader, (FOLDER / file).read_text())
        GL.glCompileShader(shader)
        GL.glAttachShader(program, shader)
    GL.glLinkProgram(program)
    assert GL.glGetProgramiv(program, GL.GL_LINK_STATUS), GL.glGetProgramInfoLog(program)
    return int(program)


def buffer_of(content):
    buffer = create("glCreateBuffers")
    c_function("glNamedBufferStorage")(buffer, len(content), content, 0)
    return buffer


def texture_of(file, width, height, depth):
    texture = create("glCreateTextures", GL.GL_TEXTURE_2D)
    levels = 1 if depth else max(width, height).bit_length()
    GL.glTextureStorage2D(texture, levels, GL.GL_DEPTH_COMPONENT32F if depth else GL.GL_RGBA8, width, height)
    layout = (GL.GL_DEPTH_COMPONENT, GL.GL_FLOAT) if depth else (GL.GL_RGBA, GL.GL_UNSIGNED_BYTE)
    c_function("glTextureSubImage2D")(texture, 0, 0, 0, width, height, *layout, (FOLDER / file).read_bytes())
    if not depth:
        GL.glGenerateTextureMipmap(texture)
    GL.glTextureParameteri(texture, GL.GL_TEXTURE_MIN_FILTER, GL.GL_NEAREST if depth else GL.GL_LINEAR_MIPMAP_LINEAR)
    GL.glTextureParameteri(texture, GL.GL_TEXTURE_MAG_FILTER, GL.GL_NEAREST if depth else GL.GL_LINEAR)
    return texture


def make_any_texture(file, target, texel, width, height, depth, layout, kind):
    content = (FOLDER / file).read_bytes()
    texture = create("glCreateTextures", target)
    if target == GL.GL_TEXTURE_BUFFER:
        c_function("glTextureBuffer")(texture, texel, buffer_of(content))
        return texture
    sides = (width,) if target == GL.GL_TEXTURE_1D else (width, height) if depth == 1 else (width, height, depth)
    stored = sides[:2] if target == GL.GL_TEXTURE_CUBE_MAP else sides
    has_levels = texel == GL.GL_RGBA8 and bool(content)
    c_function(f"glTextureStorage{len(stored)}D")(texture, width.bit_length() if has_levels else 1, texel, *stored)
    if content:
        c_function(f"glTextureSubImage{len(sides)}D")(texture, 0, *[0] * len(sides), *sides, layout, kind, content)
    smooth = GL.GL_LINEAR if kind == GL.GL_FLOAT else GL.GL_NEAREST
    if has_levels:
        GL.glGenerateTextureMipmap(texture)
    GL.glTextureParameteri(texture, GL.GL_TEXTURE_MIN_FILTER, GL.GL_LINEAR_MIPMAP_LINEAR if has_levels else smooth)
    GL.glTextureParameteri(texture, GL.GL_TEXTURE_MAG_FILTER, smooth)
    if layout == GL.GL_DEPTH_COMPONENT:
        GL.glTextureParameteri(texture, GL.GL_TEXTURE_COMPARE_MODE, GL.GL_COMPARE_REF_TO_TEXTURE)
    return texture


def make_target(kind, width, height, layers):
    whole = create("glCreateFramebuffers")
    layers_of[whole] = [create("glCreateFramebuffers") for _ in range(layers)] if layers > 1 else [whole]
    for attachment, texel in (
        (GL.GL_COLOR_ATTACHMENT0, GL.GL_RGBA8),
        (GL.GL_DEPTH_ATTACHMENT, GL.GL_DEPTH_COMPONENT32F),
    ):
        texture = create("glCreateTextures", kind)
        if kind == GL.GL_TEXTURE_2D_ARRAY:
            GL.glTextureStorage3D(texture, 1, texel, width, height, layers)
        else:
            GL.glTextureStorage2D(texture, 1, texel, width, height)
        target_textures.append(texture)
        GL.glNamedFramebufferTexture(whole, attachment, texture, 0)
        for layer, framebuffer in enumerate(layers_of[whole] if layers > 1 else []):
            GL.glNamedFramebufferTextureLayer(framebuffer, attachment, texture, 0, layer)
    NAMES["size"] = (width, height)
    return whole


def fill_target(_, file):
    content = (FOLDER / file).read_bytes()
    halves = (content[: len(content) // 2], content[len(content) // 2 :])
    layouts = ((GL.GL_RGBA, GL.GL_UNSIGNED_BYTE), (GL.GL_DEPTH_COMPONENT, GL.GL_FLOAT))
    for texture, layout, half in zip(target_textures, layouts, halves, strict=True):
        c_function("glTextureSubImage2D")(texture, 0, 0, 0, *NAMES["size"], *layout, half)


NAMES = {
    "fill_target": fill_target,
    "make_program": make_program,
    "make_separable_program": lambda *files: make_program(*files, separable=True),
    "make_buffer": lambda file: buffer_of((FOLDER / file).read_bytes()),
    "make_zeroed_buffer": lambda size: buffer_of(bytes(size)),
    "make_texture": lambda *arguments: texture_of(*arguments, depth=False),
    "make_depth_texture": lambda *arguments: texture_of(*arguments, depth=True),
    "make_any_texture": make_any_texture,
    "make_vertex_array": lambda: create("glCreateVertexArrays"),
    "make_pipeline": lambda: create("glCreateProgramPipelines"),
    "make_target": make_target,
    "layer_of": lambda target, layer: layers_of[target][layer],
    "FLOATS": lambda *values: (ctypes.c_float * len(values))(*values),
    "INTS": lambda *values: (ctypes.c_int * len(values))(*values),
    "OFFSET": int,
    "NULL": None,
}


def follow(code):
    """Each line of the README's C is also a line of Python."""
    NAMES.update({name: c_function(name) for name in re.findall(r"\bgl[A-Z]\w+", code)})
    NAMES.update({name: int(getattr(GL, name)) for name in re.findall(r"\bGL_\w+", code)})
    exec(code.replace("GLuint ", ""), NAMES)


def main():
    open_context()
    once, before, frame = re.findall(r"```c\n(.*?)```", (FOLDER / "README.md").read_text(), re.DOTALL)
    # Twice, since a frame must leave things fit for the next.
    for code in (once, before, frame, before, frame):
        follow(code)
    width, height = NAMES["size"]
    layers = []
    for framebuffer in layers_of[NAMES["target"]]:
        GL.glBindFramebuffer(GL.GL_READ_FRAMEBUFFER, framebuffer)
        pixels = GL.glReadPixels(0, 0, width, height, GL.GL_RGB, GL.GL_UNSIGNED_BYTE)
        layers.append(np.frombuffer(pixels, np.uint8).reshape(height, width, 3))
    Image.fromarray(np.concatenate(layers)[::-1]).save(sys.argv[2])


main()

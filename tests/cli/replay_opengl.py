"""The README's helpers for OpenGL and OpenGL ES, with only the calls that OpenGL ES 3.0 has where those will do."""

import ctypes
import os
import re

os.environ.update(PYOPENGL_PLATFORM="egl", EGL_PLATFORM="surfaceless")

import numpy as np
from OpenGL import EGL, GL

STAGES = {
    ".vert": GL.GL_VERTEX_SHADER,
    ".geom": GL.GL_GEOMETRY_SHADER,
    ".frag": GL.GL_FRAGMENT_SHADER,
    ".comp": GL.GL_COMPUTE_SHADER,
    ".mesh": 0x9559,
    ".task": 0x955A,
}
TEXELS = {
    "RGBA8": (GL.GL_RGBA8, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE),
    "DEPTH": (GL.GL_DEPTH_COMPONENT32F, GL.GL_DEPTH_COMPONENT, GL.GL_FLOAT),
    "RGBA32F": (GL.GL_RGBA32F, GL.GL_RGBA, GL.GL_FLOAT),
    "RG32F": (GL.GL_RG32F, GL.GL_RG, GL.GL_FLOAT),
    "RGBA32UI": (GL.GL_RGBA32UI, GL.GL_RGBA_INTEGER, GL.GL_UNSIGNED_INT),
    "RG32UI": (GL.GL_RG32UI, GL.GL_RG_INTEGER, GL.GL_UNSIGNED_INT),
    "R32UI": (GL.GL_R32UI, GL.GL_RED_INTEGER, GL.GL_UNSIGNED_INT),
}


def open_context(language):
    """A fresh one, so with default state."""
    is_es = " ES " in language
    display = EGL.eglGetDisplay(EGL.EGL_DEFAULT_DISPLAY)
    EGL.eglInitialize(display, None, None)
    EGL.eglBindAPI(EGL.EGL_OPENGL_ES_API if is_es else EGL.EGL_OPENGL_API)
    version = [EGL.EGL_CONTEXT_MAJOR_VERSION, int(language[-4]), EGL.EGL_CONTEXT_MINOR_VERSION, int(language[-2])]
    context = EGL.eglCreateContext(display, EGL.EGLConfig(), None, (EGL.EGLint * 5)(*version, EGL.EGL_NONE))
    assert EGL.eglMakeCurrent(display, None, None, context)


def c_function(name):
    """As C would call it, with none of PyOpenGL's conveniences."""
    function, get_error = (
        ctypes.CFUNCTYPE(ctypes.c_int)(EGL.eglGetProcAddress(each.encode())) for each in (name, "glGetError")
    )

    def convert(value):
        if isinstance(value, str):
            return value.encode()
        if isinstance(value, float) or name == "glPointSize":
            return ctypes.c_float(value)
        return ctypes.c_int64(value) if isinstance(value, int) else value

    def call(*arguments):
        result = function(*map(convert, arguments))
        assert get_error() == 0, (name, arguments)
        return result

    return call


class Functions:
    def __getattr__(self, name):
        return c_function("gl" + name)


gl = Functions()


def generate(function):
    made = ctypes.c_uint()
    function(1, ctypes.byref(made))
    return made.value


def floats(*values):
    return (ctypes.c_float * len(values))(*values)


def set_filters(target, smallest, largest):
    gl.TexParameteri(target, GL.GL_TEXTURE_MIN_FILTER, smallest)
    gl.TexParameteri(target, GL.GL_TEXTURE_MAG_FILTER, largest)


class Player:
    def __init__(self, folder):
        self.folder = folder
        self.attached = []
        self.framebuffers = []
        self.size = ()

    def names(self, code):
        return (
            {name: c_function(name) for name in re.findall(r"\bgl[A-Z]\w+", code)}
            | {name: int(getattr(GL, name)) for name in re.findall(r"\bGL_\w+", code)}
            | {name: getattr(self, name) for name in dir(self) if name.startswith("make_") or name.endswith("target")}
            | {
                "make_separable_program": lambda *files: self.make_program(*files, separable=True),
                "make_vertex_array": lambda: generate(gl.GenVertexArrays),
                "make_pipeline": lambda: generate(gl.GenProgramPipelines),
                "layer_of": lambda _, layer: self.framebuffers[layer],
                "FLOATS": floats,
                "INTS": lambda *values: (ctypes.c_int * len(values))(*values),
                "OFFSET": int,
                "NULL": None,
            }
        )

    def make_program(self, *files, separable=False):
        program = gl.CreateProgram()
        log = ctypes.create_string_buffer(4096)
        if separable:
            gl.ProgramParameteri(program, GL.GL_PROGRAM_SEPARABLE, 1)
        defines = "".join(f"\n{each}" for each in files if each.startswith("#"))
        for path in (self.folder / each for each in files if not each.startswith("#")):
            text = re.sub("#version.*", lambda line: line[0] + defines, path.read_text(), count=1)
            shader = gl.CreateShader(STAGES[path.suffix])
            gl.ShaderSource(shader, 1, ctypes.byref(ctypes.c_char_p(text.encode())), None)
            gl.CompileShader(shader)
            gl.AttachShader(program, shader)
            gl.GetShaderInfoLog(shader, len(log), None, log)
            assert b"error" not in log.value, (path, log.value)
        gl.LinkProgram(program)
        linked = ctypes.c_int()
        gl.GetProgramiv(program, GL.GL_LINK_STATUS, ctypes.byref(linked))
        gl.GetProgramInfoLog(program, len(log), None, log)
        assert linked.value, log.value
        return program

    def buffer(self, content):
        buffer = generate(gl.GenBuffers)
        gl.BindBuffer(GL.GL_COPY_WRITE_BUFFER, buffer)
        gl.BufferData(GL.GL_COPY_WRITE_BUFFER, len(content), content, GL.GL_STATIC_DRAW)
        return buffer

    def texture(self, content, texel, width, height):
        texture = generate(gl.GenTextures)
        internal, *layout = TEXELS[texel]
        gl.BindTexture(GL.GL_TEXTURE_2D, texture)
        gl.TexImage2D(GL.GL_TEXTURE_2D, 0, internal, width, height, 0, *layout, content)
        set_filters(GL.GL_TEXTURE_2D, GL.GL_NEAREST, GL.GL_NEAREST)
        if texel == "RGBA8":
            gl.GenerateMipmap(GL.GL_TEXTURE_2D)
            set_filters(GL.GL_TEXTURE_2D, GL.GL_LINEAR_MIPMAP_LINEAR, GL.GL_LINEAR)
        return texture

    def set_sampler(self, texture, parameter, *values):
        gl.BindTexture(GL.GL_TEXTURE_2D, texture)
        gl.TexParameterfv(GL.GL_TEXTURE_2D, parameter, floats(*values))

    def make_any_texture(self, file, target, texel, width, height, depth, layout, kind):
        content = (self.folder / file).read_bytes()
        texture = generate(gl.GenTextures)
        gl.BindTexture(target, texture)
        if target == GL.GL_TEXTURE_BUFFER:
            gl.TexBuffer(target, texel, self.buffer(content))
            return texture
        smooth = GL.GL_LINEAR if kind == GL.GL_FLOAT else GL.GL_NEAREST
        has_levels = texel == GL.GL_RGBA8 and bool(content) and target != GL.GL_TEXTURE_RECTANGLE
        if has_levels:  # OpenGL ES converts nothing
            content = np.rint(255 * np.frombuffer(content, np.float32)).astype(np.uint8).tobytes()
            kind = GL.GL_UNSIGNED_BYTE
        if target == GL.GL_TEXTURE_CUBE_MAP:
            for face, part in enumerate(np.split(np.frombuffer(content, np.uint8), 6)):
                face_target = GL.GL_TEXTURE_CUBE_MAP_POSITIVE_X + face
                gl.TexImage2D(face_target, 0, texel, width, height, 0, layout, kind, part.tobytes())
        else:
            sides = (width,) if target == GL.GL_TEXTURE_1D else (width, height, depth)[: 2 if depth == 1 else 3]
            getattr(gl, f"TexImage{len(sides)}D")(target, 0, texel, *sides, 0, layout, kind, content or None)
        if has_levels:
            gl.GenerateMipmap(target)
        set_filters(target, GL.GL_LINEAR_MIPMAP_LINEAR if has_levels else smooth, smooth)
        if layout == GL.GL_DEPTH_COMPONENT:
            gl.TexParameteri(target, GL.GL_TEXTURE_COMPARE_MODE, GL.GL_COMPARE_REF_TO_TEXTURE)
        return texture

    def make_target(self, kind, width, height, layers):
        """A cube map's faces are drawn into as an array's layers are."""
        self.size = (width, height)
        self.framebuffers = [generate(gl.GenFramebuffers) for _ in range(layers)]
        whole = self.framebuffers[0] if kind == "2D" else generate(gl.GenFramebuffers)
        for attachment, texel in ((GL.GL_COLOR_ATTACHMENT0, "RGBA8"), (GL.GL_DEPTH_ATTACHMENT, "DEPTH")):
            self.attached.append(texture := generate(gl.GenTextures))
            internal, *layout = TEXELS[texel]
            gl.BindTexture(GL.GL_TEXTURE_2D_ARRAY, texture)
            gl.TexImage3D(GL.GL_TEXTURE_2D_ARRAY, 0, internal, width, height, layers, 0, *layout, None)
            for layer, framebuffer in enumerate(self.framebuffers):
                gl.BindFramebuffer(GL.GL_FRAMEBUFFER, framebuffer)
                gl.FramebufferTextureLayer(GL.GL_FRAMEBUFFER, attachment, texture, 0, layer)
            if kind != "2D" and "layer_of(" not in (self.folder / "README.md").read_text():
                gl.BindFramebuffer(GL.GL_FRAMEBUFFER, whole)
                gl.FramebufferTexture(GL.GL_FRAMEBUFFER, attachment, texture, 0)
        return whole

    def clear_target(self, target, *colour):
        gl.BindFramebuffer(GL.GL_FRAMEBUFFER, target)
        gl.ClearBufferfv(GL.GL_COLOR, 0, floats(*colour))
        gl.ClearBufferfv(GL.GL_DEPTH, 0, floats(1))

    def fill_target(self, _, file):
        halves = np.split(np.frombuffer((self.folder / file).read_bytes(), np.uint8), 2)
        for texture, texel, half in zip(self.attached, ("RGBA8", "DEPTH"), halves, strict=True):
            gl.BindTexture(GL.GL_TEXTURE_2D_ARRAY, texture)
            gl.TexSubImage3D(GL.GL_TEXTURE_2D_ARRAY, 0, 0, 0, 0, *self.size, 1, *TEXELS[texel][1:], half.tobytes())

    def finish(self):
        gl.Finish()

    def layers(self):
        """Each from its top row."""
        for_each = []
        for framebuffer in self.framebuffers:
            pixels = np.zeros((*self.size[::-1], 4), np.uint8)
            gl.BindFramebuffer(GL.GL_READ_FRAMEBUFFER, framebuffer)
            gl.ReadPixels(0, 0, *self.size, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, ctypes.c_void_p(pixels.ctypes.data))
            for_each.append(pixels[::-1, :, :3])
        return for_each

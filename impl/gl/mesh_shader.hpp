// GL_EXT_mesh_shader, which the distributions' glad does not know yet, and GL_NV_mesh_shader.
#pragma once

#include <glad/gl.h>

namespace gsb::gl {

// Both extensions have the same numbers for these.
constexpr GLenum mesh_stage = 0x9559;
constexpr GLenum task_stage = 0x955A;

constexpr GLenum mesh_output_layers = 0x974A;
constexpr GLenum preferred_task_threads = 0x974B;
constexpr GLenum preferred_mesh_threads = 0x974C;
constexpr GLenum prefers_local_vertex_output = 0x974D;

/// Each is null without its extension.
inline void(GLAD_API_PTR* draw_mesh_tasks_ext)(GLuint x, GLuint y, GLuint z) = nullptr;
inline void(GLAD_API_PTR* draw_mesh_tasks_nv)(GLuint first, GLuint count) = nullptr;

/// For the current context.
void load_mesh_shaders(GLADloadfunc loader);

}  // namespace gsb::gl

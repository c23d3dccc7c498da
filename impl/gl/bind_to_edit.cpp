#include "impl/gl/bind_to_edit.hpp"

#include <glad/gl.h>

#include <cstdlib>
#include <set>

#include "impl/os/os.hpp"

namespace gsb::gl {
namespace {

// The driver's own, which nothing that listens to calls later will see.
PFNGLBINDBUFFERPROC real_bind_buffer = nullptr;
PFNGLBINDVERTEXARRAYPROC real_bind_vertex_array = nullptr;
PFNGLCREATETEXTURESPROC real_create_textures = nullptr;
std::set<GLuint> cube_maps;

GLuint now_bound(GLenum binding) {
  GLint id = 0;
  glGetIntegerv(binding, &id);
  return static_cast<GLuint>(id);
}

// Nothing else uses this target, so a frame pays for one more call and no query.
GLenum edited_buffer(GLuint buffer) {
  real_bind_buffer(GL_COPY_WRITE_BUFFER, buffer);
  return GL_COPY_WRITE_BUFFER;
}

template <auto* classic, class... Arguments>
void GLAD_API_PTR on_buffer(GLuint buffer, Arguments... arguments) {
  (*classic)(edited_buffer(buffer), arguments...);
}

template <auto* classic, class... Arguments>
void GLAD_API_PTR on_vertex_array(GLuint array, Arguments... arguments) {
  const GLuint before = now_bound(GL_VERTEX_ARRAY_BINDING);
  real_bind_vertex_array(array);
  (*classic)(arguments...);
  real_bind_vertex_array(before);
}

// Calls on any other kind of texture go to the driver as they were.
template <auto* direct, auto* classic, class... Arguments>
void reroute_for_cube_maps(void(GLAD_API_PTR* original)(GLuint, Arguments...)) {
  static void(GLAD_API_PTR * real)(GLuint, Arguments...) = nullptr;
  real = original;
  *direct = [](GLuint texture, Arguments... arguments) {
    if (!cube_maps.contains(texture)) return real(texture, arguments...);
    glBindTexture(GL_TEXTURE_CUBE_MAP, texture);
    (*classic)(GL_TEXTURE_CUBE_MAP, arguments...);
    glBindTexture(GL_TEXTURE_CUBE_MAP, 0);
  };
}

void reroute_buffers() {
  glCreateBuffers = glGenBuffers;  // storage follows at once, and that binds it
  glNamedBufferStorage = on_buffer<&glBufferStorage>;
  glNamedBufferSubData = on_buffer<&glBufferSubData>;
  glClearNamedBufferData = on_buffer<&glClearBufferData>;
  glGetNamedBufferSubData = on_buffer<&glGetBufferSubData>;
  glGetNamedBufferParameteri64v = on_buffer<&glGetBufferParameteri64v>;
  glCopyNamedBufferSubData = [](GLuint from, GLuint to, GLintptr from_offset, GLintptr to_offset, GLsizeiptr bytes) {
    real_bind_buffer(GL_COPY_READ_BUFFER, from);
    glCopyBufferSubData(GL_COPY_READ_BUFFER, edited_buffer(to), from_offset, to_offset, bytes);
  };
}

void reroute_vertex_arrays() {
  static const auto bind_indices = [](GLuint buffer) { real_bind_buffer(GL_ELEMENT_ARRAY_BUFFER, buffer); };
  glCreateVertexArrays = glGenVertexArrays;
  glEnableVertexArrayAttrib = on_vertex_array<&glEnableVertexAttribArray>;
  glVertexArrayAttribFormat = on_vertex_array<&glVertexAttribFormat>;
  glVertexArrayAttribIFormat = on_vertex_array<&glVertexAttribIFormat>;
  glVertexArrayAttribBinding = on_vertex_array<&glVertexAttribBinding>;
  glVertexArrayBindingDivisor = on_vertex_array<&glVertexBindingDivisor>;
  glVertexArrayVertexBuffer = on_vertex_array<&glBindVertexBuffer>;
  glVertexArrayElementBuffer = on_vertex_array<&bind_indices>;
}

void reroute_textures() {
  glBindTextureUnit = [](GLuint unit, GLuint texture) { glBindTextures(unit, 1, texture != 0 ? &texture : nullptr); };
  glCreateTextures = [](GLenum target, GLsizei count, GLuint* textures) {
    target == GL_TEXTURE_CUBE_MAP ? glGenTextures(count, textures) : real_create_textures(target, count, textures);
    for (GLsizei i = 0; i < count; ++i) {
      cube_maps.erase(textures[i]);
      if (target == GL_TEXTURE_CUBE_MAP) cube_maps.insert(textures[i]);
    }
  };
  reroute_for_cube_maps<&glTextureStorage2D, &glTexStorage2D>(glTextureStorage2D);
  reroute_for_cube_maps<&glTextureParameteri, &glTexParameteri>(glTextureParameteri);
}

}  // namespace

bool has_faulty_direct_access(const std::string& vendor, const std::string& version) {
  if (vendor.starts_with("Intel")) return true;
  // Magnum has 556.39 as sound, and no version in which it was mended. The version reads "4.6.0 NVIDIA 572.83".
  const size_t number = version.find("NVIDIA ");
  return number != std::string::npos && std::strtol(version.c_str() + number + 7, nullptr, 10) > 556;
}

bool needs_bind_to_edit(const std::string& vendor, const std::string& version) {
  const std::optional<std::string> asked = os::environment("GSBENCH_BIND_TO_EDIT");
  return asked ? *asked == "1" : os::is_windows() && has_faulty_direct_access(vendor, version);
}

void bind_to_edit() {
  real_bind_buffer = glBindBuffer;
  real_bind_vertex_array = glBindVertexArray;
  real_create_textures = glCreateTextures;
  reroute_buffers();
  reroute_vertex_arrays();
  reroute_textures();
}

}  // namespace gsb::gl

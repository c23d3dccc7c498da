// Move-only owners of OpenGL objects.
#pragma once

#include <glad/gl.h>

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace gsb::gl {

template <void (*Delete)(GLuint)>
class Handle {
 public:
  Handle() = default;
  explicit Handle(GLuint id) : id_(id) {}
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, 0)) {}
  Handle& operator=(Handle&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  ~Handle() {
    if (id_ != 0) Delete(id_);
  }
  operator GLuint() const { return id_; }

 private:
  GLuint id_ = 0;
};

inline void delete_buffer(GLuint id) { glDeleteBuffers(1, &id); }
inline void delete_vertex_array(GLuint id) { glDeleteVertexArrays(1, &id); }
inline void delete_texture(GLuint id) { glDeleteTextures(1, &id); }
inline void delete_sampler(GLuint id) { glDeleteSamplers(1, &id); }
inline void delete_framebuffer(GLuint id) { glDeleteFramebuffers(1, &id); }
inline void delete_query(GLuint id) { glDeleteQueries(1, &id); }
inline void delete_shader(GLuint id) { glDeleteShader(id); }
inline void delete_pipeline(GLuint id) { glDeleteProgramPipelines(1, &id); }
inline void delete_program(GLuint id) { glDeleteProgram(id); }

using VertexArray = Handle<delete_vertex_array>;
using Texture = Handle<delete_texture>;
using Sampler = Handle<delete_sampler>;
using Framebuffer = Handle<delete_framebuffer>;
using Query = Handle<delete_query>;
using Shader = Handle<delete_shader>;
using Pipeline = Handle<delete_pipeline>;
using Program = Handle<delete_program>;

VertexArray make_vertex_array();
Texture make_texture(GLenum target);
Framebuffer make_framebuffer();
Query make_query();

/// An offset into a bound buffer, as the older calls take it.
inline const void* offset(uint64_t bytes) {
  return reinterpret_cast<const void*>(bytes);  // NOLINT(performance-no-int-to-ptr)
}

/// Waits for the result, all 64 bits of it.
uint64_t query_result(GLuint query);

/// Immutable storage that the CPU never maps, so the driver keeps it in video memory.
class Buffer {
 public:
  Buffer() = default;
  /// Throws DriverError when the driver is out of memory.
  explicit Buffer(uint64_t bytes, const void* data = nullptr, GLbitfield flags = 0);
  template <class T>
  explicit Buffer(const std::vector<T>& items) : Buffer(items.size() * sizeof(T), items.data()) {}

  operator GLuint() const { return handle_; }
  [[nodiscard]] uint64_t bytes() const { return bytes_; }

  template <class T>
  [[nodiscard]] std::vector<T> read(size_t count) const {
    std::vector<T> items(count);
    read_bytes(items.data(), count * sizeof(T));
    return items;
  }

 private:
  void read_bytes(void* data, uint64_t bytes) const;

  Handle<delete_buffer> handle_;
  uint64_t bytes_ = 0;
};

/// A static index buffer, 16-bit when its indices allow.
struct IndexBuffer {
  IndexBuffer() = default;
  IndexBuffer(const std::vector<uint32_t>& indices, uint64_t vertices);
  static uint64_t bytes_for(uint64_t indices, uint64_t vertices) { return indices * (vertices <= 0xFFFF ? 2 : 4); }

  Buffer buffer;
  GLenum type = GL_UNSIGNED_INT;
};

}  // namespace gsb::gl

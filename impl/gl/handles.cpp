#include "impl/gl/handles.hpp"

#include <algorithm>

#include "impl/gl/errors.hpp"

namespace gsb::gl {

VertexArray make_vertex_array() {
  GLuint id = 0;
  glCreateVertexArrays(1, &id);
  return VertexArray(id);
}

Texture make_texture(GLenum target) {
  GLuint id = 0;
  glCreateTextures(target, 1, &id);
  return Texture(id);
}

Framebuffer make_framebuffer() {
  GLuint id = 0;
  glCreateFramebuffers(1, &id);
  return Framebuffer(id);
}

Query make_query() {
  GLuint id = 0;
  glGenQueries(1, &id);  // Mesa's glCreateQueries refuses the pipeline statistics targets
  return Query(id);
}

uint64_t query_result(GLuint query) {
  GLuint64 result = 0;
  glGetQueryObjectui64v(query, GL_QUERY_RESULT, &result);
  return result;
}

Buffer::Buffer(uint64_t bytes, const void* data, GLbitfield flags) : bytes_(bytes) {
  GLuint id = 0;
  glCreateBuffers(1, &id);
  handle_ = Handle<delete_buffer>(id);
  // OpenGL has no empty buffers.
  glNamedBufferStorage(id, static_cast<GLsizeiptr>(std::max<uint64_t>(bytes, 4)), bytes == 0 ? nullptr : data, flags);
  check_errors("allocating a buffer");
}

void Buffer::read_bytes(void* data, uint64_t bytes) const {
  if (bytes == 0) return;
  // NVIDIA may move a buffer that is read back into host memory, which would slow every later frame.
  const Buffer staging(bytes, nullptr, GL_CLIENT_STORAGE_BIT | GL_MAP_READ_BIT);
  glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
  glCopyNamedBufferSubData(handle_, staging, 0, 0, static_cast<GLsizeiptr>(bytes));
  glGetNamedBufferSubData(staging, 0, static_cast<GLsizeiptr>(bytes), data);
  check_errors("reading a buffer");
}

IndexBuffer::IndexBuffer(const std::vector<uint32_t>& indices, uint64_t vertices) {
  if (bytes_for(1, vertices) == sizeof(uint32_t)) {
    buffer = Buffer(indices);
    return;
  }
  std::vector<uint16_t> narrow(indices.size());
  std::ranges::transform(indices, narrow.begin(), [](uint32_t index) { return static_cast<uint16_t>(index); });
  buffer = Buffer(narrow);
  type = GL_UNSIGNED_SHORT;
}

}  // namespace gsb::gl

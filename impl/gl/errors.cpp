#include "impl/gl/errors.hpp"

#include <glad/gl.h>

#include "impl/base/error.hpp"

namespace gsb::gl {
namespace {

std::string debug_messages;

void GLAD_API_PTR keep_debug_message(GLenum source, GLenum type, GLuint /*id*/, GLenum /*severity*/, GLsizei /*length*/,
                                     const GLchar* text, const void* /*user*/) {
  if (source == GL_DEBUG_SOURCE_SHADER_COMPILER) return;  // the compile status and log report those
  if ((type == GL_DEBUG_TYPE_ERROR || type == GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR) && debug_messages.size() < 2000) {
    debug_messages += fmt::format("; {}", text);
  }
}

std::string error_name(GLenum error) {
  switch (error) {
    case GL_NO_ERROR: return "a debug message";
    case GL_OUT_OF_MEMORY: return "GL_OUT_OF_MEMORY";
    case GL_INVALID_ENUM: return "GL_INVALID_ENUM";
    case GL_INVALID_VALUE: return "GL_INVALID_VALUE";
    case GL_INVALID_OPERATION: return "GL_INVALID_OPERATION";
    case GL_INVALID_FRAMEBUFFER_OPERATION: return "GL_INVALID_FRAMEBUFFER_OPERATION";
    default: return fmt::format("OpenGL error {:#x}", error);
  }
}

}  // namespace

void listen_to_debug_output() {
  glEnable(GL_DEBUG_OUTPUT);
  glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
  glDebugMessageCallback(keep_debug_message, nullptr);
}

void check_errors(const char* doing) {
  const GLenum error = glGetError();
  const GLenum reset = glGetGraphicsResetStatus();
  if (reset != GL_NO_ERROR || error == GL_CONTEXT_LOST) {
    throw ContextLost("the OpenGL context was lost while {} (reset status {:#x})", doing, reset);
  }
  if (error == GL_NO_ERROR && debug_messages.empty()) return;
  for (int flag = 0; flag < 8 && glGetError() != GL_NO_ERROR; ++flag) {
  }
  const std::string text = fmt::format("{} while {}{}", error_name(error), doing, std::exchange(debug_messages, {}));
  // After this error the specification leaves the state of the whole context undefined.
  if (error == GL_OUT_OF_MEMORY) throw ContextLost("{}", text);
  throw DriverError("{}", text);
}

}  // namespace gsb::gl

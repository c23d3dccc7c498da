// With GSBENCH_CONFINE set, every dispatch of gsbench-experiments runs only on the multiprocessors that vertex shaders
// run on. That makes a balanced device of an H100, against which the range for compute can be checked.
//
// OpenGL cannot place a work group. So a dispatch launches enough groups to fill the chip; those that land elsewhere
// leave, and the others take the real groups from a queue. Without NV_shader_thread_group none leaves.
#include <cstdlib>

#include "impl/base/text.hpp"
#include "impl/gl/program.hpp"

namespace gsb {
namespace {

constexpr GLuint queue_binding = 15;
constexpr GLint dispatch_location = 1000;
constexpr GLuint queue_counters = 1024;
constexpr GLuint mask_words = 32;
constexpr GLuint launched_groups = 4096;  // an H100 holds 2,112 groups of 128 threads at once

constexpr const char* multiprocessor_glsl = R"(
#extension GL_NV_shader_thread_group : enable
#ifdef GL_NV_shader_thread_group
#define MULTIPROCESSOR gl_SMIDNV
#else
#define MULTIPROCESSOR 0u
#endif
)";

constexpr const char* census_main = R"(
void main() {
  atomicOr(confined_mask[MULTIPROCESSOR / 32u], 1u << (MULTIPROCESSOR % 32u));
  gl_Position = vec4(9.0, 9.0, 0.0, 1.0);
}
)";

constexpr const char* queue_main = R"(
shared uint confined_first;

void main() {
  if ((confined_mask[MULTIPROCESSOR / 32u] >> (MULTIPROCESSOR % 32u) & 1u) == 0u) {
    // It holds its place for some microseconds, so that the next groups go to the multiprocessors that work.
    float idle = float(confined_dispatch.x & 1u) * 0.1;
    for (uint turn = gl_LocalInvocationIndex == 0u ? 0u : 2000u; turn < 2000u; ++turn) idle = idle * idle - 0.5;
    if (idle > 99.0) confined_mask[0] = 0u;  // never
    return;
  }
  uint counter = confined_dispatch.w, counters = uint(confined_taken.length());
  uint total = confined_dispatch.x * confined_dispatch.y * confined_dispatch.z;
  uint at_once = clamp(total / 512u, 1u, 8u);
  while (true) {
    barrier();
    if (gl_LocalInvocationIndex == 0u) confined_first = atomicAdd(confined_taken[counter], at_once);
    barrier();
    uint first = confined_first;
    if (first >= total) return;
    if (first == 0u) confined_taken[(counter + counters / 2u) % counters] = 0u;  // for a later dispatch
    for (uint group = first; group < min(first + at_once, total); ++group) {
      uint row = group / confined_dispatch.x;
      confined_group = uvec3(group % confined_dispatch.x, row % confined_dispatch.y, row / confined_dispatch.y);
      confined_thread = confined_group * gl_WorkGroupSize + gl_LocalInvocationID;
      confined_main();
      AFTER_A_GROUP
    }
  }
}
)";

std::string queue_glsl() {
  return fmt::format(
      "layout(std430, binding = {}) buffer ConfinedQueue {{ uint confined_mask[{}]; uint confined_taken[{}]; }};\n",
      queue_binding, mask_words, queue_counters);
}

std::string queued(const std::string& shader) {
  std::string text = with_words_replaced(shader, {{"main", "confined_main"},
                                                  {"gl_NumWorkGroups", "confined_dispatch.xyz"},
                                                  {"gl_WorkGroupID", "confined_group"},
                                                  {"gl_GlobalInvocationID", "confined_thread"}});
  const size_t last_extension = text.rfind("#extension");
  text.insert(text.find('\n', last_extension == std::string::npos ? text.find("#version") : last_extension) + 1,
              fmt::format("{}{}layout(location = {}) uniform uvec4 confined_dispatch;\n"
                          "uvec3 confined_group, confined_thread;\n",
                          multiprocessor_glsl, queue_glsl(), dispatch_location));
  const bool shares_memory = shader.find("shared ") != std::string::npos;
  return text + with_words_replaced(queue_main, {{"AFTER_A_GROUP", shares_memory ? "barrier();" : ""}});
}

// The buffer of the queue, in which a large draw has marked each multiprocessor that ran a vertex shader.
GLuint queue_after_census() {
  const std::string text = std::string("#version 450 core") + multiprocessor_glsl + queue_glsl() + census_main;
  const char* source = text.c_str();
  const gl::Program program(glCreateShaderProgramv(GL_VERTEX_SHADER, 1, &source));
  const std::vector<GLuint> zeros(mask_words + queue_counters);
  GLuint queue = 0;
  glCreateBuffers(1, &queue);
  glNamedBufferStorage(queue, static_cast<GLsizeiptr>(zeros.size() * sizeof(GLuint)), zeros.data(), 0);
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, queue_binding, queue);

  const gl::Framebuffer framebuffer = gl::make_framebuffer();
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_WIDTH, 1);
  glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_HEIGHT, 1);
  const gl::VertexArray no_attributes = gl::make_vertex_array();
  glBindVertexArray(no_attributes);
  glUseProgram(program);
  glDrawArrays(GL_POINTS, 0, 1 << 18);
  glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT);
  glUseProgram(0);
  return queue;
}

void confine_dispatches() {
  static PFNGLSHADERSOURCEPROC shader_source = nullptr;
  static PFNGLDISPATCHCOMPUTEPROC dispatch = nullptr;
  static GLuint queue = 0;
  static GLuint dispatches = 0;
  queue = queue_after_census();
  shader_source =
      std::exchange(glad_glShaderSource, [](GLuint shader, GLsizei, const GLchar* const* texts, const GLint*) {
        GLint stage = 0;
        glGetShaderiv(shader, GL_SHADER_TYPE, &stage);
        const std::string text = stage == GL_COMPUTE_SHADER ? queued(texts[0]) : texts[0];
        const char* source = text.c_str();
        shader_source(shader, 1, &source, nullptr);
      });
  dispatch = std::exchange(glad_glDispatchCompute, [](GLuint x, GLuint y, GLuint z) {
    if (x * y * z == 0) return;
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, queue_binding, queue);
    glUniform4ui(dispatch_location, x, y, z, dispatches++ % queue_counters);
    dispatch(launched_groups, 1, 1);
  });
}

}  // namespace
}  // namespace gsb

// The linker's --wrap sends gsbench's call of gladLoadGL here.
// NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming)
extern "C" int __real_gladLoadGL(GLADloadfunc loader);
extern "C" int __wrap_gladLoadGL(GLADloadfunc loader) {
  const int version = __real_gladLoadGL(loader);
  if (GLAD_GL_VERSION_4_5 != 0 && std::getenv("GSBENCH_CONFINE") != nullptr) gsb::confine_dispatches();
  return version;
}
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming)

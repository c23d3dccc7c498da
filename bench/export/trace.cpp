#include "bench/export/trace.hpp"

#include <fmt/ranges.h>

#include <map>
#include <span>
#include <tuple>
#include <utility>

#include "impl/gl/mesh_shader.hpp"

namespace gsb {
namespace {

#define NAMED(name) \
  { name, #name }
using Names = std::map<GLenum, const char*>;
const Names primitive_modes{
    NAMED(GL_POINTS),         NAMED(GL_LINES),           NAMED(GL_LINE_STRIP),         NAMED(GL_TRIANGLES),
    NAMED(GL_TRIANGLE_STRIP), NAMED(GL_LINES_ADJACENCY), NAMED(GL_TRIANGLES_ADJACENCY)};
const Names barrier_bits{NAMED(GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT),
                         NAMED(GL_ELEMENT_ARRAY_BARRIER_BIT),
                         NAMED(GL_UNIFORM_BARRIER_BIT),
                         NAMED(GL_COMMAND_BARRIER_BIT),
                         NAMED(GL_BUFFER_UPDATE_BARRIER_BIT),
                         NAMED(GL_TEXTURE_UPDATE_BARRIER_BIT),
                         NAMED(GL_SHADER_STORAGE_BARRIER_BIT)};
const Names enums{NAMED(GL_ONE),
                  NAMED(GL_ONE_MINUS_SRC_ALPHA),
                  NAMED(GL_LESS),
                  NAMED(GL_SRC_ALPHA),
                  NAMED(GL_FRONT),
                  NAMED(GL_BACK),
                  NAMED(GL_READ_WRITE),
                  NAMED(GL_RGBA),
                  NAMED(GL_RGBA_INTEGER),
                  NAMED(GL_DEPTH_COMPONENT),
                  NAMED(GL_RGBA8),
                  NAMED(GL_RGBA32F),
                  NAMED(GL_RGBA32I),
                  NAMED(GL_RGBA32UI),
                  NAMED(GL_DEPTH_COMPONENT32F),
                  NAMED(GL_TEXTURE_1D),
                  NAMED(GL_TEXTURE_2D),
                  NAMED(GL_TEXTURE_3D),
                  NAMED(GL_TEXTURE_CUBE_MAP),
                  NAMED(GL_TEXTURE_1D_ARRAY),
                  NAMED(GL_TEXTURE_2D_ARRAY),
                  NAMED(GL_TEXTURE_CUBE_MAP_ARRAY),
                  NAMED(GL_TEXTURE_RECTANGLE),
                  NAMED(GL_TEXTURE_BUFFER),
                  NAMED(GL_TEXTURE_2D_MULTISAMPLE),
                  NAMED(GL_TEXTURE_2D_MULTISAMPLE_ARRAY),

                  NAMED(GL_DEPTH_TEST),
                  NAMED(GL_CULL_FACE),
                  NAMED(GL_BLEND),
                  NAMED(GL_SCISSOR_TEST),
                  NAMED(GL_PROGRAM_POINT_SIZE),
                  NAMED(GL_UNIFORM_BUFFER),
                  NAMED(GL_SHADER_STORAGE_BUFFER),
                  NAMED(GL_DRAW_INDIRECT_BUFFER),
                  NAMED(GL_ELEMENT_ARRAY_BUFFER),
                  NAMED(GL_FRAMEBUFFER),
                  NAMED(GL_COLOR),
                  NAMED(GL_DEPTH),
                  NAMED(GL_UNSIGNED_SHORT),
                  NAMED(GL_UNSIGNED_INT),
                  NAMED(GL_INT),
                  NAMED(GL_FLOAT),
                  NAMED(GL_R32UI),
                  NAMED(GL_RED_INTEGER)};
#undef NAMED

const std::function<void(const Call&)>* listening = nullptr;

// A letter for each parameter says how to spell it: see trace_calls.
template <class T>
Argument spell(char letter, T value) {
  if constexpr (std::is_same_v<T, const GLfloat*>) {
    return {.text = fmt::format("FLOATS({})", fmt::join(std::span(value, letter == '4' ? 4 : 1), ", "))};
  } else if constexpr (std::is_pointer_v<T>) {
    return {.text = value == nullptr ? "NULL" : fmt::format("OFFSET({})", reinterpret_cast<uintptr_t>(value))};
  } else if constexpr (std::is_integral_v<T>) {
    const auto number = static_cast<GLuint>(value);
    if (const size_t kind = std::string_view("-BPLVTF").find(letter); kind != std::string_view::npos)
      return {static_cast<Argument::Kind>(kind), number, ""};
    std::vector<const char*> set;
    for (const auto& [bit, name] : barrier_bits) {
      if ((number & bit) != 0) set.push_back(name);
    }
    if (letter == 'b') return {.text = fmt::format("{}", fmt::join(set, " | "))};
    if (letter == 'm' || letter == 'e') return {.text = letter == 'm' ? primitive_modes.at(number) : enum_name(number)};
    if (letter == 't') return {.text = number != 0 ? "GL_TRUE" : "GL_FALSE"};
  }
  if constexpr (!std::is_pointer_v<T>) return {.text = fmt::format("{}", value)};
}

template <auto& Slot, class Function = std::remove_reference_t<decltype(Slot)>>
struct Hook;

template <auto& Slot, class... Parameters>
struct Hook<Slot, void(GLAD_API_PTR*)(Parameters...)> {
  static inline void(GLAD_API_PTR* real)(Parameters...) = nullptr;
  static inline const char* function = nullptr;
  static inline const char* letters = nullptr;

  static std::vector<Call> calls(Parameters... values) {
    const char* letter = letters;
    std::vector<Call> all{{function, {spell(*letter++, values)...}}};
    if constexpr (std::is_same_v<std::tuple<Parameters...>, std::tuple<GLenum, GLint, const GLfloat*>>) {
      const auto [buffer, number, value] = std::tuple(values...);
      all[0].arguments[2] = spell(buffer == GL_COLOR ? '4' : '1', value);
    } else if constexpr (std::is_same_v<std::tuple<Parameters...>,
                                        std::tuple<GLenum, GLuint, GLsizei, const GLuint*>>) {
      // As single bindings, so that those which no shader reads can be left out.
      auto [target, binding, count, buffers] = std::tuple(values...);
      all.clear();
      for (const GLuint buffer : std::span(buffers, static_cast<size_t>(count))) {
        if (buffer != 0)
          all.push_back({"glBindBufferBase", {spell('e', target), spell('n', binding), spell('B', buffer)}});
        ++binding;
      }
    }
    return all;
  }

  static void GLAD_API_PTR stand_in(Parameters... values) {
    if (const auto* listener = std::exchange(listening, nullptr)) {
      for (const Call& call : calls(values...)) (*listener)(call);
      listening = listener;
    }
    real(values...);
  }

  Hook(const char* name, const char* kinds) {
    function = name;
    letters = kinds;
    real = std::exchange(Slot, stand_in);
  }
  Hook(const Hook&) = delete;
  Hook& operator=(const Hook&) = delete;
  ~Hook() { Slot = real; }
};

}  // namespace

std::string enum_name(GLenum value) {
  if (value >= GL_CLIP_DISTANCE0 && value <= GL_CLIP_DISTANCE7)
    return fmt::format("GL_CLIP_DISTANCE{}", value - GL_CLIP_DISTANCE0);
  return enums.contains(value) ? enums.at(value) : fmt::format("{:#x}", value);
}

void trace_calls(const std::function<void()>& work, const std::function<void(const Call&)>& listener) {
  // e an enum, m a mode, b barrier bits, t a truth value, n a number or a pointer; a capital is an object of that kind.
#define HOOK(name, letters) const Hook<glad_##name> hook_##name(#name, letters)
  HOOK(glEnable, "e");
  HOOK(glDisable, "e");
  HOOK(glDepthFunc, "e");
  HOOK(glDepthMask, "t");
  HOOK(glColorMask, "tttt");
  HOOK(glBlendFunc, "ee");
  HOOK(glCullFace, "e");
  HOOK(glBindImageTexture, "nTntnee");
  HOOK(glClearTexImage, "Tneen");
  HOOK(glPointSize, "n");
  HOOK(glViewport, "nnnn");
  HOOK(glViewportIndexedfv, "n4");
  HOOK(glClearBufferfv, "enn");
  HOOK(glBindFramebuffer, "eF");
  HOOK(glBindTextureUnit, "nT");
  HOOK(glBindBuffer, "eB");
  HOOK(glBindBufferBase, "enB");
  HOOK(glBindBuffersBase, "ennn");
  HOOK(glBindVertexBuffer, "nBnn");
  HOOK(glBindVertexArray, "V");
  HOOK(glVertexArrayElementBuffer, "VB");
  HOOK(glVertexArrayVertexBuffer, "VnBnn");
  HOOK(glUseProgram, "P");
  HOOK(glBindProgramPipeline, "L");
  HOOK(glClearNamedBufferData, "Beeen");
  HOOK(glMemoryBarrier, "b");
  HOOK(glDispatchCompute, "nnn");
  HOOK(glDrawArrays, "mnn");
  HOOK(glDrawArraysInstanced, "mnnn");
  HOOK(glDrawElements, "mnen");
  HOOK(glDrawElementsBaseVertex, "mnenn");
  HOOK(glDrawElementsInstanced, "mnenn");
  HOOK(glDrawElementsIndirect, "men");
  HOOK(glMultiDrawElementsIndirect, "mennn");
#undef HOOK
  const Hook<gl::draw_mesh_tasks_ext> hook_ext("glDrawMeshTasksEXT", "nnn");
  const Hook<gl::draw_mesh_tasks_nv> hook_nv("glDrawMeshTasksNV", "nn");
  listening = &listener;
  work();
  listening = nullptr;
}

}  // namespace gsb

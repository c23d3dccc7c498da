#include "impl/gl/reflection.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <map>

namespace gsb::gl {

std::vector<Resource> resources_of(GLuint program, GLenum kind) {
  GLint count = 0;
  glGetProgramInterfaceiv(program, kind, GL_ACTIVE_RESOURCES, &count);
  std::vector<Resource> resources(static_cast<size_t>(count));
  for (GLuint i = 0; i < resources.size(); ++i) {
    const auto get = [&](GLenum property) {
      GLint value = 0;
      glGetProgramResourceiv(program, kind, i, 1, &property, 1, nullptr, &value);
      return value;
    };
    Resource& resource = resources[i];
    std::array<char, 1024> name{};
    glGetProgramResourceName(program, kind, i, name.size(), nullptr, name.data());
    resource.name = name.data();
    if (kind == GL_UNIFORM_BLOCK || kind == GL_SHADER_STORAGE_BLOCK) {
      resource.binding = get(GL_BUFFER_BINDING);
      resource.bytes = get(GL_BUFFER_DATA_SIZE);
      continue;
    }
    resource.is_array = resource.name.ends_with("[0]");
    if (resource.is_array) resource.name.resize(resource.name.size() - 3);
    resource.type = static_cast<GLenum>(get(GL_TYPE));
    resource.count = get(GL_ARRAY_SIZE);
    if (kind != GL_BUFFER_VARIABLE) resource.location = get(GL_LOCATION);
    if (kind != GL_UNIFORM && kind != GL_BUFFER_VARIABLE) continue;
    resource.block = get(GL_BLOCK_INDEX);
    resource.offset = get(GL_OFFSET);
    resource.array_stride = get(GL_ARRAY_STRIDE);
    if (kind == GL_BUFFER_VARIABLE) resource.top_level_stride = get(GL_TOP_LEVEL_ARRAY_STRIDE);
    if (kind == GL_BUFFER_VARIABLE) resource.top_level_count = get(GL_TOP_LEVEL_ARRAY_SIZE);
    resource.matrix_stride = get(GL_MATRIX_STRIDE);
    resource.row_major = get(GL_IS_ROW_MAJOR) != 0;
  }
  return resources;
}

TypeInfo type_info(GLenum type) {
  static const std::map<GLenum, TypeInfo> types{{GL_FLOAT, {"float", 'f'}},
                                                {GL_FLOAT_VEC2, {"vec2", 'f', 2}},
                                                {GL_FLOAT_VEC3, {"vec3", 'f', 3}},
                                                {GL_FLOAT_VEC4, {"vec4", 'f', 4}},
                                                {GL_INT, {"int", 'i'}},
                                                {GL_INT_VEC2, {"ivec2", 'i', 2}},
                                                {GL_INT_VEC3, {"ivec3", 'i', 3}},
                                                {GL_INT_VEC4, {"ivec4", 'i', 4}},
                                                {GL_UNSIGNED_INT, {"uint", 'u'}},
                                                {GL_UNSIGNED_INT_VEC2, {"uvec2", 'u', 2}},
                                                {GL_UNSIGNED_INT_VEC3, {"uvec3", 'u', 3}},
                                                {GL_UNSIGNED_INT_VEC4, {"uvec4", 'u', 4}},
                                                {GL_BOOL, {"bool", 'b'}},
                                                {GL_BOOL_VEC2, {"bvec2", 'b', 2}},
                                                {GL_BOOL_VEC3, {"bvec3", 'b', 3}},
                                                {GL_BOOL_VEC4, {"bvec4", 'b', 4}},
                                                {GL_FLOAT_MAT2, {"mat2", 'f', 2, 2}},
                                                {GL_FLOAT_MAT3, {"mat3", 'f', 3, 3}},
                                                {GL_FLOAT_MAT4, {"mat4", 'f', 4, 4}},
                                                {GL_FLOAT_MAT2x3, {"mat2x3", 'f', 3, 2}},
                                                {GL_FLOAT_MAT2x4, {"mat2x4", 'f', 4, 2}},
                                                {GL_FLOAT_MAT3x2, {"mat3x2", 'f', 2, 3}},
                                                {GL_FLOAT_MAT3x4, {"mat3x4", 'f', 4, 3}},
                                                {GL_FLOAT_MAT4x2, {"mat4x2", 'f', 2, 4}},
                                                {GL_FLOAT_MAT4x3, {"mat4x3", 'f', 3, 4}}};
  const auto found = types.find(type);
  return found == types.end() ? TypeInfo() : found->second;
}

uint32_t word_of(double value, char scalar) {
  if (scalar == 'f') return std::bit_cast<uint32_t>(static_cast<float>(value));
  return static_cast<uint32_t>(static_cast<int64_t>(std::clamp(std::floor(value), -0x1p31, 0x1p32 - 1)));
}

}  // namespace gsb::gl

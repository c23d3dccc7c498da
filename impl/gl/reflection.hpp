// What the driver says of a linked program's active variables.
#pragma once

#include <glad/gl.h>

#include <cstdint>
#include <string>
#include <vector>

namespace gsb::gl {

struct Resource {
  std::string name;  // an array's without "[0]"
  GLenum type = 0;
  int count = 1;
  bool is_array = false;
  int location = -1;
  int block = -1;
  int offset = 0;
  int array_stride = 0;
  int top_level_stride = 0;  // these two of the outermost array, in a storage block
  int top_level_count = 1;
  int matrix_stride = 0;
  bool row_major = false;
  int binding = 0;  // these two of a block
  int bytes = 0;
};

/// `kind` is GL_UNIFORM, GL_BUFFER_VARIABLE, GL_UNIFORM_BLOCK, GL_SHADER_STORAGE_BLOCK, GL_PROGRAM_INPUT or
/// GL_PROGRAM_OUTPUT.
std::vector<Resource> resources_of(GLuint program, GLenum kind);

struct TypeInfo {
  std::string name;   // in GLSL; empty for a type that is not a number, a vector or a matrix of 32 bits
  char scalar = 'f';  // f, i, u or b
  int rows = 1;
  int columns = 1;
};

TypeInfo type_info(GLenum type);

/// A number as the 32 bits of a float, an int, a uint or a bool.
uint32_t word_of(double value, char scalar);

}  // namespace gsb::gl

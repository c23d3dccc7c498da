// How a technique's buffers and calls grow with its input, for the code that `gsbench shaders` writes.
#pragma once

#include <glad/gl.h>

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace gsb {

/// A number, and the expression in C that gives it for any input.
class Amount {
 public:
  Amount(uint64_t constant = 0) : factor_(constant) {}
  static Amount primitives(uint64_t value) { return {"primitives", value}; }
  static Amount primitives_each(uint64_t value) { return {"primitives_each", value}; }
  static Amount instances(uint64_t value) { return {"instances", value}; }
  static Amount vertices(uint64_t value) { return {"vertex_count", value}; }
  /// How many items of that size a buffer holds, whose contents are made outside gsbench's shaders.
  static Amount items_in(GLuint buffer, uint64_t bytes, uint64_t item_bytes);

  [[nodiscard]] Amount operator*(uint64_t factor) const;
  [[nodiscard]] Amount operator/(uint64_t divisor) const;
  [[nodiscard]] Amount operator%(uint64_t divisor) const;
  [[nodiscard]] Amount divided_up(uint64_t divisor) const;

  [[nodiscard]] uint64_t value() const { return factor_ * base_value_; }
  /// It names a buffer as @ and its number.
  [[nodiscard]] std::string text() const;

 private:
  Amount(std::string base, uint64_t value) : base_(std::move(base)), base_value_(value) {}

  uint64_t factor_ = 1;
  std::string base_;
  uint64_t base_value_ = 1;
};

struct Sizing {
  /// `pattern` over and over. The i-th time adds i * step to it, and may then look the sum up in the mesh's indices.
  struct Indices {
    std::vector<uint32_t> pattern;
    uint64_t step = 0;
    Amount times;
    bool of_mesh = false;
  };
  struct Call {
    Amount count;  // of indices, vertices or work groups
    Amount instances = 1;
  };
  struct Elements {
    Amount first;
    Amount count;
  };
  struct Given {
    std::string name;
    std::string holds;  // in words
  };

  /// Each dispatch, and each draw that is not indirect. Where each layer has a pass, those of one will do.
  std::vector<Call> dispatches{};
  std::vector<Call> draws{};
  // By buffer. Any other is data that does not depend on the input.
  std::map<GLuint, Amount> bytes{};  // of one that shaders fill
  std::map<GLuint, Indices> indices{};
  std::map<GLuint, Elements> chunks{};  // of a chunk's block
  std::map<GLuint, Given> given{};      // made from the input at set-up
};

}  // namespace gsb

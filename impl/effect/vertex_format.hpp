// How a vertex attribute is stored.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace gsb {

struct VertexFormat {
  /// The scaled ones are whole numbers that reach the shader as floats.
  enum Kind { Float, Unorm, Snorm, Uscaled, Sscaled, Uint, Sint };
  Kind kind = Float;
  uint32_t bits = 32;  // of a component: 8, 16, 32 or 64; 10 for 10-10-10-2, and 11 for 11-11-10
  uint32_t components = 1;
  bool is_bgra = false;

  [[nodiscard]] bool shares_a_word() const { return bits == 10 || bits == 11; }
  [[nodiscard]] uint32_t bytes() const { return shares_a_word() ? 4 : bits / 8 * components; }
  [[nodiscard]] bool is_signed() const { return kind == Snorm || kind == Sscaled || kind == Sint; }
  [[nodiscard]] bool is_integer() const { return kind == Uint || kind == Sint; }
  /// Whether a shader that reads its bytes itself has more to do than to take them as they are.
  [[nodiscard]] bool is_packed() const { return bits < 32 || (kind != Float && !is_integer()); }
};

/// "float32x3", "unorm8x4-bgra", "uint16", "snorm10-10-10-2", "float11-11-10".
std::optional<VertexFormat> parse_vertex_format(const std::string& name);
std::string vertex_format_name(const VertexFormat& format);

}  // namespace gsb

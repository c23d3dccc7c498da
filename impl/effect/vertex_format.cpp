#include "impl/effect/vertex_format.hpp"

#include <fmt/format.h>

#include <array>

namespace gsb {
namespace {

// As glVertexAttribFormat has them.
bool exists(const VertexFormat& format) {
  const bool is_real = format.kind == VertexFormat::Float;
  if (format.is_bgra && (format.kind != VertexFormat::Unorm || format.components != 4 || format.bits > 10))
    return false;
  if (format.bits == 10) return !is_real && !format.is_integer() && format.components == 4;
  if (format.bits == 11) return is_real && format.components == 3;
  return format.bits != (is_real ? 8 : 64);
}

}  // namespace

std::string vertex_format_name(const VertexFormat& format) {
  constexpr std::array kinds{"float", "unorm", "snorm", "uscaled", "sscaled", "uint", "sint"};
  std::string name = kinds.at(format.kind) + std::to_string(format.bits);
  if (format.shares_a_word()) name += format.bits == 10 ? "-10-10-2" : "-11-10";
  if (!format.shares_a_word() && format.components > 1) name += fmt::format("x{}", format.components);
  return format.is_bgra ? name + "-bgra" : name;
}

std::optional<VertexFormat> parse_vertex_format(const std::string& name) {
  for (int kind = VertexFormat::Float; kind <= VertexFormat::Sint; ++kind) {
    for (const uint32_t bits : {8U, 10U, 11U, 16U, 32U, 64U}) {
      for (uint32_t components = 1; components <= 4; ++components) {
        const VertexFormat format{static_cast<VertexFormat::Kind>(kind), bits, components, name.ends_with("-bgra")};
        if (exists(format) && vertex_format_name(format) == name) return format;
      }
    }
  }
  return std::nullopt;
}

}  // namespace gsb

#include "bench/export/unity/export_names.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "impl/base/seal.hpp"
#include "impl/base/text.hpp"

namespace gsb::unity {
namespace {

// The ASCII words of a name, as one identifier.
std::string pascal_case(const std::string& name) {
  constexpr size_t most_letters = 100;  // it must fit in a file's name
  std::string joined;
  for (const std::string_view word : words_in(name)) joined += upper(word.substr(0, 1)) + std::string(word.substr(1));
  return (joined.empty() || joined[0] <= '9' ? "Effect" : "") + joined.substr(0, most_letters);
}

}  // namespace

ExportNames::ExportNames(const compiler::hlsl::ShaderLab& shader) {
  const std::string stem = to_text(to_path(shader.file).stem());
  const std::string name = shader.spelt_name();
  const std::string digits = fmt::format("{:08x}", Checksum(stem + "/" + name).value());
  id = fmt::format("{}_{}", pascal_case(stem), digits);
  // Without its other letters, the name would not tell the components in Unity's menu apart.
  const bool is_ascii = std::ranges::all_of(stem, [](unsigned char letter) { return letter < 0x80; });
  component = pascal_case(stem) + "Drawer" + (is_ascii ? "" : "_" + digits);
  // A copy of a file has the same Shader name. Of all such, only the one that is named after it goes without digits.
  const bool is_named_after_file = name.substr(name.rfind('/') + 1) == stem;
  shader_suffix = is_named_after_file ? " (no GS)" : fmt::format(" (no GS, {})", digits);
  used_suffix = fmt::format(" (no GS, for {})", id);
}

}  // namespace gsb::unity

#include "bench/export/readme/sampler_lines.hpp"

#include <fmt/ranges.h>

namespace gsb {

std::string sampler_lines(const std::string& texture, const gl::Sampling& sampling) {
  using Names = std::map<GLenum, std::string>;
#define NAMED(name) \
  { name, #name }
  static const Names of_numbers{NAMED(GL_TEXTURE_MIN_LOD),
                                NAMED(GL_TEXTURE_MAX_LOD),
                                NAMED(GL_TEXTURE_LOD_BIAS),
                                NAMED(GL_TEXTURE_BORDER_COLOR),
                                {gl::max_anisotropy, "GL_TEXTURE_MAX_ANISOTROPY"}};
  static const Names of_choices{NAMED(GL_TEXTURE_MIN_FILTER),  NAMED(GL_TEXTURE_MAG_FILTER),
                                NAMED(GL_TEXTURE_WRAP_S),      NAMED(GL_TEXTURE_WRAP_T),
                                NAMED(GL_TEXTURE_WRAP_R),      NAMED(GL_TEXTURE_COMPARE_MODE),
                                NAMED(GL_TEXTURE_COMPARE_FUNC)};
  static const Names choices{NAMED(GL_NEAREST),
                             NAMED(GL_LINEAR),
                             NAMED(GL_NEAREST_MIPMAP_NEAREST),
                             NAMED(GL_LINEAR_MIPMAP_NEAREST),
                             NAMED(GL_NEAREST_MIPMAP_LINEAR),
                             NAMED(GL_LINEAR_MIPMAP_LINEAR),
                             NAMED(GL_REPEAT),
                             NAMED(GL_MIRRORED_REPEAT),
                             NAMED(GL_CLAMP_TO_EDGE),
                             NAMED(GL_CLAMP_TO_BORDER),
                             NAMED(GL_MIRROR_CLAMP_TO_EDGE),
                             NAMED(GL_COMPARE_REF_TO_TEXTURE),
                             NAMED(GL_NEVER),
                             NAMED(GL_LESS),
                             NAMED(GL_EQUAL),
                             NAMED(GL_LEQUAL),
                             NAMED(GL_GREATER),
                             NAMED(GL_NOTEQUAL),
                             NAMED(GL_GEQUAL),
                             NAMED(GL_ALWAYS)};
#undef NAMED
  std::string lines;
  for (const auto& [parameter, values] : sampling) {
    const std::string arguments =
        of_numbers.contains(parameter)
            ? fmt::format("{}, {}", of_numbers.at(parameter), fmt::join(values, ", "))
            : fmt::format("{}, {}", of_choices.at(parameter), choices.at(static_cast<GLenum>(values[0])));
    lines += fmt::format("set_sampler({}, {});\n", texture, arguments);
  }
  return lines;
}

}  // namespace gsb

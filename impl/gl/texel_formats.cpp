#include "impl/gl/texel_formats.hpp"

#include <algorithm>
#include <array>

namespace gsb::gl {
namespace {

void add_regular(std::vector<TexelFormat>& all) {
  struct Family {
    const char* suffix;
    std::array<GLenum, 4> internal;  // by the number of channels
    GLenum type;
    uint32_t bytes;
    char scalar;
  };
#define CHANNELS(S) \
  { GL_R##S, GL_RG##S, GL_RGB##S, GL_RGBA##S }
  const std::array<Family, 12> families{{{"8", CHANNELS(8), GL_UNSIGNED_BYTE, 1, 'f'},
                                         {"8_snorm", CHANNELS(8_SNORM), GL_BYTE, 1, 'f'},
                                         {"16", CHANNELS(16), GL_UNSIGNED_SHORT, 2, 'f'},
                                         {"16_snorm", CHANNELS(16_SNORM), GL_SHORT, 2, 'f'},
                                         {"16f", CHANNELS(16F), GL_HALF_FLOAT, 2, 'f'},
                                         {"32f", CHANNELS(32F), GL_FLOAT, 4, 'f'},
                                         {"8i", CHANNELS(8I), GL_BYTE, 1, 'i'},
                                         {"16i", CHANNELS(16I), GL_SHORT, 2, 'i'},
                                         {"32i", CHANNELS(32I), GL_INT, 4, 'i'},
                                         {"8ui", CHANNELS(8UI), GL_UNSIGNED_BYTE, 1, 'u'},
                                         {"16ui", CHANNELS(16UI), GL_UNSIGNED_SHORT, 2, 'u'},
                                         {"32ui", CHANNELS(32UI), GL_UNSIGNED_INT, 4, 'u'}}};
#undef CHANNELS
  constexpr std::array<GLenum, 4> real{GL_RED, GL_RG, GL_RGB, GL_RGBA};
  constexpr std::array<GLenum, 4> whole{GL_RED_INTEGER, GL_RG_INTEGER, GL_RGB_INTEGER, GL_RGBA_INTEGER};
  for (const Family& family : families) {
    for (uint32_t i = 0; i < 4; ++i)
      all.push_back({std::string("rgba", i + 1) + family.suffix, family.internal.at(i),
                     (family.scalar == 'f' ? real : whole).at(i), family.type, family.bytes * (i + 1), family.scalar});
  }
}

}  // namespace

uint64_t TexelFormat::bytes_for(int width, int height) const {
  const auto across = [&](int side) { return static_cast<uint64_t>(is_compressed() ? (side + 3) / 4 : side); };
  return across(width) * across(height) * bytes;
}

// The numbers are those of EXT_texture_compression_s3tc and EXT_texture_sRGB, which every desktop driver has.
const std::vector<TexelFormat>& texel_formats() {
  static const std::vector<TexelFormat> formats = [] {
    std::vector<TexelFormat> all{{"srgb8", GL_SRGB8, GL_RGB, GL_UNSIGNED_BYTE, 3},
                                 {"srgb8_alpha8", GL_SRGB8_ALPHA8, GL_RGBA, GL_UNSIGNED_BYTE, 4},
                                 {"rgb565", GL_RGB565, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, 2},
                                 {"rgb10_a2", GL_RGB10_A2, GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV, 4},
                                 {"rgb10_a2ui", GL_RGB10_A2UI, GL_RGBA_INTEGER, GL_UNSIGNED_INT_2_10_10_10_REV, 4, 'u'},
                                 {"r11f_g11f_b10f", GL_R11F_G11F_B10F, GL_RGB, GL_UNSIGNED_INT_10F_11F_11F_REV, 4},
                                 {"rgb9_e5", GL_RGB9_E5, GL_RGB, GL_UNSIGNED_INT_5_9_9_9_REV, 4},
                                 // A file has any depth as floats.
                                 {"depth16", GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT, GL_FLOAT, 4, 'd'},
                                 {"depth24", GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT, GL_FLOAT, 4, 'd'},
                                 {"depth32", GL_DEPTH_COMPONENT32, GL_DEPTH_COMPONENT, GL_FLOAT, 4, 'd'},
                                 {"depth32f", GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT, GL_FLOAT, 4, 'd'},
                                 {"bc1_rgb", 0x83F0, 0, 0, 8},
                                 {"bc1", 0x83F1, 0, 0, 8},
                                 {"bc2", 0x83F2, 0, 0, 16},
                                 {"bc3", 0x83F3, 0, 0, 16},
                                 {"bc1_rgb_srgb", 0x8C4C, 0, 0, 8},
                                 {"bc1_srgb", 0x8C4D, 0, 0, 8},
                                 {"bc2_srgb", 0x8C4E, 0, 0, 16},
                                 {"bc3_srgb", 0x8C4F, 0, 0, 16},
                                 {"bc4", GL_COMPRESSED_RED_RGTC1, 0, 0, 8},
                                 {"bc4_snorm", GL_COMPRESSED_SIGNED_RED_RGTC1, 0, 0, 8},
                                 {"bc5", GL_COMPRESSED_RG_RGTC2, 0, 0, 16},
                                 {"bc5_snorm", GL_COMPRESSED_SIGNED_RG_RGTC2, 0, 0, 16},
                                 {"bc6", GL_COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT, 0, 0, 16},
                                 {"bc6_snorm", GL_COMPRESSED_RGB_BPTC_SIGNED_FLOAT, 0, 0, 16},
                                 {"bc7", GL_COMPRESSED_RGBA_BPTC_UNORM, 0, 0, 16},
                                 {"bc7_srgb", GL_COMPRESSED_SRGB_ALPHA_BPTC_UNORM, 0, 0, 16}};
    add_regular(all);
    return all;
  }();
  return formats;
}

const TexelFormat& texel_format(const std::string& name) {
  return *std::ranges::find(texel_formats(), name, &TexelFormat::name);
}

}  // namespace gsb::gl

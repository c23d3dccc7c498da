// 8-bit RGBA pictures in memory, and their files.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace gsb {

struct Size {
  int width = 0;
  int height = 0;
  bool operator==(const Size&) const = default;
  [[nodiscard]] size_t pixels() const { return static_cast<size_t>(width) * static_cast<size_t>(height); }
};

/// "WxH". Throws InputError.
Size parse_size(const std::string& text);

/// Rows run bottom to top, as in OpenGL.
struct Image {
  Image() = default;
  explicit Image(Size of) : size(of), rgba(of.pixels() * 4) {}
  Size size;
  std::vector<uint8_t> rgba;
};

/// PNG, JPEG, TGA, BMP and the rest of what stb_image reads. Throws InputError naming `file`.
Image decode_image(const std::string& bytes, const std::string& file);

/// From the header alone. Throws likewise.
Size image_size(const std::string& bytes, const std::string& file);

/// Both leave alpha out.
std::string encode_png(const Image& image);
std::string encode_jpeg(const Image& image);

/// No side longer than `side`.
Image shrink(const Image& image, int side);

/// The same, but a pixel takes the colour among those it stands for that is furthest from `background`, so that lines
/// and points keep their brightness.
Image shrink_keeping_marks(const Image& image, int side, const std::array<uint8_t, 3>& background);

/// The textures that effects have when the user gives none.
Image checker_texture();
Image sprite_texture();

}  // namespace gsb

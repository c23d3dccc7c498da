#include "impl/gl/image.hpp"

#include <stb_image.h>
#include <stb_image_write.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cmath>
#include <glm/glm.hpp>
#include <memory>
#include <numeric>

#include "impl/base/bounds.hpp"
#include "impl/base/error.hpp"
#include "impl/base/text.hpp"

namespace gsb {
namespace {

size_t pixel_offset(const Image& image, int x, int y) {
  return 4 * (Size{image.size.width, y}.pixels() + static_cast<size_t>(x));
}

template <class Color>
Image paint(Size size, Color color) {
  Image image(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const glm::u8vec4 pixel(glm::clamp(color(x, y), 0.0F, 1.0F) * 255.0F + 0.5F);
      std::copy_n(&pixel.r, 4, &image.rgba[pixel_offset(image, x, y)]);
    }
  }
  return image;
}

// A pixel for each box of pixels, so that no side is longer than `side`.
template <class Reduce>
Image reduce_boxes(const Image& image, int side, Reduce reduce) {
  const int step = (std::max(image.size.width, image.size.height) + side - 1) / side;
  const Size box{std::min(step, image.size.width), std::min(step, image.size.height)};
  std::vector<glm::vec4> colors;
  return paint({image.size.width / box.width, image.size.height / box.height}, [&](int x, int y) {
    colors.clear();
    for (int i = 0; i < box.width * box.height; ++i) {
      const uint8_t* pixel =
          &image.rgba[pixel_offset(image, x * box.width + i % box.width, y * box.height + i / box.width)];
      colors.push_back(glm::vec4(pixel[0], pixel[1], pixel[2], pixel[3]) / 255.0F);
    }
    return reduce(colors);
  });
}

std::vector<uint8_t> rgb_top_down(const Image& image) {
  std::vector<uint8_t> rgb;
  for (int y = image.size.height - 1; y >= 0; --y) {
    for (int x = 0; x < image.size.width; ++x)
      std::copy_n(&image.rgba[pixel_offset(image, x, y)], 3, std::back_inserter(rgb));
  }
  return rgb;
}

// stb takes what is missing from a TGA, a BMP or a JPEG for zeros, so this notes when it asks for more than there is.
struct PictureBytes {
  std::string_view rest;
  const char* buffer = nullptr;  // stb's own, which it fills ahead of need
  bool ran_out = false;

  static int read(void* user, char* into, int size) {
    PictureBytes& self = *static_cast<PictureBytes*>(user);
    if (self.buffer == nullptr) self.buffer = into;
    const size_t got = self.rest.copy(into, static_cast<size_t>(size));
    self.rest.remove_prefix(got);
    if (into == self.buffer ? got == 0 : got < static_cast<size_t>(size)) self.ran_out = true;
    return static_cast<int>(got);
  }

  static void skip(void* user, int size) {
    std::string_view& rest = static_cast<PictureBytes*>(user)->rest;
    rest.remove_prefix(std::min(rest.size(), static_cast<size_t>(size)));
  }

  static int at_end(void* user) { return static_cast<PictureBytes*>(user)->rest.empty() ? 1 : 0; }
};

// What stb's search for a format does not tell from a file of none.
const char* why_unread(std::string_view bytes) {
  if (bytes.empty()) return "the file is empty";
  if (bytes.starts_with("BM")) return "a BMP that is compressed, which gsbench does not read, or cut short";
  if (bytes.starts_with("\xFF\xD8"))
    return "a JPEG that is arithmetic, lossless or of 12 bits, which gsbench does not read, or cut short";
  if (bytes.starts_with("\x89PNG")) return "the PNG's header is truncated or damaged";
  return "not a PNG, JPEG, TGA or BMP picture";
}

void append_bytes(void* string, void* data, int size) {
  static_cast<std::string*>(string)->append(static_cast<const char*>(data), static_cast<size_t>(size));
}

}  // namespace

Size parse_size(const std::string& text) {
  const std::vector<std::string> sides = split(lower(text), 'x');
  const auto side = [&](size_t i) {
    const double value = sides.size() == 2 ? parse_number(sides[i]).value_or(0) : 0;
    if (!(value >= 1 && value <= bounds::image_side && value == std::floor(value))) {
      throw InputError("size '{}' is not WIDTHxHEIGHT with sides from 1 to {}", text, bounds::image_side);
    }
    return static_cast<int>(value);
  };
  return {side(0), side(1)};
}

Size image_size(const std::string& bytes, const std::string& file) {
  const auto* data = reinterpret_cast<const stbi_uc*>(bytes.data());
  const auto length = static_cast<int>(bytes.size());
  Size size;
  if (stbi_info_from_memory(data, length, &size.width, &size.height, nullptr) == 0)
    throw InputError("{}: {}", file, why_unread(bytes));
  size.height = std::abs(std::max(size.height, -INT_MAX));  // a BMP's is negative if its top row is first
  if (std::max(size.width, size.height) > bounds::image_side) {
    throw InputError("{}: {}x{} is over the limit of {} pixels a side", file, size.width, size.height,
                     bounds::image_side);
  }
  return size;
}

Image decode_image(const std::string& bytes, const std::string& file) {
  Size size = image_size(bytes, file);
  stbi_set_flip_vertically_on_load(1);
  PictureBytes source{bytes};
  const stbi_io_callbacks calls{PictureBytes::read, PictureBytes::skip, PictureBytes::at_end};
  const std::unique_ptr<stbi_uc, void (*)(void*)> pixels(
      stbi_load_from_callbacks(&calls, &source, &size.width, &size.height, nullptr, 4), stbi_image_free);
  if (source.ran_out) throw InputError("{}: truncated: the data ends before the picture does", file);
  if (!pixels) throw InputError("{}: the picture cannot be decoded: {}", file, stbi_failure_reason());
  if (size.pixels() == 0) throw InputError("{}: the picture has no pixels", file);
  Image image(size);
  std::copy_n(pixels.get(), image.rgba.size(), image.rgba.begin());
  return image;
}

std::string encode_png(const Image& image) {
  std::string file;
  stbi_write_png_to_func(append_bytes, &file, image.size.width, image.size.height, 3, rgb_top_down(image).data(), 0);
  return file;
}

std::string encode_jpeg(const Image& image) {
  std::string file;
  constexpr int quality = 91;  // below it, stb halves the colours' resolution, which washes thin lines out
  stbi_write_jpg_to_func(append_bytes, &file, image.size.width, image.size.height, 3, rgb_top_down(image).data(),
                         quality);
  return file;
}

Image shrink(const Image& image, int side) {
  return reduce_boxes(image, side, [](const std::vector<glm::vec4>& box) {
    return std::reduce(box.begin(), box.end(), glm::vec4(0)) / static_cast<float>(box.size());
  });
}

Image shrink_keeping_marks(const Image& image, int side, const std::array<uint8_t, 3>& background) {
  const glm::vec3 plain = glm::vec3(background[0], background[1], background[2]) / 255.0F;
  return reduce_boxes(image, side, [&](const std::vector<glm::vec4>& box) {
    return std::ranges::max(box, {}, [&](const glm::vec4& pixel) { return glm::distance(glm::vec3(pixel), plain); });
  });
}

// The hue turns with u and the brightness with v, so that a wrong or mirrored UV changes the picture.
Image checker_texture() {
  return paint({256, 256}, [](int x, int y) {
    const glm::vec2 uv = (glm::vec2(x, y) + 0.5F) / 256.0F;
    const glm::vec3 hue = 0.68F + 0.32F * glm::cos(6.2831853F * (uv.x + glm::vec3(0, 0.33F, 0.67F)));
    return glm::vec4(hue * (0.8F + 0.2F * uv.y) * ((x / 32 + y / 32) % 2 == 0 ? 1.0F : 0.7F), 1);
  });
}

Image sprite_texture() {
  return paint({64, 64}, [](int x, int y) {
    const float radius = glm::length((glm::vec2(x, y) + 0.5F) / 32.0F - 1.0F);
    return glm::vec4(1, 1, 1, 1 - glm::smoothstep(0.3F, 1.0F, radius));
  });
}

}  // namespace gsb

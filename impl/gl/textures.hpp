// Textures of every kind that a sampler or an image can name.
#pragma once

#include <array>
#include <functional>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <map>
#include <optional>
#include <string>

#include "impl/gl/handles.hpp"
#include "impl/gl/texel_formats.hpp"

namespace gsb::gl {

struct TextureKind {
  GLenum target = GL_TEXTURE_2D;
  char scalar = 'f';  // f, i or u; or d for a shadow sampler's depth
  bool is_image = false;
};

/// Nothing for a uniform that is neither a sampler nor an image.
std::optional<TextureKind> texture_kind(GLenum uniform_type);

/// The values of each glTexParameter.
using Sampling = std::map<GLenum, std::vector<float>>;
constexpr GLenum max_anisotropy = 0x84FE;  // of EXT_texture_filter_anisotropic

/// Throws DriverError if the device lacks one of the values.
Sampler make_sampler(const Sampling& sampling);

/// All that glTexImage takes.
struct Texels {
  GLenum target = GL_TEXTURE_2D;
  GLenum format = GL_RGBA8;
  glm::ivec3 size{1};  // layers and faces count along the first side that the target does not have
  GLenum layout = GL_RGBA;
  GLenum type = GL_FLOAT;
  std::string bytes{};  // none for zeros; for several samples, one texel
  // These are for texels that are given in their own format, level after level. Other textures choose their sampling.
  const TexelFormat* stored_as = nullptr;
  int levels = 1;
  Sampling sampling{};

  [[nodiscard]] glm::ivec3 size_at(int level) const;
  [[nodiscard]] uint64_t bytes_at(int level) const;
};

/// `format` is an image's, as GLSL spells it, or is empty. `colour_at` takes shares of the sides. A buffer has `length`
/// texels. A `side` above 0 is that of a 2D texture, in place of the usual. Throws InputError.
Texels make_texels(TextureKind kind, const std::string& format, uint64_t length,
                   const std::function<glm::dvec4(glm::vec3 share, size_t number)>& colour_at, int side = 0);

class AnyTexture {
 public:
  explicit AnyTexture(Texels from);
  operator GLuint() const { return texture_; }

  void clear() const;
  /// For each texel, whether it is not zero.
  [[nodiscard]] std::vector<bool> occupied() const;

  Texels texels;

 private:
  Texture texture_;
  Buffer buffer_;
};

}  // namespace gsb::gl

// The textures behind an effect's own samplers and images.
#pragma once

#include <map>

#include "impl/effect/effect.hpp"
#include "impl/gl/image.hpp"
#include "impl/gl/reflection.hpp"
#include "impl/gl/textures.hpp"
#include "impl/mesh/mesh.hpp"

namespace gsb {

/// What an array or a buffer of no fixed length is filled from.
struct Filling {
  uint64_t length = 0;                         // in random elements
  std::shared_ptr<const Mesh> mesh = nullptr;  // if a feed takes it
};

/// An element for each vertex; and where that costs little, four.
uint64_t filling_length(uint64_t vertices);

/// Decoded, and on the device with its mipmaps.
uint64_t picture_bytes(Size size);

class Samplers {
 public:
  /// `image` is the scene's texture, which must outlive this. Throws InputError.
  Samplers(const Effect& effect, GLuint original, GLuint image, const Filling& filling);

  /// An upper bound on what they will take, with a filling of this length. Throws InputError.
  static uint64_t bytes_for(const Effect& effect, GLuint original, uint64_t length);

  /// Returns whether the program's uniform is one of them.
  [[nodiscard]] bool assign(GLuint program, const gl::Resource& uniform) const;
  [[nodiscard]] bool has(const std::string& feed) const;
  /// Of the texture that this feed gives, even if the program never reads it.
  [[nodiscard]] glm::ivec2 size_of(const std::string& name, const Feed& feed) const;
  void bind() const;

  /// These two are of the images that the effect writes.
  void clear() const;
  [[nodiscard]] std::vector<bool> written_texels() const;

  /// Null for the scene's texture and for a file's.
  [[nodiscard]] const gl::AnyTexture* made_for(const gl::Resource& uniform) const;
  /// Empty where the texture is sampled in its own way.
  [[nodiscard]] gl::Sampling sampling_for(const gl::Resource& uniform) const;

 private:
  struct Unit {
    std::string feed{};
    GLuint number = 0;
    GLuint texture = 0;
    bool is_image = false;
    bool is_written = false;
    gl::Texture from_file{};  // this and `made` are only in the first of the units that share a texture
    std::optional<gl::AnyTexture> made{};
    gl::Sampling sampling{};
    gl::Sampler sampler{};
  };

  Aliases aliases_;  // without the uniforms that have a sampler, whose units go by their own names
  glm::ivec2 image_size_;
  std::map<std::string, Unit> units_;  // by the feed's name, or by that of such a uniform
};

}  // namespace gsb

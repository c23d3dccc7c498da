#include "impl/scene/samplers.hpp"

#include <algorithm>

#include "impl/base/random.hpp"
#include "impl/gl/target.hpp"
#include "impl/scene/vertex_feeder.hpp"

namespace gsb {
namespace {

constexpr GLuint first_texture_unit = 2;  // below it are gsbench's own

Image read_back(GLuint texture) {
  Size size;
  glGetTextureLevelParameteriv(texture, 0, GL_TEXTURE_WIDTH, &size.width);
  glGetTextureLevelParameteriv(texture, 0, GL_TEXTURE_HEIGHT, &size.height);
  Image image(size);
  glGetTextureImage(texture, 0, GL_RGBA, GL_UNSIGNED_BYTE, static_cast<GLsizei>(image.rgba.size()), image.rgba.data());
  return image;
}

// Each layer has the picture, moved along. Whole numbers are the bytes.
glm::dvec4 colour_in(const Image& image, glm::vec3 share, char scalar) {
  const auto step = [](float part, int side) {
    return static_cast<size_t>(part * static_cast<float>(side)) % static_cast<size_t>(side);
  };
  const uint8_t* texel = &image.rgba[4 * (step(share.y, image.size.height) * static_cast<size_t>(image.size.width) +
                                          step(share.x + share.z + 0.5F, image.size.width))];
  return glm::dvec4(texel[0], texel[1], texel[2], texel[3]) / (scalar == 'i' || scalar == 'u' ? 1.0 : 255.0);
}

gl::Texels texels_for(const Feed& feed, gl::TextureKind kind, const std::string& format, GLuint image,
                      uint64_t length) {
  const size_t count = feed.numbers.size();
  if (feed.kind == Feed::File || (feed.kind == Feed::Named && feed.name == "image")) {
    const Image picture = feed.kind == Feed::File ? decode_image(feed.bytes, feed.name) : read_back(image);
    return gl::make_texels(kind, format, length,
                           [&](glm::vec3 share, size_t) { return colour_in(picture, share, kind.scalar); });
  }
  Random random(1);
  return gl::make_texels(kind, format, length, [&](glm::vec3 /*share*/, size_t number) {
    glm::dvec4 colour;
    for (int k = 0; k < 4; ++k)
      colour[k] = feed.kind == Feed::Numbers ? feed.numbers[(4 * number + static_cast<size_t>(k)) % count]
                                             : feed.numbers[0] + random.unit() * (feed.numbers[1] - feed.numbers[0]);
    return colour;
  });
}

// Each element of an array of samplers may have a feed of its own.
std::vector<gl::Resource> with_elements(std::vector<gl::Resource> uniforms) {
  for (size_t i = 0, listed = uniforms.size(); i < listed; ++i) {
    for (int k = 1; k < uniforms[i].count && gl::texture_kind(uniforms[i].type); ++k)
      uniforms.push_back({fmt::format("{}[{}]", uniforms[i].name, k), uniforms[i].type});
  }
  return uniforms;
}

gl::AnyTexture upload_given(const Feed& feed) {
  gl::Texels texels = feed.texture->shape;
  texels.bytes = feed.texture->texels.bytes();
  try {
    return gl::AnyTexture(std::move(texels));
  } catch (const DriverError& error) {
    throw Unsupported("{}: the device does not take this texture: {}", feed.place, error.what());
  }
}

}  // namespace

Samplers::Samplers(const Effect& effect, GLuint original, GLuint image, const Filling& filling)
    : aliases_(effect.original->aliases) {
  GLuint samplers = first_texture_unit;
  GLuint images = 0;
  for (const gl::Resource& uniform : with_elements(gl::resources_of(original, GL_UNIFORM))) {
    const std::optional<gl::TextureKind> kind = gl::texture_kind(uniform.type);
    const auto feed = find_feed(effect.uniforms, "", authors_name(uniform.name, aliases_));
    const auto declared = find_feed(effect.original->images, "", uniform.name);
    const ImageUse use = declared != effect.original->images.end() ? declared->second : ImageUse();
    if (!kind || (feed == effect.uniforms.end() && !use.is_written)) continue;
    const auto [entry, is_new] = units_.try_emplace(use.is_written ? declared->first : feed->first);
    if (!is_new) continue;
    Unit& unit = entry->second;
    unit.number = kind->is_image ? images++ : samplers++;
    unit.is_image = kind->is_image;
    unit.is_written = use.is_written;
    if (use.is_written) {
      unit.texture = unit.made.emplace(gl::make_texels(*kind, use.format, filling.length, {}));
      unit.made->clear();
    } else if (feed->second.texture) {
      unit.texture = unit.made.emplace(upload_given(feed->second));
    } else if (uniform.type == GL_SAMPLER_2D && feed->second.kind == Feed::File) {
      unit.texture = unit.from_file = upload_texture(decode_image(feed->second.bytes, feed->second.name));
    } else if (uniform.type == GL_SAMPLER_2D && feed->second.name == "image") {
      unit.texture = image;
    } else {
      try {
        const Feed& given = feed->second;
        unit.texture = unit.made.emplace(
            given.takes_mesh
                ? texels_for({.numbers = VertexFeeder(given, effect.staging, filling.mesh->vertices, 1).all(4)}, *kind,
                             use.format, image, filling.mesh->vertices.size())
                : texels_for(given, *kind, use.format, image, filling.length));
      } catch (const InputError& error) {
        throw InputError("{}: the {} '{}': {}", feed->second.place, kind->is_image ? "image" : "sampler", uniform.name,
                         error.what());
      }
    }
  }
}

bool Samplers::assign(GLuint program, const gl::Resource& uniform) const {
  if (!gl::texture_kind(uniform.type)) return false;
  const auto unit = find_feed(units_, "", authors_name(uniform.name, aliases_));
  if (unit == units_.end()) return true;
  std::vector numbers(static_cast<size_t>(uniform.count), static_cast<GLint>(unit->second.number));
  for (size_t k = 1; k < numbers.size(); ++k) {
    const auto own = units_.find(fmt::format("{}[{}]", unit->first, k));
    if (own != units_.end()) numbers[k] = static_cast<GLint>(own->second.number);
  }
  glProgramUniform1iv(program, uniform.location, uniform.count, numbers.data());
  return true;
}

void Samplers::bind() const {
  for (const auto& [name, unit] : units_) {
    unit.is_image&& unit.made
        ? glBindImageTexture(unit.number, unit.texture, 0, GL_TRUE, 0, GL_READ_WRITE, unit.made->texels.format)
        : glBindTextureUnit(unit.number, unit.texture);
  }
}

void Samplers::clear() const {
  for (const auto& [name, unit] : units_) {
    if (unit.is_written && unit.made) unit.made->clear();
  }
}

std::vector<bool> Samplers::written_texels() const {
  std::vector<bool> all;
  for (const auto& [name, unit] : units_) {
    if (unit.is_written && unit.made) std::ranges::copy(unit.made->occupied(), std::back_inserter(all));
  }
  return all;
}

const gl::AnyTexture* Samplers::made_for(const gl::Resource& uniform) const {
  const auto unit = find_feed(units_, "", authors_name(uniform.name, aliases_));
  return unit != units_.end() && unit->second.made ? &*unit->second.made : nullptr;
}

}  // namespace gsb

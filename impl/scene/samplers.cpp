#include "impl/scene/samplers.hpp"

#include <algorithm>

#include "impl/base/random.hpp"
#include "impl/gl/target.hpp"
#include "impl/scene/vertex_feeder.hpp"

namespace gsb {
namespace {

constexpr GLuint first_texture_unit = 2;  // below it are gsbench's own

glm::ivec2 size_of_texture(GLuint texture) {
  glm::ivec2 size(0);
  glGetTextureLevelParameteriv(texture, 0, GL_TEXTURE_WIDTH, &size.x);
  glGetTextureLevelParameteriv(texture, 0, GL_TEXTURE_HEIGHT, &size.y);
  return size;
}

Image read_back(GLuint texture) {
  const glm::ivec2 size = size_of_texture(texture);
  Image image(Size{size.x, size.y});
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
    const Image picture = feed.kind == Feed::File ? decode_image(*feed.bytes, feed.name) : read_back(image);
    return gl::make_texels(kind, format, length,
                           [&](glm::vec3 share, size_t) { return colour_in(picture, share, kind.scalar); });
  }
  Random random(1);
  if (feed.noise_cells > 0) {
    const auto side = static_cast<size_t>(feed.noise_cells);
    std::vector<double> greys(side * side);
    std::ranges::generate(greys, [&] { return random.unit(); });
    return gl::make_texels(kind, format, length, [&](glm::vec3 share, size_t) {
      const glm::uvec3 cell(share * static_cast<float>(side));
      return glm::dvec4(greys[(cell.y + cell.z) % side * side + (cell.x + 7 * cell.z) % side]);
    });
  }
  const auto colour_at = [&](glm::vec3 /*share*/, size_t number) {
    glm::dvec4 colour;
    for (int k = 0; k < 4; ++k)
      colour[k] = feed.kind == Feed::Numbers ? feed.numbers[(4 * number + static_cast<size_t>(k)) % count]
                                             : feed.numbers[0] + random.unit() * (feed.numbers[1] - feed.numbers[0]);
    return colour;
  };
  return gl::make_texels(kind, format, length, colour_at, feed.side);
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

gl::Sampler sampler_for(const gl::Resource& uniform, const gl::Sampling& sampling) {
  try {
    return gl::make_sampler(sampling);
  } catch (const DriverError& error) {
    throw Unsupported("the device does not take the sampler state of '{}': {}", uniform.name, error.what());
  }
}

// A sampler or an image that the program has, with the name under which it is fed.
struct TextureUse {
  gl::Resource uniform;
  gl::TextureKind kind;
  ImageUse image;
  std::string name;
  const Feed* feed;  // null for an image that is written
  std::string unit;  // its key in Samplers::units_
  gl::Sampling sampling{};
  std::string shares_with{};  // an earlier unit that has the same texture
};

// Only a manifest's {"texture": ...} has a state of its own.
gl::Sampling sampling_of(const SampledTexture& pair, gl::TextureKind kind, const Feeds& feeds) {
  gl::Sampling sampling = pair.stated;
  if (!pair.like.empty()) {
    const auto owner = feeds.find(pair.like);
    sampling =
        owner != feeds.end() && owner->second.texture
            ? owner->second.texture->shape.sampling
            : gl::Sampling{{GL_TEXTURE_MIN_FILTER, {GL_LINEAR_MIPMAP_LINEAR}}, {GL_TEXTURE_MAG_FILTER, {GL_LINEAR}}};
  }
  sampling.erase(GL_TEXTURE_SWIZZLE_RGBA);  // which belongs to the texture
  sampling.erase(GL_TEXTURE_COMPARE_MODE);
  if (kind.scalar == 'd') sampling[GL_TEXTURE_COMPARE_MODE] = {GL_COMPARE_REF_TO_TEXTURE};
  return sampling;
}

// Each feed once, and once more for each sampler that reads it in another way than its own.
std::vector<TextureUse> texture_uses(const Effect& effect, GLuint program) {
  const Original& original = effect.original.value();
  std::vector<TextureUse> uses;
  for (const gl::Resource& uniform : with_elements(gl::resources_of(program, GL_UNIFORM))) {
    const std::optional<gl::TextureKind> kind = gl::texture_kind(uniform.type);
    const auto feed = find_feed(effect.uniforms, "", authors_name(uniform.name, original.aliases));
    const auto declared = find_feed(original.images, "", uniform.name);
    const ImageUse image = declared != original.images.end() ? declared->second : ImageUse();
    if (!kind || (feed == effect.uniforms.end() && !image.is_written)) continue;
    const std::string& name = image.is_written ? declared->first : feed->first;
    TextureUse use{uniform, *kind, image, name, image.is_written ? nullptr : &feed->second, name};
    const auto pair = original.bindings.sampled.find(without_indices(uniform.name));
    if (pair != original.bindings.sampled.end() && pair->second.has_sampler()) {
      use.unit = pair->first + name.substr(pair->second.texture.size());  // with an element's index
      use.sampling = sampling_of(pair->second, *kind, effect.uniforms);
    }
    if (std::ranges::count(uses, use.unit, &TextureUse::unit) > 0) continue;
    const auto same = std::ranges::find_if(
        uses, [&](const TextureUse& each) { return each.name == name && each.kind.scalar == kind->scalar; });
    if (same != uses.end()) use.shares_with = same->unit;
    uses.push_back(use);
  }
  return uses;
}

}  // namespace

uint64_t filling_length(uint64_t vertices) {
  return std::max(vertices, std::clamp<uint64_t>(4 * vertices, 4096, uint64_t{1} << 20));
}

uint64_t picture_bytes(Size size) { return 4 * uint64_t{size.pixels()} * 7 / 3; }

// A texture is held twice: on the device, and as the texels that an export writes out.
uint64_t Samplers::bytes_for(const Effect& effect, GLuint original, uint64_t length) {
  constexpr uint64_t widest_texel_bytes = 16;
  uint64_t bytes = 0;
  for (const TextureUse& use : texture_uses(effect, original)) {
    if (!use.shares_with.empty()) continue;
    const Feed* feed = use.feed;
    const bool is_file = feed != nullptr && feed->kind == Feed::File;
    if (is_file) bytes += picture_bytes(image_size(*feed->bytes, feed->name));
    if (feed != nullptr && feed->texture) {
      bytes += 2 * feed->texture->texels.size();
    } else if (feed == nullptr || use.uniform.type != GL_SAMPLER_2D || (!is_file && feed->name != "image")) {
      const glm::u64vec3 size(gl::make_texels(use.kind, "", length, {}).size);
      bytes += 2 * widest_texel_bytes * size.x * size.y * size.z;
    }
  }
  return bytes;
}

Samplers::Samplers(const Effect& effect, GLuint original, GLuint image, const Filling& filling)
    : aliases_(effect.original->aliases), image_size_(size_of_texture(image)) {
  for (const auto& [uniform, pair] : effect.original->bindings.sampled) {
    if (pair.has_sampler()) aliases_.erase(uniform);
  }
  GLuint samplers = first_texture_unit;
  GLuint images = 0;
  for (const auto& [uniform, kind, use, name, feed, key, sampling, shares_with] : texture_uses(effect, original)) {
    Unit& unit = units_[key];
    unit.feed = name;
    unit.sampling = sampling;
    if (!sampling.empty()) unit.sampler = sampler_for(uniform, sampling);
    unit.number = kind.is_image ? images++ : samplers++;
    unit.is_image = kind.is_image;
    unit.is_written = use.is_written;
    if (!shares_with.empty()) {
      unit.texture = units_.at(shares_with).texture;
    } else if (feed == nullptr) {
      unit.texture = unit.made.emplace(gl::make_texels(kind, use.format, filling.length, {}));
      unit.made->clear();
    } else if (feed->texture) {
      unit.texture = unit.made.emplace(upload_given(*feed));
    } else if (uniform.type == GL_SAMPLER_2D && feed->kind == Feed::File) {
      unit.texture = unit.from_file = upload_texture(decode_image(*feed->bytes, feed->name));
    } else if (uniform.type == GL_SAMPLER_2D && feed->name == "image") {
      unit.texture = image;
    } else {
      try {
        const Feed& given = *feed;
        unit.texture = unit.made.emplace(
            given.takes_mesh
                ? texels_for({.numbers = VertexFeeder(given, effect.staging, filling.mesh->vertices, 1).all(4)}, kind,
                             use.format, image, filling.mesh->vertices.size())
                : texels_for(given, kind, use.format, image, filling.length));
      } catch (const InputError& error) {
        throw InputError("{}: the {} '{}': {}", feed->place, kind.is_image ? "image" : "sampler", uniform.name,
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

bool Samplers::has(const std::string& feed) const {
  return std::ranges::any_of(units_, [&](const auto& each) { return each.second.feed == feed; });
}

glm::ivec2 Samplers::size_of(const std::string& name, const Feed& feed) const {
  for (const auto& [key, unit] : units_) {
    if (unit.feed == name && unit.made) return glm::ivec2(unit.made->texels.size);
  }
  if (feed.texture) return glm::ivec2(feed.texture->shape.size);
  if (feed.name == "image" && feed.kind == Feed::Named) return image_size_;
  if (feed.kind != Feed::File) return glm::ivec2(gl::make_texels({}, "", 0, {}, feed.side).size);
  const Size size = image_size(*feed.bytes, feed.name);
  return {size.width, size.height};
}

void Samplers::bind() const {
  for (const auto& [name, unit] : units_) {
    if (!unit.is_image) glBindSampler(unit.number, unit.sampler);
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
  for (const auto& [key, owner] : units_) {
    if (unit != units_.end() && owner.made && owner.texture == unit->second.texture) return &*owner.made;
  }
  return nullptr;
}

gl::Sampling Samplers::sampling_for(const gl::Resource& uniform) const {
  const auto unit = find_feed(units_, "", authors_name(uniform.name, aliases_));
  return unit != units_.end() ? unit->second.sampling : gl::Sampling();
}

}  // namespace gsb

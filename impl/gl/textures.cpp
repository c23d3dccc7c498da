#include "impl/gl/textures.hpp"

#include <algorithm>
#include <bit>
#include <map>

#include "impl/base/error.hpp"
#include "impl/gl/errors.hpp"
#include "impl/gl/reflection.hpp"

namespace gsb::gl {
namespace {

GLenum image_format(const std::string& name) {
#define OF_BITS(channels, CHANNELS)                                                                                  \
  {#channels "32f", GL_##CHANNELS##32F}, {#channels "16f", GL_##CHANNELS##16F}, {#channels "16", GL_##CHANNELS##16}, \
      {#channels "8", GL_##CHANNELS##8}, {#channels "16_snorm", GL_##CHANNELS##16_SNORM},                            \
      {#channels "8_snorm", GL_##CHANNELS##8_SNORM}, {#channels "32i", GL_##CHANNELS##32I},                          \
      {#channels "16i", GL_##CHANNELS##16I}, {#channels "8i", GL_##CHANNELS##8I},                                    \
      {#channels "32ui", GL_##CHANNELS##32UI}, {#channels "16ui", GL_##CHANNELS##16UI}, {                            \
#channels "8ui", GL_##CHANNELS##8UI                                                                              \
  }
  static const std::map<std::string, GLenum> formats{OF_BITS(r, R),
                                                     OF_BITS(rg, RG),
                                                     OF_BITS(rgba, RGBA),
                                                     {"r11f_g11f_b10f", GL_R11F_G11F_B10F},
                                                     {"rgb10_a2", GL_RGB10_A2},
                                                     {"rgb10_a2ui", GL_RGB10_A2UI}};
#undef OF_BITS
  return formats.at(name);
}

bool has_samples(GLenum target) {
  return target == GL_TEXTURE_2D_MULTISAMPLE || target == GL_TEXTURE_2D_MULTISAMPLE_ARRAY;
}

// Those that are read by the pixel are as large as the usual target.
glm::ivec3 size_for(GLenum target, uint64_t length) {
  switch (target) {
    case GL_TEXTURE_BUFFER: return {length, 1, 1};
    case GL_TEXTURE_1D: return {256, 1, 1};
    case GL_TEXTURE_1D_ARRAY: return {256, 8, 1};
    case GL_TEXTURE_3D: return {64, 64, 64};
    case GL_TEXTURE_CUBE_MAP: return {64, 64, 6};
    case GL_TEXTURE_CUBE_MAP_ARRAY: return {64, 64, 24};
    case GL_TEXTURE_2D_ARRAY: return {128, 128, 8};
    case GL_TEXTURE_2D_MULTISAMPLE_ARRAY: return {512, 512, 2};
    default: return {512, 512, 1};
  }
}

// By the calls that bind, since some drivers mishandle the direct ones on cube maps.
void store_level(const Texels& texels, int level, std::string_view all) {
  const GLenum target = texels.target;
  const glm::ivec3 size = texels.size_at(level);
  const auto format = static_cast<GLint>(texels.format);
  const bool is_compressed = texels.layout == 0;
  const char* bytes = all.empty() ? nullptr : all.data();
  if (target == GL_TEXTURE_2D_MULTISAMPLE) {
    glTexImage2DMultisample(target, 1, texels.format, size.x, size.y, GL_TRUE);
  } else if (has_samples(target)) {
    glTexImage3DMultisample(target, 1, texels.format, size.x, size.y, size.z, GL_TRUE);
  } else if (target == GL_TEXTURE_1D) {
    glTexImage1D(target, level, format, size.x, 0, texels.layout, texels.type, bytes);
  } else if (target == GL_TEXTURE_3D || target == GL_TEXTURE_2D_ARRAY || target == GL_TEXTURE_CUBE_MAP_ARRAY) {
    is_compressed ? glCompressedTexImage3D(target, level, texels.format, size.x, size.y, size.z, 0,
                                           static_cast<GLsizei>(all.size()), bytes)
                  : glTexImage3D(target, level, format, size.x, size.y, size.z, 0, texels.layout, texels.type, bytes);
  } else {
    const auto faces = static_cast<GLenum>(size.z);
    const size_t each = all.size() / faces;
    for (GLenum face = 0; face < faces; ++face) {
      const GLenum side = faces > 1 ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + face : target;
      const char* own = bytes != nullptr ? bytes + each * face : nullptr;
      is_compressed
          ? glCompressedTexImage2D(side, level, texels.format, size.x, size.y, 0, static_cast<GLsizei>(each), own)
          : glTexImage2D(side, level, format, size.x, size.y, 0, texels.layout, texels.type, own);
    }
  }
}

void store(const Texels& texels) {
  if (texels.stored_as == nullptr) return store_level(texels, 0, texels.bytes);
  std::string_view rest = texels.bytes;
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  for (int level = 0; level < texels.levels; rest.remove_prefix(texels.bytes_at(level++)))
    store_level(texels, level, rest.substr(0, texels.bytes_at(level)));
  glPixelStorei(GL_UNPACK_ALIGNMENT, 4);
  if (texels.target != GL_TEXTURE_RECTANGLE) glTexParameteri(texels.target, GL_TEXTURE_MAX_LEVEL, texels.levels - 1);
  for (const auto& [name, values] : texels.sampling) glTexParameterfv(texels.target, name, values.data());
}

}  // namespace

Sampler make_sampler(const Sampling& sampling) {
  GLuint id = 0;
  glGenSamplers(1, &id);
  Sampler sampler(id);
  for (const auto& [name, values] : sampling) glSamplerParameterfv(id, name, values.data());
  check_errors("making a sampler");
  return sampler;
}

std::optional<TextureKind> texture_kind(GLenum uniform_type) {
#define KINDS(suffix, target)                                                                      \
  {GL_SAMPLER_##suffix, {target, 'f'}}, {GL_INT_SAMPLER_##suffix, {target, 'i'}},                  \
      {GL_UNSIGNED_INT_SAMPLER_##suffix, {target, 'u'}}, {GL_IMAGE_##suffix, {target, 'f', true}}, \
      {GL_INT_IMAGE_##suffix, {target, 'i', true}}, {                                              \
    GL_UNSIGNED_INT_IMAGE_##suffix, { target, 'u', true }                                          \
  }
  static const std::map<GLenum, TextureKind> kinds{KINDS(1D, GL_TEXTURE_1D),
                                                   KINDS(2D, GL_TEXTURE_2D),
                                                   KINDS(3D, GL_TEXTURE_3D),
                                                   KINDS(CUBE, GL_TEXTURE_CUBE_MAP),
                                                   KINDS(1D_ARRAY, GL_TEXTURE_1D_ARRAY),
                                                   KINDS(2D_ARRAY, GL_TEXTURE_2D_ARRAY),
                                                   KINDS(CUBE_MAP_ARRAY, GL_TEXTURE_CUBE_MAP_ARRAY),
                                                   KINDS(2D_RECT, GL_TEXTURE_RECTANGLE),
                                                   KINDS(BUFFER, GL_TEXTURE_BUFFER),
                                                   KINDS(2D_MULTISAMPLE, GL_TEXTURE_2D_MULTISAMPLE),
                                                   KINDS(2D_MULTISAMPLE_ARRAY, GL_TEXTURE_2D_MULTISAMPLE_ARRAY),
                                                   {GL_SAMPLER_1D_SHADOW, {GL_TEXTURE_1D, 'd'}},
                                                   {GL_SAMPLER_2D_SHADOW, {GL_TEXTURE_2D, 'd'}},
                                                   {GL_SAMPLER_CUBE_SHADOW, {GL_TEXTURE_CUBE_MAP, 'd'}},
                                                   {GL_SAMPLER_1D_ARRAY_SHADOW, {GL_TEXTURE_1D_ARRAY, 'd'}},
                                                   {GL_SAMPLER_2D_ARRAY_SHADOW, {GL_TEXTURE_2D_ARRAY, 'd'}},
                                                   {GL_SAMPLER_CUBE_MAP_ARRAY_SHADOW, {GL_TEXTURE_CUBE_MAP_ARRAY, 'd'}},
                                                   {GL_SAMPLER_2D_RECT_SHADOW, {GL_TEXTURE_RECTANGLE, 'd'}}};
#undef KINDS
  return kinds.contains(uniform_type) ? std::optional(kinds.at(uniform_type)) : std::nullopt;
}

Texels make_texels(TextureKind kind, const std::string& format, uint64_t length,
                   const std::function<glm::dvec4(glm::vec3, size_t)>& colour_at, int side) {
  const bool is_whole = kind.scalar == 'i' || kind.scalar == 'u';
  Texels texels{kind.target, GL_RGBA32F, size_for(kind.target, length)};
  if (side > 0 && kind.target == GL_TEXTURE_2D) texels.size = {side, side, 1};
  if (is_whole) texels = {kind.target, GL_RGBA32I, texels.size, GL_RGBA_INTEGER, GL_INT};
  if (kind.scalar == 'u') std::tie(texels.format, texels.type) = std::pair(GL_RGBA32UI, GL_UNSIGNED_INT);
  if (kind.scalar == 'd') std::tie(texels.format, texels.layout) = std::pair(GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT);
  int channels = kind.scalar == 'd' ? 1 : 4;
  if (!format.empty()) texels.format = image_format(format);
  if (!format.empty() && kind.target == GL_TEXTURE_BUFFER) {  // nothing converts what goes into a buffer
    channels = static_cast<int>(format.find("32"));
    if (channels < 0 && colour_at) throw InputError("gsbench fills an imageBuffer only if its channels have 32 bits");
  }
  if (!colour_at) return texels;
  std::vector<uint32_t> words;
  bool is_colour = kind.scalar == 'f' && format.empty() && kind.target != GL_TEXTURE_BUFFER;
  const glm::ivec3 size = has_samples(kind.target) ? glm::ivec3(1) : texels.size;
  for (int i = 0; i < size.x * size.y * size.z; ++i) {
    const glm::vec3 at(i % size.x, i / size.x % size.y, i / size.x / size.y);
    const glm::dvec4 colour = colour_at((at + 0.5F) / glm::vec3(size), static_cast<size_t>(i));
    for (int k = 0; k < channels; ++k) {
      words.push_back(word_of(colour[k], is_whole ? kind.scalar : 'f'));
      is_colour &= colour[k] >= 0 && colour[k] <= 1;
    }
  }
  if (is_colour) texels.format = GL_RGBA8;  // as an application's would be: wider texels are slower to filter
  texels.bytes.assign(reinterpret_cast<const char*>(words.data()), 4 * words.size());
  return texels;
}

glm::ivec3 Texels::size_at(int level) const {
  const auto halved = [&](int side) { return std::max(side >> level, 1); };
  return {halved(size.x), target == GL_TEXTURE_1D_ARRAY ? size.y : halved(size.y),
          target == GL_TEXTURE_3D ? halved(size.z) : size.z};
}

uint64_t Texels::bytes_at(int level) const {
  const glm::ivec3 own = size_at(level);
  return stored_as->bytes_for(own.x, own.y) * static_cast<uint64_t>(own.z);
}

AnyTexture::AnyTexture(Texels from) : texels(std::move(from)) {
  const GLenum target = texels.target;
  GLuint id = 0;
  glGenTextures(1, &id);
  texture_ = Texture(id);
  glBindTexture(target, id);
  if (target == GL_TEXTURE_BUFFER) {
    if (texels.bytes.empty()) texels.bytes.resize(16 * static_cast<size_t>(texels.size.x));
    buffer_ = Buffer(texels.bytes.size(), texels.bytes.data());
    glTexBuffer(target, texels.format, buffer_);
  } else {
    store(texels);
  }
  if (has_samples(target)) {
    glClearTexImage(id, 0, texels.layout, texels.type, texels.bytes.empty() ? nullptr : texels.bytes.data());
  } else if (target != GL_TEXTURE_BUFFER && texels.stored_as == nullptr) {
    const bool has_levels = texels.format == GL_RGBA8 && target != GL_TEXTURE_RECTANGLE && !texels.bytes.empty();
    const GLint filter = texels.type == GL_FLOAT ? GL_LINEAR : GL_NEAREST;
    if (has_levels) glGenerateMipmap(target);
    // Or a sampler that asks for mipmaps would find it incomplete.
    if (!has_levels && target != GL_TEXTURE_RECTANGLE) glTexParameteri(target, GL_TEXTURE_MAX_LEVEL, 0);
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, has_levels ? GL_LINEAR_MIPMAP_LINEAR : filter);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, filter);
    if (texels.layout == GL_DEPTH_COMPONENT)
      glTexParameteri(target, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
  }
  glBindTexture(target, 0);
  check_errors("making a texture");
}

void AnyTexture::clear() const {
  glMemoryBarrier(GL_TEXTURE_UPDATE_BARRIER_BIT | GL_BUFFER_UPDATE_BARRIER_BIT);
  buffer_ != 0 ? glClearNamedBufferData(buffer_, GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT, nullptr)
               : glClearTexImage(texture_, 0, texels.layout, texels.type, nullptr);
}

// A format without alpha reads it as 1.
std::vector<bool> AnyTexture::occupied() const {
  glMemoryBarrier(GL_TEXTURE_UPDATE_BARRIER_BIT | GL_BUFFER_UPDATE_BARRIER_BIT);
  std::vector<bool> found;
  if (buffer_ != 0) {
    for (const uint32_t word : buffer_.read<uint32_t>(buffer_.bytes() / 4)) found.push_back(word != 0);
    return found;
  }
  GLint alpha_bits = 0;
  glGetTextureLevelParameteriv(texture_, 0, GL_TEXTURE_ALPHA_SIZE, &alpha_bits);
  std::vector<glm::uvec4> words(static_cast<size_t>(texels.size.x) *
                                static_cast<size_t>(texels.size.y * texels.size.z));
  glGetTextureImage(texture_, 0, texels.layout, texels.type, static_cast<GLsizei>(16 * words.size()), words.data());
  for (const glm::uvec4& texel : words)
    found.push_back((texel.x | texel.y | texel.z | (alpha_bits > 0 ? texel.w : 0)) != 0);
  return found;
}

}  // namespace gsb::gl

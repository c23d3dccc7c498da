#include "impl/gl/target.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "impl/base/error.hpp"
#include "impl/gl/errors.hpp"

namespace gsb {

namespace {

GLenum texture_kind_for(Layers layers, int samples) {
  if (samples > 1) return layers.several() ? GL_TEXTURE_2D_MULTISAMPLE_ARRAY : GL_TEXTURE_2D_MULTISAMPLE;
  if (!layers.several()) return GL_TEXTURE_2D;
  return layers.kind == Layers::Cube ? GL_TEXTURE_CUBE_MAP : GL_TEXTURE_2D_ARRAY;
}

void allocate(GLuint texture, GLenum kind, GLenum format, Size size, int layers, int samples) {
  const auto [width, height] = size;
  if (samples > 1) {
    GLint most = 0;
    glGetInternalformativ(kind, format, GL_SAMPLES, 1, &most);
    if (samples > most) throw Unsupported("the framebuffer has {} samples, and the device at most {}", samples, most);
    return layers > 1 ? glTextureStorage3DMultisample(texture, samples, format, width, height, layers, GL_TRUE)
                      : glTextureStorage2DMultisample(texture, samples, format, width, height, GL_TRUE);
  }
  kind == GL_TEXTURE_2D_ARRAY ? glTextureStorage3D(texture, 1, format, width, height, layers)
                              : glTextureStorage2D(texture, 1, format, width, height);
  glTextureParameteri(texture, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTextureParameteri(texture, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
}

}  // namespace

Size Target::layer_size(Size size, Layers layers, const Surface& surface) {
  const int side = std::min(size.width, size.height);
  return layers.kind == Layers::Flat || (layers.kind == Layers::Array && surface.keeps_shape) ? size : Size{side, side};
}

Target::Target(Size size, Layers layers, const Surface& surface)
    : size_(layer_size(size, layers, surface)),
      surface_(surface),
      kind_(texture_kind_for(layers, surface.samples)),
      color_(gl::make_texture(kind_)),
      depth_(gl::make_texture(kind_)),
      whole_(gl::make_framebuffer()) {
  allocate(color_, kind_, surface.color->internal, size_, layers.count, surface.samples);
  allocate(depth_, kind_, surface.depth->internal, size_, layers.count, surface.samples);
  // Not by direct state access: Intel's Windows driver has mishandled cube maps there.
  glBindFramebuffer(GL_FRAMEBUFFER, whole_);
  glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, color_, 0);
  glFramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, depth_, 0);
  for (int layer = 0; layer < layers.count; ++layer) {
    const GLenum face = !layers.several() ? kind_ : GL_TEXTURE_CUBE_MAP_POSITIVE_X + static_cast<GLenum>(layer);
    const auto attach = [&](GLenum attachment, GLuint texture) {
      layers.several() && layers.kind == Layers::Array
          ? glFramebufferTextureLayer(GL_FRAMEBUFFER, attachment, texture, 0, layer)
          : glFramebufferTexture2D(GL_FRAMEBUFFER, attachment, face, texture, 0);
    };
    glBindFramebuffer(GL_FRAMEBUFFER, layers_.emplace_back(gl::make_framebuffer()));
    attach(GL_COLOR_ATTACHMENT0, color_);
    attach(GL_DEPTH_ATTACHMENT, depth_);
  }
  gl::check_errors("making the render target");
  const GLenum status = glCheckNamedFramebufferStatus(whole_, GL_FRAMEBUFFER);
  if (status != GL_FRAMEBUFFER_COMPLETE) throw DriverError("the render target is incomplete (status {:#x})", status);
}

void Target::bind() const {
  glBindFramebuffer(GL_FRAMEBUFFER, whole_);
  glViewport(0, 0, size_.width, size_.height);
}

void Target::bind_layer(int layer) const { glBindFramebuffer(GL_FRAMEBUFFER, layer_framebuffer(layer)); }

void Target::clear(float depth) const {
  constexpr std::array<float, 4> background{0.09F, 0.11F, 0.16F, 1};
  bind();
  glDisable(GL_SCISSOR_TEST);
  glDisable(GL_FRAMEBUFFER_SRGB);
  glDepthMask(GL_TRUE);
  glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
  glClearBufferfv(GL_COLOR, 0, background.data());
  glClearBufferfv(GL_DEPTH, 0, &depth);
}

void Target::copy_from(const Target& other) const {
  glDisable(GL_SCISSOR_TEST);
  for (size_t layer = 0; layer < layers_.size(); ++layer) {
    glBlitNamedFramebuffer(other.layers_[layer], layers_[layer], 0, 0, size_.width, size_.height, 0, 0, size_.width,
                           size_.height, GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT, GL_NEAREST);
  }
}

std::vector<Layer> Target::read() const {
  glDisable(GL_FRAMEBUFFER_SRGB);
  if (surface_.samples > 1) {
    const Target resolved(size_, {Layers::Array, layers()}, {surface_.color, surface_.depth, 1, true});
    resolved.copy_from(*this);
    std::vector<Layer> layers = resolved.read();
    bind();
    return layers;
  }
  std::vector<Layer> layers;
  for (const gl::Framebuffer& framebuffer : layers_) {
    Layer& layer = layers.emplace_back(Layer{Image(size_), std::vector<float>(size_.pixels())});
    glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer);
    glReadPixels(0, 0, size_.width, size_.height, GL_RGBA, GL_UNSIGNED_BYTE, layer.color.rgba.data());
    glReadPixels(0, 0, size_.width, size_.height, GL_DEPTH_COMPONENT, GL_FLOAT, layer.depth.data());
  }
  gl::check_errors("reading the picture");
  return layers;
}

Image depth_picture(const Layer& layer) {
  const float nearest = std::ranges::min(layer.depth);
  float farthest = nearest;
  for (const float depth : layer.depth) farthest = depth < 1 ? std::max(farthest, depth) : farthest;
  Image picture(layer.color.size);
  for (size_t i = 0; i < layer.depth.size(); ++i) {
    const float share = (layer.depth[i] - nearest) / std::max(farthest - nearest, 1e-9F);
    std::fill_n(&picture.rgba[4 * i], 3, static_cast<uint8_t>(layer.depth[i] < 1 ? 255 - 190 * share : 20));
  }
  return picture;
}

Image contact_sheet(const std::vector<Image>& images, Layers layers) {
  if (images.size() == 1) return images[0];
  const Size grid = layers.grid();
  const auto side = static_cast<size_t>(images[0].size.width);
  const auto rows = static_cast<size_t>(images[0].size.height);
  const auto columns = static_cast<size_t>(grid.width);
  Image sheet({images[0].size.width * grid.width, images[0].size.height * grid.height});
  for (size_t layer = 0; layer < images.size(); ++layer) {
    const size_t bottom = (static_cast<size_t>(grid.height) - 1 - layer / columns) * rows;
    for (size_t row = 0; row < rows; ++row) {
      const size_t sheet_row =
          bottom + (layers.kind == Layers::Cube ? rows - 1 - row : row);  // faces are stored top row first
      std::copy_n(&images[layer].rgba[row * side * 4], side * 4,
                  &sheet.rgba[(sheet_row * columns + layer % columns) * side * 4]);
    }
  }
  return sheet;
}

gl::Texture upload_texture(const Image& image) {
  gl::Texture texture = gl::make_texture(GL_TEXTURE_2D);
  const auto [width, height] = image.size;
  const auto levels = static_cast<GLsizei>(std::bit_width(static_cast<unsigned>(std::max(width, height))));
  glTextureStorage2D(texture, levels, GL_RGBA8, width, height);
  glTextureSubImage2D(texture, 0, 0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, image.rgba.data());
  glGenerateTextureMipmap(texture);
  glTextureParameteri(texture, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
  gl::check_errors("uploading the texture");
  return texture;
}

}  // namespace gsb

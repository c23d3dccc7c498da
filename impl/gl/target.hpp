// The off-screen render target: one layer, or those of a cube map or an array.
#pragma once

#include "impl/gl/handles.hpp"
#include "impl/gl/layers.hpp"

namespace gsb {

/// What one layer holds.
struct Layer {
  Image color;
  std::vector<float> depth;
  bool operator==(const Layer& other) const { return color.rgba == other.color.rgba && depth == other.depth; }
};

class Target {
 public:
  /// The layers of a cube map or an array are squares of the shorter side.
  Target(Size size, Layers layers, const Surface& surface = {});
  static Size layer_size(Size size, Layers layers, const Surface& surface = {});
  static uint64_t bytes_for(Size size, Layers layers, const Surface& surface = {}) {
    return layer_size(size, layers, surface).pixels() * (surface.color->bytes + 4) *
           static_cast<size_t>(layers.count * surface.samples);
  }

  /// Binds all the layers, and sets the viewport.
  void bind() const;
  void bind_layer(int layer) const;
  void clear(float depth = 1) const;
  void copy_from(const Target& other) const;

  /// Colours as 8 bits from 0 to 1, and several samples resolved.
  [[nodiscard]] std::vector<Layer> read() const;

  [[nodiscard]] Size size() const { return size_; }
  [[nodiscard]] int layers() const { return static_cast<int>(layers_.size()); }
  [[nodiscard]] GLuint layer_framebuffer(int layer) const { return layers_[static_cast<size_t>(layer)]; }
  [[nodiscard]] GLuint depth_texture() const { return depth_; }

 private:
  Size size_;
  Surface surface_;
  GLenum kind_;
  gl::Texture color_;
  gl::Texture depth_;
  gl::Framebuffer whole_;
  std::vector<gl::Framebuffer> layers_;
};

/// Near is light and far is dark, over the range that is in use.
Image depth_picture(const Layer& layer);

/// The layers as one picture: a cube map's faces go in two rows, +X -X +Y above -Y +Z -Z.
Image contact_sheet(const std::vector<Image>& images, Layers layers);

/// With mipmaps, repeating.
gl::Texture upload_texture(const Image& image);

}  // namespace gsb

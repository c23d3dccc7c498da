// What an author's shaders expect of the API that they are written for, which code to take home must keep.
#pragma once

#include <map>
#include <string>

#include "impl/gl/textures.hpp"

namespace gsb {

enum class WrittenFor { OpenGl, Vulkan, Direct3D, Unity };

struct BindingPoint {
  int set = 0;  // 0 but under Vulkan
  int number = 0;
};

/// Where the shaders say that a block, a texture or an image is bound.
struct DeclaredBinding {
  enum Kind { Uniforms, Storage, Sampler, Image };
  Kind kind = Uniforms;
  BindingPoint point{};
  int count = 1;  // of an array
  /// Vulkan may bind a texture apart from its sampler, and needs none to fetch texels.
  bool is_separate = false;
  std::string sampler{};
  BindingPoint sampler_point{};
};

struct MemberLayout {
  int offset = 0;  // in bytes, within its block or its struct
  int array_stride = 0;
  bool is_row_major = false;  // as GLSL means it
};

/// By member. That of a struct is "light.colour".
using BlockLayout = std::map<std::string, MemberLayout>;

/// HLSL keeps a texture apart from its sampler, and OpenGL has a uniform for each pair.
struct SampledTexture {
  std::string texture;
  /// With neither of these, the texture is sampled in its own way.
  gl::Sampling stated{};  // by the sampler's name in Unity, or by its block in an effect file
  std::string like{};     // the texture whose state the sampler takes

  [[nodiscard]] bool has_sampler() const { return !stated.empty() || !like.empty(); }
};

/// By the uniform's name.
using SampledTextures = std::map<std::string, SampledTexture>;

struct DeclaredBindings {
  std::map<std::string, DeclaredBinding> by_name;  // of the block or the uniform
  /// Under OpenGL each of these is a uniform struct, by whose name it goes.
  std::map<std::string, BlockLayout> push_constants;
  /// HLSL's. Under OpenGL their members are loose uniforms.
  std::map<std::string, BlockLayout> constant_buffers;
  SampledTextures sampled;
};

}  // namespace gsb

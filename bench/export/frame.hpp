// One frame in no API's terms: what it needs, and its steps for an input of any size.
#pragma once

#include <algorithm>
#include <optional>
#include <set>

#include "bench/export/trace.hpp"
#include "impl/gl/reflection.hpp"
#include "impl/gl/textures.hpp"
#include "impl/techniques/technique.hpp"

namespace gsb {

/// A buffer or a texture.
struct Stock {
  enum Kind {
    File,     // a buffer of `bytes`
    Room,     // one of `size` zero bytes
    Indices,  // one that `indices` describes
    Words,    // one of `words`
    Pushed,   // no buffer, but `bytes` for Vulkan's push constants
    Table,    // a texture of the bytes of the buffer `of`
    Picture,
    Depths,
    AnyTexture,
  };
  Kind kind = File;
  std::string name{};
  std::string holds{};  // in words, if its layout does not say it
  std::string layout{};
  std::string bytes{};
  std::string size{};
  Sizing::Indices indices{};
  std::vector<std::string> words{};
  std::string of{};
  gl::Texels texels{};     // of a texture: all but its bytes
  gl::Sampling sampler{};  // if the shaders ask for another than the texture's own
  bool is_used = true;     // or else only others are made from it

  [[nodiscard]] std::string file() const { return "data/" + name + ".bin"; }
};

struct Binding {
  using Kind = DeclaredBinding::Kind;
  using enum DeclaredBinding::Kind;
  Kind kind = Uniforms;
  std::string name;  // in the shaders
  int slot = 0;      // under OpenGL
  std::string stock;
  bool is_in_text = false;  // GLSL 4.50 says that slot itself
};

struct Stream {
  std::string stock;
  uint32_t offset = 0;
  uint32_t stride = 0;
  uint32_t divisor = 0;
  bool operator==(const Stream&) const = default;
};

struct Attribute {
  std::string name;
  int location = 0;
  int column = 0;
  int components = 0;
  char scalar = 'f';
  int offset = 0;
  size_t stream = 0;
  bool operator==(const Attribute&) const = default;
};

struct Step {
  Call call;
  std::vector<size_t> programs{};  // two for a pipeline
  std::vector<Binding> bindings{};
  std::vector<Attribute> attributes{};
  std::vector<Stream> streams{};
  std::string indices{};
  std::string subject{};  // the buffer that is cleared, or that has the commands
  std::string count{};    // these two are expressions
  std::string instances{};
  std::optional<size_t> viewport{};
  std::optional<int> layer{};  // if it draws into one alone
};

struct LooseUniform {
  gl::Resource resource;
  std::vector<double> values;
};

struct FrameProgram {
  std::string name;
  ProgramSource source;
  std::vector<LooseUniform> uniforms{};
  int group_size = 0;  // of a compute shader
};

struct Frame {
  std::vector<Stock> stocks;
  std::vector<FrameProgram> programs;
  std::vector<Step> steps;
  std::set<int> clip_planes;
  std::vector<float> background;
  std::optional<Layer> backdrop;  // where it does not start on a clear target
  bool fits_any_size = false;

  [[nodiscard]] const Stock& stock(const std::string& name) const {
    return *std::ranges::find(stocks, name, &Stock::name);
  }
};

}  // namespace gsb

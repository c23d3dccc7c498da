// What a manifest gives an attribute, a uniform or a buffer.
#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "impl/base/blob.hpp"
#include "impl/gl/textures.hpp"

namespace gsb {

struct GivenTexture {
  gl::Texels shape;  // with no bytes
  Blob texels;
};

struct Feed {
  /// Streamed is an attribute that the draw has. TexelSize is Unity's, of the texture that `name` names.
  enum Kind { Named, Numbers, Random, File, Parts, Texture, Streamed, TexelSize };
  Kind kind = Numbers;
  std::string name{};                          // a source such as "view", or a parameter; or the file
  std::vector<double> numbers{};               // for Random, the least and the most
  std::shared_ptr<const std::string> bytes{};  // the file's, which copies of the effect share
  std::string place{};                         // "effect.json:12"
  std::vector<int> components{};               // of the source, if not all
  bool transposed = false;
  bool takes_mesh = false;    // it has a value for each vertex
  bool is_implied = false;    // by an engine, which has it for any shader and cuts it to the variable's type
  std::vector<Feed> parts{};  // of a vector, one after the other
  int noise_cells = 0;        // for Random, if it is a texture of grey squares: how many make a side
  std::shared_ptr<const GivenTexture> texture{};
  int side = 0;  // for Numbers, if they are a 2D texture that is not of the usual size
};

using Feeds = std::map<std::string, Feed>;

constexpr std::string_view texel_size_suffix = "_TexelSize";

/// The uniforms that stand for gl_BaseVertex and its like, which an application gives each draw.
constexpr std::array<std::string_view, 3> draw_parameters{"draw_BaseVertex", "draw_BaseInstance", "draw_DrawID"};

inline bool is_draw_parameter(std::string_view uniform) { return std::ranges::count(draw_parameters, uniform) > 0; }

/// "lights[2].colour" gives "lights.colour", which stands for that of every light.
inline std::string without_indices(std::string name) {
  for (size_t at = 0; (at = name.find('[')) != std::string::npos;) name.erase(at, name.find(']', at) - at + 1);
  return name;
}

/// GLSL has one order of matrices for all of a buffer's element. Where HLSL mixes them, the element is stored as a
/// struct with the first mark in its name, and each row-major matrix as its transpose, with the second.
constexpr std::string_view stored_struct_mark = "_gsb_stored";
constexpr std::string_view transposed_mark = "_gsb_transposed";

inline bool is_stored_transposed(std::string_view member) { return member.find(transposed_mark) != std::string::npos; }

/// The member's name as its author and the manifest have it.
inline std::string without_mark(std::string member) {
  return is_stored_transposed(member) ? member.erase(member.find(transposed_mark), transposed_mark.size()) : member;
}

/// The author's names of the uniforms that a translation calls by another.
using Aliases = std::map<std::string, std::string>;

inline std::string authors_name(const std::string& uniform, const Aliases& aliases) {
  const std::string root = uniform.substr(0, uniform.find_first_of(".["));
  return aliases.contains(root) ? aliases.at(root) + uniform.substr(root.size()) : uniform;
}

/// `block` ends in a dot, or is empty. A manifest may leave it out, and the indices too.
template <class ByName>
auto find_feed(const ByName& feeds, const std::string& block, const std::string& name) {
  for (const std::string& key : {block + name, name, without_indices(block + name), without_indices(name)}) {
    if (const auto found = feeds.find(key); found != feeds.end()) return found;
  }
  return feeds.end();
}

}  // namespace gsb

// The compiler of an author's own shaders: what it is asked, and what it answers. docs/architecture.md has its passes.
#pragma once

#include <map>
#include <set>

#include "impl/compiler/front/front_end.hpp"
#include "impl/effect/effect.hpp"

namespace gsb::compiler {

/// By the name that a manifest gives a uniform.
using UniformValues = std::map<std::string, std::vector<double>>;

struct Request {
  std::vector<std::string> files;  // by Stage; there may be no fragment shader
  std::vector<Macros> macros{{}, {}, {}};
  std::map<std::string, bool> fed_attributes{};  // whether each gets the mesh's positions
  UniformValues uniforms{};                      // with no numbers, for those that the camera or the time changes
  int layers = 1;
  bool analyses = true;  // or else it goes straight to the general form
};

/// An attribute, a uniform, or a member of a block.
struct Variable {
  std::string section;  // of the manifest: inputs, uniforms or buffers
  std::string block;
  std::string name;
  std::string type;  // with its brackets
  bool initialised = false;
  bool used = false;
};

struct Compiled {
  struct Text {
    Glsl glsl;
    std::set<std::string> device_macros;
    std::string errors;  // if glslang refuses it
  };
  std::vector<Text> stages;
  std::map<std::string, std::string> files;  // all that were read, with their hashes
  std::vector<Variable> variables;
  std::set<std::string> members_read;  // of any struct
  uint32_t max_vertices = 0;
  uint32_t invocations = 1;  // 0 if not even the geometry shader's `layout` lines could be read
  bool writes_layer = false;
  bool writes_viewport = false;
  bool reads_primitive_id = false;
  /// The translation, and as much of the input and the output as is known without one. `unusable` says why not.
  Expansion expansion;
  /// The uniforms whose values it was made for.
  std::set<std::string> assumed;
  /// The uniforms that it calls by another name.
  std::map<std::string, std::string> aliases;
};

/// `progress` hears of each step, with the file that it reads if that is the front end's. Throws InputError.
Compiled compile(const Request& request, const ReadText& read,
                 const std::function<void(const std::string& file)>& progress = {});

}  // namespace gsb::compiler

// What goes into the two stages, between them, and out of them.
#pragma once

#include <map>
#include <set>

#include "impl/compiler/front/module.hpp"
#include "impl/effect/effect.hpp"

namespace gsb::compiler {

/// A number, a vector or a matrix within an input or an output.
struct Leaf {
  uint32_t variable = 0;  // 0 for one that the shader does not have, and which is zero
  Ids path{};             // of members and elements; without the vertex's number, in a geometry shader's input
  std::string suffix{};   // that path as GLSL
  std::string built_in{};
  Type type{};
  std::string qualifiers{};
};

struct Interface {
  struct Source {
    Leaf input;
    std::vector<std::string> fields;  // an attribute for each column; none if nothing feeds it
  };
  struct Link {
    Leaf from;
    Leaf to;
  };
  struct Result {
    Leaf output;
    uint32_t column = 0;
  };

  std::vector<Source> sources;
  std::set<std::string> positions;  // the attributes that are the mesh's positions
  std::vector<Link> links;
  std::vector<Result> results;  // the position, and then one for each varying
  uint32_t primitive_id = 0;    // the geometry shader's variables, if it has them
  uint32_t invocation_id = 0;
};

/// Sets the input, the output and the adjacency.
void read_primitives(const Module& geometry, Expansion& expansion);

/// Also sets the attributes, the varyings and the outputs. Without `fragment`, any output may be read.
/// Throws Unsupported.
Interface read_interface(Module& vertex, Module& geometry, const Module* fragment,
                         const std::map<std::string, bool>& fed_attributes, Expansion& expansion);

/// Whether the stage's code names that built-in variable, such as "gl_Layer".
bool uses_built_in(const Module& module, spv::StorageClass storage, const std::string& name);

}  // namespace gsb::compiler

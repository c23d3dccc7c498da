// All that a technique knows of an effect's geometry. A manifest and its GLSL give it, or the compiler does.
#pragma once

#include <map>
#include <set>

#include "impl/base/json.hpp"
#include "impl/gl/glsl.hpp"

namespace gsb {

/// The value is the number of vertices in a primitive.
enum class Topology : uint32_t { Points = 1, Lines = 2, Triangles = 3 };

constexpr uint32_t vertices_in(Topology topology) { return static_cast<uint32_t>(topology); }
const char* topology_name(Topology topology);

/// A vertex attribute or a varying: a number or a vector of them.
struct Field {
  std::string name;
  uint32_t components = 1;
  std::string interpolation{};  // "flat ", "noperspective " or nothing
  bool fixed = false;           // depends on the corner's number alone, so it need not be stored
  uint32_t cull_reads = 0;      // a bit for each component of an attribute that the cull test reads
  char scalar = 'f';            // or 'i' or 'u'
  /// An attribute's key among the effect's `inputs`; or the output that a varying goes to, which may be a built-in one.
  /// Without it, an attribute is the mesh's of that name, and a varying has an output of its own.
  std::string variable{};
  std::string member{};       // the part of that output: ".weights[1]"
  std::string recorded_as{};  // its name for transform feedback from the original, if it has one
  std::string handed_on{};    // where the geometry shader is idle: the vertex shader's output that it is
  uint32_t column = 0;        // of an attribute that is a matrix

  /// Whether it is gl_VertexID, which has a place in the vertex buffer but is never read from there.
  [[nodiscard]] bool numbers_vertices() const { return variable == "gl_VertexID"; }
  /// Whether it is gl_InstanceID, which has no place there.
  [[nodiscard]] bool numbers_instances() const { return variable == "gl_InstanceID"; }
  /// Whether it chooses the layer or the viewport, which belong to a whole primitive.
  [[nodiscard]] bool routes() const { return variable == "gl_Layer" || variable == "gl_ViewportIndex"; }
};

/// The declaration of an output, in the parts between which a mesh shader has more to say.
struct Output {
  std::string head;
  std::string name;
  std::string brackets;
};

/// A number that is built into an effect's code, which is therefore right for no other.
struct Assumption {
  std::string name;   // of a uniform or a constant, down to the component: "shape.x"
  char scalar = 'f';  // or 'i', 'u' or 'b'
  double value = 0;

  /// As GLSL and JSON have it: "true", "4", "0.25".
  [[nodiscard]] Json json() const;
};

/// "layers = 4, outline = false"
std::string assumptions_text(const std::vector<Assumption>& assumptions);

/// The uniforms and buffers that a translation reads, by their names in a manifest, without indices.
struct UniformsRead {
  bool are_known = false;
  std::set<std::string> by_geometry{};    // for what is emitted, short of the matrices that all corners share
  std::set<std::string> by_projection{};  // those matrices
};

enum class Copies { No, InPlace, Moved, Spaced };

struct Expansion {
  Topology input = Topology::Triangles;
  Topology output = Topology::Triangles;
  bool adjacency = false;
  std::vector<Field> attributes;
  std::vector<Field> varyings;
  std::vector<Output> outputs;  // for the varyings that name a variable

  bool own_resources = false;  // it has these declarations of uniforms and buffers, not `image` and the parameters
  std::string resources;
  Glsl geometry;
  Glsl pulled_corner;  // defines pull_corner, which reads only the input that one corner needs; or is empty
  Glsl fragment;       // a whole fragment shader, in place of `shade`; or is empty
  /// Words to replace in every shader but that one, where the effect has a name that gsbench's own code has too.
  std::map<std::string, std::string> renames;

  Copies copies = Copies::No;         // each element is the input primitive, vertex by vertex
  bool has_shape = false;             // all that a point emits is one constant shape, placed
  bool clip_space = false;            // `corner` returns gl_Position itself
  bool projects = false;              // or rather a vec3, of which its gsb_to_clip makes gl_Position
  bool has_corner_vertex = false;     // the optional function that spares a vertex shader some of its reads
  bool symmetric = false;             // turning the triangle turns each three corners likewise
  bool culls_early = false;           // the attributes say what the cull test reads
  bool clipping_culls = true;         // a copy is culled only where clipping would leave nothing of it
  bool layer_by_element = true;       // element i goes to layer i % layers; otherwise a varying chooses, or none does
  bool layers_are_viewports = false;  // and so its "layers" are those
  bool spells_out_pattern = false;    // it defines the pattern even of copies, and no two of its corners are one point
  bool streams = false;               // it defines emit_strips in place of a pattern: see shaders/interface/stream.glsl
  bool skips_to_count = false;        // and gsb_only_count, which switches off the branches that decide no count
  bool varies = false;                // it has room for all that could be emitted, which an expert might improve on
  bool idle = false;                  // it hands each primitive on unchanged, whatever the uniforms
  std::vector<Assumption> assumptions;
  UniformsRead uniforms_read;
  std::vector<std::string> remarks;  // for a reader of the results
  std::string unusable;              // why there is no `geometry`, if there is none

  /// Of a primitive, with its neighbours.
  [[nodiscard]] uint32_t input_vertices() const { return vertices_in(input) * (adjacency ? 2 : 1); }
  [[nodiscard]] uint32_t position_components() const { return clip_space && !projects ? 4 : 3; }
  /// Whether its varyings go to outputs that it names, not to gsbench's own.
  [[nodiscard]] bool names_outputs() const;
  [[nodiscard]] bool reads_instance_id() const;
  [[nodiscard]] bool routes() const;
  [[nodiscard]] bool sizes_points() const;
  [[nodiscard]] int clip_distances() const;
};

}  // namespace gsb

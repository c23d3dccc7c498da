#include "impl/compiler/front/interface.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "impl/compiler/front/declarations.hpp"
#include "impl/effect/names.hpp"

namespace gsb::compiler {
namespace {

std::string built_in_name(uint32_t built_in) {
  static const std::map<uint32_t, std::string> names{{spv::BuiltInPosition, "gl_Position"},
                                                     {spv::BuiltInPointSize, "gl_PointSize"},
                                                     {spv::BuiltInClipDistance, "gl_ClipDistance"},
                                                     {spv::BuiltInCullDistance, "gl_CullDistance"},
                                                     {spv::BuiltInVertexId, "gl_VertexID"},
                                                     {spv::BuiltInVertexIndex, "gl_VertexID"},
                                                     {spv::BuiltInInstanceId, "gl_InstanceID"},
                                                     {spv::BuiltInInstanceIndex, "gl_InstanceID"},
                                                     {spv::BuiltInPrimitiveId, "gl_PrimitiveID"},
                                                     {spv::BuiltInInvocationId, "gl_InvocationID"},
                                                     {spv::BuiltInLayer, "gl_Layer"},
                                                     {spv::BuiltInViewportIndex, "gl_ViewportIndex"}};
  return names.contains(built_in) ? names.at(built_in) : "gl_";
}

void add_leaves(const Module& module, const cross::SPIRType& type, const Leaf& at, std::vector<Leaf>& leaves) {
  const bool is_array = !type.array.empty();
  if (!is_array && type.basetype != cross::SPIRType::Struct) {
    const std::optional<Type> simple = simple_type(type);
    if (!simple) throw Unsupported("'{}{}' is not of 32-bit numbers", module.get_name(at.variable), at.suffix);
    leaves.emplace_back(at).type = *simple;
    return;
  }
  for (uint32_t i = 0; i < (is_array ? type.array.back() : type.member_types.size()); ++i) {
    Leaf leaf = at;
    leaf.path.push_back(i);
    leaf.suffix += is_array ? fmt::format("[{}]", i) : "." + module.get_member_name(type.self, i);
    if (is_array && !leaf.built_in.empty()) leaf.built_in += fmt::format("[{}]", i);
    if (!is_array && module.has_member_decoration(type.self, i, spv::DecorationBuiltIn))
      leaf.built_in = built_in_name(module.get_member_decoration(type.self, i, spv::DecorationBuiltIn));
    if (!is_array) leaf.qualifiers += interpolation_of(module.get_member_decoration_bitset(type.self, i));
    add_leaves(module, module.get_type(is_array ? type.parent_type : type.member_types[i]), leaf, leaves);
  }
}

std::vector<Leaf> leaves_of(const Module& module, uint32_t variable) {
  Leaf root{.variable = variable, .qualifiers = interpolation_of(module.get_decoration_bitset(variable))};
  if (module.has_decoration(variable, spv::DecorationBuiltIn))
    root.built_in = built_in_name(module.get_decoration(variable, spv::DecorationBuiltIn));
  const cross::SPIRType& type = module.type_of(variable);
  const bool per_vertex = module.get_execution_model() == spv::ExecutionModelGeometry && !type.array.empty() &&
                          module.get_storage_class(variable) == spv::StorageClassInput;
  std::vector<Leaf> leaves;
  add_leaves(module, per_vertex ? module.get_type(type.parent_type) : type, root, leaves);
  return leaves;
}

// `variable` is the leaf's own, or its partner in the next stage, which may have the vertex's number in front.
bool is_used(const Module& module, uint32_t variable, const Leaf& leaf, size_t arrays_in_path) {
  const cross::SPIRType& type = module.innermost(module.type_of(variable));
  return type.basetype == cross::SPIRType::Struct && arrays_in_path < leaf.path.size()
             ? module.uses(variable, leaf.path[arrays_in_path])
             : module.uses(variable);
}

std::vector<Leaf> used_leaves(const Module& module, spv::StorageClass storage) {
  const bool per_vertex =
      module.get_execution_model() == spv::ExecutionModelGeometry && storage == spv::StorageClassInput;
  std::vector<Leaf> leaves;
  for (const uint32_t variable : module.variables(storage)) {
    const size_t arrays = module.type_of(variable).array.size();
    for (const Leaf& leaf : module.uses(variable) ? leaves_of(module, variable) : std::vector<Leaf>()) {
      if (is_used(module, variable, leaf, per_vertex && arrays > 0 ? arrays - 1 : arrays)) leaves.push_back(leaf);
    }
  }
  return leaves;
}

// A block goes by its block's name, and the rest by location if both sides have one.
bool are_partners(const Module& first, uint32_t output, const Module& second, uint32_t input) {
  const cross::SPIRType& type = first.type_of(output);
  if (first.is_block(type) != second.is_block(second.type_of(input))) return false;
  if (first.has_decoration(output, spv::DecorationLocation) && second.has_decoration(input, spv::DecorationLocation)) {
    return std::ranges::all_of(
        std::array{spv::DecorationLocation, spv::DecorationComponent},
        [&](spv::Decoration each) { return first.get_decoration(output, each) == second.get_decoration(input, each); });
  }
  return first.is_block(type) ? first.get_name(type.self) == second.get_name(second.type_of(input).self)
                              : first.get_name(output) == second.get_name(input);
}

// "face.weights[1]" gives "weights1".
std::string field_name(const std::string& path, const std::vector<Field>& others) {
  std::string stem;
  for (const char c : path.substr(path.starts_with("gl_") ? 3 : path.rfind('.') + 1)) {
    if (c != '[' && c != ']' && (c != '_' || (!stem.empty() && stem.back() != '_'))) stem += c;
  }
  if (stem.empty() || stem[0] <= '9' || is_glsl_keyword(stem) || stem.starts_with("gsb")) stem.insert(0, "my");
  std::string name = stem;
  for (int n = 2; std::ranges::count(others, name, &Field::name) > 0; ++n) name = stem + std::to_string(n);
  return name;
}

void read_attributes(const Module& vertex, const std::map<std::string, bool>& fed, Interface& interface,
                     Expansion& expansion) {
  std::vector<Leaf> inputs = used_leaves(vertex, spv::StorageClassInput);
  // The order of the locations is most often that of the author's vertex buffer.
  std::ranges::stable_sort(inputs, {}, [&](const Leaf& leaf) {
    return std::tuple(!leaf.built_in.empty(), vertex.get_decoration(leaf.variable, spv::DecorationLocation),
                      vertex.get_name(leaf.variable));
  });
  for (const Leaf& leaf : inputs) {
    const std::string name = leaf.built_in.empty() ? vertex.get_name(leaf.variable) : leaf.built_in;
    if (name == "gl_") throw Unsupported("the vertex shader reads a built-in variable that gsbench does not know");
    Interface::Source& source = interface.sources.emplace_back(Interface::Source{leaf, {}});
    if (leaf.built_in.empty() && (!fed.contains(name) || !leaf.path.empty())) continue;
    for (uint32_t column = 0; column < leaf.type.columns; ++column) {
      if (fed.contains(name) && fed.at(name) && leaf.type.columns == 1)
        interface.positions.insert(field_name(name, expansion.attributes));
      source.fields.push_back(field_name(name, expansion.attributes));
      expansion.attributes.push_back({.name = source.fields.back(),
                                      .components = leaf.type.rows,
                                      .scalar = leaf.type.scalar,
                                      .variable = name,
                                      .column = column});
    }
  }
  if (expansion.attributes.empty()) expansion.attributes.push_back({"unused", 2});
}

void read_links(const Module& vertex, const Module& geometry, Interface& interface) {
  const std::vector<Leaf> outputs = used_leaves(vertex, spv::StorageClassOutput);
  for (const Leaf& input : used_leaves(geometry, spv::StorageClassInput)) {
    if (input.built_in == "gl_PrimitiveID") interface.primitive_id = input.variable;
    if (input.built_in == "gl_InvocationID") interface.invocation_id = input.variable;
    const auto output = std::ranges::find_if(outputs, [&](const Leaf& each) {
      if (each.built_in != input.built_in || each.type != input.type) return false;
      return !each.built_in.empty() ||
             (each.path == input.path && are_partners(vertex, each.variable, geometry, input.variable));
    });
    if (output != outputs.end() && !geometry.type_of(input.variable).array.empty())
      interface.links.push_back({*output, input});
  }
}

class OutputReader {
 public:
  OutputReader(Module& geometry, const Module* fragment, Interface& interface, Expansion& expansion)
      : geometry_(geometry), fragment_(fragment), interface_(interface), expansion_(expansion) {}

  void read() {
    interface_.results.push_back({{.type = {'f', 4}}});
    Leaf primitive_id{.type = int_type};
    for (const Leaf& leaf : used_leaves(geometry_, spv::StorageClassOutput)) {
      if (leaf.built_in == "gl_Position") {
        interface_.results[0].output = leaf;
      } else if (leaf.built_in == "gl_PrimitiveID") {
        primitive_id = leaf;
      } else if (leaf.built_in.size() > 3 &&
                 (leaf.built_in != "gl_PointSize" || expansion_.output == Topology::Points)) {
        add(leaf, leaf.built_in, "", leaf.built_in);
      }
    }
    for (const uint32_t variable : geometry_.variables(spv::StorageClassOutput)) read_variable(variable);
    if (fragment_ == nullptr || !uses_built_in(*fragment_, spv::StorageClassInput, "gl_PrimitiveID")) return;
    expansion_.outputs.push_back({"flat out int", primitive_id_varying, ""});
    add(primitive_id, primitive_id_varying, "", "gl_PrimitiveID");
  }

 private:
  void read_variable(uint32_t variable) {
    const cross::SPIRType& type = geometry_.type_of(variable);
    const std::string block = geometry_.is_block(type) ? geometry_.get_name(type.self) : "";
    std::string name = geometry_.get_name(variable);
    if (name.starts_with("gl_") || block.starts_with("gl_")) return;
    uint32_t partner = 0;
    for (const uint32_t input : fragment_ != nullptr ? fragment_->variables(spv::StorageClassInput) : Ids()) {
      if (are_partners(geometry_, variable, *fragment_, input)) partner = input;
    }
    if (fragment_ != nullptr && partner == 0) return;
    const std::string recorded = !block.empty() && !name.empty() ? block : name;
    if (name.empty()) name = "gsb_" + block;
    expansion_.outputs.push_back({declare_output(geometry_, variable), name, brackets_of(type)});
    for (const Leaf& leaf : leaves_of(geometry_, variable)) {
      if (fragment_ != nullptr && !is_used(*fragment_, partner, leaf, type.array.size())) continue;
      add(leaf, name, leaf.suffix, recorded.empty() ? leaf.suffix.substr(1) : recorded + leaf.suffix);
    }
  }

  void add(const Leaf& leaf, const std::string& variable, const std::string& member, const std::string& recorded_as) {
    for (uint32_t column = 0; column < leaf.type.columns; ++column) {
      const bool flat = leaf.type.scalar != 'f' || leaf.qualifiers.find("flat") != std::string::npos;
      const bool is_matrix = leaf.type.columns > 1;
      expansion_.varyings.push_back(
          {.name = field_name(recorded_as, expansion_.varyings),
           .components = leaf.type.rows,
           .interpolation = flat ? "flat " : "",
           .scalar = leaf.type.scalar,
           .variable = variable,
           .member = member + (is_matrix ? fmt::format("[{}]", column) : ""),
           .recorded_as = is_matrix || leaf.type.scalar == 'b' || !geometry_.uses(leaf.variable) ? "" : recorded_as});
      interface_.results.push_back({leaf, column});
    }
  }

  Module& geometry_;
  const Module* fragment_;
  Interface& interface_;
  Expansion& expansion_;
};

}  // namespace

void read_primitives(const Module& geometry, Expansion& expansion) {
  const auto has = [&](spv::ExecutionMode mode) { return geometry.get_execution_mode_bitset().get(mode); };
  expansion.adjacency = has(spv::ExecutionModeInputLinesAdjacency) || has(spv::ExecutionModeInputTrianglesAdjacency);
  expansion.input = Topology::Triangles;
  if (has(spv::ExecutionModeInputLines) || has(spv::ExecutionModeInputLinesAdjacency))
    expansion.input = Topology::Lines;
  if (has(spv::ExecutionModeInputPoints)) expansion.input = Topology::Points;
  expansion.output = has(spv::ExecutionModeOutputPoints)      ? Topology::Points
                     : has(spv::ExecutionModeOutputLineStrip) ? Topology::Lines
                                                              : Topology::Triangles;
}

Interface read_interface(Module& vertex, Module& geometry, const Module* fragment,
                         const std::map<std::string, bool>& fed_attributes, Expansion& expansion) {
  Interface interface;
  read_attributes(vertex, fed_attributes, interface, expansion);
  read_links(vertex, geometry, interface);
  OutputReader(geometry, fragment, interface, expansion).read();
  return interface;
}

bool uses_built_in(const Module& module, spv::StorageClass storage, const std::string& name) {
  return std::ranges::any_of(module.variables(storage), [&](uint32_t variable) {
    return module.uses(variable) && module.has_decoration(variable, spv::DecorationBuiltIn) &&
           built_in_name(module.get_decoration(variable, spv::DecorationBuiltIn)) == name;
  });
}

}  // namespace gsb::compiler

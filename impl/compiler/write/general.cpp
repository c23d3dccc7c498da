#include "impl/compiler/write/general.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <regex>
#include <set>
#include <utility>

#include "impl/base/text.hpp"
#include "impl/compiler/passes/count_slice.hpp"

namespace gsb::compiler {
namespace {

constexpr const char* no_instance = "gsb_no_instance";

// The same code with the same numbers, in which inputs and outputs are ordinary global variables.
std::vector<uint32_t> without_interface(const Module& module) {
  std::set<uint32_t> passed;
  for (const auto storage : {spv::StorageClassInput, spv::StorageClassOutput}) {
    for (const uint32_t id : module.variables(storage)) passed.insert({id, module.type_of(id).self});
  }
  std::vector<uint32_t> words(module.ir.spirv.begin(), module.ir.spirv.begin() + 5);
  module.for_each_instruction([&](spv::Op op, Words operands) {
    const bool decorates = op == spv::OpDecorate || op == spv::OpMemberDecorate;
    if (op == spv::OpExecutionMode || op == spv::OpLine || (decorates && passed.contains(operands[0]))) return;
    std::vector<uint32_t> kept(operands.begin(), operands.end());
    if (op == spv::OpEntryPoint) kept = {spv::ExecutionModelVertex, operands[1], 'm'};
    if (op == spv::OpTypePointer || op == spv::OpVariable) {
      uint32_t& storage = kept[op == spv::OpVariable ? 2 : 1];
      if (storage == spv::StorageClassInput || storage == spv::StorageClassOutput) storage = spv::StorageClassPrivate;
    }
    words.push_back(static_cast<uint32_t>(kept.size() + 1) << 16 | op);
    words.insert(words.end(), kept.begin(), kept.end());
  });
  return words;
}

// Makes each of those branches also test that a new global variable is false. Its number is the module's old bound.
std::vector<uint32_t> with_branches_skippable(const std::vector<uint32_t>& module, const std::set<uint32_t>& merges) {
  if (merges.empty()) return module;
  constexpr size_t header_words = 5;
  constexpr size_t bound_word = 3;
  std::vector<uint32_t> words(module.begin(), module.begin() + header_words);
  const auto add = [&](spv::Op op, const Ids& operands) {
    words.push_back(static_cast<uint32_t>(operands.size() + 1) << 16 | op);
    words.insert(words.end(), operands.begin(), operands.end());
  };
  const uint32_t skips = words[bound_word]++;
  uint32_t bool_type = 0;
  uint32_t condition = 0;  // for the branch that comes next
  for (size_t at = header_words; at < module.size(); at += module[at] >> 16) {
    const auto op = static_cast<spv::Op>(module[at] & 0xFFFF);
    const Words all = Words(module).subspan(at + 1, (module[at] >> 16) - 1);
    Ids operands(all.begin(), all.end());
    if (op == spv::OpSelectionMerge && merges.contains(operands[0])) {
      const uint32_t first = std::exchange(words[bound_word], words[bound_word] + 3);
      const uint32_t authors = module[at + (module[at] >> 16) + 1];
      add(spv::OpLoad, {bool_type, first, skips});
      add(spv::OpLogicalNot, {bool_type, first + 1, first});
      add(spv::OpLogicalAnd, {bool_type, condition = first + 2, first + 1, authors});
    }
    if (op == spv::OpBranchConditional && condition != 0) operands[0] = std::exchange(condition, 0);
    add(op, operands);
    if (op == spv::OpTypeBool) {
      bool_type = operands[0];
      const uint32_t pointer_type = words[bound_word]++;
      add(spv::OpTypePointer, {pointer_type, spv::StorageClassPrivate, bool_type});
      add(spv::OpVariable, {pointer_type, skips, spv::StorageClassPrivate});
    }
  }
  return words;
}

// Its global names begin with `prefix`. Uniforms and `structs` are declared elsewhere.
class PlainStage final : public cross::CompilerGLSL {
 public:
  PlainStage(const Module& module, const std::string& prefix, const std::set<std::string>& structs,
             const std::set<uint32_t>& idle_branches)
      : CompilerGLSL(with_branches_skippable(without_interface(module), idle_branches)) {
    if (!idle_branches.empty()) {
      skip_variable = prefix + "gsb_only_counts";
      set_name(static_cast<uint32_t>(module.ir.ids.size()), skip_variable);
    }
    Options wanted;
    wanted.force_zero_initialized_variables = true;
    wanted.enable_row_major_load_workaround = false;
    set_common_options(wanted);
    const Ids resources = module.resources();
    for (uint32_t id = 1; id < module.ir.ids.size(); ++id) {
      const std::string& name = module.get_name(id);
      if (std::ranges::count(resources, id) > 0) {
        set_name(id, name.empty()              ? fmt::format("{}{}", no_instance, id)
                     : name.starts_with("gl_") ? "gsb_" + name
                                               : name);
      } else if (is_global(id)) {
        const std::string stem = name.substr(0, name.find('('));
        set_name(id, structs.contains(name) ? name : prefix + (stem.empty() ? std::to_string(id) : stem));
      }
      const auto* type = maybe_get<cross::SPIRType>(id);
      for (uint32_t i = 0; type != nullptr && type->self == id && i < type->member_types.size(); ++i) {
        const std::string& member = module.get_member_name(id, i);
        set_member_name(id, i, member.starts_with("gl_") ? member.substr(3) : member);
      }
    }
    make_tables_constant(module);
    code = as_functions(compile(), prefix, structs);
  }

  [[nodiscard]] std::string access(const Leaf& leaf, std::optional<uint32_t> vertex = {}) const {
    std::string text = get_name(leaf.variable);
    Ids path = leaf.path;
    if (vertex) path.insert(path.begin(), *vertex);
    const cross::SPIRType* type = &get_variable_data_type(get<cross::SPIRVariable>(leaf.variable));
    for (const uint32_t step : path) {
      const bool is_array = !type->array.empty();
      text += is_array ? fmt::format("[{}]", step) : "." + get_member_name(type->self, step);
      type = &get_type(is_array ? type->parent_type : type->member_types[step]);
    }
    return text;
  }

  std::string code;
  std::string skip_variable;  // while it is true, the idle branches are not taken

 private:
  [[nodiscard]] bool is_global(uint32_t id) const {
    if (const auto* variable = maybe_get<cross::SPIRVariable>(id)) return variable->storage == spv::StorageClassPrivate;
    if (const auto* type = maybe_get<cross::SPIRType>(id))
      return type->basetype == cross::SPIRType::Struct && type->self == id;
    const cross::Types kind = ir.ids[id].get_type();
    return kind == cross::TypeFunction || kind == cross::TypeUndef || kind == cross::TypeConstant;
  }

  // A global array that only its initialiser sets would otherwise be filled anew by every thread.
  void make_tables_constant(const Module& module) {
    std::map<uint32_t, uint32_t> roots;
    std::map<uint32_t, Ids> stored;  // 0 for anything but a whole value at the start of main
    const auto root = [&](uint32_t pointer) { return roots.contains(pointer) ? roots[pointer] : pointer; };
    const uint32_t start = get<cross::SPIRFunction>(ir.default_entry_point).entry_block;
    uint32_t block = 0;
    module.for_each_instruction([&](spv::Op op, Words operands) {
      if (op == spv::OpLabel) block = operands[0];
      if (op == spv::OpAccessChain) roots[operands[1]] = root(operands[2]);
      if (op == spv::OpStore)
        stored[root(operands[0])].push_back(block == start && !roots.contains(operands[0]) ? operands[1] : 0);
      for (size_t i = 3; (op == spv::OpFunctionCall || op == spv::OpExtInst) && i < operands.size(); ++i)
        stored[root(operands[i])].push_back(0);
    });
    for (const uint32_t id : module.variables(spv::StorageClassPrivate)) {
      auto* constant =
          stored[id].size() == 1 && stored[id][0] != 0 ? maybe_get<cross::SPIRConstant>(stored[id][0]) : nullptr;
      if (constant == nullptr || module.type_of(id).array.empty()) continue;
      auto& variable = get<cross::SPIRVariable>(id);
      constant->is_used_as_lut = variable.statically_assigned = variable.remapped_variable = true;
      variable.static_expression = stored[id][0];
    }
  }

  static std::string as_functions(std::string text, const std::string& prefix, const std::set<std::string>& structs) {
    for (const std::string& name : structs) {
      for (size_t at = 0; (at = text.find("struct " + name + "\n")) != std::string::npos;)
        text.erase(at, text.find("};\n", at) + 3 - at);
    }
    text = std::regex_replace(text, std::regex(std::string(no_instance) + "[0-9]+\\."), "");
    return with_words_replaced(text, {{"main", prefix + "main"},
                                      {"gsb_gl_DepthRange", "gl_DepthRange"},
                                      {"EmitVertex", "gsb_emit_outputs"},
                                      {"EndPrimitive", "gsb_end_strip"}});
  }

  void emit_header() override {}
  void emit_uniform(const cross::SPIRVariable& /*variable*/) override {}
  void emit_buffer_block(const cross::SPIRVariable& /*variable*/) override {}
};

std::string emit_strips_glsl(const Stages& stages, const PlainStage& vertex, const PlainStage& geometry) {
  const Interface& interface = stages.interface;
  std::string text = "void gsb_run_vertex(Vertex vertex) {\n";
  for (const Interface::Source& source : interface.sources) {
    std::string columns;
    for (const std::string& field : source.fields) columns += (columns.empty() ? "vertex." : ", vertex.") + field;
    if (!columns.empty())
      text += fmt::format("  {} = {}({});\n", vertex.access(source.input), source.input.type.name(), columns);
  }
  text += "  gsb_vs_main();\n}\n\nvoid emit_strips(Primitive p, int index) {\n";
  for (uint32_t i = 0; i < stages.input_vertices; ++i) {
    text += fmt::format("  gsb_run_vertex(p.v[{}]);\n", i);
    for (const Interface::Link& link : interface.links)
      text += fmt::format("  {} = {};\n", geometry.access(link.to, i), vertex.access(link.from));
  }
  if (interface.primitive_id != 0)
    text += fmt::format("  {} = int(p.id);\n", geometry.access({interface.primitive_id}));
  if (interface.invocation_id != 0) text += fmt::format("  {} = index;\n", geometry.access({interface.invocation_id}));
  return text + "  gsb_gs_main();\n  gsb_end_strip();\n}\n";
}

std::string emit_outputs_glsl(const Stages& stages, const PlainStage& geometry, const Expansion& expansion) {
  const auto value = [&](size_t n) {
    const auto& [output, column] = stages.interface.results[n];
    const Type kept{output.type.scalar == 'b' ? 'u' : output.type.scalar, output.type.rows};
    if (!stages.geometry.uses(output.variable)) return kept.name() + "(0)";
    if (output.type.scalar == 'b') return fmt::format("{}({})", kept.name(), geometry.access(output));
    return geometry.access(output) + (output.type.columns > 1 ? fmt::format("[{}]", column) : "");
  };
  std::string text = "void gsb_emit_outputs() {\n  Varyings v;\n";
  for (size_t i = 0; i < expansion.varyings.size(); ++i)
    text += fmt::format("  v.{} = {};\n", expansion.varyings[i].name, value(i + 1));
  return text + fmt::format("  gsb_emit_vertex({}, v);\n}}\n", value(0));
}

// To count the vertices, the code is run for nothing else, and the driver drops the rest. But Mesa drops one dead `if`
// in each round of its optimiser, so its time grows with the square of their number. Where there are many, they get a
// test that is constant in each copy of the code, and all go in one round. Returns those of the two stages.
std::array<std::set<uint32_t>, 2> branches_to_skip(const Stages& stages) {
  constexpr size_t harmless_branches = 40;
  const CountSlice geometry = slice_for_count(stages.geometry, {});
  std::set<uint32_t> counted;
  for (const Interface::Link& link : stages.interface.links) {
    if (geometry.ids.contains(link.to.variable)) counted.insert(link.from.variable);
  }
  const CountSlice vertex = slice_for_count(stages.vertex, counted);
  if (stages.input_vertices * vertex.idle_branches.size() + geometry.idle_branches.size() <= harmless_branches)
    return {};
  return {vertex.idle_branches, geometry.idle_branches};
}

std::string only_count_glsl(const PlainStage& vertex, const PlainStage& geometry) {
  std::string body;
  for (const PlainStage* stage : {&vertex, &geometry}) {
    if (!stage->skip_variable.empty()) body += fmt::format("  {} = on;\n", stage->skip_variable);
  }
  return body.empty() ? "" : "\nvoid gsb_only_count(bool on) {\n" + body + "}\n";
}

}  // namespace

void write_general(const Stages& stages, const std::set<std::string>& structs, Expansion& expansion) {
  try {
    const auto [vertex_branches, geometry_branches] = branches_to_skip(stages);
    const PlainStage vertex(stages.vertex, "gsb_vs_", structs, vertex_branches);
    const PlainStage geometry(stages.geometry, "gsb_gs_", structs, geometry_branches);
    const std::string only_count = only_count_glsl(vertex, geometry);
    expansion.skips_to_count = !only_count.empty();
    expansion.geometry = glsl_lines(
        fmt::format("\nconst int ELEMENTS = {};\nconst int gsb_max_vertices = {};\n\n// ---- The vertex shader ----\n{}"
                    "// ---- The geometry shader ----\nvoid gsb_emit_outputs();\n\n{}{}\n{}{}",
                    stages.invocations, stages.max_vertices, vertex.code, geometry.code,
                    emit_outputs_glsl(stages, geometry, expansion), emit_strips_glsl(stages, vertex, geometry),
                    only_count),
        "<the translation>");
  } catch (const cross::CompilerError& error) {
    throw Unsupported("{}", error.what());
  }
  expansion.streams = expansion.varies = true;
}

}  // namespace gsb::compiler

#include "impl/compiler/front/declarations.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>

#include "impl/base/text.hpp"
#include "impl/compiler/write/literal.hpp"
#include "impl/effect/names.hpp"

namespace gsb::compiler {
namespace {

// Marks a name of the author's that gsbench's code has too. ShaderBuilder takes the mark off, and renames gsbench's.
constexpr std::string_view authors_mark = "gsb_authors_";

bool is_ours(const std::string& name) {
  static const std::set<std::string> names{"frame",
                                           "prepare",
                                           "corner",
                                           "corner_vertex",
                                           "copy_vertex",
                                           "strip_length",
                                           "strip_corner",
                                           "shape_point",
                                           "shape_turn",
                                           "place_shape",
                                           "pull_corner",
                                           "emit_strips",
                                           "p",
                                           "e",
                                           "v",
                                           "k",
                                           "index",
                                           "point",
                                           "turn",
                                           "vertex",
                                           "primitive",
                                           "slot",
                                           "copy"};
  return names.contains(name) || is_interface_name(name);
}

// A uniform of this name would hide a function that the other stage or gsbench calls.
bool hides_function(const std::string& name) {
  static const std::set<std::string> names{
      "abs",   "all",   "any",    "ceil", "clamp", "cos",     "cross",   "degrees", "distance",  "dot", "exp",
      "floor", "fract", "length", "log",  "max",   "min",     "mix",     "mod",     "normalize", "pow", "radians",
      "round", "sign",  "sin",    "sqrt", "step",  "texture", "inverse", "reflect", "transpose", "tan", "barrier"};
  return names.contains(name);
}

bool is_row_major(const Module& module, const cross::SPIRType& type, uint32_t member) {
  if (module.has_member_decoration(type.self, member, spv::DecorationRowMajor)) return true;
  const cross::SPIRType& inner = module.innermost(module.get_type(type.member_types[member]));
  for (uint32_t i = 0; i < inner.member_types.size(); ++i) {
    if (is_row_major(module, inner, i)) return true;
  }
  return false;
}

// `qualify` gives what comes before a member.
std::string members_glsl(Module& module, const cross::SPIRType& type,
                         const std::function<std::string(uint32_t)>& qualify = {}) {
  std::string text = "{\n";
  for (uint32_t i = 0; i < type.member_types.size(); ++i) {
    const cross::SPIRType& member = module.get_type(type.member_types[i]);
    text += fmt::format("  {}{} {}{};\n", qualify ? qualify(i) : "", module.type_name(member),
                        module.get_member_name(type.self, i), brackets_of(member));
  }
  return text + "}";
}

std::string constant_glsl(Module& module, uint32_t id) {
  const cross::SPIRConstant& constant = module.get_constant(id);
  const cross::SPIRType& type = module.get_type(constant.constant_type);
  if (const std::optional<Type> simple = simple_type(type)) return literal(*simple, numbers_of(module, id));
  std::string parts;
  for (const uint32_t part : constant.subconstants) parts += (parts.empty() ? "" : ", ") + constant_glsl(module, part);
  return fmt::format("{}{}({})", module.type_name(type), brackets_of(type), parts);
}

class SharedScope {
 public:
  SharedScope(const Module* fragment, Compiled& compiled) : compiled_(compiled) {
    for (const uint32_t id : fragment != nullptr ? fragment->resources() : Ids()) {
      if (fragment->get<cross::SPIRVariable>(id).initializer != 0U) initialised_later_.insert(fragment->get_name(id));
    }
    for (const Output& output : compiled.expansion.outputs) outputs_.insert(output.name);
  }

  // With numbers in place of its booleans it would not link with the fragment shader's, so it becomes a second block on
  // the same buffer.
  void rename_blocks_with_booleans(Module& module) {
    for (const uint32_t id : module.resources()) {
      const uint32_t type = module.type_of(id).self;
      const std::string own = module.get_name(type);
      const auto is_boolean = [&](const Variable& each) { return each.block == own && each.type.starts_with('b'); };
      if (!module.is_block(module.type_of(id)) || std::ranges::none_of(compiled_.variables, is_boolean)) continue;
      compiled_.aliases[own + "Numbers"] = own;
      module.set_name(type, own + "Numbers");
      if (module.get_name(id).empty()) module.set_name(id, "the" + own);
      rename_structs_within(module, module.get_type(type));
    }
  }

  void note_names(const Module& module) {
    for (const uint32_t id : module.resources()) {
      const cross::SPIRType& type = module.innermost(module.type_of(id));
      const bool anonymous = module.get_name(id).empty();
      if (!module.is_block(type)) taken_.insert(module.get_name(id));
      for (uint32_t i = 0; anonymous && i < type.member_types.size(); ++i)
        taken_.insert(module.get_member_name(type.self, i));
      note_struct_names(module, type);
    }
  }

  // Once every name is known, since a mark holds for the name wherever it stands.
  void mark_names() {
    Expansion& expansion = compiled_.expansion;
    for (const Output& output : expansion.outputs) {
      taken_.insert(output.name);
      const std::string_view before_members = std::string_view(output.head).substr(0, output.head.find('{'));
      for (const std::string_view word : words_in(before_members)) taken_.emplace(word);
    }
    for (const std::string& name : taken_) {
      if (!is_ours(name)) continue;
      marks_[name] = std::string(authors_mark) + name;
      expansion.renames.insert({{name, "gsb_own_" + name}, {marks_[name], name}});
    }
    for (Output& output : expansion.outputs) output = {marked(output.head), marked(output.name), output.brackets};
    for (Field& field : expansion.varyings) {
      field.variable = marked(field.variable);
      field.member = marked(field.member);
    }
  }

  void declare_all(Module& module) {
    for (const uint32_t id : module.resources()) {
      if (module.uses(id) && !module.get_name(id).starts_with("gl_")) declare(module, id);
    }
  }

  void declare_output_structs(Module& geometry) {
    for (const uint32_t id : geometry.variables(spv::StorageClassOutput)) {
      if (!geometry.get_name(geometry.type_of(id).self).starts_with("gl_"))
        declare_structs(geometry, geometry.type_of(id));
    }
  }

  std::set<std::string> structs;

 private:
  [[nodiscard]] std::string marked(const std::string& text) const { return with_words_replaced(text, marks_); }

  // A local copy has the author's type, and so keeps the author's name.
  static void rename_structs_within(Module& module, const cross::SPIRType& type) {
    for (const uint32_t member : type.member_types) {
      const cross::SPIRType& inner = module.innermost(module.get_type(member));
      if (inner.basetype != cross::SPIRType::Struct || module.get_name(inner.self).ends_with("Numbers")) continue;
      module.set_name(inner.self, module.get_name(inner.self) + "Numbers");
      rename_structs_within(module, inner);
    }
  }

  void note_struct_names(const Module& module, const cross::SPIRType& type) {
    if (type.basetype == cross::SPIRType::Struct) taken_.insert(module.get_name(type.self));
    for (const uint32_t member : type.member_types) note_struct_names(module, module.get_type(member));
  }

  void declare_structs(Module& module, const cross::SPIRType& outer) {
    const cross::SPIRType& type = module.innermost(outer);
    if (type.basetype != cross::SPIRType::Struct) return;
    for (uint32_t i = 0; i < type.member_types.size(); ++i) {
      module.set_member_name(type.self, i, marked(module.get_member_name(type.self, i)));
      declare_structs(module, module.get_type(type.member_types[i]));
    }
    if (module.get_name(type.self).empty()) module.set_name(type.self, fmt::format("GsbUnnamed{}", structs.size()));
    module.set_name(type.self, marked(module.get_name(type.self)));
    if (!module.is_block(type) && structs.insert(module.get_name(type.self)).second)
      compiled_.expansion.resources +=
          fmt::format("struct {} {};\n", module.get_name(type.self), members_glsl(module, type));
  }

  void declare(Module& module, uint32_t id) {
    const cross::SPIRType& type = module.type_of(id);
    const bool is_block = module.is_block(type);
    const std::string own = module.get_name(id);
    declare_structs(module, type);
    const auto [entry, is_new] = names_.try_emplace(is_block ? "block " + module.get_name(type.self) : own, own);
    std::string& name = entry->second;
    const auto is_free = [&] {
      return !is_glsl_keyword(name) && !hides_function(name) && !outputs_.contains(name) &&
             (is_block ? !is_ours(name) && taken_.insert(name).second : name == own || taken_.insert(name).second);
    };
    while (is_new && !name.empty() && !is_free()) name += name.ends_with('_') ? "value" : "_value";
    if (!is_block && name != own) compiled_.aliases[name] = own;
    module.set_name(id, marked(name));
    if (!is_new) return;
    const uint32_t initialiser =
        initialised_later_.contains(name) ? 0U : uint32_t{module.get<cross::SPIRVariable>(id).initializer};
    compiled_.expansion.resources += fmt::format(
        "{}{}{}{}{};\n", is_block ? block_glsl(module, id) : uniform_glsl(module, id), name.empty() ? "" : " ",
        marked(name), brackets_of(type), initialiser != 0 ? " = " + constant_glsl(module, initialiser) : "");
  }

  // Bindings moves the resource elsewhere. But the stages must agree on this, and an export keeps it.
  [[nodiscard]] std::string binding_glsl(const std::string& name) const {
    const auto own = compiled_.bindings.by_name.find(unmarked_name(name, compiled_.aliases));
    if (compiled_.written_for != WrittenFor::OpenGl || own == compiled_.bindings.by_name.end()) return "";
    return fmt::format("binding = {}", own->second.point.number);
  }

  std::string uniform_glsl(Module& module, uint32_t id) const {
    std::vector<std::string> layout{module.image_format(module.type_of(id)), binding_glsl(module.get_name(id))};
    if (module.has_decoration(id, spv::DecorationLocation))
      layout.push_back(fmt::format("location = {}", module.get_decoration(id, spv::DecorationLocation)));
    std::erase(layout, "");
    std::string text = layout.empty() ? "uniform " : fmt::format("layout({}) uniform ", fmt::join(layout, ", "));
    for (const auto& [decoration, word] : {std::pair{spv::DecorationNonWritable, "readonly "},
                                           {spv::DecorationNonReadable, "writeonly "},
                                           {spv::DecorationCoherent, "coherent "},
                                           {spv::DecorationVolatile, "volatile "},
                                           {spv::DecorationRestrict, "restrict "}}) {
      if (module.has_decoration(id, decoration)) text += word;
    }
    return text + module.type_name(module.type_of(id));
  }

  std::string block_glsl(Module& module, uint32_t id) const {
    const cross::SPIRType& type = module.innermost(module.type_of(id));
    const std::pair<std::string, bool> packing = module.packing_of(id);
    const auto qualify = [&](uint32_t i) {
      return (packing.second ? fmt::format("layout(offset = {}) ", module.type_struct_member_offset(type, i)) : "") +
             (is_row_major(module, type, i) ? "layout(row_major) " : "");
    };
    const bool read_only = module.get_buffer_block_flags(id).get(spv::DecorationNonWritable);
    const std::string binding = binding_glsl(module.get_name(type.self));
    return fmt::format("layout({}{}{}) {} {} {}", packing.first, binding.empty() ? "" : ", ", binding,
                       !module.is_storage_block(id) ? "uniform" : (read_only ? "readonly buffer" : "buffer"),
                       module.get_name(type.self), members_glsl(module, type, qualify));
  }

  Compiled& compiled_;
  std::set<std::string> initialised_later_;  // two initialisers must agree to the last bit, so one is enough
  std::set<std::string> outputs_;
  std::set<std::string> taken_;
  std::map<std::string, std::string> marks_;
  std::map<std::string, std::string> names_;
};

}  // namespace

std::string interpolation_of(const cross::Bitset& decorations) {
  std::string text;
  for (const auto& [decoration, word] : {std::pair{spv::DecorationInvariant, "invariant "},
                                         {spv::DecorationFlat, "flat "},
                                         {spv::DecorationNoPerspective, "noperspective "},
                                         {spv::DecorationCentroid, "centroid "},
                                         {spv::DecorationSample, "sample "}}) {
    if (decorations.get(decoration)) text += word;
  }
  return text;
}

std::string declare_output(Module& module, uint32_t variable) {
  const cross::SPIRType& type = module.innermost(module.type_of(variable));
  std::string text;
  for (const auto& [decoration, word] :
       {std::pair{spv::DecorationLocation, "location"}, {spv::DecorationComponent, "component"}}) {
    if (module.has_decoration(variable, decoration))
      text += fmt::format("layout({} = {}) ", word, module.get_decoration(variable, decoration));
  }
  if (!module.is_block(type))
    return text + interpolation_of(module.get_decoration_bitset(variable)) + "out " + module.type_name(type);
  return text + "out " + module.type_name(type) + " " + members_glsl(module, type, [&](uint32_t i) {
           const bool placed = module.has_member_decoration(type.self, i, spv::DecorationLocation);
           return (placed ? fmt::format("layout(location = {}) ",
                                        module.get_member_decoration(type.self, i, spv::DecorationLocation))
                          : "") +
                  interpolation_of(module.get_member_decoration_bitset(type.self, i));
         });
}

std::set<std::string> share_resources(Module& vertex, Module& geometry, const Module* fragment, Compiled& compiled) {
  SharedScope scope(fragment, compiled);
  for (Module* module : {&vertex, &geometry}) scope.rename_blocks_with_booleans(*module);
  for (const Module* module : std::initializer_list<const Module*>{&vertex, &geometry, fragment}) {
    if (module != nullptr) scope.note_names(*module);
  }
  scope.mark_names();
  for (Module* module : {&vertex, &geometry}) scope.declare_all(*module);
  scope.declare_output_structs(geometry);
  return scope.structs;
}

std::string unmarked_name(const std::string& name, const std::map<std::string, std::string>& aliases) {
  if (aliases.contains(name)) return aliases.at(name);
  return name.starts_with(authors_mark) ? name.substr(authors_mark.size()) : name;
}

}  // namespace gsb::compiler

#include "bench/export/language/bindings.hpp"

#include <algorithm>

#include "impl/base/text.hpp"
#include "impl/gl/glsl_syntax.hpp"

namespace gsb {
namespace {

constexpr int vulkans_guaranteed_sets = 4;

int take_lowest_free(std::set<int>& taken, int count = 1, int from = 0) {
  int first = from;
  while (taken.lower_bound(first) != taken.lower_bound(first + count)) ++first;
  for (int i = 0; i < count; ++i) taken.insert(first + i);
  return first;
}

// "lights[2]" gives "lights" and 2.
std::pair<std::string, int> array_and_element(const std::string& name) {
  const std::vector<std::string> parts = split(name.substr(0, name.find(']')), '[');
  return {parts[0], parts.size() > 1 ? static_cast<int>(parse_number(parts[1]).value_or(0)) : 0};
}

// The elements of an array of samplers may have shared one unit. At the author's binding each has its own.
void bind_each_element(const DeclaredBindings& kept, Step& step) {
  for (const Binding& first : std::vector(step.bindings)) {
    const auto own = kept.by_name.find(first.name);
    for (int i = 1; own != kept.by_name.end() && first.kind >= Binding::Sampler && i < own->second.count; ++i) {
      const std::string name = fmt::format("{}[{}]", first.name, i);
      if (std::ranges::count(step.bindings, name, &Binding::name) == 0)
        step.bindings.push_back({first.kind, name, first.slot, first.stock});
    }
  }
}

class OpenGlRenumbering {
 public:
  OpenGlRenumbering(const DeclaredBindings& kept, const Frame& frame) : kept_(kept) {
    for (const auto& [name, binding] : kept.by_name) {
      for (int i = 0; i < binding.count; ++i) authors_[binding.kind].insert(binding.point.number + i);
    }
    taken_ = authors_;
    for (const Step& step : frame.steps) {
      for (const Binding& each : step.bindings) {
        if (!kept.by_name.contains(array_and_element(each.name).first)) taken_[each.kind].insert(each.slot);
      }
    }
  }

  int slot_for(const std::string& name, Binding::Kind kind, int old) {
    const auto [array, element] = array_and_element(name);
    if (kept_.by_name.contains(array)) return kept_.by_name.at(array).point.number + element;
    if (!authors_[kind].contains(old)) return old;
    if (!moved_.contains({kind, old})) moved_[{kind, old}] = take_lowest_free(taken_[kind]);
    return moved_[{kind, old}];
  }

  /// Returns the names of those that have a binding there.
  std::set<std::string> edit(Glsl& source) {
    GlslSyntax syntax(source);
    std::set<std::string> names;
    for (const Declaration& each : syntax.declarations) {
      const bool is_block = each.kind == Declaration::Block;
      for (size_t i = each.qualifiers.first; i < each.qualifiers.end && (is_block || !each.names.empty()); ++i) {
        if (syntax.word(i) != "binding") continue;
        const std::string& name = *names.insert(syntax.word(is_block ? each.type.first : each.names[0].name)).first;
        if (kept_.by_name.contains(name)) continue;
        const Binding::Kind kind =
            !is_block ? Binding::Sampler : (each.storage == "buffer" ? Binding::Storage : Binding::Uniforms);
        const int old = static_cast<int>(parse_number(syntax.word(i + 2)).value_or(0));
        if (const int slot = slot_for(name, kind, old); slot != old) syntax.replace(i + 2, std::to_string(slot));
      }
    }
    source = syntax.edited();
    return names;
  }

 private:
  const DeclaredBindings& kept_;
  std::map<Binding::Kind, std::set<int>> authors_;
  std::map<Binding::Kind, std::set<int>> taken_;  // by anyone
  std::map<std::pair<Binding::Kind, int>, int> moved_;
};

}  // namespace

// GLSL for Vulkan need not differ from OpenGL's, so the bindings of what may be either are kept for both.
DeclaredBindings kept_bindings(const Model& model, Language language) {
  const Effect& effect = *model.effect;
  const bool has_meaning = (effect.written_for == WrittenFor::OpenGl && language.kind <= Language::Vulkan) ||
                           (effect.written_for == WrittenFor::Vulkan && language.kind == Language::Vulkan) ||
                           (effect.written_for == WrittenFor::Direct3D && language.kind == Language::Hlsl);
  if (!effect.original || !has_meaning) return {};
  DeclaredBindings kept = effect.original->bindings;
  for (const auto& [alias, own] : effect.original->aliases) {
    if (kept.by_name.contains(own)) kept.by_name[alias] = kept.by_name.at(own);
    if (kept.push_constants.contains(own)) kept.push_constants[alias] = kept.push_constants.at(own);
    for (auto& [buffer, members] : kept.constant_buffers) {
      if (members.contains(own)) members[alias] = members.at(own);
    }
  }
  // A register holds a texture with one sampler, so its other pairs take free ones.
  std::set<std::string> placed;
  for (const auto& [uniform, pair] : kept.sampled) {
    if (!placed.insert(pair.texture).second) kept.by_name.erase(uniform);
  }
  // In GLSL a block cannot have the name of one of its members.
  for (const auto& [buffer, members] : std::map(kept.constant_buffers)) {
    if (!members.contains(buffer)) continue;
    kept.constant_buffers[buffer + "Buffer"] = members;
    kept.constant_buffers.erase(buffer);
    if (kept.by_name.contains(buffer)) kept.by_name[buffer + "Buffer"] = kept.by_name.at(buffer);
  }
  if (effect.written_for != WrittenFor::OpenGl || language.kind != Language::Vulkan) return kept;
  // OpenGL counts each kind of resource apart, and Vulkan all together.
  std::map<int, Binding::Kind> kinds;
  std::erase_if(kept.by_name, [&](const auto& each) {
    return kinds.try_emplace(each.second.point.number, each.second.kind).first->second != each.second.kind;
  });
  return kept;
}

void keep_opengl_bindings(const DeclaredBindings& kept, Frame& frame) {
  OpenGlRenumbering renumbering(kept, frame);
  std::set<std::string> in_text;
  for (FrameProgram& program : frame.programs) {
    for (ShaderSource& shader : program.source.shaders) in_text.merge(renumbering.edit(shader.glsl));
    for (auto& [uniform, units] : program.uniforms) {
      const std::optional<gl::TextureKind> texture = gl::texture_kind(uniform.type);
      for (size_t i = 0; texture && i < units.size(); ++i)
        units[i] =
            renumbering.slot_for(fmt::format("{}[{}]", uniform.name, i),
                                 texture->is_image ? Binding::Image : Binding::Sampler, static_cast<int>(units[i]));
    }
  }
  for (Step& step : frame.steps) {
    bind_each_element(kept, step);
    for (Binding& each : step.bindings) {
      each.slot = renumbering.slot_for(each.name, each.kind, each.slot);
      each.is_in_text = in_text.contains(array_and_element(each.name).first);
    }
  }
}

std::vector<Slot> kept_storage_slots(const DeclaredBindings& kept) {
  std::vector<Slot> slots;
  for (const auto& [name, binding] : kept.by_name) {
    if (binding.kind == Binding::Storage) slots.push_back({.name = name, .number = binding.point.number});
  }
  return slots;
}

int storage_slot(const std::string& block, char stage, std::vector<Slot>& slots) {
  if (const auto known = std::ranges::find(slots, block, &Slot::name); known != slots.end()) return known->number;
  std::set<int> taken;
  for (const Slot& each : slots) taken.insert(each.number);
  return slots.emplace_back(Slot{block, stage, take_lowest_free(taken)}).number;
}

// Under Vulkan gsbench's own resources get the set after the author's, whose descriptor sets then serve as they are.
Numbering::Numbering(Language language, const DeclaredBindings& kept) : language_(language.kind), kept_(kept) {
  for (const auto& [name, binding] : kept.by_name) {
    own_set_ = std::max(own_set_, std::min(binding.point.set + 1, vulkans_guaranteed_sets - 1));
    for (const char stage : {'v', 'f', 'c'}) {
      const Slot slot{.stage = stage, .is_written = binding.kind == Binding::Image, .set = binding.point.set};
      for (int i = 0; i < (language_ == Language::Vulkan ? 1 : binding.count); ++i)
        taken_[space_of(slot, binding.kind)].insert(binding.point.number + i);
    }
  }
}

// Vulkan counts all resources of a set together. The others count each kind, in each stage.
std::string Numbering::space_of(const Slot& slot, Binding::Kind kind) const {
  if (language_ == Language::Vulkan) return std::to_string(slot.set);
  if (language_ == Language::Msl) return {slot.stage, kind <= Binding::Storage ? 'b' : 't'};
  return {slot.stage, kind == Binding::Uniforms ? 'b' : (slot.is_written ? 'u' : 't')};
}

Slot Numbering::number(Slot slot, Binding::Kind kind) {
  const bool is_vulkan = language_ == Language::Vulkan;
  const auto earlier = std::ranges::find(given_, slot.name, &Slot::name);
  if (const auto own = kept_.by_name.find(slot.name); own != kept_.by_name.end()) {
    const BindingPoint point = slot.part == Slot::Sampler ? own->second.sampler_point : own->second.point;
    slot.set = point.set;
    slot.number = point.number;
  } else if (is_vulkan && earlier != given_.end()) {
    slot.set = earlier->set;
    slot.number = earlier->number;
  } else {
    // Direct3D's first unordered view in a pixel shader comes after the render target.
    const int from = language_ == Language::Hlsl && slot.stage == 'f' && slot.is_written ? 1 : 0;
    slot.set = is_vulkan ? own_set_ : 0;
    slot.number = take_lowest_free(taken_[space_of(slot, kind)], is_vulkan ? 1 : slot.count, from);
  }
  return given_.emplace_back(slot);
}

}  // namespace gsb

#include "bench/export/unity/outline.hpp"

#include <algorithm>

namespace gsb::unity {

Outline::Outline(const hlsl::ShaderLab& shader, const hlsl::Pass& pass, const compiler::Source& source)
    : text(read_pass_text(shader, pass, source)) {
  // The macros come first, since they may spell the names of the others.
  for (const bool of_macros : {true, false}) {
    for (const Definition& each : text.definitions) {
      if (each.is_macro == of_macros) add_names(each);
    }
  }
}

void Outline::add_names(const Definition& definition) {
  std::set<std::string> names = definition.is_macro ? definition.names : expansion_of(definition.names);
  const std::set<std::string> spelt = expansion_of(definition.top_level);
  if (spelt.contains("{") || spelt.contains(";") || spelt.contains("#"))
    names.insert(always_reached);  // it may define anything
  for (const std::string& name : names) by_name_[definition.is_head ? head_of(name) : name].push_back(&definition);
}

const std::vector<const Definition*>& Outline::defining(const std::string& name) const {
  static const std::vector<const Definition*> none;
  const auto found = by_name_.find(name);
  return found == by_name_.end() ? none : found->second;
}

// With every token that the author's macros among them may expand to.
std::set<std::string> Outline::expansion_of(const std::set<std::string>& words) const {
  std::set<std::string> all = words;
  for (std::vector<std::string> waiting(words.begin(), words.end()); !waiting.empty();) {
    const std::string word = std::move(waiting.back());
    waiting.pop_back();
    for (const Definition* macro : defining(word)) {
      if (!macro->is_own) continue;
      for (const std::string& token : macro->tokens) {
        if (all.insert(token).second) waiting.push_back(token);
      }
    }
  }
  return all;
}

bool Outline::may_write_arguments(const std::string& callee) const {
  static const std::set<std::string> intrinsics{"sincos", "modf", "frexp", "GetDimensions"};
  return intrinsics.contains(callee) || std::ranges::any_of(defining(callee), [](const Definition* each) {
           return each->is_macro || each->uses.contains("out") || each->uses.contains("inout");
         });
}

bool Outline::is_static(const std::string& name) const {
  return std::ranges::any_of(defining(name), [](const Definition* each) {
    return each->top_level.contains("static") && !each->top_level.contains("const");
  });
}

Reach Outline::reach(std::vector<std::string> roots) const {
  Reach found;
  roots.emplace_back(always_reached);
  while (!roots.empty()) {
    const std::string name = std::move(roots.back());
    roots.pop_back();
    if (!found.names.insert(name).second) continue;
    for (const Definition* each : defining(name)) {
      roots.insert(roots.end(), each->uses.begin(), each->uses.end());
      found.members.insert(each->members.begin(), each->members.end());
      if (!each->is_own) continue;
      found.pastes_names |= each->tokens.contains("#");
      const auto note_change = [&](const std::string& variable) {
        if (each->static_locals.contains(variable)) found.static_local = each->static_locals.at(variable);
        if (!each->declared.contains(variable) && by_name_.contains(variable)) found.changed.insert(variable);
      };
      std::ranges::for_each(each->assigned, note_change);
      for (const auto& [callee, variable] : each->arguments) {
        if (may_write_arguments(callee) && (is_static(variable) || each->static_locals.contains(variable)))
          note_change(variable);
      }
    }
  }
  return found;
}

}  // namespace gsb::unity

// What a pass's functions may depend on, under any keywords. It may name too much, and never too little.
#pragma once

#include <set>

#include "bench/export/unity/definitions.hpp"

namespace gsb::unity {

struct Reach {
  std::set<std::string> names;    // of functions, variables, types and macros, and the place of each #if
  std::set<std::string> members;  // that are named after a dot
  std::set<std::string> changed;  // the globals that the author's code may write
  std::string static_local;       // the place of one that changes, if there is any
  bool pastes_names = false;      // so that it may reach anything

  [[nodiscard]] bool has(const std::string& name) const { return pastes_names || names.contains(name); }
};

class Outline {
 public:
  /// Throws InputError.
  Outline(const hlsl::ShaderLab& shader, const hlsl::Pass& pass, const compiler::Source& source);

  /// A root is a name, or what head_of() gives.
  [[nodiscard]] Reach reach(std::vector<std::string> roots) const;

  const PassText text;

 private:
  void add_names(const Definition& definition);
  [[nodiscard]] const std::vector<const Definition*>& defining(const std::string& name) const;
  [[nodiscard]] std::set<std::string> expansion_of(const std::set<std::string>& words) const;
  [[nodiscard]] bool is_static(const std::string& name) const;
  [[nodiscard]] bool may_write_arguments(const std::string& callee) const;

  std::map<std::string, std::vector<const Definition*>> by_name_;
};

}  // namespace gsb::unity

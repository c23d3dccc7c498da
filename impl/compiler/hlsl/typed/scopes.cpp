#include "impl/compiler/hlsl/typed/scopes.hpp"

#include <fmt/format.h>

namespace gsb::compiler::hlsl::typed {

Symbol& Scopes::declare(const std::string& name) {
  return is_in_function() ? blocks_.back()[name] : globals_[prefix + name];
}

std::vector<const Symbol*> Scopes::symbols(const std::string& name) const {
  std::vector<const Symbol*> all;
  const auto add = [&](const std::map<std::string, Symbol>& scope, const std::string& key) {
    if (const auto found = scope.find(key); found != scope.end()) all.push_back(&found->second);
  };
  if (name.starts_with("::")) {
    add(globals_, name.substr(2));
    return all;
  }
  for (auto block = blocks_.rbegin(); block != blocks_.rend(); ++block) add(*block, name);
  for (size_t end = prefix.size(); end > 0; --end) {
    if (prefix.substr(0, end).ends_with("::")) add(globals_, prefix.substr(0, end) + name);
  }
  add(globals_, name);
  return all;
}

const Value* Scopes::find_variable(const std::string& name) const {
  for (const Symbol* symbol : symbols(name)) {
    if (symbol->variable) return &*symbol->variable;
  }
  return nullptr;
}

std::optional<Type> Scopes::find_type(const std::string& name) const {
  for (const Symbol* symbol : symbols(name)) {
    if (symbol->type) return symbol->type;
  }
  return built_in_type(name);
}

std::vector<const Function*> Scopes::find_functions(const std::string& name) const {
  for (const Symbol* symbol : symbols(name)) {
    if (!symbol->functions.empty()) return {symbol->functions.begin(), symbol->functions.end()};
  }
  return {};
}

std::vector<const Function*> Scopes::find_methods(const Structure& structure, const std::string& name) const {
  const std::vector<const Function*> own = find_functions("::" + structure.scope + name);
  return own.empty() && structure.base != nullptr ? find_methods(*structure.base, name) : own;
}

std::string Scopes::flat_name(const std::string& name) const {
  std::string flat = prefix + name;
  for (size_t at = 0; (at = flat.find("::", at)) != std::string::npos;) flat.replace(at, 2, "_");
  return flat;
}

std::string Scopes::unique_name(const std::string& stem) { return fmt::format("{}_hlsl{}", stem, ++names_made_); }

}  // namespace gsb::compiler::hlsl::typed

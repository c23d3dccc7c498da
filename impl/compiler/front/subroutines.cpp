#include "impl/compiler/front/subroutines.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/compiler/front/upgrade.hpp"

namespace gsb::compiler {
namespace {

// What the declarations with the word `subroutine` say.
struct Subroutines {
  std::map<std::string, std::string> types;                   // of each uniform
  std::map<std::string, std::vector<std::string>> functions;  // of each type
  bool has_array = false;
};

void blank(std::string& code, size_t first, size_t end) {
  for (size_t at = first; at < std::min(end, code.size()); ++at) code[at] = code[at] == '\n' ? '\n' : ' ';
}

// A type's declaration is left as the prototype of a function of that name.
Subroutines take_declarations(std::string& code) {
  const std::string before = code;
  Subroutines found;
  for (const std::string_view word : words_in(before)) {
    if (word != "subroutine") continue;
    const auto at = static_cast<size_t>(word.data() - before.data());
    const size_t start = before.find_last_of(";}", at) + 1;
    const size_t end = std::min(before.find_first_of(";{", at), before.size());
    const std::string_view rest = trim(std::string_view(before).substr(at + word.size(), end - at - word.size()));
    const std::vector<std::string_view> words = words_in(rest);
    const size_t layout = before.rfind("layout", at);
    const size_t first = layout != std::string::npos && layout >= start ? layout : at;
    if (words.size() > 2 && words[0] == "uniform") {
      for (size_t i = 2; i < words.size(); ++i) found.types[std::string(words[i])] = words[1];
      found.has_array |= rest.find('[') != std::string_view::npos;
      blank(code, first, end + 1);
    } else if (const size_t close = rest.find(')'); rest.starts_with('(') && close != std::string_view::npos) {
      const std::vector<std::string_view> head = words_in(rest.substr(0, rest.find('(', close)));
      for (const std::string_view type : words_in(rest.substr(0, close)))
        found.functions[std::string(type)].emplace_back(head.back());
      blank(code, first, before.find(')', at) + 1);
    } else {
      blank(code, at, at + word.size());
    }
  }
  return found;
}

}  // namespace

std::map<std::string, std::string> fix_subroutines(Glsl& text, const std::map<std::string, std::string>& chosen) {
  std::string code = glsl_text(text);
  Subroutines found = take_declarations(code);
  if (found.has_array || found.types.empty()) return {};
  std::map<std::string, std::string> fixed;
  for (const auto& [uniform, type] : found.types) {
    const std::vector<std::string>& functions = found.functions[type];
    if (functions.empty()) return {};
    fixed[uniform] = chosen.contains(uniform) ? chosen.at(uniform) : functions[0];
    if (std::ranges::count(functions, fixed[uniform]) == 0)
      throw InputError("{}: the subroutine uniform '{}' takes {}, not '{}'", place_of(text, uniform), uniform,
                       fmt::join(functions, " or "), fixed[uniform]);
  }
  // A call may come before the function, so its type's prototype is repeated under its name.
  for (const auto& [uniform, type] : found.types) {
    const std::vector<std::string_view> words = words_in(code);
    const auto named = std::ranges::find(words, type);
    if (named == words.begin() || named == words.end()) return {};
    const auto first = static_cast<size_t>(named[-1].data() - code.data());
    const size_t end = code.find(';', first) + 1;
    std::string prototype = with_words_replaced(code.substr(first, end - first), {{type, fixed[uniform]}});
    std::ranges::replace(prototype, '\n', ' ');
    code.insert(end, prototype);
  }
  text = with_text(text, with_words_replaced(code, fixed));
  return fixed;
}

}  // namespace gsb::compiler

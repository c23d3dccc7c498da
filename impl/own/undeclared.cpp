#include "impl/own/undeclared.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <regex>

#include "impl/base/text.hpp"

namespace gsb {

std::vector<Undeclared> undeclared_in(const std::string& errors) {
  static const std::regex lacking(
      R"x([`'"](\w{1,80})['"] ?:? ?(?:undeclared|no matching overloaded))x"
      R"x(|(?:undefined variable|no function with name|reference to function) [`'"](\w{1,80})['"])x"
      R"x(|^    (\w{1,80})\()x");  // what glslang's linker finds no body for
  static const std::regex place(R"(:\d+: )");
  std::vector<Undeclared> all;
  for (std::string_view rest = errors; !rest.empty();) {
    const std::string line(take_line(rest).substr(0, 1000));
    std::smatch what;
    std::smatch where;
    if (!std::regex_search(line, what, lacking)) continue;
    const std::string name = what[1].str() + what[2].str() + what[3].str();
    const std::string file = std::regex_search(line, where, place) ? where.prefix().str() : "";
    if (std::ranges::count(all, name, &Undeclared::name) == 0) all.push_back({name, file});
  }
  return all;
}

std::string with_loader_hint(const std::string& errors) {
  std::string macros;
  std::string others;
  for (const Undeclared& each : undeclared_in(errors)) {
    if (std::ranges::none_of(each.name, [](char c) { return c >= 'a'; })) {
      macros += fmt::format(" -D {}=VALUE", each.name);
    } else if (!each.name.starts_with("gl_")) {
      others += (others.empty() ? "" : ", ") + each.name;
    }
  }
  std::string text = errors;
  if (!macros.empty())
    text +=
        fmt::format("\nIf your engine defines such macros, give `new`{}, or add \"defines\" to \"shaders\"", macros);
  if (!others.empty())
    text += fmt::format(
        "\nIf your engine puts code in front that declares {}, give `new` --prefix FILE, or add a \"preamble\" to "
        "\"shaders\"",
        others);
  return text;
}

}  // namespace gsb

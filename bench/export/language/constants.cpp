#include "bench/export/language/constants.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <regex>

#include "impl/base/text.hpp"
#include "impl/effect/names.hpp"
#include "impl/scene/interface_glsl.hpp"

namespace gsb {
namespace {

// The uniform's own name where that is sure to be free: "shape_x", for "shape.x".
std::string constant_name(const Assumption& value, const Glsl& shader, Language language) {
  const std::string name = fmt::format("{}", fmt::join(words_in(value.name), "_"));
  const bool is_free = language.kind <= Language::Vulkan && fault_in_glsl_name(name).empty() && !mentions(shader, name);
  return is_free ? name : std::regex_replace("made_for_" + name, std::regex("__+"), "_");
}

// The lines that must come before any declaration.
bool is_preamble(const GlslLine& line) {
  return std::ranges::any_of(std::array{"#version", "#extension", "precision ", "using namespace"},
                             [&](const char* start) { return line.text.starts_with(start); });
}

std::string declaration(const Assumption& value, const std::string& name, const std::string& literal,
                        Language language) {
  const char* qualifiers = language.kind == Language::Hlsl  ? "static const"
                           : language.kind == Language::Msl ? "constant constexpr"
                                                            : "const";
  return fmt::format("{} {} {} = {};", qualifiers, value.scalar == 'b' ? "bool" : glsl_type_name(value.scalar, 1), name,
                     literal);
}

}  // namespace

std::vector<Assumption> values_built_in(const Model& model) {
  const Effect& effect = *model.effect;
  if (effect.original) return effect.assumptions;
  std::vector<Assumption> values;
  for (const Parameter& each : effect.parameters) {
    const std::string& name = each.alias.empty() ? each.name : each.alias;
    const char scalar = each.type == ParameterType::Float ? 'f' : (each.type == ParameterType::Bool ? 'b' : 'i');
    if (each.role == ParameterRole::Constant && mentions(effect.geometry, name))
      values.push_back({name, scalar, model.values.at(each.name)});
  }
  return values;
}

Glsl with_checked_constants(Glsl shader, const std::vector<Assumption>& values, Language language) {
  if (values.empty()) return shader;
  auto place = std::find_if(shader.rbegin(), shader.rend(), is_preamble).base();
  std::vector<std::string> lines;
  std::vector<std::string> tests;
  for (const Assumption& value : values) {
    const std::string literal = dump_json(value.json()) + (value.scalar == 'u' ? "u" : "");
    // An effect in gsbench's format has the constant already.
    const auto own = std::ranges::find_if(shader, [&](const GlslLine& line) {
      const std::vector<std::string_view> words = words_in(line.text);
      return line.text.starts_with("const ") && words.size() > 2 && words[2] == value.name;
    });
    const std::string name = own != shader.end() ? value.name : constant_name(value, shader, language);
    if (own != shader.end()) place = std::max(place, own + 1);
    if (own == shader.end()) lines.push_back(declaration(value, name, literal, language));
    tests.push_back(
        fmt::format("{} == {}{}", name, literal, value.scalar == 'f' && language.kind == Language::Msl ? "f" : ""));
  }
  const std::string test = fmt::format("{}", fmt::join(tests, " && "));
  lines.push_back(
      language.kind == Language::Msl
          ? fmt::format(R"(static_assert({}, "For another value, export it again.");)", test)
          : fmt::format("struct MadeFor {{ int check[{} ? 1 : 0]; }};  // for another value, export it again", test));
  const Glsl added = glsl_lines(fmt::format("{}\n", fmt::join(lines, "\n")), "<the constants>");
  shader.insert(place, added.begin(), added.end());
  return shader;
}

}  // namespace gsb

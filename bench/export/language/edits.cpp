#include "bench/export/language/edits.hpp"

#include "bench/export/language/bindings.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <regex>
#include <set>

#include "bench/export/tidy/names.hpp"
#include "bench/export/tidy/unit.hpp"
#include "impl/base/text.hpp"
#include "impl/gl/glsl_syntax.hpp"

namespace gsb {
namespace {

// Each name is a word, or a word and its member. The tokens in `declaring` stay.
void replace_names(GlslSyntax& syntax, const std::map<std::string, std::string>& names,
                   const std::set<size_t>& declaring = {}) {
  for (size_t i = 0; i < syntax.tokens.size(); ++i) {
    if (declaring.contains(i) || syntax.word(i - 1) == ".") continue;
    const std::string member = syntax.word(i) + syntax.word(i + 1) + syntax.word(i + 2);
    if (names.contains(syntax.word(i))) syntax.replace(i, names.at(syntax.word(i)));
    if (!names.contains(member)) continue;
    syntax.replace(i, names.at(member));
    for (const size_t rest : {i + 1, i + 2}) syntax.replace(rest, "\1");
  }
}

// Takes the qualifier off, and returns how the code names what had it.
std::vector<std::string> take_noperspective(GlslSyntax& syntax, std::set<size_t>& declaring) {
  std::vector<std::string> names;
  for (const Declaration& outer : syntax.declarations) {
    const bool is_block = outer.kind == Declaration::Block;
    const std::string instance = is_block && !outer.names.empty() ? syntax.word(outer.names[0].name) + "." : "";
    for (const Declaration& each : is_block ? outer.members : std::vector{outer}) {
      for (size_t i = each.qualifiers.first; i < each.qualifiers.end; ++i) {
        if (syntax.word(i) != "noperspective" ||
            std::ranges::any_of(each.names, [](const Declarator& one) { return !one.array.empty(); }))
          continue;
        syntax.replace(i, "");
        for (const Declarator& one : each.names) {
          names.push_back(instance + syntax.word(one.name));
          declaring.insert(one.name);
        }
      }
    }
  }
  return names;
}

std::string layout_for(const GlslSyntax& syntax, const Declaration& declaration, const std::string& given,
                       bool keeps_location, std::vector<Slot>& slots, char stage) {
  std::vector<std::string> kept = split(given, ',');
  std::erase_if(kept, [&](const std::string& each) {
    return each.starts_with("binding") || each == "index = 0" || (each.starts_with("location") && !keeps_location);
  });
  if (declaration.storage == "buffer")
    kept.push_back(fmt::format("binding = {}", storage_slot(syntax.word(declaration.type.first), stage, slots)));
  return kept.empty() ? "" : fmt::format("layout({})", fmt::join(kept, ", "));
}

std::string first_lines(const GlslSyntax& syntax, Language language) {
  if (language.kind == Language::Glsl) return fmt::format("#version {} core", language.version);
  std::set<std::string> types{"float", "int"};
  for (const Token& token : syntax.tokens) {
    if (std::regex_match(token.text, std::regex("[iu]?(sampler|image)([23]D|Cube).*"))) types.insert(token.text);
  }
  return fmt::format("#version {} es\nprecision highp {};", language.version, fmt::join(types, ";\nprecision highp "));
}

// With the location of each, or nothing.
std::map<std::string, std::string> varyings_of(const Glsl& source, const std::string& storage) {
  const GlslSyntax syntax(source);
  std::map<std::string, std::string> varyings;
  for (const Declaration& each : syntax.declarations) {
    std::string location;
    for (size_t i = each.qualifiers.first; i < each.qualifiers.end; ++i) {
      if (syntax.word(i) == "location" || syntax.word(i) == "component")
        location += syntax.word(i) + syntax.word(i + 2);
    }
    for (const Declarator& one :
         each.kind == Declaration::Block ? std::vector{Declarator{each.type.first, {}}} : each.names) {
      if (each.storage == storage && !syntax.word(one.name).starts_with("gl_"))
        varyings[syntax.word(one.name)] = location;
    }
  }
  return varyings;
}

bool rename_in(Glsl& source, const std::string& name, const std::string& better) {
  if (std::ranges::count(tokenize(source), better, &Token::text) > 0) return false;
  source = tidy::with_renames(source, {{name, better}});
  return true;
}

}  // namespace

Glsl lines_of(const GlslSyntax& syntax) {
  Glsl lines;
  size_t number = 0;
  for (const GlslLine& line : syntax.edited()) {
    const std::string text = std::regex_replace(line.text, std::regex("\1|\2 *"), "");
    const bool was_blank = trim(syntax.source[number++].text).empty();
    if (was_blank || !trim(text).empty())
      std::ranges::copy(glsl_lines(text + "\n", line.file), std::back_inserter(lines));
  }
  return lines;
}

Glsl ending_with(const Glsl& source, const std::vector<std::string>& statements) {
  GlslSyntax syntax(source);
  const Declaration* main = syntax.find("main");
  if (statements.empty() || main == nullptr) return source;
  // gsbench's own code returns early only with a corner that is left out.
  for (size_t i = main->body.first; i < main->body.end && !std::ranges::any_of(source, tidy::is_generated); ++i) {
    if (syntax.word(i) == "return")
      syntax.replace({i, i + 2}, fmt::format("{{\n{}\nreturn;\n}}", fmt::join(statements, "\n")));
  }
  syntax.replace(main->body.end, fmt::format("{}  {}\n}}", syntax.tokens[main->body.end].column > 0 ? "\n" : "",
                                             fmt::join(statements, "\n  ")));
  return lines_of(syntax);
}

Glsl before_each_emit(const Glsl& source, const std::vector<std::string>& statements) {
  GlslSyntax syntax(source);
  const auto function = std::ranges::find(syntax.declarations, Declaration::Function, &Declaration::kind);
  if (statements.empty() || function == syntax.declarations.end()) return source;
  replace_names(syntax, {{"EmitVertex", "emit_in_opengl_clip_space"}});
  syntax.replace(function->all.first,
                 fmt::format("void emit_in_opengl_clip_space() {{\n  vec4 own = gl_Position;\n  {}\n  EmitVertex();\n  "
                             "gl_Position = own;\n}}\n\n{}",
                             fmt::join(statements, "\n  "), syntax.word(function->all.first)));
  return lines_of(syntax);
}

std::vector<std::string> interpolate_without_perspective(Glsl& vertex, Glsl& fragment) {
  std::set<size_t> declaring;
  GlslSyntax writer(vertex);
  std::vector<std::string> statements = take_noperspective(writer, declaring);
  for (std::string& each : statements)
    each += " *= gl_Position.w;  // no perspective: the fragment shader divides by w again";
  vertex = writer.edited();

  declaring.clear();
  GlslSyntax reader(fragment);
  for (const Declaration& each : reader.declarations) {
    for (const Declaration& member : each.members) {
      for (const Declarator& one : member.names) declaring.insert(one.name);
    }
  }
  std::map<std::string, std::string> divided;
  for (const std::string& name : take_noperspective(reader, declaring))
    divided[name] = "(" + name + " * gl_FragCoord.w)";
  replace_names(reader, divided, declaring);
  fragment = lines_of(reader);
  return statements;
}

Glsl with_samplers_apart(const Glsl& source) {
  GlslSyntax syntax(source);
  const auto is_sampler = [&](const Declaration& member) {
    return syntax.word(member.type.first).find("sampler") != std::string::npos;
  };
  std::map<std::string, std::string> moved;
  for (const Declaration& each : syntax.declarations) {
    const Declaration* type = each.storage == "uniform" && each.kind == Declaration::Variables
                                  ? syntax.find(syntax.word(each.type.first))
                                  : nullptr;
    if (type == nullptr || each.names.size() != 1 || !each.names[0].array.empty() ||
        std::ranges::none_of(type->members, is_sampler))
      continue;
    const std::string& name = syntax.word(each.names[0].name);
    std::string text;
    for (const Declaration& member : type->members) {
      for (const Declarator& one : is_sampler(member) ? member.names : std::vector<Declarator>()) {
        text += fmt::format(" uniform {} {}_{}{};", syntax.spelt(member.type), name, syntax.word(one.name),
                            syntax.spelt(one.array));
        moved[name + "." + syntax.word(one.name)] = name + "_" + syntax.word(one.name);
      }
      if (is_sampler(member)) syntax.replace(member.all, "");
    }
    const bool is_emptied = std::ranges::all_of(type->members, is_sampler);
    if (is_emptied) syntax.replace(type->all, "");
    syntax.replace(each.all, (is_emptied ? "" : syntax.spelt(each.all)) + text);
  }
  replace_names(syntax, moved);
  return lines_of(syntax);
}

Glsl without_varying_blocks(const Glsl& source) {
  GlslSyntax syntax(source);
  std::map<std::string, std::string> moved;
  std::set<size_t> declaring;
  for (const Declaration& block : syntax.declarations) {
    const std::string& name = syntax.word(block.type.first);
    if (block.kind != Declaration::Block || (block.storage != "in" && block.storage != "out") ||
        (!block.names.empty() && !block.names[0].array.empty()))
      continue;
    const std::string instance = block.names.empty() ? "" : syntax.word(block.names[0].name) + ".";
    std::vector<std::string> lines;
    for (const Declaration& member : name == "gl_PerVertex" ? std::vector<Declaration>() : block.members) {
      const std::string qualifiers = syntax.spelt(member.qualifiers);
      for (const Declarator& one : member.names) {
        const std::string& own = moved[instance + syntax.word(one.name)] = name + "_" + syntax.word(one.name);
        lines.push_back(fmt::format("{}{}{} {} {}{};", qualifiers, qualifiers.empty() ? "" : " ",
                                    member.storage.empty() ? block.storage : "", syntax.spelt(member.type), own,
                                    syntax.spelt(one.array)));
      }
    }
    syntax.replace(block.all, fmt::format("{}", fmt::join(lines, "\n")));
    for (size_t i = block.all.first; i < block.all.end; ++i) declaring.insert(i);
  }
  replace_names(syntax, moved, declaring);
  return lines_of(syntax);
}

Glsl with_standard_layouts(const Glsl& source) {
  GlslSyntax syntax(source);
  for (const Declaration& block : syntax.declarations) {
    if (block.kind != Declaration::Block || (block.storage != "uniform" && block.storage != "buffer")) continue;
    const std::string standard = block.storage == "uniform" ? "std140" : "std430";
    bool has_layout = false;
    for (size_t i = block.qualifiers.first; i < block.qualifiers.end; ++i) {
      const bool is_drivers = syntax.word(i) == "shared" || syntax.word(i) == "packed";
      if (is_drivers) syntax.replace(i, standard);
      has_layout |= is_drivers || syntax.word(i).starts_with("std");
    }
    const size_t first = block.all.first;
    if (has_layout) continue;
    syntax.word(first) == "layout" ? syntax.replace(first + 1, "(" + standard + ", ")
                                   : syntax.replace(first, "layout(" + standard + ") " + syntax.word(first));
  }
  return syntax.edited();
}

Glsl in_dialect(const ShaderSource& shader, Language language, std::vector<Slot>& slots) {
  GlslSyntax syntax(shader.glsl);
  const char stage = shader.name[shader.name.rfind('.') + 1];
  for (const Declaration& each : syntax.declarations) {
    const bool keeps_location = (stage == 'v' && each.storage == "in") || (stage == 'f' && each.storage == "out");
    for (size_t i = each.qualifiers.first; i < each.qualifiers.end && each.kind != Declaration::QualifiersOnly; ++i) {
      if (syntax.word(i) != "layout") continue;
      const size_t end = syntax.past_bracket(i + 1);
      const std::string layout = layout_for(syntax, each, syntax.spelt({i + 2, end - 1}), keeps_location, slots, stage);
      syntax.replace({i, end + 1}, layout + (layout.empty() ? "" : " ") + syntax.word(end) + " \2");
    }
    // The calls set every uniform.
    if (language.kind == Language::Essl && each.storage == "uniform" && each.names.size() == 1 &&
        each.names[0].initialised)
      syntax.replace({std::max(each.names[0].name + 1, each.names[0].array.end), each.all.end - 1}, "");
  }
  for (size_t i = 0; i < syntax.tokens.size() && language.version < 400; ++i) {
    if (syntax.word(i) == "precise") syntax.replace(i, "");
  }
  Glsl lines = lines_of(syntax);
  const auto version =
      std::ranges::find_if(lines, [](const GlslLine& line) { return trim(line.text).starts_with("#version"); });
  const Glsl first = glsl_lines(first_lines(syntax, language), lines[0].file);
  if (version != lines.end()) lines.erase(version);
  lines.insert(lines.begin(), first.begin(), first.end());
  return lines;
}

bool link_by_name(std::vector<ShaderSource>& shaders) {
  for (size_t i = 1; i < shaders.size(); ++i) {
    const std::map<std::string, std::string> outputs = varyings_of(shaders[i - 1].glsl, "out");
    for (const auto& input : varyings_of(shaders[i].glsl, "in")) {
      const auto placed = std::ranges::find_if(
          outputs, [&](const auto& each) { return !each.second.empty() && each.second == input.second; });
      const auto output = placed != outputs.end() ? placed : outputs.find(input.first);
      if (output == outputs.end()) return false;
      if (output->first != input.first && !rename_in(shaders[i - 1].glsl, output->first, input.first) &&
          !rename_in(shaders[i].glsl, input.first, output->first))
        return false;
    }
  }
  return true;
}

}  // namespace gsb

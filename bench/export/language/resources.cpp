#include "bench/export/language/resources.hpp"

#include <fmt/ranges.h>

#include <regex>

#include "bench/export/language/edits.hpp"

namespace gsb {
namespace {

bool is_one_uniform(const Declaration& each) {
  return each.storage == "uniform" && each.kind == Declaration::Variables && each.names.size() == 1;
}

// The uniform struct becomes a block, with its members where the author had them.
void make_push_constants(GlslSyntax& syntax, const Declaration& uniform, const BlockLayout& layouts) {
  const Declaration* type = syntax.find(syntax.word(uniform.type.first));
  if (type == nullptr) return;
  std::string members;
  for (const Declaration& member : type->members) {
    for (const Declarator& one : member.names) {
      if (!layouts.contains(syntax.word(one.name)))
        throw Unsupported("'{}' has lost its offset", syntax.word(one.name));
      const MemberLayout& layout = layouts.at(syntax.word(one.name));
      members +=
          fmt::format("  layout(offset = {}{}) {} {}{};\n", layout.offset, layout.is_row_major ? ", row_major" : "",
                      syntax.spelt(member.type), syntax.word(one.name), syntax.spelt(one.array));
    }
  }
  const std::string name = syntax.word(uniform.type.first);
  syntax.replace(type->all, "");
  syntax.replace(uniform.all, fmt::format("layout(push_constant) uniform {} {{\n{}}} {};", name, members,
                                          syntax.word(uniform.names[0].name)));
}

// `uniform sampler2D map` becomes a `texture2D`, and each use of it `sampler2D(map, SAMPLER)`. With no sampler, the
// uses stay as they are.
void take_sampler_off(GlslSyntax& syntax, const Declaration& uniform, const std::string& sampler, bool declares_it) {
  const std::string combined = syntax.word(uniform.type.first);
  const std::string name = syntax.word(uniform.names[0].name);
  syntax.replace(uniform.type.first, std::regex_replace(combined, std::regex("sampler(.*?)(Shadow)?$"), "texture$1"));
  if (sampler.empty()) return;
  if (declares_it)
    syntax.replace(uniform.all.end - 1,
                   fmt::format(";\nuniform sampler{} {};", combined.ends_with("Shadow") ? "Shadow" : "", sampler));
  for (size_t i = uniform.all.end; i < syntax.tokens.size(); ++i) {
    if (syntax.word(i) != name || syntax.word(i - 1) == ".") continue;
    const size_t last = syntax.word(i + 1) == "[" ? syntax.past_bracket(i + 1) - 1 : i;
    const std::string closing = fmt::format(", {})", sampler);
    syntax.replace(i, fmt::format("{}({}{}", combined, name, last == i ? closing : ""));
    if (last != i) syntax.replace(last, "]" + closing);
  }
}

// The block stands where the last of its members did, after any struct that they need.
void gather_constant_buffer(GlslSyntax& syntax, const std::string& name, const BlockLayout& layout) {
  std::vector<const Declaration*> members;
  std::map<int, std::string> by_offset;
  for (const Declaration& each : syntax.declarations) {
    if (!is_one_uniform(each) || !layout.contains(syntax.word(each.names[0].name))) continue;
    const std::string& member = syntax.word(members.emplace_back(&each)->names[0].name);
    by_offset[layout.at(member).offset] =
        fmt::format("  {} {}{};\n", syntax.spelt(each.type), member, syntax.spelt(each.names[0].array));
  }
  std::string text;
  for (const auto& [offset, line] : by_offset) text += line;
  for (const Declaration* each : members)
    syntax.replace(each->all,
                   each != members.back() ? "" : fmt::format("layout(std140) uniform {} {{\n{}}};", name, text));
}

}  // namespace

Glsl with_authors_resources(const Glsl& source, const DeclaredBindings& bindings) {
  GlslSyntax syntax(source);
  std::set<std::string> samplers;
  for (const Declaration& each : syntax.declarations) {
    if (!is_one_uniform(each)) continue;
    const std::string& name = syntax.word(each.names[0].name);
    if (bindings.push_constants.contains(name)) make_push_constants(syntax, each, bindings.push_constants.at(name));
    if (const auto own = bindings.by_name.find(name); own != bindings.by_name.end() && own->second.is_separate)
      take_sampler_off(syntax, each, own->second.sampler, samplers.insert(own->second.sampler).second);
  }
  for (const auto& [name, layout] : bindings.constant_buffers) gather_constant_buffer(syntax, name, layout);
  Glsl lines = lines_of(syntax);
  if (samplers.contains(""))
    lines.insert(lines.begin() + 1, {"#extension GL_EXT_samplerless_texture_functions : require"});
  return lines;
}

}  // namespace gsb

#include "impl/effect/names.hpp"

#include <algorithm>
#include <regex>
#include <set>

#include "impl/base/embedded.hpp"
#include "impl/base/text.hpp"
#include "impl/gl/glsl_syntax.hpp"

namespace gsb {
namespace {

void add_callees(const Glsl& source, std::set<std::string>& callees) {
  const std::vector<Token> tokens = tokenize(source);
  for (size_t i = 1; i + 1 < tokens.size(); ++i) {
    if (tokens[i + 1].text == "(" && tokens[i - 1].text != ".") callees.insert(tokens[i].text);
  }
}

}  // namespace

bool is_glsl_keyword(const std::string& name) {
  static const std::regex keyword(
      "active|asm|atomic_uint|attribute|bool|break|buffer|case|cast|centroid|class|coherent|common|const|continue|"
      "default|discard|do|"
      "double|else|enum|extern|external|false|filter|fixed|flat|float|for|goto|half|highp|if|in|inline|inout|input|int|"
      "interface|"
      "invariant|layout|long|lowp|mediump|namespace|noinline|noperspective|out|output|partition|patch|precise|"
      "precision|public|"
      "readonly|resource|restrict|return|sample|shared|short|sizeof|smooth|static|struct|subroutine|superp|switch|"
      "template|this|"
      "true|typedef|uint|uniform|union|unsigned|using|varying|void|volatile|while|writeonly|GL_.*|"
      "[bdfhiu]?vec[234]|d?mat[234](x[234])?|[iu]?(sampler|image)([123]D|Cube|Buffer).*");
  return std::regex_match(name, keyword);
}

bool is_interface_name(const std::string& name) {
  static const std::set<std::string> names{"Vertex",    "Primitive",         "Varyings",    "Element",
                                           "ELEMENTS",  "CORNERS",           "STRIPS",      "EMITS",
                                           "EMITS_ALL", "EMITS_ALL_OR_NONE", "EMITS_PREFIX"};
  return names.contains(name);
}

std::string fault_in_glsl_name(const std::string& name) {
  const auto allowed = [](char c) {
    return c == '_' || (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
  };
  if (name.empty() || name.size() > 64 || name[0] <= '9' || !std::ranges::all_of(name, allowed) ||
      name.find("__") != std::string::npos || name.starts_with("gl_") || lower(name).starts_with("gsb"))
    return fmt::format("'{}' cannot be a GLSL name: use letters, digits and single '_', not starting with gl_ or gsb",
                       name);
  return is_glsl_keyword(name) ? fmt::format("'{}' is a keyword of GLSL; choose another name", name) : "";
}

std::string fault_in_parameter_name(const std::string& name) {
  static const std::set<std::string> taken{
      "count", "triangles", "time",    "group_size", "batch_size", "target",       "mesh",         "frame",
      "image", "corner",    "prepare", "shade",      "main",       "strip_length", "strip_corner", "corner_vertex"};
  if (taken.contains(name) || is_interface_name(name))
    return fmt::format("gsbench already defines '{}'; choose another name", name);
  return fault_in_glsl_name(name);
}

void rename_hiding_parameters(Effect& effect) {
  std::set<std::string> callees;
  for (const auto& [path, text] : embedded_files()) {
    if (path.ends_with(".glsl") && !path.starts_with("shaders/effects/") && !path.starts_with("shaders/lib/"))
      add_callees(glsl_lines(text, ""), callees);
  }
  for (const Glsl* source : {&effect.geometry, &effect.shade}) add_callees(*source, callees);
  std::map<std::string, std::string> renamed;
  for (Parameter& parameter : effect.parameters) {
    if (callees.contains(parameter.name)) parameter.alias = renamed[parameter.name] = parameter.name + "_value";
  }
  if (renamed.empty()) return;
  for (Glsl* source : {&effect.geometry, &effect.shade}) {
    GlslSyntax syntax(*source);
    std::set<size_t> members;
    for (const Declaration& declaration : syntax.declarations) {
      for (const Declaration& member : declaration.members) {
        for (const Declarator& each : member.names) members.insert(each.name);
      }
    }
    for (size_t i = 0; i < syntax.tokens.size(); ++i) {
      if (renamed.contains(syntax.word(i)) && syntax.word(i + 1) != "(" && syntax.word(i - 1) != "." &&
          !members.contains(i))
        syntax.replace(i, renamed[syntax.word(i)]);
    }
    *source = syntax.edited();
  }
}

}  // namespace gsb

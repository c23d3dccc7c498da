#include "impl/own/guess.hpp"

#include <algorithm>
#include <regex>

#include "impl/base/text.hpp"
#include "impl/effect/names.hpp"
#include "impl/own/own_effect.hpp"

namespace gsb {
namespace {

struct Rule {
  const char* type;
  const char* name;  // looked for in the name, in lower case and without underscores
  const char* feed;  // as JSON
};

// The first that fits is taken.
const std::vector<Rule> attribute_rules{
    {"[iu]?vec[234]|float|u?int", "(id|index|idx)$", R"("index")"},
    {"vec[34]", "norm|nrm|nor$", R"("normal")"},
    {"vec[234]", "uv|tex|coord|^[ai]?n?st$", R"("uv")"},
    {"vec[34]", "col|tint|rgb", R"("color")"},
    {"vec[234]", "pos|vert|point|cent|^[ai]?n?p$", R"("position")"},
    {"vec[34]", "tang", "[1, 0, 0, 1]"},
    {"float|vec2", "size|scale|radius|width|length", R"({"random": [0.02, 0.06]})"},
    {"float|vec[234]", "life|age|seed|rand|phase|angle|rot|vel|alpha|weight", R"("random")"}};

const std::vector<Rule> uniform_rules{
    {"sampler2D", "", R"("image")"},
    {"mat4\\[.*", "shadow|light|cube|cascade|layer|face|view|proj", R"("layer_view_projections")"},
    {"mat4", "inv.*(viewproj|vp)|(viewproj|vp).*inv", R"("inverse_view_projection")"},
    {"mat4", "inv.*view|view.*inv", R"("inverse_view")"},
    {"mat[34]", "inv.*proj|proj.*inv", R"("?")"},
    {"mat4", "mvp|pvm|wvp|view.*proj|proj.*view|clip|^[ugm]?(vp|pv)|transform|^[ugm]?mat(rix)?$|camera",
     R"("view_projection")"},
    {"mat4", "proj|persp|^[ugm]?p(mat.*)?$", R"("projection")"},
    {"mat[34]", "view|^[ugm]?m?v(mat.*)?$", R"("view")"},
    {"mat[34]", "model|world|normal|object|^[ugm]?m(mat.*)?$", R"("identity")"},
    {"vec[34]", "(cam|view).*right", R"("right")"},
    {"vec[34]", "(cam|view).*up", R"("up")"},
    {"vec[34]", "eye|cam.*pos|viewpos|camera", R"("eye")"},
    {"i?vec[24]", "viewport|resolution|screen|window|winscale", R"("viewport")"},
    {"vec3", "light.*dir", "[0.3, 0.7, 0.65]"},
    {"vec3", "light.*pos", "[2, 3, 4]"},
    {"vec3", "col|tint|ambient|diffuse", "[0.9, 0.7, 0.3]"},
    {"vec4", "col|tint|ambient|diffuse", "[0.9, 0.7, 0.3, 1]"},
    {"float", "time|^[ugi]?t$", R"("time")"},
    {"float", "far", R"("far")"},
    {"float", "near", R"("near")"},
    {"float", "aspect|alpha|opacity", "1"}};

Json first_fitting(const std::vector<Rule>& rules, const std::string& type, const std::string& name) {
  std::string plain = lower(name.substr(name.rfind('.') + 1));
  std::erase(plain, '_');
  for (const Rule& rule : rules) {
    if (std::regex_match(type.substr(0, 100), std::regex(rule.type)) &&
        std::regex_search(plain.substr(0, 100), std::regex(rule.name)))
      return Json::parse(rule.feed);
  }
  return "?";
}

class Guesser {
 public:
  void add(const std::string& section, const std::string& name, const std::string& type) {
    if (guesses.manifest[section].contains(name)) return;
    Json feed = section == "buffers" ? Json("?")
                                     : first_fitting(section == "inputs" ? attribute_rules : uniform_rules, type, name);
    if (feed == "?" && section == "uniforms" && type == "float") feed = add_parameter(name.substr(name.rfind('.') + 1));
    if (feed == "layer_view_projections")
      views = static_cast<int>(std::clamp(parse_number(type.substr(5, type.size() - 6)).value_or(4), 1.0, 16.0));
    guesses.manifest[section][name] = feed;
    guesses.made.emplace_back(name, feed);
  }

  Guesses guesses;
  int views = 4;

 private:
  // A lone number is most often a length, in world units or in pixels.
  std::string add_parameter(std::string name) {
    static const std::regex taken("count|triangles|target|mesh|frame|corner|prepare|shade|.*__.*|gsb.*");
    if (std::regex_match(name, taken) || is_glsl_keyword(name) || is_interface_name(name) ||
        std::ranges::count(uniform_sources(), name) > 0)
      name = fmt::format("number{}", guesses.made.size());
    const bool pixels = std::regex_search(lower(name), std::regex("pixel|thick|line_?width"));
    guesses.manifest["parameters"][name] = {
        {"type", "float"}, {"default", pixels ? 3 : 0.1}, {"min", -1000}, {"max", 1000}};
    return name;
  }
};

}  // namespace

Guesses guess_manifest(const compiler::Compiled& compiled) {
  Guesser guesser;
  for (const compiler::Variable& each : compiled.variables) {
    if (each.used && !each.initialised)
      guesser.add(each.section, (each.block.empty() ? "" : each.block + ".") + each.name, each.type);
  }
  Guesses& guesses = guesser.guesses;
  const auto set = [&](const char* key, const Json& value) {
    guesses.made.emplace_back(key, guesses.manifest[key] = value);
  };
  if (compiled.writes_layer) {
    set("target", guesser.views == 6 ? "cube" : "array");
    if (guesser.views != 6) set("layers", guesser.views);
  }
  if (compiled.writes_viewport) set("viewports", guesser.views);
  // With only one of the two, there is no other way for the camera to reach the picture.
  Json& uniforms = guesses.manifest["uniforms"];
  if (uniforms.is_null()) uniforms = Json::object();
  if (std::ranges::count(uniforms, "view") == 0) {
    for (auto& [name, feed] : guesses.made) {
      if (feed == "projection") uniforms[name] = feed = "view_projection";
    }
  }
  guesses.manifest["sweep"] = "fit";
  return guesses;
}

}  // namespace gsb

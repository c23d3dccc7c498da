#include "impl/own/unity/unity_engine.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "impl/base/embedded.hpp"
#include "impl/base/files.hpp"
#include "impl/base/text.hpp"
#include "impl/own/feeds.hpp"
#include "impl/own/unity/pass_state.hpp"

namespace gsb {
namespace {

using compiler::hlsl::KeywordSet;
using compiler::hlsl::Property;

// "_Color.r" to "_Color.a".
std::vector<std::string> parameters_of(const Property& property) {
  const std::string name = parameter_of_property(property.name);
  if (property.numbers.size() == 1) return {name};
  std::vector<std::string> names;
  for (size_t i = 0; i < property.numbers.size(); ++i)
    names.push_back(name + "." + (property.kind == Property::Colour ? "rgba" : "xyzw")[i]);
  return names;
}

// The keyword that Unity's inspector turns on for that value, or nothing.
std::string keyword_of(const Property& property, double value) {
  for (const auto& [attribute, arguments] : property.attributes) {
    const std::string name = attribute.starts_with("material") ? attribute.substr(8) : attribute;
    const bool names_it = !arguments.empty() && !arguments[0].empty();
    if (name == "toggle" && value != 0) return names_it ? arguments[0] : upper(property.name) + "_ON";
    if (name == "toggleoff" && value == 0) return names_it ? arguments[0] : upper(property.name) + "_OFF";
    if (name != "keywordenum" || value < 0 || value >= static_cast<double>(arguments.size())) continue;
    std::string keyword = upper(property.name + "_" + arguments[static_cast<size_t>(value)]);
    std::ranges::replace(keyword, ' ', '_');
    return keyword;
  }
  return "";
}

// What Unity binds where nothing else is, by the name in the property.
Feed default_texture(const std::string& name, const std::string& place) {
  static const std::map<std::string, std::vector<double>> colours{
      {"white", {1, 1, 1, 1}}, {"black", {0, 0, 0, 0}}, {"bump", {0.5, 0.5, 1, 0.5}}, {"red", {1, 0, 0, 0}}};
  constexpr int side = 4;  // as Texture2D.whiteTexture has
  return {.numbers = colours.contains(name) ? colours.at(name) : std::vector(4, 0.5),
          .place = place,
          .is_implied = true,
          .side = side};
}

// Its numbers are known only once the texture is bound. Those here give it its shape.
Feed texel_size_of(const std::string& texture, const std::string& place) {
  return {.kind = Feed::TexelSize, .name = texture, .numbers = {1, 1, 1, 1}, .place = place, .is_implied = true};
}

bool is_main_texture(const Property& property) {
  return property.attributes.contains("maintexture") || property.name == "_MainTex" || property.name == "_BaseMap";
}

void add_implied(const Json& feeds, const std::string& section, const std::string& place, Effect& effect) {
  for (const auto& [name, node] : JsonNode::parse(dump_json(feeds), place).members()) {
    Feed feed = read_feed(node, section, effect.parameters);
    std::tie(feed.is_implied, feed.place) = std::pair(true, place);
    feeds_in(effect, section).try_emplace(name, feed);
  }
}

}  // namespace

std::string parameter_of_property(const std::string& name) {
  static const std::set<std::string> taken{"count", "triangles", "time", "group_size", "batch_size", "target", "mesh"};
  return taken.contains(name) ? "my_" + name : name;
}

UnityEngine::UnityEngine(std::vector<compiler::Source> sources)
    : shader(sources[0].reader->text(sources[0].files.back()), sources[0].files.back()),
      pass(shader.choose(sources[0].pass)) {
  given = std::move(sources);
  hash = glsl_code(shader.lines({0, shader.text.size()}));
  for (const Property& property : shader.properties) add_parameters(property);
  const Values values = defaults();
  state_of_pass(pass, values);  // only to refuse a bad one now
  for (const KeywordSet& set : pass.keywords) {
    for (const std::string& keyword : set.keywords) {
      const double is_on = keyword == chosen_by_properties(set, values) ? 1 : 0;
      if (!values.contains(keyword) && keyword == parameter_of_property(keyword))
        parameters.push_back({keyword, "A keyword", ParameterType::Bool, ParameterRole::Constant, is_on, 0, 1, {}});
    }
  }
}

void UnityEngine::add_parameters(const Property& property) {
  const auto names_it = [&](const auto& command) {
    return std::ranges::count(command.second.words, "[" + property.name + "]") > 0;
  };
  // What chooses a keyword or the state cannot change within a workload.
  const bool is_constant =
      !(keyword_of(property, 0) + keyword_of(property, 1)).empty() || std::ranges::any_of(pass.state, names_it);
  const std::vector<std::string> names = parameters_of(property);
  for (size_t i = 0; i < names.size(); ++i) {
    const bool is_whole = property.kind == Property::Whole;
    const double initial = is_whole ? std::trunc(std::clamp(property.numbers[i], -2e9, 2e9)) : property.numbers[i];
    std::vector<double> range = property.range.empty() ? std::vector{-1e6, 1e6} : property.range;
    if (property.kind == Property::Colour) range = {0, property.attributes.contains("hdr") ? 1000.0 : 1.0};
    // Unity lets a default lie outside its range.
    parameters.push_back({names[i],
                          valid_utf8(property.label),
                          is_whole ? ParameterType::Int : ParameterType::Float,
                          is_constant ? ParameterRole::Constant : ParameterRole::Uniform,
                          initial,
                          std::min({range[0], range[1], initial}),
                          std::max({range[0], range[1], initial}),
                          {}});
  }
}

std::string UnityEngine::chosen_by_properties(const KeywordSet& set, const Values& values) const {
  for (const std::string& keyword : set.keywords) {
    if (given[0].defines.contains(keyword)) return keyword;
  }
  for (const Property& property : shader.properties) {
    std::string keyword =
        property.numbers.size() == 1 ? keyword_of(property, values.at(parameter_of_property(property.name))) : "";
    if (std::ranges::count(set.keywords, keyword) > 0) return keyword;
  }
  return set.may_be_off ? "" : set.keywords[0];
}

// A keyword's own parameter wins where it has been changed, and otherwise the properties choose.
std::set<std::string> UnityEngine::keywords(const compiler::hlsl::Pass& of, const Values& values) const {
  const auto is_changed_to = [&](const std::string& keyword, double value) {
    const auto own = std::ranges::find(parameters, keyword, &Parameter::name);
    return own != parameters.end() && own->type == ParameterType::Bool && own->initial != value &&
           values.at(keyword) == value;
  };
  std::set<std::string> all;
  for (const KeywordSet& set : of.keywords) {
    std::string chosen = chosen_by_properties(set, values);
    if (is_changed_to(chosen, 0))
      chosen = set.may_be_off ? "" : set.keywords[chosen == set.keywords[0] ? 1 % set.keywords.size() : 0];
    for (const std::string& keyword : set.keywords) chosen = is_changed_to(keyword, 1) ? keyword : chosen;
    if (!chosen.empty()) all.insert(chosen);
  }
  return all;
}

Values UnityEngine::with_keyword(Values values, const std::string& keyword, bool is_on) const {
  const Values initial = defaults();
  for (const KeywordSet& set : pass.keywords) {
    if (std::ranges::count(set.keywords, keyword) == 0) continue;
    for (const std::string& each : set.keywords) values[each] = initial.at(each);
    for (const Property& property : shader.properties) {
      const std::string name = parameter_of_property(property.name);
      const auto chooses = [&](double value) {
        return std::ranges::count(set.keywords, keyword_of(property, value)) > 0;
      };
      if (values.contains(name) && (chooses(0) || chooses(1))) values[name] = initial.at(name);
    }
  }
  values[keyword] = is_on ? 1 : 0;
  return values;
}

std::vector<compiler::Source> UnityEngine::sources(const Values& values) const {
  std::vector<compiler::Source> all = given;
  for (compiler::Source& source : all) {
    source.pass = std::to_string(pass.number);
    for (const Parameter& each : parameters) {
      if (each.type == ParameterType::Bool) source.defines.erase(each.name);
    }
    for (const std::string& keyword : keywords(pass, values)) source.defines[keyword] = "1";
  }
  return all;
}

Engine::Variants UnityEngine::variants(const std::vector<compiler::Source>& sources, size_t most) const {
  std::vector<std::vector<compiler::Source>> all{sources};
  for (const KeywordSet& set : pass.keywords) {
    std::vector<std::string> choices = set.keywords;
    if (set.may_be_off) choices.emplace_back();
    if (all.size() * choices.size() > most) return std::nullopt;
    for (const std::vector<compiler::Source>& before : std::exchange(all, {})) {
      for (const std::string& chosen : choices) {
        for (compiler::Source& source : all.emplace_back(before)) {
          for (const std::string& keyword : set.keywords) source.defines.erase(keyword);
          if (!chosen.empty()) source.defines[chosen] = "1";
        }
      }
    }
  }
  return all;
}

// A material has a picture on its main texture, and that is the one that --texture replaces.
Json UnityEngine::property_feeds() const {
  auto main = std::ranges::find_if(shader.properties, is_main_texture);
  if (main == shader.properties.end()) main = std::ranges::find(shader.properties, "white", &Property::texture);
  Json feeds = Json::object();
  for (const Property& property : shader.properties) {
    if (property.kind != Property::Texture) {
      const std::vector<std::string> names = parameters_of(property);
      feeds[property.name] = names.size() == 1 ? Json(names[0]) : Json(names);
      continue;
    }
    if (main != shader.properties.end() && &property == &*main) feeds[property.name] = "image";
    feeds[property.name + "_ST"] = feeds[property.name + "_HDR"] = {1, 1, 0, 0};
  }
  return feeds;
}

void UnityEngine::supply(Effect& effect) const {
  effect.staging.axes = Axes::Unity;
  effect.has_material = true;
  Json inputs{{"POSITION", "position"}, {"NORMAL", "normal"}, {"TANGENT", "tangent"}, {"COLOR", "color"}};
  for (int i = 0; i < 8; ++i) inputs[fmt::format("TEXCOORD{}", i)] = "uv";
  add_implied(inputs, "inputs", shader.file, effect);
  add_implied(property_feeds(), "uniforms", shader.file, effect);
  for (const Property& property : shader.properties) {
    if (property.kind != Property::Texture) continue;
    effect.uniforms.try_emplace(property.name, default_texture(property.texture, shader.file));
    effect.uniforms.try_emplace(property.name + std::string(texel_size_suffix),
                                texel_size_of(property.name, shader.file));
  }
  add_implied(Json::parse(embedded_files().at("shaders/unity/uniforms.json")), "uniforms", shader.file, effect);
}

RenderState UnityEngine::state(const Values& values) const { return state_of_pass(pass, values).state; }

void UnityEngine::complete(Effect& effect, const compiler::Compiled& compiled, const Values& values) const {
  if (!effect.original) return;
  // A keyword may bring in a variable that no manifest has, and Unity runs that too.
  std::vector<std::string> names;
  const auto leave_unset = [&](const std::string& name, const Feed& feed) {
    if (effect.uniforms.try_emplace(name, feed).second) names.push_back(name);
  };
  for (const compiler::Variable& each : compiled.variables) {
    if (each.section != "uniforms" || !each.used || each.initialised || each.written ||
        find_feed(effect.uniforms, each.block.empty() ? "" : each.block + ".", each.name) != effect.uniforms.end())
      continue;
    if (each.name.ends_with(texel_size_suffix)) {  // of a texture that is no property
      const std::string texture = each.name.substr(0, each.name.size() - texel_size_suffix.size());
      effect.uniforms[each.name] = texel_size_of(texture, shader.file);
      leave_unset(texture, default_texture("", shader.file));
    } else if (each.type.find("sampler") != std::string::npos) {
      leave_unset(each.name, default_texture("", shader.file));
    } else {
      leave_unset(each.name, {.numbers = {0}, .place = shader.file, .is_implied = true});
    }
  }

  effect.original->packs_tightly = true;
  const bool writes_id = std::ranges::count(effect.varyings, "gl_PrimitiveID", &Field::recorded_as) > 0;
  const bool can_be_rewritten = !effect.adjacency && !compiled.writes_layer && !compiled.writes_viewport &&
                                !writes_id && (!effect.is_instanced() || effect.idle);
  effect.original->language = can_be_rewritten ? "unity" : "hlsl";
  std::string& caveat = effect.original->caveat;
  caveat = fmt::format("The times are OpenGL's, for {} cross-compiled, and not Unity's.",
                       shader.passes.size() > 1 ? pass.title() + " alone," : "HLSL that was");
  caveat +=
      can_be_rewritten
          ? " The replacement for Unity is not the code that is timed here, and may be slower: `shaders` times it."
          : " gsbench cannot rewrite this shader for Unity, so its replacement comes as plain HLSL.";
  if (!compiled.stood_in.empty())
    caveat += " gsbench stands in for Unity's includes, with simple lighting: one light, and no shadows or fog.";
  if (compiled.stages.size() < 3) caveat += " The fragment shader is left out, so only depth is drawn.";
  if (!given[0].spirv.empty() || !given[1].spirv.empty())
    caveat += " Its code comes from SPIR-V, which no keyword or edit changes.";
  if (const std::vector<std::string> lost = state_of_pass(pass, values).not_kept; !lost.empty())
    caveat += fmt::format(" Of the pass's state, this is not kept: {}.", fmt::join(lost, "; "));
  if (!names.empty())
    caveat += fmt::format(" Nothing sets {}, so that is 0 or grey, as in Unity.", fmt::join(names, ", "));
}

}  // namespace gsb

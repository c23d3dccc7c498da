#include "bench/export/unity/pass_study.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "impl/base/files.hpp"
#include "impl/base/text.hpp"
#include "impl/load.hpp"
#include "impl/look/doubt.hpp"
#include "impl/own/own_effect.hpp"
#include "impl/own/sources.hpp"

namespace gsb::unity {
namespace {

constexpr double sample_primitives = 600;

EffectFolder folder_of(const Effect& effect) { return {to_text(effect.reader->folder() / ""), effect.reader}; }

// The manifest is the main pass's, so another pass takes only what it has a use for.
SharedEffect effect_for(const Asked& asked, const PassStudy& study) {
  Json manifest = parse_json(asked.effect->reader->text(asked.effect->files[0]), asked.effect->files[0]);
  for (const char* key : {"sweep", "port", "state"}) manifest.erase(key);
  manifest["shaders"]["pass"] = study.pass().number;
  std::set<std::string> words;
  for (const Variant& variant : study.variants) {
    for (const hlsl::ReadStage& stage : variant.program->stages) {
      for (const Token& token : stage.unit->tokens) words.insert(token.text);
    }
  }
  for (const std::string section : {"inputs", "uniforms", "buffers", "parameters"}) {
    const Json all = manifest.value(section, Json::object());
    for (const auto& [name, value] : all.items()) {
      const bool is_of_use =
          section == "parameters" ? value.contains("type") : words.contains(name.substr(0, name.find_first_of(".[")));
      if (!is_of_use) manifest[section].erase(name);
    }
  }
  Effect effect = load_own_effect(dump_json(manifest), folder_of(*asked.effect), load_port);
  for (auto& [name, feed] : effect.uniforms) {
    if (asked.effect->uniforms.contains(name)) feed = asked.effect->uniforms.at(name);  // which may be a stand-in
  }
  effect.assumes_values = false;  // since any material may use the code
  effect.files.insert(effect.files.begin(), asked.effect->files[0]);
  return std::make_shared<const Effect>(std::move(effect));
}

Values taken_over(Values own, const Values& given) {
  for (auto& [name, value] : own) value = given.contains(name) ? given.at(name) : value;
  return own;
}

void add_scene(const Asked& asked, const SharedEffect& effect, const Values& of_variant, Variant& variant) {
  Values values = taken_over(taken_over(effect->defaults(), asked.values), of_variant);
  values[effect->parameters[0].name] = sample_primitives;
  if (const Parameter* instances = effect->instances_parameter()) values[instances->name] = 1;
  if (effect->takes_draws()) values["draws"] = 1;
  const Assets generated{.mesh = nullptr, .texture = asked.assets.texture, .seed = asked.assets.seed};
  const Model model = asked.device.model(effect, values, generated);
  require_ending_loops(asked.device, model, generated);
  variant.scene = std::make_unique<Scene>(asked.device, model, generated, Size{384, 384});
}

bool have_one_text(const Variant& a, const Variant& b) {
  return std::ranges::equal(a.program->linked.texts, b.program->linked.texts, {}, glsl_text, glsl_text);
}

}  // namespace

ReadText text_reader(const compiler::Source& source) {
  return [reader = source.reader](const std::string& file) { return reader->text(file); };
}

std::vector<compiler::Source> sources_of(const Effect& effect) {
  return read_sources(JsonNode::parse(effect.reader->text(effect.files[0]), effect.files[0]).at("shaders"),
                      folder_of(effect));
}

std::vector<compiler::Source> Asked::sources() const { return sources_of(*effect); }

PassStudy::PassStudy(const Asked& asked, size_t number) {
  std::vector<compiler::Source> sources = asked.sources();
  for (compiler::Source& source : sources) std::tie(source.pass, source.spirv) = std::pair(std::to_string(number), "");
  engine = std::make_unique<UnityEngine>(sources);
  std::vector<Values> settings;
  const auto add = [&](const std::string& keyword, const std::string& condition, const Values& values) {
    Variant variant{keyword, condition, engine->sources(values), nullptr};
    variant.program = std::make_unique<hlsl::HlslProgram>(hlsl::by_stage(variant.sources), text_reader(sources[0]));
    if (!variants.empty() && have_one_text(variant, variants[0])) return;
    variants.push_back(std::move(variant));
    settings.push_back(values);
  };
  const Values values = taken_over(engine->defaults(), asked.values);
  add("", "", values);
  const std::set<std::string> are_on = engine->keywords(pass(), values);
  for (const Parameter& each : engine->parameters) {
    if (each.type != ParameterType::Bool) continue;
    const bool is_on = are_on.contains(each.name);
    try {
      add(each.name, fmt::format("{}defined({})", is_on ? "!" : "", each.name),
          engine->with_keyword(values, each.name, !is_on));
    } catch (const InputError&) {
      unread.push_back(each.name);
    }
  }
  SharedEffect effect;
  for (size_t i = 0; i < variants.size(); ++i) {
    try {
      if (!effect) effect = effect_for(asked, *this);
      add_scene(asked, effect, settings[i], variants[i]);
    } catch (const Error& error) {
      std::string_view text = error.what();
      variants[i].why_no_scene = take_line(text);
    }
  }
}

}  // namespace gsb::unity

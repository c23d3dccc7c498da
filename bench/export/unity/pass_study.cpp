#include "bench/export/unity/pass_study.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "impl/base/files.hpp"
#include "impl/base/paths.hpp"
#include "impl/base/text.hpp"
#include "impl/compiler/process.hpp"
#include "impl/load.hpp"
#include "impl/look/doubt.hpp"
#include "impl/own/own_effect.hpp"
#include "impl/own/sources.hpp"

namespace gsb::unity {
namespace {

constexpr double sample_primitives = 600;
constexpr size_t most_combinations = 64;  // each is preprocessed, and each text that comes of it is analysed
constexpr size_t most_signatures = 256;   // which are only preprocessed
constexpr size_t most_scenes = 6;         // for the second check
constexpr const char* outputs_file = "gsbench-outputs.hlsl";

EffectFolder folder_of(const Effect& effect) { return {to_text(effect.reader->folder() / ""), effect.reader}; }

// The manifest is the main pass's, so another pass takes only what it has a use for.
SharedEffect effect_for(const Asked& asked, const PassStudy& study) {
  Json manifest = parse_json(asked.effect->reader->text(asked.effect->files[0]), asked.effect->files[0]);
  for (const char* key : {"sweep", "port", "state"}) manifest.erase(key);
  manifest["shaders"]["pass"] = study.pass().number;
  manifest["shaders"]["unity"] = to_text(
      whole_path(to_path(study.engine->shader.file)).lexically_relative(whole_path(asked.effect->reader->folder())));
  manifest["shaders"].erase("spirv");
  const Reach of_fragment = study.outline->reach({study.pass().entry("fragment")});
  const auto is_named = [&](const std::string& name) { return study.of_both.has(name) || of_fragment.has(name); };
  for (const std::string section : {"inputs", "uniforms", "buffers", "parameters"}) {
    const Json all = manifest.value(section, Json::object());
    for (const auto& [name, value] : all.items()) {
      const bool is_of_use =
          section == "parameters" ? value.contains("type") : is_named(name.substr(0, name.find_first_of(".[")));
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
  const Assets generated = asked.generated();
  const Model model = asked.device.model(effect, values, generated);
  require_ending_loops(asked.device, model, generated);
  variant.scene = std::make_unique<Scene>(asked.device, model, generated, Size{384, 384});
}

// Nothing if no parameters give those macros.
std::optional<Values> values_for(const PassStudy& study, const Variant& variant, Values values) {
  for (size_t i = 0; i < study.switches.size(); ++i) {
    const std::vector<Switch::Choice>& choices = study.switches[i].choices;
    const size_t choice = variant.combinations[0][i];
    const bool is_on = !choices[choice].macro.empty();
    const std::string& keyword = choices[is_on ? choice : 0].macro;
    if (choice != 0 && values.contains(keyword)) values = study.engine->with_keyword(values, keyword, is_on);
  }
  const bool is_it =
      study.engine->sources(values)[0].defines == variant.sources[0].defines && variant.sources[0].undefined.empty();
  return is_it ? std::optional(values) : std::nullopt;
}

void add_scenes(const Asked& asked, const Values& usual, PassStudy& study) {
  SharedEffect effect;
  size_t count = 0;
  for (Variant& variant : study.variants) {
    const std::optional<Values> values = values_for(study, variant, usual);
    if (!values || !variant.why_no_scene.empty() || count++ >= most_scenes) continue;
    try {
      if (!effect) effect = effect_for(asked, study);
      add_scene(asked, effect, *values, variant);
    } catch (const Error& error) {
      std::string_view text = error.what();
      variant.why_no_scene = take_line(text);
    }
  }
}

// The members of the geometry's vertex that the fragment function may read; nothing if it may read any.
std::optional<std::set<std::string>> members_shaded(const PassStudy& study,
                                                    const std::vector<compiler::Source>& usual) {
  const std::string entry = study.pass().entry("fragment");
  const Reach reach = study.outline->reach({entry});
  if (usual.size() < 3 || reach.pastes_names ||
      !switches_within(study.outline->reach({head_of(entry)}), study.outline->text, study.pass(), {}).empty())
    return std::nullopt;
  try {
    const std::unique_ptr<hlsl::HlslProgram> program = program_of(usual);
    const auto goes_by_name = [&](const hlsl::Channel& input) {
      return input.owner == program->stages[1].entry.vertex_type || input.semantic.starts_with("SV_") ||
             input.semantic == "VFACE0";
    };
    const hlsl::ReadStage& fragment = program->stages.at(2);
    if (!fragment.mended.casts_structs && std::ranges::all_of(fragment.entry.inputs, goes_by_name))
      return reach.members;
    return std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

// An output that no stage reads is dropped before the analysis sees it.
std::string function_reading(const std::vector<hlsl::Channel>& outputs) {
  std::vector<std::string> parameters;
  std::string sum = "(float4)0";
  for (const hlsl::Channel& each : outputs) {
    const std::string name = fmt::format("output{}", parameters.size());
    parameters.push_back(fmt::format("{} {} : {}", each.type(), name, each.semantic));
    sum += " + " + hlsl::converted(name, each, {.width = 4});
  }
  return fmt::format("float4 GsbOutputs({}) : SV_Target {{ return {}; }}\n", fmt::join(parameters, ", "), sum);
}

// Sets `studied`, and makes the program that of all three stages.
void add_outputs(const std::optional<std::set<std::string>>& shaded, Variant& variant) {
  std::vector<hlsl::Channel> outputs = variant.geometry().outputs;
  std::erase_if(outputs, [&](const hlsl::Channel& each) {
    const bool is_read = !shaded || shaded->contains(each.member()) || each.semantic == "PSIZE0";
    return !is_read || each.semantic.starts_with("SV_") || each.semantic == variant.geometry().position().semantic;
  });
  variant.studied.push_back({.files = {outputs_file},
                             .reader = variant.studied[0].reader,
                             .entry = "GsbOutputs",
                             .language = compiler::SourceLanguage::Hlsl});
  variant.studied = with_files(variant.studied, {{outputs_file, function_reading(outputs)}});
  variant.program = program_of(variant.studied);
}

// The preprocessor may fail in the fragment function, on a macro that Unity's includes have and the stand-ins do not.
std::vector<compiler::Source> without_fragment_body(const std::vector<compiler::Source>& sources,
                                                    const PassStudy& study) {
  std::map<std::string, Glsl> lines;
  for (const Definition& each : study.outline->text.definitions) {
    const auto is_reached = [&](const std::string& name) { return study.of_both.has(name); };
    if (!each.is_own || !each.names.contains(study.pass().entry("fragment")) ||
        std::ranges::any_of(each.names, is_reached))
      continue;
    Glsl& own = lines.try_emplace(each.file, glsl_lines(sources[0].reader->text(each.file), each.file)).first->second;
    for (const size_t number : each.body_lines) own.at(number - 1).text.clear();
  }
  std::map<std::string, std::string> files;
  for (const auto& [file, own] : lines) files[file] = glsl_text(own);
  return with_files(sources, files);
}

void add_combination(const Combination& combination, std::vector<compiler::Source> sources, PassStudy& study) {
  for (compiler::Source& source : sources) define_choices(study.switches, combination, source);
  Variant variant{{combination}, words_for(study.switches, combination), sources, {sources[0], sources[1]}};
  for (compiler::Source& source : variant.studied) source.skips_missing = true;  // gsbench lacks some of Unity's
  try {
    variant.program = program_of(variant.studied);
  } catch (const InputError&) {
    variant.studied = without_fragment_body(variant.studied, study);
    variant.program = program_of(variant.studied);
  }
  for (const auto& [name, error] : variant.program->files.missing) {
    if (!name.starts_with("Packages/com.unity.")) throw InputError("{}", error);
  }
  const auto same = std::ranges::find_if(
      study.variants, [&](const Variant& each) { return have_one_text(*each.program, *variant.program); });
  if (same == study.variants.end()) {
    study.variants.push_back(std::move(variant));
  } else {
    same->combinations.push_back(combination);
  }
}

// Where there are too many, every body may differ, and only what the new code must spell is told apart.
std::vector<Combination> choose_switches(const std::set<std::string>& usual, PassStudy& study) {
  const hlsl::Pass& pass = study.pass();
  study.switches = study.reaching = switches_within(study.of_both, study.outline->text, pass, usual);
  std::vector<Combination> all = combinations_of(study.switches, most_combinations);
  study.has_too_many = all.empty();
  if (!study.has_too_many) return all;
  std::vector<std::string> roots{head_of(pass.entry("vertex")), head_of(pass.entry("geometry"))};
  std::ranges::copy(study.of_both.changed, std::back_inserter(roots));
  study.switches = switches_within(study.outline->reach(roots), study.outline->text, pass, usual);
  all = combinations_of(study.switches, most_signatures);
  if (!all.empty()) return all;
  std::vector<std::string> keywords;
  for (const Switch& each : study.switches) std::ranges::copy(each.set.keywords, std::back_inserter(keywords));
  throw InputError(
      "{}: the structs and signatures of its vertex and geometry functions depend on over {} combinations of keywords; "
      "remove those that you do not use, of {}",
      pass.place, most_signatures, fmt::join(keywords, ", "));
}

std::optional<uint32_t> plain_count(const std::string& expression) {
  const std::vector<std::string_view> words = words_in(expression);
  const bool is_plain = words.size() == 1 && expression.find_first_of("-~!.") == std::string::npos;
  const double number = is_plain ? parse_number(words[0]).value_or(0) : 0;
  return number >= 1 && number <= 1024 ? std::optional(static_cast<uint32_t>(number)) : std::nullopt;
}

// What the signature says is enough for the form that needs no proof.
void analyse(bool wants_proof, Variant& variant) {
  const hlsl::Signature& geometry = variant.geometry();
  variant.max_vertices = plain_count(geometry.max_vertices).value_or(0);
  variant.invocations = plain_count(geometry.invocations).value_or(0);
  variant.reads_instance = !variant.program->linked.numbers_by_instance &&
                           std::ranges::count(variant.vertex().inputs, "SV_INSTANCEID0", &hlsl::Channel::semantic) > 0;
  const auto has_counts = [&] { return variant.max_vertices > 0 && variant.invocations > 0; };
  if (!wants_proof && has_counts()) return;
  try {
    const auto compiled = compiler::compile_in_child({.sources = variant.studied, .lists_emissions = true});
    if (compiled->compiles()) {
      std::tie(variant.max_vertices, variant.invocations) = std::pair(compiled->max_vertices, compiled->invocations);
      variant.reads_instance &= !wants_proof || compiled->expansion.reads_instance_id();
      if (wants_proof) variant.emissions = compiled->emissions;
    }
  } catch (const InputError& error) {
    variant.why_no_scene = error.what();
  }
  if (!has_counts())
    throw InputError("{}: gsbench cannot tell what {} is, since it cannot compile this pass{}:\n{}", geometry.place,
                     variant.max_vertices == 0 ? geometry.max_vertices : geometry.invocations, variant.words,
                     variant.why_no_scene);
}

}  // namespace

std::vector<compiler::Source> with_files(std::vector<compiler::Source> sources,
                                         std::map<std::string, std::string> files) {
  const SharedFiles disk = sources[0].reader;
  const auto ask = [disk, files = std::move(files)](const FileQuestion& question) {
    const auto found = files.find(question.path);
    if (question.kind != FileQuestion::Source || found == files.end()) return disk->answer(question);
    return FileAnswer{FileAnswer::Given, std::make_shared<const std::string>(found->second)};
  };
  const SharedFiles reader = std::make_shared<InputFiles>(ask, disk->folder());
  for (compiler::Source& source : sources) source.reader = reader;
  return sources;
}

std::unique_ptr<hlsl::HlslProgram> program_of(const std::vector<compiler::Source>& sources) {
  return std::make_unique<hlsl::HlslProgram>(
      hlsl::by_stage(sources), [reader = sources[0].reader](const std::string& file) { return reader->source(file); });
}

bool have_one_text(const hlsl::HlslProgram& a, const hlsl::HlslProgram& b) {
  return std::ranges::equal(a.linked.texts, b.linked.texts, {}, glsl_text, glsl_text);
}

std::vector<compiler::Source> sources_of(const Effect& effect) {
  return read_sources(JsonNode::parse(effect.reader->text(effect.files[0]), effect.files[0]).at("shaders"),
                      folder_of(effect));
}

std::vector<compiler::Source> Asked::sources() const { return sources_of(*effect); }

PassStudy::PassStudy(const Asked& asked, const std::string& file, size_t number) {
  std::vector<compiler::Source> sources = asked.sources();
  for (compiler::Source& source : sources) {
    source.files = {file};
    std::tie(source.pass, source.spirv) = std::pair(std::to_string(number), "");
  }
  engine = std::make_unique<UnityEngine>(sources);
  outline = std::make_unique<Outline>(engine->shader, pass(), sources[0]);
  of_vertex = outline->reach({pass().entry("vertex")});
  of_geometry = outline->reach({pass().entry("geometry")});
  of_both = outline->reach({pass().entry("vertex"), pass().entry("geometry")});
  const Values values = taken_over(engine->defaults(), asked.values);
  const std::vector<compiler::Source> usual = engine->sources(values);
  for (const Combination& combination : choose_switches(engine->keywords(pass(), values), *this)) {
    try {
      add_combination(combination, usual, *this);
    } catch (const InputError& error) {
      if (variants.empty()) throw;
      left_out.push_back(combination);
      if (std::string_view(error.what()).find("#error") == std::string_view::npos)
        unread.push_back(words_for(switches, combination));
    }
  }
  const std::optional<std::set<std::string>> shaded = members_shaded(*this, usual);
  for (Variant& variant : variants) {
    add_outputs(shaded, variant);
    analyse(is_complete(), variant);
  }
  add_scenes(asked, values, *this);
}

}  // namespace gsb::unity

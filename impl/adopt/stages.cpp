#include "impl/adopt/stages.hpp"

#include <algorithm>

#include "impl/adopt/copies.hpp"
#include "impl/adopt/effect_state.hpp"
#include "impl/adopt/file_stages.hpp"
#include "impl/adopt/hlsl_stages.hpp"
#include "impl/adopt/loader.hpp"
#include "impl/base/error.hpp"
#include "impl/base/files.hpp"
#include "impl/base/text.hpp"
#include "impl/compiler/front/sections.hpp"
#include "impl/own/engine.hpp"

namespace gsb {
namespace {

using compiler::stage_names;

std::pair<std::string, std::string> for_named_stage(const char* option, const std::string& text) {
  if (for_stage(text).first.empty()) throw InputError("{0} {1}: name the stage, as in geometry:{1}", option, text);
  return for_stage(text);
}

class Adopter {
 public:
  explicit Adopter(const Handed& handed) {
    std::map<compiler::Stage, std::string> sections;
    for (const std::string& each : handed.sections) {
      const auto [stage, name] = for_named_stage("--section", each);
      sections[compiler::stage_called(stage).value_or(compiler::Stage::Geometry)] = name;
    }
    const std::optional<Json> of_hlsl = hlsl_shaders(handed);
    of_hlsl ? void(shaders_ = *of_hlsl) : add_files(handed.files, sections);
    is_hlsl_ = of_hlsl.has_value();
    const auto within = [&](const std::string& stage) -> Json& {
      if (!stage.empty() && shaders_.contains("unity"))
        throw InputError("{}: a .shader names its own entry points, and its stages share their macros", stage);
      if (!stage.empty() && !shaders_.contains(stage)) throw InputError("there is no {} shader", stage);
      return stage.empty() ? shaders_ : shaders_[stage];
    };
    for (const std::string& each : handed.defines) {
      const auto [stage, macro] = for_stage(each);
      const size_t equals = macro.find('=');
      within(stage)["defines"][macro.substr(0, equals)] = equals == std::string::npos ? "1" : macro.substr(equals + 1);
    }
    for (const std::string& each : handed.prefixes)
      within(for_stage(each).first)["prefix"].push_back(for_stage(each).second);
    for (const std::string& each : handed.entries) {
      if (is_hlsl_ && each == "fragment:none") {
        shaders_.contains("unity") ? void(shaders_["fragment"] = false) : void(shaders_.erase("fragment"));
        continue;
      }
      within(for_named_stage("--entry", each).first)["entry"] = for_stage(each).second;
    }
    for (const std::string& each : handed.sections) within(for_stage(each).first)["section"] = for_stage(each).second;
    std::error_code ignored;
    for (const std::string& folder : handed.include_folders) {
      if (!fs::is_directory(to_path(folder), ignored)) throw InputError("-I {}: no such folder", folder);
      shaders_["include"].push_back(folder);
    }
  }

  [[nodiscard]] const Json& shaders() const { return shaders_; }

  Adopted run() {
    if (is_hlsl_) find_hlsl_include_folders(shaders_);
    result_.survey = (is_hlsl_ ? survey_hlsl : find_loaders_steps)(shaders_, result_.findings);
    result_.state = state_of_effect_pass(result_.survey->effect_state, result_.findings);
    const auto engine = engine_for(sources_to_survey(shaders_));
    result_.supplied.parameters = engine->parameters;
    engine->supply(result_.supplied);
    result_.shaders = shaders_;
    copy_shaders(result_);
    return result_;
  }

 private:
  void add_files(const std::vector<std::string>& files, const std::map<compiler::Stage, std::string>& sections) {
    Json found = Json::object();
    for (const std::string& each : files) {
      const auto [named, file] = for_stage(each);
      for (const FileStage& part : stages_in_file(file, named, sections)) {
        const char* name = stage_names.at(static_cast<size_t>(part.stage));
        Json& stage = found[name];
        if (!part.has_main) {
          stage["library"].push_back(file);
          continue;
        }
        if (stage.contains("file")) throw InputError("{}: this is the second {} shader", file, name);
        stage["file"] = file;
        if (!part.macro.empty()) stage["defines"][part.macro] = "1";
        if (!part.entry.empty()) stage["entry"] = part.entry;
        if (!part.section.empty()) {
          stage["section"] = part.section;
          result_.findings.push_back(
              fmt::format("the {0} stage: the section {1}; --section {0}:NAME takes another", name, part.section));
        }
        if (!part.macro.empty() || !part.entry.empty())
          result_.findings.push_back(
              fmt::format("the {} stage: {}", name, part.macro.empty() ? part.entry + "()" : "with " + part.macro));
      }
    }
    for (const std::string name : stage_names) {
      if (!found.contains(name) && name != "fragment")
        throw InputError("--from needs a {} shader, as a .{} file or as {}:FILE", name, name.substr(0, 4), name);
      if (!found.contains(name)) continue;
      Json& stage = shaders_[name] = found[name];
      Json all = stage.value("library", Json::array());
      if (stage.contains("file")) all.insert(all.begin(), stage["file"]);  // it declares what it calls in the others
      stage["file"] = all.size() == 1 ? all[0] : all;
      stage.erase("library");
    }
  }

  Json shaders_ = Json::object();
  bool is_hlsl_ = false;
  Adopted result_;
};

}  // namespace

std::pair<std::string, std::string> for_stage(const std::string& text) {
  for (const std::string stage : stage_names) {
    if (text.starts_with(stage + ":")) return {stage, text.substr(stage.size() + 1)};
  }
  return {"", text};
}

Json handed_shaders(const Handed& handed) { return Adopter(handed).shaders(); }

Adopted adopt_stages(const Handed& handed) { return Adopter(handed).run(); }

}  // namespace gsb

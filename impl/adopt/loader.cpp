#include "impl/adopt/loader.hpp"

#include <algorithm>

#include "impl/adopt/file_stages.hpp"
#include "impl/adopt/neighbours.hpp"
#include "impl/base/paths.hpp"
#include "impl/base/text.hpp"
#include "impl/own/sources.hpp"
#include "impl/own/translation.hpp"
#include "impl/own/undeclared.hpp"

namespace gsb {
namespace {

using compiler::stage_names;

class LoaderSearch {
 public:
  LoaderSearch(Json& shaders, std::vector<std::string>& findings) : shaders_(shaders), findings_(findings) {}

  std::shared_ptr<const compiler::Compiled> run() {
    survey_finding_includes();
    while (ignore_foreign_directives()) survey_finding_includes();
    if (add_stage_macros()) survey_finding_includes();
    for (size_t stage = 0; stage < survey_->stages.size(); ++stage) find_prefixes(stage);
    if (survey_->invocations == 0) guess_layout();
    settle_missing_includes();
    require_layout(*survey_);
    for (const auto& [name, value] : survey_->constants)
      shaders_["constants"][name] = value == std::floor(value) ? Json(static_cast<int64_t>(value)) : Json(value);
    for (const auto& [uniform, function] : survey_->subroutines) {
      shaders_["subroutines"][uniform] = function;
      findings_.push_back(fmt::format("the subroutine uniform {}: {}()", uniform, function));
    }
    return survey_;
  }

 private:
  void survey() { survey_ = compile_for_any_device({.sources = sources_to_survey(shaders_), .surveys = true}); }

  // An engine often names its files from a folder above the shader's.
  void survey_finding_includes() {
    survey();
    fs::path folder = file_of("geometry").parent_path();
    for (int up = 0; up < 4 && !survey_->missing_includes.empty(); ++up) {
      const Json asked = shaders_;
      const auto before = survey_;
      shaders_["include"].push_back(to_text(folder = folder.parent_path()));
      survey();
      if (survey_->missing_includes == before->missing_includes) shaders_ = asked;
    }
  }

  // Most often it holds the macros that the engine has chosen, and the shaders may do without any.
  void settle_missing_includes() {
    for (const auto& [name, error] : survey_->missing_includes) {
      if (!survey_->compiles())
        throw InputError("{}\nGive its folder with -I. If your engine makes it at run time, write it to a file.",
                         error);
      take_as_empty(name, shaders_, findings_);
    }
  }

  // They can only be meant for the engine's loader, since no driver takes them.
  bool ignore_foreign_directives() {
    if (survey_->compiles()) return false;
    for (const std::string& directive : survey_->foreign_directives) {
      shaders_["ignore"].push_back(directive);
      findings_.push_back(fmt::format("lines with #{}, which is not GLSL, are left out", directive));
    }
    return !survey_->foreign_directives.empty();
  }

  // What a stage uses and does not declare is often in a file that its engine puts in front.
  void find_prefixes(size_t stage) {
    for (int found = 0; found < 6 && find_prefix(stage); ++found) {
    }
  }

  bool find_prefix(size_t number) {
    const char* stage = stage_names.at(number);
    const std::vector<Undeclared> lacking = undeclared_in(survey_->stages[number].errors);
    if (lacking.empty()) return false;
    const Json asked = shaders_;
    const auto before = survey_;
    for (const std::string& file : files_that_may_declare(lacking[0].name, file_of(stage))) {
      // One that is in front already needs it further in front.
      Json prefixes = asked[stage].value("prefix", Json::array());
      prefixes.insert(std::find(prefixes.begin(), prefixes.end(), lacking[0].file), file);
      shaders_[stage]["prefix"] = prefixes;
      if (now_declares(number, lacking[0].name)) {
        findings_.push_back(fmt::format("the {} stage: {} is put in front, for '{}'", stage, file, lacking[0].name));
        return true;
      }
      shaders_ = asked;
      survey_ = before;
    }
    return false;
  }

  // With no fault left, but for other names that it lacks.
  bool now_declares(size_t stage, const std::string& name) {
    try {
      const auto missing = survey_->missing_includes;
      survey();
      if (survey_->missing_includes != missing) survey_finding_includes();
    } catch (const InputError&) {
      return false;
    }
    const std::string& errors = survey_->stages[stage].errors;
    const std::vector<Undeclared> still = undeclared_in(errors);
    return (errors.empty() || !still.empty()) && std::ranges::count(still, name, &Undeclared::name) == 0;
  }

  [[nodiscard]] fs::path file_of(const char* stage) const {
    const Json& files = shaders_.at(stage).at("file");
    return whole_path(to_path((files.is_array() ? files[0] : files).get<std::string>()));
  }

  // Files that the stages share may ask which stage they are in.
  bool add_stage_macros() {
    bool added = false;
    for (const std::string& macro : survey_->undefined_macros) {
      const std::optional<compiler::Stage> stage = stage_of_macro(macro);
      const char* name = stage_names.at(static_cast<size_t>(stage.value_or(compiler::Stage::Vertex)));
      if (!stage || !shaders_.contains(name)) continue;
      // If only another stage asks, it means whether there is such a stage.
      const std::string code = glsl_code(survey_->stages.at(static_cast<size_t>(*stage)).glsl);
      if (std::ranges::count(words_in(code), macro) == 0) continue;
      shaders_[name]["defines"][macro] = "1";
      findings_.push_back(fmt::format("the {} stage: with {}", name, macro));
      added = true;
    }
    return added;
  }

  // With EXT_geometry_shader4 the application sets it, so the code can only suggest it.
  void guess_layout() {
    const std::vector<std::string> inputs{
        "", "points", "lines", "triangles", "lines_adjacency", "", "triangles_adjacency"};
    const auto without = survey_;
    Json& layout =
        shaders_["geometry"]["layout"] = {{"input", ""}, {"output", "triangle_strip"}, {"max_vertices", 256}};
    const auto compiles_with = [&](size_t vertices) {
      layout["input"] = inputs.at(vertices);
      survey();
      return survey_->stages[1].errors.empty();
    };
    const bool counts = without->words.contains("gl_VerticesIn") ||
                        glsl_code(without->stages[1].glsl).find("gl_in.length") != std::string::npos;
    const std::vector<size_t> order = counts ? std::vector<size_t>{3, 2, 1, 4, 6} : std::vector<size_t>{6, 4, 3, 2, 1};
    const auto most = std::ranges::find_if(order, compiles_with);
    if (most == order.end()) {
      compiles_with(3);
      return;
    }
    const compiler::Flow flow = survey_->flow;
    if (flow.is_known && flow.longest_strip < 3) layout["output"] = flow.longest_strip == 2 ? "line_strip" : "points";
    layout["max_vertices"] = flow.most_vertices > 0 ? flow.most_vertices : 64;
    const size_t read = flow.is_known ? std::max(flow.vertices_read + (flow.vertices_read == 5 ? 1 : 0), 1U)
                                      : std::min<size_t>(*most, 3);
    if (!compiles_with(read)) compiles_with(*most);
    findings_.push_back("the geometry shader's layout, which your application sets: " + dump_json(layout));
  }

  Json& shaders_;
  std::vector<std::string>& findings_;
  std::shared_ptr<const compiler::Compiled> survey_;
};

}  // namespace

std::vector<compiler::Source> sources_to_survey(const Json& shaders) {
  std::vector<compiler::Source> sources =
      read_sources(JsonNode::parse(dump_json(shaders), "the options"), {"", InputFiles::anywhere()});
  for (compiler::Source& source : sources) source.skips_missing = true;
  return sources;
}

void take_as_empty(const std::string& name, Json& shaders, std::vector<std::string>& findings) {
  shaders["absent"].push_back(name);
  findings.push_back(fmt::format("WARNING: {} was not found, and is taken to be empty; give its folder with -I", name));
}

std::shared_ptr<const compiler::Compiled> find_loaders_steps(Json& shaders, std::vector<std::string>& findings) {
  return LoaderSearch(shaders, findings).run();
}

}  // namespace gsb

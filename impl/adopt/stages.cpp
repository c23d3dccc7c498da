#include "impl/adopt/stages.hpp"

#include <spdlog/spdlog.h>

#include <algorithm>

#include "impl/adopt/file_stages.hpp"
#include "impl/adopt/neighbours.hpp"
#include "impl/base/files.hpp"
#include "impl/base/text.hpp"
#include "impl/compiler/front/sections.hpp"
#include "impl/own/sources.hpp"
#include "impl/own/translation.hpp"
#include "impl/own/undeclared.hpp"

namespace gsb {
namespace {

using compiler::stage_names;

fs::path whole_path(const std::string& file) {
  const fs::path path = fs::absolute(to_path(file)).lexically_normal();
  return path.has_filename() ? path : path.parent_path();
}

bool is_within(const fs::path& path, const fs::path& folder) {
  const fs::path way = path.lexically_relative(folder);
  return !way.empty() && *way.begin() != "..";
}

// "geometry:NAME" gives that stage and "NAME"; without a stage, the first is empty.
std::pair<std::string, std::string> for_stage(const std::string& text) {
  for (const std::string stage : stage_names) {
    if (text.starts_with(stage + ":")) return {stage, text.substr(stage.size() + 1)};
  }
  return {"", text};
}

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
    add_files(handed.files, sections);
    const auto within = [&](const std::string& stage) -> Json& {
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
    for (const std::string& each : handed.entries)
      within(for_named_stage("--entry", each).first)["entry"] = for_stage(each).second;
    for (const std::string& each : handed.sections) within(for_stage(each).first)["section"] = for_stage(each).second;
    std::error_code ignored;
    for (const std::string& folder : handed.include_folders) {
      if (!fs::is_directory(to_path(folder), ignored)) throw InputError("-I {}: no such folder", folder);
      shaders_["include"].push_back(folder);
    }
  }

  Adopted run() {
    survey_finding_includes();
    while (ignore_foreign_directives()) survey_finding_includes();
    if (add_stage_macros()) survey_finding_includes();
    for (size_t stage = 0; stage < result_.survey->stages.size(); ++stage) find_prefixes(stage);
    if (result_.survey->invocations == 0) guess_layout();
    settle_missing_includes();
    require_layout(*result_.survey);
    for (const auto& [name, value] : result_.survey->constants)
      shaders_["constants"][name] = value == std::floor(value) ? Json(static_cast<int64_t>(value)) : Json(value);
    for (const auto& [uniform, function] : result_.survey->subroutines) {
      shaders_["subroutines"][uniform] = function;
      result_.findings.push_back(fmt::format("the subroutine uniform {}: {}()", uniform, function));
    }
    place_files();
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

  void survey() {
    const JsonNode node = JsonNode::parse(dump_json(shaders_), "the options");
    std::vector<compiler::Source> sources = read_sources(node, "");
    for (compiler::Source& source : sources) source.skips_missing = true;
    result_.survey = compile_for_any_device({.sources = sources, .surveys = true});
  }

  // An engine often names its files from a folder above the shader's.
  void survey_finding_includes() {
    survey();
    fs::path folder = file_of("geometry").parent_path();
    for (int up = 0; up < 4 && !result_.survey->missing_includes.empty(); ++up) {
      const Json asked = shaders_;
      const auto before = result_.survey;
      shaders_["include"].push_back(to_text(folder = folder.parent_path()));
      survey();
      if (result_.survey->missing_includes == before->missing_includes) shaders_ = asked;
    }
  }

  // Most often it holds the macros that the engine has chosen, and the shaders may do without any.
  void settle_missing_includes() {
    for (const auto& [name, error] : result_.survey->missing_includes) {
      if (!compiles())
        throw InputError("{}\nGive its folder with -I. If your engine makes it at run time, write it to a file.",
                         error);
      shaders_["absent"].push_back(name);
      result_.findings.push_back(
          fmt::format("WARNING: {} was not found, and is taken to be empty; give its folder with -I", name));
    }
  }

  [[nodiscard]] bool compiles() const {
    return std::ranges::all_of(result_.survey->stages, [](const auto& stage) { return stage.errors.empty(); });
  }

  // They can only be meant for the engine's loader, since no driver takes them.
  bool ignore_foreign_directives() {
    if (compiles()) return false;
    for (const std::string& directive : result_.survey->foreign_directives) {
      shaders_["ignore"].push_back(directive);
      result_.findings.push_back(fmt::format("lines with #{}, which is not GLSL, are left out", directive));
    }
    return !result_.survey->foreign_directives.empty();
  }

  // What a stage uses and does not declare is often in a file that its engine puts in front.
  void find_prefixes(size_t stage) {
    for (int found = 0; found < 6 && find_prefix(stage); ++found) {
    }
  }

  bool find_prefix(size_t number) {
    const char* stage = stage_names.at(number);
    const std::vector<Undeclared> lacking = undeclared_in(result_.survey->stages[number].errors);
    if (lacking.empty()) return false;
    const Json asked = shaders_;
    const auto before = result_.survey;
    const auto is_the_same = [&](const Undeclared& each) { return each.name == lacking[0].name; };
    for (const std::string& file : files_that_may_declare(lacking[0].name, file_of(stage))) {
      // One that is in front already needs it further in front.
      Json prefixes = asked[stage].value("prefix", Json::array());
      prefixes.insert(std::find(prefixes.begin(), prefixes.end(), lacking[0].file), file);
      shaders_[stage]["prefix"] = prefixes;
      try {
        survey();
        if (result_.survey->missing_includes != before->missing_includes) survey_finding_includes();
        const std::string& errors = result_.survey->stages[number].errors;
        const std::vector<Undeclared> still = undeclared_in(errors);
        if ((errors.empty() || !still.empty()) && std::ranges::none_of(still, is_the_same)) {
          result_.findings.push_back(
              fmt::format("the {} stage: {} is put in front, for '{}'", stage, file, lacking[0].name));
          return true;
        }
      } catch (const InputError& error) {
        spdlog::debug("{} is no prefix: {}", file, error.what());
      }
      shaders_ = asked;
      result_.survey = before;
    }
    return false;
  }

  [[nodiscard]] fs::path file_of(const char* stage) const {
    const Json& files = shaders_.at(stage).at("file");
    return whole_path(files.is_array() ? files[0] : files);
  }

  // Files that the stages share may ask which stage they are in.
  bool add_stage_macros() {
    bool added = false;
    for (const std::string& macro : result_.survey->undefined_macros) {
      const std::optional<compiler::Stage> stage = stage_of_macro(macro);
      const char* name = stage_names.at(static_cast<size_t>(stage.value_or(compiler::Stage::Vertex)));
      if (!stage || !shaders_.contains(name)) continue;
      // If only another stage asks, it means whether there is such a stage.
      const std::string code = glsl_code(result_.survey->stages.at(static_cast<size_t>(*stage)).glsl);
      if (std::ranges::count(words_in(code), macro) == 0) continue;
      shaders_[name]["defines"][macro] = "1";
      result_.findings.push_back(fmt::format("the {} stage: with {}", name, macro));
      added = true;
    }
    return added;
  }

  // With EXT_geometry_shader4 the application sets it, so the code can only suggest it.
  void guess_layout() {
    const std::vector<std::string> inputs{
        "", "points", "lines", "triangles", "lines_adjacency", "", "triangles_adjacency"};
    const auto without = result_.survey;
    Json& layout =
        shaders_["geometry"]["layout"] = {{"input", ""}, {"output", "triangle_strip"}, {"max_vertices", 256}};
    const auto compiles_with = [&](size_t vertices) {
      layout["input"] = inputs.at(vertices);
      survey();
      return result_.survey->stages[1].errors.empty();
    };
    const bool counts = without->words.contains("gl_VerticesIn") ||
                        glsl_code(without->stages[1].glsl).find("gl_in.length") != std::string::npos;
    const std::vector<size_t> order = counts ? std::vector<size_t>{3, 2, 1, 4, 6} : std::vector<size_t>{6, 4, 3, 2, 1};
    const auto most = std::ranges::find_if(order, compiles_with);
    if (most == order.end()) {
      compiles_with(3);
      return;
    }
    const compiler::Flow flow = result_.survey->flow;
    if (flow.is_known && flow.longest_strip < 3) layout["output"] = flow.longest_strip == 2 ? "line_strip" : "points";
    layout["max_vertices"] = flow.most_vertices > 0 ? flow.most_vertices : 64;
    const size_t read = flow.is_known ? std::max(flow.vertices_read + (flow.vertices_read == 5 ? 1 : 0), 1U)
                                      : std::min<size_t>(*most, 3);
    if (!compiles_with(read)) compiles_with(*most);
    result_.findings.push_back("the geometry shader's layout, which your application sets: " + dump_json(layout));
  }

  // Below the deepest folder that holds them all, so that their includes still find each other.
  void place_files() {
    std::vector<fs::path> files;
    for (const auto& [file, hash] : result_.survey->files) files.push_back(whole_path(file));
    std::vector<fs::path> folders;
    for (const Json& each : shaders_.value("include", Json::array())) {
      const fs::path folder = whole_path(each);
      if (std::ranges::any_of(files, [&](const fs::path& file) { return is_within(file, folder); }))
        folders.push_back(folder);
    }
    fs::path root = files[0].parent_path();
    for (const auto* paths : {&files, &folders}) {
      for (const fs::path& path : *paths) {
        while (!is_within(path, root) && root.has_relative_path()) root = root.parent_path();
      }
    }
    const auto move = [&](Json& holder, const char* key) {
      if (!holder.contains(key)) return;
      for (Json& path : holder[key])
        path = to_text(whole_path(path).lexically_relative(root));  // one string is its own range
    };
    for (const fs::path& file : files) result_.copies[to_text(file.lexically_relative(root))] = to_text(file);
    shaders_.erase("include");
    for (const fs::path& folder : folders) shaders_["include"].push_back(to_text(folder.lexically_relative(root)));
    move(shaders_, "prefix");
    for (const char* name : stage_names) {
      if (!shaders_.contains(name)) continue;
      Json& stage = shaders_[name];
      move(stage, "file");
      move(stage, "prefix");
      if (stage.size() == 1) stage = Json(stage["file"]);
    }
    result_.shaders = shaders_;
  }

  Json shaders_ = Json::object();
  Adopted result_;
};

}  // namespace

Adopted adopt_stages(const Handed& handed) { return Adopter(handed).run(); }

}  // namespace gsb

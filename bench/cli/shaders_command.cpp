// `shaders`: one case's code to take home.
#include <spdlog/spdlog.h>

#include <algorithm>
#include <set>

#include "bench/cli/commands.hpp"
#include "bench/cli/one_case.hpp"
#include "bench/export/unity/export_names.hpp"
#include "bench/export/unity/unity_folder.hpp"
#include "bench/run/outputs.hpp"
#include "bench/run/resting.hpp"
#include "impl/base/console.hpp"
#include "impl/gl/memory.hpp"

namespace gsb {
namespace {

// The code is the same for any input, so one that is drawn in pieces gives way to a smaller sample.
Folder export_sample(OneCase& one, const TechniqueInfo& info, Language language) {
  const Workload& workload = one.workload;
  Values values = workload.values;
  if (workload.effect->takes_draws()) values["draws"] = 1;
  const Assets generated{.mesh = nullptr, .texture = workload.assets.texture, .seed = workload.assets.seed};
  one.technique.reset();
  for (uint64_t size = std::min<uint64_t>(one.scene->model.primitives_each(), 10'000);; size /= 4) {
    try {
      return export_case(*one.scene, info, one.name, language);
    } catch (const TooLarge& error) {
      if (size == 0) throw DriverError("nothing was written, since even for the smallest input {}", error.what());
    }
    values[workload.effect->parameters[0].name] = static_cast<double>(size);
    one.scene.reset();
    one.scene = std::make_unique<Scene>(*one.device, one.device->model(workload.effect, values, generated), generated,
                                        workload.size());
  }
}

// The code in a folder gives way to the next export, whatever its effect, technique or language. But a project's Assets
// may hold many shaders for Unity, so each of those gives way only to an export of the same shader.
class Destination {
 public:
  Destination(const RunOptions& options, const Plan& plan)
      : root_(to_path(options.output)), guard_{plan.files, options.force} {
    if (const Effect& effect = *plan.workloads[0].effect; effect.has_material)
      superseded_ = unity::ExportNames(UnityEngine(unity::sources_of(effect)).shader).id;
    if (options.language == "unity" && !superseded_.empty()) std::swap(name_, superseded_);
    if (OutputFolder(root_ / name_, name_, superseded_, guard_).has_own_list() && name_ != any_code) root_ /= name_;
  }

  /// The other files' names are known only once the code has been made.
  void check_readme() const {
    const OutputFolder folder = open(root_);
    folder.require_replaceable(readme_in(folder));
  }

  void write(const Folder& exported, const char* readme_has) const {
    const auto files_for = [&](const OutputFolder& folder) {
      FileContents files = exported.files;
      auto readme = files.extract(usual_readme);
      readme.key() = readme_in(folder);
      files.insert(std::move(readme));
      return files;
    };
    OutputFolder folder = open(root_);
    // Once it has a place, it stays there: Unity would take a file that has moved for a new one.
    if (name_ != any_code && !folder.has_own_list() && folder.clashes_with(files_for(folder)))
      folder = open(root_ / name_);
    folder.write(files_for(folder));
    for (const std::string& remark : exported.remarks) spdlog::info("{}", remark);
    // Scripts take each line of standard output for a shader.
    for (const std::string& shader : std::set(exported.shaders.begin(), exported.shaders.end()))
      console::print("{}\n", to_text(folder.root() / to_path(shader)));
    spdlog::info("{} has {}", to_text(folder.root() / readme_in(folder)), readme_has);
  }

 private:
  static constexpr const char* any_code = "shaders";
  static constexpr const char* usual_readme = "README.md";

  [[nodiscard]] OutputFolder open(const fs::path& root) const { return {root, name_, superseded_, guard_}; }
  [[nodiscard]] std::string readme_in(const OutputFolder& folder) const {
    return folder.is_taken(usual_readme) ? fmt::format("README-{}.md", name_) : usual_readme;
  }

  fs::path root_;
  OutputGuard guard_;
  std::string name_ = any_code;
  std::string superseded_;
};

// A language alone gets the form that its API guarantees, or else one that needs more, as its README then says.
std::unique_ptr<OneCase> case_for(const RunOptions& options, const Api* usual) {
  const auto check_output = [&](const Plan& plan) { Destination(options, plan).check_readme(); };
  if (usual == nullptr) return std::make_unique<OneCase>(options, check_output, true);
  RunOptions narrowed = options;
  narrowed.device.limits.push_back("for=" + usual->name);
  try {
    return std::make_unique<OneCase>(narrowed, check_output, true);
  } catch (const Unsupported& error) {
    spdlog::warn("no form keeps to what {} guarantees: {}", usual->title, error.what());
    return std::make_unique<OneCase>(options, check_output, true);
  }
}

// It rewrites the author's own files, so it needs no technique's frame.
int write_for_unity(RunOptions options) {
  if (options.selection.techniques.empty()) options.selection.techniques = {"pulling"};
  Plan plan = plan_one_workload(options);
  Workload& workload = plan.workloads[0];
  const Destination destination(options, plan);
  destination.check_readme();
  const std::unique_ptr<Context> context = open_context(options.device.context);
  Device device(options.device.limits);
  wake_if_empty(workload, device, options.memory_budget(free_video_memory()));
  const Folder folder =
      unity::export_for_unity({device, workload.effect, workload.values, workload.assets, context->info.software},
                              find_technique(workload.blank.results[0].technique));
  destination.write(folder, "the steps, and what is not handled");
  return 0;
}

}  // namespace

int shaders_command(const RunOptions& given) {
  if (given.output == "-") throw InputError("-o -: `shaders` writes several files, so it needs a folder");
  if (given.language == "unity") return write_for_unity(given);
  const Api* named = lower_limits({}, given.device.limits).api;
  const Language language = Language::named(given.language, named);
  const Api* usual = named == nullptr && language.usual_api() != nullptr ? &find_api(language.usual_api()) : nullptr;
  const Api* api = named != nullptr ? named : usual;
  const bool has_gs =
      api == nullptr || (api->guaranteed.contains(Need::GeometryShader) && language.kind == Language::Glsl);
  RunOptions options = given;
  if (api != nullptr && options.selection.techniques.empty()) options.selection.techniques = {"pulling"};

  const std::unique_ptr<OneCase> one = case_for(options, usual);
  const TechniqueInfo& info = find_technique(one->workload.blank.results[0].technique);
  if ((!has_gs && info.family == Family::GeometryShader) || (api != nullptr && info.family == Family::MeshShader))
    throw InputError("--technique {}: gsbench writes no {} for {} in {}; name another, such as pulling", info.name,
                     family_name(info.family), api->title, language.title());
  one->verify_translation();
  spdlog::info("{}: the form is '{}'", one->name, one->technique->form);
  const Folder folder = export_sample(*one, info, language);
  Destination(options, one->plan).write(folder, "the buffers, the state and the calls");
  return 0;
}

}  // namespace gsb

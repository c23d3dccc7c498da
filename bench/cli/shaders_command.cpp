// `shaders`: one case's code to take home.
#include <spdlog/spdlog.h>

#include <algorithm>

#include "bench/cli/commands.hpp"
#include "bench/cli/one_case.hpp"
#include "bench/export/unity/edits.hpp"
#include "bench/export/unity/unity_folder.hpp"
#include "impl/base/console.hpp"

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

// A language alone gets the form that its API guarantees, or else one that needs more, as its README then says.
std::unique_ptr<OneCase> case_for(const RunOptions& options, const Api* usual) {
  if (usual == nullptr) return std::make_unique<OneCase>(options, "");
  RunOptions narrowed = options;
  narrowed.device.limits.push_back("for=" + usual->name);
  try {
    return std::make_unique<OneCase>(narrowed, "");
  } catch (const Unsupported& error) {
    spdlog::warn("no form keeps to what {} guarantees: {}", usual->title, error.what());
    return std::make_unique<OneCase>(options, "");
  }
}

void write_folder(const Folder& folder, const fs::path& root, const Plan& plan, const char* readme_has) {
  for (const std::string& remark : folder.remarks) spdlog::info("{}", remark);
  for (const auto& [name, content] : folder.files) refuse_overwriting_input(root / to_path(name), plan.files);
  for (const auto& [name, content] : folder.files) {
    write_file(root / to_path(name), content);
    // Scripts take each line of standard output for a shader.
    if (std::ranges::count(folder.shaders, name) > 0) console::print("{}\n", to_text(root / to_path(name)));
  }
  spdlog::info("{} has {}", to_text(root / "README.md"), readme_has);
}

// The files have the names of the author's own, which may lie in that very folder.
void refuse_replacing_originals(const Folder& folder, const fs::path& root) {
  std::error_code ignored;
  if (fs::exists(root / unity::stream_file, ignored)) return;  // it is an earlier export
  for (const auto& [name, content] : folder.files) {
    if (fs::exists(root / to_path(name), ignored))
      throw InputError("{}: already exists, and gsbench did not write it; give -o a new folder",
                       to_text(root / to_path(name)));
  }
}

// It rewrites the author's own files, so it needs no technique's frame.
int write_for_unity(RunOptions options) {
  if (options.selection.techniques.empty()) options.selection.techniques = {"pulling"};
  const Plan plan = plan_one_workload(options);
  const Workload& workload = plan.workloads[0];
  const std::unique_ptr<Context> context = open_context(options.device.context);
  Device device(options.device.limits);
  const Folder folder =
      unity::export_for_unity({device, workload.effect, workload.values, workload.assets, context->info.software},
                              find_technique(workload.blank.results[0].technique));
  refuse_replacing_originals(folder, to_path(options.output));
  write_folder(folder, to_path(options.output), plan, "the steps, and what is not handled");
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
  write_folder(folder, to_path(options.output), one->plan, "the buffers, the state and the calls");
  return 0;
}

}  // namespace gsb

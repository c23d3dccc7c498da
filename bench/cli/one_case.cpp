// Also `render` and `export`.
#include "bench/cli/one_case.hpp"

#include <spdlog/spdlog.h>

#include <array>

#include "bench/cli/commands.hpp"
#include "bench/measure/admission.hpp"
#include "bench/measure/verify.hpp"
#include "bench/run/outputs.hpp"
#include "bench/run/resting.hpp"
#include "impl/base/seal.hpp"
#include "impl/base/text.hpp"
#include "impl/look/doubt.hpp"
#include "impl/techniques/capture.hpp"

namespace gsb {
namespace {

std::string obj_text(const Geometry& geometry, Topology topology) {
  std::string text;
  const auto out = std::back_inserter(text);
  for (const glm::vec3& position : geometry.positions)
    fmt::format_to(out, "v {} {} {}\n", position.x, position.y, position.z);
  const size_t width = vertices_in(topology);
  for (size_t vertex = 0; vertex < geometry.positions.size(); ++vertex) {
    if (vertex % width == 0) text += "plf"[width - 1];
    fmt::format_to(out, " {}{}", vertex + 1, vertex % width == width - 1 ? "\n" : "");
  }
  return text;
}

OneCase case_for_file(const RunOptions& options, const std::string& extension) {
  return {options, [&](const Plan& plan) {
            if (!lower(options.output).ends_with(extension))
              throw InputError("-o {}: the file must end in {}", options.output, extension);
            OutputGuard{plan.files, options.force}.require_replaceable(to_path(options.output));
            prepare_output(to_path(options.output));
          }};
}

}  // namespace

OneCase::OneCase(const RunOptions& options, const std::function<void(const Plan&)>& check_output, bool must_emit)
    : plan(plan_one_workload(options)), workload(plan.workloads[0]) {
  check_output(plan);
  context = open_context(options.device.context);
  device = std::make_unique<Device>(options.device.limits);
  if (must_emit) wake_if_empty(plan.workloads[0], *device, options.memory_budget(free_video_memory()));
  const Model model = device->model(workload.effect, workload.values, workload.assets);
  const TechniqueInfo& info = find_technique(workload.blank.results[0].technique);
  name = workload.blank.case_name(info.name);
  require_memory(model, workload.size(), info, options.memory_budget(free_video_memory()));
  require_ending_loops(*device, model, workload.assets);
  scene = std::make_unique<Scene>(*device, model, workload.assets, workload.size());
  technique = info.create(*scene);
}

void OneCase::verify_translation() const {
  if (!technique->translated) return;
  std::array<CaseResult, 2> results{{{.technique = "gs"}, {.technique = workload.blank.results[0].technique}}};
  std::vector<Case> cases;
  for (CaseResult& result : results) {
    Case& each = cases.emplace_back(Case{&find_technique(result.technique), &result, nullptr});
    each.attempt({}, [&] { each.technique = each.info->create(*scene); });
  }
  verify_cases(*scene, cases, {}, {});
  for (const CaseResult& result : results) {
    if (result.status != Status::Ok)
      throw DriverError("{}: nothing was written, since the translation does not verify: {}: {}", name,
                        result.technique, result.reason);
  }
}

Plan plan_one_workload(const RunOptions& options) {
  lower_limits({}, options.device.limits);  // only to refuse a bad one now
  Selection selection = options.selection;
  selection.single = true;
  if (selection.techniques.empty()) selection.techniques = {"gs"};
  Plan plan = make_plan(selection);
  const size_t cases = plan.workloads.size() * plan.workloads[0].blank.results.size();
  if (cases > 1)
    throw InputError("this command takes one case, but --effect, --technique, --set, --mesh and --size give {}", cases);
  return plan;
}

int render_command(const RunOptions& options) {
  const OneCase one = case_for_file(options, ".png");
  one.scene->clear();
  one.technique->frame();
  write_file(to_path(options.output),
             sealed(encode_png(one.scene->picture(one.scene->target().read())), FileFormat::Png));
  spdlog::info("wrote {}: {}", options.output, one.name);
  return 0;
}

int export_command(const RunOptions& options) {
  const OneCase one = case_for_file(options, ".obj");
  one.verify_translation();
  const Topology topology = one.workload.effect->output;
  const Geometry geometry = capture_geometry(*one.scene, *one.technique);
  const size_t primitives = geometry.positions.size() / vertices_in(topology);
  const glm::vec3 eye = one.scene->frame().eye;
  const std::string space = one.workload.effect->draw
                                ? "in normalised device coordinates"
                                : fmt::format("the camera is at {} {} {} and looks at the origin", eye.x, eye.y, eye.z);
  write_file(to_path(options.output),
             sealed(fmt::format("# gsbench {}\n# {}\n{}", one_line(one.name), space, obj_text(geometry, topology)),
                    FileFormat::Text));
  spdlog::info("wrote {}: {} {}", options.output, with_commas(primitives), topology_name(topology));
  if (primitives != one.scene->expected_primitives)
    throw DriverError("the effect asks for {} primitives", one.scene->expected_primitives);
  return 0;
}

}  // namespace gsb

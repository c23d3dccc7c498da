#include "bench/export/unity/pace.hpp"

#include <algorithm>

#include "bench/export/unity/stages.hpp"
#include "bench/measure/sample.hpp"

namespace gsb::unity {
namespace {

constexpr double busy_ms = 4;  // a frame of this length is not one of fixed costs
constexpr uint64_t most_vertices = 30'000'000;

Pace pace_at(const Asked& asked, uint64_t size, const TechniqueInfo& technique, const TechniqueInfo& written,
             double& slowest_ms) {
  Values values = asked.values;
  values[asked.effect->parameters[0].name] = static_cast<double>(size);
  if (asked.effect->takes_draws()) values["draws"] = 1;
  const Assets generated = asked.generated();
  Scene scene(asked.device, asked.device.model(asked.effect, values, generated), generated, View().size);
  scene.shade_one_pixel(true);
  WorkloadResult workload;
  workload.results = {{.technique = "gs"}, {.technique = written.name}, {.technique = technique.name}};
  std::vector<Case> cases;
  for (const TechniqueInfo* info : {&find_technique(workload.results[0].technique), &written, &technique}) {
    Case& each = cases.emplace_back(Case{info, &workload.results[cases.size()], nullptr});
    each.attempt({}, [&] { each.technique = info == &written ? info->forms[0].create(scene) : info->create(scene); });
  }
  const std::unique_ptr<Clock> clock = make_gl_clock();
  sample_block(scene, cases, {.timer = {clock.get()}, .length = {15, 0}, .seed = 1, .warm_up_ms = [] { return 50.0; }},
               workload, {});
  const auto speed = [&](const CaseResult& result) {
    if (result.status != Status::Ok || workload.results[0].status != Status::Ok) return 0.0;
    slowest_ms = std::max({slowest_ms, median(result.samples_ms), median(workload.results[0].samples_ms)});
    return ratio_interval(workload.results[0].samples_ms, result.samples_ms, workload.design).value;
  };
  return {scene.model.input_primitives, speed(workload.results[1]), speed(workload.results[2])};
}

}  // namespace

Pace find_pace(const Asked& asked, const Rewrite& rewrite, const ReadBack& read, const TechniqueInfo& technique) {
  const PassForm& form = rewrite.forms[0];
  const auto create = [&](const Scene& scene) { return std::make_unique<Replay>(scene, rewrite, form, read); };
  const TechniqueInfo written{"unity", technique.family, "", {{suits_all, {}, create, false}}};
  const uint64_t each = std::max<uint64_t>(form.corners, form.pattern.size() * std::max(form.copies, 1U));
  const uint64_t stored = form.is_computed ? uint64_t{16} * form.corners * stored_vectors(rewrite) : 256;
  for (uint64_t size = 2000;; size *= 4) {
    double slowest_ms = 0;
    const Pace pace = pace_at(asked, size, technique, written, slowest_ms);
    const bool may_grow = 4 * size * each <= most_vertices &&
                          4 * size * stored <= std::min<uint64_t>(asked.device.limits.storage_block_bytes, 1 << 29);
    if (slowest_ms >= busy_ms || slowest_ms == 0 || !may_grow) return pace;
  }
}

}  // namespace gsb::unity

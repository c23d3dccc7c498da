#include "bench/run/built_once.hpp"

#include <algorithm>

#include "bench/report/compare/change.hpp"
#include "bench/report/conclude/alternatives.hpp"
#include "bench/report/conclude/workload.hpp"
#include "bench/run/progress.hpp"
#include "impl/techniques/technique.hpp"

namespace gsb {
namespace {

constexpr size_t apart_rounds = 12;

// Welding takes most of it where frames are short.
double likely_seconds(const Contest& contest) {
  constexpr double primitive_s = 0.5e-6;
  constexpr double draw_s = 0.5e-3;
  const double sample_s = contest.gs->time_ms.value * contest.gs->frames_per_sample / 1000;
  return primitive_s * static_cast<double>(contest.workload->expected_primitives) +
         draw_s * static_cast<double>(contest.workload->draws()) + 2 * (apart_rounds + 4) * sample_s;
}

// The pair is verified and sampled as any workload is, but in one block. So its interval is widened as `compare`
// widens that of one process.
std::optional<BuiltOnce> time_apart(const Workload& workload, const CaseResult& gs, Worker& worker,
                                    MeasureRequest request) {
  request.workload = workload.blank;
  request.workload.results = {{.technique = gs.technique, .family = gs.family},
                              {.technique = "prebuilt", .family = family_name(Family::Reference)}};
  request.length = {apart_rounds, 0};
  request.max_frame_ms = 0;  // the geometry shader has drawn it
  request.wants_picture = request.times_compiling = false;
  WorkloadResult pair = worker.measure(workload, request);
  worker.forget(workload);
  if (!std::ranges::all_of(pair.results, &CaseResult::timed)) return std::nullopt;
  for (CaseResult& result : pair.results)
    conclude_timing(result, request.timer, worker.device().info.software, pair.draws(), pair.is_given());
  pair.design = design_for_comparing(pair);
  std::optional<BuiltOnce> figures = prebuilt_in(pair, pair.results[0]);
  if (figures) figures->apart = true;
  return figures;
}

}  // namespace

std::map<std::string, BuiltOnce> time_built_once(const Plan& plan, const std::vector<WorkloadResult>& workloads,
                                                 const RunFacts& facts, Worker& worker, const MeasureRequest& request,
                                                 double allowed_s) {
  std::vector<Contest> wanted;
  const Summary summary = summarize(workloads, facts);
  for (const EffectSummary& each : summary.effects) {
    const Decision& decision = each.decision;
    if (decision.still && decision.contest && decision.basis->find("prebuilt") == nullptr)
      wanted.push_back(*decision.contest);
  }
  std::ranges::stable_sort(wanted, {}, likely_seconds);
  const double until_ms = steady_ms() + 1000 * allowed_s;
  std::map<std::string, BuiltOnce> found;
  StatusLine status;
  for (const Contest& contest : wanted) {
    if (steady_ms() + 1000 * likely_seconds(contest) > until_ms) break;
    const WorkloadResult& basis = *contest.workload;
    status.show(fmt::format("timing prebuilt: {}/{}", basis.effect, basis.label));
    const auto figures =
        time_apart(plan.workloads.at(static_cast<size_t>(&basis - workloads.data())), *contest.gs, worker, request);
    StatusLine::clear();
    if (figures) found[basis.effect] = *figures;
  }
  return found;
}

}  // namespace gsb

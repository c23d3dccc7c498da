#include "bench/report/summary_json.hpp"

#include <algorithm>
#include <array>

#include "bench/report/words/balance_text.hpp"
#include "bench/report/words/commands.hpp"
#include "bench/report/words/frame_text.hpp"
#include "bench/report/words/sentences.hpp"

namespace gsb {
namespace {

Json ratio_to_json(const Interval& ratio) {
  return {{"ratio", rounded(ratio.value)}, {"ci95", {rounded(ratio.low), rounded(ratio.high)}}};
}

Json between_to_json(const std::optional<std::pair<Json, Json>>& values) {
  return values ? Json::array({values->first, values->second}) : Json();
}

Json counts_to_json(const VerdictCounts& counts) {
  Json json = Json::object();
  for (const auto& [verdict, count] : counts) json[verdict_name(verdict)] = count;
  return json;
}

Json costs_to_json(const GsCosts& costs) {
  Json json{{"compute", nullptr}, {"vertex shader", nullptr}};
  for (const auto& [family, cost] : costs) {
    json[family] = nullptr;
    if (cost.values.empty()) continue;
    const auto [least, most] = std::ranges::minmax(cost.values);
    json[family] = {{"value", rounded(cost.geometric_mean())},
                    {"min", rounded(least)},
                    {"max", rounded(most)},
                    {"workloads", cost.values.size()},
                    {"verdicts", counts_to_json(cost.verdicts)}};
  }
  return json;
}

Json changes_to_json(const std::vector<Change>& changes) {
  Json json = Json::array();
  for (const Change& change : changes) {
    json.push_back({{"between", between_to_json(change.between)}, {"from", change.from}, {"to", change.to}});
    if (!change.technique.empty()) json.back()["technique"] = change.technique;
  }
  return json;
}

Json series_to_json(const SeriesSummary& summary, const std::string& effect) {
  const Series& series = summary.series;
  Json ranges = Json::array();
  for (const Stretch& each : summary.stretches)
    ranges.push_back({{"from", each.from}, {"to", each.to}, {"leaders", each.leaders}});
  return {{"axis", series.axis.empty() ? Json() : Json(series.axis)},
          {"condition", series.condition},
          {"workloads", series.workloads},
          {"ranges", ranges},
          {"winner_changes", changes_to_json(summary.winner_changes)},
          {"crossovers", changes_to_json(summary.crossovers)},
          {"text", text_of(summary, effect)}};
}

Json effect_summary_to_json(const EffectSummary& summary) {
  Json json{{"effect", summary.effect},
            {"baseline", summary.baseline},
            {"speedups", Json::object()},
            {"gs_cost", costs_to_json(summary.gs_costs)},
            {"series", Json::array()}};
  for (const auto& [technique, ratios] : summary.speedups) {
    const std::optional<Verdict> verdict = ratios.joint_verdict();
    json["speedups"][technique] = {{"value", rounded(ratios.geometric_mean())},
                                   {"verdict", verdict ? verdict_name(*verdict) : "mixed"},
                                   {"verdicts", counts_to_json(ratios.verdicts)}};
  }
  for (const SeriesSummary& each : summary.series) json["series"].push_back(series_to_json(each, summary.effect));
  return json;
}

// `first` is the report's first workload, from which positions count.
Json contest_to_json(const Contest& contest, const WorkloadResult* first) {
  Json json{{"workload", contest.workload - first},
            {"gs", contest.gs->technique},
            {"gs_ms", rounded(contest.gs->time_ms.value)},
            {"rivals", Json::object()}};
  for (const Rival& rival : contest.rivals) json["rivals"][rival.result->technique] = ratio_to_json(rival.speedup);
  return json;
}

Json gain_to_json(const Gain& gain, const WorkloadResult& basis, const WorkloadResult* first) {
  Json json = ratio_to_json(gain.ratio);
  json.update({{"ms_per_frame", rounded(gain.ms_per_frame)},
               {"extra_bytes", gain.extra_bytes},
               {"over", gain.over->technique},
               {"workload", &basis - first},
               {"input_primitives", basis.input_primitives()}});
  return json;
}

Json replacement_to_json(const Gain& replacement, const WorkloadResult& basis, const WorkloadResult* first,
                         const Invocation& run) {
  const CaseResult& result = *replacement.advised;
  Json json = gain_to_json(replacement, basis, first);
  json.update({{"technique", result.technique}, {"code", command_for_code(run, basis, result.technique)}});
  if (!result.needs.empty() || !result.targets.empty())
    json.update({{"needs", result.needs}, {"targets", result.targets}});
  for (const auto& [prefix, compile] : {std::pair{"", result.compile}, {"gs_", replacement.over->compile}}) {
    if (!compile) continue;
    json[prefix + std::string("compile_ms")] = rounded(compile->link_ms);
    if (compile->first_draw_ms) json[prefix + std::string("first_draw_ms")] = rounded(*compile->first_draw_ms);
  }
  return json;
}

Json built_once_to_json(const Decision& decision, const Invocation& run) {
  Json json{{"command", command_for_prebuilt(run, {decision.basis->effect})}};
  if (!decision.built_once) return json;
  json.update(ratio_to_json(decision.built_once->ratio));
  json.update({{"buffer_bytes", decision.built_once->bytes}, {"apart", decision.built_once->apart}});
  return json;
}

Json balanced_to_json(const Balanced& balanced) {
  Json json{{"text", balanced_sentences(balanced)}, {"matters", balanced.matters}};
  for (const Rival& rival : balanced.compute)
    json["ranges"][rival.result->technique] = {rounded(rival.speedup.low), rounded(rival.speedup.high)};
  if (balanced.graphics) {
    json["graphics"] = ratio_to_json(balanced.graphics->speedup);
    json["graphics"]["technique"] = balanced.graphics->result->technique;
  }
  return json;
}

Json decision_to_json(const Decision& decision, const WorkloadResult* first, const RunFacts& facts,
                      const Invocation& run) {
  constexpr std::array advice_names{"keep", "replace", "depends", "same", "undecided", "unbeaten", "no-form"};
  constexpr std::array remedy_names{"more time",   "other sizes",   "wall clock",       "both sides",
                                    "more memory", "longer frames", "fewer techniques", "larger worth"};
  const WorkloadResult& basis = *decision.basis;
  Json json{{"effect", basis.effect},
            {"decision", advice_names.at(static_cast<size_t>(decision.advice))},
            {"headline", headline_of(decision)},
            {"text", text_of(decision, facts)},
            {"clear", decision.answered},
            {"workloads", decision.contests},
            {"software", facts.software},
            {"worth", facts.worth}};
  if (decision.contest) {
    json["basis"] = contest_to_json(*decision.contest, first);
    for (const Rival& rival : decision.contest->tied) json["tied"].push_back(rival.result->technique);
    if (decision.advice == Advice::LittleToGain) json["at_most"] = rounded(decision.contest->most_gain() - 1);
  }
  if (decision.gain) {
    if (decision.advice != Advice::LittleToGain && decision.advice != Advice::Unbeaten)
      json["technique"] = decision.gain->advised->technique;
    json["gain"] = gain_to_json(*decision.gain, basis, first);
    if (decision.advice != Advice::Unbeaten)
      json["code"] = command_for_code(run, basis, decision.gain->advised->technique);
  }
  if (decision.replacement) json["replacement"] = replacement_to_json(*decision.replacement, basis, first, run);
  if (facts.target != nullptr) json.update({{"target", facts.target->name}, {"forced", decision.forced}});
  if (decision.otherwise) {
    json["otherwise"] = contest_to_json(*decision.otherwise, first);
    json["otherwise"]["technique"] = decision.otherwise->choice.result->technique;
  }
  if (decision.balanced) json["balanced"] = balanced_to_json(*decision.balanced);
  if (decision.still) json["built_once"] = built_once_to_json(decision, run);
  if (decision.doubted != nullptr) json["doubt"] = doubt_of(decision);
  if (decision.floor) json["floor"] = ratio_to_json(*decision.floor);
  if (!basis.assumed.empty()) json["assumed"] = basis.assumed;
  if (decision.deletes) json["delete"] = true;
  if (decision.turn)
    json.update({{"depends_on", decision.turn->setting}, {"turns_between", between_to_json(decision.turn->between())}});
  if (decision.crossover)
    json["crossover"] = {{"setting", decision.crossover->setting},
                         {"port_at", decision.crossover->port_at[0]},
                         {"stay_at", decision.crossover->stay_at[0]}};
  if (decision.weakest) json["weakest"] = contest_to_json(*decision.weakest, first);
  if (decision.with_fill) json["with_fill"] = contest_to_json(*decision.with_fill, first);
  for (const auto& [workload, result] : decision.absent)
    json["absent"].push_back({{"technique", result->technique},
                              {"status", result->skipped ? "skipped" : status_name(result->status)},
                              {"reason", result->reason},
                              {"workload", workload - first}});
  if (decision.settlement) {
    json["settle"] = command_to_settle(run, {basis.effect}, *decision.settlement);
    json["remedy"] = remedy_names.at(static_cast<size_t>(decision.settlement->remedy));
  }
  return json;
}

Json saving_to_json(const Interval& ms) {
  return {{"saved_ms", rounded(ms.value)}, {"ci95_ms", {rounded(ms.low), rounded(ms.high)}}};
}

Json frame_to_json(const FrameSaving& frame, const RunFacts& facts) {
  Json json{{"capture", frame.capture}, {"text", text_of(frame, facts)}, {"gs_ms", rounded(frame.gs_ms)}};
  json.update(saving_to_json(frame.saved_ms));
  json["port"] = Json::array();
  for (const auto& [decision, saved] : frame.worth_porting) {
    json["port"].push_back({{"effect", decision->basis->effect}, {"technique", decision->gain->advised->technique}});
    json["port"].back().update(saving_to_json(saved));
  }
  for (const auto& [key, draws] :
       {std::pair{"stay", &frame.staying}, {"too_small", &frame.too_small}, {"open", &frame.open}}) {
    json[key] = Json::array();
    for (const Decision* each : *draws) json[key].push_back(each->basis->effect);
  }
  return json;
}

}  // namespace

Json summary_to_json(const Summary& summary, const std::vector<WorkloadResult>& workloads, const RunFacts& facts,
                     const Invocation& run) {
  Json json{{"decisions", Json::array()},
            {"lines", Json::array()},
            {"overall", overall_lines(summary)},
            {"gs_cost", costs_to_json(summary.gs_costs)},
            {"effects", Json::array()}};
  for (const EffectSummary& effect : summary.effects) {
    json["decisions"].push_back(decision_to_json(effect.decision, workloads.data(), facts, run));
    json["effects"].push_back(effect_summary_to_json(effect));
    for (const SeriesSummary& series : effect.series) {
      if (series.stands_out) json["lines"].push_back(text_of(series, effect.effect));
    }
  }
  for (const FrameSaving& frame : summary.frames()) json["frames"].push_back(frame_to_json(frame, facts));
  if (!summary.left_out.empty()) json["left_out"] = summary.left_out;
  return json;
}

}  // namespace gsb

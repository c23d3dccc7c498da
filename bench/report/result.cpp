#include "bench/report/result.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "impl/base/text.hpp"

namespace gsb {
namespace {

Json ends_of(const Interval& interval) { return Json::array({rounded(interval.low), rounded(interval.high)}); }

Interval interval_from(const Json& value, const Json& ends, size_t rounds) {
  return {value.get<double>(), ends.at(0).get<double>(), ends.at(1).get<double>(), rounds >= min_rounds};
}

template <class Enum>
Enum named(const Json& json, const char* (*name)(Enum)) {
  for (int i = 0; i < 4; ++i) {
    if (json == name(static_cast<Enum>(i))) return static_cast<Enum>(i);
  }
  throw std::invalid_argument(dump_json(json) + " is not a status or verdict");
}

Json speedup_to_json(const Speedup& speedup) {
  Json json{{"value", rounded(speedup.ratio.value)},
            {"ci95", ends_of(speedup.ratio)},
            {"verdict", verdict_name(speedup.verdict)}};
  if (!speedup.to_settle.empty()) json["to_settle"] = speedup.to_settle;
  return json;
}

Speedup speedup_from_json(const Json& json, size_t rounds) {
  return {interval_from(json.at("value"), json.at("ci95"), rounds), named(json.at("verdict"), verdict_name),
          json.value("to_settle", "")};
}

// A case whose workload still has blocks to come.
void add_unfinished(const CaseResult& result, Json& json) {
  const SideSamples& side = result.side;
  json["frames_per_sample"] = result.frames_per_sample;
  json["setup_ms"] = rounded(result.setup_ms);
  json["samples_ms"] = result.samples_ms;
  json["side_samples_ms"] = {
      {"wall", side.wall_ms}, {"submit", side.submit_ms}, {"dispatch", side.dispatch_ms}, {"draw", side.draw_ms}};
}

void add_times(const CaseResult& result, Json& json) {
  json["frames_per_sample"] = result.frames_per_sample;
  json["median_ms"] = rounded(result.time_ms.value);
  json["ci95_ms"] = ends_of(result.time_ms);
  json["wall_median_ms"] = rounded(result.wall_median_ms);
  if (result.speedup) json["speedup"] = speedup_to_json(*result.speedup);
  if (result.over_prebuilt) json["over_prebuilt"] = rounded(*result.over_prebuilt);
  json["dispatch_ms"] = rounded(result.dispatch_ms);
  json["draw_ms"] = rounded(result.draw_ms);
  json["submit_ms"] = rounded(result.submit_ms);
  json["setup_ms"] = rounded(result.setup_ms);
  json["primitives_per_second"] = rounded(1000 * static_cast<double>(result.primitives) / result.time_ms.value);
  if (result.drift) json["drift"] = rounded(*result.drift);
  if (!result.outliers.empty()) json["outlier_rounds"] = result.outliers;
  json["samples_ms"] = result.samples_ms;
}

Json case_to_json(const CaseResult& result) {
  Json json{{"technique", result.technique}, {"family", result.family}, {"status", status_name(result.status)}};
  if (result.status != Status::Ok) json["reason"] = result.reason;
  if (!result.form.empty()) json["form"] = result.form;
  if (!result.needs.empty() || !result.targets.empty())
    json.update({{"needs", result.needs}, {"targets", result.targets}});
  if (result.translated) json["translated"] = true;
  if (result.general) json["general"] = true;
  if (result.plain_draw) json["plain_draw"] = true;
  if (result.skipped) json["skipped"] = true;
  if (result.predicted_ms > 0) json["predicted_ms"] = rounded(result.predicted_ms);
  if (result.over_budget) json["over_budget"] = true;
  json["primitives"] = result.primitives;
  json["buffer_bytes"] = result.buffer_bytes;
  if (result.status == Status::Ok || result.status == Status::Mismatch)
    json["differing_pixels"] = result.differing_pixels;
  if (!result.notes.empty()) json["notes"] = result.notes;
  if (!result.driver_messages.empty()) json["driver_messages"] = result.driver_messages;
  if (!result.pipeline.empty()) json["pipeline"] = result.pipeline;
  if (result.status == Status::Ok && !result.flags.empty()) json["flags"] = result.flags;
  if (result.timed() && result.compile) {
    json["compile_ms"] = rounded(result.compile->link_ms);
    if (result.compile->first_draw_ms) json["first_draw_ms"] = rounded(*result.compile->first_draw_ms);
  }
  if (result.timed()) (result.side.wall_ms.empty() ? add_times : add_unfinished)(result, json);
  return json;
}

CaseResult case_from_json(const Json& json) {
  CaseResult result;
  json.at("technique").get_to(result.technique);
  result.status = named(json.at("status"), status_name);
  result.family = json.value("family", result.technique.starts_with("prebuilt") ? "reference" : "");
  const auto optional = [&](const char* key, auto& field) {
    if (json.contains(key)) json[key].get_to(field);
  };
  optional("reason", result.reason);
  optional("primitives", result.primitives);
  optional("buffer_bytes", result.buffer_bytes);
  optional("differing_pixels", result.differing_pixels);
  optional("form", result.form);
  optional("needs", result.needs);
  optional("targets", result.targets);
  optional("translated", result.translated);
  optional("general", result.general);
  optional("plain_draw", result.plain_draw);
  optional("notes", result.notes);
  optional("driver_messages", result.driver_messages);
  optional("flags", result.flags);
  optional("skipped", result.skipped);
  optional("predicted_ms", result.predicted_ms);
  optional("over_budget", result.over_budget);
  optional("pipeline", result.pipeline);
  if (result.status != Status::Ok || !json.contains("samples_ms")) return result;

  json.at("samples_ms").get_to(result.samples_ms);
  if (!std::ranges::all_of(result.samples_ms, [](double ms) { return ms > 1e-12 && ms < 1e12; })) {
    throw std::invalid_argument("a sample is not a positive time");
  }
  const size_t rounds = result.samples_ms.size();
  optional("frames_per_sample", result.frames_per_sample);
  optional("setup_ms", result.setup_ms);
  if (json.contains("compile_ms")) result.compile = {json["compile_ms"], std::nullopt};
  if (result.compile && json.contains("first_draw_ms"))
    result.compile->first_draw_ms = json["first_draw_ms"].get<double>();
  if (json.contains("side_samples_ms")) {
    const Json& side = json["side_samples_ms"];
    result.side = {side.at("wall"), side.at("submit"), side.at("dispatch"), side.at("draw")};
    if (result.side.wall_ms.size() != rounds) throw std::invalid_argument("wall times are missing");
    return result;
  }
  result.time_ms = interval_from(json.at("median_ms"), json.at("ci95_ms"), rounds);
  optional("wall_median_ms", result.wall_median_ms);
  optional("dispatch_ms", result.dispatch_ms);
  optional("draw_ms", result.draw_ms);
  optional("submit_ms", result.submit_ms);
  optional("outlier_rounds", result.outliers);
  if (json.contains("drift")) result.drift = json["drift"].get<double>();
  if (json.contains("over_prebuilt")) result.over_prebuilt = json["over_prebuilt"].get<double>();
  if (json.contains("speedup")) result.speedup = speedup_from_json(json["speedup"], rounds);
  return result;
}

}  // namespace

double rounded(double value) { return parse_number(fmt::format("{:.5g}", value)).value_or(value); }

const char* status_name(Status status) {
  switch (status) {
    case Status::Ok: return "ok";
    case Status::Unsupported: return "unsupported";
    case Status::Mismatch: return "mismatch";
    default: return "failed";
  }
}

bool CaseResult::has_flag(const std::string& flag) const { return std::ranges::count(flags, flag) > 0; }

const char* CaseResult::unsound() const {
  for (const char* flag : {nothing_drawn_flag, timer_unreliable_flag, submit_bound_flag, may_not_fit_flag}) {
    if (has_flag(flag)) return flag;
  }
  return nullptr;
}

void CaseResult::add_flag(const std::string& flag) {
  if (!has_flag(flag)) flags.push_back(flag);
}

void CaseResult::add_driver_message(const std::string& message) {
  constexpr size_t most_messages = 8;
  const auto wording = [](std::string text) {
    std::erase_if(text, [](char c) { return c >= '0' && c <= '9'; });
    return text;
  };
  if (driver_messages.size() < most_messages && std::ranges::count(driver_messages, wording(message), wording) == 0)
    driver_messages.push_back(message);
}

void CaseResult::reject(Status why, std::string text) {
  status = why;
  reason = std::move(text);
  samples_ms.clear();
  side = {};
}

const CaseResult* WorkloadResult::find(const std::string& technique) const {
  const auto found = std::ranges::find(results, technique, &CaseResult::technique);
  return found == results.end() ? nullptr : &*found;
}

void WorkloadResult::reject_remaining(Status why, const std::string& text) {
  for (CaseResult& result : results) {
    if (result.status == Status::Ok) result.reject(why, text);
  }
}

size_t WorkloadResult::rounds() const {
  const auto timed = std::ranges::find_if(results, &CaseResult::timed);
  return timed == results.end() ? 0 : timed->samples_ms.size();
}

bool WorkloadResult::skipped() const {
  return std::ranges::any_of(results, &CaseResult::skipped) &&
         std::ranges::count(results, Status::Unsupported, &CaseResult::status) == std::ssize(results);
}

std::string WorkloadResult::target_name() const {
  return fmt::format("{}x{}{}", size[0], size[1], geometry_only ? ", geometry only" : "");
}

Json workload_to_json(const WorkloadResult& workload) {
  Json json{{"effect", workload.effect}, {"label", workload.label},
            {"params", workload.params}, {"size", workload.size},
            {"input", workload.input},   {"expected_primitives", workload.expected_primitives}};
  if (workload.geometry_only) json["geometry_only"] = true;
  if (!workload.language.empty()) json["language"] = workload.language;
  if (!workload.caveat.empty()) json["caveat"] = workload.caveat;
  if (!workload.doubt.empty()) json["doubt"] = workload.doubt;
  if (workload.still) json["still"] = true;
  if (!workload.assumed.empty()) json["assumed"] = workload.assumed;
  if (workload.skipped()) json["skipped"] = true;
  if (workload.needed_bytes > 0) json["needed_bytes"] = workload.needed_bytes;
  if (workload.rounds() > 0) {
    if (workload.stopped_by.empty()) json["scene_radius"] = workload.scene_radius;
    json["rounds"] = workload.rounds();
    json["block_rounds"] = workload.design.block_rounds;
    json["allowance"] = workload.design.allowance;
    json["sampled_s"] = rounded(workload.sampled_s);
    if (!workload.stopped_by.empty()) json["stopped_by"] = workload.stopped_by;
  }
  if (!workload.left_out.empty()) json["left_out"] = workload.left_out;
  if (!workload.leaders.empty()) {
    json["winner"] = workload.leaders.size() == 1 ? Json(workload.leaders[0]) : Json();
    json["leaders"] = workload.leaders;
    json["margin"] = rounded(workload.margin);
  }
  if (!workload.family_leaders.empty()) json["family_leaders"] = workload.family_leaders;
  for (const auto& [family, cost] : workload.gs_cost) json["gs_cost"][family] = speedup_to_json(cost);
  json["results"] = Json::array();
  for (const CaseResult& result : workload.results) json["results"].push_back(case_to_json(result));
  if (!workload.picture.empty()) json["picture"] = workload.picture;
  return json;
}

WorkloadResult workload_from_json(const Json& json) {
  WorkloadResult workload;
  json.at("effect").get_to(workload.effect);
  json.at("size").get_to(workload.size);
  workload.params = json.at("params");
  workload.input = json.at("input");
  if (!workload.params.is_object() || !workload.input.at("name").is_string() || !json.at("results").is_array()) {
    throw std::invalid_argument("a workload's params, input or results are of the wrong type");
  }
  std::vector<std::string> settings;
  for (const auto& [name, value] : workload.params.items()) settings.push_back(name + ":" + dump_json(value));
  workload.label = json.value("label", fmt::format("{}", fmt::join(settings, "/")));
  workload.expected_primitives = json.value("expected_primitives", uint64_t{0});
  workload.scene_radius = json.value("scene_radius", 0.0);
  workload.needed_bytes = json.value("needed_bytes", uint64_t{0});
  workload.language = json.value("language", "");
  workload.caveat = json.value("caveat", "");
  workload.doubt = json.value("doubt", "");
  workload.still = json.value("still", false);
  workload.assumed = json.value("assumed", Json::object());
  workload.stopped_by = json.value("stopped_by", "");
  workload.geometry_only = json.value("geometry_only", false);
  workload.design = {json.value("block_rounds", std::vector<size_t>()), json.value("allowance", 0.0)};
  workload.sampled_s = json.value("sampled_s", 0.0);
  workload.left_out = json.value("left_out", "");
  workload.leaders = json.value("leaders", workload.leaders);
  workload.margin = json.value("margin", 1.0);
  workload.family_leaders = json.value("family_leaders", workload.family_leaders);
  workload.picture = json.value("picture", "");
  for (const Json& result : json.at("results")) workload.results.push_back(case_from_json(result));
  for (CaseResult& result : workload.results)
    result.skipped |= json.value("skipped", false) && result.reason.starts_with("skipped");
  const Json costs = json.value("gs_cost", Json::object());
  for (const auto& [family, cost] : costs.items())
    workload.gs_cost[family] = speedup_from_json(cost, workload.rounds());
  return workload;
}

}  // namespace gsb

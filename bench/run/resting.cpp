#include "bench/run/resting.hpp"

#include <spdlog/spdlog.h>

#include <algorithm>

#include "impl/base/text.hpp"

namespace gsb {
namespace {

// A label has each parameter that the command line or a sweep names.
bool asks_for_time(const Workload& workload) {
  return workload.effect->parameter("time").is_given ||
         ("/" + workload.blank.label).find("/time:") != std::string::npos;
}

// The search is on a small generated input, so only the effect's own parameters set two workloads apart.
Values values_to_search(const Workload& workload) {
  constexpr double most_primitives = 1000;
  Values values = workload.values;
  for (const Parameter& each : workload.effect->parameters) {
    if (each.role == ParameterRole::InputSize) values[each.name] = std::min(each.initial, most_primitives);
    if (each.role == ParameterRole::InputOrder || each.role == ParameterRole::Draws ||
        each.role == ParameterRole::Tuning)
      values[each.name] = each.initial;
  }
  return values;
}

// All the workloads of an effect get the same changes, or else a sweep would compare unlike things.
Woken wake_effect(const std::vector<Workload*>& workloads, Worker& worker, uint64_t budget_bytes) {
  constexpr size_t most_searches = 4;
  std::map<Values, const Workload*> distinct;
  for (const Workload* each : workloads) distinct.try_emplace(values_to_search(*each), each);
  const size_t step = (distinct.size() + most_searches - 1) / most_searches;
  Woken all;
  size_t number = 0;
  for (const auto& [values, workload] : distinct) {
    if (++number % step != 0) continue;
    const Effect& effect = *workload->effect;
    Woken found = worker.wake({{effect.origin, values}, asks_for_time(*workload), budget_bytes}, *workload);
    found.dependence.on_time |= all.dependence.on_time;
    found.dependence.on_textures.merge(all.dependence.on_textures);
    all = std::move(found);
    if (!all.changes.empty()) break;
  }
  return all;
}

void apply_to_workload(const Woken& woken, Workload& workload) {
  WorkloadResult& blank = workload.blank;
  for (const Adjustment& change : woken.changes) {
    if (change.section == "uniforms") {
      blank.input[stand_ins_key][change.name] = change.value;
    } else if (!asks_for_time(workload)) {
      workload.values["time"] = change.value;
      blank.params["time"] = change.value;
      blank.label.insert(std::min(blank.label.find('/'), blank.label.size()), "/time:" + dump_json(change.value));
    } else {
      continue;
    }
    blank.caveat += change.sentence() + " ";
  }
  blank.caveat = std::string(trim(blank.caveat + woken.dependence.sentences(workload.values.at("time"))));
  if (woken.dependence.on_time) blank.input["depends_on"].push_back("time");
  for (const auto& [name, given] : woken.dependence.on_textures) blank.input["depends_on"].push_back(name);
}

}  // namespace

void wake_if_empty(Workload& workload, Device& device, uint64_t budget_bytes) {
  if (!workload.effect->for_workload || workload.effect->draw) return;
  const Model model = device.model(workload.effect, workload.values, workload.assets);
  if (model.data_bytes > budget_bytes) return;
  const auto no_picture = [](const Look& /*so_far*/) { return false; };
  if (Looker(device, model, workload.assets, workload.size()).look(no_picture).primitives > 0) return;
  const Woken woken = wake_within(budget_bytes, device, workload.effect, values_to_search(workload),
                                  {nullptr, workload.assets.texture}, asks_for_time(workload));
  for (const Adjustment& change : woken.changes) spdlog::info("{}", change.sentence());
  apply_to_workload(woken, workload);
  workload.effect = with_stand_ins(workload.effect, workload.blank);
}

void wake_workloads(Plan& plan, Worker& worker, uint64_t budget_bytes) {
  std::map<std::string, std::vector<Workload*>> by_effect;
  for (Workload& each : plan.workloads) {
    // A capture is one frame of its application, and is timed as that.
    if (each.effect->for_workload && !each.effect->capture) by_effect[each.effect->name].push_back(&each);
  }
  for (const auto& [name, workloads] : by_effect) {
    try {
      const Woken woken = wake_effect(workloads, worker, budget_bytes);
      for (const Adjustment& change : woken.changes) spdlog::info("{}: {}", name, change.sentence());
      for (Workload* each : workloads) apply_to_workload(woken, *each);
    } catch (const ChildLost& error) {
      spdlog::warn("looking at '{}' failed: {}", name, error.what());  // its cases will say so too
    }
  }
}

}  // namespace gsb

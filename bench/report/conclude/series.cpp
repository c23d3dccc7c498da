#include "bench/report/conclude/series.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "bench/report/words/format.hpp"

namespace gsb {
namespace {

// All that defines the workload, the axis aside, as "name=value" by name.
std::map<std::string, std::string> settings_of(const WorkloadResult& workload, const std::string& axis) {
  std::map<std::string, std::string> settings{{"~input", workload.input["name"].get<std::string>()},
                                              {"~target", workload.target_name()}};
  for (const auto& [name, value] : workload.params.items()) {
    if (name != axis) settings[name] = name + "=" + short_value(value);
  }
  return settings;
}

}  // namespace

std::vector<Series> find_series(const std::vector<WorkloadResult>& workloads, const std::vector<size_t>& members) {
  std::map<std::string, std::set<std::string>> seen;
  std::vector<std::string> axes;
  for (const size_t i : members) {
    for (const auto& [name, setting] : settings_of(workloads[i], "")) seen[name].insert(setting);
    for (const auto& [name, value] : workloads[i].params.items()) {
      if (value.is_number() && std::ranges::count(axes, name) == 0) axes.push_back(name);
    }
  }
  const auto condition = [&](size_t i, const std::string& axis) {
    std::vector<std::string> words;
    for (const auto& [name, setting] : settings_of(workloads[i], axis)) {
      if (seen[name].size() > 1) words.push_back(setting);
    }
    return fmt::format("{}", fmt::join(words, ", "));
  };

  std::vector<Series> all;
  std::set<size_t> swept;
  for (const std::string& axis : axes) {
    if (seen[axis].size() < 2) continue;
    std::map<std::string, std::map<double, size_t>> groups;
    for (const size_t i : members) {
      const Json value = workloads[i].params.value(axis, Json());
      if (value.is_number()) groups[condition(i, axis)].emplace(value.get<double>(), i);
    }
    for (const auto& [shared, by_value] : groups) {
      if (by_value.size() < 2) continue;
      Series& series = all.emplace_back(Series{axis, {}, shared});
      for (const auto& [value, i] : by_value) series.workloads.push_back(i);
      swept.insert(series.workloads.begin(), series.workloads.end());
    }
  }
  for (const size_t i : members) {
    if (!swept.contains(i)) all.push_back({"", {i}, condition(i, "")});
  }
  return all;
}

}  // namespace gsb

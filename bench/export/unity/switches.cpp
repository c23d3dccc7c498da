#include "bench/export/unity/switches.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <utility>

#include "impl/base/embedded.hpp"
#include "impl/base/json.hpp"

namespace gsb::unity {
namespace {

using Names = std::vector<std::string>;

// Of `macros`, "" stands for none. Those that are not reached all come to the same, so one stands for them.
std::vector<Switch::Choice> choices_among(Names macros, const std::function<bool(const std::string&)>& is_reached) {
  Names reached;
  std::ranges::copy_if(macros, std::back_inserter(reached),
                       [&](const std::string& each) { return !each.empty() && is_reached(each); });
  std::vector<Switch::Choice> choices;
  bool has_others = false;
  for (const std::string& macro : macros) {
    if (std::ranges::count(reached, macro) > 0) {
      choices.push_back({macro, fmt::format("defined({})", macro), macro + " on"});
    } else if (!std::exchange(has_others, true)) {
      choices.push_back({macro, fmt::format("!defined({})", fmt::join(reached, ") && !defined(")),
                         fmt::format("{} off", fmt::join(reached, ", "))});
    }
  }
  return choices;
}

// Unity's includes test these all over, for lighting and fog. Only the author's tests can decide what is emitted.
void add_unitys_switches(const Reach& reach, const PassText& text, const hlsl::Pass& pass, std::vector<Switch>& all) {
  static const Json groups = Json::parse(embedded_files().at("shaders/export/unity/keywords.json"));
  const auto is_reached = [&](const std::string& macro) {
    const auto declares_it = [&](const hlsl::KeywordSet& set) { return std::ranges::count(set.keywords, macro) > 0; };
    return reach.has(macro) && text.tested.contains(macro) && std::ranges::none_of(text.keywords, declares_it);
  };
  for (const Json& group : groups) {
    const Names pragmas = group["pragmas"];
    const auto is_there = [&](const std::string& pragma) { return pass.pragmas.contains(pragma); };
    if (!pragmas.empty() && std::ranges::none_of(pragmas, is_there)) continue;
    for (Names macros : group["sets"].get<std::vector<Names>>()) {
      Switch& own = all.emplace_back(Switch{pragmas.empty() ? Switch::Platform : Switch::Lighting});
      own.choices = choices_among(macros, is_reached);
      own.set.may_be_off = std::erase(macros, "") > 0;
      own.set.keywords = macros;
    }
  }
}

}  // namespace

std::vector<Switch> switches_within(const Reach& reach, const PassText& text, const hlsl::Pass& pass,
                                    const std::set<std::string>& usual) {
  std::vector<Switch> all;
  for (const hlsl::KeywordSet& set : text.keywords) {
    Names macros = set.keywords;
    if (set.may_be_off) macros.insert(macros.begin(), "");
    std::stable_partition(macros.begin(), macros.end(), [&](const std::string& each) { return usual.contains(each); });
    all.push_back(
        {Switch::Author, set, choices_among(macros, [&](const std::string& each) { return reach.has(each); })});
  }
  add_unitys_switches(reach, text, pass, all);
  // A keyword that is always on has one choice, and a compute shader must still declare it.
  std::erase_if(all, [&](const Switch& each) {
    return each.choices.size() == 1 && !each.choices[0].condition.starts_with("defined");
  });
  return all;
}

std::vector<Combination> combinations_of(const std::vector<Switch>& switches, size_t most) {
  std::vector<Combination> all{{}};
  for (const Switch& each : switches) {
    if (all.size() * each.choices.size() > most) return {};
    for (const Combination& before : std::exchange(all, {})) {
      for (size_t choice = 0; choice < each.choices.size(); ++choice) all.emplace_back(before).push_back(choice);
    }
  }
  std::ranges::stable_sort(all, std::greater(), [](const Combination& each) { return std::ranges::count(each, 0U); });
  return all;
}

void define_choices(const std::vector<Switch>& switches, const Combination& combination, compiler::Source& source) {
  for (size_t i = 0; i < switches.size(); ++i) {
    if (combination[i] == 0) continue;
    const std::string& chosen = switches[i].choices[combination[i]].macro;
    for (const std::string& macro : switches[i].set.keywords) {
      source.defines.erase(macro);
      if (switches[i].origin != Switch::Author && macro != chosen) source.undefined.insert(macro);
    }
    if (!chosen.empty()) source.defines[chosen] = "1";
  }
}

std::string words_for(const std::vector<Switch>& switches, const Combination& combination) {
  Names changes;
  for (size_t i = 0; i < switches.size(); ++i) {
    if (combination[i] != 0) changes.push_back(switches[i].choices[combination[i]].words);
  }
  return changes.empty() ? "" : fmt::format(" with {}", fmt::join(changes, " and "));
}

std::string under_conditions(const std::vector<Switch>& switches, const std::map<Combination, std::string>& texts) {
  const auto matters = [&](size_t number) {
    return std::ranges::any_of(texts, [&](const auto& each) {
      Combination usual = each.first;
      usual[number] = 0;
      return texts.at(usual) != each.second;
    });
  };
  std::vector<size_t> telling;
  for (size_t i = 0; i < switches.size(); ++i) {
    if (matters(i)) telling.push_back(i);
  }
  const std::string& usual = texts.begin()->second;
  std::map<std::string, std::set<std::string>> conditions;  // by text
  for (const auto& [combination, text] : texts) {
    Names tests;
    for (const size_t i : telling) tests.push_back(switches[i].choices[combination[i]].condition);
    if (text != usual) conditions[text].insert(fmt::format("{}", fmt::join(tests, " && ")));
  }
  std::string all;
  for (const auto& [text, any] : conditions)
    all += fmt::format("#{} {}\n{}", all.empty() ? "if" : "elif", fmt::join(any, " || "), text);
  return all.empty() ? usual : all + "#else\n" + usual + "#endif\n";
}

}  // namespace gsb::unity

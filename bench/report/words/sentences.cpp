#include "bench/report/words/sentences.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "bench/report/words/format.hpp"
#include "impl/base/text.hpp"

namespace gsb {
namespace {

using Sentences = std::vector<std::string>;

// Bounds are rounded outwards, so that they stay true.
std::string bounds_text(const Interval& ratio, const char* joiner) {
  const int digits = ratio.low >= 10 ? 0 : (ratio.low >= 2 ? 1 : 2);
  const double scale = std::pow(10, digits);
  return fmt::format("{0:.{3}f}{1}{2:.{3}f}x", std::floor(ratio.low * scale) / scale, joiner,
                     std::ceil(ratio.high * scale) / scale, digits);
}

double most_percent(const Contest& contest) { return std::ceil(100 * (contest.most_gain() - 1)); }

std::string names_of(const std::vector<Rival>& rivals) {
  std::vector<std::string> names(rivals.size());
  std::ranges::transform(rivals, names.begin(), [](const Rival& each) { return each.result->technique; });
  return listed(names);
}

// Where the geometry shader should stay, and where it should go: "up to 4", "from 16".
std::pair<std::string, std::string> sides_of(const Turn& turn) {
  if (const auto between = turn.between()) {
    const std::string below = "up to " + short_value(between->first);
    const std::string above = "from " + short_value(between->second);
    return between->second == turn.port_at[0] ? std::pair(below, above) : std::pair(above, below);
  }
  const auto at = [](const std::vector<Json>& values) {
    std::vector<std::string> words(values.size());
    std::ranges::transform(values, words.begin(), short_value);
    return "at " + listed(words);
  };
  return {at(turn.stay_at), at(turn.port_at)};
}

std::string dependence_headline(const Decision& decision, const Contest& contest) {
  if (!decision.turn) return "depends on several settings";
  const Turn& turn = *decision.turn;
  const auto between = turn.between();
  if (!turn.alone || !between) return "depends on " + turn.setting;
  const bool above = between->second == turn.port_at[0];
  return fmt::format("{} if {} {} {}", contest.choice.result->technique, turn.setting,
                     above ? ">=" : "<=", short_value(above ? between->second : between->first));
}

// The floor is no rival, so its bound says what is left to try for, and not what can be had.
std::string floor_text(const Interval& floor) {
  return floor.high <= 1 ? "nothing" : fmt::format("at most {:.2f}x", std::ceil(floor.high * 100) / 100);
}

std::string unbeaten_sentence(const Decision& decision, const Contest& contest) {
  const std::string first = fmt::format(
      "No translation beat the geometry shader, but {} ran only in a general form, so a port by hand may do better.",
      names_of(contest.rivals));
  if (!decision.floor) return first + " To bound what one could gain, add prebuilt to --technique.";
  return fmt::format(
      "{} Any port gains {}: prebuilt, which draws the same geometry made beforehand, is {} as fast as {}.", first,
      floor_text(*decision.floor), bounds_text(*decision.floor, "x to "), contest.gs->technique);
}

std::string advice_sentence(const Decision& decision, const Contest& contest) {
  const std::string& choice = contest.choice.result->technique;
  const std::string gain = bounds_text(contest.choice.speedup, "x to ");
  if (decision.advice == Advice::Unbeaten) return unbeaten_sentence(decision, contest);
  if (decision.advice == Advice::Replace && decision.deletes)
    return fmt::format(
        "Delete the geometry shader: it changes nothing, and a plain draw is {} as fast. Here {} is that draw.", gain,
        choice);
  if (decision.advice == Advice::Replace)
    return fmt::format("Replace the geometry shader with {}, to gain {}.", choice, gain);
  if (decision.advice == Advice::Keep) {
    const std::string form = contest.gs->technique == "gs" ? "" : ", as " + contest.gs->technique;
    if (contest.most_gain() < 1)
      return fmt::format("Keep the geometry shader{}: it is faster than {}.", form, names_of(contest.rivals));
    return fmt::format("Keep the geometry shader{}: it is likely faster than {}, and a port gains at most {:g}%.", form,
                       names_of(contest.rivals), most_percent(contest));
  }
  if (decision.advice == Advice::LittleToGain)
    return fmt::format("There is little to gain: at most {:g}% with any of {}.", most_percent(contest),
                       names_of(contest.rivals));
  if (!decision.turn) return fmt::format("It depends on several settings: at some, {} gains {}.", choice, gain);
  const auto [stay, port] = sides_of(*decision.turn);
  if (decision.weakest)  // another rival may yet win there
    return fmt::format("It depends on {}{}: {} gains {} {}, and loses {}.", decision.turn->setting,
                       decision.turn->alone ? "" : ", among other settings", choice, gain, port, stay);
  if (contest.has_only_general_rivals())
    return fmt::format("It depends on {}{}: {} gains {} {}, and no translation beat the geometry shader {}.",
                       decision.turn->setting, decision.turn->alone ? "" : ", among other settings", choice, gain, port,
                       stay);
  return fmt::format("It depends on {}{}: keep the geometry shader {}, and replace it {}, to gain {} with {}.",
                     decision.turn->setting, decision.turn->alone ? "" : ", among other settings", stay, port, gain,
                     choice);
}

std::string gain_sentence(const Decision& decision, const Gain& gain) {
  const int64_t bytes = gain.extra_bytes;
  return fmt::format(
      "At {}, {} is {:.2f}x as fast as {} (95%: {:.2f} to {:.2f}){}, with {} memory.", decision.basis->label,
      gain.advised->technique, gain.ratio.value, gain.over->technique, gain.ratio.low, gain.ratio.high,
      decision.advice == Advice::LittleToGain
          ? ""
          : fmt::format(" and saves {} ms a frame", milliseconds_text(gain.ms_per_frame)),
      bytes == 0 ? "no more" : byte_size(static_cast<uint64_t>(std::abs(bytes))) + (bytes > 0 ? " more" : " less"));
}

void add_repeats(const Decision& decision, Sentences& sentences) {
  const uint64_t repeats = decision.basis->repeats();
  if (repeats == 1) return;
  const bool saves = decision.gain && decision.advice != Advice::LittleToGain;
  sentences.push_back(
      fmt::format("The mesh was repeated {} times in one place, to load the device{}.", with_commas(repeats),
                  saves ? fmt::format(": one copy's share is {} ms",
                                      milliseconds_text(decision.gain->ms_per_frame / static_cast<double>(repeats)))
                        : ""));
}

// "pulling is 1.1x to 1.2x as fast as gs", if it has a time there.
std::optional<std::string> speed_text(const std::optional<Contest>& contest, const std::string& technique) {
  const Rival* rival = contest ? contest->find(technique) : nullptr;
  if (!contest || rival == nullptr) return std::nullopt;
  return fmt::format("at {}, {} is {} as fast as {}", contest->workload->label, technique,
                     bounds_text(rival->speedup, "x to "), contest->gs->technique);
}

std::string fill_sentence(const Decision& decision, const Contest& contest) {
  const std::string& choice = contest.choice.result->technique;
  if (!decision.basis->geometry_only)
    return "That is with fill, which all techniques pay for; --geometry-only takes it out.";
  if (const auto speed = speed_text(decision.with_fill, choice)) return fmt::format("With fill, {}.", *speed);
  return "That is for geometry alone: fill adds to both sides, and brings the ratio nearer to 1.";
}

void add_findings(const Decision& decision, const Contest& contest, const RunFacts& run, Sentences& sentences) {
  if (!contest.tied.empty())
    sentences.push_back(fmt::format("It ties with {}, none being clearly over {:g}% ahead, and is the simplest.",
                                    names_of(contest.tied), 100 * run.worth));
  if (const auto speed = speed_text(decision.weakest, contest.choice.result->technique))
    sentences.push_back(
        fmt::format("{}: {}.", decision.advice == Advice::Depends ? "It loses" : "Other settings gain less", *speed));
  if (decision.crossover) {
    const auto [stay, port] = sides_of(*decision.crossover);
    sentences.push_back(
        fmt::format("With {} {}, a port pays; {}, it does not.", decision.crossover->setting, port, stay));
  }
  sentences.push_back(fill_sentence(decision, contest));
  if (contest.outcome == Outcome::Replace && contest.choice.result->general)
    sentences.emplace_back("It is a translation in a general form: a port by hand may gain more.");
}

std::string stretch_text(const Stretch& stretch) {
  std::string text = stretch.leaders.size() == 1 ? *stretch.leaders.begin() + " wins"
                                                 : fmt::format("{} tie", fmt::join(stretch.leaders, ", "));
  if (stretch.is_everyone) text = "all tie";
  if (!stretch.from.is_null())
    text += stretch.from == stretch.to
                ? " at " + short_value(stretch.from)
                : fmt::format(" from {} to {}", short_value(stretch.from), short_value(stretch.to));
  if (stretch.leads.empty()) return text;
  const auto [least, most] = std::ranges::minmax(stretch.leads);
  const std::string amount =
      most - least < 0.005 ? fmt::format("{:.2f}", least) : fmt::format("{:.2f}-{:.2f}", least, most);
  return fmt::format("{} ({}x as fast as {})", text, amount, stretch.baseline.value_or("the runner-up"));
}

std::string count_of_workloads(size_t count) { return fmt::format("{} workload{}", count, count == 1 ? "" : "s"); }

std::string gs_cost_text(const std::string& family, const Ratios& cost) {
  using enum Verdict;
  std::vector<std::string> counts;
  for (const auto& [verdict, words] :
       {std::pair{Slower, "faster"}, {Faster, "slower"}, {Same, "the same"}, {Unclear, "unclear"}}) {
    if (const size_t count = cost.count(verdict); count > 0)
      counts.push_back(
          fmt::format("{} in {}", words, counts.empty() ? count_of_workloads(count) : std::to_string(count)));
  }
  std::string text =
      fmt::format("Against the best {} technique, the geometry shader is {}.", family, fmt::join(counts, ", "));
  if (cost.values.size() == cost.count(Same)) return text;
  const auto [least, most] = std::ranges::minmax(cost.values);
  return text + fmt::format(" Where that is clear, it takes {:.2f}x{} the time.", least,
                            cost.values.size() == 1 ? "" : fmt::format(" to {:.2f}x", most));
}

std::string flag_remedy(std::string_view flag) {
  if (flag == submit_bound_flag) return "the time is that of submitting, not of drawing: use a larger size";
  if (flag == nothing_drawn_flag) return "the shader must emit something";
  if (flag == may_not_fit_flag)
    return "the cases may not fit in the GPU's memory: use a smaller size, or fewer techniques";
  return "the timer disagrees with the wall clock: use --timer wall";
}

std::string noise_remedy(const Interval& ratio, const Margins& margins, size_t rounds) {
  if (!ratio.valid) return fmt::format("a verdict needs at least {} rounds", min_rounds);
  const Shortfall shortfall = shortfall_of(ratio, margins, rounds);
  if (shortfall.rounds == 0) return "the difference is within the allowance: lock the clocks, and lower --allowance";
  const double looser = std::ceil(100 * shortfall.precision);
  return fmt::format(
      "{} rounds (raise --max-time), or a quieter machine{}",
      shortfall.rounds > 5000 ? "over 5000" : fmt::format("about {:.0f}", std::ceil(shortfall.rounds / 10) * 10),
      looser <= 20 ? fmt::format(", or --precision {:.0f}", looser) : "");
}

std::string why_absent(const CaseResult& result) {
  std::string reason = result.reason.substr(0, result.reason.find('\n'));
  if (result.skipped && reason.starts_with("skipped: ")) reason.erase(0, 9);
  return fmt::format("{}: {}", result.skipped ? "skipped" : status_name(result.status), reason);
}

// By its own prediction, and not because the geometry shader was.
bool is_too_slow(const CaseResult& result) { return result.skipped && result.reason.starts_with("skipped: a frame"); }

std::string advice_headline(const Decision& decision) {
  if (!decision.contest || decision.advice == Advice::Undecided) {
    const bool lacks_one = decision.contest && decision.contest->awaited != nullptr;
    return lacks_one ? "undecided without " + decision.contest->awaited->technique : "undecided";
  }
  const Contest& contest = *decision.contest;
  if (decision.advice == Advice::Depends) return dependence_headline(decision, contest);
  if (decision.advice == Advice::Keep) return "keep the GS";
  if (decision.advice == Advice::Unbeaten)
    return decision.floor ? "no translation beat it: a port gains " + floor_text(*decision.floor)
                          : "no translation beat it";
  if (decision.deletes) return "delete the GS: " + bounds_text(contest.choice.speedup, "-");
  if (decision.advice == Advice::LittleToGain)
    return fmt::format("little to gain: at most {:g}%", most_percent(contest));
  return fmt::format("replace with {}: {}", contest.choice.result->technique, bounds_text(contest.choice.speedup, "-"));
}

}  // namespace

std::string headline_of(const Decision& decision) {
  if (decision.obstacle == Obstacle::Empty) return "no advice: nothing is drawn";
  return (decision.doubted == decision.basis ? "CHECK THE PICTURE; " : "") + advice_headline(decision);
}

std::string doubt_of(const Decision& decision) {
  if (decision.doubted == nullptr) return "";
  const bool misleads = decision.doubted == decision.basis && decision.gain;
  return fmt::format("Check the picture at {}. {}{}", decision.doubted->label, decision.doubted->doubt,
                     misleads ? " What follows holds for this picture, and may not for your application's." : "");
}

std::vector<AbsentGroup> absent_groups(const Decision& decision) {
  std::vector<AbsentGroup> groups;
  for (std::vector<Absence> rest = decision.absent; !rest.empty();) {
    const Absence first = rest[0];
    const auto others = std::stable_partition(rest.begin(), rest.end(), [&](const Absence& each) {
      return each.workload == first.workload && ((is_too_slow(*each.result) && is_too_slow(*first.result)) ||
                                                 why_absent(*each.result) == why_absent(*first.result));
    });
    std::vector<std::string> names;
    std::vector<double> predictions;
    for (auto each = rest.begin(); each != others; ++each) {
      names.push_back(each->result->technique);
      predictions.push_back(each->result->predicted_ms);
    }
    rest.erase(rest.begin(), others);
    const auto [least, most] = std::ranges::minmax(predictions);
    groups.push_back(
        {first.workload, first.result, listed(names) + (names.size() == 1 ? " has no time" : " have no time"),
         least == most ? why_absent(*first.result)
                       : fmt::format("skipped: frames are predicted to take {:.0f} to {:.0f} ms, over --max-frame-ms",
                                     least, most)});
  }
  return groups;
}

std::string why_open(const Decision& decision) {
  switch (decision.obstacle.value_or(Obstacle::WideBounds)) {
    case Obstacle::WideBounds: return "the bounds are too wide";
    case Obstacle::FewRounds: return fmt::format("bounds need at least {} rounds", min_rounds);
    case Obstacle::SubmitBound: return "a case is submit-bound, so its time is that of issuing the calls";
    case Obstacle::MayNotFit: return "the cases may not fit in the GPU's memory";
    case Obstacle::TimerUnreliable: return "the timer disagrees with the wall clock";
    case Obstacle::OverBudget: return "a technique that might win is over the memory budget";
    case Obstacle::TooSlow: return "a technique that might win was skipped as too slow";
    case Obstacle::Broken: return "a technique that might win failed or drew the wrong picture";
    case Obstacle::Empty: return "nothing is drawn, so there is nothing to compare";
    case Obstacle::OneSideAsked: return "no geometry shader was asked for beside another technique";
    default: return "no geometry shader could be timed beside another technique";
  }
}

std::string text_of(const Decision& decision, const RunFacts& run) {
  Sentences sentences;
  if (decision.contest && decision.gain) {
    sentences = {advice_sentence(decision, *decision.contest), gain_sentence(decision, *decision.gain)};
    add_findings(decision, *decision.contest, run, sentences);
  } else {
    sentences = {fmt::format("Undecided: at {}, {}.", decision.basis->label, why_open(decision))};
    if (decision.contest && decision.contest->choice.speedup.valid)
      sentences.push_back(fmt::format(
          "Of those that ran, {} is fastest, at {} the speed of {}.", decision.contest->choice.result->technique,
          bounds_text(decision.contest->choice.speedup, "x to "), decision.contest->gs->technique));
  }
  if (decision.doubted != nullptr)
    sentences.insert(decision.doubted == decision.basis ? sentences.begin() : sentences.end(), doubt_of(decision));
  add_repeats(decision, sentences);
  for (const AbsentGroup& group : absent_groups(decision))
    sentences.push_back(fmt::format("{}{} ({}).", group.subject,
                                    group.workload == decision.basis ? "" : " at " + group.workload->label, group.why));
  if (run.software) sentences.emplace_back("This was a software renderer: it says nothing about a GPU.");
  return fmt::format("{}", fmt::join(sentences, " "));
}

std::string text_of(const SeriesSummary& summary, const std::string& effect) {
  std::vector<std::string> phrases(summary.stretches.size());
  std::ranges::transform(summary.stretches, phrases.begin(), stretch_text);
  for (const Change& change : summary.winner_changes)
    phrases.push_back(fmt::format("the winner changes between {} and {}", short_value(change.between.first),
                                  short_value(change.between.second)));
  const Series& series = summary.series;
  return phrases.empty()
             ? ""
             : fmt::format("{}{}{}: {}.", effect, series.axis.empty() ? "" : " by " + series.axis,
                           series.condition.empty() ? "" : " (" + series.condition + ")", fmt::join(phrases, "; "));
}

std::vector<std::string> overall_lines(const Summary& summary) {
  std::vector<std::string> lines;
  for (const auto& [family, cost] : summary.gs_costs) {
    if (!cost.values.empty()) lines.push_back(gs_cost_text(family, cost));
  }
  for (const auto& [flag, count] : summary.left_out) {
    lines.push_back(
        flag == "few-rounds"
            ? fmt::format("No verdict in {}: one takes at least {} rounds.", count_of_workloads(count), min_rounds)
            : fmt::format("Left out of the winners, crossovers and means: {} with a {} case.",
                          count_of_workloads(count), flag));
  }
  if (summary.has_translations)
    lines.emplace_back(
        "A translation that wins proves that the geometry shader can be beaten; one that loses does not prove the "
        "opposite.");
  return lines;
}

void explain_unclear(WorkloadResult& workload, double precision) {
  const auto explain = [&](Speedup& speedup, const char* flag) {
    if (speedup.verdict != Verdict::Unclear) return;
    speedup.to_settle = flag != nullptr
                            ? flag_remedy(flag)
                            : noise_remedy(speedup.ratio, {precision, workload.design.allowance}, workload.rounds());
  };
  const char* baseline_flag = workload.results[0].unsound();
  for (CaseResult& result : workload.results) {
    if (result.speedup) explain(*result.speedup, baseline_flag != nullptr ? baseline_flag : result.unsound());
  }
  for (auto& [family, cost] : workload.gs_cost) explain(cost, nullptr);
}

}  // namespace gsb

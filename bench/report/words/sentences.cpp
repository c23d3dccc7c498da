#include "bench/report/words/sentences.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "bench/report/words/balance_text.hpp"
#include "bench/report/words/format.hpp"
#include "bench/report/words/replacement.hpp"
#include "impl/base/text.hpp"

namespace gsb {
namespace {

using Sentences = std::vector<std::string>;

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

std::string forced_sentence(const Decision& decision, const Contest& contest, const Api& target) {
  const std::string& choice = contest.choice.result->technique;
  const std::string speed = bounds_text(contest.choice.speedup, "x to ");
  if (decision.deletes)
    return fmt::format("{}. Delete it: it changes nothing, and a plain draw is {} as fast. Here {} is that draw.",
                       lack_of_gs(target), speed, choice);
  return fmt::format("{}. Replace it with {}, which is {} as fast.", lack_of_gs(target), choice, speed);
}

std::string no_form_sentence(const Decision& decision, const Api& target) {
  std::vector<std::string> asked;
  for (const CaseResult& result : decision.basis->results) {
    if (is_rival(result)) asked.push_back(result.technique);
  }
  return fmt::format("No technique that was asked for ({}) has a form that {} guarantees and this device runs{}.",
                     listed(asked), target.title, decision.forced ? "" : ", so the geometry shader has to stay");
}

// Its name, unless the advice has given that; its cost; and what else a port would bring.
void add_replacement(const Decision& decision, const Gain& replacement, Sentences& sentences) {
  if (decision.advice != Advice::Replace && decision.advice != Advice::Depends) {
    sentences.push_back(fmt::format("{} {}.",
                                    decision.gain ? "If it has to go, the best replacement is"
                                                  : "Of those that ran, the best replacement so far is",
                                    replacement.advised->technique));
  }
  sentences.insert(sentences.end(), {gain_sentence(*decision.basis, replacement), needs_sentence(*replacement.advised),
                                     compile_sentence(replacement)});
}

void add_repeats(const Decision& decision, Sentences& sentences) {
  const uint64_t repeats = decision.basis->repeats();
  if (repeats == 1) return;
  const bool saves = decision.replacement && decision.advice != Advice::LittleToGain;
  sentences.push_back(fmt::format(
      "The mesh was repeated {} times in one place, to load the device{}.", with_commas(repeats),
      saves
          ? fmt::format(": one copy's share is {} ms",
                        milliseconds_text(std::abs(decision.replacement->ms_per_frame) / static_cast<double>(repeats)))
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
  const std::string& choice = (decision.replacement ? decision.replacement->advised : contest.choice.result)->technique;
  if (!decision.basis->geometry_only)
    return "That is with fill, which all techniques pay for; --geometry-only takes it out.";
  if (const auto speed = speed_text(decision.with_fill, choice)) return fmt::format("With fill, {}.", *speed);
  return "That is for geometry alone: fill adds to both sides, and brings the ratio nearer to 1.";
}

void add_findings(const Decision& decision, const Contest& contest, const RunFacts& run, Sentences& sentences) {
  if (!contest.tied.empty())
    sentences.push_back(
        fmt::format("For speed, {} ties with {}, none being clearly over {:g}% ahead, and is the simplest.",
                    contest.choice.result->technique, names_of(contest.tied), 100 * run.worth));
  if (const auto speed = speed_text(decision.weakest, contest.choice.result->technique)) {
    const char* lesser = decision.forced ? "Other settings suit it less" : "Other settings gain less";
    sentences.push_back(fmt::format("{}: {}.", decision.advice == Advice::Depends ? "It loses" : lesser, *speed));
  }
  if (decision.otherwise) {
    const auto speed = speed_text(decision.otherwise, decision.otherwise->choice.result->technique);
    sentences.push_back(fmt::format("Another is better elsewhere: {}.", speed.value_or("")));
  }
  if (decision.crossover) {
    const auto [stay, port] = sides_of(*decision.crossover);
    sentences.push_back(
        fmt::format("With {} {}, a port pays; {}, it does not.", decision.crossover->setting, port, stay));
  }
  sentences.push_back(fill_sentence(decision, contest));
  if (contest.outcome == Outcome::Replace && contest.choice.result->general)
    sentences.emplace_back("The replacement is a translation in a general form: a port by hand may gain more.");
}

std::string why_absent(const CaseResult& result) {
  std::string reason = result.reason.substr(0, result.reason.find('\n'));
  if (result.skipped && reason.starts_with("skipped: ")) reason.erase(0, 9);
  return fmt::format("{}: {}", result.skipped ? "skipped" : status_name(result.status), reason);
}

// By its own prediction, and not because the geometry shader was.
bool is_too_slow(const CaseResult& result) { return result.skipped && result.reason.starts_with("skipped: a frame"); }

std::string advice_headline(const Decision& decision) {
  if (decision.is_too_small()) return "too small to matter";
  if (decision.advice == Advice::NoForm) return "no replacement on this target";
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

// "layers = 4, outline = false". A plain draw is right for any values, and advice that depends on one names it anyway.
std::string assumed_values(const Decision& decision) {
  if (!decision.gain || decision.deletes) return "";
  std::vector<std::string> values;
  for (const auto& [name, value] : decision.basis->assumed.items()) {
    if (decision.advice != Advice::Depends || !decision.turn || decision.turn->setting != name)
      values.push_back(fmt::format("{} = {}", name, short_value(value)));
  }
  return fmt::format("{}", fmt::join(values, ", "));
}

}  // namespace

std::string headline_of(const Decision& decision) {
  if (decision.obstacle == Obstacle::Empty) return "no advice: nothing is drawn";
  const std::string values = assumed_values(decision);
  return (decision.doubted == decision.basis ? "CHECK THE PICTURE; " : "") + advice_headline(decision) +
         (values.empty() ? "" : ", for " + values);
}

std::string draws_sentence(const Decision& decision) {
  if (decision.bound_by_draws == nullptr) return "";
  return fmt::format(
      "With {} draws, some of the times are those of issuing the calls, which is this CPU's and this OpenGL driver's "
      "cost.",
      with_commas(decision.bound_by_draws->draws()));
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
  if (decision.is_too_small()) return "the draw takes no longer than issuing it does, so a port has nothing to gain";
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
    sentences = {decision.forced ? forced_sentence(decision, *decision.contest, *run.target)
                                 : advice_sentence(decision, *decision.contest)};
  } else if (decision.is_too_small()) {
    sentences = {fmt::format("It is too small to matter: {}.", why_open(decision))};
  } else {
    if (decision.forced) sentences.push_back(lack_of_gs(*run.target) + ".");
    sentences.push_back(decision.advice == Advice::NoForm
                            ? no_form_sentence(decision, *run.target)
                            : fmt::format("Undecided: at {}, {}.", decision.basis->label, why_open(decision)));
  }
  if (const std::string values = assumed_values(decision); !values.empty())
    sentences.push_back(fmt::format("That is for {}, which the translations have built in.", values));
  const size_t advice_sentences = sentences.size();
  if (decision.replacement) add_replacement(decision, *decision.replacement, sentences);
  if (decision.contest && decision.gain) add_findings(decision, *decision.contest, run, sentences);
  if (decision.balanced) {
    const size_t place = decision.balanced->matters ? advice_sentences : sentences.size();
    sentences.insert(sentences.begin() + static_cast<ptrdiff_t>(place), balanced_sentences(*decision.balanced));
  }
  sentences.insert(sentences.end(), {draws_sentence(decision), built_once_sentence(decision)});
  std::erase(sentences, "");
  if (!decision.basis->caveat.empty()) sentences.push_back(decision.basis->caveat);
  if (decision.doubted != nullptr)
    sentences.insert(decision.doubted == decision.basis ? sentences.begin() : sentences.end(), doubt_of(decision));
  add_repeats(decision, sentences);
  for (const AbsentGroup& group : absent_groups(decision))
    sentences.push_back(fmt::format("{}{} ({}).", group.subject,
                                    group.workload == decision.basis ? "" : " at " + group.workload->label, group.why));
  if (run.target != nullptr) sentences.push_back(target_caveat(*run.target));
  if (run.target != nullptr && decision.basis->language == "unity" && !decision.deletes &&
      !run.target->guaranteed.contains(Need::VertexStorage))
    sentences.push_back(
        fmt::format("The code for Unity needs structured buffers in a vertex shader, which {} does not guarantee.",
                    run.target->title));
  if (run.software) sentences.emplace_back("This was a software renderer: it says nothing about a GPU.");
  return fmt::format("{}", fmt::join(sentences, " "));
}

}  // namespace gsb

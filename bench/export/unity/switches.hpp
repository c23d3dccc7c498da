// The macros that differ from one of Unity's compilations of a pass to the next.
#pragma once

#include "bench/export/unity/outline.hpp"

namespace gsb::unity {

/// Macros of which one is defined at a time.
struct Switch {
  enum Origin { Author, Lighting, Platform };  // the second are those of multi_compile_fog and its like

  struct Choice {
    std::string macro;      // nothing for none
    std::string condition;  // for an #if. It also holds for the other macros that make no difference
    std::string words;      // "FOG on"
  };

  Origin origin = Author;
  hlsl::KeywordSet set{};
  std::vector<Choice> choices{};  // the usual one first
};

/// A choice for each switch.
using Combination = std::vector<size_t>;

/// Those that can make a difference to `reach`. `usual` are the author's keywords that are on.
std::vector<Switch> switches_within(const Reach& reach, const PassText& text, const hlsl::Pass& pass,
                                    const std::set<std::string>& usual);

/// Those that are nearest to the usual one come first. None if there are more than `most`.
std::vector<Combination> combinations_of(const std::vector<Switch>& switches, size_t most);

void define_choices(const std::vector<Switch>& switches, const Combination& combination, compiler::Source& source);

/// " with A on and B off", for what is not as usual.
std::string words_for(const std::vector<Switch>& switches, const Combination& combination);

/// Each combination's text, under as few tests as will tell them apart. All combinations must be there.
std::string under_conditions(const std::vector<Switch>& switches, const std::map<Combination, std::string>& texts);

}  // namespace gsb::unity

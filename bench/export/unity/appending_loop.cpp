#include "bench/export/unity/appending_loop.hpp"

#include <algorithm>
#include <set>
#include <tuple>

namespace gsb::unity {
namespace {

// Those of the block itself that change a variable from outside it by way of its old value, and need nothing else of
// their iteration.
std::vector<TokenRange> carried_statements(const TokenText& text, size_t body, const std::string& counter) {
  static const std::set<std::string> updates{"+=", "-=", "*=", "/=", "++", "--"};
  std::vector<TokenRange> carried;
  std::set<std::string> declared{counter};
  for (size_t at = body + 1, first = at; at + 1 < text.past_bracket(body); at = text.past_bracket(at)) {
    if (text.word(at) != ";" && text.word(at) != "{") continue;
    if (text.tokens[first + 1].is_word()) declared.insert(text.word(first + 1));
    bool is_update = updates.contains(text.word(first + 1) + text.word(first + 2));
    bool stands_alone = text.word(at) == ";";
    for (size_t i = first; i < at; ++i) {
      is_update |= i > first && text.word(first + 1) == "=" && text.word(i) == text.word(first);
      stands_alone &= !declared.contains(text.word(i)) || text.word(i - 1) == ".";
    }
    if (is_update && stands_alone) carried.push_back({first, at + 1});
    first = text.past_bracket(at);
  }
  return carried;
}

}  // namespace

std::optional<AppendingLoop> appending_loop(const TokenText& text, size_t name) {
  AppendingLoop loop;
  const size_t open = text.past_bracket(name + 1);
  for (size_t at = name; at < open; ++at) {
    if (text.word(at).ends_with("Stream") && text.word(at + 1) == "<") loop.stream = text.word(at + 4);
  }
  if (text.word(open) != "{") return std::nullopt;
  const auto count = [&](size_t first, size_t end, const std::string& word) {
    return static_cast<uint32_t>(std::count_if(&text.tokens[first], &text.tokens[end - 1] + 1,
                                               [&](const Token& each) { return each.text == word; }));
  };
  const size_t end = text.past_bracket(open);
  for (size_t at = open + 1; at + 5 < end; ++at) {
    const size_t body = text.word(at) == "for" ? text.past_bracket(at + 1) : 0;
    if (body == 0 || text.word(body) != "{" || count(body, text.past_bracket(body), loop.stream) == 0) continue;
    size_t start_end = at;
    size_t step = body;
    while (start_end < body && text.word(start_end) != ";") ++start_end;
    while (step > start_end && text.word(step - 1) != ";") --step;
    const std::string& counter = text.word(at + (text.word(at + 3) == "=" ? 2 : 3));
    std::string steps = text.spelt({step, body - 1});
    std::erase(steps, ' ');
    const bool counts = steps == counter + "++" || steps == "++" + counter || steps == counter + "+=1";
    if (loop.body_end > 0 || !counts || count(at, start_end, "=") != 1) return std::nullopt;
    std::tie(loop.start_end, loop.body_end) = std::pair(start_end, text.past_bracket(body) - 1);
    loop.first = at;
    while (text.word(loop.first - 1) == "]" && loop.first > open + 1) {
      while (loop.first > open + 1 && text.word(--loop.first) != "[") {
      }
    }
    loop.carried = carried_statements(text, body, counter);
    // Those go in front of it, so it must not be the whole body of another statement.
    const Token& before = text.tokens[loop.first - 1];
    if (!loop.carried.empty() && !before.in_directive && before.text.find_first_of(";{}") != 0) return std::nullopt;
    loop.within = count(body, loop.body_end, "Append");
    at = loop.body_end;
  }
  loop.outside = count(open, end, "Append") - loop.within;
  return loop.body_end > 0 ? std::optional(loop) : std::nullopt;
}

}  // namespace gsb::unity

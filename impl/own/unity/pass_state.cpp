#include "impl/own/unity/pass_state.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/own/unity/unity_engine.hpp"

namespace gsb {
namespace {

class PassStateReader {
 public:
  PassStateReader(const compiler::hlsl::Pass& pass, const Values& values) : pass_(pass), values_(values) {}

  PassState run() {
    RenderState& state = result_.state;
    state.clockwise = true;
    const size_t cull = choice("cull", {"Off", "Front", "Back"}, 2);
    std::tie(state.cull_front_faces, state.cull_back_faces) = std::pair(cull == 1, cull == 2);
    state.depth_write = choice("zwrite", {"Off", "On"}, 1) == 1;
    read_depth_test();
    read_blend();
    read_mask();
    if (choice("alphatomask", {"Off", "On"}, 0) == 1) lose("alphatomask", "AlphaToMask");
    if (choice("conservative", {"Off", "On"}, 0) == 1) lose("conservative", "Conservative");
    if (choice("zclip", {"Off", "On"}, 1) == 0) lose("zclip", "ZClip");
    if (pass_.state.contains("offset")) lose("offset", "Offset");
    if (pass_.state.contains("stencil")) lose("stencil", "Stencil");
    return result_;
  }

 private:
  [[nodiscard]] size_t words_of(const char* command) const {
    return pass_.state.contains(command) ? pass_.state.at(command).words.size() : 0;
  }

  // Nothing for a word that is no number and names no property.
  [[nodiscard]] std::optional<double> number_of(const std::string& word) const {
    if (!word.starts_with('[')) return parse_number(word);
    const auto found = values_.find(parameter_of_property(word.substr(1, word.size() - 2)));
    return found == values_.end() ? std::nullopt : std::optional(found->second);
  }

  // `names` are in the order of Unity's enumeration, by whose numbers a property chooses.
  size_t choice(const char* command, const std::vector<std::string>& names, size_t usual, size_t position = 0) const {
    if (position >= words_of(command)) return usual;
    const std::string& word = pass_.state.at(command).words[position];
    const std::optional<double> number = number_of(word);
    if (word.starts_with('[') && !number) return usual;  // a script would set it
    if (number && *number >= 0 && *number < static_cast<double>(names.size())) return static_cast<size_t>(*number);
    const std::string plain = lower(word) == "false" ? "off" : (lower(word) == "true" ? "on" : lower(word));
    const auto found = std::ranges::find(names, plain, [](const std::string& name) { return lower(name); });
    if (found != names.end()) return static_cast<size_t>(found - names.begin());
    if (plain == "on") return usual;
    throw InputError("{}: {}{} is none of {}", pass_.state.at(command).place, word,
                     number ? fmt::format(", which is {},", *number) : "", fmt::join(names, ", "));
  }

  void lose(const char* command, const std::string& name) {
    result_.not_kept.emplace_back(trim(fmt::format("{} {}", name, fmt::join(pass_.state.at(command).words, " "))));
  }

  // With nothing else in the scene, the tests that want something behind would draw nothing.
  void read_depth_test() {
    const size_t test = choice(
        "ztest", {"Disabled", "Never", "Less", "Equal", "LEqual", "Greater", "NotEqual", "GEqual", "Always", "Off"}, 4);
    result_.state.depth_test = test != 0 && test < 8;
    result_.state.depth_compare = result_.state.depth_test && test != 2 ? Comparison::LessOrEqual : Comparison::Less;
    if (result_.state.depth_test && test != 2 && test != 4) lose("ztest", "ZTest");
  }

  void read_blend() {
    using enum Blend::Factor;
    static const std::vector<std::string> names{"Zero",
                                                "One",
                                                "DstColor",
                                                "SrcColor",
                                                "OneMinusDstColor",
                                                "SrcAlpha",
                                                "OneMinusSrcColor",
                                                "DstAlpha",
                                                "OneMinusDstAlpha",
                                                "SrcAlphaSaturate",
                                                "OneMinusSrcAlpha"};
    static const std::array factors{Zero,
                                    One,
                                    DestinationColor,
                                    SourceColor,
                                    OneMinusDestinationColor,
                                    SourceAlpha,
                                    OneMinusSourceColor,
                                    DestinationAlpha,
                                    OneMinusDestinationAlpha,
                                    SourceAlphaSaturate,
                                    OneMinusSourceAlpha};
    if (words_of("blend") < 2) return;
    const auto factor = [&](size_t position) {
      return factors.at(choice("blend", names, 1 - position % 2, position % words_of("blend")));
    };
    result_.state.blend = {factor(0), factor(1), factor(2), factor(3)};
    result_.state.blend.operation =
        static_cast<Blend::Operation>(choice("blendop", {"Add", "Sub", "RevSub", "Min", "Max"}, 0));
    if (words_of("blendop") > 1 && pass_.state.at("blendop").words[0] != pass_.state.at("blendop").words[1])
      lose("blendop", "the second of BlendOp");
  }

  void read_mask() {
    if (words_of("colormask") == 0) return;
    const std::string word = lower(pass_.state.at("colormask").words[0]);
    unsigned mask = 0;  // as Unity's ColorWriteMask
    for (const char letter : word) mask |= 1U << std::min<size_t>(std::string_view("abgr").find(letter), 4);
    if (mask > 15)
      mask = static_cast<unsigned>(std::clamp(number_of(pass_.state.at("colormask").words[0]).value_or(15), 0.0, 15.0));
    if (mask < 14 && (mask != 0 || !result_.state.writes_depth())) return lose("colormask", "ColorMask");
    std::tie(result_.state.color_write, result_.state.alpha_write) = std::pair(mask != 0, mask != 14);
  }

  const compiler::hlsl::Pass& pass_;
  const Values& values_;
  PassState result_;
};

}  // namespace

PassState state_of_pass(const compiler::hlsl::Pass& pass, const Values& values) {
  return PassStateReader(pass, values).run();
}

}  // namespace gsb

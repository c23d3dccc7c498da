// Unity's rules are those of "Using sampler states" in its manual. A block's keys and defaults are those of
// D3D11_SAMPLER_DESC.
#include "impl/compiler/hlsl/sampler_states.hpp"

#include <algorithm>
#include <array>
#include <cfloat>
#include <cmath>
#include <regex>

#include "impl/base/error.hpp"
#include "impl/base/text.hpp"

namespace gsb::compiler::hlsl {
namespace {

constexpr std::string_view preludes_sampler = "hlsl_sampler";  // of tex2D and its like
constexpr std::array<GLenum, 3> wrap_parameters{GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_TEXTURE_WRAP_R};
constexpr std::string_view wrap_axes = "uvw";

// Whether each filter is linear.
struct LinearFilters {
  bool min = true;
  bool mag = true;
  bool mip = true;
};

void set_filters(LinearFilters linear, gl::Sampling& sampling) {
  const float one_level = linear.min ? GL_LINEAR_MIPMAP_NEAREST : GL_NEAREST_MIPMAP_NEAREST;
  const float two_levels = linear.min ? GL_LINEAR_MIPMAP_LINEAR : GL_NEAREST_MIPMAP_LINEAR;
  sampling[GL_TEXTURE_MIN_FILTER] = {linear.mip ? two_levels : one_level};
  sampling[GL_TEXTURE_MAG_FILTER] = {static_cast<float>(linear.mag ? GL_LINEAR : GL_NEAREST)};
}

// Unity's words and Direct3D's.
const std::map<std::string, float>& wrap_modes() {
  static const std::map<std::string, float> all{{"repeat", GL_REPEAT},
                                                {"wrap", GL_REPEAT},
                                                {"clamp", GL_CLAMP_TO_EDGE},
                                                {"border", GL_CLAMP_TO_BORDER},
                                                {"mirror", GL_MIRRORED_REPEAT},
                                                {"mirroronce", GL_MIRROR_CLAMP_TO_EDGE},
                                                {"mirror_once", GL_MIRROR_CLAMP_TO_EDGE}};
  return all;
}

// The groups of each match.
std::vector<std::smatch> matches_in(const std::string& text, const std::regex& pattern) {
  return {std::sregex_iterator(text.begin(), text.end(), pattern), std::sregex_iterator()};
}

class SamplerReader {
 public:
  SamplerReader(const Unit& unit, const Source& source, std::string name)
      : unit_(unit), source_(source), name_(std::move(name)), item_(unit.find(Item::Variable, name_)) {}

  [[nodiscard]] SampledTexture pair_with(const std::string& texture) const {
    if (name_.empty() || name_ == preludes_sampler) return {texture};
    if (source_.language != SourceLanguage::Unity) return {texture, state_in_block()};
    const std::string owner = owning_texture();
    if (owner.empty()) return {texture, state_in_name()};
    // A comparison takes another type of uniform than the texture's other reads.
    return {texture, {}, owner == texture && !compares() ? "" : owner};
  }

 private:
  [[noreturn]] void fail(const std::string& problem) const {
    throw InputError("{}: the sampler '{}' {}",
                     item_ != nullptr ? unit_.place(item_->result.name_token) : source_.files.back(), name_, problem);
  }

  [[nodiscard]] bool compares() const {
    return item_ != nullptr && unit_.resolved(item_->result.type) == "SamplerComparisonState";
  }

  // That of sampler_MainTex is _MainTex, or MainTex.
  [[nodiscard]] std::string owning_texture() const {
    for (const std::string_view prefix : {"sampler", "sampler_"}) {
      const Item* owner = name_.starts_with(prefix) ? unit_.find(Item::Variable, name_.substr(prefix.size())) : nullptr;
      if (owner != nullptr && unit_.resolved(owner->result.type).starts_with("Texture")) return owner->result.name;
    }
    return "";
  }

  [[nodiscard]] gl::Sampling state_in_name() const {
    static const std::regex filter_word("point|trilinear|linear");
    static const std::regex wrap_word("(clamp|repeat|mirroronce|mirror)([uvw]?)");
    static const std::regex anisotropy_word("aniso([0-9]*)");
    const std::string name = lower(name_);
    const std::vector<std::smatch> filters = matches_in(name, filter_word);
    const std::vector<std::smatch> wraps = matches_in(name, wrap_word);
    if (filters.empty() || wraps.empty())
      fail(
          "has no meaning in Unity: call it `sampler` and a texture's name, or give its name a filter (point, linear "
          "or "
          "trilinear) and a wrap mode (clamp, repeat, mirror or mirroronce)");
    const std::string filter = filters[0].str();
    if (std::ranges::any_of(filters, [&](const std::smatch& each) { return each.str() != filter; }))
      fail("names two filters");
    gl::Sampling sampling;
    set_filters({.min = filter != "point", .mag = filter != "point", .mip = filter == "trilinear"}, sampling);

    std::map<std::string, float> by_axis;  // a mode without an axis is for those that have none of their own
    for (const std::smatch& each : wraps) {
      const float mode = wrap_modes().at(each[1]);
      if (by_axis.try_emplace(each[2], mode).first->second != mode) fail("names two wrap modes for one axis");
    }
    by_axis.try_emplace("", wrap_modes().at("repeat"));
    for (size_t i = 0; i < wrap_parameters.size(); ++i)
      sampling[wrap_parameters.at(i)] = {by_axis.try_emplace({wrap_axes[i]}, by_axis.at("")).first->second};

    for (const std::smatch& each : matches_in(name, anisotropy_word)) {
      if (each[1] != "2" && each[1] != "4" && each[1] != "8" && each[1] != "16")
        fail("must say aniso2, aniso4, aniso8 or aniso16");
      sampling[gl::max_anisotropy] = {std::stof(each[1])};
    }
    if (compares() != (name.find("compare") != std::string::npos))
      fail("must have `compare` in its name if it is a SamplerComparisonState, and only then");
    if (compares()) sampling[GL_TEXTURE_COMPARE_FUNC] = {GL_LEQUAL};  // Unity's, where depth is not reversed
    return sampling;
  }

  // Each "key = value;", in lower case.
  [[nodiscard]] std::map<std::string, std::string> settings_in_block() const {
    std::map<std::string, std::string> settings;
    const TokenRange extras = item_ != nullptr ? item_->result.extras : TokenRange();
    size_t at = extras.first;
    while (at < extras.end && unit_.word(at) != "{") ++at;
    for (++at; at + 2 < extras.end; at = unit_.skip_to(at, ";") + 1) {
      std::string value;
      for (size_t i = at + 2; i < unit_.skip_to(at, ";"); ++i) value += lower(unit_.word(i));
      if (unit_.word(at + 1) != "=") fail("must have one block of KEY = VALUE; lines");
      settings[lower(unit_.word(at))] = value;
    }
    return settings;
  }

  // Nothing if it has no block, since the application then sets it.
  [[nodiscard]] gl::Sampling state_in_block() const {
    std::map<std::string, std::string> settings = settings_in_block();
    settings.erase("texture");
    if (settings.empty()) return {};
    settings.insert(
        {{"filter", "min_mag_mip_linear"}, {"addressu", "clamp"}, {"addressv", "clamp"}, {"addressw", "clamp"}});
    if (compares()) settings.try_emplace("comparisonfunc", "never");
    gl::Sampling sampling;
    for (const auto& [key, value] : settings) {
      if (!add_setting(key, value, sampling)) fail(fmt::format("has {} = {}, which gsbench cannot read", key, value));
    }
    constexpr float usual_anisotropy = 16;
    sampling.try_emplace(gl::max_anisotropy, 1, usual_anisotropy);
    if (!settings.at("filter").ends_with("anisotropic")) sampling.erase(gl::max_anisotropy);
    return sampling;
  }

  static bool add_setting(const std::string& key, const std::string& value, gl::Sampling& sampling) {
    static const std::map<std::string, GLenum> of_numbers{{"miplodbias", GL_TEXTURE_LOD_BIAS},
                                                          {"minlod", GL_TEXTURE_MIN_LOD},
                                                          {"maxlod", GL_TEXTURE_MAX_LOD},
                                                          {"maxanisotropy", gl::max_anisotropy},
                                                          {"bordercolor", GL_TEXTURE_BORDER_COLOR}};
    static const std::map<std::string, float> comparisons{
        {"never", GL_NEVER},     {"less", GL_LESS},          {"equal", GL_EQUAL},          {"less_equal", GL_LEQUAL},
        {"greater", GL_GREATER}, {"not_equal", GL_NOTEQUAL}, {"greater_equal", GL_GEQUAL}, {"always", GL_ALWAYS}};
    if (key == "filter") return add_filter(value, sampling);
    if (of_numbers.contains(key)) {
      const std::vector<float> numbers = sampling[of_numbers.at(key)] = numbers_in_setting(value);
      return numbers.size() == (key == "bordercolor" ? 4 : 1);
    }
    if (key == "comparisonfunc" && comparisons.contains(value)) {
      sampling[GL_TEXTURE_COMPARE_FUNC] = {comparisons.at(value)};
      return true;
    }
    const size_t axis = wrap_axes.find(key.back());
    if (key != std::string("address") + key.back() || axis == std::string_view::npos || !wrap_modes().contains(value))
      return false;
    sampling[wrap_parameters.at(axis)] = {wrap_modes().at(value)};
    return true;
  }

  // In MIN_MAG_LINEAR_MIP_POINT, each filter has the next of the words POINT and LINEAR.
  static bool add_filter(const std::string& value, gl::Sampling& sampling) {
    static const std::regex known(
        "(comparison_)?(anisotropic|min(_point|_linear)?_mag(_point|_linear)?_mip(_point|_linear))");
    const auto is_linear = [&](const char* which) {
      return value.find("linear", value.find(which)) <= value.find("point", value.find(which));
    };
    set_filters({is_linear("min"), is_linear("mag"), is_linear("mip")}, sampling);
    return std::regex_match(value, known);
  }

  // Of "0.5f", "float4(0,0,0,1)" or "{0,0,0,1}". Nothing unless all are plain numbers.
  static std::vector<float> numbers_in_setting(const std::string& value) {
    static const std::regex wrapping(R"(^float4|[(){}]|f\b)");
    std::vector<float> numbers;
    for (const std::string& word : split(std::regex_replace(value, wrapping, ""), ',')) {
      const std::optional<double> number = parse_number(word);
      if (!number || !(std::abs(*number) <= double{FLT_MAX})) return {};
      numbers.push_back(static_cast<float>(*number));
    }
    return numbers;
  }

  const Unit& unit_;
  const Source& source_;
  std::string name_;
  const Item* item_;  // null if it is no global
};

}  // namespace

NamePair pair_namer(const Unit& unit, const Source& source, SampledTextures* named) {
  return [&unit, &source, named](const std::string& texture, const std::string& sampler) {
    static const std::regex underscores("__+");  // GLSL reserves names with two
    const SampledTexture pair = SamplerReader(unit, source, sampler).pair_with(texture);
    std::string uniform = pair.has_sampler() ? std::regex_replace(texture + "_" + sampler, underscores, "_") : texture;
    if (named != nullptr) named->emplace(uniform, pair);
    return uniform;
  };
}

}  // namespace gsb::compiler::hlsl

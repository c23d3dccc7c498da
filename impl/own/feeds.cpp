#include "impl/own/feeds.hpp"

#include <algorithm>
#include <cfloat>

#include "impl/base/error.hpp"

namespace gsb {
namespace {

class FeedReader {
 public:
  FeedReader(const std::string& section, const std::vector<Parameter>& parameters)
      : sources_(attribute_sources()), keys_{"random"} {
    if (section == "inputs") return;
    keys_.insert(keys_.end(), {"transposed", "file"});
    if (section == "uniforms") keys_.insert(keys_.end(), {"noise", "texture", "image"});
    own_ = uniform_sources();
    own_.insert(own_.end(), {"count", "view_ahead", "inverse_view_ahead", "unity_time", "unity_sin_time",
                             "unity_cos_time", "unity_screen", "unity_projection", "unity_z_buffer", "unity_ortho"});
    for (const Parameter& parameter : parameters) own_.push_back(parameter.name);
    sources_.insert(sources_.begin(), own_.begin(), own_.end());
  }

  [[nodiscard]] Feed read(const JsonNode& node) const {
    Feed feed{.place = node.place()};
    if (node.is_text()) {
      read_name(node, feed);
    } else if (node.is_object()) {
      read_object(node, feed);
    } else {
      read_list(node, feed);
      if (feed.parts.empty()) node.fail("this list must not be empty");
      const bool is_plain = std::ranges::count(feed.parts, Feed::Numbers, &Feed::kind) == std::ssize(feed.parts);
      for (size_t i = 0; is_plain && i < feed.parts.size(); ++i) feed.numbers.push_back(feed.parts[i].numbers[0]);
      const auto is_own = [](const Feed& part) { return part.kind == Feed::Named && !part.takes_mesh; };
      if (feed.takes_mesh && std::ranges::any_of(feed.parts, is_own))
        node.fail("beside a source for each vertex, a list takes only numbers");
      is_plain ? feed.parts.clear() : void(feed.kind = Feed::Parts);
    }
    return feed;
  }

 private:
  void read_name(const JsonNode& node, Feed& feed) const {
    const std::string text = node.text();
    if (text == "random" && std::ranges::count(own_, text) == 0) {
      std::tie(feed.kind, feed.numbers) = std::pair(Feed::Random, std::vector{0.0, 1.0});
      return;
    }
    const size_t dot = text.find('.');
    const bool picks = dot != std::string::npos && std::ranges::count(sources_, text.substr(0, dot)) > 0;
    feed.kind = Feed::Named;
    feed.name = picks ? text.substr(0, dot) : sources_[node.choice(sources_)];
    feed.takes_mesh = std::ranges::count(own_, feed.name) == 0;
    if (!picks) return;
    const std::string letters = text.substr(dot + 1);
    if (letters.empty() || letters.size() > 4 || letters.find_first_not_of("xyzw") != std::string::npos)
      node.fail("after the dot come up to four of x, y, z and w");
    for (const char letter : letters) feed.components.push_back(letter == 'w' ? 3 : letter - 'x');
  }

  void read_object(const JsonNode& node, Feed& feed) const {
    node.allow_only(keys_);
    const auto members = node.members();
    if (members.size() != 1) node.fail(fmt::format("expected one key, such as '{}'", keys_.back()));
    const auto& [key, value] = members[0];
    if (key == "transposed") {
      read_name(value, feed);
      feed.transposed = true;
    } else if (key == "random") {
      feed.kind = Feed::Random;
      for (const JsonNode& item : value.items()) feed.numbers.push_back(item.number(-1e38, 1e38));
      if (feed.numbers.size() != 2) value.fail("'random' takes the least and the most value");
    } else if (key == "noise") {
      feed = {.kind = Feed::Random,
              .numbers = {0, 1},
              .place = feed.place,
              .noise_cells = static_cast<int>(value.integer(1, 512))};
    } else if (key == "texture") {
      feed.kind = Feed::Texture;
    } else {
      feed.kind = Feed::File;
      feed.name = value.text();
    }
  }

  void read_list(const JsonNode& node, Feed& feed) const {
    if (node.is_list()) {
      for (const JsonNode& item : node.items()) read_list(item, feed);
    } else if (node.is_text() || node.is_object()) {
      const Feed::Kind kind = feed.parts.emplace_back(read(node)).kind;
      if (kind == Feed::File || kind == Feed::Texture) node.fail("a file cannot be part of a list");
      feed.takes_mesh |= feed.parts.back().takes_mesh;
    } else {
      feed.parts.push_back(
          {.numbers = {node.is_boolean() ? (node.boolean() ? 1 : 0) : node.number(-FLT_MAX, FLT_MAX)}});
    }
  }

  std::vector<std::string> sources_;
  std::vector<std::string> own_;  // those that are one value for the whole draw
  std::vector<std::string> keys_;
};

}  // namespace

const std::vector<std::string>& attribute_sources() {
  static const std::vector<std::string> names{"position", "nearby", "normal", "tangent", "bitangent",
                                              "uv",       "color",  "index",  "random"};
  return names;
}

const std::vector<std::string>& uniform_sources() {
  static const std::vector<std::string> names{"identity",
                                              "view",
                                              "view_rotation",
                                              "projection",
                                              "view_projection",
                                              "inverse_view",
                                              "inverse_projection",
                                              "inverse_view_projection",
                                              "viewport_matrix",
                                              "inverse_viewport_matrix",
                                              "layer_view_projections",
                                              "eye",
                                              "right",
                                              "up",
                                              "forward",
                                              "viewport",
                                              "inverse_viewport",
                                              "aspect_ratio",
                                              "near",
                                              "far",
                                              "shape_scale",
                                              "image"};
  return names;
}

Feed read_feed(const JsonNode& node, const std::string& section, const std::vector<Parameter>& parameters) {
  return FeedReader(section, parameters).read(node);
}

Feeds& feeds_in(Effect& effect, const std::string& section) {
  return section == "inputs" ? effect.inputs : (section == "uniforms" ? effect.uniforms : effect.buffers);
}

Staging read_staging(const JsonNode& node, Axes axes) {
  node.allow_only({"input_scale", "input_offset", "centre", "radius", "orthographic"});
  Staging staging{.axes = axes};
  if (const auto scale = node.find("input_scale")) staging.input_scale = scale->number(1e-30, 1e18);
  staging.radius = std::max(staging.input_scale, 1e-9);
  if (const auto offset = node.find("input_offset")) staging.input_offset = offset->number(-1e9, 1e9);
  if (const auto radius = node.find("radius")) staging.radius = radius->number(1e-9, 1e18);
  if (const auto centre = node.find("centre")) {
    const std::vector<JsonNode> numbers = centre->items();
    if (numbers.size() != 3) centre->fail("'centre' takes x, y and z");
    std::ranges::transform(numbers, staging.centre.begin(),
                           [](const JsonNode& each) { return each.number(-1e18, 1e18); });
  }
  if (const auto flag = node.find("orthographic")) staging.orthographic = flag->boolean();
  return staging;
}

}  // namespace gsb

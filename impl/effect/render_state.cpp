#include "impl/effect/render_state.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cfloat>

namespace gsb {
namespace {

Blend read_blend(const JsonNode& node) {
  if (!node.is_object()) {
    static const std::array<Blend, 4> named{{{},
                                             {Blend::One, Blend::OneMinusSourceAlpha},
                                             {Blend::One, Blend::One},
                                             {Blend::SourceAlpha, Blend::OneMinusSourceAlpha}}};
    return named.at(node.choice({"none", "premultiplied", "additive", "straight"}));
  }
  node.allow_only(
      {"source", "destination", "source_alpha", "destination_alpha", "operation", "alpha_operation", "constant"});
  const auto factor = [&](const char* key) {
    return static_cast<Blend::Factor>(node.at(key).choice(blend_factor_names()));
  };
  Blend blend{factor("source"), factor("destination")};
  if (node.find("source_alpha")) blend.source_alpha = factor("source_alpha");
  if (node.find("destination_alpha")) blend.destination_alpha = factor("destination_alpha");
  if (const auto operation = node.find("operation"))
    blend.operation = static_cast<Blend::Operation>(operation->choice(blend_operation_names()));
  if (const auto operation = node.find("alpha_operation"))
    blend.alpha_operation = static_cast<Blend::Operation>(operation->choice(blend_operation_names()));
  if (const auto constant = node.find("constant")) std::ranges::copy(read_floats(*constant, 4), blend.constant.begin());
  return blend;
}

void read_depth(const JsonNode& node, RenderState& state) {
  if (const auto flag = node.find("depth_ties_pass")) {
    if (node.find("depth_compare")) flag->fail("'depth_compare' says that already");
    state.depth_compare = flag->boolean() ? Comparison::LessOrEqual : Comparison::Less;
  }
  if (const auto compare = node.find("depth_compare"))
    state.depth_compare = static_cast<Comparison>(compare->choice(comparison_names()));
  if (const auto range = node.find("depth_range")) std::ranges::copy(read_floats(*range, 2), state.depth_range.begin());
  if (const auto bias = node.find("depth_bias")) std::ranges::copy(read_floats(*bias, 2), state.depth_bias.begin());
}

}  // namespace

const std::vector<std::string>& blend_factor_names() {
  static const std::vector<std::string> names{"zero",
                                              "one",
                                              "src_color",
                                              "one_minus_src_color",
                                              "src_alpha",
                                              "one_minus_src_alpha",
                                              "dst_alpha",
                                              "one_minus_dst_alpha",
                                              "dst_color",
                                              "one_minus_dst_color",
                                              "src_alpha_saturate",
                                              "constant_color",
                                              "one_minus_constant_color",
                                              "constant_alpha",
                                              "one_minus_constant_alpha"};
  return names;
}

const std::vector<std::string>& comparison_names() {
  static const std::vector<std::string> names{
      "never", "less", "equal", "less_or_equal", "greater", "not_equal", "greater_or_equal", "always"};
  return names;
}

const std::vector<std::string>& blend_operation_names() {
  static const std::vector<std::string> names{"add", "subtract", "reverse_subtract", "min", "max"};
  return names;
}

std::vector<float> read_floats(const JsonNode& node, size_t count) {
  std::vector<float> numbers;
  for (const JsonNode& item : node.items()) numbers.push_back(static_cast<float>(item.number(-FLT_MAX, FLT_MAX)));
  if (numbers.size() != count) node.fail(fmt::format("expected {} numbers", count));
  return numbers;
}

RenderState read_state(const JsonNode& node, RenderState state) {
  static const std::vector<std::pair<std::string, bool RenderState::*>> switches{
      {"cull_back_faces", &RenderState::cull_back_faces},
      {"cull_front_faces", &RenderState::cull_front_faces},
      {"clockwise", &RenderState::clockwise},
      {"depth_test", &RenderState::depth_test},
      {"depth_write", &RenderState::depth_write},
      {"depth_clamp", &RenderState::depth_clamp},
      {"depth_zero_to_one", &RenderState::depth_zero_to_one},
      {"color_write", &RenderState::color_write},
      {"alpha_write", &RenderState::alpha_write},
      {"keep_order", &RenderState::keep_order},
      {"backdrop", &RenderState::backdrop},
      {"flip_y", &RenderState::flip_y},
      {"first_provokes", &RenderState::first_provokes},
      {"wireframe", &RenderState::wireframe},
      {"alpha_to_coverage", &RenderState::alpha_to_coverage},
      {"seamless_cube_maps", &RenderState::seamless_cube_maps}};
  std::vector<std::string> keys{"blend",   "depth_ties_pass", "depth_compare", "depth_range",       "depth_bias",
                                "texture", "point_size",      "line_width",    "unused_clip_planes"};
  for (const auto& [key, member] : switches) keys.push_back(key);
  node.allow_only(keys);
  for (const auto& [key, member] : switches) {
    if (const auto flag = node.find(key)) state.*member = flag->boolean();
  }
  if (const auto blend = node.find("blend")) state.blend = read_blend(*blend);
  read_depth(node, state);
  if (state.cull_back_faces && state.cull_front_faces) node.fail("with both faces culled, nothing is drawn");
  if (!state.color_write && !state.writes_depth())
    node.fail("with neither color_write nor depth_write, nothing is drawn");
  if (const auto width = node.find("line_width")) state.line_width = static_cast<float>(width->number(0.1, 64));
  if (const auto planes = node.find("unused_clip_planes")) {
    for (const JsonNode& plane : planes->items()) state.unused_clip_planes |= 1U << plane.integer(0, 7);
  }
  if (const auto texture = node.find("texture")) state.sprite = texture->choice({"checker", "sprite"}) == 1;
  if (const auto size = node.find("point_size")) state.point_size = static_cast<float>(size->number(1, 64));
  return state;
}

}  // namespace gsb

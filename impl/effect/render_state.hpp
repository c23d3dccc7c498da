// The fixed-function state under which an effect is drawn.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "impl/base/json.hpp"

namespace gsb {

struct Blend {
  enum Factor {
    Zero,
    One,
    SourceColor,
    OneMinusSourceColor,
    SourceAlpha,
    OneMinusSourceAlpha,
    DestinationAlpha,
    OneMinusDestinationAlpha,
    DestinationColor,
    OneMinusDestinationColor,
    SourceAlphaSaturate,
    ConstantColor,
    OneMinusConstantColor,
    ConstantAlpha,
    OneMinusConstantAlpha,
  };
  enum Operation { Add, Subtract, ReverseSubtract, Min, Max };
  Factor source = One;
  Factor destination = Zero;
  Factor source_alpha = source;
  Factor destination_alpha = destination;
  Operation operation = Add;
  std::optional<Operation> alpha_operation{};  // if it is another
  std::array<float, 4> constant{};

  bool operator==(const Blend&) const = default;
  [[nodiscard]] bool is_on() const { return *this != Blend(); }
};

/// In OpenGL's order.
enum class Comparison { Never, Less, Equal, LessOrEqual, Greater, NotEqual, GreaterOrEqual, Always };

/// As a manifest spells them, in the order of the enumerations.
const std::vector<std::string>& blend_factor_names();
const std::vector<std::string>& blend_operation_names();
const std::vector<std::string>& comparison_names();

struct RenderState {
  Blend blend{};
  bool cull_back_faces = false;
  bool cull_front_faces = false;
  bool clockwise = false;  // that winding is the front
  bool depth_test = true;
  Comparison depth_compare = Comparison::Less;
  bool depth_write = true;
  bool color_write = true;
  bool alpha_write = true;
  bool keep_order = false;  // opaque primitives overlap at equal depth, where their order decides
  bool backdrop = false;    // an opaque floor is drawn first, and its depth can be read
  bool sprite = false;      // the generated texture is a soft disc, not a checker
  float point_size = 1;
  float line_width = 1;
  std::array<float, 2> depth_range{0, 1};
  std::array<float, 2> depth_bias{};  // by slope, and in steps of the format
  bool depth_clamp = false;
  bool depth_zero_to_one = false;  // in clip space
  bool flip_y = false;             // from clip space to the target
  bool first_provokes = false;     // flat varyings are those of a primitive's first vertex
  bool wireframe = false;
  bool alpha_to_coverage = false;
  bool seamless_cube_maps = false;
  uint32_t unused_clip_planes = 0;                // a bit for each gl_ClipDistance that is written and not enabled
  std::vector<std::array<float, 4>> viewports{};  // x, y, width and height, as shares of the target
  std::optional<std::array<float, 4>> scissor{};  // likewise

  [[nodiscard]] bool writes_depth() const { return depth_test && depth_write; }
  [[nodiscard]] bool has_depth_bias() const { return depth_bias != std::array<float, 2>{}; }
  [[nodiscard]] bool depth_ties_pass() const {
    return depth_compare == Comparison::LessOrEqual || depth_compare == Comparison::GreaterOrEqual;
  }
  /// Whether the depth test keeps the nearest fragment, whichever end of the range that is.
  [[nodiscard]] bool nearest_wins() const {
    return depth_ties_pass() || depth_compare == Comparison::Less || depth_compare == Comparison::Greater;
  }
  [[nodiscard]] float farthest_depth() const {
    return depth_compare == Comparison::Greater || depth_compare == Comparison::GreaterOrEqual ? 0 : 1;
  }
};

/// What a manifest's "state" changes of `state`.
RenderState read_state(const JsonNode& node, RenderState state = {});

/// A list of just so many numbers.
std::vector<float> read_floats(const JsonNode& node, size_t count);

}  // namespace gsb

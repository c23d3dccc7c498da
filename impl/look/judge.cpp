#include "impl/look/judge.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "impl/base/text.hpp"

namespace gsb {
namespace {

// How many times over the triangles cover the picture.
double overdraw(const Look& look, const Effect& effect) { return effect.output == Topology::Triangles ? look.fill : 0; }

// A silhouette or a section rightly keeps little.
bool keeps_most(const Effect& effect) { return effect.input != Topology::Triangles && !effect.adjacency; }

// A few primitives, or a few of many, rightly show little.
bool is_plenty(const Look& look) { return look.inputs >= 100 && look.share_of_input > 0.02; }

// Its engine would draw one primitive, of which all here are copies.
bool draws_one_shape(const Effect& effect) {
  return effect.original && !effect.original->reads_primitive_id &&
         std::ranges::all_of(effect.attributes, [](const Field& each) { return each.variable.empty(); });
}

// How many different places the primitives have, of those that they might.
double variety(const Look& look) {
  const uint64_t most =
      std::min(look.inputs, static_cast<uint64_t>(static_cast<double>(look.primitives) * look.in_view));
  return most < 50 ? 1 : static_cast<double>(look.places) / static_cast<double>(most);
}

}  // namespace

double tens_outside(double value, double least, double most) {
  return std::min(4.0, std::log10(std::max({1.0, value / most, least / std::max(value, 1e-12)})));
}

std::string loss_in(const Look& look, const Effect& effect) {
  if (look.is_endless())
    return fmt::format("the loop at {}:{} does not end", look.endless_loop.file, look.endless_loop.number);
  if (look.primitives == 0) return "the geometry shader emits nothing";
  if (look.not_finite > 0.4)
    return fmt::format("{:.0f}% of the primitives are at NaN or infinity", 100 * look.not_finite);
  if (look.in_view < 0.5) return fmt::format("{:.0f}% of the primitives are off screen", 100 * (1 - look.in_view));
  if (keeps_most(effect) && look.inputs >= 100 && 5 * look.primitives < look.inputs)
    return fmt::format("most {} emit nothing: {} give {} {}", topology_name(effect.input), with_commas(look.inputs),
                       with_commas(look.primitives), topology_name(effect.output));
  return "";
}

std::string geometry_doubt_in(const Look& look, const Effect& effect) {
  const double each = overdraw(look, effect) / std::max(1.0, static_cast<double>(look.primitives) * look.in_view);
  if (std::string loss = loss_in(look, effect); !loss.empty()) return loss;
  if ((overdraw(look, effect) > 100 && each > 0.005) ||
      (effect.input != Topology::Triangles && overdraw(look, effect) > 30 &&
       overdraw(look, effect) > 0.03 * static_cast<double>(look.inputs)) ||
      (overdraw(look, effect) > 10 && each > 0.1))
    return fmt::format("the overdraw is absurd: {} {} cover the picture {:.0f} times over", with_commas(look.inputs),
                       topology_name(effect.input), look.fill);
  if (look.flat > 0.95)
    return fmt::format("the {} have no {}", topology_name(effect.output),
                       effect.output == Topology::Lines ? "length" : "area");
  if (look.inputs >= 100 && look.extent < 0.08) return "all that is emitted lies in one spot";
  if (look.inputs >= 100 && look.spread < 0.04) return "most of what is emitted lies in one spot";
  if (effect.has_material && draws_one_shape(effect)) return "";
  if (look.inputs >= 100 && look.span > look.spread) return "one primitive is about as large as all of them together";
  if (variety(look) < 0.1) return fmt::format("the primitives lie on top of each other, at {} places", look.places);
  return look.roundness < 0.1 ? "all that is emitted lies along one line" : "";
}

std::string doubt_in(const Look& look, const Effect& effect) {
  if (std::string doubt = geometry_doubt_in(look, effect); !doubt.empty()) return doubt;
  if (!look.is_drawn || !is_plenty(look)) return "";
  if (look.fills_images) return *look.fills_images ? "" : "the fragment shader writes no texel of its images";
  if (look.covered < 0.001 * look.share_of_input) return "next to nothing shows in the picture";
  if (effect.input != Topology::Triangles && look.covered < 0.15 && overdraw(look, effect) > 20 * look.covered)
    return fmt::format("triangles with {:.2g} times the picture's area show on only {:.2g}% of it", look.fill,
                       100 * look.covered);
  return look.lit < 0.02 ? "all that is drawn is black" : "";
}

std::string describe(const Look& look, const Effect& effect) {
  std::string text = fmt::format("{} {} from {} {}", with_commas(look.primitives), topology_name(effect.output),
                                 with_commas(look.inputs), topology_name(effect.input));
  if (look.primitives > 0)
    text += look.in_view > 0.995 ? ", all in view" : fmt::format(", {:.0f}% in view", 100 * look.in_view);
  if (look.primitives > 0 && look.is_drawn)
    text += fmt::format(", on {:.2g}% of the picture", std::min(99.0, 100 * look.covered));
  return text;
}

double geometry_fault(const Look& look, const Effect& effect) {
  if (look.is_endless()) return 40;
  if (look.primitives == 0) return 30;
  if (look.in_view == 0) return look.not_finite > 0.5 ? 25 : 20;
  const auto inputs = static_cast<double>(look.inputs);
  const double yield = static_cast<double>(look.primitives) / inputs;
  // A segment at the end of a polyline has its own vertex for a neighbour, and so a direction of NaN.
  const double excused = effect.adjacency && effect.input == Topology::Lines ? std::min(look.not_finite, 0.25) : 0;
  double fault = 6 * std::max(0.0, 0.93 - excused - look.in_view) +
                 1.5 * std::max(0.0, 0.8 - excused - look.vertices_in_view) + 4 * std::max(0.0, look.flat - 0.6) +
                 tens_outside(look.extent, 0.5, 2) + tens_outside(look.spread, std::max(0.25, 2 * look.span), 2) +
                 tens_outside(look.roundness, 0.15, 2) + 2 * tens_outside(variety(look), 0.2, 1e30) +
                 (keeps_most(effect) ? tens_outside(yield, 0.6, 1e9) : 0.3 * tens_outside(yield, 0.05, 1e9));
  // A material's sizes are given, so the scene must make room for them.
  if (effect.has_material) fault += std::min(0.6, 10 * std::max(0.0, 0.99 - look.vertices_in_view));
  if (effect.output == Topology::Lines) fault += tens_outside(look.fill, 0.008, 0.15);
  if (effect.output != Topology::Triangles) return fault;
  // A mesh covers as much whatever its size.
  return fault + (effect.input == Topology::Triangles ? tens_outside(look.fill, 0.03, 16)
                                                      : tens_outside(look.fill * 1000 / inputs, 0.08, 3));
}

double shading_fault(const Look& look, const Effect& effect) {
  if (!look.is_drawn || look.primitives == 0) return 0;
  const double least = effect.output == Topology::Triangles
                           ? 0.08 * std::min(look.fill, effect.input == Topology::Triangles ? 0.5 : 2)
                           : 0.001;
  if (look.fills_images) return *look.fills_images ? 0 : 2;
  if (look.covered == 0) return 5;
  return tens_outside(look.covered, least, 1) + 3 * std::max(0.0, 0.3 - look.lit) + std::max(0.0, 0.2 - look.bright);
}

Json state_suggested_by(const Look& look, const Effect& effect) {
  Json state = Json::object();
  if (effect.has_material) return state;
  if (!effect.state.depth_test) state["depth_test"] = false;
  // On a mesh, that is most often a colour times its lighting, alpha and all.
  if (look.translucent < 0.1 || (look.is_premultiplied && effect.input == Topology::Triangles)) return state;
  state["blend"] = look.is_premultiplied ? "premultiplied" : "straight";
  if (effect.state.depth_test) state["depth_write"] = effect.input == Topology::Triangles;
  return state;
}

bool is_quick_to_draw(const Look& look, const Effect& effect) { return overdraw(look, effect) < 100; }

Look quick_look(Looker& looker) {
  return looker.look([&](const Look& so_far) { return is_quick_to_draw(so_far, looker.effect()); });
}

}  // namespace gsb

#include "impl/techniques/gs_plan.hpp"

#include <algorithm>

#include "impl/techniques/technique.hpp"

namespace gsb {
namespace {

// A strip that is cut repeats its last vertices in the next segment. Triangle strips are cut at an even vertex, so
// that the winding is kept.
std::vector<Segment> cut_pattern(const Model& model, uint32_t budget) {
  const uint32_t width = vertices_in(model.effect->output);
  std::vector<Segment> segments(1);
  for (uint32_t strip = 0; strip < model.pattern.strips.size(); ++strip) {
    const auto length = static_cast<uint32_t>(model.pattern.strips[strip].size());
    for (uint32_t begin = 0;;) {
      const uint32_t rest = length - begin;
      const uint32_t room = budget - segments.back().vertices;
      const uint32_t take = rest <= room ? rest : room - (width == 3 ? room % 2 : 0);
      // A short strip moves whole to the next segment, since cutting it would cost more vertices than it saves.
      const bool worth_cutting = take >= width && (segments.back().vertices == 0 || take >= 8);
      if (take < rest && !worth_cutting) {
        segments.emplace_back();
        continue;
      }
      Segment& segment = segments.back();
      if (segment.vertices == 0) segment = {strip, begin};
      segment.vertices += take;
      if (take == rest) break;
      begin += take - (width - 1);
      segments.emplace_back();
    }
  }
  return segments;
}

GsPlan plan_for_budget(const Model& model, uint32_t budget) {
  const uint32_t elements = model.pattern.elements;
  GsPlan plan;
  plan.segments = cut_pattern(model, budget);
  plan.max_vertices = std::ranges::max(plan.segments, {}, &Segment::vertices).vertices;
  plan.pieces = elements * static_cast<uint32_t>(plan.segments.size());
  if (plan.segments.size() == 1) {
    plan.pieces = static_cast<uint32_t>(divide_up(elements, budget / plan.max_vertices));
    plan.elements_per_piece = static_cast<uint32_t>(divide_up(elements, plan.pieces));
    plan.max_vertices *= plan.elements_per_piece;
  }
  plan.instances = static_cast<uint32_t>(divide_up(plan.pieces, model.limits.gs_invocations));
  plan.invocations = static_cast<uint32_t>(divide_up(plan.pieces, plan.instances));
  return plan;
}

}  // namespace

uint64_t output_components(const Model& model) {
  return 4 + Layout{model.effect->varyings}.components() + (model.is_layered() ? 1U : 0U);
}

GsPlan plan_gs(const Model& model, bool spread) {
  const uint64_t components = output_components(model);
  const auto most = static_cast<uint32_t>(std::min(model.limits.gs_vertices, model.limits.gs_components / components));
  if (most < 4) {
    throw Unsupported("a geometry shader may emit only {} vertices of {} components on this device", most, components);
  }
  if (model.effect->streams) {  // which cannot be cut
    const uint32_t elements = model.pattern.elements;
    const uint32_t vertices = model.stream_vertices();
    if (vertices > most || elements > model.limits.gs_invocations)
      throw Unsupported("{} invocations of {} vertices are beyond the device", elements, vertices);
    return {1, std::vector<Segment>(1), elements, vertices, elements};
  }
  GsPlan fewest = plan_for_budget(model, most);
  if (!spread) return fewest;

  // Each invocation repeats `prepare`, so it gets at least a whole element, a whole short strip, or 16 vertices.
  size_t longest = 0;
  for (const Strip& strip : model.pattern.strips) longest = std::max(longest, strip.size());
  const size_t unit = model.pattern.elements > 1 ? model.pattern.strip_vertices() : longest;
  for (auto budget = static_cast<uint32_t>(std::min<size_t>(unit, 16)); budget < most; ++budget) {
    GsPlan plan = plan_for_budget(model, budget);
    if (plan.instances == fewest.instances) return plan;
  }
  return fewest;
}

}  // namespace gsb

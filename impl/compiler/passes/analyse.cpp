#include "impl/compiler/passes/analyse.hpp"

#include <algorithm>

#include "impl/compiler/passes/copies.hpp"
#include "impl/compiler/passes/projection.hpp"
#include "impl/compiler/passes/unseen.hpp"

namespace gsb::compiler {
namespace {

uint32_t corners_in(const Elements& elements) { return elements.pattern.elements * elements.pattern.corners; }

// The fewest corners that vary least. Among equals the largest elements, unless each turn of a loop has work of its
// own that small ones would share among its corners.
Elements best_of(Graph& graph, std::vector<Elements> all) {
  const auto rank = [](const Elements& each) { return std::pair(each.pattern.emits, corners_in(each)); };
  const auto best = rank(*std::ranges::min_element(all, {}, rank));
  std::erase_if(all, [&](const Elements& each) { return rank(each) != best; });
  if (all.size() == 1 || all[0].pattern.corners <= 16) return std::move(all[0]);
  const auto work = [&](const Elements& each) { return work_of(graph, roll(graph, each), each.pattern); };
  return std::move(5 * work(all.back()) < 4 * work(all[0]) ? all.back() : all[0]);
}

// In the general form one thread does all of a primitive's work, and does it once.
void require_little_repeated(const Graph& graph, const Elements& elements, const Rolled& rolled) {
  Ids roots = elements.counts;
  for (const std::vector<Outputs>& corners : elements.corners) {
    for (const Outputs& corner : corners) roots.insert(roots.end(), corner.begin(), corner.end());
  }
  uint64_t once = 50 * uint64_t{corners_in(elements)};  // for storing them
  for (const Id id : reach(graph, roots)) once += work_of(graph, id);
  if (elements.pattern.elements > 4 && work_of(graph, rolled, elements.pattern) > 6 * once)
    throw NotProven("its strips have too little in common");
}

void drop_output(Elements& elements, size_t output) {
  for (std::vector<Outputs>& corners : elements.corners) {
    for (Outputs& corner : corners) corner.erase(corner.begin() + static_cast<ptrdiff_t>(output));
  }
}

// For a fact about a copy, which is stated with no vertex at hand to tell the instance.
void drop_if_of_instance(const Graph& graph, std::optional<Id>& fact) {
  if (fact && (graph[*fact].needs & InstanceId) != 0) fact.reset();
}

Outputs roll_first_corners(Graph& graph, Elements copies) {
  copies.pattern.corners = 1;
  for (std::vector<Outputs>& corners : copies.corners) corners.resize(1);
  return roll(graph, copies).outputs;
}

}  // namespace

Analysis analyse(Graph& graph, const Trace& trace, const Setting& setting) {
  const std::optional<size_t> layer = setting.layer;
  const std::vector<GuardedStrip> strips =
      find_strips(settle_constants(graph, merge_branches(graph, trace.events)), setting.output);
  std::optional<Elements> copies;
  if (!setting.adjacency) copies = find_copies(graph, strips, setting.input, setting.output);
  std::vector<Elements> all = copies ? std::vector{*copies} : groupings(graph, strips, setting.output);

  const auto is_layered = [&](const Elements& each) {
    return layer && counts_through_layers(graph, each, *layer, setting.layers);
  };
  const bool layer_by_element = std::ranges::any_of(all, is_layered);
  if (layer_by_element) std::erase_if(all, std::not_fn(is_layered));
  Elements elements = best_of(graph, std::move(all));
  if (layer && layer_by_element) drop_output(elements, *layer);

  Analysis analysis{elements.pattern};
  if (copies && elements.pattern.culls() && elements.pattern.indices == std::vector<uint32_t>{0, 1, 2} &&
      setting.output == Topology::Triangles)
    analysis.unseen_test = find_unseen_test(graph, elements);
  drop_if_of_instance(graph, analysis.unseen_test);
  if (analysis.unseen_test) analysis.unseen_test = cheapen_unseen_test(graph, *analysis.unseen_test, elements);
  if (!analysis.unseen_test) analysis.projection = take_off_projection(graph, elements);
  analysis.corner = roll(graph, elements);
  if (!copies) require_little_repeated(graph, elements, analysis.corner);
  const uint32_t input_vertices = vertices_in(setting.input) * (setting.adjacency ? 2 : 1);
  if (input_vertices > 1 && !elements.pattern.culls()) analysis.reads = find_reads(graph, elements, input_vertices);
  analysis.layer_by_element = layer_by_element;
  analysis.varies = elements.pattern.emits == Emits::Prefix || (elements.pattern.culls() && trace.has_open_loop);
  if (!copies) return analysis;
  analysis.copy_vertex = roll_first_corners(graph, elements);
  if (!layer && elements.pattern.elements == 1 && !elements.pattern.culls())
    analysis.idle = handed_on_unchanged(graph, trace, setting.input, setting.output);
  if (analysis.unseen_test && culls_all_beside_the_view(graph, *analysis.unseen_test))
    analysis.copy_matrix = matrix_of(graph, analysis.copy_vertex->at(0), setting.positions);
  drop_if_of_instance(graph, analysis.copy_matrix);
  return analysis;
}

}  // namespace gsb::compiler

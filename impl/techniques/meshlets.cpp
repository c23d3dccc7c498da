#include "impl/techniques/meshlets.hpp"

#include <meshoptimizer.h>

#include <algorithm>
#include <glm/gtc/type_ptr.hpp>

namespace gsb {
namespace {

// Of the one attribute that has the mesh's positions, in floats.
std::optional<uint32_t> position_offset(const Effect& effect) {
  uint32_t offset = 0;
  for (const Field& field : effect.attributes) {
    const auto feed = effect.inputs.find(field.variable);
    if ((feed == effect.inputs.end() ? field.name : feed->second.name) == "position" && field.components >= 3 &&
        field.scalar == 'f' && field.column == 0)
      return offset;
    offset += field.components;
  }
  return std::nullopt;
}

}  // namespace

uint32_t pack_primitive(std::span<const uint32_t> vertices) {
  uint32_t bits = 0;
  for (size_t i = 0; i < vertices.size(); ++i) bits |= vertices[i] << (8 * i);
  return bits;
}

Meshlets pattern_meshlets(const Model& model, uint32_t most_vertices, uint32_t most_primitives) {
  const uint32_t width = vertices_in(model.effect->output);
  Meshlets cut;
  std::map<uint32_t, uint32_t> slots;
  for (size_t first = 0; first < model.pattern.indices.size(); first += width) {
    const auto corners = std::span(model.pattern.indices).subspan(first, width);
    const auto fresh =
        static_cast<size_t>(std::ranges::count_if(corners, [&](uint32_t k) { return !slots.contains(k); }));
    if (cut.meshlets.empty() || slots.size() + fresh > most_vertices ||
        cut.meshlets.back().primitives == most_primitives) {
      cut.meshlets.push_back(
          {static_cast<uint32_t>(cut.vertices.size()), 0, static_cast<uint32_t>(cut.primitives.size())});
      slots.clear();
    }
    std::vector<uint32_t> local;
    for (const uint32_t corner : corners) {
      const auto [slot, is_new] = slots.try_emplace(corner, static_cast<uint32_t>(slots.size()));
      if (is_new) cut.vertices.push_back(corner);
      local.push_back(slot->second);
    }
    cut.primitives.push_back(pack_primitive(local));
    cut.meshlets.back().vertices = static_cast<uint32_t>(slots.size());
    ++cut.meshlets.back().primitives;
  }
  return cut;
}

Meshlets copy_meshlets(const Model& model, const InputPart& part, const Layout& layout, uint32_t most_vertices,
                       uint32_t most_primitives) {
  const Effect& effect = *model.effect;
  const std::vector<uint32_t>& indices = part.host_indices;
  const std::vector<float> floats = part.vertices.read<float>(part.vertices.bytes() / 4);
  const size_t vertex_count = floats.size() / layout.floats();
  const std::optional<uint32_t> place = position_offset(effect);
  const size_t most_triangles = most_primitives / model.pattern_primitives() / 4 * 4;
  std::vector<meshopt_Meshlet> built(meshopt_buildMeshletsBound(indices.size(), most_vertices, most_triangles));
  std::vector<uint32_t> vertices(built.size() * most_vertices);
  std::vector<uint8_t> triangles(built.size() * most_triangles * 3);
  size_t count = meshopt_buildMeshletsScan(built.data(), vertices.data(), triangles.data(), indices.data(),
                                           indices.size(), vertex_count, most_vertices, most_triangles);
  // The scan keeps the order, and does well on a mesh that is optimised for the vertex cache. Points and lines need
  // that order too, since neighbours draw theirs at equal depth.
  const bool shares_well =
      10 * (size_t{built[count - 1].vertex_offset} + built[count - 1].vertex_count) <= 7 * size_t{part.primitives};
  if (!shares_well && place && !model.copies_keep_order() &&
      !(effect.keeps_order_unasked && model.pattern.elements == 1) && layout.stride() <= 256 &&
      effect.output == Topology::Triangles) {
    count = meshopt_buildMeshlets(built.data(), vertices.data(), triangles.data(), indices.data(), indices.size(),
                                  &floats[*place], vertex_count, layout.stride(), most_vertices, most_triangles, 0);
  }

  Meshlets cut;
  const uint32_t width = vertices_in(effect.output);
  for (const meshopt_Meshlet& each : std::span(built).first(count)) {
    Meshlet& meshlet = cut.meshlets.emplace_back(Meshlet{static_cast<uint32_t>(cut.vertices.size()), each.vertex_count,
                                                         static_cast<uint32_t>(cut.primitives.size())});
    glm::vec3 low(HUGE_VALF);
    glm::vec3 high(-HUGE_VALF);
    const auto position = [&](uint32_t vertex) {
      return place ? glm::make_vec3(&floats[size_t{vertex} * layout.floats() + *place]) : glm::vec3(0);
    };
    const auto own = std::span(vertices).subspan(each.vertex_offset, each.vertex_count);
    for (const uint32_t vertex : own) {
      cut.vertices.push_back(vertex);
      low = glm::min(low, position(vertex));
      high = glm::max(high, position(vertex));
    }
    const glm::vec3 centre = (low + high) / 2.0F;
    float radius = effect.copies == Copies::InPlace && place ? 0 : 1e18F;
    for (const uint32_t vertex : own) radius = std::max(radius, glm::distance(centre, position(vertex)) + 1e-4F);
    meshlet.sphere = {centre.x, centre.y, centre.z, radius};
    for (size_t triangle = 0; triangle < each.triangle_count; ++triangle) {
      for (size_t first = 0; first < model.pattern.indices.size(); first += width, ++meshlet.primitives) {
        std::array<uint32_t, 3> local{};
        for (size_t i = 0; i < width; ++i)
          local[i] = triangles[each.triangle_offset + 3 * triangle + model.pattern.indices[first + i]];
        cut.primitives.push_back(pack_primitive(local));
      }
    }
  }
  return cut;
}

}  // namespace gsb

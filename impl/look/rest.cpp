// An extrusion of no height, a pyramid that lies flat and an explosion that has not begun all emit the input's surface.
// The shader's matrices are not known, but they are linear. So one matrix is fitted that takes each input triangle's
// centroid to that of its output, and the output is then held against the triangle as that matrix places it.
#include "impl/look/rest.hpp"

#include <algorithm>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

namespace gsb {
namespace {

// Shares of a typical position's length in clip space. Rounding is near 1e-7 of that.
constexpr double least_primitive_size = 1e-5;
constexpr double same_position = 1e-4;

bool is_finite_position(const glm::vec4& p) { return std::isfinite(p.x + p.y + p.z + p.w); }

double median_length(std::span<const glm::vec4> positions) {
  std::vector<double> lengths;
  for (const glm::vec4& p : positions) {
    if (is_finite_position(p)) lengths.push_back(glm::length(glm::dvec4(p)));
  }
  if (lengths.empty()) return 1;
  const auto middle = lengths.begin() + std::ssize(lengths) / 2;
  std::ranges::nth_element(lengths, middle);
  return std::max(*middle, 1e-30);
}

// Twice a triangle's area, or a line's length, in the four dimensions of clip space; 1 for a point. It is 0 for one
// that is thinner than `least`.
double primitive_size(std::span<const glm::vec4> corners, double least) {
  if (!std::ranges::all_of(corners, is_finite_position)) return 0;
  if (corners.size() == 1) return 1;
  const glm::dvec4 a = glm::dvec4(corners[1]) - glm::dvec4(corners[0]);
  if (corners.size() == 2) return glm::length(a) > least ? glm::length(a) : 0;
  const glm::dvec4 b = glm::dvec4(corners[2]) - glm::dvec4(corners[0]);
  const double area = std::sqrt(std::max(0.0, glm::dot(a, a) * glm::dot(b, b) - std::pow(glm::dot(a, b), 2)));
  return area > least * std::max(glm::length(a), glm::length(b)) ? area : 0;
}

using Triangle = std::array<glm::dvec4, 3>;

glm::dvec4 centroid_of(const Triangle& triangle) { return (triangle[0] + triangle[1] + triangle[2]) / 3.0; }

double distance_to_plane(const glm::dvec4& point, const Triangle& triangle) {
  const auto without = [](const glm::dvec4& v, const glm::dvec4& unit) { return v - glm::dot(v, unit) * unit; };
  const glm::dvec4 along = glm::normalize(triangle[1] - triangle[0]);
  const glm::dvec4 across = glm::normalize(without(triangle[2] - triangle[0], along));
  return glm::length(without(without(point - triangle[0], along), across));
}

// A triangle of the input, and what it has emitted that has an area.
struct Patch {
  Triangle input{};
  std::vector<glm::dvec4> corners;
  glm::dvec4 centroid{0};
};

// Nothing unless all have emitted as many triangles, and each at least one with an area.
std::vector<Patch> patches_of(std::span<const glm::vec4> positions, const Mesh& input, double scale) {
  if (positions.size() % input.indices.size() != 0) return {};
  const size_t vertices_each = positions.size() / input.triangles();
  std::vector<Patch> patches;
  for (size_t n = 0; n < input.triangles(); ++n) {
    // At rest, some may divide 0 by 0.
    if (std::ranges::none_of(positions.subspan(n * vertices_each, vertices_each), is_finite_position)) continue;
    Patch& patch = patches.emplace_back();
    for (size_t k = 0; k < 3; ++k) patch.input.at(k) = glm::dvec4(input.vertices[input.indices[3 * n + k]].position, 1);
    double all_area = 0;
    for (size_t first = 0; first < vertices_each; first += 3) {
      const std::span<const glm::vec4> corners = positions.subspan(n * vertices_each + first, 3);
      const double area = primitive_size(corners, least_primitive_size * scale);
      if (area == 0) continue;
      patch.corners.insert(patch.corners.end(), corners.begin(), corners.end());
      patch.centroid += area * centroid_of({corners[0], corners[1], corners[2]});
      all_area += area;
    }
    if (all_area == 0) return {};
    patch.centroid /= all_area;
  }
  return patches;
}

// By least squares.
glm::dmat4 fitted_to_clip(const std::vector<Patch>& patches) {
  glm::dmat4 from_from(0);
  glm::dmat4 to_from(0);
  for (const Patch& patch : patches) {
    from_from += glm::outerProduct(centroid_of(patch.input), centroid_of(patch.input));
    to_from += glm::outerProduct(patch.centroid, centroid_of(patch.input));
  }
  return to_from * glm::inverse(from_from);
}

// The root mean square, over the triangles, of the largest of three: how far a corner has left the plane, how far the
// centroid has moved, and how much the triangle has shrunk.
std::optional<double> departure_of(std::span<const glm::vec4> positions, const Mesh& input, double scale) {
  constexpr size_t least_triangles = 16;  // a matrix fits any four
  if (input.triangles() < least_triangles) return std::nullopt;
  const std::vector<Patch> patches = patches_of(positions, input, scale);
  if (2 * patches.size() < input.triangles()) return std::nullopt;
  const glm::dmat4 to_clip = fitted_to_clip(patches);
  double departures = 0;
  double edges = 0;
  for (const Patch& patch : patches) {
    const Triangle seen{to_clip * patch.input[0], to_clip * patch.input[1], to_clip * patch.input[2]};
    double furthest = glm::distance(patch.centroid, centroid_of(seen));
    for (const glm::dvec4& corner : patch.corners) furthest = std::max(furthest, distance_to_plane(corner, seen));
    for (const glm::dvec4& vertex : seen) {
      double nearest = HUGE_VAL;
      for (const glm::dvec4& corner : patch.corners) nearest = std::min(nearest, glm::distance(corner, vertex));
      furthest = std::max(furthest, nearest);
    }
    departures += furthest * furthest;
    edges += std::pow(glm::distance(seen[0], seen[1]), 2);
  }
  return edges > 0 ? std::optional(std::sqrt(departures / edges)) : std::nullopt;
}

}  // namespace

Emitted emitted_in(const Look& look, Topology output, const Mesh& input) {
  if (look.positions.empty()) return {look.primitives, look.primitives};  // the device could not record them
  const std::span<const glm::vec4> positions = look.positions;
  const double scale = median_length(positions);
  Emitted emitted;
  std::vector<std::array<double, 4>> cells;
  for (size_t first = 0; first < positions.size(); first += vertices_in(output)) {
    const std::span<const glm::vec4> corners = positions.subspan(first, vertices_in(output));
    if (primitive_size(corners, least_primitive_size * scale) == 0) continue;
    ++emitted.primitives;
    for (const glm::vec4& p : corners) {
      const glm::dvec4 cell = glm::round(glm::dvec4(p) / (same_position * scale));
      cells.push_back({cell.x, cell.y, cell.z, cell.w});
    }
  }
  std::ranges::sort(cells);
  emitted.corners = static_cast<uint64_t>(std::unique(cells.begin(), cells.end()) - cells.begin());
  if (output == Topology::Triangles) emitted.departure = departure_of(positions, input, scale);
  return emitted;
}

bool have_same_positions(const Look& a, const Look& b) {
  return a.primitives == b.primitives &&
         std::ranges::equal(std::as_bytes(std::span(a.positions)), std::as_bytes(std::span(b.positions)));
}

bool differ_in_opacity(const Look& a, const Look& b, bool blends) {
  constexpr int alpha_tolerance = 8;    // of 255
  constexpr double least_share = 0.05;  // of the pixels that are covered
  if (!a.is_drawn || !b.is_drawn) return false;
  double differing = 0;
  double pixels = 0;
  for (size_t n = 0; n < a.layers.size(); ++n) {
    const Layer& one = a.layers[n];
    const Layer& other = b.layers[n];
    pixels += static_cast<double>(one.depth.size());
    for (size_t i = 0; i < one.depth.size(); ++i) {
      const int alpha_step = std::abs(one.color.rgba[4 * i + 3] - other.color.rgba[4 * i + 3]);
      differing += one.depth[i] != other.depth[i] || (blends && alpha_step > alpha_tolerance) ? 1 : 0;
    }
  }
  return differing > least_share * pixels * std::max(a.covered, b.covered);
}

}  // namespace gsb

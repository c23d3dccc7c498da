#include "impl/look/sights.hpp"

#include <algorithm>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/matrix.hpp>
#include <set>

namespace gsb {
namespace {

// A bit for each plane of the view that the vertex is beyond.
uint32_t planes_beyond(const glm::vec4& p) {
  uint32_t planes = p.w > 0 ? 0 : 64;
  for (int axis = 0; axis < 3; ++axis) planes |= ((p[axis] > p.w ? 1U : 0U) | (p[axis] < -p.w ? 2U : 0U)) << (2 * axis);
  return planes;
}

// A primitive on the screen, in shares of the picture. What lies outside counts as if it lay on the border.
struct Outline {
  glm::dvec2 low{1};
  glm::dvec2 high{-1};
  glm::dvec2 middle{0};  // of a triangle the median, which one stray corner does not move
  double size = 1;       // the area, or the length
};

Outline outline_of(std::span<const glm::vec4> corners) {
  Outline outline;
  std::array<glm::dvec2, 3> at{};
  for (size_t i = 0; i < corners.size(); ++i) {
    at.at(i) = glm::clamp(glm::dvec2(corners[i]) / std::max<double>(corners[i].w, 1e-20), -1.0, 1.0) / 2.0;
    outline.low = glm::min(outline.low, at.at(i));
    outline.high = glm::max(outline.high, at.at(i));
  }
  const glm::dvec2 ends = outline.low + outline.high;
  outline.middle = corners.size() == 3 ? at[0] + at[1] + at[2] - ends : ends / 2.0;
  const glm::dvec2 a = at[1] - at[0];
  const glm::dvec2 b = at[2] - at[0];
  if (corners.size() > 1) outline.size = corners.size() == 3 ? std::abs(a.x * b.y - a.y * b.x) / 2 : glm::length(a);
  return outline;
}

// The root of the ratio of the eigenvalues of their covariance.
double roundness_of(const std::set<std::pair<long, long>>& places) {
  glm::dvec2 mean(0);
  for (const auto& [x, y] : places) mean += glm::dvec2(x, y) / static_cast<double>(places.size());
  glm::dvec3 sums(0);
  for (const auto& [x, y] : places) {
    const glm::dvec2 d = glm::dvec2(x, y) - mean;
    sums += glm::dvec3(d.x * d.x, d.y * d.y, d.x * d.y);
  }
  const double apart = std::hypot(sums.x - sums.y, 2 * sums.z);
  return places.size() < 30 ? 1 : std::sqrt(std::max(0.0, sums.x + sums.y - apart) / (sums.x + sums.y + apart));
}

double quantile_of(std::vector<double>& numbers, double share) {
  const auto at = numbers.begin() + static_cast<ptrdiff_t>(share * static_cast<double>(numbers.size() - 1));
  std::ranges::nth_element(numbers, at);
  return *at;
}

}  // namespace

void read_positions(std::span<const glm::vec4> positions, size_t width, double views, Look& look) {
  glm::dvec2 low(1);
  glm::dvec2 high(-1);
  double seen = 0;
  double inside = 0;
  std::array<std::vector<double>, 2> middles;
  std::set<std::pair<long, long>> places;
  for (size_t first = 0; first < positions.size(); first += width) {
    const std::span<const glm::vec4> corners = positions.subspan(first, width);
    uint32_t beyond = ~0U;
    bool is_finite = true;
    for (const glm::vec4& p : corners) {
      is_finite &= std::isfinite(p.x + p.y + p.z + p.w);
      beyond &= planes_beyond(p);
      inside += planes_beyond(p) == 0 ? 1 : 0;
    }
    look.not_finite += is_finite ? 0 : 1;
    if (!is_finite || beyond != 0) continue;
    const Outline outline = outline_of(corners);
    const glm::vec4 middle = corners.front() + corners.back();
    if (middle.w > 0 && planes_beyond(middle) == 0)
      places.emplace(std::lround(256 * middle.x / middle.w), std::lround(256 * middle.y / middle.w));
    seen += 1;
    look.span += glm::length(outline.high - outline.low);
    low = glm::min(low, outline.low);
    high = glm::max(high, outline.high);
    middles[0].push_back(outline.middle.x);
    middles[1].push_back(outline.middle.y);
    look.fill += outline.size;
    look.flat += outline.size < 1e-12 ? 1 : 0;
  }
  const auto primitives = static_cast<double>(positions.size()) / static_cast<double>(width);
  look.places = places.size();
  look.roundness = roundness_of(places);
  look.not_finite /= primitives;
  look.flat /= std::max(seen, 1.0);
  look.in_view = std::min(1.0, views * seen / primitives);
  look.vertices_in_view = std::min(1.0, views * inside / static_cast<double>(positions.size()));
  look.extent = std::max({0.0, high.x - low.x, high.y - low.y});
  look.span /= std::max(seen, 1.0);
  look.spread = 0;
  for (std::vector<double>& axis : middles) {
    if (!axis.empty()) look.spread = std::max(look.spread, quantile_of(axis, 0.9) - quantile_of(axis, 0.1));
  }
  look.fill /= width == 3 ? views : std::max(seen, 1.0);
}

void read_pixels(const std::vector<Layer>& background, const std::vector<Layer>& layers, bool has_colour, Look& look) {
  double covered = 0;
  double lit = 0;
  double bright = 0;
  std::vector<double> alphas;
  double translucent = 0;
  for (size_t n = 0; n < layers.size(); ++n) {
    const uint8_t* before = background[n].color.rgba.data();
    const uint8_t* now = layers[n].color.rgba.data();
    for (size_t i = 0; i < layers[n].depth.size(); ++i, before += 4, now += 4) {
      const bool is_coloured = !std::equal(now, now + 3, before);
      if (!is_coloured && layers[n].depth[i] == background[n].depth[i]) continue;
      covered += 1;
      lit += is_coloured && std::max({now[0], now[1], now[2]}) > 20 ? 1 : 0;
      bright += is_coloured && std::max({now[0], now[1], now[2]}) > 70 ? 1 : 0;
      alphas.push_back(now[3]);
      translucent += now[3] < 230 ? 1 : 0;
      look.is_premultiplied &= std::max({now[0], now[1], now[2]}) <= now[3] + 1;
    }
  }
  look.covered = covered / static_cast<double>(layers.size() * layers[0].depth.size());
  if (!has_colour || covered == 0) return;
  look.lit = lit / covered;
  look.bright = bright / covered;
  if (quantile_of(alphas, 0.98) - quantile_of(alphas, 0.02) > 64) look.translucent = translucent / covered;
}

// A projection keeps planes, so this fits the depth to x and y by least squares.
bool lie_in_a_plane(std::span<const glm::vec4> positions) {
  std::vector<std::pair<glm::dvec3, double>> points;
  glm::dmat3 products(0);
  glm::dvec3 sums(0);
  for (const glm::vec4& p : positions) {
    if (!std::isfinite(p.x + p.y + p.z + p.w) || p.w <= 0) continue;
    const auto& [at, depth] = points.emplace_back(glm::dvec3(p.x, p.y, p.w) / double{p.w}, double{p.z} / p.w);
    products += glm::outerProduct(at, at);
    sums += depth * at;
  }
  const glm::dvec3 plane = glm::inverse(products) * sums;
  return points.size() >= 30 && std::ranges::all_of(points, [&](const auto& point) {
           return std::abs(glm::dot(plane, point.first) - point.second) < 1e-4;
         });
}

std::optional<Ball> ball_around(std::span<const glm::vec4> positions, const FrameBlock& frame) {
  const glm::dmat4 projection(projection_of(frame));
  const glm::dmat4 to_world = glm::inverse(glm::dmat4(frame.view));
  std::array<std::vector<double>, 3> axes;
  for (size_t i = 0; i < positions.size(); i += positions.size() / 4000 + 1) {
    const glm::dvec4 p(positions[i]);
    if (!std::isfinite(p.x + p.y + p.z + p.w)) continue;
    // Far beyond the planes, a perspective's z has no digits left.
    const double z = frame.orthographic_height > 0 ? (p.z - projection[3][2]) / projection[2][2] : -p.w;
    const glm::dvec4 world = to_world * glm::dvec4(p.x / projection[0][0], p.y / projection[1][1], z, 1);
    for (size_t k = 0; k < 3; ++k) axes.at(k).push_back(world[static_cast<int>(k)]);
  }
  if (axes[0].size() < 30) return std::nullopt;
  Ball ball;
  std::vector<double> squares(axes[0].size());
  for (size_t k = 0; k < 3; ++k) {
    std::vector<double> axis = axes.at(k);
    ball.centre.at(k) = (quantile_of(axis, 0.02) + quantile_of(axis, 0.98)) / 2;
    for (size_t i = 0; i < squares.size(); ++i) squares[i] += std::pow(axes.at(k)[i] - ball.centre.at(k), 2);
  }
  ball.radius = std::sqrt(quantile_of(squares, 0.95));
  return ball;
}

}  // namespace gsb

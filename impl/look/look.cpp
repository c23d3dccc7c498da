#include "impl/look/look.hpp"

#include <algorithm>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/vector_relational.hpp>
#include <nlohmann/json.hpp>
#include <set>

#include "impl/base/text.hpp"
#include "impl/compiler/front/watch.hpp"
#include "impl/gl/errors.hpp"
#include "impl/own/feeds.hpp"
#include "impl/scene/original.hpp"
#include "impl/scene/samplers.hpp"
#include "impl/scene/scene.hpp"

namespace gsb {
namespace {

// A bit for each plane of the view that the vertex is beyond.
uint32_t planes_beyond(const glm::vec4& p) {
  uint32_t planes = p.w > 0 ? 0 : 64;
  for (int axis = 0; axis < 3; ++axis) planes |= ((p[axis] > p.w ? 1U : 0U) | (p[axis] < -p.w ? 2U : 0U)) << (2 * axis);
  return planes;
}

// As a share of the picture's area, or of its side. What lies outside counts as if it lay on the border.
double size_of(std::span<const glm::vec4> corners, glm::vec2& low, glm::vec2& high) {
  std::array<glm::dvec2, 3> at{};
  for (size_t i = 0; i < corners.size(); ++i) {
    at.at(i) = glm::clamp(glm::dvec2(corners[i]) / std::max<double>(corners[i].w, 1e-20), -1.0, 1.0) / 2.0;
    low = glm::min(low, glm::vec2(at.at(i)));
    high = glm::max(high, glm::vec2(at.at(i)));
  }
  const glm::dvec2 a = at[1] - at[0];
  const glm::dvec2 b = at[2] - at[0];
  return corners.size() == 3 ? std::abs(a.x * b.y - a.y * b.x) / 2 : (corners.size() == 2 ? glm::length(a) : 1);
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

void read_positions(std::span<const glm::vec4> positions, size_t width, double views, Look& look) {
  glm::vec2 low(1);
  glm::vec2 high(-1);
  double seen = 0;
  double inside = 0;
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
    const double size = size_of(corners, low, high);
    const glm::vec4 middle = corners.front() + corners.back();
    if (middle.w > 0 && planes_beyond(middle) == 0)
      places.emplace(std::lround(256 * middle.x / middle.w), std::lround(256 * middle.y / middle.w));
    seen += 1;
    look.fill += size;
    look.flat += size < 1e-12 ? 1 : 0;
  }
  const auto primitives = static_cast<double>(positions.size()) / static_cast<double>(width);
  look.places = places.size();
  look.roundness = roundness_of(places);
  look.not_finite /= primitives;
  look.flat /= std::max(seen, 1.0);
  look.in_view = std::min(1.0, views * seen / primitives);
  look.vertices_in_view = std::min(1.0, views * inside / static_cast<double>(positions.size()));
  look.extent = std::max({0.0F, high.x - low.x, high.y - low.y});
  look.fill /= width == 3 ? views : std::max(seen, 1.0);
}

void read_pixels(const std::vector<Layer>& background, const std::vector<Layer>& layers, bool has_colour, Look& look) {
  double covered = 0;
  double lit = 0;
  std::array<double, 2> alphas{};  // below and above a half
  double translucent = 0;
  for (size_t n = 0; n < layers.size(); ++n) {
    const uint8_t* before = background[n].color.rgba.data();
    const uint8_t* now = layers[n].color.rgba.data();
    for (size_t i = 0; i < layers[n].depth.size(); ++i, before += 4, now += 4) {
      const bool is_coloured = !std::equal(now, now + 3, before);
      if (!is_coloured && layers[n].depth[i] == background[n].depth[i]) continue;
      covered += 1;
      lit += is_coloured && std::max({now[0], now[1], now[2]}) > 20 ? 1 : 0;
      alphas.at(now[3] / 128U) += 1;
      translucent += now[3] < 230 ? 1 : 0;
    }
  }
  look.covered = covered / static_cast<double>(layers.size() * layers[0].depth.size());
  if (!has_colour || covered == 0) return;
  look.lit = lit / covered;
  if (std::min(alphas[0], alphas[1]) > 0.02 * covered) look.translucent = translucent / covered;
}

}  // namespace

Looker::Looker(Device& device, const Model& of, const Assets& assets, Size size)
    : device_(device),
      effect_(std::make_shared<Effect>(*of.effect)),
      model_(of),
      assets_(assets),
      size_{std::clamp(size.width, readable_size.width, 1024), std::clamp(size.height, readable_size.height, 1024)} {
  const Original plain = effect_->original.value_or(Original());
  const uint64_t most_vertices = uint64_t{plain.max_vertices} * plain.invocations;
  model_.input_primitives =
      std::min(of.input_primitives, std::clamp<uint64_t>(100'000 / std::max<uint64_t>(most_vertices, 1), 200, 1000));
  if (assets.mesh && model_.input_primitives < of.input_primitives) {
    assets_ = thinned(assets, effect_->input, of.input_primitives, model_.input_primitives);
    share_of_input_ =
        static_cast<double>(model_.input_primitives * assets.repeats) / static_cast<double>(of.input_primitives);
  }
  positions_ =
      gl::Buffer(16 * std::max<uint64_t>(model_.input_primitives * most_vertices, 1) * vertices_in(effect_->output));
  effect_->keeps_order_unasked = false;
  effect_->port = nullptr;
  model_.effect = effect_;
  model_.port = nullptr;
  model_.census = Census{};  // which would draw before the loops are watched
  // A device may have no storage blocks in these stages, and a shader that never sets gl_Position has none to record.
  for (const auto& [watches, records] : {std::pair{true, true}, {false, true}, {true, false}, {false, false}}) {
    if (watches && plain.watched.shaders.empty()) continue;
    ProgramSource source = watches ? plain.watched : plain.source;
    if (records) source.feedback = {"gl_Position"};
    try {
      device.programs.get(source);
    } catch (const CompileError&) {
      continue;
    }
    effect_->original = plain;
    effect_->original->source = source;
    std::tie(is_watched_, is_recorded_) = std::pair(watches, records);
    break;
  }
}

void Looker::find_endless_loop(Look& look) const {
  const uint32_t word = is_watched_ ? watch_.read<uint32_t>(1)[0] : 0;
  if (word != 0 && effect_->original)
    look.endless_loop = effect_->original->source.shaders.at(word % 4).glsl.at(word / 4 - 1);
}

Look Looker::look(const std::function<bool(const Look&)>& wants_picture) {
  const Scene scene(device_, model_, assets_, size_);
  model_.samplers = scene.model.samplers;
  const OriginalDraw original(scene);
  watch_ = gl::Buffer(std::vector<uint32_t>(4));
  const auto draw = [&] {
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, compiler::watch_binding, watch_);
    switch_outputs(*effect_, effect_->clip_distances(), true);
    original.issue();
    switch_outputs(*effect_, effect_->clip_distances(), false);
  };
  Look look{model_.input_primitives, std::min(share_of_input_, 1.0)};
  scene.clear();
  glUseProgram(*original.program);
  const gl::Query query = gl::make_query();
  const GLenum counter = is_recorded_ ? GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN : GL_PRIMITIVES_GENERATED;
  glEnable(GL_RASTERIZER_DISCARD);
  glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, positions_);
  glBeginQuery(counter, query);
  if (is_recorded_) glBeginTransformFeedback(scene.mode());
  draw();
  if (is_recorded_) glEndTransformFeedback();
  glEndQuery(counter);
  glDisable(GL_RASTERIZER_DISCARD);
  look.primitives = gl::query_result(query);
  find_endless_loop(look);
  const size_t width = vertices_in(effect_->output);
  const auto views =
      static_cast<double>(std::max<size_t>(effect_->state.viewports.size(), static_cast<size_t>(model_.layers.count)));
  if (is_recorded_ && look.primitives > 0)
    read_positions(positions_.read<glm::vec4>(look.primitives * width), width, views, look);
  gl::check_errors("looking at what it emits");
  if (look.is_endless() || !wants_picture(look)) return look;

  const std::vector<Layer> background = scene.target().read();
  draw();
  const std::vector<Layer> layers = scene.target().read();
  find_endless_loop(look);
  look.is_drawn = watch_.read<uint32_t>(2)[1] <= compiler::most_fragment_turns;
  if (!look.is_drawn) return look;
  look.picture = scene.picture(layers);
  const std::vector<bool> texels = scene.written_texels();
  if (!texels.empty()) look.fills_images = std::ranges::count(texels, true) > 0;
  read_pixels(background, layers, effect_->state.color_write && texels.empty(), look);
  return look;
}

void Looker::set(const std::string& section, const std::string& name, const Json& value) {
  const JsonNode node = JsonNode::parse(dump_json(value), "a trial");
  if (section == "parameters") {
    model_.values[name] = node.is_boolean() ? (node.boolean() ? 1 : 0) : value.get<double>();
  } else if (section == "scene") {
    effect_->staging = read_staging(node);
  } else if (section == "state") {
    effect_->state = read_state(node, effect_->state);
  } else {
    feeds_in(*effect_, section)[name] = read_feed(node, section, effect_->parameters);
  }
  if (section == "inputs" || section == "scene")
    effect_->hash = content_hash(effect_->hash + name + dump_json(value));  // by which an input is kept
  if (model_.samplers && (section == "scene" || model_.samplers->has(name))) model_.samplers = nullptr;
}

void Looker::then_undo(const std::function<void()>& trial) {
  const Model model = model_;
  const auto before = std::tuple(effect_->inputs, effect_->uniforms, effect_->buffers, effect_->staging, effect_->hash);
  trial();
  std::tie(effect_->inputs, effect_->uniforms, effect_->buffers, effect_->staging, effect_->hash) = before;
  model_ = model;
}

}  // namespace gsb

#include "impl/look/look.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "impl/base/text.hpp"
#include "impl/compiler/front/watch.hpp"
#include "impl/gl/errors.hpp"
#include "impl/look/sights.hpp"
#include "impl/own/feeds.hpp"
#include "impl/scene/original.hpp"
#include "impl/scene/samplers.hpp"
#include "impl/scene/scene.hpp"

namespace gsb {

Looker::Looker(Device& device, const Model& of, const Assets& assets, Size size, bool wide)
    : device_(device),
      effect_(std::make_shared<Effect>(*of.effect)),
      model_(of),
      assets_(assets),
      size_{std::clamp(size.width, readable_size.width, 1024), std::clamp(size.height, readable_size.height, 1024)} {
  const Original plain = effect_->original.value_or(Original());
  const uint64_t most_vertices = uint64_t{plain.max_vertices} * plain.invocations;
  const uint64_t affordable = (wide ? 1'000'000 : 100'000) / std::max<uint64_t>(most_vertices, 1);
  model_ = with_fewer_primitives(
      of, std::min(of.input_primitives, std::clamp<uint64_t>(affordable, 200, wide ? 100'000 : 1000)));
  if (assets.mesh && model_.input_primitives < of.input_primitives) {
    assets_ = thinned(assets, effect_->input, of.primitives_each(), model_.primitives_each());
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
    original.issue_with_outputs();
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
  if (is_recorded_ && look.primitives > 0) {
    const std::vector<glm::vec4>& positions = look.positions = positions_.read<glm::vec4>(look.primitives * width);
    read_positions(positions, width, views, look);
    look.is_planar = views == 1 && lie_in_a_plane(positions);
    if (views == 1) look.ball = ball_around(positions, scene.frame());
  }
  gl::check_errors("looking at what it emits");
  if (look.is_endless() || !wants_picture(look)) return look;

  scene.clear();  // with the state as `wants_picture` has left it
  glUseProgram(*original.program);
  const std::vector<Layer> background = scene.target().read();
  draw();
  const std::vector<Layer>& layers = look.layers = scene.target().read();
  find_endless_loop(look);
  look.is_drawn = watch_.read<uint32_t>(2)[1] <= compiler::most_fragment_turns;
  if (!look.is_drawn) return look;
  look.picture = scene.picture(layers);
  const std::vector<bool> texels = scene.written_texels();
  if (!texels.empty()) look.fills_images = std::ranges::count(texels, true) > 0;
  read_pixels(background, layers, effect_->state.color_write && texels.empty(), look);
  return look;
}

Mesh Looker::input_mesh() const {
  if (effect_->input != Topology::Triangles || effect_->draw) return {};
  return make_input(recipe_for(*effect_, model_.values, model_.input_primitives, assets_));
}

void Looker::set(const std::string& section, const std::string& name, const Json& value) {
  const JsonNode node = JsonNode::parse(dump_json(section == "state" ? Json{{name, value}} : value), "a trial");
  if (section == "parameters") {
    model_.values[name] = node.is_boolean() ? (node.boolean() ? 1 : 0) : value.get<double>();
  } else if (section == "scene") {
    effect_->staging = read_staging(node, effect_->staging.axes);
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
  const auto before =
      std::tuple(effect_->state, effect_->inputs, effect_->uniforms, effect_->buffers, effect_->staging, effect_->hash);
  trial();
  std::tie(effect_->state, effect_->inputs, effect_->uniforms, effect_->buffers, effect_->staging, effect_->hash) =
      before;
  model_ = model;
}

}  // namespace gsb

#include "impl/scene/scene.hpp"

#include <algorithm>
#include <cmath>
#include <glm/gtc/type_ptr.hpp>

#include "impl/gl/errors.hpp"
#include "impl/mesh/generate.hpp"
#include "impl/scene/apply_state.hpp"
#include "impl/scene/bindings.hpp"
#include "impl/scene/census.hpp"
#include "impl/scene/original.hpp"
#include "impl/scene/paint.hpp"
#include "impl/scene/shader_builder.hpp"

namespace gsb {
namespace {

void set_viewport(GLuint number, const std::array<int, 4>& pixels) {
  glViewportIndexedfv(number, glm::value_ptr(glm::vec4(glm::make_vec4(pixels.data()))));
}

// A share that was made of whole pixels gives those again.
std::array<int, 4> in_pixels(const std::array<float, 4>& shares, Size size) {
  std::array<int, 4> pixels{};
  for (size_t i = 0; i < 4; ++i)
    pixels[i] = static_cast<int>(std::floor(double{shares[i]} * (i % 2 == 0 ? size.width : size.height) + 0.01));
  return pixels;
}

void turn_upside_down(Image& image) {
  const ptrdiff_t row = ptrdiff_t{4} * image.size.width;
  for (auto low = image.rgba.begin(), high = image.rgba.end() - row; low < high; low += row, high -= row)
    std::swap_ranges(low, low + row, high);
}

Camera camera_of(const Model& model) {
  const Staging& staging = model.effect->staging;
  Camera camera{.radius = static_cast<float>(staging.radius),
                .centre = glm::make_vec3(staging.centre.data()),
                .orthographic = staging.orthographic,
                .axes = staging.axes,
                .depth_zero_to_one = model.effect->state.depth_zero_to_one,
                .y_up_in_cubes = model.effect->state.flip_y};
  if (model.effect->original) camera.near_margin = 2;
  if (staging.camera_distance > 0)
    camera.stand_at(static_cast<float>(staging.camera_distance), static_cast<float>(staging.field_of_view));
  for (const auto& [name, field] :
       {std::pair{"camera_yaw", &camera.yaw}, {"camera_pitch", &camera.pitch}, {"camera_zoom", &camera.zoom}}) {
    if (model.effect->parameter(name).role == ParameterRole::Camera) *field = static_cast<float>(model.values.at(name));
  }
  return camera;
}

Filling filling_for(const Model& model, const Assets& assets, uint64_t vertices) {
  const Effect& effect = *model.effect;
  Filling filling{filling_length(vertices)};
  const auto takes_mesh = [](const auto& feed) { return feed.second.takes_mesh; };
  if (std::ranges::any_of(effect.uniforms, takes_mesh) || std::ranges::any_of(effect.buffers, takes_mesh))
    filling.mesh =
        std::make_shared<const Mesh>(make_input(recipe_for(effect, model.values, model.primitives_each(), assets)));
  return filling;
}

}  // namespace

Chunk::Chunk(const InputPart* of, uint32_t first, uint32_t count, std::optional<int> layer)
    : part(of),
      first_element(first),
      elements(count),
      pass(layer),
      block(std::vector<uint32_t>{first, count, of->first_primitive, static_cast<uint32_t>(layer.value_or(0)),
                                  of->primitives_each(), of->vertex_count, 0, 0}) {}

Scene::Scene(Device& on, Model of, const Assets& assets, Size size, const Scene* beside)
    : device(on),
      model(std::move(of)),
      input_(device.input(model, assets, beside != nullptr)),
      texture_(device.texture(*model.effect, assets)),
      target_(beside != nullptr ? beside->target_
                                : std::make_shared<Target>(size, model.layers, model.effect->surface())),
      frame_block_(sizeof(FrameBlock), nullptr, GL_DYNAMIC_STORAGE_BIT) {
  if (const std::optional<Original>& original = model.effect->original) {
    const Filling filling = filling_for(model, assets, input_->mesh_vertices);
    const SharedProgram program = device.programs.get(original->source);
    if (!model.samplers) model.samplers = std::make_shared<const Samplers>(*model.effect, *program, *texture_, filling);
    bindings_ = std::make_shared<Bindings>(*model.effect, program, model.samplers, filling);
  }
  if (model.port) {
    Model ported = *model.port;
    ported.input_primitives = model.input_primitives;
    ported.census = model.census;
    if (ported.effect->takes_draws()) ported.values["draws"] = static_cast<double>(input_->draws);
    port_ = std::make_shared<Scene>(device, ported, assets, size, this);
  }
  paint_backdrop();
  set_uniforms(model.values);
  Camera camera = camera_of(model);
  set_camera(camera);
  Census census = take_census(*this);
  // Rounded up to a 64th, so that the last bits of one driver's arithmetic do not move the camera.
  if (!model.effect->original && model.effect->staging.camera_distance == 0)
    camera.radius = std::ceil(census.radius * 64 - 0.01F) / 64;
  set_camera(camera);
  if (model.pattern.culls() && census.radius != 1) census = take_census(*this);  // culling may depend on the camera
  expected_primitives = census.primitives;
  if (model.effect->keeps_order_unasked) look_at_order();
  gl::check_errors("setting up the scene");
}

// At each size at which the cases will be verified. An original that is too slow for one draw is not asked.
void Scene::look_at_order() {
  const bool may_change = model.effect->copies != Copies::No || !model.effect->order_matters();
  if (!may_change || (model.pattern.elements == 1 && !model.pattern.culls())) return;
  const Size size = target_->size();
  model.order_shows = model.census_piece < model.input_primitives || order_shows(*this);
  if (model.order_shows || is_readable(size)) return;
  resize(readable_size);
  model.order_shows = order_shows(*this);
  resize(size);
}

void Scene::set_camera(const Camera& camera) {
  camera_ = camera;
  frame_ = frame_for(camera, target_->size(), model.layers);
  frame_.primitives = static_cast<uint32_t>(model.input_primitives);
  frame_.shape_scale = shape_scale(model.effect->draw ? model.input_primitives : model.primitives_each());
  glm::ivec2 texels(0);
  glGetTextureLevelParameteriv(*texture_, 0, GL_TEXTURE_WIDTH, &texels.x);
  glGetTextureLevelParameteriv(*texture_, 0, GL_TEXTURE_HEIGHT, &texels.y);
  frame_.texel = 1.0F / glm::vec2(texels);
  for (size_t i = 1; model.layers.kind == Layers::Flat && i < model.effect->state.viewports.size(); ++i) {
    Camera around = camera;
    around.yaw += 6.2831853F * static_cast<float>(i) / static_cast<float>(model.effect->state.viewports.size());
    frame_.layer_view_projections[i] = frame_for(around, target_->size(), {}).view_projection;
  }
  if (bindings_) bindings_->set(frame_, values_);
  if (port_) port_->set_camera(camera);
  output_world_space(false);
  bind_resources();
  if (model.effect->state.backdrop) draw_backdrop();
}

void Scene::resize(Size size) {
  *target_ = Target(size, model.layers, model.effect->surface());
  paint_backdrop();
  set_camera(camera_);
}

Image Scene::picture(const std::vector<Layer>& layers) const {
  std::vector<Image> images;
  images.reserve(layers.size());
  for (const Layer& layer : layers)
    images.push_back(model.effect->state.color_write ? layer.color : depth_picture(layer));
  return sheet_of(std::move(images));
}

Image Scene::sheet_of(std::vector<Image> images) const {
  if (model.effect->is_top_down() && model.layers.kind != Layers::Cube) std::ranges::for_each(images, turn_upside_down);
  return contact_sheet(images, model.layers);
}

std::vector<bool> Scene::written_texels() const {
  return bindings_ ? bindings_->samplers->written_texels() : std::vector<bool>();
}

void Scene::set_uniforms(const Values& values) {
  values_ = values;
  parameter_block_ = gl::Buffer(pack_uniforms(*model.effect, values));
  if (bindings_ && frame_.primitives > 0) bindings_->set(frame_, values);
  if (!port_) return;
  Values ported = port_->model.values;
  for (auto& [name, value] : ported) value = values.contains(name) ? values.at(name) : value;
  port_->set_uniforms(ported);
}

SharedProgram Scene::program(const ProgramSource& source) const {
  SharedProgram linked = device.programs.get(source);
  if (bindings_) bindings_->adopt(linked);
  return linked;
}

void Scene::output_world_space(bool on) const {
  FrameBlock block = frame_;
  if (on) block.output_from_world.fill(glm::mat4(1));
  glNamedBufferSubData(frame_block_, 0, sizeof block, &block);
}

// A target of its own, because sampling a depth texture that is being tested against is a feedback loop.
void Scene::draw_backdrop() {
  if (!backdrop_ || backdrop_->size() != target_->size()) backdrop_.emplace(target_->size(), Layers());
  ShaderBuilder builder(model);
  const SharedProgram floor =
      device.programs.get({{builder.build("scene/backdrop.vert"), builder.build("scene/backdrop.frag")}, {}});
  const gl::VertexArray no_attributes = gl::make_vertex_array();
  glBindTextureUnit(1, 0);
  backdrop_->clear();
  apply_state({});
  glUseProgram(*floor);
  glBindVertexArray(no_attributes);
  glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
}

void Scene::paint_backdrop() {
  const std::optional<Framebuffer>& framebuffer = model.effect->framebuffer;
  if (!framebuffer || (framebuffer->before.color.empty() && framebuffer->before.depth.empty())) return;
  backdrop_.emplace(target_->size(), model.layers, framebuffer->surface);
  backdrop_->clear(model.effect->state.farthest_depth());
  paint(*backdrop_, *framebuffer, framebuffer->before, device.programs);
}

void Scene::bind_resources() const {
  glBindBufferBase(GL_UNIFORM_BUFFER, 0, frame_block_);
  glBindBufferBase(GL_UNIFORM_BUFFER, 1, parameter_block_);
  glBindTextureUnit(0, *texture_);
  if (bindings_) bindings_->bind();
  if (port_) port_->bind_resources();  // an effect with a port uses none of those three
}

void Scene::clear() const {
  const RenderState& state = model.effect->state;
  const Size size = target_->size();
  target_->clear(state.farthest_depth());
  if (backdrop_) target_->copy_from(*backdrop_);
  if (backdrop_ && state.backdrop) glBindTextureUnit(1, backdrop_->depth_texture());
  if (bindings_) bindings_->samplers->clear();
  apply_state(state, model.effect->surface());
  const std::vector<std::array<int, 4>> all = viewports();
  for (GLuint i = 0; i < state.viewports.size(); ++i) set_viewport(i, all[i]);
  set_enabled(GL_SCISSOR_TEST, one_pixel_ || state.scissor);
  const auto [x, y, width, height] = one_pixel_ ? std::array{size.width / 2, size.height / 2, 1, 1} : scissor();
  glScissor(x, y, width, height);
  bind_resources();
}

// Depth left by one frame would let the next reject its fragments early, and a clear between them would be timed.
// So each frame of a batch gets its own slice of the depth range, nearer than the last.
void Scene::begin_frame(uint32_t frame, uint32_t frames) const {
  if (frames == 1 || !model.effect->state.writes_depth() || keeps_depth()) return;
  const double slice = 1.0 / frames;
  glDepthRange(slice * (frames - 1 - frame), slice * (frames - frame));
}

bool Scene::keeps_depth() const {
  const RenderState& state = model.effect->state;
  return state.writes_depth() && (model.effect->framebuffer || !state.nearest_wins() || state.farthest_depth() != 1 ||
                                  state.depth_range != RenderState().depth_range);
}

std::vector<Chunk> Scene::chunks(uint64_t capacity, bool layer_passes) const {
  const int passes = layer_passes ? model.element_layers() : 1;
  const uint32_t slots = model.pattern.elements / static_cast<uint32_t>(passes);
  std::vector<Chunk> chunks;
  for (int pass = 0; pass < passes; ++pass) {
    for (const InputPart& part : input_->parts) {
      const uint64_t elements = uint64_t{part.primitives} * slots;
      for (uint64_t first = 0; first < elements; first += capacity) {
        const auto count = static_cast<uint32_t>(std::min(capacity, elements - first));
        chunks.emplace_back(&part, static_cast<uint32_t>(first), count,
                            layer_passes ? std::optional(pass) : std::nullopt);
      }
    }
  }
  return chunks;
}

void Scene::bind_input(const Chunk& chunk) {
  glBindBufferBase(GL_UNIFORM_BUFFER, 2, chunk.block);
  bind_storage(chunk);
}

void Scene::bind_storage(const Chunk& chunk) {
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, chunk.part->vertices);
  if (chunk.part->indices != 0) glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 1, chunk.part->indices);
}

void Scene::bind_for_draw(const Chunk& chunk) const {
  glBindBufferBase(GL_UNIFORM_BUFFER, 2, chunk.block);
  if (chunk.pass) bind_pass(*chunk.pass);
}

void Scene::bind_pass(int layer) const {
  if (!model.effect->layers_are_viewports) return target_->bind_layer(layer);
  set_viewport(0, viewports().at(static_cast<size_t>(layer)));
}

std::array<int, 4> Scene::scissor() const {
  return in_pixels(model.effect->state.scissor.value_or(std::array<float, 4>{0, 0, 1, 1}), target_->size());
}

std::vector<std::array<int, 4>> Scene::viewports() const {
  const Size size = target_->size();
  std::vector<std::array<int, 4>> all;
  for (const std::array<float, 4>& shares : model.effect->state.viewports) all.push_back(in_pixels(shares, size));
  if (all.empty()) all.push_back({0, 0, size.width, size.height});
  return all;
}

}  // namespace gsb

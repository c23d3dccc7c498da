#include "bench/measure/admission.hpp"

#include <algorithm>

#include "bench/timing/timer.hpp"
#include "impl/base/text.hpp"
#include "impl/gl/errors.hpp"

namespace gsb {
namespace {

// The smaller inputs to draw first, and last the workload's own.
struct Approach {
  std::vector<uint64_t> steps;
  /// One time alone cannot tell a fixed cost, such as fill, from growth: a still smaller first step gives the second.
  bool lead_in = false;

  explicit Approach(const Model& model) : steps{model.input_primitives} {
    constexpr uint64_t harmless_primitives = 8192;
    const uint64_t amplification = model.pattern.elements * model.pattern_primitives();
    while (steps.front() >= 8 && steps.front() * amplification > harmless_primitives)
      steps.insert(steps.begin(), steps.front() / 8);
    lead_in = steps.size() > 1 && steps.front() >= 4;
    if (lead_in) steps.insert(steps.begin(), steps.front() / 4);
    for (uint64_t& step : steps) step = with_fewer_primitives(model, step).input_primitives;
    if (steps.front() == steps.back()) std::tie(steps, lead_in) = std::pair(std::vector{steps.back()}, false);
  }

  /// For the step `at`, from the times at `step` and at the one before.
  [[nodiscard]] double predict(size_t step, double ms, double last_ms, size_t at) const {
    if (lead_in && step == 0) return ms;
    const auto growth = static_cast<double>(steps[step] - (step > 0 ? steps[step - 1] : 0));
    return ms + std::max(ms - last_ms, 0.0) / growth * static_cast<double>(steps[at] - steps[step]);
  }
};

// Returns the frame's time. Throws Unsupported if the next step would take over `limit_ms`.
double try_step(const Scene& scene, const Case& each, const Approach& approach, size_t step, double last_ms,
                double limit_ms) {
  const std::unique_ptr<Technique> technique = each.info->create(scene);
  const auto next_is_over = [&](double ms) { return approach.predict(step, ms, last_ms, step + 1) > limit_ms; };
  // A first frame may include compiling, and any frame a hiccup: a bad time has to show three times.
  double ms = wall_frame_ms(scene, *technique);
  for (int retry = 0; retry < 2 && (next_is_over(ms) || (step == 0 && retry == 0)); ++retry)
    ms = std::min(ms, wall_frame_ms(scene, *technique));
  if (!next_is_over(ms)) return ms;
  each.result->skipped = true;
  each.result->predicted_ms = approach.predict(step, ms, last_ms, approach.steps.size() - 1);
  throw Unsupported("skipped: a frame is predicted to take {:.0f} ms, over the limit of {:g} ms (--max-frame-ms)",
                    each.result->predicted_ms, limit_ms);
}

// An original defines what every case must emit, so it runs even where `gs` may not: then in pieces of a size that it
// was seen to draw.
void limit_census(Model& model, const CaseResult& gs, uint64_t piece, std::vector<Case>& cases) {
  model.census_piece = piece;
  if (piece * model.draws() >= model.input_primitives) return;  // no draw is cut
  const bool is_never_cut = model.effect->draw || model.instances() > 1;
  const char* why =
      is_never_cut ? "which is not cut" : "and reads gl_PrimitiveIDIn, which would start again in a second";
  for (Case& each : cases) {
    if (!each.alive() || !(model.effect->original->reads_primitive_id || is_never_cut)) continue;
    each.result->skipped = true;
    each.result->predicted_ms = gs.predicted_ms;
    each.result->reject(
        Status::Unsupported,
        fmt::format(
            "skipped: it cannot be verified, since the geometry shader is too slow for one draw, {} (--max-frame-ms)",
            why));
  }
}

}  // namespace

double wall_frame_ms(const Scene& scene, const Technique& technique) {
  scene.clear();
  glFinish();
  const double start_ms = steady_ms();
  technique.frame();
  glFinish();
  gl::check_errors("drawing a smaller size first");
  return steady_ms() - start_ms;
}

uint64_t technique_bytes(const Model& model, const TechniqueInfo& technique) {
  const uint64_t draws = model.draws();
  // Each further draw has its own commands, for every layer or copy, and its own uniforms.
  const uint64_t each_draw = 1024 + (model.effect->copies != Copies::No ? 20 * model.pattern.elements : 0);
  return technique.bytes_needed(model) + (draws - 1) * each_draw;
}

uint64_t shared_bytes(const Model& model, Size size) {
  const Effect& effect = *model.effect;
  // A draw of lines also holds the neighbours that lie in another.
  const bool repeats_ends = effect.input == Topology::Lines && effect.adjacency && model.draws() > 1;
  return model.data_bytes + model.input_bytes() + (repeats_ends ? model.input_vertex_bytes() : 0) +
         (effect.draw ? effect.draw->bytes() : 0) +
         Target::bytes_for(size, model.layers, effect.surface()) *
             (effect.state.backdrop || effect.framebuffer ? 2 : 1);
}

uint64_t require_memory(const Model& model, Size size, const TechniqueInfo& technique, uint64_t budget_bytes,
                        uint64_t taken_bytes) {
  const uint64_t own = technique_bytes(model, technique);
  const uint64_t needed = own + shared_bytes(model, size);
  if (needed + taken_bytes <= budget_bytes) return own;
  const std::string beside =
      needed > budget_bytes ? "" : fmt::format(", beside the {} of the cases before it", byte_size(taken_bytes));
  const std::string data =
      model.data_bytes == 0 ? "" : fmt::format(", and {} of textures and buffers", byte_size(model.data_bytes));
  throw OverBudget("needs {} bytes ({}) with its input and target{}{}; the memory budget is {} (--max-memory)", needed,
                   byte_size(needed), data, beside, byte_size(budget_bytes));
}

void skip_too_slow(Device& device, Model& model, const Assets& assets, const View& view, double limit_ms,
                   std::vector<Case>& cases, const BusyListener& busy) {
  const Approach approach(model);
  std::vector<Case*> climbers(cases.size());
  std::ranges::transform(cases, climbers.begin(), [](Case& each) { return &each; });
  CaseResult unasked{.technique = "gs"};
  Case stand_in{&find_technique("gs"), &unasked, nullptr};
  const auto asked =
      std::ranges::find_if(cases, [](const Case& each) { return each.alive() && each.info->name == "gs"; });
  if (model.effect->original && asked == cases.end()) climbers.push_back(&stand_in);
  const CaseResult& gs = asked != cases.end() ? *asked->result : unasked;

  std::vector<double> last_ms(climbers.size());
  for (size_t step = 0; step + 1 < approach.steps.size() && std::ranges::any_of(cases, &Case::alive); ++step) {
    if (busy) busy("");
    const Model smaller = with_fewer_primitives(model, approach.steps[step]);
    Scene scene(device, smaller,
                thinned(assets, model.effect->input, model.primitives_each(), smaller.primitives_each()), view.size);
    scene.shade_one_pixel(view.geometry_only);
    for (size_t i = 0; i < climbers.size(); ++i)
      climbers[i]->attempt(busy,
                           [&] { last_ms[i] = try_step(scene, *climbers[i], approach, step, last_ms[i], limit_ms); });
    if (model.effect->original && gs.skipped && model.census_piece > approach.steps[step])
      limit_census(model, gs, approach.steps[step], cases);
  }
}

}  // namespace gsb

#include "bench/export/unity/check.hpp"

#include <algorithm>
#include <cmath>

#include "bench/measure/picture_check.hpp"
#include "impl/base/text.hpp"
#include "impl/gl/errors.hpp"
#include "impl/look/doubt.hpp"
#include "impl/scene/original.hpp"
#include "impl/scene/samplers.hpp"

namespace gsb::unity {
namespace {

// For each primitive, the sum over its vertices of each number, which is the same whichever vertex is first.
using Sums = std::vector<std::vector<float>>;

struct Recorded {
  std::vector<std::string> names{"gl_Position"};
  size_t floats = 4;
};

Recorded recorded_of(const Effect& effect) {
  Recorded recorded;
  for (const Field& field : effect.varyings) {
    if (field.scalar != 'f' || !field.recorded_as.starts_with("f_") || recorded.floats + field.components > 64)
      continue;
    recorded.names.push_back(field.recorded_as);
    recorded.floats += field.components;
  }
  return recorded;
}

Sums record(const Scene& scene, size_t floats, uint64_t most, const std::function<void()>& draw) {
  const size_t width = vertices_in(scene.model.effect->output);
  const gl::Buffer buffer(4 * floats * width * std::max<uint64_t>(most, 1));
  const gl::Query query = gl::make_query();
  glEnable(GL_RASTERIZER_DISCARD);
  glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
  glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, query);
  glBeginTransformFeedback(scene.mode());
  draw();
  glEndTransformFeedback();
  glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
  glDisable(GL_RASTERIZER_DISCARD);
  const std::vector<float> numbers = buffer.read<float>(gl::query_result(query) * width * floats);
  Sums all;
  for (size_t first = 0; first < numbers.size(); first += width * floats) {
    std::vector<float> sums(floats);
    for (size_t i = 0; i < width * floats; ++i) sums[i % floats] += numbers[first + i];
    // What was not emitted lies at GSB_NOWHERE, and a compute shader stores nothing for a position of all zeros.
    const auto lies_at = [&](float x, float w) {
      const auto n = static_cast<float>(width);
      return sums[0] == x * n && sums[1] == x * n && sums[2] == x * n && sums[3] == w * n;
    };
    if (!lies_at(2, 1) && !lies_at(0, 0)) all.push_back(std::move(sums));
  }
  return all;
}

bool are_alike(const std::vector<float>& a, const std::vector<float>& b) {
  if (!std::isfinite(a[0] + a[1] + a[2] + a[3])) return true;  // it is not drawn, and stages need not agree on NaN
  for (size_t i = 0; i < a.size(); ++i) {
    const float scale = i < 4 ? std::abs(a[3]) + std::abs(a[i]) : 1 + std::abs(a[i]);
    if (std::isfinite(a[i]) && !(std::abs(a[i] - b[i]) <= 5e-4F * scale)) return false;
  }
  return true;
}

std::string geometry_difference(const Scene& scene, const Replay& replay, const PassForm& form,
                                const Original& original) {
  const Recorded recorded = recorded_of(*scene.model.effect);
  const OriginalDraw draw(scene);
  scene.clear();
  glUseProgram(*scene.program({original.source.shaders, recorded.names}));
  const Sums expected =
      record(scene, recorded.floats, scene.model.input_primitives * original.max_vertices * original.invocations,
             [&] { draw.issue(); });
  const SharedProgram program = scene.program({{replay.shaders[0], replay.shaders[1]}, recorded.names});
  replay.adopt(*program);
  replay.dispatch();
  glUseProgram(*program);
  const Sums actual = record(scene, recorded.floats, replay.primitives(), [&] { replay.issue_draws(); });
  gl::check_errors("recording what was read back");
  if (actual.size() != expected.size())
    return fmt::format("it emits {} primitives, not {}", with_commas(actual.size()), with_commas(expected.size()));
  // Copies are drawn one whole mesh after another, and the properties may leave some out.
  const size_t each = form.copies == 0 ? 1 : form.pattern.size() / vertices_in(form.output);
  const size_t copies =
      form.copies == 0 ? 1 : std::max<size_t>(expected.size() / each / scene.model.input_primitives, 1);
  size_t unlike = 0;
  for (size_t i = 0; i < expected.size(); ++i) {
    const size_t place = i / each % copies * (actual.size() / copies) + i / each / copies * each + i % each;
    unlike += place < actual.size() && are_alike(expected[i], actual[place]) ? 0U : 1U;
  }
  // A test on a value that was rounded another way may go the other way.
  return 200 * unlike <= expected.size()
             ? ""
             : fmt::format("{} of its {} primitives differ", with_commas(unlike), with_commas(expected.size()));
}

std::string picture_difference(const Scene& scene, const Replay& replay) {
  const std::unique_ptr<Technique> original = find_technique("gs").create(scene);
  const auto difference_with = [&](bool tests_depth) {
    const auto picture = [&](const Technique* technique) {
      scene.clear();
      if (!tests_depth) glDisable(GL_DEPTH_TEST);  // until the next clear
      if (technique != nullptr) technique->frame();
      return scene.target().read()[0];
    };
    return compare_pictures(picture(nullptr), picture(original.get()), picture(&replay));
  };
  // The positions are known to agree. Where faces lie in one plane, only their last bits decide which is in front.
  PictureDifference difference = difference_with(true);
  if (!difference.matches() && scene.model.effect->state.color_write) difference = difference_with(false);
  return difference.matches() ? ""
                              : fmt::format("{} of {} drawn pixels differ", with_commas(difference.differing),
                                            with_commas(difference.covered));
}

// A default of 0 may hide what a property does, as it would a sum that runs through a loop.
Values other_values(const Model& model) {
  Values values = model.values;
  for (const Parameter& each : model.effect->parameters) {
    double& value = values.at(each.name);
    const double step = std::min(0.37 * std::abs(value) + 0.13, 0.3 * (each.max - each.min));
    if (each.role == ParameterRole::Uniform && each.type == ParameterType::Float)
      value += value + step <= each.max ? step : -step;
  }
  return values;
}

struct Material {
  std::string words;
  Values values;
};

// Of the properties that can change the geometry.
std::vector<Material> materials_to_try(const Model& model, const Reach& reach) {
  constexpr double no_range = 1e6;  // the bound that a Float is given
  std::vector<Material> all{{"", model.values}, {"with other values of its properties, ", other_values(model)}};
  for (const Parameter& each : model.effect->parameters) {
    const std::string property = each.name.substr(0, each.name.find('.'));
    const bool is_reached = reach.has(property) || (property.starts_with("my_") && reach.has(property.substr(3)));
    if (each.role != ParameterRole::Uniform || !is_reached || each.max >= no_range) continue;
    for (const double end : {each.min, each.max}) {
      all.push_back({fmt::format("with {}={}, ", each.name, end), model.values});
      all.back().values[each.name] = end;
    }
  }
  return all;
}

// Nothing if no texture can change the geometry.
std::optional<Model> with_textures_of(double shade, Model model, const Reach& reach) {
  Effect effect = *model.effect;
  bool has_any = false;
  for (auto& [name, feed] : effect.uniforms) {
    if (!model.samplers->has(name) || !reach.has(name)) continue;
    feed = {.numbers = {shade, shade, shade, shade}, .place = feed.place, .is_implied = true};
    has_any = true;
  }
  model.effect = std::make_shared<const Effect>(std::move(effect));
  model.samplers = nullptr;
  return has_any ? std::optional(model) : std::nullopt;
}

// A step of 0, say, makes some loops endless.
bool loops_end(const Asked& asked, Model model, const Values& values) {
  model.values = values;
  try {
    require_ending_loops(asked.device, model, asked.generated());
    return true;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

std::string difference_from_original(Scene& scene, const Replay& replay, const PassForm& form) {
  const std::optional<Original>& original = scene.model.effect->original;
  if (!original) return "there is no original";
  scene.model.moves_provoking_vertex = true;
  const std::string difference = geometry_difference(scene, replay, form, *original);
  return difference.empty() ? picture_difference(scene, replay) : difference;
}

MaterialsCheck check_other_materials(const Asked& asked, const Rewrite& rewrite, size_t number, const ReadBack& read) {
  const PassStudy& study = rewrite.studies[number];
  const PassForm& form = rewrite.forms[number];
  constexpr uint64_t enough_vertices = 10'000;
  constexpr uint64_t fewest_primitives = 50;
  const uint64_t each = std::max(form.corners, form.copies);
  Model usual = study.variants[0].scene->model;
  usual = with_fewer_primitives(usual,
                                std::min(std::max(enough_vertices / each, fewest_primitives), usual.input_primitives));
  const std::vector<Material> materials = materials_to_try(usual, study.of_both);
  const std::vector<std::pair<std::string, std::optional<Model>>> textures{
      {"", usual},
      {"with white textures, ", with_textures_of(1, usual, study.of_both)},
      {"with black textures, ", with_textures_of(0, usual, study.of_both)}};
  MaterialsCheck check;
  for (const auto& [words, model] : textures) {
    if (!model || !model->effect->original || !loops_end(asked, *model, model->values)) continue;
    Scene scene(asked.device, *model, asked.generated(), study.variants[0].scene->target().size());
    const Replay replay(scene, rewrite, form, read);
    for (const Material& material : materials) {
      if (!loops_end(asked, scene.model, material.values)) continue;
      scene.set_uniforms(material.values);
      const std::string difference = geometry_difference(scene, replay, form, *model->effect->original);
      if (!difference.empty()) return {check.materials, fmt::format("{}{}{}", words, material.words, difference)};
      ++check.materials;
    }
  }
  return check;
}

}  // namespace gsb::unity

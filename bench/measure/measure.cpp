#include "bench/measure/measure.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

#include "bench/measure/admission.hpp"
#include "bench/measure/proof.hpp"
#include "bench/measure/thumbnail.hpp"
#include "bench/measure/verify.hpp"
#include "impl/base/random.hpp"
#include "impl/base/text.hpp"
#include "impl/gl/errors.hpp"
#include "impl/gl/memory.hpp"
#include "impl/look/doubt.hpp"
#include "impl/look/judge.hpp"
#include "impl/own/feeds.hpp"
#include "impl/scene/stillness.hpp"

namespace gsb {
namespace {

void note_needs(const Model& model, const Needs& needs, CaseResult& result) {
  result.needs.clear();
  result.targets.clear();
  for (const Need need : needs) result.needs.emplace_back(need_name(need));
  for (const Api& api : all_apis()) {
    const bool fits_group = !needs.contains(Need::Compute) || model.tuning("group_size") <= api.group_size;
    if (fits_group && std::ranges::includes(api.guaranteed, needs)) result.targets.push_back(api.name);
  }
}

void note_local_memory(const Technique& technique, CaseResult& result) {
  for (const auto& [name, program] : technique.programs) {
    const std::vector<std::string> arrays = gl::local_memory_arrays(*program);
    if (!arrays.empty())
      result.add_driver_message(
          fmt::format("the program of {} keeps arrays in local memory: {}", name, fmt::join(arrays, ", ")));
  }
}

// In another order for each block, since the order decides where programs and buffers come to lie.
void build_cases(const Scene& scene, std::vector<Case>& cases, uint64_t seed, const BusyListener& busy) {
  std::vector<size_t> order(cases.size());
  std::iota(order.begin(), order.end(), size_t{0});
  Random(seed).shuffle(order);
  for (const size_t i : order) {
    Case& each = cases[i];
    each.attempt(busy, [&] {
      const double start_ms = steady_ms();
      each.technique = each.info->create(scene);
      glFinish();
      gl::check_errors("setting up");
      if (!each.result->timed()) each.result->setup_ms = steady_ms() - start_ms;
      each.result->buffer_bytes = each.technique->buffer_bytes;
      each.result->form = each.technique->form;
      each.result->translated = each.technique->translated;
      each.result->general = each.technique->translated && scene.model.effect->varies;
      each.result->plain_draw = each.technique->plain_draw;
      if (!each.result->timed()) {
        each.result->notes = each.technique->notes;
        note_local_memory(*each.technique, *each.result);
      }
      note_needs(scene.model, each.technique->needs, *each.result);
    });
  }
}

// Paired rounds hold all the cases at once, so they share the budget, and any of them may be the one paged out.
void admit_cases(const Model& model, const MeasureJob& job, std::vector<Case>& cases, WorkloadResult& workload) {
  const uint64_t shared = shared_bytes(model, job.view.size);
  uint64_t taken_bytes = 0;
  uint64_t refused_bytes = 0;
  for (Case& each : cases) {
    each.attempt({}, [&] {
      try {
        taken_bytes += require_memory(model, job.view.size, *each.info, job.budget_bytes, taken_bytes);
      } catch (const OverBudget&) {
        each.result->over_budget = true;
        refused_bytes += technique_bytes(model, *each.info);
        throw;
      }
    });
  }
  if (std::ranges::any_of(workload.results, &CaseResult::over_budget))
    workload.needed_bytes = shared + taken_bytes + refused_bytes;
  if (job.free_bytes == 0 || taken_bytes + shared <= safe_share_of(job.free_bytes)) return;
  for (Case& each : cases) each.result->add_flag(may_not_fit_flag);
}

void note_vertex_reuse(const Scene& scene, WorkloadResult& workload) {
  if (scene.model.effect->input != Topology::Triangles) return;
  double shaded = 0;
  for (const InputPart& part : scene.input().parts)
    shaded += vertices_per_triangle(part.host_indices, part.vertex_count) * part.primitives;
  workload.input["vertex_reuse"] = {
      {"vertices_per_triangle", rounded(shaded / static_cast<double>(scene.model.input_primitives))},
      {"cache_vertices", reuse_cache_vertices}};
}

// Before anything else is drawn, since on a GPU an endless loop resets the device.
std::optional<Look> look_first(Device& device, const Model& model, const MeasureJob& job, WorkloadResult& workload) {
  const std::optional<Original>& original = model.effect->original;
  if (!original || (job.task == Task::Gauge && original->watched.shaders.empty())) return std::nullopt;
  if (model.effect->draw) {  // its picture is what its author has asked for
    require_ending_loops(device, model, job.assets);
    return std::nullopt;
  }
  Looker looker(device, model, job.assets, job.view.size);
  Look look = quick_look(looker);
  workload.language = original->language;
  workload.caveat = std::string(trim(original->caveat + " " + workload.caveat));
  if (job.task != Task::Gauge) workload.doubt = explain_doubt(looker, look);
  if (look.is_endless()) throw DriverError("{}, so it was not drawn", doubt_in(look, *model.effect));
  return look;
}

// With other values than the capture's, another picture is what was asked for.
void hold_to_capture(Scene& scene, WorkloadResult& workload) {
  const Effect& effect = *scene.model.effect;
  workload.caveat = unreproduced_sentence(effect.capture.value());
  const auto is_changed = [&](const Parameter& each) {
    return each.role != ParameterRole::Tuning && scene.model.values.at(each.name) != each.initial;
  };
  if (std::ranges::any_of(effect.parameters, is_changed)) return;
  const Proof proof = prove(scene);
  Json& told = workload.input["capture"];
  told.update({{"primitives", proof.captured_primitives}, {"matches", proof.holds()}});
  if (proof.pixels) told.update({{"pixels", proof.pixels->covered}, {"differing_pixels", proof.pixels->differing}});
  if (proof.holds() || effect.picture_checked) return;
  workload.doubt = "This is not the capture's draw. " + proof.sentence();
  if (proof.primitives == proof.captured_primitives)
    workload.doubt += R"( If it matched where it was captured and is unedited, this driver may round another way. If )"
                      R"(the picture is right, add "picture_checked": true to effect.json.)";
}

// The first visit: returns the verified picture.
Image examine(Scene& scene, std::vector<Case>& cases, const MeasureJob& job, WorkloadResult& workload,
              const BusyListener& busy) {
  note_vertex_reuse(scene, workload);
  if (scene.model.effect->capture) hold_to_capture(scene, workload);
  workload.still = is_still(scene.model);
  for (const Assumption& each : scene.model.effect->assumptions) workload.assumed[each.name] = each.json();
  Image picture = verify_cases(scene, cases, job.mismatch_stem, busy);
  scene.shade_one_pixel(job.view.geometry_only);
  for (Case& each : cases) {
    if (job.view.geometry_only) each.attempt(busy, [&] { draw_counted(scene, *each.technique, *each.result); });
  }
  return picture;
}

// Returns the verified picture on the first visit.
Image build_and_verify(Scene& scene, std::vector<Case>& cases, const MeasureJob& job, WorkloadResult& workload,
                       const BusyListener& busy) {
  const gl::PerformanceListener listener;
  const size_t block = workload.design.block_rounds.size();
  build_cases(scene, cases, job.sampling.seed * 1000 + block, busy);
  if (block > 0) verify_again(scene, cases, job.mismatch_stem, busy);
  return block == 0 && job.task != Task::Gauge ? examine(scene, cases, job, workload, busy) : Image();
}

void run_stages(Device& device, const MeasureJob& job, WorkloadResult& workload, const BusyListener& busy) {
  std::optional<Scene> scene;  // outlives the cases, whose techniques refer to it
  std::vector<Case> cases;
  for (size_t i = 0; i < job.techniques.size(); ++i)
    cases.push_back({&job.techniques[i], &workload.results[i], nullptr});

  const size_t block = workload.design.block_rounds.size();
  Model model = device.model(with_stand_ins(job.effect, workload), job.values, job.assets);
  std::optional<Look> look;
  if (block == 0) {
    workload.input["primitives"] = model.input_primitives / model.effect->instances_for(model.values);
    if (const uint64_t draws = model.draws(); draws > 1) workload.input["draws"] = draws;
    admit_cases(model, job, cases, workload);
    if (busy) busy("");
    if (std::ranges::any_of(cases, &Case::alive)) look = look_first(device, model, job, workload);
    if (job.max_frame_ms) skip_too_slow(device, model, job.assets, job.view, *job.max_frame_ms, cases, busy);
    const auto runs_original = [](const Case& each) {
      return each.alive() && each.info->family == Family::GeometryShader;
    };
    if (look && job.task != Task::Gauge && workload.doubt.empty() && std::ranges::any_of(cases, runs_original))
      workload.doubt = doubt_at_full_size(device, model, job.assets, *look, !job.view.geometry_only);
  } else if (workload.scene_radius > 0) {
    model.census = Census{workload.expected_primitives, static_cast<float>(workload.scene_radius)};
  }
  if (std::ranges::none_of(cases, &Case::alive)) return;

  if (busy) busy("");
  model.welds = job.welds;
  scene.emplace(device, model, job.assets, job.view.size);
  if (block == 0 && scene->model.order_shows) admit_cases(scene->model, job, cases, workload);  // in other forms
  workload.expected_primitives = scene->expected_primitives;
  if (look && (look->primitives > 0) == (scene->expected_primitives == 0))  // the look took only a part of the input
    workload.doubt = scene->expected_primitives == 0 ? "The geometry shader emits nothing." : "";
  if (model.effect->draw && scene->expected_primitives == 0) workload.doubt = "The geometry shader emits nothing.";
  workload.scene_radius = scene->camera().radius;
  const Image picture = build_and_verify(*scene, cases, job, workload, busy);
  scene->shade_one_pixel(job.view.geometry_only);
  if (job.task == Task::Gauge) gauge_cases(*scene, cases, job.sampling, busy);
  if (job.task == Task::Sample) sample_block(*scene, cases, job.sampling, workload, busy);
  if (job.task == Task::Sample && block == 0 && job.compile_times != nullptr)
    time_compiling(*scene, job.assets, cases, *job.compile_times, job.times_first_draw, busy);

  const auto sound = std::ranges::find_if(cases, &Case::alive);
  if (!job.wants_picture || picture.rgba.empty() || scene->expected_primitives == 0 || sound == cases.end()) return;
  if (busy) busy("");
  workload.picture = thumbnail_url(*scene, job.assets, *sound->info, picture);
}

}  // namespace

SharedEffect with_stand_ins(const SharedEffect& effect, const WorkloadResult& workload) {
  if (!workload.input.contains(stand_ins_key)) return effect;
  Effect changed = *effect;
  for (const auto& [name, node] : JsonNode::parse(dump_json(workload.input[stand_ins_key]), "a stand-in").members())
    changed.uniforms[name] = read_feed(node, "uniforms", changed.parameters);
  return std::make_shared<const Effect>(std::move(changed));
}

Woken wake_within(uint64_t budget_bytes, Device& device, const SharedEffect& effect, const Values& values,
                  const Assets& assets, bool time_is_asked) {
  try {
    const Model model = device.model(effect, values, assets);
    if (model.data_bytes > budget_bytes) return {};
    return wake_unasked(device, model, assets, time_is_asked);
  } catch (const Unsupported&) {
    return {};
  } catch (const DriverError&) {
    return {};
  }
}

void measure_workload(Device& device, const MeasureJob& job, WorkloadResult& workload, const BusyListener& busy) {
  try {
    run_stages(device, job, workload, busy);
  } catch (const Unsupported& error) {
    workload.reject_remaining(Status::Unsupported, error.what());
  } catch (const DriverError& error) {
    workload.reject_remaining(Status::Failed, error.what());
  }
}

}  // namespace gsb

#include "bench/measure/measure.hpp"

#include <algorithm>

#include "bench/measure/admission.hpp"
#include "bench/measure/verify.hpp"
#include "bench/report/conclude.hpp"
#include "impl/gl/errors.hpp"

namespace gsb {
namespace {

std::string picture_url(const Image& picture) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const std::string jpeg = encode_jpeg(shrink(picture, 256));
  std::string url = "data:image/jpeg;base64,";
  for (size_t i = 0; i < jpeg.size(); i += 3) {
    uint32_t bits = 0;
    for (size_t k = i; k < i + 3; ++k) bits = bits << 8 | (k < jpeg.size() ? static_cast<uint8_t>(jpeg[k]) : 0U);
    for (size_t k = 0; k < 4; ++k) url += i + k <= jpeg.size() ? digits[bits >> (18 - 6 * k) & 63] : '=';
  }
  return url;
}

void build_case(const Scene& scene, Case& each) {
  const double start_ms = steady_ms();
  each.technique = each.info->create(scene);
  glFinish();
  gl::check_errors("setting up");
  each.result->setup_ms = steady_ms() - start_ms;
  each.result->buffer_bytes = each.technique->buffer_bytes;
  each.result->notes = each.technique->notes;
}

void run_stages(Device& device, const MeasureJob& job, WorkloadResult& workload, const BusyListener& busy) {
  std::optional<Scene> scene;  // outlives the cases, whose techniques refer to it
  std::vector<Case> cases;
  for (size_t i = 0; i < job.techniques.size(); ++i)
    cases.push_back({&job.techniques[i], &workload.results[i], nullptr});

  const Model model = device.model(job.effect, job.values, job.assets);
  workload.input["primitives"] = model.input_primitives;
  uint64_t taken_bytes = 0;  // paired rounds hold all the cases at once, so they share the budget
  for (Case& each : cases)
    each.attempt({},
                 [&] { taken_bytes += require_memory(model, job.size, *each.info, job.budget_bytes, taken_bytes); });
  if (std::ranges::none_of(cases, &Case::alive)) return;
  if (job.max_frame_ms) {
    if (const auto ms = predict_too_slow(device, model, job.assets, job.size, *job.max_frame_ms, cases, busy)) {
      workload.skipped = true;
      throw Unsupported("skipped: a frame is predicted to take {:.0f} ms, over the limit of {:g} ms (--max-frame-ms)",
                        *ms, *job.max_frame_ms);
    }
  }

  if (busy) busy("");
  scene.emplace(device, model, job.assets, job.size);
  workload.expected_primitives = scene->expected_primitives;
  for (Case& each : cases) each.attempt(busy, [&] { build_case(*scene, each); });
  const Image picture = verify_cases(*scene, cases, job.mismatch_stem, busy);
  if (job.wants_picture && !picture.rgba.empty() && scene->expected_primitives > 0)
    workload.picture = picture_url(picture);
  if (!job.sampling) return;
  workload.stopped_by = sample_cases(*scene, cases, *job.sampling, busy);
  conclude(workload, job.sampling->stopping.precision);
}

}  // namespace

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

#include <algorithm>

#include "bench/measure/proof.hpp"
#include "bench/run/worker.hpp"
#include "impl/compiler/process.hpp"
#include "impl/gl/memory.hpp"
#include "impl/load.hpp"
#include "impl/look/doubt.hpp"
#include "impl/look/judge.hpp"

namespace gsb {
namespace {

class WorkerServer {
 public:
  void serve() {
    using Kind = WorkerNews::Kind;
    while (std::optional<Message> message = parent_.receive()) {
      if (message->head.at("do").get<std::string>() == exit_request) return;
      body_ = std::move(message->body);
      compiler::take_answers(message->head.at("compiled"));
      const size_t answers = compiler::count_answers();
      try {
        const Json reply =
            reply_to<SurveyRequest, OpenRequest, HoldRequest, TimerRequest, BalanceRequest, MeshRequest, TextureRequest,
                     FolderRequest, EffectRequest, LookRequest, WakeRequest, ProofRequest, MeasureRequest>(
                message->head);
        parent_.send(WorkerNews{Kind::Reply, "", reply, compiler::answers_from(answers)},
                     std::exchange(reply_body_, {}));
      } catch (const InputError& error) {
        tell({Kind::BadInput, error.what()});
      } catch (const NoOpenGl& error) {
        tell({Kind::NoOpenGl, error.what()});
      } catch (const std::bad_alloc&) {
        tell({Kind::Fatal, "out of memory"});
      } catch (const std::exception& error) {
        tell({Kind::Fatal, error.what()});
      }
    }
  }

 private:
  void tell(const WorkerNews& news) const { parent_.send(news); }

  template <class Request, class... Others>
  Json reply_to(const Json& head) {
    if constexpr (sizeof...(Others) > 0) {
      if (head.at("do").get<std::string>() != Request::name) return reply_to<Others...>(head);
    }
    return answer(head.at("request").get<Request>());
  }

  static DeviceSurvey answer(const SurveyRequest& request) { return survey_devices(request.api, true); }

  OpenedDevice answer(const OpenRequest& request) {
    os::keep_freed_memory();
    os::ask_for_final_shaders();
    os::ask_for_shader_cache();
    context_ = open_context(request.context);
    device_ = std::make_unique<Device>(request.limits);
    clock_ = make_gl_clock();
    free_bytes_ = free_video_memory();
    OpenedDevice opened{context_->info,
                        {},
                        {{"elapsed", clock_->elapsed_bits()}, {"timestamp", clock_->timestamp_bits()}},
                        free_bytes_};
    for (const LimitField& field : limit_fields()) opened.limits[field.name] = device_->limits.*field.member;
    return opened;
  }

  Done answer(const HoldRequest& request) {
    context_ = open_context(request.context);
    return {};
  }

  TimerChoice answer(const TimerRequest& request) {
    return choose_timer(*clock_, make_timer_probes(), request.requested, request.thorough);
  }

  Balance answer(const BalanceRequest& request) {
    Timer timer = request.timer;
    timer.clock = clock_.get();
    return measure_balance(timer, device_->programs);
  }

  Done answer(const MeshRequest& /*request*/) {
    assets_.mesh = std::make_shared<const Mesh>(deserialize_mesh(body_));
    return {};
  }

  Done answer(const TextureRequest& request) {
    Image image(request.size);
    image.rgba.assign(body_.begin(), body_.end());
    assets_.texture = std::make_shared<const Image>(std::move(image));
    return {};
  }

  Done answer(const FolderRequest& request) {
    const SharedFiles files = open_shared_folder(request, body_);
    if (files) effects_[request.origin] = load_effect_again(request.origin, request.effect_name, files);
    return {files != nullptr};
  }

  Done answer(const EffectRequest& request) {
    make_model(effect(request), request.values, 1, 3, device_->limits, device_->programs);
    return {};
  }

  Looked answer(const LookRequest& request) {
    Looker looker(*device_, device_->model(effect(request.effect), request.effect.values, {}), {}, View().size);
    Looked looked;
    looked.woken = tune_awake(looker, effect(request.effect)->parameters, request.knobs, looked.choices);
    if (const auto& original = looker.effect().original) looked.caveat = original->caveat;
    const auto always = [](const Look& /*so_far*/) { return true; };
    Look look = looker.look(always);
    looked.state = state_suggested_by(look, looker.effect());
    for (const auto& [key, value] : looked.state.items()) looker.set("state", key, value);
    if (!looked.state.empty()) look = looker.look(always);
    if (!look.is_endless()) looked.description = describe(look, looker.effect());
    looked.doubt = explain_doubt(looker, look);
    if (look.is_drawn && !look.is_endless()) reply_body_ = encode_png(look.picture);
    return looked;
  }

  Woken answer(const WakeRequest& request) {
    return wake_within(request.budget_bytes, *device_, effect(request.effect), request.effect.values,
                       {nullptr, assets_.texture}, request.time_is_asked);
  }

  Proven answer(const ProofRequest& request) {
    const Model model = device_->model(effect(request.effect), request.effect.values, {});
    require_ending_loops(*device_, model, {});
    Scene scene(*device_, model, {}, model.effect->framebuffer.value().size);
    const Proof proof = prove(scene);
    const fs::path picture = to_path(request.folder) / (proof.pictures_match() ? "picture.png" : "difference.png");
    write_file(to_path(request.folder) / "picture.png", encode_png(proof.picture));
    if (!proof.pictures_match()) write_file(picture, encode_png(proof.difference));
    const std::string lacking = unreproduced_sentence(model.effect->capture.value());
    return {proof.holds(),
            fmt::format("{} See {}{}{}", proof.sentence(), to_text(picture), lacking.empty() ? "" : "\n  ", lacking)};
  }

  Measured answer(const MeasureRequest& request) {
    WorkloadResult workload = request.workload;
    MeasureJob job;
    job.effect = effect(request.effect);
    job.values = request.effect.values;
    job.view = {{workload.size[0], workload.size[1]}, workload.geometry_only};
    job.assets = {request.has_mesh ? assets_.mesh : nullptr, assets_.texture, request.input_seed, request.repeats};
    device_->made =
        open_shared_input(request.input, recipe_for(*job.effect, job.values, workload.input_primitives(), job.assets));
    for (const CaseResult& result : workload.results) job.techniques.push_back(find_technique(result.technique));
    job.task = request.task;
    job.sampling = {request.timer, request.length, request.order_seed, [this] { return warm_up_ms(); }};
    job.sampling.timer.clock = clock_.get();
    job.budget_bytes = request.budget_bytes;
    job.free_bytes = free_bytes_;
    if (request.max_frame_ms > 0) job.max_frame_ms = request.max_frame_ms;
    job.mismatch_stem = to_path(request.mismatch_stem);
    job.wants_picture = request.wants_picture;
    job.welds = std::make_shared<Welds>(Welds{{reinterpret_cast<const uint32_t*>(body_.data()), body_.size() / 4}, {}});
    if (request.times_compiling) job.compile_times = &compile_times_;
    job.times_first_draw = request.times_first_draw;
    measure_workload(*device_, job, workload, [&](const std::string& technique) {
      tell({WorkerNews::Kind::Busy, technique});
    });
    device_->made.reset();
    if (const std::vector<uint32_t>& found = job.welds->found; request.task == Task::Sample && !found.empty())
      reply_body_.assign(reinterpret_cast<const char*>(found.data()), 4 * found.size());
    if (request.task != Task::Verify) last_sampled_ms_ = steady_ms();
    return {workload, os::peak_memory_bytes(), device_->programs.linked, device_->programs.link_ms};
  }

  const SharedEffect& effect(const EffectRequest& request) {
    SharedEffect& loaded = effects_[request.origin];
    if (!loaded) loaded = load_effect(request.origin);
    return loaded;
  }

  // A GPU's clocks fall while it idles, and ramp with time under load.
  [[nodiscard]] double warm_up_ms() const {
    return context_->info.software ? 0 : std::min(steady_ms() - last_sampled_ms_, 200.0);
  }

  ParentLink parent_;
  std::string body_;
  std::string reply_body_;
  std::unique_ptr<Context> context_;
  std::unique_ptr<Device> device_;
  std::unique_ptr<Clock> clock_;
  std::map<std::string, SharedEffect> effects_;
  Assets assets_;
  CompileTimes compile_times_;
  uint64_t free_bytes_ = 0;
  double last_sampled_ms_ = -HUGE_VAL;
};

}  // namespace

int serve_worker() {
  WorkerServer().serve();
  return 0;
}

}  // namespace gsb

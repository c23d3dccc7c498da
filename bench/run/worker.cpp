#include "bench/run/worker.hpp"

#include <spdlog/spdlog.h>

#include <algorithm>
#include <thread>

#include "bench/run/privacy.hpp"
#include "impl/compiler/process.hpp"

namespace gsb {
namespace {

const std::vector<std::string> worker_arguments{"internal-worker"};

EffectRequest effect_request(const Workload& workload) { return {workload.effect->origin, workload.values}; }

}  // namespace

Json device_to_json(const OpenedDevice& device) {
  Json json = device.info;
  json.erase("executes");
  json["limits"] = device.limits;
  json["timer_bits"] = device.timer_bits;
  if (device.free_memory_bytes > 0) json["free_memory_bytes"] = device.free_memory_bytes;
  return json;
}

Json Worker::exchange(Json head, std::string body, double timeout_s) {
  using Kind = WorkerNews::Kind;
  if (!link_) {
    link_.emplace(worker_arguments);
    shared_answers_ = 0;
  }
  head["compiled"] = compiler::answers_from(std::exchange(shared_answers_, compiler::count_answers()));
  link_->send(head, std::move(body));
  busy_.clear();
  for (;;) {
    WorkerNews news;
    try {
      Message message = link_->receive(timeout_s);
      message.head.get_to(news);
      reply_body_ = std::move(message.body);
    } catch (const ChildLost& error) {
      link_.reset();
      throw ChildLost("the worker process {}", error.what());
    }
    if (news.kind == Kind::Busy) {
      busy_ = news.text;
      continue;
    }
    const std::string log = link_->take_log();
    if (!log.empty()) spdlog::debug("the worker said: {}", log);
    compiler::take_answers(news.compiled);
    shared_answers_ = compiler::count_answers();
    if (news.kind == Kind::Reply) return news.reply;
    if (news.kind == Kind::BadInput) throw InputError("{}", news.text);
    link_.reset();
    if (news.kind == Kind::NoOpenGl) throw NoOpenGl("{}{}", news.text, log.empty() ? "" : "\nThe driver said:\n" + log);
    throw ChildLost("{}{}", news.text, log.empty() ? "" : "; the driver said: " + log);
  }
}

DeviceSurvey Worker::survey() {
  try {
    return ask(SurveyRequest{options_.context.api}, options_.timeout_s);
  } catch (const ChildLost& error) {
    throw NoOpenGl("looking for devices failed: {}\n{}", error.what(), opengl_remedies());
  }
}

ContextRequest Worker::context_request() const {
  ContextRequest request = options_.context;
  request.route = device_.info.context;
  request.must_execute = !opened_;
  return request;
}

// NVIDIA's driver shuts a GPU with no display down when its last client leaves. The next one then waits seconds for
// it, and finds idle clocks. So one more process keeps a context open for the whole run, and does nothing with it.
void Worker::hold_device() {
  if (holder_ || device_.info.software || !device_.info.context.starts_with("egl")) return;
  holder_.emplace(worker_arguments);
  holder_->send(message_for(HoldRequest{context_request()}));
  try {
    holder_->receive(options_.timeout_s);
  } catch (const ChildLost& error) {
    spdlog::warn("the GPU may go idle between blocks: the process that was to hold it open {}", error.what());
  }
}

// A driver may write its shader cache late, or only as the process exits, so a worker is not simply killed.
void Worker::end() {
  constexpr double exit_timeout_s = 5;
  if (!link_) return;
  link_->send({{"do", exit_request}});
  link_->await_end(exit_timeout_s);
  link_.reset();
}

void Worker::retire() {
  if (link_) hold_device();
  end();
}

// After Ctrl-C it may be in the middle of a block.
Worker::~Worker() {
  if (!os::interrupted()) end();
}

void Worker::start() {
  if (opened_ && link_) return;
  link_.reset();
  sent_ = {};
  sent_folders_.clear();
  const OpenRequest request{context_request(), options_.limits};
  const double start_ms = steady_ms();
  std::optional<OpenedDevice> device;
  // After a GPU reset, a driver may need a moment before it gives a context again.
  for (int attempts_left = opened_ ? 5 : 1; !device;) {
    try {
      device = ask(request, std::max(options_.timeout_s, 30.0));
    } catch (const ChildLost& error) {
      if (--attempts_left == 0) throw NoOpenGl("making a context failed: {}\n{}", error.what(), opengl_remedies());
    } catch (const NoOpenGl&) {
      if (--attempts_left == 0) throw;
      holder_.reset();  // a GPU may not recover while it has a client
      std::this_thread::sleep_for(std::chrono::seconds(1));
    }
  }
  costs.push_back({.open_ms = steady_ms() - start_ms});
  if (!std::exchange(opened_, true)) {
    device_ = *device;
    for (const char* variable : {"DRI_PRIME", "__NV_PRIME_RENDER_OFFLOAD"}) {
      if (std::getenv(variable) != nullptr && options_.context.device.empty() &&
          device_.info.context.starts_with("egl device"))
        spdlog::warn("{} does not choose among EGL devices; use --device, with a number from `gsbench devices`",
                     variable);
    }
  }
  // With the GPU gone, the same route may lead to a software renderer, whose times must not join the report.
  if (device->info.renderer != device_.info.renderer)
    throw NoOpenGl("{} is gone after a fault; go on with --resume once it is back", device_.info.renderer);
}

const OpenedDevice& Worker::device() {
  if (!opened_) start();
  return device_;
}

Json Worker::check_timer(bool thorough) {
  std::string failure;
  for (int attempt = 0; attempt < 2; ++attempt) {
    start();
    try {
      return timer_to_json(ask(TimerRequest{options_.timer, thorough}, std::max(options_.timeout_s, 30.0)));
    } catch (const ChildLost& error) {
      failure = error.what();
      spdlog::warn("the timer check failed: {}", failure);
    }
  }
  Json wall = timer_to_json({{}, options_.timer, {}});
  wall["failure"] = without_private_paths(failure);
  return wall;
}

std::optional<Balance> Worker::check_balance(Timer timer) {
  if (!timer.trusted) timer.method = TimerMethod::Wall;
  start();
  try {
    return ask(BalanceRequest{timer}, std::max(options_.timeout_s, 30.0));
  } catch (const ChildLost& error) {
    spdlog::warn("the balance of the stages is unknown, so compute's times may hold for this device alone: {}",
                 error.what());
    return std::nullopt;
  }
}

void Worker::check_effect(const Workload& workload) {
  start();
  try {
    send_folder(*workload.effect);
    ask(effect_request(workload), options_.timeout_s);
  } catch (const ChildLost& error) {
    spdlog::warn("checking '{}' failed: {}", workload.effect->name, error.what());  // its cases will say so too
  }
}

Looked Worker::look(const Effect& effect, const std::vector<Knob>& knobs, std::string& png) {
  start();
  send_folder(effect);
  Looked looked = ask(LookRequest{{effect.origin, effect.defaults()}, knobs}, 5 * options_.timeout_s);
  png = std::move(reply_body_);
  return looked;
}

Woken Worker::wake(const WakeRequest& request, const Workload& workload) {
  start();
  send_folder(*workload.effect);
  send_assets({nullptr, workload.assets.texture});
  return ask(request, 5 * options_.timeout_s);
}

Proven Worker::prove(const Effect& effect, const std::string& folder) {
  start();
  send_folder(effect);
  return ask(ProofRequest{{effect.origin, effect.defaults()}, folder}, 5 * options_.timeout_s);
}

void Worker::send_folder(const Effect& effect) {
  if (!effect.reader || sent_folders_[effect.origin] == effect.reader) return;
  const double timeout_s = std::max(options_.timeout_s, 60.0);
  FolderRequest request = inputs_.share_folder(effect);
  if (request.block.empty() || !ask(request, timeout_s).done) {
    request.block.clear();
    std::string texts;
    for (const auto& [question, answer] : effect.reader->answers()) texts += *answer.text;
    ask(request, timeout_s, std::move(texts));
  }
  sent_folders_[effect.origin] = effect.reader;
}

void Worker::send_assets(const Assets& assets) {
  const double timeout_s = std::max(options_.timeout_s, 60.0);
  if (assets.mesh && assets.mesh != sent_.mesh) {
    ask(MeshRequest{}, timeout_s, serialize_mesh(*assets.mesh));
    sent_.mesh = assets.mesh;
  }
  if (assets.texture && assets.texture != sent_.texture) {
    const Image& image = *assets.texture;
    ask(TextureRequest{image.size}, timeout_s, {image.rgba.begin(), image.rgba.end()});
    sent_.texture = assets.texture;
  }
}

void Worker::keep_welds(const Workload& workload) {
  constexpr uint64_t most_bytes = uint64_t{1} << 30;
  uint64_t bytes = reply_body_.size();
  for (const auto& [other, kept] : welds_) bytes += kept.size();
  if (!reply_body_.empty() && bytes <= most_bytes) welds_[&workload] = std::exchange(reply_body_, {});
}

WorkloadResult Worker::measure(const Workload& workload, MeasureRequest request) {
  request.wants_picture &= workload.may_be_pictured;
  WorkloadResult result = measure_retrying(workload, std::move(request));
  remove_private_paths(result, *workload.effect);
  return result;
}

WorkloadResult Worker::measure_retrying(const Workload& workload, MeasureRequest request) {
  request.effect = effect_request(workload);
  request.has_mesh = workload.assets.mesh != nullptr;
  request.input_seed = workload.assets.seed;
  request.repeats = workload.assets.repeats;
  if (!workload.effect->draw)
    request.input = inputs_.share(recipe_for(*workload.effect, workload.values, workload.input_size(), workload.assets),
                                  workload.input_size(), request.budget_bytes);
  // Building a large input is slow without being hung.
  const double timeout_s = options_.timeout_s + workload.blank.input["primitives"].get<double>() / 1e5;
  WorkloadResult& pending = request.workload;
  for (bool retried = false; std::ranges::count(pending.results, Status::Ok, &CaseResult::status) > 0;) {
    start();
    try {
      send_folder(*workload.effect);
      send_assets(workload.assets);
      Measured measured = ask(request, timeout_s, welds_.contains(&workload) ? std::string(welds_[&workload]) : "");
      keep_welds(workload);
      peak_memory_bytes = std::max(peak_memory_bytes, measured.peak_memory_bytes);
      costs.back().programs = measured.programs;
      costs.back().link_ms = measured.link_ms;
      return std::move(measured.workload);
    } catch (const ChildLost& error) {
      spdlog::warn("{}: {}", pending.case_name(busy_.empty() ? "*" : busy_), error.what());
      const auto guilty = std::ranges::find(pending.results, busy_, &CaseResult::technique);
      if (guilty != pending.results.end()) {
        guilty->reject(Status::Failed, error.what());
      } else if (std::exchange(retried, true)) {
        pending.reject_remaining(Status::Failed, error.what());
      }
    }
  }
  return pending;
}

}  // namespace gsb

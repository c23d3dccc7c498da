#include "bench/run/worker.hpp"

#include <spdlog/spdlog.h>

#include <algorithm>

namespace gsb {
namespace {

Json effect_request(const char* what, const Workload& workload) {
  return {{"do", what},
          {"effect", workload.effect->origin},
          {"effect_hash", workload.effect->hash},
          {"values", workload.values}};
}

}  // namespace

Json Worker::ask(const Json& request, double timeout_s) {
  if (!link_) link_.emplace(std::vector<std::string>{"internal-worker"});
  if (!request.is_null()) link_->send(request);
  busy_.clear();
  for (;;) {
    Json reply;
    try {
      reply = link_->receive(timeout_s).head;
    } catch (const ChildLost& error) {
      link_.reset();
      throw ChildLost("the worker process {}", error.what());
    }
    if (reply.contains("busy")) {
      busy_ = reply["busy"];
      continue;
    }
    const std::string log = link_->take_log();
    if (!log.empty()) spdlog::debug("the worker said: {}", log);
    if (!reply.contains("error")) return reply["answer"];
    const std::string error = reply["error"];
    if (reply["kind"] == "input") throw InputError("{}", error);
    link_.reset();
    if (reply["kind"] == "opengl") throw NoOpenGl("{}{}", error, log.empty() ? "" : "\nThe driver said:\n" + log);
    throw ChildLost("{}{}", error, log.empty() ? "" : "; the driver said: " + log);
  }
}

Json Worker::survey() {
  try {
    return ask({{"do", "survey"}, {"api", options_.context.api}}, options_.timeout_s);
  } catch (const ChildLost& error) {
    throw NoOpenGl("looking for devices failed: {}\n{}", error.what(), opengl_remedies());
  }
}

void Worker::start() {
  if (opened_ && link_) return;
  link_.reset();
  sent_ = {};
  const ContextRequest& context = options_.context;
  const Json request{{"do", "open"},
                     {"api", context.api},
                     {"device", context.device},
                     {"debug", context.debug},
                     {"limits", options_.limits}};
  Json device;
  // After a GPU reset, a driver may need a moment before it gives a context again.
  for (int attempts_left = opened_ ? 5 : 1; device.is_null();) {
    try {
      device = ask(request, std::max(options_.timeout_s, 30.0));
    } catch (const ChildLost& error) {
      if (--attempts_left == 0) throw NoOpenGl("making a context failed: {}\n{}", error.what(), opengl_remedies());
    } catch (const NoOpenGl&) {
      if (--attempts_left == 0) throw;
      std::this_thread::sleep_for(std::chrono::seconds(1));
    }
  }
  // With the GPU gone, the best device left may be a software renderer, whose times must not join the report.
  if (opened_ && device["renderer"] != device_["renderer"]) {
    throw NoOpenGl("{} is gone after a fault; go on with --resume once it is back",
                   device_["renderer"].get<std::string>());
  }
  device_ = device;
  opened_ = true;
}

const Json& Worker::device() {
  if (!opened_) start();
  return device_;
}

Json Worker::check_timer(bool thorough) {
  std::string failure;
  for (int attempt = 0; attempt < 2; ++attempt) {
    start();
    try {
      return ask({{"do", "timer"}, {"requested", options_.timer}, {"thorough", thorough}},
                 std::max(options_.timeout_s, 30.0));
    } catch (const ChildLost& error) {
      failure = error.what();
      spdlog::warn("the timer check failed: {}", failure);
    }
  }
  return {{"method", "wall"},
          {"requested", options_.timer},
          {"trusted", true},
          {"failure", failure},
          {"evidence", Json::array()}};
}

void Worker::check_effect(const Workload& workload) {
  start();
  try {
    ask(effect_request("check", workload), options_.timeout_s);
  } catch (const ChildLost& error) {
    spdlog::warn("checking '{}' failed: {}", workload.effect->name, error.what());  // its cases will say so too
  }
}

void Worker::send_assets(const Assets& assets) {
  const auto send = [&](const Json& head, std::string body) {
    if (link_) link_->send(head, std::move(body));
    ask(nullptr, std::max(options_.timeout_s, 60.0));
  };
  if (assets.mesh && assets.mesh != sent_.mesh) {
    send({{"do", "mesh"}}, serialize_mesh(*assets.mesh));
    sent_.mesh = assets.mesh;
  }
  if (assets.texture && assets.texture != sent_.texture) {
    const Image& image = *assets.texture;
    send({{"do", "texture"}, {"width", image.size.width}, {"height", image.size.height}},
         {image.rgba.begin(), image.rgba.end()});
    sent_.texture = assets.texture;
  }
}

WorkloadResult Worker::measure(const Workload& workload, Json job) {
  job.update(effect_request("measure", workload));
  job["has_mesh"] = workload.assets.mesh != nullptr;
  job["seed"] = workload.assets.seed;
  // Building a large input is slow without being hung.
  const double timeout_s = options_.timeout_s + workload.blank.input["primitives"].get<double>() / 1e5;
  WorkloadResult pending = workload.blank;
  for (bool retried = false; std::ranges::count(pending.results, Status::Ok, &CaseResult::status) > 0;) {
    start();
    try {
      send_assets(workload.assets);
      job["workload"] = to_json(pending);
      const Json answer = ask(job, timeout_s);
      peak_memory_bytes = std::max(peak_memory_bytes, answer["peak_memory_bytes"].get<uint64_t>());
      return workload_from_json(answer["workload"]);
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

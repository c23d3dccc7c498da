// The timer check's work is the real thing: billboards, drawn by the techniques that will be measured.
#include <spdlog/spdlog.h>

#include "bench/timing/timer_check.hpp"
#include "impl/techniques/technique.hpp"

namespace gsb {
namespace {

struct ProbeWork {
  ProbeWork(const std::shared_ptr<Device>& on, const char* technique_name, double count, double side, Size size)
      : device(on) {
    const SharedEffect effect = load_effect("billboard");
    Values values = effect->defaults();
    values["count"] = count;
    values["size"] = side;
    scene = std::make_unique<Scene>(*device, device->model(effect, values, {}), Assets{}, size);
    technique = find_technique(technique_name).create(*scene);
    scene->clear();
    technique->frame();  // drivers finish compiling at the first draw
  }

  std::shared_ptr<Device> device;
  std::unique_ptr<Scene> scene;
  std::unique_ptr<Technique> technique;
};

using ProbePhase = void (Technique::*)() const;

TimerProbe make_probe(const char* name, const std::shared_ptr<const ProbeWork>& work, ProbePhase phase) {
  return {name, [work] { work->scene->clear(); },
          [work, phase](uint32_t frames) {
            for (uint32_t frame = 0; frame < frames; ++frame) {
              work->scene->begin_frame(frame, frames);
              (*work->technique.*phase)();
            }
          }};
}

// Grows the work until a frame takes a millisecond, so that the GPU is busy rather than waiting for the CPU.
template <class Make>
TimerProbe grown_probe(const char* name, ProbePhase phase, Make make) {
  for (int scale = 1;; scale *= 4) {
    TimerProbe probe = make_probe(name, make(scale), phase);
    probe.prepare();
    glFinish();
    const double start_ms = steady_ms();
    probe.run(1);
    glFinish();
    if (steady_ms() - start_ms >= 1 || scale == 256) return probe;
  }
}

}  // namespace

TimerProbes make_timer_probes() {
  const auto device = std::make_shared<Device>();
  const auto tiny = [&](const char* technique) {
    return [=](int scale) {
      return std::make_shared<const ProbeWork>(device, technique, 4096.0 * scale, 0.01, Size{8, 8});
    };
  };
  const auto huge = [&](int scale) {
    const auto side = static_cast<int>(256 * std::sqrt(std::min(scale, 64)));
    return std::make_shared<const ProbeWork>(device, "compute", 16, 1.5, Size{side, side});
  };
  TimerProbes probes;
  try {
    probes.least = make_probe("least", std::make_shared<const ProbeWork>(device, "instanced", 1, 0.5, Size{8, 8}),
                              &Technique::draw);
  } catch (const DriverError& error) {
    spdlog::warn("the timer check goes without the round trip's length: {}", error.what());
  }
  const auto add = [&](const char* name, ProbePhase phase, const auto& make) {
    try {
      probes.heavy.push_back(grown_probe(name, phase, make));
    } catch (const DriverError& error) {
      spdlog::warn("the timer check goes without {} work: {}", name, error.what());
    }
  };
  add("vertex", &Technique::draw, tiny("compute"));
  add("gs", &Technique::draw, tiny("gs"));
  add("compute", &Technique::dispatch, tiny("compute"));
  add("fill", &Technique::draw, huge);
  return probes;
}

}  // namespace gsb

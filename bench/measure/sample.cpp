#include "bench/measure/sample.hpp"

#include <algorithm>
#include <cmath>

#include "bench/measure/gbench.hpp"
#include "bench/report/conclude.hpp"
#include "bench/stats/order.hpp"
#include "impl/gl/errors.hpp"

namespace gsb {
namespace {

// Each frame of a batch has its own slice of the depth range, and this many leave it 4,096 steps.
constexpr uint32_t most_frames_per_sample = 4096;

class Sampler {
 public:
  Sampler(const Scene& scene, std::vector<Case>& cases, const SampleSettings& settings, const BusyListener& busy)
      : scene_(scene), settings_(settings), busy_(busy) {
    for (Case& each : cases) {
      if (each.alive()) tracks_.push_back({&each, {}, {}});
    }
  }

  std::string run() {
    warm_up();
    settle_batches();
    RoundOrder order(tracks_.size(), settings_.seed);
    const double start_ms = steady_ms();
    const char* reason = nullptr;
    while (reason == nullptr) {
      std::vector<Samples> live;
      play_round(order.next());
      for (const Track& track : tracks_) {
        if (track.of->alive()) live.push_back(track.of->result->samples_ms);
      }
      if (live.empty()) return "";
      reason = reason_to_stop(settings_.stopping, live, (steady_ms() - start_ms) / 1000);
    }
    for (Track& track : tracks_) track.of->attempt(busy_, [&] { add_details(track); });
    return reason;
  }

 private:
  struct Track {
    Case* of;
    Samples wall_ms;
    Samples submit_ms;
    double frame_ms = HUGE_VAL;  // the least seen while warming up
  };

  using Phase = void (Technique::*)() const;

  [[nodiscard]] Span time_batch(const Case& each, uint32_t frames, Phase phase = &Technique::frame) const {
    scene_.clear();
    const Span span = settings_.timer.time([&] {
      for (uint32_t frame = 0; frame < frames; ++frame) {
        scene_.begin_frame(frame, frames);
        (*each.technique.*phase)();
      }
    });
    gl::check_errors("timing");
    return span;
  }

  void try_out(Track& track) {
    const Timer& timer = settings_.timer;
    track.of->attempt(busy_, [&] {
      double last_ms = 0;
      frames_to_fill(timer.sample_target_ms(), timer.latency_ms, most_frames_per_sample, [&](uint32_t frames) {
        const double wall_ms = time_batch(*track.of, frames).wall_ms;
        last_ms = std::max(wall_ms - timer.latency_ms, 1e-6) / frames;
        return wall_ms;
      });
      track.frame_ms = std::min(track.frame_ms, last_ms);
    });
  }

  // GPU clocks ramp with time under load, not with the number of frames. Each frame's cost is found on the way.
  void warm_up() {
    const double until_ms = steady_ms() + (settings_.software ? 20 : 200);
    do {
      for (Track& track : tracks_) try_out(track);
    } while (steady_ms() < until_ms);
  }

  void settle_batches() {
    const auto lengths = [&] {
      Samples frame_ms(tracks_.size());
      std::ranges::transform(tracks_, frame_ms.begin(), &Track::frame_ms);
      return batch_lengths(frame_ms, settings_.timer.sample_target_ms(), most_frames_per_sample);
    };
    // A case may only have seemed slow, through a hiccup or a late compile: that has to show three times.
    std::vector<uint32_t> frames = lengths();
    for (int retry = 0; retry < 2; ++retry) {
      for (size_t i = 0; i < tracks_.size(); ++i) {
        if (frames[i] < std::ranges::max(frames)) try_out(tracks_[i]);
      }
      frames = lengths();
    }
    for (size_t i = 0; i < tracks_.size(); ++i) tracks_[i].of->result->frames_per_sample = frames[i];
  }

  double take_sample(Track& track) {
    double ms = 0;
    track.of->attempt(busy_, [&] {
      const uint32_t frames = track.of->result->frames_per_sample;
      const Span span = time_batch(*track.of, frames);
      if (span.ms <= 0) throw DriverError("the timer read 0 for {:.3g} ms of work; use another --timer", span.wall_ms);
      track.wall_ms.push_back(span.wall_ms / frames);
      track.submit_ms.push_back(span.submit_ms / frames);
      ms = span.ms / frames;
    });
    return ms;
  }

  void play_round(const std::vector<size_t>& order) {
    std::exception_ptr fatal;  // carried round Google Benchmark, which is not written for exceptions
    std::vector<TimedLoop> loops;
    loops.reserve(order.size());
    for (const size_t i : order) {
      loops.push_back({tracks_[i].of->result->technique, [&, i] {
                         try {
                           return fatal ? 0 : take_sample(tracks_[i]);
                         } catch (...) {
                           fatal = std::current_exception();
                           return 0.0;
                         }
                       }});
    }
    const std::vector<double> times = run_timed_loops(loops);
    if (fatal) std::rethrow_exception(fatal);
    for (size_t position = 0; position < order.size(); ++position) {
      const Case& each = *tracks_[order[position]].of;
      if (each.alive()) each.result->samples_ms.push_back(rounded(times[position]));
    }
  }

  // After the rounds, so that it cannot disturb them. Work overlaps in a whole frame, so the parts need not add up.
  void add_details(const Track& track) const {
    CaseResult& result = *track.of->result;
    const uint32_t frames = result.frames_per_sample;
    const double ms = median(result.samples_ms);
    result.wall_median_ms = median(track.wall_ms);
    result.submit_ms = median(track.submit_ms);
    const auto time_phase = [&](Phase phase) {
      Samples samples(result.samples_ms.size() >= 24 ? 3 : 1);
      for (double& sample : samples) sample = time_batch(*track.of, frames, phase).ms / frames;
      return median(samples);
    };
    const bool split = track.of->technique->dispatches;
    result.dispatch_ms = split ? time_phase(&Technique::dispatch) : 0;
    result.draw_ms = split ? time_phase(&Technique::draw) : ms;

    const auto agrees = [&](double tolerance) {
      return settings_.timer.agrees(ms * frames, result.wall_median_ms * frames, tolerance);
    };
    if (!agrees(0.05)) result.flags.emplace_back("timer-disagrees");
    if (!agrees(0.25)) result.flags.emplace_back(timer_unreliable_flag);
    // A software renderer does much of its drawing inside the calls, so there the flag would say nothing.
    if (!settings_.software && result.submit_ms >= 0.8 * ms) result.flags.emplace_back("submit-bound");
  }

  const Scene& scene_;
  const SampleSettings& settings_;
  const BusyListener& busy_;
  std::vector<Track> tracks_;
};

}  // namespace

std::string sample_cases(const Scene& scene, std::vector<Case>& cases, const SampleSettings& settings,
                         const BusyListener& busy) {
  return std::ranges::any_of(cases, &Case::alive) ? Sampler(scene, cases, settings, busy).run() : "";
}

}  // namespace gsb

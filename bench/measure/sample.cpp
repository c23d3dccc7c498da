#include "bench/measure/sample.hpp"

#include <algorithm>
#include <cmath>

#include "bench/measure/gbench.hpp"
#include "bench/stats/order.hpp"
#include "impl/gl/errors.hpp"
#include "impl/scene/apply_state.hpp"

namespace gsb {
namespace {

// Each frame of a batch has its own slice of the depth range, and this many leave it 4,096 steps.
constexpr uint32_t most_frames_per_sample = 4096;

constexpr const char* kept_depth_caveat =
    "It was timed in batches over its own depth, so no technique shaded what the draw itself hides.";

class Sampler {
 public:
  Sampler(const Scene& scene, std::vector<Case>& cases, const SampleSettings& settings, const BusyListener& busy)
      : scene_(scene), settings_(settings), busy_(busy) {
    for (Case& each : cases) {
      if (each.alive()) tracks_.push_back({&each});
    }
  }

  void run(WorkloadResult& workload) {
    const size_t block = workload.design.block_rounds.size();
    if (block == 0) {
      find_frame_times(settings_.timer.sample_target_ms(), 1);
      settle_batches();
      if (batches_keep_depth() && !workload.geometry_only)
        workload.caveat += (workload.caveat.empty() ? "" : " ") + std::string(kept_depth_caveat);
    } else {
      warm_up_again(workload.geometry_only);
    }
    RoundOrder order(tracks_.size(), settings_.seed);
    for (size_t played = workload.design.rounds(); played > 0; --played) order.next();  // its balance spans blocks
    const double start_ms = steady_ms();
    size_t rounds = 0;
    double seconds = 0;
    for (; rounds < settings_.length.rounds || seconds < settings_.length.seconds; ++rounds) {
      if (std::ranges::none_of(tracks_, [](const Track& track) { return track.of->alive(); })) return;
      play_round(order.next());
      seconds = (steady_ms() - start_ms) / 1000;
    }
    workload.design.block_rounds.push_back(rounds);
    workload.sampled_s += seconds;
    if (block > (rounds >= 4 ? 2U : 0U)) return;
    for (const Track& track : tracks_) track.of->attempt(busy_, [&] { time_phases(*track.of); });
  }

  void gauge() {
    // The first frame may include compiling, and any frame a hiccup.
    find_frame_times(std::max(1.0, 4 * settings_.timer.latency_ms), 3);
    for (const Track& track : tracks_) {
      if (!track.of->alive()) continue;
      track.of->result->samples_ms = {track.frame_ms};
      track.of->result->time_ms = median_interval({track.frame_ms}, {});
    }
  }

 private:
  struct Track {
    Case* of;
    double frame_ms = HUGE_VAL;  // the least seen while warming up
  };

  // For all cases or for none, so that all shade the same fragments.
  [[nodiscard]] bool batches_keep_depth() const {
    return scene_.keeps_depth() &&
           std::ranges::any_of(tracks_, [](const Track& track) { return track.of->result->frames_per_sample > 1; });
  }

  using Phase = void (Technique::*)() const;

  [[nodiscard]] Span time_batch(const Case& each, uint32_t frames, Phase phase = &Technique::frame) const {
    scene_.clear();
    if (batches_keep_depth()) {
      let_depth_ties_pass(scene_.model.effect->state, true);
      each.technique->frame();
      glFinish();
    }
    const Span span = settings_.timer.time([&] {
      for (uint32_t frame = 0; frame < frames; ++frame) {
        scene_.begin_frame(frame, frames);
        (*each.technique.*phase)();
      }
    });
    gl::check_errors("timing");
    return span;
  }

  void try_out(Track& track, double batch_ms) {
    const Timer& timer = settings_.timer;
    track.of->attempt(busy_, [&] {
      double last_ms = 0;
      frames_to_fill(batch_ms, timer.latency_ms, most_frames_per_sample, [&](uint32_t frames) {
        const double wall_ms = time_batch(*track.of, frames).wall_ms;
        last_ms = std::max(wall_ms - timer.latency_ms, 1e-6) / frames;
        return wall_ms;
      });
      track.frame_ms = std::min(track.frame_ms, last_ms);
    });
  }

  // GPU clocks ramp with time under load, not with the number of frames. Each frame's cost is found on the way.
  void find_frame_times(double batch_ms, int least_trials) {
    const double until_ms = steady_ms() + settings_.warm_up_ms();
    for (int trial = 0; trial < least_trials || steady_ms() < until_ms; ++trial) {
      for (Track& track : tracks_) try_out(track, batch_ms);
    }
  }

  void warm_up_again(bool geometry_only) {
    const double until_ms = steady_ms() + settings_.warm_up_ms();
    const auto draw = [&](Case& each, uint32_t frames) {
      each.attempt(busy_, [&] { std::ignore = time_batch(each, frames); });
    };
    // Two frames are enough to have a driver compile whatever a batch needs. A single one with fill is what
    // the comparison of pictures has just drawn.
    for (const Track& track : tracks_) {
      const uint32_t frames = track.of->result->frames_per_sample;
      if (frames > 1 || geometry_only || tracks_.size() == 1) draw(*track.of, std::min(frames, 2U));
    }
    while (steady_ms() < until_ms) {
      for (const Track& track : tracks_) draw(*track.of, track.of->result->frames_per_sample);
    }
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
        if (frames[i] < std::ranges::max(frames)) try_out(tracks_[i], settings_.timer.sample_target_ms());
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
      track.of->result->side.wall_ms.push_back(rounded(span.wall_ms / frames));
      track.of->result->side.submit_ms.push_back(rounded(span.submit_ms / frames));
      // A driver may hold calls back until the flush, and then no query sees what issuing many draws costs.
      ms = (scene_.input().draws > 1 ? std::max(span.ms, span.submit_ms) : span.ms) / frames;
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
  void time_phases(const Case& each) const {
    if (!each.technique->dispatches) return;
    const uint32_t frames = each.result->frames_per_sample;
    each.result->side.dispatch_ms.push_back(time_batch(each, frames, &Technique::dispatch).ms / frames);
    each.result->side.draw_ms.push_back(time_batch(each, frames, &Technique::draw).ms / frames);
  }

  const Scene& scene_;
  const SampleSettings& settings_;
  const BusyListener& busy_;
  std::vector<Track> tracks_;
};

}  // namespace

void sample_block(const Scene& scene, std::vector<Case>& cases, const SampleSettings& settings,
                  WorkloadResult& workload, const BusyListener& busy) {
  if (std::ranges::any_of(cases, &Case::alive)) Sampler(scene, cases, settings, busy).run(workload);
}

void gauge_cases(const Scene& scene, std::vector<Case>& cases, const SampleSettings& settings,
                 const BusyListener& busy) {
  SampleSettings by_wall = settings;
  by_wall.timer.method = TimerMethod::Wall;
  if (std::ranges::any_of(cases, &Case::alive)) Sampler(scene, cases, by_wall, busy).gauge();
}

}  // namespace gsb

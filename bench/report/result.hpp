// One workload's entry in a report. docs/report.md describes the keys.
#pragma once

#include <map>
#include <nlohmann/json.hpp>
#include <optional>

#include "bench/stats/verdict.hpp"
#include "impl/base/json.hpp"

namespace gsb {

enum class Status { Ok, Unsupported, Mismatch, Failed };

const char* status_name(Status status);

struct Speedup {
  Interval ratio;
  Verdict verdict = Verdict::Unclear;
  std::string to_settle;
};

/// The flags of a case from whose time nothing may be concluded.
constexpr const char* timer_unreliable_flag = "timer-unreliable";
constexpr const char* submit_bound_flag = "submit-bound";
constexpr const char* may_not_fit_flag = "may-not-fit";
constexpr const char* nothing_drawn_flag = "nothing-drawn";
/// With many draws, the cost of issuing them is what was asked for, so this one rules out nothing.
constexpr const char* bound_by_draws_flag = "bound-by-draws";

/// What is measured beside the samples, and kept only until the workload is finished.
struct SideSamples {
  Samples wall_ms;  // these two have one for each round
  Samples submit_ms;
  Samples dispatch_ms;
  Samples draw_ms;
};

/// Of a technique's programs, which no cache has seen. It is one try.
struct CompileTime {
  double link_ms = 0;                   // compiling and linking
  std::optional<double> first_draw_ms;  // what the first frame takes beyond the second, if there was time to see
};

struct CaseResult {
  std::string technique;
  std::string family;
  std::string form;
  bool translated = false;  // by machine, from the author's own shaders
  bool general = false;     // a translation with room for all that could be emitted
  bool plain_draw = false;  // what is left when a geometry shader that changes nothing is deleted
  Status status = Status::Ok;
  std::string reason;
  bool skipped = false;      // unsupported only because it was predicted to be too slow
  double predicted_ms = 0;   // its frame, if so
  bool over_budget = false;  // unsupported only because of the memory budget
  uint64_t primitives = 0;
  uint64_t buffer_bytes = 0;
  uint64_t differing_pixels = 0;
  std::map<std::string, uint64_t> pipeline;
  std::vector<std::string> notes;
  std::vector<std::string> driver_messages;  // about performance
  std::vector<std::string> needs;            // of its form, by need_name
  std::vector<std::string> targets;          // that guarantee them all
  double setup_ms = 0;
  std::optional<CompileTime> compile;

  // Times are for one frame. There are none unless the case is ok and was sampled.
  uint32_t frames_per_sample = 1;
  Samples samples_ms;
  SideSamples side;
  Interval time_ms;
  double wall_median_ms = 0;
  double submit_ms = 0;
  double dispatch_ms = 0;
  double draw_ms = 0;
  std::optional<Speedup> speedup;
  std::optional<double> over_prebuilt;
  std::optional<double> drift;
  std::vector<size_t> outliers;
  std::vector<std::string> flags;

  [[nodiscard]] bool timed() const { return !samples_ms.empty(); }
  [[nodiscard]] bool broken() const { return status == Status::Mismatch || status == Status::Failed; }
  [[nodiscard]] bool is_reference() const { return family == "reference"; }
  [[nodiscard]] bool is_gs() const { return family == "geometry shader"; }
  [[nodiscard]] bool has_flag(const std::string& flag) const;
  /// The flag that rules out any conclusion, or null.
  [[nodiscard]] const char* unsound() const;
  void add_flag(const std::string& flag);
  /// Keeps the first few that differ in more than their numbers, which name objects that each block makes anew.
  void add_driver_message(const std::string& message);
  void reject(Status why, std::string text);
};

struct WorkloadResult {
  std::string effect;
  std::string label;  // "count:1000/facing:camera": what sets it apart from the effect's defaults
  Json params = Json::object();
  std::array<int, 2> size{};
  bool geometry_only = false;
  Json input = Json::object();
  uint64_t expected_primitives = 0;
  double scene_radius = 0;        // with the above, the census: later blocks need not take it again
  uint64_t needed_bytes = 0;      // the budget that all its cases would fit, if they do not
  std::string language;           // of a user's shaders, if not GLSL: hlsl or unity
  std::string caveat;             // how they differ from what their engine would run
  std::string doubt;              // what is wrong with the picture of a user's shaders, in sentences
  bool still = false;             // its geometry depends on neither the camera nor the time
  Json assumed = Json::object();  // the values that the translations are made for, by name
  Design design;
  double sampled_s = 0;
  std::string stopped_by;
  std::vector<CaseResult> results;

  /// The fastest first; more than one is a tie. The reference takes no part.
  std::vector<std::string> leaders;
  double margin = 1;
  std::map<std::string, std::vector<std::string>> family_leaders;
  /// The best geometry shader's time over that of each other family's best: "faster" says that the family is.
  std::map<std::string, Speedup> gs_cost;
  std::string left_out;  // the flag for which there are no leaders
  std::string picture;   // a data URL

  [[nodiscard]] const CaseResult* find(const std::string& technique) const;
  [[nodiscard]] size_t rounds() const;
  [[nodiscard]] bool skipped() const;
  /// Of a user's shaders: it emits nothing, or was never drawn, so its times say nothing about them.
  [[nodiscard]] bool is_empty() const { return !doubt.empty() && expected_primitives == 0; }
  [[nodiscard]] bool from_file() const { return input.contains("hash"); }
  /// Whether its manifest gives the draw, whose size is then what it is.
  [[nodiscard]] bool is_given() const { return input.contains("draw"); }
  [[nodiscard]] bool can_shrink() const { return !is_given() && (!from_file() || repeats() > 1); }
  [[nodiscard]] uint64_t input_primitives() const { return input.value("primitives", uint64_t{0}); }
  [[nodiscard]] uint64_t repeats() const { return input.value("repeats", uint64_t{1}); }
  [[nodiscard]] uint64_t draws() const { return input.value("draws", uint64_t{1}); }
  /// "512x512", or "512x512, geometry only".
  [[nodiscard]] std::string target_name() const;
  /// Rejects every case that is still ok.
  void reject_remaining(Status why, const std::string& text);
  [[nodiscard]] std::string case_name(const std::string& technique) const {
    return effect + "/" + technique + "/" + label;
  }
};

Json workload_to_json(const WorkloadResult& workload);

/// Needs only the keys that every report has. Throws Json::exception or std::invalid_argument.
WorkloadResult workload_from_json(const Json& json);

/// To five significant digits, which is finer than any interval and halves the size of a report.
double rounded(double value);

}  // namespace gsb

// What `run` asks of its worker, and what comes back. Each request names its reply.
#pragma once

#include "bench/measure/measure.hpp"
#include "bench/timing/balance_check.hpp"
#include "bench/timing/timer_check.hpp"
#include "impl/base/json_fields.hpp"
#include "impl/gl/context.hpp"
#include "impl/look/wake.hpp"

namespace gsb {

GSB_JSON_FIELDS(DeviceInfo, vendor, renderer, version, glsl, software, translated, context, robust_access, executes,
                bind_to_edit)
GSB_JSON_FIELDS(DeviceSurvey, devices, failures)
GSB_JSON_FIELDS(ContextRequest, api, device, debug, must_execute, route)
GSB_JSON_FIELDS(Size, width, height)
GSB_JSON_FIELDS(BlockLength, rounds, seconds)
GSB_JSON_FIELDS(Timer, method, latency_ms, least_draw_ms, least_dispatch_ms, trusted)
GSB_JSON_FIELDS(TimerEvidence, method, work, query_ms, wall_ms, agrees)
GSB_JSON_FIELDS(TimerChoice, timer, requested, evidence)
inline void to_json(Json& json, const WorkloadResult& workload) { json = workload_to_json(workload); }
inline void from_json(const Json& json, WorkloadResult& workload) { workload = workload_from_json(json); }

struct Done {
  bool done = true;
};
GSB_JSON_FIELDS(Done, done)

struct SurveyRequest {
  static constexpr std::string_view name = "survey";
  using Reply = DeviceSurvey;
  std::string api;
};
GSB_JSON_FIELDS(SurveyRequest, api)

struct OpenedDevice {
  DeviceInfo info;
  std::map<std::string, uint64_t> limits;
  std::map<std::string, int> timer_bits;
  uint64_t free_memory_bytes = 0;  // 0 if the driver does not tell
};
GSB_JSON_FIELDS(OpenedDevice, info, limits, timer_bits, free_memory_bytes)

struct OpenRequest {
  static constexpr std::string_view name = "open";
  using Reply = OpenedDevice;
  ContextRequest context;
  std::vector<std::string> limits;
};
GSB_JSON_FIELDS(OpenRequest, context, limits)

/// Opens a context that will draw nothing, so that the GPU has a client between two workers.
struct HoldRequest {
  static constexpr std::string_view name = "hold";
  using Reply = Done;
  ContextRequest context;
};
GSB_JSON_FIELDS(HoldRequest, context)

/// The worker closes its context and exits. It has no reply.
constexpr std::string_view exit_request = "exit";

struct TimerRequest {
  static constexpr std::string_view name = "timer";
  using Reply = TimerChoice;
  std::string requested;
  bool thorough = false;
};
GSB_JSON_FIELDS(TimerRequest, requested, thorough)

GSB_JSON_FIELDS(Interval, value, low, high, valid)
GSB_JSON_FIELDS(Balance, giga_multiply_adds_per_s, compute_over_vertex, compute_over_geometry, compute_over_fragment,
                rounds, duration_s)

struct BalanceRequest {
  static constexpr std::string_view name = "balance";
  using Reply = Balance;
  Timer timer;
};
GSB_JSON_FIELDS(BalanceRequest, timer)

/// The message's body is the serialised mesh.
struct MeshRequest : Done {
  static constexpr std::string_view name = "mesh";
  using Reply = Done;
};

/// The message's body is the pixels.
struct TextureRequest {
  static constexpr std::string_view name = "texture";
  using Reply = Done;
  Size size;
};
GSB_JSON_FIELDS(TextureRequest, size)

struct SentAnswer {
  FileQuestion question;
  FileAnswer::Status status = FileAnswer::Given;
  uint64_t bytes = 0;
};
GSB_JSON_FIELDS(FileQuestion, kind, path)
GSB_JSON_FIELDS(SentAnswer, question, status, bytes)

/// Loads an effect folder from what the run has read of it. It is not done if the block cannot be read.
struct FolderRequest {
  static constexpr std::string_view name = "folder";
  using Reply = Done;
  std::string origin;
  std::string effect_name;
  std::vector<SentAnswer> answers;
  std::string block{};  // of shared memory, with the answers' texts in order; without one, the message's body has them
};
GSB_JSON_FIELDS(FolderRequest, origin, effect_name, answers, block)

/// Compiles an effect: a built-in one, or one whose folder has been sent.
struct EffectRequest {
  static constexpr std::string_view name = "effect";
  using Reply = Done;
  std::string origin;
  Values values;
};
GSB_JSON_FIELDS(EffectRequest, origin, values)

GSB_JSON_FIELDS(Knob, section, name, choices, shapes, only_gates, reluctance)
GSB_JSON_FIELDS(Adjustment, section, name, value, otherwise)
GSB_JSON_FIELDS(Dependence, on_time, on_textures)
GSB_JSON_FIELDS(Woken, changes, dependence)

struct Looked {                 // NOLINT(bugprone-exception-escape): an empty Json does not throw
  std::vector<Json> choices;    // a value for each knob
  Json state = Json::object();  // for the manifest
  std::string description;
  std::string doubt;
  std::string caveat;
  Woken woken{};
};
GSB_JSON_FIELDS(Looked, choices, state, description, doubt, caveat, woken)

/// Tunes an effect that `new` has guessed. The reply's body is its picture as a PNG, if it could be drawn.
struct LookRequest {
  static constexpr std::string_view name = "look";
  using Reply = Looked;
  EffectRequest effect;
  std::vector<Knob> knobs;
};
GSB_JSON_FIELDS(LookRequest, effect, knobs)

/// Finds a time and textures at which an effect shows, on a generated input.
struct WakeRequest {
  static constexpr std::string_view name = "wake";
  using Reply = Woken;
  EffectRequest effect;
  bool time_is_asked = false;
  uint64_t budget_bytes = 0;
};
GSB_JSON_FIELDS(WakeRequest, effect, time_is_asked, budget_bytes)

struct Proven {
  bool holds = false;
  std::string sentences;
};
GSB_JSON_FIELDS(Proven, holds, sentences)

/// Holds an effect to its capture, and leaves the pictures in `folder`.
struct ProofRequest {
  static constexpr std::string_view name = "proof";
  using Reply = Proven;
  EffectRequest effect;
  std::string folder;
};
GSB_JSON_FIELDS(ProofRequest, effect, folder)

struct Measured {
  WorkloadResult workload;
  // These are the worker's so far.
  uint64_t peak_memory_bytes = 0;
  uint64_t programs = 0;
  double link_ms = 0;
};
GSB_JSON_FIELDS(Measured, workload, peak_memory_bytes, programs, link_ms)

/// A block of shared memory with an input's vertices, and after them its indices.
struct SharedInput {
  std::string name;
  uint64_t vertices = 0;
  uint64_t indices = 0;
};
GSB_JSON_FIELDS(SharedInput, name, vertices, indices)

/// The body of the message, and that of its reply, is the workload's Welds.
struct MeasureRequest {
  static constexpr std::string_view name = "measure";
  using Reply = Measured;
  Task task = Task::Verify;
  WorkloadResult workload;  // as far as it has been measured
  uint64_t budget_bytes = 0;
  double max_frame_ms = 0;  // 0 if the frames are known to be short enough
  std::string mismatch_stem;
  bool wants_picture = false;
  Timer timer;
  BlockLength length;
  uint64_t order_seed = 1;
  bool times_compiling = true;
  bool times_first_draw = true;
  // The rest is filled in by Worker::measure.
  EffectRequest effect;
  bool has_mesh = false;
  uint64_t input_seed = 1;
  uint64_t repeats = 1;
  SharedInput input;
};
GSB_JSON_FIELDS(MeasureRequest, task, workload, budget_bytes, max_frame_ms, mismatch_stem, wants_picture, timer, length,
                order_seed, times_compiling, times_first_draw, effect, has_mesh, input_seed, repeats, input)

template <class Request>
Json message_for(const Request& request) {
  return {{"do", Request::name}, {"request", request}, {"compiled", Json::array()}};
}

/// Every message from the worker.
struct WorkerNews {  // NOLINT(bugprone-exception-escape): an empty Json does not throw
  enum class Kind { Reply, Busy, BadInput, NoOpenGl, Fatal };
  Kind kind = Kind::Reply;
  std::string text;  // the technique that is about to use the driver, or the error
  Json reply;
  std::vector<std::string> compiled;  // the compiler's new answers, which later workers are spared
};
GSB_JSON_FIELDS(WorkerNews, kind, text, reply, compiled)

}  // namespace gsb

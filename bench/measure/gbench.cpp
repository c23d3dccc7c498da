#include "bench/measure/gbench.hpp"

#include <benchmark/benchmark.h>

#include <sstream>

#include "impl/base/error.hpp"
#include "impl/base/seal.hpp"

namespace gsb {
namespace {

using BenchmarkRun = benchmark::BenchmarkReporter::Run;

class RunCollector final : public benchmark::BenchmarkReporter {
 public:
  RunCollector() {
    SetErrorStream(&errors);
    SetOutputStream(&errors);
  }
  bool ReportContext(const Context& /*context*/) override { return true; }
  void ReportRuns(const std::vector<Run>& more) override { runs.insert(runs.end(), more.begin(), more.end()); }

  void run_registered(const std::string& filter) {
    benchmark::RunSpecifiedBenchmarks(this, filter);
    benchmark::ClearRegisteredBenchmarks();
  }

  std::vector<Run> runs;
  std::ostringstream errors;
};

// The flags are given so that BENCHMARK_* variables in the user's environment cannot change what is run.
void initialize_benchmark() {
  static std::vector<std::string> flags{"gsbench", "--benchmark_repetitions=1",
                                        "--benchmark_enable_random_interleaving=false", "--benchmark_list_tests=false",
                                        "--benchmark_out="};
  static std::vector<char*> argv;
  if (!argv.empty()) return;
  for (std::string& flag : flags) argv.push_back(flag.data());
  auto argc = static_cast<int>(argv.size());
  benchmark::Initialize(&argc, argv.data());
}

std::vector<BenchmarkRun> runs_of(const WorkloadResult& workload, const CaseResult& result, int64_t family) {
  BenchmarkRun run;
  run.run_name.function_name = workload.case_name(result.technique);
  run.family_index = family;
  run.per_family_instance_index = 0;
  run.time_unit = benchmark::kMillisecond;
  run.iterations = result.frames_per_sample;
  run.repetitions = std::ssize(result.samples_ms);
  run.cpu_accumulated_time = result.submit_ms / 1000 * result.frames_per_sample;
  std::vector<BenchmarkRun> runs;
  for (const double ms : result.samples_ms) {
    run.repetition_index = std::ssize(runs);
    run.real_accumulated_time = ms / 1000 * result.frames_per_sample;
    runs.push_back(run);
  }
  run.run_type = BenchmarkRun::RT_Aggregate;
  run.aggregate_name = "median";
  run.real_accumulated_time = result.time_ms.value / 1000 * result.frames_per_sample;
  if (runs.size() > 1) runs.push_back(run);
  return runs;
}

}  // namespace

std::vector<double> run_timed_loops(const std::vector<TimedLoop>& loops) {
  initialize_benchmark();
  for (const TimedLoop& loop : loops) {
    const auto body = [&loop](benchmark::State& state) {
      while (state.KeepRunning()) state.SetIterationTime(loop.sample() / 1000);
    };
    // Fixed iterations: with manual time, a timer that reads 0 would otherwise run towards a billion of them.
    benchmark::RegisterBenchmark(loop.name.c_str(), body)
        ->UseManualTime()
        ->Iterations(1)
        ->Unit(benchmark::kMillisecond);
  }
  RunCollector collector;
  collector.run_registered(".");
  std::vector<double> times;
  times.reserve(loops.size());
  for (const BenchmarkRun& run : collector.runs) times.push_back(run.GetAdjustedRealTime());
  if (times.size() != loops.size())
    throw DriverError("Google Benchmark ran {} of {} loops", times.size(), loops.size());
  return times;
}

std::set<std::string> filter_names(const std::vector<std::string>& names, const std::string& filter) {
  initialize_benchmark();
  // Whatever passes the filter is entered, and leaves at once.
  for (const std::string& name : names)
    benchmark::RegisterBenchmark(name.c_str(), [](benchmark::State& state) { state.SkipWithError(""); });
  RunCollector collector;
  collector.run_registered(filter);
  std::set<std::string> passed;
  for (const BenchmarkRun& run : collector.runs) passed.insert(run.run_name.function_name);
  if (passed.empty()) {
    const std::string said = collector.errors.str();
    throw InputError("--benchmark_filter '{}' selects no case: {}", filter, said.substr(0, said.find('\n')));
  }
  return passed;
}

std::string benchmark_json(const std::vector<WorkloadResult>& workloads, const Json& head) {
  initialize_benchmark();
  std::ostringstream text;
  benchmark::JSONReporter reporter;
  reporter.SetOutputStream(&text);
  reporter.ReportContext({});
  int64_t family = 0;
  for (const WorkloadResult& workload : workloads) {
    for (const CaseResult& result : workload.results) {
      if (result.timed())
        reporter.ReportRuns(runs_of(workload, result, family++));  // compare.py takes an error for a speed-up
    }
  }
  reporter.Finalize();
  Json json = Json::parse(text.str());
  json["context"]["host_name"] = "";
  json["context"]["renderer"] = head["device"]["renderer"];
  json["context"]["software_renderer"] = head["device"]["software"];
  if (head["run"].contains("target")) json["context"]["target"] = head["run"]["target"]["caveat"];
  return sealed(dump_json(json, 1), FileFormat::JsonObject);
}

}  // namespace gsb

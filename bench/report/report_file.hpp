// Reports on disk.
#pragma once

#include <optional>

#include "bench/report/result.hpp"
#include "impl/base/seal.hpp"

namespace gsb {

constexpr int report_format = 1;

struct Report {
  Json json = Json::object();
  std::vector<WorkloadResult> workloads;
  /// Those that follow them, as far as an unfinished run had sampled them.
  std::vector<WorkloadResult> pending;
};

/// Throws InputError when the file is no report, or one of another format version.
Report read_report(const fs::path& path);

/// A whole report, laid out as ReportWriter does.
std::string report_text(const Json& head, const std::vector<WorkloadResult>& workloads, const Json& tail);

/// Keeps a valid, sealed report on disk after every block, at a cost in proportion to the final size.
/// The caller has claimed the path. Two files take turns: the spare one gets the workloads it lacks appended, and is
/// then renamed over the report.
class ReportWriter {
 public:
  /// `head` has every key but "workloads", "summary" and "complete". `done` are workloads of an earlier attempt.
  ReportWriter(const fs::path& path, const Json& head, const Json& done);
  ReportWriter(const ReportWriter&) = delete;
  ReportWriter& operator=(const ReportWriter&) = delete;
  ~ReportWriter();

  void append(const Json& workload);
  /// Puts the workloads on disk, and after them the keys of `tail`.
  void publish(const Json& tail);
  /// The same, unless that would replace an earlier file with no result at all.
  void finish(const Json& tail);

  [[nodiscard]] uint64_t bytes_written() const { return bytes_written_; }

 private:
  [[nodiscard]] std::string what_is_kept() const;

  fs::path path_;
  fs::path spare_;
  std::error_code obstacle_;  // why the last step did not reach path_
  std::string body_;          // the file up to the end of the last workload
  Checksum body_checksum_;
  size_t workloads_ = 0;
  std::optional<size_t> kept_workloads_;  // in the file at path_, if that has any result of this run
  size_t published_bytes_ = 0;            // how much of body_ each file holds
  size_t spare_bytes_ = 0;
  uint64_t bytes_written_ = 0;
};

}  // namespace gsb

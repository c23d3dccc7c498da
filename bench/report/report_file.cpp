#include "bench/report/report_file.hpp"

#include <fmt/ranges.h>

#include "impl/base/bounds.hpp"
#include "impl/base/error.hpp"
#include "impl/os/os.hpp"

namespace gsb {
namespace {

// `"key": value` for each member, a line each.
std::string member_lines(const Json& object) {
  std::vector<std::string> lines;
  for (const auto& [key, value] : object.items()) lines.push_back(dump_json(key) + ": " + dump_json(value));
  return fmt::format("{}", fmt::join(lines, ",\n"));
}

}  // namespace

Report read_report(const fs::path& path) {
  const std::string file = to_text(path);
  Report report;
  report.json = parse_json(read_text(path, bounds::report_file_bytes), file);
  const Json& json = report.json;
  if (!json.is_object() || !json.contains("gsbench_format"))
    throw InputError("{}: not a gsbench report: it has no \"gsbench_format\"", file);
  if (json["gsbench_format"].is_string())
    throw InputError("{}: 'gsbench_format' is written as text: it must be a number, without the quotes", file);
  if (json["gsbench_format"] != report_format) {
    throw InputError(
        "{}: is in report format {}, but this gsbench reads format {}; use the gsbench that wrote it, or a later one",
        file, dump_json(json["gsbench_format"]), report_format);
  }
  try {
    const bool typed = json.at("workloads").is_array() && json.at("complete").is_boolean() &&
                       json.at("timer").at("method").is_string() && json.at("device").at("renderer").is_string() &&
                       json.at("device").at("version").is_string();
    if (!typed) throw std::invalid_argument("workloads, complete, timer or device is of the wrong type");
    for (const Json& workload : json["workloads"]) report.workloads.push_back(workload_from_json(workload));
    for (const Json& workload : json.value("pending", Json::array()))
      report.pending.push_back(workload_from_json(workload));
  } catch (const std::exception& error) {
    throw InputError("{}: the report is damaged: {}", file, error.what());
  }
  return report;
}

std::string report_text(const Json& head, const std::vector<WorkloadResult>& workloads, const Json& tail) {
  std::vector<std::string> lines;
  lines.reserve(workloads.size());
  for (const WorkloadResult& workload : workloads) lines.push_back(dump_json(workload_to_json(workload)));
  return sealed(fmt::format("{{\n{},\n\"workloads\": [\n{}\n],\n{}\n}}\n", member_lines(head), fmt::join(lines, ",\n"),
                            member_lines(tail)),
                FileFormat::JsonObject);
}

ReportWriter::ReportWriter(const fs::path& path, const Json& head, const Json& done)
    : path_(prepare_output(path)),
      spare_(hidden_sibling(path_, "spare")),
      body_("{\n" + member_lines(head) + ",\n\"workloads\": ["),
      body_checksum_(body_) {
  std::error_code ignored;
  fs::remove(spare_, ignored);  // left by a run that was killed, and perhaps still linked to its report
  for (const Json& workload : done) append(workload);
  if (workloads_ > 0) kept_workloads_ = workloads_;
  // An earlier file of this name stays until there is a result to put in its place.
  if (!fs::exists(path_, ignored)) publish({{"complete", false}});
}

ReportWriter::~ReportWriter() {
  std::error_code ignored;
  fs::remove(spare_, ignored);
}

void ReportWriter::append(const Json& workload) {
  const std::string line = (workloads_++ == 0 ? "\n" : ",\n") + dump_json(workload);
  body_ += line;
  body_checksum_.add(line);
}

void ReportWriter::finish(const Json& tail) {
  if (workloads_ > 0 || published_bytes_ > 0) publish(tail);
  if (!obstacle_) return;
  fs::path other = path_;
  std::error_code ignored;
  for (int number = 2; fs::exists(other, ignored); ++number)
    other.replace_filename(to_path(fmt::format("{}-{}{}", to_text(path_.stem()), number, to_text(path_.extension()))));
  throw InputError("cannot write {}: {}{}", to_text(path_), obstacle_.message(),
                   os::replace_file(spare_, other) ? "" : "; the report is in " + to_text(other) + " instead");
}

void ReportWriter::publish(const Json& tail) {
  const std::string ending = "\n],\n" + member_lines(tail);
  const std::string missing =
      body_.substr(spare_bytes_) + ending + seal_for(Checksum(body_checksum_).add(ending), FileFormat::JsonObject);
  if (const std::error_code failure = write_at(spare_, spare_bytes_, missing)) {
    std::error_code ignored;
    fs::remove(spare_, ignored);
    throw InputError("cannot write {}: {}; {}", to_text(path_), failure.message(), what_is_kept());
  }
  bytes_written_ += missing.size();

  // A second name keeps the outgoing file alive as the next spare. Without hard links, the next spare starts anew.
  // A file that the user has linked elsewhere is theirs, and is not written to again.
  const fs::path outgoing = hidden_sibling(path_, "last");
  std::error_code error;
  fs::remove(outgoing, error);
  bool kept = published_bytes_ > 0 && os::can_reuse_file(path_);
  if (kept) fs::create_hard_link(path_, outgoing, error);
  kept = kept && !error;
  obstacle_ = os::replace_file(spare_, path_);
  if (obstacle_) {  // an editor may hold it: the run goes on, and the next step tries again
    fs::remove(outgoing, error);
    spare_bytes_ = body_.size();
    return;
  }
  if (kept) fs::rename(outgoing, spare_, error);
  spare_bytes_ = kept && !error ? published_bytes_ : 0;
  published_bytes_ = body_.size();
  if (workloads_ > 0 || tail.contains("pending")) kept_workloads_ = workloads_;
}

std::string ReportWriter::what_is_kept() const {
  if (kept_workloads_)
    return fmt::format(
        "it keeps the results of its last update ({} workloads finished), and --resume goes on from there",
        *kept_workloads_);
  std::error_code ignored;
  return published_bytes_ == 0 && fs::exists(path_, ignored) ? "no result was saved, and the earlier file is as it was"
                                                             : "no result was saved";
}

}  // namespace gsb

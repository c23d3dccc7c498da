#include "bench/run/outputs.hpp"

#include <spdlog/spdlog.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <regex>

#include "impl/base/error.hpp"
#include "impl/base/json.hpp"
#include "impl/base/seal.hpp"
#include "impl/base/text.hpp"

namespace gsb {
namespace {

constexpr const char* list_prefix = ".gsbench-";

[[noreturn]] void refuse_replacing(const fs::path& path, bool was_edited) {
  throw InputError("{}: already exists, and {}; write elsewhere, or add --force to replace it", to_text(path),
                   was_edited ? "was edited since gsbench wrote it" : "gsbench has no record of writing it");
}

// An empty file, such as mktemp makes, has nothing to lose.
bool holds_nothing(const fs::path& path) {
  require_file_or_nothing(path);
  std::error_code ignored;
  return !fs::exists(path, ignored) || fs::is_empty(path, ignored);
}

// Parsing a large report would take a thousand times as long.
bool is_unfinished_report(const std::string& text) {
  const std::string key = "\"complete\"";
  const size_t at = text.rfind(key);
  constexpr size_t most_spacing = 32;
  return at != std::string::npos && text.find("\"gsbench_format\"") != std::string::npos &&
         std::regex_search(text.substr(at + key.size(), most_spacing), std::regex(R"(^\s*:\s*false)"));
}

// Nothing if the file is no such list.
std::optional<std::multimap<std::string, std::string>> read_checksums(const fs::path& list) {
  const Json json = Json::parse(read_if_possible(list).value_or(""), nullptr, false);
  if (!json.is_object() || !std::ranges::all_of(json, &Json::is_string)) return std::nullopt;
  std::multimap<std::string, std::string> checksums;
  for (const auto& entry : json.items()) checksums.emplace(entry.key(), entry.value().get<std::string>());
  return checksums;
}

bool is_as_listed(const std::multimap<std::string, std::string>& list, const fs::path& root, const std::string& file) {
  const std::optional<std::string> content = read_if_possible(root / to_path(file));
  if (!content) return false;
  const std::string checksum = Checksum(*content).text();
  const auto [first, last] = list.equal_range(file);
  return std::any_of(first, last, [&](const auto& entry) { return entry.second == checksum; });
}

}  // namespace

void OutputGuard::require_replaceable(const fs::path& path) const {
  refuse_overwriting_input(path, inputs);
  if (holds_nothing(path) || force) return;
  const std::string content = read_if_possible(path).value_or("");
  if (is_unfinished_report(content))
    throw InputError(
        "{}: is an unfinished report; add --resume to the command that began it to go on, or add --force to replace it",
        to_text(path));
  if (const Seal seal = seal_of(content); seal != Seal::Intact) refuse_replacing(path, seal == Seal::Broken);
}

void OutputGuard::require_resumable(const fs::path& report) const {
  refuse_overwriting_input(report, inputs);
  if (force) return;
  const std::string content = read_if_possible(report).value_or("");
  if (!is_unfinished_report(content)) return require_replaceable(report);
  if (seal_of(content) == Seal::Broken)
    throw InputError("{}: was edited since gsbench wrote it, and --resume may lose the edit; add --force to go on",
                     to_text(report));
}

OutputFolder::OutputFolder(fs::path root, const std::string& name, const std::string& superseded, OutputGuard guard)
    : root_(std::move(root)), list_(root_ / to_path(list_prefix + name)), guard_(std::move(guard)) {
  std::error_code ignored;
  if (fs::exists(root_, ignored) && !fs::is_directory(root_, ignored))
    throw InputError("cannot write {}: it is not a folder", to_text(root_));
  for (const fs::directory_entry& entry : fs::directory_iterator(root_, ignored)) {
    const std::string file = to_text(entry.path().filename());
    if (!file.starts_with(list_prefix)) continue;
    std::optional<Checksums> checksums = read_checksums(entry.path());
    const bool is_own = file == list_prefix + name;
    if (!checksums) {
      if (is_own) guard_.require_replaceable(list_);
      continue;
    }
    const bool is_superseded = !is_own && file == list_prefix + superseded;
    if (is_superseded) superseded_list_ = entry.path();
    (is_own || is_superseded ? earlier_ : others_).merge(*checksums);
  }
}

bool OutputFolder::has_own_list() const {
  std::error_code ignored;
  return fs::exists(list_, ignored);
}

bool OutputFolder::is_taken(const std::string& file) const {
  return std::ranges::any_of(others_, [&](const auto& entry) { return lower(entry.first) == lower(file); });
}

// Letter case does not tell two files apart on Windows and macOS, nor in Unity anywhere.
bool OutputFolder::clashes_with(const std::string& file, const std::string& content) const {
  return std::ranges::any_of(others_, [&](const auto& entry) {
    return lower(entry.first) == lower(file) && (entry.first != file || entry.second != Checksum(content).text());
  });
}

bool OutputFolder::clashes_with(const FileContents& files) const {
  return std::ranges::any_of(files, [&](const auto& file) { return clashes_with(file.first, file.second); });
}

void OutputFolder::require_replaceable(const std::string& file) const {
  const fs::path path = root_ / to_path(file);
  refuse_overwriting_input(path, guard_.inputs);
  if (holds_nothing(path) || guard_.force || is_as_listed(earlier_, root_, file)) return;
  refuse_replacing(path, earlier_.contains(file) || others_.contains(file));
}

void OutputFolder::require_unchanged() const {
  for (const auto& entry : earlier_) require_replaceable(entry.first);
}

void OutputFolder::write(const FileContents& files) const {
  std::vector<FileToWrite> writes;
  Json list = Json::object();
  for (const auto& [file, content] : files) {
    const fs::path path = root_ / to_path(file);
    refuse_overwriting_input(path, guard_.inputs);
    if (read_if_possible(path) == content) {
      // A file of the user's that happens to be the same stays theirs, so that no later export removes it.
      if (!guard_.force && !earlier_.contains(file) && !others_.contains(file)) continue;
    } else if (!guard_.force && is_as_listed(others_, root_, file)) {
      throw InputError(
          "{}: another export in this folder needs it as it is; write elsewhere, or add --force to replace it",
          to_text(path));
    } else {
      require_replaceable(file);
    }
    writes.push_back({path, content});
    list[file] = Checksum(content).text();
  }
  const std::string list_text = dump_json(list, 1) + "\n";
  writes.push_back({list_, list_text});
  write_files(writes);
  for (const auto& entry : earlier_) {
    if (!files.contains(entry.first) && !others_.contains(entry.first)) remove_stale(entry.first);
  }
  if (!superseded_list_.empty()) fs::remove(superseded_list_);
}

void OutputFolder::remove_stale(const std::string& file) const {
  const fs::path path = root_ / to_path(file);
  std::error_code error;
  // The list may have come with a stranger's folder.
  const fs::path inside = fs::relative(path, root_, error);
  if (inside.empty() || *inside.begin() == ".." || !fs::exists(path, error) || is_among(path, guard_.inputs)) return;
  if (!is_as_listed(earlier_, root_, file)) {
    spdlog::warn("{} is no part of this output, and stays because it was edited", to_text(path));
    return;
  }
  fs::remove(path);
  for (fs::path folder = inside.parent_path(); !folder.empty(); folder = folder.parent_path())
    fs::remove(root_ / folder, error);  // which fails unless it is empty
}

}  // namespace gsb

#include "impl/base/files.hpp"

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <random>

#include "impl/base/bounds.hpp"
#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/os/os.hpp"

namespace gsb {
namespace {

std::error_code last_system_error() { return {errno != 0 ? errno : EIO, std::generic_category()}; }

// No other process has its name.
fs::path draft_of(const fs::path& path) {
  static const unsigned number = std::random_device()();
  return hidden_sibling(path, fmt::format("{:x}.tmp", number));
}

}  // namespace

fs::path to_path(std::string_view utf8) {
  // A name in a shader may have any bytes, and Windows has no path for them.
  const std::string name = os::is_windows() ? valid_utf8(utf8) : std::string(utf8);
  return std::u8string(name.begin(), name.end());
}

std::string to_text(const fs::path& path) {
  const std::u8string text = path.generic_u8string();
  return {text.begin(), text.end()};
}

std::string read_file(const fs::path& path, uint64_t max_bytes) {
  const std::string name = to_text(path);
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (status.type() == fs::file_type::not_found) {
    const bool is_garbled = valid_utf8(name).find(replacement_character) != std::string::npos;
    throw InputError("{}: no such file{}", name,
                     is_garbled ? "; its name is not in UTF-8, so save the file that names it as UTF-8" : "");
  }
  if (error) throw InputError("{}: {}", name, error.message());
  if (fs::is_directory(status)) throw InputError("{}: is a folder, not a file", name);
  if (!fs::is_regular_file(status)) throw InputError("{}: is not a regular file", name);
  const uint64_t size = fs::file_size(path);
  if (size > max_bytes) {
    throw InputError("{}: {} is over the file size limit of {}", name, byte_size(size), byte_size(max_bytes));
  }
  std::string bytes(size, '\0');
  std::ifstream file(path, std::ios::binary);
  if (!file.read(bytes.data(), static_cast<std::streamsize>(size))) {
    throw InputError("{}: cannot be read: {}", name, last_system_error().message());
  }
  return bytes;
}

std::string read_text(const fs::path& path, uint64_t max_bytes) {
  return decode_text(read_file(path, max_bytes), to_text(path));
}

fs::path hidden_sibling(const fs::path& path, std::string_view suffix) {
  return path.parent_path() / to_path(fmt::format(".{}.{}", to_text(path.filename()), suffix));
}

std::optional<std::string> read_if_possible(const fs::path& path) {
  try {
    return read_file(path, bounds::mesh_file_bytes);  // no kind of output is larger than a mesh
  } catch (const InputError&) {
    return std::nullopt;
  }
}

void require_file_or_nothing(const fs::path& path) {
  std::error_code error;
  if (!path.has_filename() || (fs::exists(path, error) && !fs::is_regular_file(path, error))) {
    throw InputError("cannot write {}: it is not a regular file", to_text(path));
  }
}

fs::path prepare_output(const fs::path& path) {
  require_file_or_nothing(path);
  std::error_code error;
  fs::path target = fs::is_symlink(path, error) ? fs::weakly_canonical(path, error) : path;
  error.clear();
  if (target.has_parent_path()) fs::create_directories(target.parent_path(), error);
  const fs::path trial = draft_of(target);
  if (!error) error = write_at(trial, 0, "trial");
  std::error_code ignored;
  fs::remove(trial, ignored);
  if (error) throw InputError("cannot write {}: {}", to_text(path), error.message());
  return target;
}

std::shared_ptr<const void> claim_output(const fs::path& path) {
  const auto lock = os::lock_file(fs::absolute(hidden_sibling(prepare_output(path), "lock")));
  if (!lock)
    throw InputError("cannot write {}: another gsbench is writing it; wait for that one, or name another file",
                     to_text(path));
  return *lock;
}

bool is_among(const fs::path& path, const std::vector<std::string>& files) {
  std::error_code ignored;
  return std::ranges::any_of(files,
                             [&](const std::string& file) { return fs::equivalent(path, to_path(file), ignored); });
}

void refuse_overwriting_input(const fs::path& output, const std::vector<std::string>& inputs) {
  if (is_among(output, inputs)) throw InputError("cannot write {}: it is an input of this command", to_text(output));
}

std::error_code write_at(const fs::path& path, uint64_t offset, std::string_view bytes) {
  std::ofstream file(path, std::ios::binary | (offset == 0 ? std::ios::trunc : std::ios::in));
  if (!file) return last_system_error();
  file.seekp(static_cast<std::streamoff>(offset));
  file.write(bytes.data(), static_cast<std::streamsize>(bytes.size()));
  file.close();
  if (!file) return last_system_error();
  std::error_code error;
  fs::resize_file(path, offset + bytes.size(), error);
  return error || os::sync_file(path) ? error : last_system_error();
}

void write_file(const fs::path& path, std::string_view bytes) { write_files({{path, bytes}}); }

void write_files(const std::vector<FileToWrite>& files) {
  std::vector<fs::path> targets;
  targets.reserve(files.size());
  for (const FileToWrite& file : files) targets.push_back(prepare_output(file.path));
  const auto check = [&](const FileToWrite& file, std::error_code error) {
    if (!error) return;
    std::error_code ignored;
    for (const fs::path& target : targets) fs::remove(draft_of(target), ignored);
    throw InputError("cannot write {}: {}", to_text(file.path), error.message());
  };
  for (size_t i = 0; i < files.size(); ++i) check(files[i], write_at(draft_of(targets[i]), 0, files[i].bytes));
  for (size_t i = 0; i < files.size(); ++i) check(files[i], os::replace_file(draft_of(targets[i]), targets[i]));
}

}  // namespace gsb

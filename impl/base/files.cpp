#include "impl/base/files.hpp"

#include <cerrno>
#include <fstream>
#include <random>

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

fs::path to_path(std::string_view utf8) { return std::u8string(utf8.begin(), utf8.end()); }

std::string to_text(const fs::path& path) {
  const std::u8string text = path.generic_u8string();
  return {text.begin(), text.end()};
}

std::string read_file(const fs::path& path, uint64_t max_bytes) {
  const std::string name = to_text(path);
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (status.type() == fs::file_type::not_found) throw InputError("{}: no such file", name);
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

fs::path prepare_output(const fs::path& path) {
  std::error_code error;
  if (!path.has_filename() || (fs::exists(path, error) && !fs::is_regular_file(path, error))) {
    throw InputError("cannot write {}: it is not a regular file", to_text(path));
  }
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

void refuse_overwriting_input(const fs::path& output, const std::vector<std::string>& inputs) {
  for (const std::string& file : inputs) {
    std::error_code ignored;
    if (fs::equivalent(output, to_path(file), ignored))
      throw InputError("cannot write {}: it is an input of this command", to_text(output));
  }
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

void write_file(const fs::path& path, std::string_view bytes) {
  const fs::path target = prepare_output(path);
  const fs::path draft = draft_of(target);
  std::error_code error = write_at(draft, 0, bytes);
  if (!error) error = os::replace_file(draft, target);
  if (!error) return;
  std::error_code ignored;
  fs::remove(draft, ignored);
  throw InputError("cannot write {}: {}", to_text(path), error.message());
}

}  // namespace gsb

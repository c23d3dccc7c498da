// Whole-file reading and writing. Paths in strings are UTF-8 on every platform.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

namespace gsb {

namespace fs = std::filesystem;

fs::path to_path(std::string_view utf8);
std::string to_text(const fs::path& path);

/// The file's bytes. Throws InputError when it is missing, unreadable, no regular file or over `max_bytes`.
std::string read_file(const fs::path& path, uint64_t max_bytes);

/// read_file, then decode_text.
std::string read_text(const fs::path& path, uint64_t max_bytes);

/// The bytes of a file that may be an earlier output. Nothing where read_file would throw.
std::optional<std::string> read_if_possible(const fs::path& path);

/// Throws InputError if `path` is a folder, a device or the like.
void require_file_or_nothing(const fs::path& path);

/// Makes the folder of `path` and proves that a file can be put there, leaving any existing file alone.
/// Returns the path to write to, which differs when `path` is a symbolic link.
fs::path prepare_output(const fs::path& path);

/// prepare_output, and keeps every other gsbench from claiming the file for as long as the result lives.
[[nodiscard]] std::shared_ptr<const void> claim_output(const fs::path& path);

/// Whether `path` is one of `files`, under whatever name.
bool is_among(const fs::path& path, const std::vector<std::string>& files);

/// Throws InputError if `output` is among `inputs`.
void refuse_overwriting_input(const fs::path& output, const std::vector<std::string>& inputs);

/// Writes `bytes` at `offset`, cuts the file after them and waits for the disk.
[[nodiscard]] std::error_code write_at(const fs::path& path, uint64_t offset, std::string_view bytes);

/// Replaces the file atomically: a failure leaves what was there.
void write_file(const fs::path& path, std::string_view bytes);

struct FileToWrite {
  fs::path path;
  std::string_view bytes;
};

/// write_file for each, in order. None is replaced until the disk has taken them all.
void write_files(const std::vector<FileToWrite>& files);

/// A hidden neighbour of `path`, for work in progress.
fs::path hidden_sibling(const fs::path& path, std::string_view suffix);

}  // namespace gsb

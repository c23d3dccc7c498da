// Whole-file reading and writing. Paths in strings are UTF-8 on every platform.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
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

/// Makes the folder of `path` and proves that a file can be put there, leaving any existing file alone.
/// Returns the path to write to, which differs when `path` is a symbolic link.
fs::path prepare_output(const fs::path& path);

/// prepare_output, and keeps every other gsbench from claiming the file for as long as the result lives.
[[nodiscard]] std::shared_ptr<const void> claim_output(const fs::path& path);

/// Throws InputError if `output` is one of `inputs`, under whatever name.
void refuse_overwriting_input(const fs::path& output, const std::vector<std::string>& inputs);

/// Writes `bytes` at `offset`, cuts the file after them and waits for the disk.
[[nodiscard]] std::error_code write_at(const fs::path& path, uint64_t offset, std::string_view bytes);

/// Replaces the file atomically: a failure leaves what was there.
void write_file(const fs::path& path, std::string_view bytes);

/// A hidden neighbour of `path`, for work in progress.
fs::path hidden_sibling(const fs::path& path, std::string_view suffix);

}  // namespace gsb

// A sealed file ends in a checksum of all that comes before, in a place that its format sets aside for such things.
// So gsbench can tell its own unchanged output from any other file, wherever that has been copied to.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "impl/base/files.hpp"

namespace gsb {

/// CRC-32, because it can be continued as a file grows, and Python's zlib has it too.
class Checksum {
 public:
  explicit Checksum(std::string_view bytes = {}) { add(bytes); }
  Checksum& add(std::string_view bytes);
  [[nodiscard]] uint32_t value() const { return value_; }
  /// "crc32:" and eight hexadecimal digits.
  [[nodiscard]] std::string text() const;

 private:
  uint32_t value_ = 0;
};

/// Text takes a last line that begins with "#", which is a comment in OBJ.
enum class FileFormat { JsonObject, Png, Text, Markdown };

/// A JSON object must have members.
std::string sealed(std::string content, FileFormat format);

/// The end of a sealed file, given the checksum of the rest. For JSON, the rest ends with the last member's value.
std::string seal_for(Checksum rest, FileFormat format);

enum class Seal { None, Broken, Intact };
Seal seal_of(std::string_view file);

/// Whether there is such a file, with its seal intact.
bool is_own_and_unchanged(const fs::path& path);

}  // namespace gsb

// The files of a zip archive that lies in memory, through libzip.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

struct zip;

namespace gsb {

class ZipArchive {
 public:
  /// `bytes` must outlive the archive. Throws InputError, naming `file`.
  ZipArchive(std::string_view bytes, std::string file);

  /// The content under `name`, in either case of letters, or nothing if there is no such entry.
  [[nodiscard]] std::optional<std::string> read(const std::string& name) const;

 private:
  std::string file_;
  std::shared_ptr<zip> zip_;
};

}  // namespace gsb

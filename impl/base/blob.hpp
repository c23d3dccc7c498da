// Bytes of a known length from a file, which stay deflated until they are needed.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace gsb {

/// Nothing unless `stream` is a zlib stream of exactly `size` bytes.
std::optional<std::string> inflated(std::string_view stream, uint64_t size);

class Blob {
 public:
  Blob() = default;
  /// `stored` is the content of `file`: a zlib stream if that ends in ".zlib". Throws InputError unless it gives `size`
  /// bytes.
  Blob(std::shared_ptr<const std::string> stored, const std::string& file, uint64_t size);

  [[nodiscard]] bool empty() const { return stored_ == nullptr; }
  [[nodiscard]] uint64_t size() const { return size_; }
  [[nodiscard]] std::string bytes() const;

 private:
  std::shared_ptr<const std::string> stored_;
  uint64_t size_ = 0;
  bool is_deflated_ = false;
};

}  // namespace gsb

// Reads the files of bytes that a manifest names, and makes them part of the effect's hash.
#pragma once

#include "impl/effect/effect.hpp"

namespace gsb {

class DataFiles {
 public:
  DataFiles(std::string folder, Effect& effect) : folder_(std::move(folder)), effect_(effect) {}

  [[nodiscard]] std::string path_of(const std::string& name) const;
  /// Both fail at `place`.
  std::string read(const std::string& name, const JsonNode& place);
  Blob read_exactly(const JsonNode& name, uint64_t bytes);

 private:
  std::string folder_;
  Effect& effect_;
  uint64_t held_bytes_ = 0;
};

}  // namespace gsb

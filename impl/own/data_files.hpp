// Reads the files of bytes that a manifest names, and makes them part of the effect's hash.
#pragma once

#include "impl/effect/effect.hpp"
#include "impl/own/sources.hpp"

namespace gsb {

class DataFiles {
 public:
  DataFiles(EffectFolder folder, Effect& effect) : folder_(std::move(folder)), effect_(effect) {}

  [[nodiscard]] std::string path_of(const std::string& name) const { return folder_.path_of(name); }
  /// Both fail at `place`.
  std::shared_ptr<const std::string> read(const std::string& name, const JsonNode& place);
  Blob read_exactly(const JsonNode& name, uint64_t bytes);

 private:
  EffectFolder folder_;
  Effect& effect_;
  uint64_t held_bytes_ = 0;
};

}  // namespace gsb

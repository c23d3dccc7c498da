// `new` works in a hidden folder, and moves the result into place once it is whole.
#pragma once

#include "impl/base/files.hpp"

namespace gsb {

class DraftFolder {
 public:
  /// Throws InputError unless `folder` is new or empty, or `force` is given.
  DraftFolder(std::string folder, bool force);
  DraftFolder(const DraftFolder&) = delete;
  DraftFolder& operator=(const DraftFolder&) = delete;
  ~DraftFolder();

  /// What is put here becomes the folder. It has the same last name, which is the effect's.
  [[nodiscard]] fs::path content() const { return hidden_ / "content" / target_.filename(); }
  /// For files that are not to stay.
  [[nodiscard]] fs::path scratch() const { return hidden_ / "scratch"; }
  /// `message` with the folder's own name in place of the hidden one.
  [[nodiscard]] std::string with_final_name(std::string message) const;

  /// Throws Interrupted if that has happened by now, and InputError rather than replace one of `inputs`.
  void publish(const std::vector<std::string>& inputs) const;

 private:
  void require_room() const;

  std::string folder_;  // as the user wrote it
  bool force_;
  fs::path target_;
  fs::path hidden_;
  std::shared_ptr<const void> lock_;
};

}  // namespace gsb

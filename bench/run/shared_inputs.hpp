// Large inputs are made once, by the run, in memory that every worker can read.
#pragma once

#include <deque>

#include "bench/run/messages.hpp"

namespace gsb {

class SharedInputs {
 public:
  /// Has no name if the worker should make the input itself: it is small, over `budget_bytes`, or cannot be shared.
  SharedInput share(const InputRecipe& recipe, uint64_t primitives, uint64_t budget_bytes);

  /// What has been read of an effect's folder. It has no block if that is little, or cannot be shared.
  FolderRequest share_folder(const Effect& effect);

 private:
  struct Entry {
    InputRecipe recipe;
    SharedInput input;
    std::shared_ptr<const void> owner;
  };
  std::deque<Entry> recent_;                                                              // the last used first
  std::map<SharedFiles, std::pair<FolderRequest, std::shared_ptr<const void>>> folders_;  // each with its block
};

/// In a worker. Nothing if it has no name, or cannot be read.
std::optional<MadeInput> open_shared_input(const SharedInput& input, const InputRecipe& recipe);

/// In a worker. Null if its block cannot be read.
SharedFiles open_shared_folder(const FolderRequest& request, std::string_view body);

}  // namespace gsb

#include "bench/cli/draft_folder.hpp"

#include <algorithm>

#include "impl/base/channel.hpp"
#include "impl/base/error.hpp"
#include "impl/base/seal.hpp"
#include "impl/os/os.hpp"

namespace gsb {
namespace {

constexpr const char* draft_prefix = ".gsbench-draft-";

// The nearest folder above, so that even a kill leaves nothing in the user's. But no file can be moved into a mount
// point, and the folder above may not be the user's to write in.
fs::path place_for_draft(const fs::path& target, const std::string& name) {
  std::error_code error;
  fs::path above = target.parent_path();
  while (!fs::exists(above, error) && above.has_relative_path()) above = above.parent_path();
  if (!fs::exists(target, error)) return above;
  const std::string trial = name + ".trial";
  fs::create_directory(target / trial, error);
  if (!error) fs::rename(target / trial, above / trial, error);
  fs::path place = error ? target : above;
  fs::remove(place / trial, error);
  return place;
}

}  // namespace

DraftFolder::DraftFolder(std::string folder, bool force)
    : folder_(std::move(folder)), force_(force), target_(fs::weakly_canonical(fs::absolute(to_path(folder_)))) {
  if (!target_.has_filename()) target_ = target_.parent_path();
  require_room();
  // The same name each time, so that what a killed `new` has left is cleared away by the next.
  const std::string name = fmt::format("{}{:08x}", draft_prefix, Checksum(to_text(target_)).value());
  hidden_ = place_for_draft(target_, name) / name;
  const auto lock = os::lock_file(hidden_.parent_path() / (name + ".lock"));
  if (!lock) throw InputError("cannot write {}: another gsbench is writing it", folder_);
  lock_ = *lock;
  std::error_code ignored;
  fs::remove_all(hidden_, ignored);
}

DraftFolder::~DraftFolder() {
  std::error_code ignored;
  fs::remove_all(hidden_, ignored);
}

void DraftFolder::require_room() const {
  std::error_code ignored;
  if (!fs::exists(target_, ignored)) return;
  if (!fs::is_directory(target_, ignored)) throw InputError("{}: already exists, and is not a folder", folder_);
  if (force_) return;
  for (const fs::directory_entry& entry : fs::directory_iterator(target_)) {
    const std::string name = to_text(entry.path().filename());
    if (!name.starts_with(draft_prefix))
      throw InputError(
          "{}: already exists, and holds {}; give a new or empty folder, or add --force to replace the files that "
          "`new` writes",
          folder_, name);
  }
}

std::string DraftFolder::with_final_name(std::string message) const {
  const std::string name = to_text((to_path(folder_) / "").parent_path());
  for (const std::string& hidden : {to_text(content()), to_text(scratch())}) {
    for (size_t at = 0; (at = message.find(hidden, at)) != std::string::npos; at += name.size())
      message.replace(at, hidden.size(), name);
  }
  return message;
}

void DraftFolder::publish(const std::vector<std::string>& inputs) const {
  if (os::interrupted()) throw Interrupted();
  require_room();
  const auto move_into_place = [&](const fs::path& from, const fs::path& to) {
    std::error_code error;
    fs::create_directories(to.parent_path(), error);
    if (!error) error = os::replace_file(from, to);
    if (error) throw InputError("cannot write {}: {}", with_final_name(to_text(from)), error.message());
  };
  if (!fs::exists(target_)) return move_into_place(content(), target_);

  // A folder of the user's stays the one that it is: a shell may be in it.
  std::vector<fs::path> files;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(content())) {
    if (entry.is_directory()) continue;
    files.push_back(entry.path().lexically_relative(content()));
    refuse_overwriting_input(to_path(folder_) / files.back(), inputs);
    require_file_or_nothing(to_path(folder_) / files.back());
  }
  // Until its manifest is there, nothing takes a folder for an effect.
  std::partition(files.begin(), files.end(), [](const fs::path& file) { return file.filename() != "effect.json"; });
  for (const fs::path& file : files) move_into_place(content() / file, target_ / file);
}

}  // namespace gsb

// The case that the viewer shows. A change that fails leaves the last good version on screen.
#pragma once

#include "bench/measure/admission.hpp"
#include "impl/base/files.hpp"

namespace gsb {

/// What the user has chosen.
struct ViewChoice {
  SharedEffect effect;
  Values values;
  std::string technique;
};

class LiveCase {
 public:
  /// Throws if the first choice does not work.
  LiveCase(Device& device, ViewChoice choice, Assets assets, Size size, uint64_t budget_bytes);

  /// Rebuilds only when more than uniforms have changed.
  void choose(const ViewChoice& choice);
  /// Switches to an effect, or reloads the present one.
  void load(const std::string& name_or_folder);
  /// Reloads a user's effect when one of its files has been saved.
  void watch_files();

  [[nodiscard]] const ViewChoice& choice() const { return choice_; }
  [[nodiscard]] Scene& scene() const { return *scene_; }
  [[nodiscard]] const Technique& technique() const { return *technique_; }
  [[nodiscard]] const std::string& error() const { return error_; }

 private:
  void build(const ViewChoice& choice, Size size);
  template <class Change>
  void attempt(Change change);
  [[nodiscard]] std::map<fs::path, fs::file_time_type> file_times() const;

  Device& device_;
  Assets assets_;
  uint64_t budget_bytes_;
  ViewChoice choice_;
  std::unique_ptr<Scene> scene_;
  std::unique_ptr<Technique> technique_;
  std::string error_;
  std::map<fs::path, fs::file_time_type> seen_times_;
};

}  // namespace gsb

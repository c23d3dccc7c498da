// The commands besides `run` and `verify`. Each returns the exit status, or throws.
#pragma once

#include "bench/cli/draft_folder.hpp"
#include "bench/report/compare/compare.hpp"
#include "bench/run/options.hpp"
#include "impl/adopt/stages.hpp"

namespace gsb {

int list_command(const std::vector<std::string>& effects, bool as_json);
int devices_command(const DeviceOptions& options);
int doctor_command(const DeviceOptions& options);

// These take one case from `options.selection`, and write `options.output`.
int render_command(const RunOptions& options);
int export_command(const RunOptions& options);
int shaders_command(const RunOptions& options);
int view_command(const RunOptions& options);

/// If it is handed files, the effect is made of those, and drawn once.
int new_command(const std::string& folder, const Handed& handed, const DeviceOptions& device, bool force);
bool is_capture(const Handed& handed);
/// Returns 1 if a draw is not the capture's.
int new_from_capture(const std::string& folder, const DraftFolder& draft, const Handed& handed,
                     const DeviceOptions& device);
/// `folder` is RenderDoc's for extensions; or empty, for the usual one.
int extension_command(const std::string& folder, bool force);

struct CompareOptions {
  std::string before;
  std::string after;
  double threshold_percent = 100 * CompareSettings{}.threshold;
  bool absolute = false;
  std::string format = "text";
  std::string output;
  bool force = false;
};
int compare_command(const CompareOptions& options);

/// The plan for a command that takes one workload. Throws InputError when the options give several.
Plan plan_one_workload(const RunOptions& options);

}  // namespace gsb

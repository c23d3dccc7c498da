// Runs scripts/gsbench_renderdoc, which is embedded in this program, or installs it as RenderDoc's extension.
#pragma once

#include <nlohmann/json.hpp>

#include "impl/base/files.hpp"
#include "impl/base/json.hpp"

namespace gsb {

/// Writes a folder in `scratch` for each of the capture's draws that `draws` chooses, and returns the module's account
/// of them. Throws InputError, also if RenderDoc is not there.
Json export_draws(const std::string& capture, const std::vector<std::string>& draws, const fs::path& scratch);

}  // namespace gsb

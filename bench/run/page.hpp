#pragma once

#include "bench/run/outputs.hpp"

namespace gsb {

/// Throws InputError if the page of `report` will be drawn, and gsbench-chart would then refuse to replace a file.
void require_replaceable_page(const fs::path& report, const OutputGuard& guard);

/// Has gsbench-chart draw the report's page, or says how to get that tool. A failure costs only the page.
/// In a build folder it does nothing: there, scripts/run does it.
void draw_page(const fs::path& report, bool force);

}  // namespace gsb

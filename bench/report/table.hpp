// Results as text for a terminal.
#pragma once

#include "bench/report/result.hpp"

namespace gsb {

using TextRows = std::vector<std::vector<std::string>>;

/// Pads each column to its widest cell. A row's last cell is never padded and does not widen its column.
std::string align_columns(const TextRows& rows, const std::string& indent);

/// The device's name, and plain warnings about what its times mean.
std::string describe_device(const Json& device);
std::string describe_timer(const Json& timer, bool with_evidence);

std::string workload_table(const WorkloadResult& workload, bool software);

}  // namespace gsb

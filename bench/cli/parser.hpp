// The command line.
#pragma once

#include <string>
#include <vector>

namespace gsb {

/// Parses `arguments`, runs the command, and returns its exit status.
int run_command_line(const std::vector<std::string>& arguments);

}  // namespace gsb

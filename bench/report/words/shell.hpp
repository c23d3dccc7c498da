// Command lines that can be pasted into a shell, whatever their words hold.
#pragma once

#include <string>
#include <vector>

#include "impl/os/os.hpp"

namespace gsb {

/// "gsbench", or $GSBENCH_COMMAND, which scripts/run sets because a checkout's program is not on the PATH.
std::string program_name();

/// The first word is the program.
std::string shell_command(const std::vector<std::string>& words, os::Shell shell);

/// A path that can be taken neither for an option nor for a built-in name.
std::string as_path(const std::string& path);

}  // namespace gsb

// Words that can be pasted into a shell, whatever they hold.
#pragma once

#include <string>

#include "impl/os/os.hpp"

namespace gsb {

std::string shell_word(const std::string& word, os::Shell shell);

}  // namespace gsb

// The GLSL that reads InputRecords that are not plain.
#pragma once

#include "impl/scene/input_records.hpp"

namespace gsb {

/// The pieces that stand in place of those of interface_glsl with the same names.
std::map<std::string, std::string> records_glsl(const Effect& effect, const InputRecords& records);

}  // namespace gsb

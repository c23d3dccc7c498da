// The GLSL that reads DrawRecords that are not plain.
#pragma once

#include "impl/scene/draw_records.hpp"

namespace gsb {

/// The pieces that stand in place of those of interface_glsl with the same names.
std::map<std::string, std::string> records_glsl(const Effect& effect, const DrawRecords& records);

}  // namespace gsb

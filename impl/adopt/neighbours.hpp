// Looks near a shader for the file that declares what it lacks.
#pragma once

#include "impl/base/files.hpp"

namespace gsb {

/// A few files with a shader's extension and no `main`, which have that word: those in the shader's folder first, and
/// then those within the folder above; and last those of another #version.
std::vector<std::string> files_that_may_declare(const std::string& name, const fs::path& shader);

}  // namespace gsb

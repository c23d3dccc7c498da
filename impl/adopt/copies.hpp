// Lays out the copies of a user's shaders in a new effect folder, which must stand alone.
#pragma once

#include "impl/adopt/stages.hpp"

namespace gsb {

/// Sets `adopted.contents` to every file that `adopted.shaders` may read, and points that at them. An #include that
/// would not find its copy, such as one of an absolute path, is changed so that it does. Throws InputError.
void copy_shaders(Adopted& adopted);

}  // namespace gsb

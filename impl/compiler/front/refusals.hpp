// Programs that gsbench cannot compare, whatever the driver thinks of them.
#pragma once

#include "impl/compiler/front/front_end.hpp"
#include "impl/compiler/front/module.hpp"

namespace gsb::compiler {

/// Throws InputError, naming the line, for a write to memory that cannot be verified, and for transform feedback.
void refuse_side_effects(const Module& module, const Glsl& text);

/// For a text that does not compile: throws InputError if a word in it tells why better than the compiler can.
void name_foreign_words(const StageCode& code, Stage stage);

/// Throws InputError.
void refuse_texture_handles(const StageCode& code);

}  // namespace gsb::compiler

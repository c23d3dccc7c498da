// Rewrites a preprocessed stage of any OpenGL dialect as core GLSL 4.50. The author's names and lines stay.
#pragma once

#include "impl/compiler/front/source.hpp"
#include "impl/gl/glsl.hpp"

namespace gsb::compiler {

/// A built-in variable of the compatibility profile becomes an ordinary one, with this in place of "gl_".
constexpr std::string_view legacy_prefix = "legacy_";

/// Why no driver can be given the stage as it is, to end "since ..."; or nothing. `expanded` begins with its #version.
std::string why_upgrade_is_needed(const Glsl& expanded, const Source& source);

/// Such as texture2D.
bool samples_in_old_words(const Glsl& expanded);

Glsl upgrade(const Glsl& expanded, Stage stage, const Source& source);

/// The names that it gives to variables whose own 4.50 has taken, each with the author's.
const std::map<std::string, std::string>& upgrade_aliases();

/// `code` is `lines` with changes within lines.
Glsl with_text(Glsl lines, std::string_view code);

}  // namespace gsb::compiler

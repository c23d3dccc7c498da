// Files that hold several stages, each after a line such as "#shader vertex".
#pragma once

#include <optional>

#include "impl/compiler/front/source.hpp"
#include "impl/gl/glsl.hpp"

namespace gsb::compiler {

/// The stage that a word in lower case stands for, as "vert" and "vs" do.
std::optional<Stage> stage_called(std::string_view word);

/// The stages that have a section, in order; none if the file has fewer than two.
std::vector<Stage> stages_with_sections(const Glsl& file);

/// Blanks the other stages' sections. What comes before the first belongs to all.
void keep_section(Glsl& file, Stage stage);

}  // namespace gsb::compiler

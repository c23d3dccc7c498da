// Files that hold several stages, each after a line such as "#shader vertex".
#pragma once

#include <optional>

#include "impl/compiler/front/source.hpp"
#include "impl/gl/glsl.hpp"

namespace gsb::compiler {

/// The stage that a word in lower case stands for, as "vert" and "vs" do.
std::optional<Stage> stage_called(std::string_view word);

struct Section {
  size_t line;
  std::optional<Stage> stage;
  std::string name{};  // "Text.GS", after "--"
};

/// In order; none unless two stages have one.
std::vector<Section> sections_of(const Glsl& file);

/// Blanks all but the stage's sections, or the one called `name` if there is such. What comes before the first stays.
/// Returns whether there is one of that name.
bool keep_section(Glsl& file, Stage stage, const std::string& name);

}  // namespace gsb::compiler

// Code under SHADER_STAGE_GEOMETRY, which the vertex stage must now see.
#pragma once

#include "bench/export/unity/forms.hpp"

namespace gsb::unity {

/// Unity defines it for the rewritten passes alone, which may share their code with others.
constexpr const char* merged_stages_keyword = "GSB_WITHOUT_GS";

/// The #ifs that the geometry function depends on, by their places: whether the vertex function does too.
using StageTests = std::map<std::string, bool>;

StageTests stage_tests_in(const std::vector<PassStudy>& studies);

/// Whether the author's code names any stage's macro.
bool tests_stages(const PassStudy& study);

/// The vertex stage takes the branch that the geometry stage took, and also its own where it needs that.
Glsl with_stages_merged(Glsl lines, const StageTests& tests);

/// Throws InputError unless both functions then still have the code that they had in their own stages.
void require_mergeable_stages(const Rewrite& rewrite);

}  // namespace gsb::unity

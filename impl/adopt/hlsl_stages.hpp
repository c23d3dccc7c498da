// Finds the stages among files of HLSL or in a .shader, and what `new` has to tell of them.
#pragma once

#include "impl/adopt/stages.hpp"

namespace gsb {

/// A manifest's "shaders" for those files; or nothing, if they are not HLSL. Throws InputError.
std::optional<Json> hlsl_shaders(const Handed& handed);

/// Adds the folders above the shader's, in which any pass or keyword finds an include, to "shaders".
void find_hlsl_include_folders(Json& shaders);

/// Adds the includes that are missing to "shaders", and tells the user in `findings`. Returns their survey.
std::shared_ptr<const compiler::Compiled> survey_hlsl(Json& shaders, std::vector<std::string>& findings);

/// Each stage as one file of HLSL for another compiler, by its name. Throws InputError.
std::map<std::string, std::string> whole_hlsl(Json shaders);

}  // namespace gsb

// Finds, by compiling, what an engine's loader does that the user has not said.
#pragma once

#include <nlohmann/json.hpp>

#include "impl/compiler/compiler.hpp"

namespace gsb {

/// Those of a manifest's "shaders", which may include files that are not there.
std::vector<compiler::Source> sources_to_survey(const Json& shaders);

/// Lists an included file as absent in a manifest's "shaders", and warns of it in `findings`.
void take_as_empty(const std::string& name, Json& shaders, std::vector<std::string>& findings);

/// Adds to a manifest's "shaders", and tells the user in `findings`. Returns their survey. Throws InputError.
std::shared_ptr<const compiler::Compiled> find_loaders_steps(Json& shaders, std::vector<std::string>& findings);

}  // namespace gsb

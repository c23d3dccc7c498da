// Finds the stages in the files that a user hands to `new`, and what each needs from a loader.
#pragma once

#include <nlohmann/json.hpp>

#include "impl/compiler/compiler.hpp"

namespace gsb {

/// Each of these but an include folder may begin with "vertex:", "geometry:" or "fragment:", for that stage alone.
struct Handed {
  std::vector<std::string> files;
  std::vector<std::string> defines;  // NAME or NAME=VALUE
  std::vector<std::string> include_folders;
  std::vector<std::string> prefixes;
  std::vector<std::string> entries;
  std::vector<std::string> sections;
  std::string pass;
  std::vector<std::string> draws;  // of a capture: events, or "all"
  bool writes_hlsl = false;        // for another compiler, in place of an effect
};

/// "geometry:NAME" gives that stage and "NAME"; without a stage, the first is empty.
std::pair<std::string, std::string> for_stage(const std::string& text);

struct Adopted {                                // NOLINT(bugprone-exception-escape): an empty Json does not throw
  Json shaders;                                 // for the manifest, beside the copies
  std::map<std::string, std::string> contents;  // of those, by their names in the new folder
  std::shared_ptr<const compiler::Compiled> survey;
  std::vector<std::string> findings;  // for the user
  Json state;                         // as far as the shaders' file says it
  Effect supplied;                    // with the parameters and the feeds that the shaders' engine has
};

/// A manifest's "shaders", as far as the user has said them. Both throw InputError.
Json handed_shaders(const Handed& handed);
Adopted adopt_stages(const Handed& handed);

}  // namespace gsb

// The C# component and the README of a folder for Unity.
#pragma once

#include "bench/export/folder.hpp"
#include "bench/export/unity/pace.hpp"

namespace gsb::unity {

struct Outcome {
  const Rewrite& rewrite;
  const Written& written;
  const ReadBack& main_pass;
  const TechniqueInfo& technique;
  size_t materials;  // with which a pass was compared to its original
  std::vector<std::string> unverified;
  Pace pace;
  bool is_software = false;
};

/// "pass 2 (Outline)", with its SubShader if there are several, and its shader if that is not the effect's.
std::string title_of(const Rewrite& rewrite, const hlsl::ShaderLab& shader, const hlsl::Pass& pass);

/// With the remarks that the command prints.
void add_script_and_readme(const Outcome& outcome, Folder& folder);

}  // namespace gsb::unity

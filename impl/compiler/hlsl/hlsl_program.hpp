// The stages of a program in HLSL, plain or within Unity's ShaderLab, on their way to GLSL.
#pragma once

#include "impl/compiler/hlsl/files.hpp"
#include "impl/compiler/hlsl/link.hpp"
#include "impl/effect/authors_api.hpp"

namespace gsb::compiler::hlsl {

class HlslProgram {
 public:
  /// Preprocesses and links them. `read` gives a file's bytes. Throws InputError, as glsl() does.
  HlslProgram(std::map<Stage, Source> sources, ReadText read);

  /// Of stages[number]. Adds to `sampled` what each of its sampler uniforms stands for.
  [[nodiscard]] std::string glsl(size_t number, SampledTextures* sampled = nullptr) const;

  std::vector<ReadStage> stages;  // without a fragment stage that was looked for in vain
  Linked linked;
  FilesRead files;
  std::vector<std::string> findings;                // for the user
  std::map<std::string, std::string> effect_state;  // as EntryFinder has it

 private:
  [[noreturn]] void refuse(const std::string& errors, Stage stage) const;

  std::map<Stage, Source> sources_;
  ReadText read_;
};

std::map<Stage, Source> by_stage(const std::vector<Source>& sources);

}  // namespace gsb::compiler::hlsl

// One pass of a .shader with a geometry stage, under each keyword that changes its code.
#pragma once

#include "impl/compiler/hlsl/hlsl_program.hpp"
#include "impl/own/unity/unity_engine.hpp"
#include "impl/scene/scene.hpp"

namespace gsb::unity {

namespace hlsl = compiler::hlsl;

struct Variant {
  std::string keyword;    // that sets it apart from the first; nothing for that
  std::string condition;  // the same, for an #if
  std::vector<compiler::Source> sources;
  std::unique_ptr<hlsl::HlslProgram> program;
  std::unique_ptr<Scene> scene{};  // of the original, on a small input
  std::string why_no_scene{};

  [[nodiscard]] const hlsl::Signature& vertex() const { return program->stages[0].entry; }
  [[nodiscard]] const hlsl::Signature& geometry() const { return program->stages[1].entry; }
  /// What the analysis found, if there is a scene.
  [[nodiscard]] const Original* original() const {
    return scene && scene->model.effect->original ? &*scene->model.effect->original : nullptr;
  }
};

/// Of an effect that is made of the user's own shaders.
std::vector<compiler::Source> sources_of(const Effect& effect);

/// The effect that is exported, and what it was asked for with.
struct Asked {
  Device& device;
  SharedEffect effect;
  Values values;
  Assets assets;
  bool is_software = false;

  /// As its manifest has them.
  [[nodiscard]] std::vector<compiler::Source> sources() const;
};

struct PassStudy {
  /// Throws InputError if the pass cannot even be read.
  PassStudy(const Asked& asked, size_t number);

  [[nodiscard]] const hlsl::Pass& pass() const { return engine->pass; }

  std::unique_ptr<UnityEngine> engine;
  std::vector<Variant> variants;
  std::vector<std::string> unread;  // keywords with which it could not be read
};

/// Reads the text of the files that were loaded with the effect.
ReadText text_reader(const compiler::Source& source);

}  // namespace gsb::unity

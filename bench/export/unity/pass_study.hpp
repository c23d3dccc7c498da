// One pass of a .shader with a geometry stage, under each combination of the keywords that reach its geometry.
#pragma once

#include "bench/export/unity/switches.hpp"
#include "impl/compiler/hlsl/hlsl_program.hpp"
#include "impl/own/unity/unity_engine.hpp"
#include "impl/scene/scene.hpp"

namespace gsb::unity {

/// The combinations under which the vertex and the geometry function have one text.
struct Variant {
  std::vector<Combination> combinations;
  std::string words;                      // that set the first of those apart from the usual one
  std::vector<compiler::Source> sources;  // for the first
  /// The same, with a fragment stage that reads each output that the author's does under any keywords.
  std::vector<compiler::Source> studied{};
  std::unique_ptr<hlsl::HlslProgram> program{};  // of those
  uint32_t max_vertices = 0;
  uint32_t invocations = 1;
  bool reads_instance = false;
  compiler::Emissions emissions{};
  std::unique_ptr<Scene> scene{};  // of the original, on a small input, if it is to be compared
  std::string why_no_scene{};      // if it was to be, or if it does not compile

  [[nodiscard]] const hlsl::Signature& vertex() const { return program->stages[0].entry; }
  [[nodiscard]] const hlsl::Signature& geometry() const { return program->stages[1].entry; }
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
  /// With a generated input in place of any mesh.
  [[nodiscard]] Assets generated() const { return {.mesh = nullptr, .texture = assets.texture, .seed = assets.seed}; }
};

struct PassStudy {
  /// `file` is the effect's .shader, or one that it uses. Throws InputError if the pass cannot even be read.
  PassStudy(const Asked& asked, const std::string& file, size_t number);

  [[nodiscard]] const hlsl::Pass& pass() const { return engine->pass; }
  /// Whether the variants stand for all that Unity may compile.
  [[nodiscard]] bool is_complete() const { return !has_too_many && unread.empty(); }

  std::unique_ptr<UnityEngine> engine;
  std::unique_ptr<Outline> outline;
  Reach of_vertex;
  Reach of_geometry;
  Reach of_both;
  std::vector<Switch> reaching;  // those functions
  /// Of which the combinations are made: the same, or if those have too many, the ones that reach a signature.
  std::vector<Switch> switches;
  bool has_too_many = false;
  std::vector<Variant> variants;
  std::vector<Combination> left_out;  // which the author's #error refuses, or which could not be read
  std::vector<std::string> unread;    // the words for the latter
};

/// The sources, as if those files were on the disk.
std::vector<compiler::Source> with_files(std::vector<compiler::Source> sources,
                                         std::map<std::string, std::string> files);

/// Throws InputError.
std::unique_ptr<hlsl::HlslProgram> program_of(const std::vector<compiler::Source>& sources);

/// Whether all that their entry points reach is the same.
bool have_one_text(const hlsl::HlslProgram& a, const hlsl::HlslProgram& b);

}  // namespace gsb::unity
